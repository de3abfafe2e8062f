//! Which side of the gap between two tokens an `@L` or an `@R` gives.
//!
//! LALRPOP expands `@L`, `@R`, `X?` and `X*` one after another, in an [`Order`] of its own. Each
//! takes its place from the neighbours that are left at that time, and one that matches nothing spans
//! the gap. So beside an absent option, `@R` can be the start of the next token.

use super::model::Model;
use super::syntax::{Choice, Form, Rule, Symbol};
use std::collections::BTreeMap;

/// The most options beside a marker whose cases are told apart.
const MOST_OPTIONS: usize = 6;

/// Whether an option or a list, by its position, is absent.
#[derive(Clone, Copy)]
pub struct Case {
    pub index: usize,
    pub is_absent: bool,
}

/// When a marker gives the other side than its name says.
pub enum Crossing {
    Never,
    Always,
    /// In any of these sets of cases.
    When(Vec<Vec<Case>>),
    Unknown,
}

/// By spelling: when a symbol is expanded. Running LALRPOP shows that it takes all that it expands in
/// the order of their spellings, but first what each has inside, from right to left.
pub struct Order(BTreeMap<String, usize>);

impl Order {
    pub fn new(model: &Model<'_>) -> Self {
        let mut inside: BTreeMap<String, Vec<String>> = BTreeMap::new();
        let mut pending: Vec<&Symbol<'_>> = Vec::new();
        let parts = |rule: &Rule<'_>| {
            Vec::from_iter(rule.alternatives.iter().flat_map(|it| &it.symbols).map(spelling))
        };
        model
            .all_rules()
            .for_each(|rule| pending.extend(rule.alternatives.iter().flat_map(|it| &it.symbols)));
        while let Some(symbol) = pending.pop() {
            let (whole, rule) = (spelling(symbol), |name: &str| {
                model.rules.get(name).filter(|it| model.is_inline(it))
            });
            let mut name = whole[..whole.len() - symbol.repeats.len()].to_owned();
            let own = match &symbol.form {
                Form::Left | Form::Right => Some(Vec::new()),
                Form::Group(symbols) => Some(symbols.iter().map(spelling).collect()),
                Form::Atom(it) | Form::Call(it, _) => rule(it.text).map(|it| parts(it)),
                Form::Error => None,
            };
            inside.extend(own.map(|it| (name.clone(), it)));
            for &repeat in &symbol.repeats {
                let operand = Vec::from_iter((repeat == "?").then(|| name.clone()));
                name += repeat;
                inside.extend((repeat != "+").then(|| (name.clone(), operand)));
            }
            if let Form::Group(symbols) | Form::Call(_, symbols) = &symbol.form {
                pending.extend(symbols);
            }
        }
        let (mut turns, mut stack) = (BTreeMap::new(), Vec::new());
        while let Some(root) = inside.pop_first() {
            stack.push(root);
            while let Some((name, mut parts)) = stack.pop() {
                match parts.pop() {
                    Some(part) => {
                        stack.extend([(name, parts)].into_iter().chain(inside.remove_entry(&part)))
                    }
                    None => _ = turns.insert(name, turns.len()),
                }
            }
        }
        Self(turns)
    }
}

fn is_marker(symbol: &Symbol<'_>) -> bool {
    matches!(symbol.form, Form::Left | Form::Right) && symbol.repeats.is_empty()
}

fn is_optional(symbol: &Symbol<'_>) -> bool {
    matches!(symbol.repeats.last(), Some(&"?" | &"*"))
}

pub fn crossing(symbols: &[Symbol<'_>], marker: usize, order: &Order) -> Crossing {
    let may_vanish = |index: &usize| is_marker(&symbols[*index]) || is_optional(&symbols[*index]);
    let beside = (0..marker)
        .rev()
        .take_while(may_vanish)
        .chain((marker..symbols.len()).take_while(may_vanish));
    let options: Vec<usize> = beside.filter(|&it| is_optional(&symbols[it])).collect();
    if !is_marker(&symbols[marker]) {
        return Crossing::Never;
    } else if options.len() > MOST_OPTIONS {
        return Crossing::Unknown;
    }
    let turns: Vec<Option<&usize>> = symbols.iter().map(|it| order.0.get(&spelling(it))).collect();
    let (mut crossed, mut is_always) = (Vec::new(), true);
    for bits in 0..1usize << options.len() {
        let cases: Vec<Case> = (0..)
            .zip(&options)
            .map(|(bit, &index)| Case { index, is_absent: bits >> bit & 1 == 1 })
            .collect();
        let is_empty = |index: usize| {
            is_marker(&symbols[index]) || cases.iter().any(|it| it.index == index && it.is_absent)
        };
        // At either end of the alternative there is only one side.
        let (Some(before), Some(after)) = (
            (0..marker).rfind(|&it| !is_empty(it)),
            (marker..symbols.len()).find(|&it| !is_empty(it)),
        ) else {
            continue;
        };
        let wants_next = matches!(symbols[marker].form, Form::Left);
        let (mut at, mut looks_right) = (marker, wants_next);
        while at != before && at != after {
            let is_left = |it: &usize| *it == before || *it == after || turns[*it] > turns[at];
            let next = if looks_right {
                (at + 1..=after).find(is_left)
            } else {
                (before..at).rfind(is_left)
            };
            (at, looks_right) = (next.unwrap_or(before), !looks_right);
        }
        match (at == after) != wants_next {
            true => crossed.push(cases),
            false => is_always = false,
        }
    }
    match crossed.len() {
        0 => Crossing::Never,
        _ if is_always => Crossing::Always,
        _ => Crossing::When(crossed),
    }
}

fn spelling(symbol: &Symbol<'_>) -> String {
    let inner = |it: &Symbol<'_>| {
        if it.choice == Choice::None { spelling(it) } else { format!("<{}>", spelling(it)) }
    };
    let list =
        |all: &[Symbol<'_>], separator: &str| Vec::from_iter(all.iter().map(inner)).join(separator);
    let form = match &symbol.form {
        Form::Atom(atom) => atom.text.into(),
        Form::Call(name, arguments) => format!("{}<{}>", name.text, list(arguments, ", ")),
        Form::Group(symbols) => format!("({})", list(symbols, " ")),
        Form::Left => "@L".into(),
        Form::Right => "@R".into(),
        Form::Error => "error".into(),
    };
    form + &symbol.repeats.concat()
}
