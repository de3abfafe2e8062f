//! `lr table`: the control table of each method.

use crate::analysis::{Analysis, Columns, in_textbook_order, spell, useful};
use crate::arguments::{self, TableFormat, Technique};
use crate::failure::{Failure, Outcome};
use crate::grid::{Grid, markdown};
use crate::output::Output;
use lr_core::automaton::{Method, StateId};
use lr_core::grammar::{Grammar, ProductionId, Symbol};
use lr_core::text::printable;
use lr_notation::message::Message;
use lr_notation::subject::Subject;
use lr_theory::ll::{Conflict, LlTable};
use lr_theory::top_down::Move;
use lr_theory::{occurrences, pushdown};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

/// Past this many columns, text lists the entries of each row, and JSON always does.
const MOST_COLUMNS: usize = 40;

/// A table, and what is printed around it.
struct Sheet {
    /// The heading of the first column, and of the others.
    corner: &'static str,
    columns: Vec<String>,
    rows: Vec<Row>,
    /// They go before the table.
    lists: Vec<List>,
}

struct Row {
    name: String,
    /// The entries that are not empty, by column.
    cells: BTreeMap<usize, String>,
}

struct List {
    title: &'static str,
    entries: Vec<Entry>,
}

struct Entry {
    name: String,
    text: String,
}

pub fn run(subject: &Subject<'_>, options: &arguments::Table, out: &mut Output) -> Outcome {
    let entry = subject.entry(options.method.entry.as_deref())?;
    let technique =
        options.method.method.unwrap_or(Technique::Lr(subject.method.unwrap_or_default()));
    match technique {
        Technique::Ll => {
            let grammar = useful(subject)?;
            let table = LlTable::simplest(&grammar, grammar.entry(entry), options.method.k.k)?;
            ll_sheet(&grammar, &table).write(&grammar, technique, options, out)?;
            ll_conflict(&grammar, &table).map_or(Ok(()), |witness| {
                out.warn(
                    &Message::error(None, format!("the grammar is not LL({}): {witness}", table.k))
                        .render(None),
                );
                Err(Failure::Reported)
            })
        }
        Technique::Pushdown => {
            Ok(pushdown_sheet(&subject.grammar).write(&subject.grammar, technique, options, out)?)
        }
        Technique::Lr(_) | Technique::Occurrences => {
            let analysis = Analysis::new(
                subject,
                Some(if let Technique::Lr(method) = technique { method } else { Method::Slr }),
            )?;
            lr_sheet(&analysis, technique == Technique::Occurrences).write(
                &analysis.grammar,
                technique,
                options,
                out,
            )?;
            analysis.insist_on_declared(out)
        }
    }
}

fn lr_sheet(analysis: &Analysis<'_>, by_occurrences: bool) -> Sheet {
    let (grammar, automaton) = (&analysis.grammar, &analysis.table.automaton);
    let Columns { terminals, rules } = analysis.columns();
    let name = |id: StateId| {
        if by_occurrences {
            occurrences::name(grammar, &automaton[id].kernel)
        } else {
            id.0.to_string()
        }
    };
    let row = |id: StateId| {
        let renamed =
            |action: &str| match action.strip_prefix('s').and_then(|number| number.parse().ok()) {
                Some(target) if by_occurrences => format!("push {}", name(StateId(target))),
                _ => action.into(),
            };
        let actions = terminals.iter().map(|&on| {
            analysis.cell_text(id, on).split('/').map(renamed).collect::<Vec<_>>().join("/")
        });
        let gotos =
            rules.iter().map(|&rule| automaton[id].target(rule).map(name).unwrap_or_default());
        let cells = actions.chain(gotos).enumerate().filter(|(_, cell)| !cell.is_empty());
        Row { name: name(id), cells: cells.collect() }
    };
    let single = |item| occurrences::name(grammar, &[item]);
    let oblow = occurrences::oblow(grammar).map(|it| Entry {
        name: single(it.below),
        text: it.above.into_iter().map(single).collect::<Vec<_>>().join(" "),
    });
    Sheet {
        corner: if by_occurrences { "top" } else { "state" },
        columns: terminals
            .iter()
            .map(|&it| Symbol::Terminal(it))
            .chain(rules.iter().copied())
            .map(|it| grammar.name(it).into())
            .collect(),
        rows: automaton.ids().map(row).collect(),
        lists: by_occurrences
            .then(|| List { title: "oblow", entries: oblow.collect() })
            .into_iter()
            .collect(),
    }
}

/// The name of a row of an LL table. In a full table it tells the contexts of a nonterminal apart.
fn row_name(grammar: &Grammar, table: &LlTable, row: usize) -> String {
    let name = &grammar[table.rows[row].nonterminal].name;
    if table.strong { name.clone() } else { format!("T{row}({name})") }
}

