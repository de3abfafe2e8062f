//! Expands inline rules, and finds which rules are in use and which values are needed.
//!
//! Each alternative becomes a tree of [`Node`]s, in which an inline rule is replaced by the choice
//! between its alternatives. So the leaves are only tokens and rules that get a nonterminal:
//!
//! ```text
//! #[inline] rule sign { "+", "-" }
//! rule number { sign DIGITS }            number → ("+" | "-") DIGITS
//! ```
//!
//! A value is *needed* if it is kept as the value of a nonterminal, if an action takes it, or if
//! it goes into another needed value. A list whose value is never needed builds no `Vec`.

use crate::ast;
use crate::diagnostic::{Diagnostics, Place};
use crate::limits;
use crate::resolve::{
    Build, Construction, PrecedenceOverride, RuleId, Scope, Sequence, Term, TermKind, TokenId,
};
use lr_core::bit_set::BitSet;
use lr_core::collections::{CollectVec, SortedMap};
use lr_core::grammar::Fork;
use std::rc::Rc;

/// What a symbol of a production is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A token.
    Token(TokenId),
    /// A rule that is not inlined.
    Rule(RuleId),
}

/// An alternative with its inline rules expanded.
pub struct Alternative {
    /// Its rule.
    pub rule: RuleId,
    /// Its position among the alternatives of its rule.
    pub index: usize,
    /// Its symbols, choices and values.
    pub node: Node,
    /// The number of choices in it.
    pub choices: usize,
    /// Where it was written.
    pub place: Place,
    /// As messages show it.
    pub text: String,
}

/// A part of an alternative.
pub enum Node {
    /// A symbol.
    Symbol {
        /// Which one.
        target: Target,
        /// How many symbols are written before it in its alternative.
        number: usize,
        /// Whether it stands for a token's text.
        gives_text: bool,
    },
    /// Parts one after another.
    Sequence {
        /// The parts.
        items: Vec<Node>,
        /// How the value is made, and of which parts. It is `None` if the value is not needed and
        /// no action makes it.
        value: Option<Construction>,
        /// `#[prec]`
        precedence: Option<PrecedenceOverride>,
        /// `#[prefer_shift]`
        prefer_shift: Vec<TokenId>,
        /// `#[fork]`
        fork: Option<Fork<TokenId>>,
        /// `#[mistake]`
        mistake: Option<String>,
        /// The tokens of a `!(…)`, which has no items.
        forbidden: Vec<TokenId>,
    },
    /// One of several parts.
    Choice {
        /// Its number in its alternative.
        number: usize,
        /// The parts.
        options: Vec<Node>,
    },
}

/// A `!(…)` in a rule that is in use.
pub struct RestrictionUse {
    /// Where it was written.
    pub place: Place,
    /// The tokens in it.
    pub tokens: Vec<TokenId>,
    /// The symbol that it stands before.
    pub next: Rc<Term>,
}

/// All that the entries reach. The sets become the like-named ones of [`Lowered`](super::Lowered).
#[derive(Default)]
pub(super) struct Reachable {
    /// By rule, for each rule that needs a nonterminal.
    pub alternatives: SortedMap<RuleId, Vec<Alternative>>,
    pub used_tokens: BitSet,
    pub used_rules: BitSet,
    pub texts: BitSet,
    pub stored_rules: BitSet,
    pub restrictions: Vec<RestrictionUse>,
    pub intact: bool,
}

