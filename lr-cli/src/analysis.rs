//! A subject's LR table, and what is wrong with it.

use crate::failure::{Failure, Outcome};
use crate::output::Output;
use lr_core::automaton::flow::Flow;
use lr_core::automaton::{Item, Method, StateId, lalr, lr0};
use lr_core::bit_set::TerminalSet;
use lr_core::explain::{Budget, Diagnosis, Explainer, Wording};
use lr_core::grammar::{Grammar, Symbol, TerminalId};
use lr_core::precedence::Action;
use lr_core::sets::Sets;
use lr_core::table::{ConflictCounts, Table};
use lr_core::{health, text};
use lr_notation::message::Message;
use lr_notation::subject::Subject;
use lr_syntax::diagnostic::Severity;

pub struct Analysis<'a> {
    pub subject: &'a Subject<'a>,
    /// Without useless productions.
    pub grammar: Grammar,
    pub sets: Sets,
    pub table: Table,
    pub counts: ConflictCounts,
}

/// An item of a state, with its lookahead if the method has any.
pub struct ClosureItem {
    pub item: Item,
    pub lookahead: Option<TerminalSet>,
}

/// The symbols that a table has columns for.
pub struct Columns {
    /// The end is last.
    pub terminals: Vec<TerminalId>,
    pub rules: Vec<Symbol>,
}

impl<'a> Analysis<'a> {
    pub fn new(subject: &'a Subject<'a>, method: Option<Method>) -> Outcome<Self> {
        Self::of(subject, useful(subject)?, method)
    }

    /// The table that parses input. Under `%glr-parser` its conflicts are forks.
    pub fn for_parsing(subject: &'a Subject<'a>, method: Option<Method>) -> Outcome<Self> {
        let mut grammar = useful(subject)?;
        grammar.is_glr |= subject.is_glr_parser;
        Self::of(subject, grammar, method)
    }

    /// The table in which forks are conflicts, for the notations that cannot mark them.
    pub fn without_forks(&self) -> Outcome<Self> {
        Self::of(self.subject, self.grammar.clone().without_forks(), Some(self.table.method))
    }

    fn of(subject: &'a Subject<'a>, grammar: Grammar, method: Option<Method>) -> Outcome<Self> {
        let sets = Sets::new(&grammar);
        let table = Table::new(&grammar, &sets, method.or(subject.method).unwrap_or_default())
            .map_err(Failure::grammar)?;
        Ok(Self { subject, counts: table.conflict_counts(&grammar), grammar, sets, table })
    }

    /// Whether there are no more conflicts than the file declares.
    pub fn is_as_declared(&self) -> bool {
        let declared = self.subject.declared.unwrap_or_default();
        self.counts.shift_reduce <= declared.shift_reduce
            && self.counts.reduce_reduce <= declared.reduce_reduce
    }

    /// `2 shift/reduce and 0 reduce/reduce conflicts`
    pub fn conflicts_in_words(&self) -> String {
        let conflicts = match self.counts {
            ConflictCounts { shift_reduce: 0, reduce_reduce: 0 } => "no conflicts".into(),
            ConflictCounts { shift_reduce, reduce_reduce } => {
                format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts")
            }
        };
        match self.table.forks.len() {
            0 => conflicts,
            forks => format!("{}, {conflicts}", text::count(forks, "fork")),
        }
    }

    /// The faults with which a parser would never stop.
    pub fn loops(&self) -> Vec<Message> {
        let (grammar, subject) = (&self.grammar, self.subject);
        let cycle = |chain: &Vec<_>| {
            let steps = text::list(
                chain.iter().map(|&id| format!("`{}`", grammar.spell_production(id))),
                "and",
            );
            let name = &grammar[grammar[chain[0]].lhs].name;
            let message =
                format!("`{name}` derives itself, so some input has endlessly many readings");
            Message {
                detail: format!("note: it does so through {steps}, where all else can be empty"),
                ..Message::error(subject.place(chain[0]), message)
            }
        };
        let cycles: Vec<Message> = health::cycles(grammar, &self.sets).iter().map(cycle).collect();
        if !cycles.is_empty() {
            return cycles;
        }
        if let Some(production) = health::oversized_empty_tree(grammar, &self.sets) {
            return vec![Message::error(
                subject.place(production),
                health::oversized_empty_tree_message(),
            )];
        }
        let endless = self.table.endless_reduction(grammar, &self.sets).map(|(terminal, production)| {
            let message = format!("before {} the parser would reduce this empty alternative without end", grammar[terminal].name);
            Message::error(subject.place(production), message).help("a conflict is settled in its favour; let it shift, or remove the recursion behind it")
        });
        endless.into_iter().collect()
    }

    /// Fails, with a word on standard error, if there are conflicts beyond those declared.
    pub fn insist_on_declared(&self, out: &mut Output) -> Outcome {
        if !self.is_as_declared() {
            let text =
                format!("the {} table has {}", self.table.method.name(), self.conflicts_in_words());
            out.warn(&Message::error(None, text).help("`lr check` explains them; a parser takes the shift, else the earliest production").render(None));
        }
        Failure::unless(self.is_as_declared())
    }

    /// Fails, saying why, if a parser would never stop.
    pub fn insist_on_no_loops(&self) -> Outcome {
        let (file, Some(fault)) = (self.subject.file, self.loops().into_iter().next()) else {
            return Ok(());
        };
        lr_notation::sources::in_file(file, fault.place.map_or(0, |it| it.start), |file, offset| {
            let line = file.line(offset);
            Err(Failure::Grammar(format!("{}:{line}: {}; see `lr check`", file.name, fault.text)))
        })
    }

