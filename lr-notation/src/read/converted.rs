//! Reads LALRPOP and EBNF, as the `grammar!` that they convert to.

use super::rust;
use crate::converted::Text;
use crate::error::Error;
use crate::file::File;
use crate::message::Message;
use crate::subject::Subject;
use crate::{ebnf, lalrpop, sources};
use lr_core::explain::Dialect;
use lr_syntax::cfg::Setting;

type Read<'a> = Result<Option<Subject<'a>>, Error>;

pub fn lalrpop<'a>(file: &'a File, settings: &[Setting], messages: &mut Vec<Message>) -> Read<'a> {
    let converted = lalrpop::convert(file, lalrpop::Options::default(), messages);
    read(file, converted.ok_or(Error::Faulty)?, settings, messages)
}

pub fn ebnf<'a>(file: &'a File, messages: &mut Vec<Message>) -> Read<'a> {
    let ebnf::Conversion { text, notes } =
        ebnf::convert(file, &[], messages).ok_or(Error::Faulty)?;
    Ok(read(file, text, &[], messages)?.map(|it| Subject {
        notes,
        dialect: Dialect::Textbook,
        ..it
    }))
}

fn read<'a>(
    file: &'a File,
    converted: Text,
    settings: &[Setting],
    messages: &mut Vec<Message>,
) -> Read<'a> {
    let tokens = rust::tokens(&converted.text).map_err(|mut message| {
        message.place =
            message.place.map(|it| converted.source(it.start)..converted.source(it.end));
        messages.push(message);
        Error::Faulty
    })?;
    sources::add_converted(
        File::verbatim(file.name.clone(), file.text.clone()),
        &tokens,
        converted,
    );
    rust::read_tokens(file, tokens, None, settings, messages)
}
