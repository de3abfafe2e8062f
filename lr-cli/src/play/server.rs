//! Serves the page to the one browser that has its address.
//!
//! Any web site can make a browser send requests to 127.0.0.1. So each path begins with a random
//! key, and a request that names another host or origin is refused.

use super::state::{self, Draft, State};
use super::{answer, samples};
use crate::arguments::Play;
use crate::report;
use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{CONTENT_TYPE, HOST, HeaderValue, ORIGIN};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use serde_json::{Value, json};
use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::process::Stdio;
use std::sync::Arc;
use std::time::Duration;
use tokio::io::AsyncWriteExt;
use tokio::sync::Semaphore;
use tokio::time::timeout;

/// With this in its environment, `lr play` answers the question on its standard input.
pub const ANSWERS: &str = "LR_PLAY_ANSWERS";

/// The most bytes in a question.
const MOST_BYTES: usize = 1 << 20;
/// The most bytes in a draft. A text that is too long for an answer is still kept.
const MOST_DRAFT_BYTES: usize = 64 << 20;
/// How long a question may take to arrive, and to be answered.
const PATIENCE: Duration = Duration::from_secs(30);
/// The most questions that are worked on at once.
const MOST_ANSWERS: usize = 4;

const HEADERS: [(&str, &str); 4] = [
    ("cache-control", "no-store"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'",
    ),
];

/// What the page has beyond the report's views.
const SCRIPT: &str = concat!(
    include_str!("page/editor.js"),
    include_str!("page/outline.js"),
    include_str!("page/views.js"),
    include_str!("page/server.js"),
    include_str!("page/drafts.js"),
    include_str!("page/work.js"),
    include_str!("page/main.js"),
);

type Reply = Response<Full<Bytes>>;

pub struct Server {
    listener: TcpListener,
    site: Site,
}

struct Site {
    /// With the port.
    host: String,
    key: String,
    options: Play,
    state: State,
    /// The program that gives the answers.
    program: PathBuf,
    turns: Semaphore,
}

impl Server {
    pub fn bind(options: Play) -> io::Result<Self> {
        let state = State::locate()?;
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let known = state.ports().into_iter().find_map(|port| bind(port).ok());
        let listener = known.map_or_else(|| bind(0), Ok)?;
        let mut key = [0; 16];
        getrandom::fill(&mut key).map_err(|it| io::Error::other(it.to_string()))?;
        // On Linux, this name leads to the running program even after it has been built anew.
        let running = PathBuf::from("/proc/self/exe");
        let site = Site {
            host: listener.local_addr()?.to_string(),
            key: format!("{:032x}", u128::from_le_bytes(key)),
            options,
            state,
            program: if running.exists() { running } else { std::env::current_exe()? },
            turns: Semaphore::new(MOST_ANSWERS),
        };
        Ok(Self { listener, site })
    }

    /// Fails if the folder for drafts cannot be written.
    pub fn remember_port(&self) -> io::Result<()> {
        let state = &self.site.state;
        state.remember_port(self.listener.local_addr()?.port()).map_err(|error| {
            io::Error::other(format!(
                "drafts cannot be saved in {}: {error}",
                state.folder.display()
            ))
        })
    }

    pub fn url(&self) -> String {
        format!("http://{}/{}/", self.site.host, self.site.key)
    }

    /// Goes on until the process is ended.
    pub fn serve(self) -> io::Result<()> {
        self.listener.set_nonblocking(true)?;
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
            let (listener, site) =
                (tokio::net::TcpListener::from_std(self.listener)?, Arc::new(self.site));
            loop {
                let Ok((stream, _)) = listener.accept().await else {
                    tokio::time::sleep(Duration::from_millis(50)).await;
                    continue;
                };
                // This fails only if the browser has hung up already.
                if stream.set_nodelay(true).is_err() {
                    continue;
                }
                let site = site.clone();
                let service = service_fn(move |request| {
                    let site = site.clone();
                    async move { Ok::<_, Infallible>(site.reply(request).await) }
                });
                tokio::spawn(
                    http1::Builder::new()
                        .timer(TokioTimer::new())
                        .serve_connection(TokioIo::new(stream), service),
                );
            }
        })
    }
}

impl Site {
    async fn reply(&self, request: Request<Incoming>) -> Reply {
        let (request, body) = request.into_parts();
        let is_own_host = request.headers.get_all(HOST).iter().eq([self.host.as_str()])
            && request.uri.authority().is_none_or(|it| *it == *self.host);
        let is_own_origin =
            request.headers.get_all(ORIGIN).iter().all(|it| *it == format!("http://{}", self.host));
        let path = request.uri.path().strip_prefix('/').and_then(|it| it.split_once('/'));
        let Some((_, name)) =
            path.filter(|(key, _)| is_own_host && is_own_origin && self.is_key(key))
        else {
            return refusal(StatusCode::FORBIDDEN, "open the address that `lr play` printed");
        };
        match (request.method, name) {
            // The server leaves out the body of the reply to a `HEAD`.
            (Method::GET | Method::HEAD, _) => self.get(name),
            (Method::POST, "answer") => match receive(body, MOST_BYTES).await {
                Ok(question) => self.answer(question).await,
                Err(refusal) => refusal,
            },
            (Method::PUT, _) if let Some(name) = draft_name(name) => {
                match receive(body, MOST_DRAFT_BYTES).await {
                    Ok(draft) => self.save(name, &draft),
                    Err(refusal) => refusal,
                }
            }
            _ => not_found(),
        }
    }

