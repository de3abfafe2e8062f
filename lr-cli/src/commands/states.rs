//! `lr states`: the item sets and GOTO.

use crate::analysis::{Analysis, ClosureItem, names};
use crate::arguments::{GraphFormat, States};
use crate::drawing::dot_label;
use crate::failure::Outcome;
use crate::grid::Grid;
use crate::output::Output;
use lr_core::automaton::{Item, StateId};
use lr_core::grammar::Symbol;
use lr_core::text::printable;
use lr_notation::subject::Subject;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::io::{self, Write};

/// One state, ready to be shown.
struct View<'a> {
    analysis: &'a Analysis<'a>,
    id: StateId,
    items: Vec<ClosureItem>,
}

struct Transition {
    symbol: Symbol,
    target: StateId,
}

pub fn run(subject: &Subject<'_>, options: &States, out: &mut Output) -> Outcome {
    let analysis = Analysis::new(subject, options.method.method)?;
    let lookaheads = analysis.kernel_lookaheads();
    let view = |id: StateId| View {
        analysis: &analysis,
        id,
        items: analysis.items(id, lookaheads.as_ref().map(|all| &all[id.index()][..])),
    };
    let views = analysis.table.automaton.ids().map(view);
    if options.json {
        write!(out, r#"{{"method":"{}","states":["#, analysis.table.method.name())?;
        for view in views {
            write!(out, "{}{}", if view.id.0 == 0 { "" } else { "," }, view.json())?;
        }
        writeln!(out, "]}}")?;
    } else if options.format == GraphFormat::Dot {
        writeln!(
            out,
            "digraph automaton {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];"
        )?;
        views.into_iter().try_for_each(|view| view.dot(out))?;
        writeln!(out, "}}")?;
    } else {
        let mut found = analysis.grammar.entries().len();
        views.into_iter().try_for_each(|view| {
            if options.steps { view.steps(&mut found, out) } else { view.text(out) }
        })?;
    }
    analysis.insist_on_declared(out)
}

impl View<'_> {
    fn kernel_size(&self) -> usize {
        self.analysis.table.automaton[self.id].kernel.len()
    }

    /// GOTO, in the order in which the symbols follow a dot.
    fn transitions(&self) -> Vec<Transition> {
        let (state, mut seen) = (&self.analysis.table.automaton[self.id], BTreeSet::new());
        let symbols = self
            .items
            .iter()
            .filter_map(|it| it.item.next(&self.analysis.grammar))
            .filter(|&it| seen.insert(it));
        symbols
            .filter_map(|symbol| Some(Transition { symbol, target: state.target(symbol)? }))
            .collect()
    }

    fn row(&self, ClosureItem { item, lookahead }: &ClosureItem) -> Vec<String> {
        let grammar = &self.analysis.grammar;
        vec![
            String::new(),
            item.spell(grammar),
            lookahead
                .as_ref()
                .map(|it| format!("[{}]", names(grammar, it).join(" ")))
                .unwrap_or_default(),
        ]
    }

    fn text(&self, out: &mut Output) -> io::Result<()> {
        writeln!(out, "I{}", self.id.0)?;
        Grid(self.items.iter().map(|item| self.row(item)).collect()).write_text(out)?;
        for Transition { symbol, target } in self.transitions() {
            writeln!(
                out,
                "    GOTO(I{}, {}) = I{}",
                self.id.0,
                printable(self.analysis.grammar.name(symbol)),
                target.0
            )?;
        }
        writeln!(out)
    }

    /// `found` counts the states that have been reached so far.
    fn steps(&self, found: &mut usize, out: &mut Output) -> io::Result<()> {
        let grammar = &self.analysis.grammar;
        let (kernel, predicted) = self.items.split_at(self.kernel_size());
        writeln!(out, "I{} = CLOSURE of", self.id.0)?;
        Grid(kernel.iter().map(|item| self.row(item)).collect()).write_text(out)?;
        for added in predicted
            .chunk_by(|a, b| grammar[a.item.production].lhs == grammar[b.item.production].lhs)
        {
            let rule = Symbol::Nonterminal(grammar[added[0].item.production].lhs);
            let cause = self
                .items
                .iter()
                .find(|it| it.item.next(grammar) == Some(rule))
                .map(|it| it.item.spell(grammar));
            writeln!(
                out,
                "{}",
                printable(&format!(
                    "the dot is before {} in {}, so add",
                    grammar.name(rule),
                    cause.unwrap_or_default()
                ))
            )?;
            Grid(added.iter().map(|item| self.row(item)).collect()).write_text(out)?;
        }
        for Transition { symbol, target } in self.transitions() {
            let age = if target.index() >= *found { "a new state" } else { "seen before" };
            *found = (*found).max(target.index() + 1);
            writeln!(
                out,
                "GOTO(I{}, {}) moves the dot, which gives I{}, {age}",
                self.id.0,
                printable(grammar.name(symbol)),
                target.0
            )?;
            let moving = self.items.iter().filter(|it| it.item.next(grammar) == Some(symbol));
            Grid(
                moving
                    .map(|ClosureItem { item, lookahead }| {
                        let item = Item { dot: item.dot + 1, ..*item };
                        self.row(&ClosureItem { item, lookahead: lookahead.clone() })
                    })
                    .collect(),
            )
            .write_text(out)?;
        }
        writeln!(out)
    }

    fn dot(&self, out: &mut Output) -> io::Result<()> {
        let (number, table) = (self.id.0, &self.analysis.table);
        let lines = [format!("I{number}")]
            .into_iter()
            .chain(self.items.iter().map(|item| self.row(item)[1..].join("  ").trim_end().into()));
        let colour = if table.conflicts.iter().any(|conflict| conflict.state == self.id) {
            ", color=red"
        } else {
            ""
        };
        writeln!(out, "  {number} [label={}{colour}];", dot_label(lines, "\\l"))?;
        let edge = |Transition { symbol, target }| {
            writeln!(
                out,
                "  {number} -> {} [label={}];",
                target.0,
                dot_label([self.analysis.grammar.name(symbol)], "")
            )
        };
        self.transitions().into_iter().try_for_each(edge)
    }

    fn json(&self) -> Value {
        let grammar = &self.analysis.grammar;
        let item = |(index, ClosureItem { item, lookahead }): (usize, &ClosureItem)| {
            let (text, lookahead) =
                (item.spell(grammar), lookahead.as_ref().map(|it| names(grammar, it)));
            json!({"production": item.production.0, "dot": item.dot, "text": text, "kernel": index < self.kernel_size(), "lookahead": lookahead})
        };
        let goto: Value = self
            .transitions()
            .into_iter()
            .map(|Transition { symbol, target }| (grammar.name(symbol), target.0))
            .collect();
        json!({"items": self.items.iter().enumerate().map(item).collect::<Value>(), "goto": goto})
    }
}
