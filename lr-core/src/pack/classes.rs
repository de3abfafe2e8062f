//! Derives from a grammar the part that each terminal plays, and which ones open and close a
//! phrase.
//!
//! Messages and repairs go by these. Besides the productions, only what holds across languages is
//! used: that brackets come in mirrored pairs, and that `,` `;` `.` and `:` close nothing.
//!
//! ```text
//! statement → "if" expr "then" block "end"    opener "if", connective "then", closer "end"
//! expr → "(" expr ")" | expr "+" expr | NUM   opener "(", closer ")", operator "+", operand NUM
//! ```
//!
//! These are guesses. A wrong one may make a message or a repair worse, but does not change which
//! texts the parser accepts.

use crate::bit_set::BitSet;
use crate::collections::{CollectVec, SortedMap, SortedSet};
use crate::grammar::{Grammar, Production, ProductionId, Role, Symbol, TerminalId};

/// What only the source of a grammar tells of a terminal.
#[derive(Clone, Debug, Default)]
pub struct TerminalFacts {
    /// Whether recovery can make its value.
    pub is_insertable: bool,
    /// Whether it is `#[hidden]`.
    pub is_hidden: bool,
    /// What it does to the lexer's mode; see [`switch`](super::switch).
    pub switch: usize,
    /// The first of its patterns that is a literal, or nothing.
    pub literal: Vec<u8>,
    /// The number of its patterns.
    pub patterns: usize,
}

/// The part that a terminal plays. `lr_runtime` has the same list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Other,
    Closer,
    Separator,
    /// A word in the middle of a phrase, such as `then`.
    Connective,
    Operand,
    Operator,
    Opener,
}

/// The indices in a right side of a closer and its opener. If there is no opener, a word before the
/// phrase opens it.
#[derive(Clone, Copy)]
pub(super) struct Enclosure {
    pub opener: Option<usize>,
    pub closer: usize,
}

/// Finds the classes of terminals, and the enclosures in productions.
pub(super) struct Classifier<'a> {
    grammar: &'a Grammar,
    facts: &'a [TerminalFacts],
    /// The closers that are not brackets, each with its opener.
    pairs: SortedSet<(TerminalId, Option<TerminalId>)>,
}

/// How the productions use terminals. Each set holds the indices of terminals.
#[derive(Default)]
struct Uses {
    openers: BitSet,
    closers: BitSet,
    /// Between two elements of a list.
    separators: BitSet,
    /// Neither first nor last in a right side, other than that of a list.
    inner: BitSet,
    /// A whole right side.
    alone: BitSet,
    /// The middle of a recursive production of three symbols, as in `sum → sum "+" term`.
    infix: BitSet,
}

impl<'a> Classifier<'a> {
    pub fn new(grammar: &'a Grammar, facts: &'a [TerminalFacts]) -> Self {
        let mut classifier = Self { grammar, facts, pairs: SortedSet::new() };
        let mut by_origin: SortedMap<usize, Vec<&Production>> = SortedMap::new();
        for production in &grammar.productions {
            by_origin.get_or_default(production.origin).push(production);
        }
        for productions in by_origin.values() {
            let is_suffix = grammar[productions[0].lhs].role == Role::Suffix;
            for production in productions {
                let Some((closer, opener)) = classifier.pair(production) else { continue };
                // A word that may be left out closes nothing. A shared suffix may hold the word.
                let may_have_closer = |production: &&Production| {
                    production.rhs.contains(&Symbol::Terminal(closer))
                        || production.rhs.iter().any(|&it| classifier.is_suffix(it))
                };
                if is_suffix || productions.iter().all(may_have_closer) {
                    classifier.pairs.insert((closer, opener));
                }
            }
        }
        // A word closes what an earlier phrase opened only if it is `end`, or has an opener
        // elsewhere.
        let mut with_opener = BitSet::default();
        for (closer, opener) in classifier.pairs.iter() {
            if opener.is_some() {
                with_opener.insert(closer.index());
            }
        }
        let closes = |(closer, _): &(TerminalId, _)| {
            with_opener.contains(closer.index())
                || facts[closer.index()].literal.eq_ignore_ascii_case(b"end")
        };
        classifier.pairs = classifier.pairs.iter().copied().filter(closes).collect();
        classifier
    }

