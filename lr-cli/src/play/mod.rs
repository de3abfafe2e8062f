//! `lr play`: a page on which a grammar and an input are analysed as they are typed.
//!
//! The [`server`] hands each question to a process of its own, which gives the [`answer`]. So a
//! grammar that takes too long can be stopped, and leaves nothing behind. What is typed is kept as
//! a draft, in the [`state`] folder.

mod answer;
mod samples;
mod server;
mod state;
mod verdict;

use crate::arguments::Play;
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use std::io::{IsTerminal, Write};
use std::path::Path;

pub fn run(options: Play, out: &mut Output) -> Outcome {
    if std::env::var_os(server::ANSWERS).is_some() {
        return answer::run(&options, out);
    } else if options.file.as_deref() == Some(Path::new("-")) {
        return Err(Failure::Usage(
            "`lr play` follows a file, so it cannot read standard input".into(),
        ));
    }
    answer::followed(&options).transpose()?;
    let server = server::Server::bind(options)?;
    if let Err(error) = server.remember_port() {
        out.warn(&format!("warning: {error}\n"));
    }
    writeln!(out, "{}", server.url())?;
    out.flush()?;
    if std::io::stdout().is_terminal() {
        out.warn("The page works for as long as this runs. Ctrl-C ends it.\n");
        if let Err(error) = open::that_detached(server.url()) {
            out.warn(&format!(
                "note: no browser could be started ({error}); open the address in one\n"
            ));
        }
    }
    Ok(server.serve()?)
}
