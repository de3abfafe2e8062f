//! The tokens of `extern`.

use super::code;
use super::syntax::{Entry, External};
use super::types::{Pattern, tuple};
use super::writer::Writer;
use crate::message::Message;

impl Writer<'_> {
    pub fn external(&mut self, all: &[External<'_>], mut end: usize) {
        for external in all {
            let (External::Type { place, .. } | External::Enum { place, .. }) = external;
            self.comments_or(std::mem::replace(&mut end, place.end)..place.start, "");
            let External::Enum { ty, block, .. } = external else { continue };
            self.out.mark(place.start);
            self.out.push(&format!("extern {} {{", self.model.at(ty)));
            let mut end = block.inside.start;
            for entry in &block.entries {
                self.outdented_gap(std::mem::replace(&mut end, entry.place.end)..entry.place.start);
                self.external_token(entry);
            }
            self.outdented_gap(end..block.inside.end);
            self.out.push("}");
        }
    }

    /// A gap between lines that have lost a level of nesting.
    fn outdented_gap(&mut self, place: std::ops::Range<usize>) {
        let start = self.out.text.len();
        self.gap(place);
        let gap = self.out.text.split_off(start);
        self.out.push(&gap.replace("\n    ", "\n").replace("\n\t", "\n"));
    }

    fn external_token(&mut self, entry: &Entry<'_>) {
        let (model, terminal) = (self.model, &entry.terminal);
        let last = model.externals[terminal.text];
        if last.place != entry.place && entry.attributes.is_empty() && last.attributes.is_empty() {
            let text = format!("{} is declared again below, which is what counts", terminal.text);
            self.messages.push(Message::warning(entry.place.clone(), text));
            return self.out.text.truncate(self.out.text.trim_end_matches([' ', '\t']).len());
        }
        self.attributes(&entry.attributes, terminal.place.start, &["cfg"], &[]);
        if entry.target.is_none() {
            self.error(&entry.place, "expected `=>` and a pattern after this");
        }
        let Pattern { text, names, types } = Pattern::of(entry);
        let is_choice = code::tokens(&text).any(|it| it.text == "|");
        let rest = match types[..] {
            [] if !self.used.contains(terminal.text) => format!("= {text}"),
            [] if is_choice => format!("-> {} = token @ ({text}) => token", model.token_type()),
            [] => format!("-> {} = token @ {text} => token", model.token_type()),
            _ => format!("-> {} = {text} => {}", tuple(&types), tuple(&names)),
        };
        self.out.mark(terminal.place.start);
        self.out.push(&format!("{} {rest},", model.identifier(terminal.text)));
    }
}
