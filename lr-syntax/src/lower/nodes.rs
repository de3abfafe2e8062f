//! Expands inline rules, and finds which rules are in use and which values are needed.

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
    /// Its position in that.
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
        /// How the value is made, and of which parts. It is `None` if no one needs it.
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

#[derive(Default)]
pub(super) struct Uses {
    pub alternatives: SortedMap<RuleId, Vec<Alternative>>,
    pub tokens: BitSet,
    pub rules: BitSet,
    pub texts: BitSet,
    pub stored: BitSet,
    pub restrictions: Vec<RestrictionUse>,
    pub intact: bool,
}

impl Uses {
    /// Walks the rules from `entries`. A list is walked again if its value turns out to be needed.
    pub fn of(
        file: &ast::File,
        scope: &Scope,
        entries: &[RuleId],
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut walk = Walk {
            scope,
            diagnostics,
            has_capacity: file.header.attributes.capacity.is_some(),
            uses: Self { intact: true, ..Self::default() },
            pending: Vec::new(),
            inlining: Vec::new(),
            choices: 0,
            symbols: 0,
            size: 0,
        };
        for &entry in entries.iter() {
            walk.reach(entry, true);
        }
        let mut total = 0;
        while let Some(rule) = walk.pending.pop() {
            let mut alternatives = Vec::new();
            for (index, term) in
                scope.rules[rule].alternatives.iter().enumerate().filter(|it| !it.1.is_left_out())
            {
                (walk.choices, walk.symbols, walk.size) = (0, 0, 0);
                let node = walk.node(term, walk.uses.stored.contains(rule), 0);
                total += walk.size;
                match node {
                    Ok(node) => {
                        let (text, place) = (spell(scope, rule, term), term.place);
                        alternatives.push(Alternative {
                            rule,
                            index,
                            node,
                            choices: walk.choices,
                            place,
                            text,
                        });
                    }
                    Err(fault) => walk.report(fault, term.place),
                }
                if total > limits::GRAMMAR_SIZE {
                    report_size(term.place, walk.diagnostics);
                    (walk.uses.intact, walk.pending) = (false, Vec::new());
                    break;
                }
            }
            walk.uses.alternatives.insert(rule, alternatives);
        }
        walk.uses
    }
}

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

enum Fault {
    Recursive(RuleId),
    TooLarge,
}

struct Walk<'a> {
    scope: &'a Scope,
    diagnostics: &'a mut Diagnostics,
    has_capacity: bool,
    uses: Uses,
    pending: Vec<RuleId>,
    /// The inline rules that are being expanded.
    inlining: Vec<RuleId>,
    /// The choices, the symbols and the nodes in the current alternative.
    choices: usize,
    symbols: usize,
    size: usize,
}

impl Walk<'_> {
    /// Notes a use of `id` as a nonterminal.
    fn reach(&mut self, id: RuleId, needed: bool) {
        let rule = &self.scope.rules[id];
        let stored = if rule.declaration.is_some() { !rule.ty.is_unit() } else { needed };
        let (newly_stored, is_new) =
            (stored && self.uses.stored.insert(id), !self.uses.alternatives.contains_key(&id));
        if newly_stored || is_new {
            self.uses.rules.insert(id);
            self.uses.alternatives.get_or_default(id);
            self.pending.push(id);
        }
    }

    fn node(&mut self, term: &Term, needed: bool, depth: usize) -> Result<Node, Fault> {
        self.size += 1;
        if self.size > limits::ALTERNATIVE_SIZE
            || self.choices > limits::CHOICES
            || depth > limits::EXPANDED_NESTING
        {
            return Err(Fault::TooLarge);
        }
        Ok(match &term.kind {
            &TermKind::Token { token, gives_text } => {
                self.uses.tokens.insert(token);
                if needed && gives_text {
                    self.uses.texts.insert(token);
                }
                self.symbol(Target::Token(token), gives_text)
            }
            &TermKind::Rule(id) if self.scope.rules[id].inline => {
                if self.inlining.contains(&id) {
                    return Err(Fault::Recursive(id));
                }
                self.uses.rules.insert(id);
                self.inlining.push(id);
                let node = self.choice(&self.scope.rules[id].alternatives, needed, depth);
                self.inlining.pop();
                node?
            }
            &TermKind::Rule(id) => {
                if needed && self.has_capacity && self.scope.rules[id].declaration.is_none() {
                    let message = format!(
                        "the value of `{}` is a `Vec`, and #[capacity] allows no allocation",
                        term.name
                    );
                    let help = "leave it unbound, or fold the elements in a left-recursive rule of your own";
                    self.diagnostics.error(term.place, message).help(help);
                }
                self.reach(id, needed && !self.has_capacity);
                self.symbol(Target::Rule(id), false)
            }
            TermKind::Choice(options) => self.choice(options, needed, depth)?,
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
                self.note_restrictions(items);
                let builds = needed || matches!(value.build, Build::Action(_));
                let node = |(index, item): (usize, &Rc<Term>)| {
                    self.node(item, builds && value.arguments.contains(&index), depth + 1)
                };
                Node::Sequence {
                    items: items.iter().enumerate().map(node).collect::<Result<_, _>>()?,
                    value: builds.then(|| value.clone()),
                    precedence: *precedence,
                    prefer_shift: prefer_shift.clone(),
                    fork: fork.clone(),
                    mistake: mistake.clone(),
                    forbidden: forbidden.clone(),
                }
            }
        })
    }

    fn note_restrictions(&mut self, items: &[Rc<Term>]) {
        for (index, item) in items.iter().enumerate() {
            if !item.forbidden().is_empty()
                && let Some(next) = items[index..].iter().find(|it| !it.is_marker())
            {
                let tokens = item.forbidden().to_vec();
                let used = RestrictionUse { place: item.place, tokens, next: Rc::clone(next) };
                self.uses.restrictions.push(used);
            }
        }
    }

    fn symbol(&mut self, target: Target, gives_text: bool) -> Node {
        self.symbols += 1;
        Node::Symbol { target, number: self.symbols - 1, gives_text }
    }

    fn choice(&mut self, options: &[Rc<Term>], needed: bool, depth: usize) -> Result<Node, Fault> {
        let options: Vec<&Rc<Term>> = options.iter().filter(|it| !it.is_left_out()).collect_vec();
        if let [only] = options[..] {
            return self.node(only, needed, depth + 1);
        }
        let number = self.choices;
        self.choices += 1;
        let options = options.iter().map(|option| self.node(option, needed, depth + 1));
        Ok(Node::Choice { number, options: options.collect::<Result<_, _>>()? })
    }

    fn report(&mut self, fault: Fault, place: Place) {
        self.uses.intact = false;
        match fault {
            Fault::Recursive(id) => {
                let rule = &self.scope.rules[id];
                let message = format!("`{}` uses itself, so it cannot be #[inline]", rule.name);
                self.diagnostics.error(rule.place, message)
            }
            Fault::TooLarge => self
                .diagnostics
                .error(place, "this alternative is too large once it is expanded")
                .note(format!(
                    "the limits are {} symbols, {} options and choices, and {} levels",
                    limits::ALTERNATIVE_SIZE,
                    limits::CHOICES,
                    limits::EXPANDED_NESTING
                )),
        };
    }
}
