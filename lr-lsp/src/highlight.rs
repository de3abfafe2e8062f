//! Gives each token its colour, for an editor, a page or a terminal.

use crate::kind::Kind;
use crate::language::Language;
use crate::leaves::{Leaf, TextGrammar, is_keyword, is_punctuation, leaves};
use crate::resolution::Resolution;
use lr_runtime::__editor::literal;
use lr_runtime::Document;
use std::ops::Range;

/// A token or a comment that has a colour.
pub struct Highlight {
    pub span: Range<usize>,
    pub kind: Kind,
    pub is_declaration: bool,
}

impl<G: TextGrammar> Language<G> {
    /// `text` as HTML, to put in a `<pre>`. Each coloured token is a `<span>` whose class is its type
    /// in the protocol, such as `keyword`, and also `declaration` if it is one.
    pub fn html(&self, text: &str) -> String {
        let escape = |text: &str| {
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            text.replace('"', "&quot;").replace('\'', "&#39;")
        };
        self.paint(text, escape, |it, escaped| {
            let modifier = if it.is_declaration { " declaration" } else { "" };
            format!(r#"<span class="{}{modifier}">{escaped}</span>"#, it.kind.token_type())
        })
    }

    /// `text` with a terminal's colours. Any control character that could steer one becomes U+FFFD.
    pub fn ansi(&self, text: &str) -> String {
        let steers = |it: char| it.is_control() && !matches!(it, '\t' | '\n' | '\r');
        let escape = |text: &str| text.replace(steers, "\u{FFFD}");
        self.paint(text, escape, |it, escaped| {
            let colour = match it.kind {
                Kind::Comment => 90,
                Kind::String | Kind::Regexp => 32,
                Kind::Number | Kind::Constant | Kind::EnumMember => 33,
                Kind::Function | Kind::Method | Kind::Constructor | Kind::Macro => 34,
                Kind::Keyword | Kind::Modifier | Kind::Decorator => 35,
                Kind::Operator
                | Kind::Variable
                | Kind::Parameter
                | Kind::Property
                | Kind::Field => return escaped,
                _ => 36,
            };
            format!("\x1b[{colour}m{escaped}\x1b[0m")
        })
    }

    fn paint(
        &self,
        text: &str,
        escape: impl Fn(&str) -> String,
        wrap: impl Fn(&Highlight, String) -> String,
    ) -> String {
        let document = (self.open)(text.into());
        let (mut painted, mut end) = (String::new(), 0);
        for highlight in self.highlights(&document, &self.resolve(&document)) {
            painted += &escape(&text[end..highlight.span.start]);
            painted += &wrap(&highlight, escape(&text[highlight.span.clone()]));
            end = highlight.span.end;
        }
        painted + &escape(&text[end..])
    }

    /// In the order of the text.
    pub(crate) fn highlights(
        &self,
        document: &Document<G>,
        resolution: &Resolution,
    ) -> Vec<Highlight> {
        let highlight = |leaf: Leaf| {
            let name = resolution
                .at(leaf.span.start)
                .filter(|it| leaf.terminal.is_some() && leaf.span.end <= it.span.end);
            let kind = match name.and_then(|it| resolution.definition_of(it)) {
                Some(definition) => definition.kind,
                None => self.kind_of(&leaf, &document.text()[leaf.span.clone()], name.is_some())?,
            };
            let is_declaration = name.is_some_and(|it| it.reference.is_none());
            Some(Highlight { span: leaf.span, kind, is_declaration })
        };
        leaves(document).into_iter().filter_map(highlight).collect()
    }

    fn kind_of(&self, leaf: &Leaf, text: &str, is_name: bool) -> Option<Kind> {
        let Some(terminal) = leaf.terminal else { return Some(Kind::Comment) };
        if let Some(&kind) = self.classes.get(&terminal) {
            return Some(kind);
        }
        let is_literal = literal::<G>(terminal).is_some();
        match text {
            _ if is_name => None,
            _ if text.starts_with(|it: char| it.is_ascii_digit()) => Some(Kind::Number),
            _ if is_literal && is_keyword(text) => Some(Kind::Keyword),
            _ if text.starts_with(['"', '\'', '`']) => Some(Kind::String),
            _ => (is_literal && !is_punctuation(text)).then_some(Kind::Operator),
        }
    }
}
