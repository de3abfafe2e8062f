//! The messages that have arrived and wait for their turn.
//!
//! A thread reads them as they come. So the server can see that a request has been cancelled before it
//! starts on it, and that another change follows the one in hand.

use super::transport::{self, Malformed};
use lsp_server::{Message, RequestId};
use std::collections::VecDeque;
use std::io::{self, BufRead};
use std::sync::mpsc::{Receiver, channel};
use std::thread;

const CANCEL: &str = "$/cancelRequest";

pub type Incoming = io::Result<Result<Message, Malformed>>;

pub struct Inbox {
    arriving: Receiver<Incoming>,
    waiting: VecDeque<Incoming>,
}

impl Inbox {
    pub fn new(mut input: impl BufRead + Send + 'static) -> Self {
        let (sender, arriving) = channel();
        thread::spawn(move || {
            while let Some(incoming) = transport::read(&mut input).transpose() {
                let has_failed = incoming.is_err();
                if sender.send(incoming).is_err() || has_failed {
                    break;
                }
            }
        });
        Self { arriving, waiting: VecDeque::new() }
    }

    /// Waits for the next message. There is none at the end of the input.
    pub fn take(&mut self) -> Option<Incoming> {
        self.waiting.pop_front().or_else(|| self.arriving.recv().ok())
    }

    /// Whether the next message is here already, and is a notification of this `method`.
    pub fn has_next(&mut self, method: &str) -> bool {
        self.waiting.extend(self.arriving.try_iter());
        matches!(self.waiting.front(), Some(Ok(Ok(Message::Notification(it)))) if it.method == method)
    }

    /// Whether a waiting message cancels the request `id`.
    pub fn cancels(&mut self, id: &RequestId) -> bool {
        self.waiting.extend(self.arriving.try_iter());
        let id = serde_json::json!(id);
        self.waiting.iter().any(|it| {
            matches!(it, Ok(Ok(Message::Notification(it))) if it.method == CANCEL && it.params["id"] == id)
        })
    }
}
