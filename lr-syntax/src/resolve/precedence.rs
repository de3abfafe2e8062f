//! Resolves precedence declarations and `#[prec]`.
//!
//! Levels are numbered in source order, so in `left "+"; left "*";` the `"*"` has the higher number
//! and binds tighter. Precedence is only recorded here. `lr_core` uses it to settle conflicts.

use super::PrecedenceOverride;
use super::levels::{LevelEntry, Member};
use super::resolver::Resolver;
use crate::ast::Atom;
use lr_core::collections::CollectVec;
use lr_core::precedence::Precedence;

impl Resolver<'_> {
    /// Fills the table of levels. The rules must have been declared, so that none is put on a
    /// level.
    pub(super) fn declare_levels(&mut self) {
        for (level, declared) in (0..).zip(&self.file.levels) {
            let precedence = Precedence { level, associativity: declared.associativity };
            for atom in &declared.members {
                let member = self.member(atom);
                let name = atom.spelling();
                let span = atom.span();
                if self.declarations.contains_key(&name) {
                    let message = format!("`{name}` is a rule, so it has no precedence");
                    let help = "a level lists tokens; to use an operator rule's tokens, \
                                mark that rule #[inline]";
                    self.diagnostics.error(span, message).help(help);
                } else if let Some(earlier) = self.scope.levels.members.get(&member) {
                    let what = format!("the precedence of {name}");
                    self.diagnostics.duplicate(span, &what, earlier.span);
                } else {
                    let entry =
                        LevelEntry { precedence, span, counts_as_used: declared.allow_unused };
                    self.scope.levels.members.insert(member, entry);
                }
            }
        }
    }

    /// The precedence that `#[prec(atom)]` stands for.
    ///
    /// A token that is on no level is an error, unless the grammar has `#[conflicts]`, as one
    /// ported from yacc may. Then it stands for no precedence, as it does in yacc.
    pub(super) fn precedence_override(&mut self, atom: &Atom) -> PrecedenceOverride {
        let member = self.member(atom);
        if let Some(entry) = self.scope.levels.members.get_mut(&member) {
            entry.counts_as_used = true;
            return PrecedenceOverride::Level(entry.precedence);
        }
        if matches!(member, Member::Token(_)) && self.file.header.attributes.conflicts.is_some() {
            return PrecedenceOverride::Unranked;
        }
        let known: Vec<String> =
            self.file.levels.iter().flat_map(|it| &it.members).map(Atom::spelling).collect_vec();
        let name = atom.spelling();
        let known = known.iter().map(String::as_str);
        let error = self.diagnostics.unknown(atom.span(), "precedence level", &name, known);
        let has_suggestion = !error.detail.is_empty();
        if !has_suggestion {
            error.help(format!("declare it, as in `right {name};`"));
        }
        self.scope.intact = false;
        PrecedenceOverride::Unranked
    }

    /// The token that `atom` refers to, or else a bare name.
    fn member(&mut self, atom: &Atom) -> Member {
        match atom {
            Atom::Text(text) if self.file.external.is_none() => {
                Member::Token(self.scope.tokens.of_pattern(text))
            }
            _ => match self.scope.tokens.find(atom) {
                Some(token) => Member::Token(token),
                None => Member::Name(atom.spelling()),
            },
        }
    }
}
