//! Resolves precedence declarations and `#[prec]`.

use super::PrecedenceOverride;
use super::levels::{Member, Ranked};
use super::resolver::Resolver;
use crate::ast::Atom;
use lr_core::collections::CollectVec;
use lr_core::precedence::Precedence;

impl Resolver<'_> {
    pub(super) fn declare_levels(&mut self) {
        for (level, declared) in (0..).zip(&self.file.levels) {
            let precedence = Precedence { level, associativity: declared.associativity };
            for atom in &declared.members {
                let (member, name) = (self.member(atom), atom.spelling());
                if self.declarations.contains_key(&name) {
                    let help = "a level lists tokens; to use an operator rule's tokens, mark that rule #[inline]";
                    self.diagnostics
                        .error(atom.span(), format!("`{name}` is a rule, so it has no precedence"))
                        .help(help);
                } else if let Some(earlier) = self.scope.levels.0.get(&member) {
                    self.diagnostics.duplicate(
                        atom.span(),
                        &format!("the precedence of {name}"),
                        earlier.span,
                    );
                } else {
                    let ranked =
                        Ranked { precedence, span: atom.span(), excused: declared.allow_unused };
                    self.scope.levels.0.insert(member, ranked);
                }
            }
        }
    }

    /// The precedence that `#[prec(atom)]` stands for. In a ported grammar, as in yacc, a token
    /// without a level stands for none.
    pub(super) fn level(&mut self, atom: &Atom) -> PrecedenceOverride {
        let member = self.member(atom);
        if let Some(ranked) = self.scope.levels.0.get_mut(&member) {
            ranked.excused = true;
            return PrecedenceOverride::Level(ranked.precedence);
        }
        if matches!(member, Member::Token(_)) && self.file.header.attributes.conflicts.is_some() {
            return PrecedenceOverride::Unranked;
        }
        let known: Vec<String> =
            self.file.levels.iter().flat_map(|it| &it.members).map(Atom::spelling).collect_vec();
        let name = atom.spelling();
        let error = self.diagnostics.unknown(
            atom.span(),
            "precedence level",
            &name,
            known.iter().map(String::as_str),
        );
        if error.detail.is_empty() {
            error.help(format!("declare it, as in `right {name};`"));
        }
        self.scope.intact = false;
        PrecedenceOverride::Unranked
    }

    fn member(&mut self, atom: &Atom) -> Member {
        match atom {
            Atom::Text(text) if self.file.external.is_none() => {
                Member::Token(self.scope.tokens.of_pattern(text))
            }
            _ => self
                .scope
                .tokens
                .find(atom)
                .map_or_else(|| Member::Name(atom.spelling()), Member::Token),
        }
    }
}
