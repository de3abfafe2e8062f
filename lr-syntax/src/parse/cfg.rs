//! Parses what stands in `#[cfg(…)]`, such as `all(unix, not(feature = "x"))`.
//!
//! The syntax is Rust's own. Each method takes the `depth` of nesting so far, which is limited so
//! that no predicate can overflow the stack.

use super::cursor::{Cursor, Parsed, Reported};
use crate::ast::spelling;
use crate::cfg::{Predicate, Setting};
use crate::limits;
use proc_macro2::Delimiter;

impl Cursor<'_> {
    /// One predicate, which is all that is left.
    pub fn only_predicate(&mut self, depth: usize) -> Parsed<Predicate> {
        let predicate = self.predicate(depth)?;
        if self.eat(",") && !self.at_end() {
            let error = self.diagnostics.error(self.span(), "only one predicate can stand here");
            error.help("join several with `all(…)` or `any(…)`");
            return Err(Reported);
        }
        self.expect_end()?;
        Ok(predicate)
    }

    fn predicate(&mut self, depth: usize) -> Parsed<Predicate> {
        if depth > limits::NESTING {
            let message =
                format!("this is nested too deeply: the limit is {} levels", limits::NESTING);
            self.diagnostics.error(self.span(), message);
            return Err(Reported);
        }
        if let Some(predicate) = self.in_fragment(|cursor| cursor.predicate(depth + 1)) {
            return predicate;
        }
        let word = self.name("a predicate, such as `test` or `feature = \"x\"`")?;
        let name = spelling(&word);
        if let Some(group) = self.eat_group(Delimiter::Parenthesis) {
            let mut cursor = self.inside(&group);
            return match &name[..] {
                "all" => cursor.predicates(depth + 1).map(Predicate::All),
                "any" => cursor.predicates(depth + 1).map(Predicate::Any),
                "not" => cursor.only_predicate(depth + 1).map(|it| Predicate::Not(it.into())),
                _ => {
                    cursor.diagnostics.unknown(&word, "predicate", &name, ["all", "any", "not"]);
                    Err(Reported)
                }
            };
        }
        Ok(match &word.to_string()[..] {
            "true" => Predicate::All(Vec::new()),
            "false" => Predicate::Any(Vec::new()),
            _ if self.eat("=") => Predicate::Set(Setting { name, value: Some(self.string()?) }),
            _ => Predicate::Set(Setting { name, value: None }),
        })
    }

    /// Predicates with commas between them, up to the end.
    fn predicates(&mut self, depth: usize) -> Parsed<Vec<Predicate>> {
        let mut predicates = Vec::new();
        while !self.at_end() {
            predicates.push(self.predicate(depth)?);
            if !self.at_end() {
                self.expect(",")?;
            }
        }
        Ok(predicates)
    }
}
