//! Something to tell the user of a place in the text, and how to mend it.

use lr_runtime::__editor::{Label, render};
use std::fmt::{self, Display};
use std::ops::Range;

/// New text in place of a range of bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What it replaces.
    pub span: Range<usize>,
    /// What it puts there.
    pub text: String,
}

/// Edits that mend a fault together. They ascend, and do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// An error or a warning, with any quick fixes.
///
/// ```
/// let diagnostic = lr_lsp::Diagnostic::warning(3..7, "a goto").fix("remove it", 3..7, "");
/// assert_eq!(diagnostic.render("a; goto").to_string(), "1:4: a goto\n1 | a; goto\n  |    ^^^^");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(crate) span: Range<usize>,
    pub(crate) message: String,
    pub(crate) is_error: bool,
    pub(crate) related: Option<(Range<usize>, String)>,
    pub(crate) fixes: Vec<Fix>,
}

impl Diagnostic {
    /// An error at a range of bytes.
    pub fn error(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), is_error: true, related: None, fixes: Vec::new() }
    }

    /// A warning at a range of bytes.
    pub fn warning(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(span, message) }
    }

    /// Adds a quick fix, which puts `text` in place of `span`.
    #[must_use]
    pub fn fix(
        mut self,
        title: impl Into<String>,
        span: Range<usize>,
        text: impl Into<String>,
    ) -> Self {
        self.fixes.push(Fix { title: title.into(), edits: vec![Edit { span, text: text.into() }] });
        self
    }

    /// Points to one other place as well, such as an earlier definition.
    #[must_use]
    pub fn related(self, span: Range<usize>, message: impl Into<String>) -> Self {
        Self { related: Some((span, message.into())), ..self }
    }

    /// Its place, in bytes.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What it says.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether it is an error, and not a warning.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// The message, then the lines of `text` with carets under its place, as a `ParseError` has them.
    pub fn render<'a>(&'a self, text: &'a str) -> impl Display + 'a {
        fmt::from_fn(move |out| {
            let label =
                self.related.as_ref().map(|(span, text)| Label { span: span.clone(), text });
            render(out, &self.message, text.as_bytes(), true, self.span(), [label, None, None])
        })
    }
}
