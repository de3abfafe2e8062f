//! What is wrong with a grammar that has a table, its conflicts aside.

use crate::analysis::Analysis;
use lr_core::table::ConflictCounts;
use lr_notation::message::{LOCATE, Message, range};
use lr_notation::subject::Rust;
use lr_syntax::diagnostic::Diagnostics;

pub fn all(analysis: &Analysis<'_>) -> Vec<Message> {
    analysis.loops().into_iter().chain(miscount(analysis)).chain(warnings(analysis)).collect()
}

/// The file declares other conflicts than it has. The macro takes fewer for an error too.
fn miscount(analysis: &Analysis<'_>) -> Option<Message> {
    let subject = analysis.subject;
    let ConflictCounts { shift_reduce, reduce_reduce } =
        subject.declared.filter(|&declared| declared != analysis.counts)?;
    let text = format!(
        "the grammar declares {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts, but has {}",
        analysis.conflicts_in_words()
    );
    Some(match &subject.rust {
        Some(Rust { definition, .. }) => Message::error(
            definition.file.header.attributes.conflicts.map(|declared| range(declared.place)),
            text,
        ),
        None if analysis.is_as_declared() => Message::warning(None, text),
        None => Message::error(None, text),
    })
}

/// What has no effect. While there are conflicts, it is too soon to say what always loses.
pub fn warnings(analysis: &Analysis<'_>) -> Vec<Message> {
    let (grammar, subject) = (&analysis.grammar, analysis.subject);
    if let Some(Rust { definition, lexing }) = &subject.rust {
        let mut diagnostics = Diagnostics::new(LOCATE);
        lr_syntax::check::with_table(definition, &analysis.table, lexing, &mut diagnostics);
        let messages = diagnostics.into_sorted().into_iter().map(Message::from);
        return messages
            .filter(|message| message.is_error() || analysis.is_as_declared())
            .collect();
    }
    let warn = |id| {
        Message::warning(
            subject.place(id),
            format!(
                "`{}` can never be reduced: it loses every conflict on its way",
                grammar.spell_production(id)
            ),
        )
    };
    if analysis.is_as_declared() {
        analysis.table.never_reduced(grammar).into_iter().map(warn).collect()
    } else {
        Vec::new()
    }
}
