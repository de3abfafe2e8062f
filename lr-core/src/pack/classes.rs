//! Derives from a grammar the part that each terminal plays, and which ones open and close a phrase.
//!
//! Messages and repairs go by these. Besides the productions, only what holds across languages is
//! used: that brackets come in mirrored pairs, and that `,` `;` `.` and `:` close nothing.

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

/// A closer in a right side, and its opener. Without one, a word before the phrase opens it.
#[derive(Clone, Copy)]
pub(super) struct Enclosure {
    pub opener: Option<usize>,
    pub closer: usize,
}

pub(super) struct Classes<'a> {
    grammar: &'a Grammar,
    facts: &'a [TerminalFacts],
    /// The closers that are not brackets, each with its opener.
    pairs: SortedSet<(TerminalId, Option<TerminalId>)>,
}

impl<'a> Classes<'a> {
    pub fn new(grammar: &'a Grammar, facts: &'a [TerminalFacts]) -> Self {
        let mut classes = Self { grammar, facts, pairs: SortedSet::new() };
        let mut by_origin: SortedMap<usize, Vec<&Production>> = SortedMap::new();
        for production in &grammar.productions {
            by_origin.get_or_default(production.origin).push(production);
        }
        for productions in by_origin.values() {
            for (closer, opener) in
                productions.iter().filter_map(|it| classes.pair(it)).collect_vec()
            {
                // A word that may be left out closes nothing.
                let is_suffix = |it: &Production| it.rhs.iter().any(|&it| classes.is_suffix(it));
                let has =
                    |it: &&Production| it.rhs.contains(&Symbol::Terminal(closer)) || is_suffix(it);
                if productions.iter().all(has) || grammar[productions[0].lhs].role == Role::Suffix {
                    classes.pairs.insert((closer, opener));
                }
            }
        }
        // A word closes what an earlier phrase opened only if it is a closer elsewhere too.
        let paired: SortedSet<TerminalId> =
            classes.pairs.iter().filter(|it| it.1.is_some()).map(|it| it.0).collect();
        let closes = |(closer, _): &(TerminalId, _)| {
            paired.contains(closer) || facts[closer.index()].literal.eq_ignore_ascii_case(b"end")
        };
        classes.pairs = classes.pairs.iter().copied().filter(closes).collect();
        classes
    }

