//! Actions, with `<>` spelled out and what they need before them.

use super::code;
use super::syntax::{Choice, Code, Symbol};
use super::writer::Writer;

impl Writer<'_> {
    /// `names` are those of `<>`, and `unpacking` is what has to come before the action.
    pub fn action(
        &mut self,
        action: &Code<'_>,
        symbols: &[Symbol<'_>],
        names: &[Option<String>],
        mut unpacking: String,
    ) {
        let tokens: Vec<&str> = code::tokens(action.text).map(|it| it.text).collect();
        let is_word = |it: &str| it.chars().all(|it| it.is_alphanumeric() || it == '_');
        let is_taken = |at: usize| match tokens[at..] {
            _ if at > 0 && tokens[at - 1] == "::" => false,
            ["span", "!", "(" | "[" | "{", ")" | "]" | "}", ..] => true,
            ["span", "!", "(" | "[" | "{", only, ")" | "]" | "}", ..] => {
                is_word(only) || only == "<>"
            }
            _ => false,
        };
        if (0..tokens.len()).any(is_taken) {
            self.error(&action.place, "in `grammar!`, `span!()` and `span!(name)` have a meaning of their own; call this macro by a path, or rename it");
        }
        if tokens.first() == Some(&"@") {
            self.error(
                &action.place,
                "`=>@L` and `=>@R` are not supported; write `<@L>` or `<@R>` as a symbol",
            );
        }
        for (symbol, name) in symbols.iter().zip(names) {
            if let (Choice::Tuple(pattern), Some(name)) = (symbol.choice, name) {
                unpacking += &format!("let {pattern} = {name}; ");
            }
        }
        let text = self.spelled_out(action, symbols, names);
        // `grammar!` ends an action after a leading block, and at a `=>` outside brackets.
        let is_block = code::is_block(&text);
        self.out.mark(action.place.start);
        self.out.push(if action.is_fallible { "=>?" } else { "=>" });
        match text.split_once('{') {
            _ if unpacking.is_empty() && (is_block || tokens.first() != Some(&"{")) => {
                self.out.push(if text.starts_with(char::is_whitespace) { "" } else { " " });
                self.out.push(&text);
            }
            Some((before, inner)) if is_block && before.trim().is_empty() => {
                self.out.push(&format!("{before}{{ {}{inner}", unpacking.trim_end()))
            }
            _ if tokens.first() == Some(&"{") => {
                self.out.push(&format!(" {{ {unpacking}({}) }}", text.trim_start()))
            }
            _ => self.out.push(&format!(" {{ {unpacking}{} }}", text.trim_start())),
        }
    }
}
