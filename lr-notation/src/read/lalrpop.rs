//! Reads a LALRPOP file, as the `grammar!` that it converts to.

use super::rust;
use crate::error::Error;
use crate::file::File;
use crate::lalrpop::{Options, convert};
use crate::message::Message;
use crate::sources;
use crate::subject::Subject;
use lr_syntax::cfg::Setting;

pub fn read<'a>(
    file: &'a File,
    settings: &[Setting],
    messages: &mut Vec<Message>,
) -> Result<Option<Subject<'a>>, Error> {
    let Some(converted) = convert(file, Options::default(), messages) else { return Ok(None) };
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
    let subject = rust::read_tokens(file, tokens, None, settings, messages)?;
    Ok(subject.map(|it| Subject { is_lalrpop: true, ..it }))
}
