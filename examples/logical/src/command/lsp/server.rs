//! The life of a connection, and which message calls which feature.

use super::buffer::Buffer;
use super::{features, transport};
use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Location,
    MessageType, PrepareRenameResponse, PublishDiagnosticsParams, SemanticTokens,
    ShowMessageParams, TextDocumentSyncKind, Uri, WorkspaceEdit,
};
use serde_json::{Value, from_value, json};
use std::collections::HashMap;
use std::format;
use std::io::{self, BufRead, Write};
use std::prelude::rust_2024::*;
use std::process::ExitCode;

type Answer<T> = Result<T, ResponseError>;

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    New,
    Running,
    ShutDown,
}

#[derive(Default)]
struct Server {
    phase: Phase,
    /// By URI.
    buffers: HashMap<String, Buffer>,
}

/// Serves until `exit` or the end of the input. That is a success only after `shutdown`.
pub fn serve(input: &mut impl BufRead, output: &mut impl Write) -> io::Result<ExitCode> {
    let mut server = Server::default();
    while let Some(message) = transport::read(input)? {
        match message {
            Err(malformed) => malformed.answer(output)?,
            Ok(Message::Request(Request { id, method, params })) => {
                let response_result = server.request(&method, params);
                Message::from(Response { id, response_result }).write(output)?;
            }
            Ok(Message::Notification(it)) if it.method == notice::Exit::METHOD => break,
            Ok(Message::Notification(Notification { method, params })) => {
                let reply = match server.notification(&method, params) {
                    Ok(None) => continue,
                    Ok(Some(it)) => {
                        Notification::new(notice::PublishDiagnostics::METHOD.into(), it)
                    }
                    // A notification has no response that could carry the error.
                    Err(error) => {
                        let message = format!("{method}: {}", error.message);
                        let shown = ShowMessageParams { typ: MessageType::ERROR, message };
                        Notification::new(notice::ShowMessage::METHOD.into(), shown)
                    }
                };
                Message::from(reply).write(output)?;
            }
            Ok(Message::Response(_)) => {}
        }
    }
    Ok(if server.phase == Phase::ShutDown { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

impl Server {
    fn request(&mut self, method: &str, params: Value) -> Answer<Value> {
        match (self.phase, method) {
            (Phase::New, request::Initialize::METHOD) => {
                self.phase = Phase::Running;
                Ok(introduction())
            }
            (Phase::New, _) => {
                Err(error(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Phase::ShutDown, _) => {
                Err(error(ErrorCode::InvalidRequest, "the server has shut down"))
            }
            (_, request::Initialize::METHOD) => {
                Err(error(ErrorCode::InvalidRequest, "the server is already initialized"))
            }
            (_, request::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => self.feature(method, params),
        }
    }

    fn feature(&self, method: &str, params: Value) -> Answer<Value> {
        match method {
            request::Completion::METHOD => answer::<request::Completion>(params, |it| {
                let at = it.text_document_position;
                Ok(Some(
                    features::completion(self.buffer(&at.text_document.uri)?, at.position).into(),
                ))
            }),
            request::GotoDefinition::METHOD => answer::<request::GotoDefinition>(params, |it| {
                let at = it.text_document_position_params;
                let range = features::definition(self.buffer(&at.text_document.uri)?, at.position);
                Ok(range.map(|range| Location::new(at.text_document.uri, range).into()))
            }),
            request::References::METHOD => answer::<request::References>(params, |it| {
                let (at, all) = (it.text_document_position, it.context.include_declaration);
                let uri = &at.text_document.uri;
                let ranges = features::references(self.buffer(uri)?, at.position, all);
                Ok(ranges
                    .map(|it| it.into_iter().map(|it| Location::new(uri.clone(), it)).collect()))
            }),
            request::PrepareRenameRequest::METHOD => {
                answer::<request::PrepareRenameRequest>(params, |at| {
                    let range =
                        features::name_range(self.buffer(&at.text_document.uri)?, at.position);
                    Ok(range.map(PrepareRenameResponse::Range))
                })
            }
            request::Rename::METHOD => answer::<request::Rename>(params, |it| {
                let at = it.text_document_position;
                let edits = features::rename(
                    self.buffer(&at.text_document.uri)?,
                    at.position,
                    &it.new_name,
                )
                .map_err(|reason| error(ErrorCode::RequestFailed, reason))?;
                Ok(Some(WorkspaceEdit::new([(at.text_document.uri, edits)].into())))
            }),
            request::SemanticTokensFullRequest::METHOD => {
                answer::<request::SemanticTokensFullRequest>(params, |it| {
                    let data = features::semantic_tokens(self.buffer(&it.text_document.uri)?);
                    Ok(Some(SemanticTokens { result_id: None, data }.into()))
                })
            }
            request::Formatting::METHOD => answer::<request::Formatting>(params, |it| {
                Ok(features::formatting(self.buffer(&it.text_document.uri)?))
            }),
            _ => Err(error(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        }
    }

    /// Follows a change to the open files, and gives the diagnostics of the one concerned.
    fn notification(
        &mut self,
        method: &str,
        params: Value,
    ) -> Answer<Option<PublishDiagnosticsParams>> {
        let (uri, version) = match method {
            _ if self.phase != Phase::Running => return Ok(None),
            notice::DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document: it } =
                    from_value(params).map_err(invalid)?;
                self.buffers.insert(it.uri.as_str().into(), Buffer::new(it.text));
                (it.uri, Some(it.version))
            }
            notice::DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document: it, content_changes } =
                    from_value(params).map_err(invalid)?;
                let buffer =
                    self.buffers.get_mut(it.uri.as_str()).ok_or_else(|| not_open(&it.uri))?;
                if content_changes.iter().filter_map(|it| it.range).any(|it| it.start > it.end) {
                    return Err(invalid("a range ends before it starts"));
                }
                for change in content_changes {
                    match change.range {
                        Some(range) => buffer.edit(range, &change.text).map_err(invalid)?,
                        None => *buffer = Buffer::new(change.text),
                    }
                }
                (it.uri, Some(it.version))
            }
            notice::DidCloseTextDocument::METHOD => {
                let DidCloseTextDocumentParams { text_document: it } =
                    from_value(params).map_err(invalid)?;
                self.buffers.remove(it.uri.as_str());
                (it.uri, None)
            }
            _ => return Ok(None),
        };
        let diagnostics = self.buffer(&uri).map(features::diagnostics).unwrap_or_default();
        Ok(Some(PublishDiagnosticsParams { uri, diagnostics, version }))
    }

    fn buffer(&self, uri: &Uri) -> Answer<&Buffer> {
        self.buffers.get(uri.as_str()).ok_or_else(|| not_open(uri))
    }
}

fn introduction() -> Value {
    json!({
        "serverInfo": {"name": "logical", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": {"openClose": true, "change": TextDocumentSyncKind::INCREMENTAL},
            "completionProvider": {},
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": {"prepareProvider": true},
            "semanticTokensProvider": {"legend": features::legend(), "full": true},
            "documentFormattingProvider": true,
        },
    })
}

fn answer<R: request::Request>(
    params: Value,
    handle: impl FnOnce(R::Params) -> Answer<R::Result>,
) -> Answer<Value> {
    Ok(json!(handle(from_value(params).map_err(invalid)?)?))
}

fn error(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

fn invalid(reason: impl ToString) -> ResponseError {
    error(ErrorCode::InvalidParams, reason)
}

fn not_open(uri: &Uri) -> ResponseError {
    invalid(format!("{} is not open", uri.as_str()))
}
