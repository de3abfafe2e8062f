//! The life of a connection, and the files that are open in it.

use super::buffer::Buffer;
use super::client::Client;
use super::convert::Converter;
use super::failure::{Answer, failure, guarded, invalid};
use super::inbox::Inbox;
use super::requests::{self, Request, parameter};
use crate::language::Language;
use crate::leaves::TextGrammar;
use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Notification, Response, ResponseError};
use serde_json::Value;
use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Write};
use std::process::ExitCode;

const CHANGE: &str = "textDocument/didChange";

impl<G: TextGrammar> Language<G> {
    /// Serves an editor on standard input and output, so nothing else may use those.
    ///
    /// The status is 0 if the editor has asked for `shutdown`, 1 if it has not, and 2 if a stream fails.
    pub fn serve(&self) -> ExitCode {
        self.serve_on(BufReader::new(io::stdin()), io::stdout()).unwrap_or_else(|error| {
            // When standard error fails too, only the status can tell.
            drop(writeln!(io::stderr(), "error: {error}"));
            ExitCode::from(2)
        })
    }

    /// As [`serve`](Self::serve), on other streams. A thread reads `input`, and may outlive the call.
    ///
    /// # Errors
    ///
    /// If a stream fails.
    pub fn serve_on(
        &self,
        input: impl BufRead + Send + 'static,
        mut output: impl Write,
    ) -> io::Result<ExitCode> {
        let output = &mut output;
        let mut inbox = Inbox::new(input);
        let mut server = Server::new(self);
        while let Some(incoming) = inbox.take() {
            match incoming? {
                Err(malformed) => malformed.answer(output)?,
                Ok(Message::Request(lsp_server::Request { id, method, params })) => {
                    let response_result = match inbox.cancels(&id) {
                        true => {
                            Err(failure(ErrorCode::RequestCanceled, "the request was cancelled"))
                        }
                        false => guarded(|| server.request(&method, &params)),
                    };
                    Message::from(Response { id, response_result }).write(output)?;
                }
                Ok(Message::Notification(it)) if it.method == "exit" => break,
                Ok(Message::Notification(Notification { method, params })) => {
                    if let Err(error) = server.notification(&method, &params) {
                        shown(&method, &error).write(output)?;
                    }
                }
                Ok(Message::Response(_)) => {}
            }
            if !inbox.has_next(CHANGE) {
                server.publish(output)?;
            }
        }
        Ok(if server.phase == Phase::ShutDown { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

struct Server<'a, G: TextGrammar> {
    language: &'a Language<G>,
    phase: Phase,
    client: Client,
    buffers: HashMap<lsp::Uri, Buffer<'a, G>>,
    /// The files whose diagnostics are out of date.
    changed: Vec<lsp::Uri>,
}

impl<'a, G: TextGrammar> Server<'a, G> {
    fn new(language: &'a Language<G>) -> Self {
        Self {
            language,
            phase: Phase::New,
            client: Client::default(),
            buffers: HashMap::new(),
            changed: Vec::new(),
        }
    }

    fn request(&mut self, method: &str, params: &Value) -> Answer<Value> {
        match (self.phase, method) {
            (Phase::New, "initialize") => {
                self.phase = Phase::Running;
                self.client = Client::new(&params["capabilities"]);
                Ok(requests::introduction(self.language, &self.client))
            }
            (Phase::New, _) => {
                Err(failure(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Phase::ShutDown, _) => {
                Err(failure(ErrorCode::InvalidRequest, "the server has shut down"))
            }
            (_, "initialize") => {
                Err(failure(ErrorCode::InvalidRequest, "the server is already initialized"))
            }
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => self.feature(method, params),
        }
    }

    fn feature(&self, method: &str, params: &Value) -> Answer<Value> {
        let unknown =
            || failure(ErrorCode::MethodNotFound, format!("there is no method `{method}`"));
        let handler = Request::handler(method).ok_or_else(unknown)?;
        let uri = parameter(&params["textDocument"], "uri")?;
        let buffer = self.buffers.get(&uri).ok_or_else(|| not_open(&uri))?;
        handler(&Request {
            language: self.language,
            buffer,
            convert: self.converter(&uri, buffer),
            params,
        })
    }

    /// Follows a change to the open files.
    fn notification(&mut self, method: &str, params: &Value) -> Answer<()> {
        let file = &params["textDocument"];
        let uri: lsp::Uri = match method {
            _ if self.phase != Phase::Running => return Ok(()),
            "textDocument/didOpen" | CHANGE | "textDocument/didClose" => parameter(file, "uri")?,
            _ => return Ok(()),
        };
        match method {
            CHANGE => self.change(
                &uri,
                parameter(file, "version")?,
                &parameter::<Vec<Value>>(params, "contentChanges")?,
            )?,
            "textDocument/didOpen" => {
                let buffer = Buffer::new(
                    self.language,
                    parameter(file, "text")?,
                    parameter(file, "version")?,
                    self.client.encoding,
                );
                self.buffers.insert(uri.clone(), buffer);
            }
            _ => drop(self.buffers.remove(&uri)),
        }
        if !self.changed.contains(&uri) {
            self.changed.push(uri);
        }
        Ok(())
    }

    /// Applies all of the `changes`, or none.
    fn change(&mut self, uri: &lsp::Uri, version: i32, changes: &[Value]) -> Answer<()> {
        let buffer = self.buffers.get_mut(uri).ok_or_else(|| not_open(uri))?;
        // The protocol's own type would take a change with a bad range for a whole new text.
        let read = |change: &Value| Ok((parameter(change, "range")?, parameter(change, "text")?));
        let changes: Vec<(Option<lsp::Range>, String)> =
            changes.iter().map(read).collect::<Answer<_>>()?;
        if changes.iter().filter_map(|it| it.0).any(|it| it.start > it.end) {
            return Err(invalid("a range ends before it starts"));
        }
        buffer.version = version;
        for (range, text) in changes {
            match range {
                Some(range) => buffer.edit(range, &text),
                None => *buffer = Buffer::new(self.language, text, version, self.client.encoding),
            }
        }
        Ok(())
    }

    /// Sends the diagnostics of the files that have changed. A closed one has none.
    fn publish(&mut self, output: &mut impl Write) -> io::Result<()> {
        const METHOD: &str = "textDocument/publishDiagnostics";
        for uri in std::mem::take(&mut self.changed) {
            let buffer = self.buffers.get(&uri);
            let diagnostics = guarded(|| {
                let Some(buffer) = buffer else { return Ok(Vec::new()) };
                let (found, convert) =
                    (self.language.diagnostics(buffer.document()), self.converter(&uri, buffer));
                Ok(found.iter().map(|it| convert.diagnostic(it)).collect())
            });
            let message = match diagnostics {
                Ok(diagnostics) => {
                    let params = lsp::PublishDiagnosticsParams {
                        uri,
                        version: buffer.map(|it| it.version),
                        diagnostics,
                    };
                    Notification::new(METHOD.into(), params).into()
                }
                Err(error) => shown(METHOD, &error),
            };
            message.write(output)?;
        }
        Ok(())
    }

    fn converter<'b>(&'b self, uri: &'b lsp::Uri, buffer: &'b Buffer<'a, G>) -> Converter<'b> {
        Converter { uri, lines: &buffer.lines, client: &self.client, source: &self.language.name }
    }
}

/// Tells the user of an `error`, where there is no response that could carry it.
fn shown(method: &str, error: &ResponseError) -> Message {
    let params = lsp::ShowMessageParams {
        kind: lsp::MessageType::Error,
        message: format!("{method}: {}", error.message),
    };
    Notification::new("window/showMessage".into(), params).into()
}

fn not_open(uri: &lsp::Uri) -> ResponseError {
    invalid(format!("{uri} is not open"))
}