fn ll_sheet(grammar: &Grammar, table: &LlTable) -> Sheet {
    let lookaheads = in_textbook_order(
        table.rows.iter().flat_map(|row| row.cells.keys()).collect::<BTreeSet<_>>(),
    );
    let columns: BTreeMap<_, usize> = lookaheads.iter().copied().zip(0..).collect();
    let mut order: Vec<usize> = (0..table.rows.len()).collect();
    order.sort_by_key(|&row| table.strong.then_some(table.rows[row].nonterminal));
    let row = |&number: &usize| {
        let row = &table.rows[number];
        let entry = |id: &ProductionId| match row.children[id]
            .iter()
            .filter(|_| !table.strong)
            .map(|child| format!("T{child}"))
            .collect::<Vec<_>>()
        {
            children if children.is_empty() => id.0.to_string(),
            children => format!("{} ({})", id.0, children.join(" ")),
        };
        let cells = row
            .cells
            .iter()
            .map(|(on, cell)| (columns[on], cell.iter().map(entry).collect::<Vec<_>>().join("/")))
            .collect();
        Row { name: row_name(grammar, table, number), cells }
    };
    let context = |&number: &usize| {
        let strings: Vec<String> = in_textbook_order(&table.rows[number].context)
            .into_iter()
            .map(|it| spell(grammar, it))
            .collect();
        Entry {
            name: row_name(grammar, table, number),
            text: format!("before {{{}}}", strings.join(", ")),
        }
    };
    Sheet {
        corner: "top",
        columns: lookaheads.iter().map(|it| spell(grammar, it)).collect(),
        rows: order.iter().map(row).collect(),
        lists: (!table.strong)
            .then(|| List { title: "contexts", entries: order.iter().map(context).collect() })
            .into_iter()
            .collect(),
    }
}

/// Why `table` is no LL table, if it is not: two productions, and all that they share.
pub fn ll_conflict(grammar: &Grammar, table: &LlTable) -> Option<String> {
    let Conflict { row, productions } = table.conflicts().next()?;
    let shared =
        row.cells.iter().filter(|(_, cell)| productions[..2].iter().all(|id| cell.contains(id)));
    let shared =
        lr_core::text::list(shared.map(|(on, _)| format!("`{}`", spell(grammar, on))), "and");
    let [first, second] = [0, 1].map(|index| grammar.spell_production(productions[index]));
    Some(format!("`{first}` and `{second}` both fit the lookahead {shared}"))
}

fn pushdown_sheet(grammar: &Grammar) -> Sheet {
    let row = |transition| {
        let (kind, input, top, pushed) = match transition {
            Move::Expand(id) => (
                format!("expand {}", id.0),
                "ε",
                &grammar[grammar[id].lhs].name,
                grammar.spell(&grammar[id].rhs),
            ),
            Move::Match(id) => (
                format!("match {}", grammar[id].name),
                &grammar[id].name[..],
                &grammar[id].name,
                "ε".into(),
            ),
        };
        Row {
            name: kind,
            cells: [input.into(), top.clone(), pushed].into_iter().enumerate().collect(),
        }
    };
    let columns = ["read", "pop", "push"].map(String::from).into();
    Sheet {
        corner: "move",
        columns,
        rows: pushdown::transitions(grammar).into_iter().map(row).collect(),
        lists: Vec::new(),
    }
}

impl Sheet {
    fn write(
        mut self,
        grammar: &Grammar,
        technique: Technique,
        options: &arguments::Table,
        out: &mut Output,
    ) -> io::Result<()> {
        let is_lr = matches!(technique, Technique::Lr(_) | Technique::Occurrences);
        let productions =
            grammar.production_ids().into_iter().filter(|&id| is_lr || !grammar.accepts(id));
        let entries = productions
            .map(|id| Entry { name: id.0.to_string(), text: grammar.spell_production(id) });
        self.lists.insert(0, List { title: "productions", entries: entries.collect() });
        if options.json {
            let row = |Row { name, cells }: &Row| json!({"name": name, "cells": cells.iter().map(|(column, cell)| (&self.columns[*column], cell.as_str())).collect::<Value>()});
            let mut all = json!({"method": technique.name(), "columns": self.columns, "rows": self.rows.iter().map(row).collect::<Value>()});
            for List { title, entries } in self.lists {
                all[title] = entries.into_iter().map(|it| (it.name, it.text)).collect();
            }
            return out.json(&all);
        }
        for List { title, entries } in
            self.lists.iter().filter(|_| options.format != TableFormat::Csv)
        {
            let title = if *title == "oblow" { "OBLOW" } else { title };
            if options.format == TableFormat::Markdown {
                writeln!(out, "{title}\n")?;
                entries.iter().try_for_each(|Entry { name, text }| {
                    writeln!(out, "- {}: {}", markdown(name), markdown(text))
                })?;
            } else {
                writeln!(out, "{title}")?;
                Grid(
                    entries
                        .iter()
                        .map(|Entry { name, text }| vec![String::new(), name.clone(), text.clone()])
                        .collect(),
                )
                .write_text(out)?;
            }
            writeln!(out)?;
        }
        if options.format == TableFormat::Text && self.columns.len() > MOST_COLUMNS {
            return self.rows.iter().try_for_each(|Row { name, cells }| {
                let cells: Vec<String> = cells
                    .iter()
                    .map(|(column, cell)| format!("{}:{cell}", self.columns[*column]))
                    .collect();
                writeln!(out, "{}", printable(&format!("{name}  {}", cells.join("  "))))
            });
        }
        let mut grid =
            Grid::new([self.corner].into_iter().chain(self.columns.iter().map(String::as_str)));
        for Row { name, cells } in self.rows {
            let mut row = vec![String::new(); self.columns.len()];
            cells.into_iter().for_each(|(column, cell)| row[column] = cell);
            grid.row([name].into_iter().chain(row));
        }
        grid.write(options.format, out)
    }
}