    fn is_suffix(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|it| self.grammar[it].role == Role::Suffix)
    }

    fn literal(&self, terminal: TerminalId) -> &[u8] {
        &self.facts[terminal.index()].literal
    }

    pub fn is_word(&self, terminal: TerminalId) -> bool {
        self.literal(terminal).iter().any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii())
    }

    fn is_punctuation(&self, terminal: TerminalId) -> bool {
        matches!(self.literal(terminal), b"," | b";" | b"." | b":" | b"\n" | b"\r\n")
    }

    /// The terminal after the last nonterminal of `production`, if it may close the whole.
    fn pair(&self, production: &Production) -> Option<(TerminalId, Option<TerminalId>)> {
        let last = production.rhs.iter().rposition(|it| {
            it.terminal()
                .is_none_or(|it| self.facts[it.index()].patterns > 0 && self.literal(it).is_empty())
        })?;
        let bracketed = self.brackets(production);
        let is_free =
            |at: &usize| !bracketed.iter().any(|it| it.opener == Some(*at) || it.closer == *at);
        let free = |range: std::ops::Range<usize>| {
            range.filter(is_free).filter_map(|at| production.rhs[at].terminal())
        };
        let closer = production.rhs.get(last + 1).filter(|_| is_free(&(last + 1)))?.terminal()?;
        let opener = match self.literal(closer) {
            _ if self.is_word(closer) => {
                return Some((closer, free(0..last).find(|&it| self.is_word(it))));
            }
            _ if self.is_punctuation(closer) => None,
            [] => free(0..last).rfind(|it| self.facts[it.index()].patterns == 0 && *it != closer),
            text => free(0..last).find(|&it| self.literal(it).iter().eq(text.iter().rev())),
        };
        opener.map(|opener| (closer, Some(opener)))
    }

    /// The brackets in `production` that match each other.
    fn brackets(&self, production: &Production) -> Vec<Enclosure> {
        let (mut open, mut found): (Vec<(u8, usize)>, _) = Default::default();
        for (at, symbol) in production.rhs.iter().enumerate() {
            let text = symbol.terminal().map_or(&[][..], |it| self.literal(it));
            if let Some(inner) = open.iter().rposition(|(closer, _)| text.contains(closer)) {
                Vec::push(&mut found, Enclosure { opener: Some(open[inner].1), closer: at });
                open.truncate(inner);
            } else if let Some(&[_, closer]) =
                [b"()", b"[]", b"{}", b"<>"].into_iter().find(|it| text.contains(&it[0]))
            {
                open.push((closer, at));
            }
        }
        found
    }

    /// All pairs in `production`.
    pub fn enclosures(&self, production: &Production) -> Vec<Enclosure> {
        let mut found = self.brackets(production);
        for (closer, symbol) in production.rhs.iter().enumerate().filter(|_| !self.pairs.is_empty())
        {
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

    /// By terminal.
    pub fn all(&self) -> Vec<Class> {
        let grammar = self.grammar;
        let [mut closers, mut openers, mut separators, mut inner, mut alone, mut infix, mut joints]: [BitSet; 7] = Default::default();
        for production in &grammar.productions {
            let index = |at: usize| production.rhs[at].terminal().map(TerminalId::index);
            for Enclosure { opener, closer } in self.enclosures(production) {
                index(closer).map(|it| closers.insert(it));
                opener.and_then(index).map(|it| openers.insert(it));
            }
            let own = Symbol::Nonterminal(production.lhs);
            let is_list = grammar[production.lhs].role == Role::List;
            for terminal in
                (1..production.rhs.len().saturating_sub(1)).filter(|_| !is_list).filter_map(index)
            {
                inner.insert(terminal);
            }
            match production.rhs[..] {
                [Symbol::Terminal(only)] => _ = alone.insert(only.index()),
                [left, middle, right]
                    if left == own || (right == own && left.terminal().is_none()) =>
                {
                    let is_start = |it: &ProductionId| grammar[*it].rhs.first() == Some(&middle);
                    match middle {
                        _ if is_list
                            && grammar[production.lhs].productions.iter().any(is_start) =>
                        {
                            false
                        }
                        Symbol::Terminal(it) if is_list => separators.insert(it.index()),
                        Symbol::Terminal(it) => infix.insert(it.index()),
                        Symbol::Nonterminal(it) => joints.insert(it.index()),
                    };
                }
                _ => {}
            }
        }
        for production in grammar.productions.iter().filter(|it| joints.contains(it.lhs.index())) {
            if let [Symbol::Terminal(only)] = production.rhs[..] {
                infix.insert(only.index());
            }
        }
        let class = |terminal: TerminalId| {
            let (index, text) = (terminal.index(), self.literal(terminal));
            let has_pattern = self.facts[index].patterns > 0;
            // The `:` of a conditional has a level too.
            let is_operator =
                infix.contains(index) || grammar[terminal].precedence.is_some() && text != b":";
            match () {
                _ if terminal == TerminalId::END => Class::Other,
                _ if matches!(text, b"," | b";" | b"\n") => Class::Separator,
                _ if text.is_empty() && has_pattern => Class::Operand,
                _ if is_operator && matches!(text, b"<" | b">") => Class::Operator,
                _ if closers.contains(index) => Class::Closer,
                _ if openers.contains(index)
                    && !(self.is_word(terminal) && inner.contains(index)) =>
                {
                    Class::Opener
                }
                _ if is_operator => Class::Operator,
                _ if text == b":"
                    && (alone.contains(index) || grammar[terminal].precedence.is_some()) =>
                {
                    Class::Connective
                }
                _ if alone.contains(index) => Class::Operand,
                _ if text.is_empty() => Class::Separator,
                _ if inner.contains(index) && self.is_word(terminal) => Class::Connective,
                _ if separators.contains(index) => Class::Operator,
                _ => Class::Other,
            }
        };
        grammar.terminal_ids().map(class).collect_vec()
    }
}