    pub fn explainer(&self) -> Explainer<'_> {
        self.explainer_with(Budget::COMMAND)
    }

    pub fn explainer_with(&self, budget: Budget) -> Explainer<'_> {
        Explainer::new(&self.grammar, &self.sets, &self.table, budget)
    }

    /// A conflict that the file declares is a warning.
    pub fn message(&self, wording: &Wording<'_>, diagnosis: &Diagnosis) -> Message {
        Message {
            severity: if self.is_as_declared() { Severity::Warning } else { Severity::Error },
            place: self.subject.place(diagnosis.cause.rivals[0].production),
            text: wording.headline(diagnosis),
            detail: format!("\n{}", wording.body(diagnosis)),
        }
    }

    /// The actions in a cell of ACTION, the one that is taken first. More than one is a conflict
    /// or a fork.
    pub fn cell(&self, state: StateId, terminal: TerminalId) -> Vec<Action> {
        let conflicts = &self.table.conflicts;
        let from = conflicts.partition_point(|it| (it.state, it.terminal) < (state, terminal));
        let conflict =
            conflicts.get(from).filter(|it| (it.state, it.terminal) == (state, terminal));
        match conflict.or(self.table.fork(state, terminal).map(|it| &self.table.forks[it])) {
            Some(it) => it
                .contest
                .shift
                .map(Action::Shift)
                .into_iter()
                .chain(it.contest.reductions.iter().copied().map(Action::Reduce))
                .collect(),
            None => Some(self.table.action(state, terminal))
                .into_iter()
                .filter(|&action| action != Action::Error)
                .collect(),
        }
    }

    /// `s5`, `r2` or `acc`, and `s5/r2` for a conflict.
    pub fn cell_text(&self, state: StateId, terminal: TerminalId) -> String {
        let word = |action: &Action| match *action {
            Action::Shift(target) => format!("s{}", target.0),
            Action::Reduce(id) if self.grammar.accepts(id) => "acc".into(),
            Action::Reduce(id) => format!("r{}", id.0),
            Action::Error => String::new(),
        };
        self.cell(state, terminal).iter().map(word).collect::<Vec<_>>().join("/")
    }

    pub fn columns(&self) -> Columns {
        let used: TerminalSet = self
            .grammar
            .production_ids()
            .iter()
            .flat_map(|&id| &self.grammar[id].rhs)
            .filter_map(|it| Some(it.terminal()?.index()))
            .collect();
        let terminals =
            used.terminals().filter(|&it| it != TerminalId::END).chain([TerminalId::END]).collect();
        let rules = self
            .grammar
            .nonterminal_ids()
            .skip(1)
            .filter(|&id| !self.grammar[id].productions.is_empty());
        Columns { terminals, rules: rules.map(Symbol::Nonterminal).collect() }
    }

    /// By state: the lookaheads of its kernel. LR(0) and SLR items have none.
    pub fn kernel_lookaheads(&self) -> Option<Vec<Vec<TerminalSet>>> {
        let (grammar, method) =
            (&self.grammar, Some(self.table.method).filter(|&it| it >= Method::Lalr)?);
        let whole = method.automaton(grammar, &self.sets).ok()?;
        let mut lookaheads = lalr::kernel_lookaheads(grammar, &self.sets, &whole);
        let (_, kept) = Table::settle(grammar, method, whole).prune(grammar);
        Some(kept.iter().map(|state| std::mem::take(&mut lookaheads[state.index()])).collect())
    }

    /// The closure of `state`, each item with its lookahead if the `kernel` has any.
    pub fn items(&self, state: StateId, kernel: Option<&[TerminalSet]>) -> Vec<ClosureItem> {
        let state = &self.table.automaton[state];
        let flow = kernel.map(|kernel| (Flow::new(&self.grammar, &self.sets, state), kernel));
        let lookahead = |item| {
            flow.as_ref()
                .map(|(flow, kernel)| flow.source(&self.grammar, state, item).lookahead(kernel))
        };
        lr0::closure(&self.grammar, &state.kernel)
            .into_iter()
            .map(|item| ClosureItem { item, lookahead: lookahead(item) })
            .collect()
    }
}

/// The subject's grammar without its useless productions.
pub fn useful(subject: &Subject<'_>) -> Outcome<Grammar> {
    let mut grammar = subject.grammar.clone();
    health::drop_useless(&mut grammar);
    match (0..grammar.entries().len())
        .map(|entry| &grammar[grammar.entry(entry)])
        .find(|it| it.productions.is_empty())
    {
        Some(start) => Err(Failure::Grammar(format!(
            "the language is empty: `{}` derives no sentence",
            start.name
        ))),
        None => Ok(grammar),
    }
}

/// The names of `terminals`, with the end last as textbooks have it.
pub fn names(grammar: &Grammar, terminals: &TerminalSet) -> Vec<String> {
    let end = terminals.contains(TerminalId::END.index()).then_some(TerminalId::END);
    terminals
        .terminals()
        .filter(|&it| it != TerminalId::END)
        .chain(end)
        .map(|it| grammar[it].name.clone())
        .collect()
}

/// A string of terminals, or `ε`.
pub fn spell(grammar: &Grammar, terminals: &[TerminalId]) -> String {
    grammar.spell(&terminals.iter().copied().map(Symbol::Terminal).collect::<Vec<_>>())
}

/// Strings of terminals in the order that textbooks have: `$` after all others, and ε last.
pub fn in_textbook_order<'a>(
    strings: impl IntoIterator<Item = &'a Vec<TerminalId>>,
) -> Vec<&'a Vec<TerminalId>> {
    let mut strings: Vec<_> = strings.into_iter().collect();
    strings.sort_by_cached_key(|string| {
        (string.is_empty(), string.iter().map(|it| it.0.wrapping_sub(1)).collect::<Vec<_>>())
    });
    strings
}