impl Reachable {
    /// Walks the rules from `entries`. A list is walked again if its value turns out to be needed.
    pub fn from_entries(
        file: &ast::File,
        scope: &Scope,
        entries: &[RuleId],
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut walk = Walk {
            scope,
            diagnostics,
            has_capacity: file.header.attributes.capacity.is_some(),
            reachable: Self { intact: true, ..Self::default() },
            pending: Vec::new(),
            inlining: Vec::new(),
            choices: 0,
            symbols: 0,
            size: 0,
        };
        for &entry in entries {
            walk.reach(entry, true);
        }
        let mut total_size = 0;
        while let Some(rule) = walk.pending.pop() {
            let mut alternatives = Vec::new();
            for (index, term) in scope.rules[rule].alternatives.iter().enumerate() {
                if term.is_left_out() {
                    continue;
                }
                match walk.alternative(rule, index) {
                    Ok(alternative) => alternatives.push(alternative),
                    Err(fault) => walk.report(fault, term.place),
                }
                total_size += walk.size;
                if total_size > limits::GRAMMAR_SIZE {
                    report_size(term.place, walk.diagnostics);
                    walk.reachable.intact = false;
                    walk.pending.clear();
                    break;
                }
            }
            walk.reachable.alternatives.insert(rule, alternatives);
        }
        walk.reachable
    }
}

/// An alternative as messages show it. That of a list is shown as the list, such as `expr+`.
fn spell(scope: &Scope, rule: RuleId, alternative: &Term) -> String {
    let rule = &scope.rules[rule];
    match rule.declaration {
        Some(_) if alternative.name.is_empty() => format!("{} → ()", rule.name),
        Some(_) => format!("{} → {}", rule.name, alternative.name),
        None => rule.name.clone(),
    }
}

pub(super) fn report_size(place: Place, diagnostics: &mut Diagnostics) {
    let message = format!("the grammar expands to more than {} symbols", limits::GRAMMAR_SIZE);
    diagnostics.error(place, message).help("take #[inline] off large rules");
}

/// Why an alternative cannot be expanded.
enum Fault {
    /// This inline rule uses itself.
    Recursive(RuleId),
    TooLarge,
}

struct Walk<'a> {
    scope: &'a Scope,
    diagnostics: &'a mut Diagnostics,
    /// Whether the grammar has `#[capacity]`, so that no list may be built.
    has_capacity: bool,
    reachable: Reachable,
    /// The rules that are still to be walked.
    pending: Vec<RuleId>,
    /// The inline rules that are being expanded.
    inlining: Vec<RuleId>,
    /// The number of choices so far in the current alternative.
    choices: usize,
    /// The number of symbols so far in the current alternative.
    symbols: usize,
    /// The number of terms so far in the current alternative.
    size: usize,
}