    fn get(&self, name: &str) -> Reply {
        match name {
            "" => content("text/html; charset=utf-8", include_str!("page/page.html")),
            "style.css" => {
                content("text/css", [report::STYLE, include_str!("page/style.css")].concat())
            }
            "script.js" => {
                let script = ["\"use strict\";\n", report::SCRIPT, SCRIPT].concat();
                content("text/javascript; charset=utf-8", script)
            }
            "samples" => json_reply(Ok(samples::all())),
            "file" => json_reply(Ok(self.file())),
            "drafts" => json_reply(self.state.list()),
            _ => draft_name(name).map_or_else(not_found, |name| json_reply(self.state.open(name))),
        }
    }

    fn save(&self, name: &str, body: &[u8]) -> Reply {
        let sent: Value = serde_json::from_slice(body).unwrap_or_default();
        let Some(input) = sent["input"].as_str() else {
            return refusal(StatusCode::UNPROCESSABLE_ENTITY, "a draft is JSON with an `input`");
        };
        let draft =
            Draft { grammar: sent["grammar"].as_str().map(Into::into), input: input.into() };
        json_reply(self.state.save(name, sent["revision"].as_str(), &draft))
    }

    /// It takes as long wherever the two differ.
    fn is_key(&self, key: &str) -> bool {
        key.len() == self.key.len()
            && key.bytes().zip(self.key.bytes()).fold(0, |all, (a, b)| all | a ^ b) == 0
    }

    fn file(&self) -> Value {
        let Some((path, file)) = self.options.file.as_ref().zip(answer::followed(&self.options))
        else {
            return Value::Null;
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let mut reply = json!({"name": name, "draft": state::name_for(path)});
        match file {
            Ok(file) => reply["text"] = file.text.into(),
            Err(failure) => reply["error"] = failure.to_string().into(),
        }
        reply
    }

    /// When the page gives up a question, this future is dropped, and that kills the process.
    async fn answer(&self, question: Bytes) -> Reply {
        let ask = async {
            let _turn = self.turns.acquire().await;
            let mut command = tokio::process::Command::new(&self.program);
            command.args(std::env::args_os().skip(1)).env(ANSWERS, "1").kill_on_drop(true);
            let mut child = command
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::piped())
                .spawn()?;
            if let Some(mut input) = child.stdin.take() {
                input.write_all(&question).await?;
            }
            child.wait_with_output().await
        };
        match timeout(PATIENCE, ask).await {
            Ok(Ok(output)) if output.status.success() => content("application/json", output.stdout),
            Ok(Ok(output)) => {
                refusal(StatusCode::UNPROCESSABLE_ENTITY, &String::from_utf8_lossy(&output.stderr))
            }
            Ok(Err(error)) => {
                let text = format!("`lr` cannot be run ({error}); start `lr play` again");
                refusal(StatusCode::INTERNAL_SERVER_ERROR, &text)
            }
            Err(_) => {
                let text = format!(
                    "this takes more than the page's limit of {} s; try `lr check`",
                    PATIENCE.as_secs()
                );
                refusal(StatusCode::UNPROCESSABLE_ENTITY, &text)
            }
        }
    }
}

fn content(kind: &'static str, body: impl Into<Bytes>) -> Reply {
    let mut reply = Response::new(Full::new(body.into()));
    reply.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(kind));
    for (name, value) in HEADERS {
        reply.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    reply
}

fn refusal(status: StatusCode, text: &str) -> Reply {
    let mut reply = content("text/plain; charset=utf-8", text.to_owned());
    *reply.status_mut() = status;
    reply
}

fn not_found() -> Reply {
    refusal(StatusCode::NOT_FOUND, "there is no such page")
}

fn json_reply(result: io::Result<Value>) -> Reply {
    match result {
        Ok(value) => content("application/json", value.to_string()),
        Err(error) => refusal(StatusCode::INTERNAL_SERVER_ERROR, &error.to_string()),
    }
}

fn draft_name(path: &str) -> Option<&str> {
    path.strip_prefix("drafts/").filter(|it| state::is_name(it))
}

/// The bytes of `body`, or the reply that refuses it.
async fn receive(body: Incoming, most_bytes: usize) -> Result<Bytes, Reply> {
    let too_large = || {
        let text = format!("the grammar and the input may have {most_bytes} bytes together");
        refusal(StatusCode::PAYLOAD_TOO_LARGE, &text)
    };
    if body.size_hint().lower() > most_bytes as u64 {
        return Err(too_large());
    }
    match timeout(PATIENCE, Limited::new(body, most_bytes).collect()).await {
        Ok(Ok(body)) => Ok(body.to_bytes()),
        Ok(Err(_)) => Err(too_large()),
        Err(_) => Err(refusal(StatusCode::REQUEST_TIMEOUT, "the request did not arrive in time")),
    }
}
