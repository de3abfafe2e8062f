//! Serves the page to the one browser that has its address.
//!
//! Any web site can make a browser send requests to 127.0.0.1. So each path begins with a random
//! key, and a request that names another host or origin is refused.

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
    turns: Semaphore,
}

impl Server {
    pub fn bind(options: Play) -> io::Result<Self> {
        let (listener, mut key) = (TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?, [0; 16]);
        getrandom::fill(&mut key).map_err(|it| io::Error::other(it.to_string()))?;
        let (host, key) =
            (listener.local_addr()?.to_string(), format!("{:032x}", u128::from_le_bytes(key)));
        Ok(Self {
            listener,
            site: Site { host, key, options, turns: Semaphore::new(MOST_ANSWERS) },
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
        if body.size_hint().lower() > MOST_BYTES as u64 {
            return too_large();
        }
        match (request.method, name) {
            (Method::GET, "") => {
                content("text/html; charset=utf-8", include_str!("page/page.html"))
            }
            (Method::GET, "style.css") => {
                content("text/css", [report::STYLE, include_str!("page/style.css")].concat())
            }
            (Method::GET, "script.js") => {
                let own = [
                    include_str!("page/editor.js"),
                    include_str!("page/views.js"),
                    include_str!("page/main.js"),
                ];
                content(
                    "text/javascript; charset=utf-8",
                    format!("\"use strict\";\n{}{}", report::SCRIPT, own.concat()),
                )
            }
            (Method::GET, "samples") => content("application/json", samples::all().to_string()),
            (Method::GET, "file") => content("application/json", self.file().to_string()),
            (Method::POST, "answer") => {
                match timeout(PATIENCE, Limited::new(body, MOST_BYTES).collect()).await {
                    Ok(Ok(question)) => self.answer(question.to_bytes()).await,
                    Ok(Err(_)) => too_large(),
                    Err(_) => {
                        refusal(StatusCode::REQUEST_TIMEOUT, "the request did not arrive in time")
                    }
                }
            }
            _ => refusal(StatusCode::NOT_FOUND, "there is no such page"),
        }
    }

    /// It takes as long wherever the two differ.
    fn is_key(&self, key: &str) -> bool {
        key.len() == self.key.len()
            && key.bytes().zip(self.key.bytes()).fold(0, |all, (a, b)| all | a ^ b) == 0
    }

    fn file(&self) -> Value {
        match answer::followed(&self.options) {
            None => Value::Null,
            Some(Ok(file)) => json!({"name": file.name, "text": file.text}),
            Some(Err(failure)) => json!({"error": failure.to_string()}),
        }
    }

    /// When the page gives up a question, this future is dropped, and that kills the process.
    async fn answer(&self, question: Bytes) -> Reply {
        let ask = async {
            let _turn = self.turns.acquire().await;
            let mut command = tokio::process::Command::new(std::env::current_exe()?);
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
                refusal(StatusCode::INTERNAL_SERVER_ERROR, &format!("cannot run `lr`: {error}"))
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
    HEADERS.into_iter().for_each(|(name, value)| {
        _ = reply.headers_mut().insert(name, HeaderValue::from_static(value))
    });
    reply
}

fn refusal(status: StatusCode, text: &str) -> Reply {
    let mut reply = content("text/plain; charset=utf-8", text.to_owned());
    *reply.status_mut() = status;
    reply
}

fn too_large() -> Reply {
    refusal(
        StatusCode::PAYLOAD_TOO_LARGE,
        &format!("the grammar and the input may have {MOST_BYTES} bytes together"),
    )
}