impl Walk<'_> {
    fn alternative(&mut self, rule: RuleId, index: usize) -> Result<Alternative, Fault> {
        self.choices = 0;
        self.symbols = 0;
        self.size = 0;
        let term = &self.scope.rules[rule].alternatives[index];
        let node = self.node(term, self.reachable.stored_rules.contains(rule), 0)?;
        let text = spell(self.scope, rule, term);
        Ok(Alternative { rule, index, node, choices: self.choices, place: term.place, text })
    }

    /// Records a use of the rule `id` as a nonterminal.
    fn reach(&mut self, id: RuleId, is_needed: bool) {
        let rule = &self.scope.rules[id];
        let is_list = rule.declaration.is_none();
        let is_stored = if is_list { is_needed } else { !rule.ty.is_unit() };
        let is_newly_stored = is_stored && self.reachable.stored_rules.insert(id);
        let is_new = !self.reachable.alternatives.contains_key(&id);
        if is_newly_stored || is_new {
            self.reachable.used_rules.insert(id);
            self.reachable.alternatives.get_or_default(id);
            self.pending.push(id);
        }
    }

    /// Expands `term`. `is_needed` says whether its value is needed.
    fn node(&mut self, term: &Term, is_needed: bool, depth: usize) -> Result<Node, Fault> {
        self.size += 1;
        if self.size > limits::ALTERNATIVE_SIZE
            || self.choices > limits::CHOICES
            || depth > limits::EXPANDED_NESTING
        {
            return Err(Fault::TooLarge);
        }
        Ok(match &term.kind {
            &TermKind::Token { token, gives_text } => {
                self.reachable.used_tokens.insert(token);
                if is_needed && gives_text {
                    self.reachable.texts.insert(token);
                }
                self.symbol(Target::Token(token), gives_text)
            }
            &TermKind::Rule(id) if self.scope.rules[id].inline => {
                if self.inlining.contains(&id) {
                    return Err(Fault::Recursive(id));
                }
                self.reachable.used_rules.insert(id);
                self.inlining.push(id);
                let node = self.choice(&self.scope.rules[id].alternatives, is_needed, depth);
                self.inlining.pop();
                node?
            }
            &TermKind::Rule(id) => {
                if is_needed && self.has_capacity && self.scope.rules[id].declaration.is_none() {
                    let message = format!(
                        "the value of `{}` is a `Vec`, and #[capacity] allows no allocation",
                        term.name
                    );
                    let help = "leave it unbound, \
                        or fold the elements in a left-recursive rule of your own";
                    self.diagnostics.error(term.place, message).help(help);
                }
                self.reach(id, is_needed && !self.has_capacity);
                self.symbol(Target::Rule(id), false)
            }
            TermKind::Choice(options) => self.choice(options, is_needed, depth)?,
            TermKind::Sequence(Sequence {
                items,
                value,
                precedence,
                prefer_shift,
                fork,
                mistake,
                forbidden,
                ..
            }) => {
                self.record_restrictions(items);
                // An action runs even if its value is not needed.
                let makes_value = is_needed || matches!(value.build, Build::Action(_));
                let mut nodes = Vec::new();
                for (index, item) in items.iter().enumerate() {
                    let is_item_needed = makes_value && value.arguments.contains(&index);
                    nodes.push(self.node(item, is_item_needed, depth + 1)?);
                }
                Node::Sequence {
                    items: nodes,
                    value: makes_value.then(|| value.clone()),
                    precedence: *precedence,
                    prefer_shift: prefer_shift.clone(),
                    fork: fork.clone(),
                    mistake: mistake.clone(),
                    forbidden: forbidden.clone(),
                }
            }
        })
    }

    /// Records each `!(…)` among `items`, with the symbol that it restricts.
    fn record_restrictions(&mut self, items: &[Rc<Term>]) {
        for (index, item) in items.iter().enumerate() {
            if !item.forbidden().is_empty()
                && let Some(next) = items[index..].iter().find(|it| !it.is_marker())
            {
                let tokens = item.forbidden().to_vec();
                let used = RestrictionUse { place: item.place, tokens, next: Rc::clone(next) };
                self.reachable.restrictions.push(used);
            }
        }
    }

    fn symbol(&mut self, target: Target, gives_text: bool) -> Node {
        let number = self.symbols;
        self.symbols += 1;
        Node::Symbol { target, number, gives_text }
    }

    fn choice(
        &mut self,
        options: &[Rc<Term>],
        is_needed: bool,
        depth: usize,
    ) -> Result<Node, Fault> {
        let options: Vec<&Rc<Term>> = options.iter().filter(|it| !it.is_left_out()).collect_vec();
        if let [only] = options[..] {
            return self.node(only, is_needed, depth + 1);
        }
        let number = self.choices;
        self.choices += 1;
        let mut nodes = Vec::new();
        for option in options {
            nodes.push(self.node(option, is_needed, depth + 1)?);
        }
        Ok(Node::Choice { number, options: nodes })
    }

    fn report(&mut self, fault: Fault, place: Place) {
        self.reachable.intact = false;
        match fault {
            Fault::Recursive(id) => {
                let rule = &self.scope.rules[id];
                let message = format!("`{}` uses itself, so it cannot be #[inline]", rule.name);
                self.diagnostics.error(rule.place, message);
            }
            Fault::TooLarge => {
                let message = "this alternative is too large once it is expanded";
                self.diagnostics.error(place, message).note(format!(
                    "the limits are {} symbols, {} options and choices, and {} levels",
                    limits::ALTERNATIVE_SIZE,
                    limits::CHOICES,
                    limits::EXPANDED_NESTING
                ));
            }
        }
    }
}
