//! Standard output whose reader may leave, as `head` does.

use std::io::{self, ErrorKind, Write};

/// Drops what is written once the pipe is closed, so that a command still comes to its verdict and
/// its exit status.
pub struct Pipe<W> {
    inner: W,
    /// Whether the reader has left.
    pub is_closed: bool,
}

impl<W: Write> Pipe<W> {
    /// A pipe that is still open.
    pub fn new(inner: W) -> Self {
        Self { inner, is_closed: false }
    }

    fn forgive<T>(
        &mut self,
        dropped: T,
        write: impl FnOnce(&mut W) -> io::Result<T>,
    ) -> io::Result<T> {
        match (!self.is_closed).then(|| write(&mut self.inner)) {
            Some(Err(error)) if error.kind() == ErrorKind::BrokenPipe => self.is_closed = true,
            Some(result) => return result,
            None => {}
        }
        Ok(dropped)
    }
}

impl<W: Write> Write for Pipe<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.forgive(bytes.len(), |it| it.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.forgive((), W::flush)
    }
}
