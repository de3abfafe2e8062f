//! An open file.
//!
//! It keeps the text apart from the document, and makes that and the names only when they are needed.
//! So the text stays the client's even if the language's own code panics.

use super::lines::{Encoding, Lines};
use crate::language::Language;
use crate::leaves::TextGrammar;
use crate::resolution::Resolution;
use gen_lsp_types as lsp;
use lr_runtime::Document;
use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub struct Buffer<'a, G: TextGrammar> {
    language: &'a Language<G>,
    pub lines: Lines,
    pub version: i32,
    document: OnceCell<Document<G>>,
    resolution: OnceCell<Resolution>,
}

impl<'a, G: TextGrammar> Buffer<'a, G> {
    pub fn new(language: &'a Language<G>, text: String, version: i32, encoding: Encoding) -> Self {
        let lines = Lines::new(text, encoding);
        Self { language, lines, version, document: OnceCell::new(), resolution: OnceCell::new() }
    }

    pub fn document(&self) -> &Document<G> {
        self.document.get_or_init(|| (self.language.open)(self.lines.text().into()))
    }

    pub fn resolution(&self) -> &Resolution {
        self.resolution.get_or_init(|| self.language.resolve(self.document()))
    }

    /// `range` must not end before it starts.
    pub fn edit(&mut self, range: lsp::Range, added: &str) {
        let span = self.lines.offset(range.start)..self.lines.offset(range.end);
        self.lines.edit(span.clone(), added);
        self.resolution.take();
        if let Some(document) = self.document.get_mut()
            && !matches!(catch_unwind(AssertUnwindSafe(|| document.edit(span, added))), Ok(Ok(_)))
        {
            // Opening the text anew meets the same trouble, and reports it.
            self.document.take();
        }
    }
}