    fn is_suffix(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|it| self.grammar[it].role == Role::Suffix)
    }

    fn literal(&self, terminal: TerminalId) -> &[u8] {
        &self.facts[terminal.index()].literal
    }

    /// Whether `terminal` is a literal with a letter in it. All that is not ASCII counts as
    /// letters.
    pub fn is_word(&self, terminal: TerminalId) -> bool {
        self.literal(terminal).iter().any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii())
    }

    fn is_punctuation(&self, terminal: TerminalId) -> bool {
        matches!(self.literal(terminal), b"," | b";" | b"." | b":" | b"\n" | b"\r\n")
    }

    /// Whether the text of `symbol` varies: it is a nonterminal, or a token with only regexes.
    fn has_varying_text(&self, symbol: Symbol) -> bool {
        let Some(terminal) = symbol.terminal() else { return true };
        self.facts[terminal.index()].patterns > 0 && self.literal(terminal).is_empty()
    }

    /// The closer of `production` and its opener, other than brackets. The closer is the terminal
    /// after the last symbol whose text varies. Only a word may be without an opener.
    fn pair(&self, production: &Production) -> Option<(TerminalId, Option<TerminalId>)> {
        let last = production.rhs.iter().rposition(|&it| self.has_varying_text(it))?;
        let brackets = self.brackets(production);
        let is_bracket =
            |at: usize| brackets.iter().any(|it| it.opener == Some(at) || it.closer == at);
        let closer = production.rhs.get(last + 1)?.terminal()?;
        if is_bracket(last + 1) {
            return None;
        }
        let mut candidates =
            (0..last).filter(|&at| !is_bracket(at)).filter_map(|at| production.rhs[at].terminal());
        if self.is_word(closer) {
            return Some((closer, candidates.find(|&it| self.is_word(it))));
        }
        if self.is_punctuation(closer) {
            return None;
        }
        let opener = match self.literal(closer) {
            // Tokens without patterns pair with each other, as a scanner's `INDENT` and `DEDENT`
            // do.
            [] => candidates.rfind(|&it| self.facts[it.index()].patterns == 0 && it != closer)?,
            // Any other text pairs with itself reversed, as `|` does in `"|" expr "|"`.
            text => candidates.find(|&it| self.literal(it).iter().eq(text.iter().rev()))?,
        };
        Some((closer, Some(opener)))
    }

    /// The brackets in `production` that match each other.
    fn brackets(&self, production: &Production) -> Vec<Enclosure> {
        // For each open bracket: the byte that closes it, and its index.
        let mut open: Vec<(u8, usize)> = Vec::new();
        let mut found = Vec::new();
        for (at, symbol) in production.rhs.iter().enumerate() {
            let text = symbol.terminal().map_or(&[][..], |it| self.literal(it));
            if let Some(inner) = open.iter().rposition(|(closer, _)| text.contains(closer)) {
                found.push(Enclosure { opener: Some(open[inner].1), closer: at });
                open.truncate(inner);
            } else if let Some(&[_, closer]) =
                [b"()", b"[]", b"{}", b"<>"].into_iter().find(|it| text.contains(&it[0]))
            {
                open.push((closer, at));
            }
        }
        found
    }

    /// The openers and closers in `production`: brackets, and the pairs of other terminals.
    pub fn enclosures(&self, production: &Production) -> Vec<Enclosure> {
        let mut found = self.brackets(production);
        if self.pairs.is_empty() {
            return found;
        }
        for (closer, symbol) in production.rhs.iter().enumerate() {
            let Some(terminal) = symbol.terminal() else { continue };
            let opens = |it: &Symbol| {
                it.terminal().is_some() && self.pairs.contains(&(terminal, it.terminal()))
            };
            let opener = production.rhs[..closer].iter().position(opens);
            if opener.is_some() || self.pairs.contains(&(terminal, None)) {
                found.push(Enclosure { opener, closer });
            }
        }
        found
    }

    /// By terminal: its class.
    pub fn classes(&self) -> Vec<Class> {
        let uses = self.uses();
        self.grammar.terminal_ids().map(|terminal| self.class(terminal, &uses)).collect_vec()
    }

    fn uses(&self) -> Uses {
        let grammar = self.grammar;
        let mut uses = Uses::default();
        // The nonterminals that stand where an infix operator would, as `op` in
        // `sum → sum op term`.
        let mut operator_rules = BitSet::default();
        for production in &grammar.productions {
            let add = |set: &mut BitSet, at: usize| {
                if let Symbol::Terminal(terminal) = production.rhs[at] {
                    set.insert(terminal.index());
                }
            };
            for Enclosure { opener, closer } in self.enclosures(production) {
                add(&mut uses.closers, closer);
                if let Some(opener) = opener {
                    add(&mut uses.openers, opener);
                }
            }
            let is_list = grammar[production.lhs].role == Role::List;
            if !is_list {
                for at in 1..production.rhs.len().saturating_sub(1) {
                    add(&mut uses.inner, at);
                }
            }
            if production.rhs.len() == 1 {
                add(&mut uses.alone, 0);
            }

            let [left, middle, right] = production.rhs[..] else { continue };
            let left_side = Symbol::Nonterminal(production.lhs);
            let is_recursive =
                left == left_side || (right == left_side && left.terminal().is_none());
            // A symbol that can begin a list is part of an element, and does not join two.
            let begins = |id: &ProductionId| grammar[*id].rhs.first() == Some(&middle);
            if !is_recursive || (is_list && grammar[production.lhs].productions.iter().any(begins))
            {
                continue;
            }
            match middle {
                Symbol::Terminal(it) if is_list => uses.separators.insert(it.index()),
                Symbol::Terminal(it) => uses.infix.insert(it.index()),
                Symbol::Nonterminal(it) => operator_rules.insert(it.index()),
            };
        }
        for production in &grammar.productions {
            if operator_rules.contains(production.lhs.index())
                && let [Symbol::Terminal(only)] = production.rhs[..]
            {
                uses.infix.insert(only.index());
            }
        }
        uses
    }

    /// The class of `terminal`. It may have several uses, so the order of the tests matters.
    fn class(&self, terminal: TerminalId, uses: &Uses) -> Class {
        let index = terminal.index();
        let text = self.literal(terminal);
        let has_pattern = self.facts[index].patterns > 0;
        let has_precedence = self.grammar[terminal].precedence.is_some();
        let is_alone = uses.alone.contains(index);
        let is_inner_word = self.is_word(terminal) && uses.inner.contains(index);
        // The `:` of `a ? b : c` has a precedence too, but is no operator.
        let is_operator = uses.infix.contains(index) || (has_precedence && text != b":");
        match text {
            _ if terminal == TerminalId::END => Class::Other,
            b"," | b";" | b"\n" => Class::Separator,
            [] if has_pattern => Class::Operand,
            b"<" | b">" if is_operator => Class::Operator,
            _ if uses.closers.contains(index) => Class::Closer,
            _ if uses.openers.contains(index) && !is_inner_word => Class::Opener,
            _ if is_operator => Class::Operator,
            b":" if is_alone || has_precedence => Class::Connective,
            _ if is_alone => Class::Operand,
            [] => Class::Separator,
            _ if is_inner_word => Class::Connective,
            _ if uses.separators.contains(index) => Class::Operator,
            _ => Class::Other,
        }
    }
}
