//! Standard output and error, and a sign of life while a command is silent.

use anstream::{AutoStream, ColorChoice};
use lr_notation::file::File;
use lr_notation::message::Message;
use lr_notation::pipe::Pipe;
use serde_json::{Value, json};
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// How long a command works before it says so.
const PATIENCE: Duration = Duration::from_millis(1500);

pub struct Output {
    stdout: BufWriter<Pipe<Stdout>>,
    progress: Option<Progress>,
    /// The first failure to show a message. It does not stop the command, but [`Self::finish`] gives it.
    failure: Option<io::Error>,
}

/// The thread that shows a sign of life, until `sender` is dropped.
struct Progress {
    sender: mpsc::Sender<()>,
    thread: JoinHandle<io::Result<()>>,
}

impl Output {
    pub fn new() -> Self {
        Self { stdout: BufWriter::new(Pipe::new(io::stdout())), progress: None, failure: None }
    }

    /// Shows `task` at a terminal if nothing is written for a while, and until something is.
    pub fn working(&mut self, task: &'static str) {
        self.stop_progress();
        if !io::stderr().is_terminal() {
            return;
        }
        let ((sender, receiver), start) = (mpsc::channel(), Instant::now());
        let show = move || {
            let mut wait = PATIENCE;
            while receiver.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                write!(io::stderr(), "\r{task}… {} s", start.elapsed().as_secs())?;
                wait = Duration::from_millis(250);
            }
            if wait != PATIENCE {
                write!(io::stderr(), "\r{:1$}\r", "", task.len() + 12)?;
            }
            Ok(())
        };
        self.progress = Some(Progress { sender, thread: std::thread::spawn(show) });
    }

    /// Whether anyone still reads standard output.
    pub fn is_read(&self) -> bool {
        !self.stdout.get_ref().is_closed
    }

    fn stop_progress(&mut self) {
        if let Some(Progress { sender, thread }) = self.progress.take() {
            drop(sender);
            self.keep_failure(thread.join().unwrap_or_else(|it| std::panic::resume_unwind(it)));
        }
    }

    fn keep_failure(&mut self, result: io::Result<()>) {
        self.failure = self.failure.take().or(result.err());
    }

    /// Writes what is left, and fails if anything could not be written.
    pub fn finish(&mut self) -> io::Result<()> {
        self.flush()?;
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Writes `styled` to standard output, in colour only at a terminal.
    pub fn styled(&mut self, styled: &str) -> io::Result<()> {
        match AutoStream::choice(&io::stdout()) {
            ColorChoice::Never => write!(self, "{}", anstream::adapter::strip_str(styled)),
            _ => self.write_all(styled.as_bytes()),
        }
    }

    /// Writes `styled` to standard error, after all that was written before.
    pub fn warn(&mut self, styled: &str) {
        let flushed = self.flush();
        let written = Pipe::new(anstream::stderr()).write_all(styled.as_bytes());
        self.keep_failure(flushed.and(written));
    }

    /// Draws `messages` on standard error.
    pub fn messages(&mut self, file: &File, messages: &[Message]) {
        messages.iter().for_each(|message| self.warn(&(message.render(Some(file)) + "\n")));
    }

    pub fn json(&mut self, value: &Value) -> io::Result<()> {
        writeln!(self, "{value}")
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stop_progress();
        self.stdout.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stop_progress();
        self.stdout.flush()
    }
}

/// `message` as an item of `diagnostics`.
pub fn message_json(message: &Message, file: &File) -> Value {
    let locate =
        |it: &File, offset| (it.locate(offset), (it.name != file.name).then(|| it.name.clone()));
    let place = message.place.as_ref();
    let (position, other_file) =
        place.map(|it| lr_notation::sources::in_file(file, it.start, locate)).unzip();
    let mut item = json!({
        "severity": if message.is_error() { "error" } else { "warning" },
        "line": position.map(|it| it.line),
        "column": position.map(|it| it.column),
        "message": message.text,
        "detail": message.detail.trim_start_matches('\n'),
    });
    if let Some(name) = other_file.flatten() {
        item["file"] = name.into();
    }
    item
}
