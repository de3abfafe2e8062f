//! Makes [`ParseError`] a `miette` diagnostic. Attach the text with `Report::with_source_code`.

use super::{ErrorKind, ParseError};
use crate::grammar::traits::Grammar;
use alloc::boxed::Box;
use alloc::format;
use core::fmt::{Debug, Display};
use miette::{Diagnostic, LabeledSpan};

impl<G: Grammar<Error: Debug + Display>> Diagnostic for ParseError<G> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = match (self.kind(), self.found()) {
            (ErrorKind::TooDeep, _) => "nested too deeply".into(),
            (ErrorKind::TooAmbiguous, _) => "too many readings".into(),
            (ErrorKind::Action | ErrorKind::Mistake, _) => "here".into(),
            (_, Some(found))
                if G::id_of(found).is_some_and(|it| G::phrase_tables().is_hidden(it)) =>
            {
                "here".into()
            }
            (_, Some(found)) => format!("unexpected {found}"),
            (_, None) => "invalid token".into(),
        };
        let mut labels = alloc::vec![LabeledSpan::new_primary_with_span(Some(label), self.span())];
        let others = self.side_labels().into_iter().flatten();
        labels.extend(
            others.map(|it| LabeledSpan::new_with_span(Some(format!("{}", it.text)), it.span)),
        );
        Some(Box::new(labels.into_iter()))
    }
}
