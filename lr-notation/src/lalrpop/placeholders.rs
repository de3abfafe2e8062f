//! The `<>` in actions.
//!
//! LALRPOP replaces them as text, in strings and comments too. Each stands for all the selected
//! values, unless these have no names and there is one `<>` for each.

use super::code::{self, Kind};
use super::model::selection;
use super::syntax::{Choice, Code, Symbol};
use super::writer::Writer;
use crate::message::Message;

/// What a `<>` stands in.
#[derive(Clone, Copy, PartialEq)]
enum Setting {
    /// Code, or the braces of a format.
    Code,
    /// Any other string, where it leaves the names of LALRPOP's variables.
    String,
    Comment,
}

/// The offsets of the `<>` in `action`.
fn placeholders(action: &str) -> Vec<(usize, Setting)> {
    let mut found = Vec::new();
    let mut follows_macro = false;
    for code::Piece { kind, text, place } in code::pieces(action) {
        follows_macro |= text == "!";
        for (at, _) in text.match_indices("<>") {
            let braces = at - text[..at].trim_end_matches('{').len();
            let is_argument =
                follows_macro && braces % 2 == 1 && text[at + 2..].starts_with(['}', ':']);
            let setting = match kind {
                Kind::Comment => Setting::Comment,
                Kind::Quoted if !is_argument => Setting::String,
                _ => Setting::Code,
            };
            found.push((place.start + at, setting));
        }
    }
    found
}

/// Whether `action` takes values by `<>`.
pub fn takes_selection(action: &str) -> bool {
    placeholders(action).iter().any(|it| it.1 == Setting::Code)
}

/// A tuple `pattern` on one line, without the words that are `dropped`.
fn tuple_text(pattern: &str, dropped: &[&str]) -> String {
    let spaced =
        code::tokens(pattern).filter(|it| !dropped.contains(&it.text)).map(|it| match it.text {
            "," => ", ",
            "mut" => "mut ",
            other => other,
        });
    String::from_iter(spaced).replace(", )", ")")
}

impl Writer<'_> {
    /// The text of `action` with each `<>` spelled out. `names` are what `symbols` are bound to.
    pub fn spelled_out(
        &mut self,
        action: &Code<'_>,
        symbols: &[Symbol<'_>],
        names: &[Option<String>],
    ) -> String {
        let mut ours = Vec::new();
        let mut theirs = Vec::new();
        let selected = symbols.iter().zip(names).zip(selection(symbols)).filter(|it| it.1);
        for (number, ((symbol, name), _)) in selected.enumerate() {
            ours.push(match symbol.choice {
                Choice::Tuple(pattern) => tuple_text(pattern, &["mut"]),
                _ => name.clone().unwrap_or_default(),
            });
            theirs.push(match symbol.choice {
                Choice::Tuple(pattern) => tuple_text(pattern, &[]),
                Choice::Named { name, .. } => name.into(),
                _ => format!("{}{number}", self.model.prefix),
            });
        }
        let places = placeholders(action.text);
        let is_each = places.len() == ours.len() && !symbols.iter().any(Symbol::is_named);
        let mut text = String::new();
        let mut end = 0;
        for (index, &(at, setting)) in places.iter().enumerate() {
            let values = match setting {
                Setting::Code => &ours,
                Setting::String => &theirs,
                Setting::Comment => continue,
            };
            let value = if is_each { values[index].clone() } else { values.join(", ") };
            if setting == Setting::String {
                let start = action.place.end - action.text.len() + at;
                let warning =
                    format!("LALRPOP replaces `<>` in a string too, so it becomes `{value}`");
                self.messages.push(Message::warning(start..start + 2, warning));
            }
            text += &action.text[end..at];
            text += &value;
            end = at + 2;
        }
        text + &action.text[end..]
    }
}
