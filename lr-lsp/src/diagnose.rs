//! All that is wrong with a document.

use crate::diagnostic::Diagnostic;
use crate::language::Language;
use crate::leaves::TextGrammar;
use crate::quick_fix::quick_fix;
use lr_runtime::{Document, ParseError};

impl<G: TextGrammar> Language<G> {
    /// The syntax errors of `document` and what the checks find, in the order of the text.
    pub fn diagnostics(&self, document: &Document<G>) -> Vec<Diagnostic> {
        let mut all: Vec<_> =
            document.errors().iter().map(|it| self.syntax_error(document, it)).collect();
        all.extend(self.checks.iter().flat_map(|check| check(document)));
        if self.warns_unresolved {
            all.extend(self.resolve(document).unresolved().map(|span| {
                let message = format!("`{}` is not defined", &document.text()[span.clone()]);
                Diagnostic::warning(span, message)
            }));
        }
        all.sort_by_key(|it| it.span.start);
        all.dedup_by(|later, it| later.span == it.span && later.message == it.message);
        all
    }

    fn syntax_error(&self, document: &Document<G>, error: &ParseError<G>) -> Diagnostic {
        let message = match &self.error_message {
            Some(message) => message(document, error),
            None => error.message().to_string(),
        };
        Diagnostic {
            related: error.opened_at().map(|span| (span, "opened here".into())),
            fixes: Vec::from_iter(quick_fix::<G>(document.text(), error)),
            ..Diagnostic::error(error.span(), message)
        }
    }
}
