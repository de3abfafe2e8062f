//! Finds the `extern` tokens that a grammar takes whole.
//!
//! In LALRPOP a token without a `<Type>` is its own value. In `grammar!` it has none unless it is
//! declared with one, which only those need whose value goes anywhere.

use super::code;
use super::model::{Model, selection};
use super::placeholders::takes_selection;
use super::syntax::{Alternative, Form, Rule, Symbol};
use super::types::Types;
use std::collections::BTreeSet;

/// The terminals whose values are used, as they are written.
pub fn used_terminals<'a>(model: &'a Model<'a>) -> BTreeSet<&'a str> {
    let (mut uses, mut types) = (
        Uses { model, terminals: BTreeSet::new(), parameters: BTreeSet::new() },
        Types::new(model),
    );
    loop {
        let known = uses.parameters.len();
        for rule in model.all_rules() {
            let ty = types.of_rule(rule).unwrap_or_default();
            let in_type = rule.parameters.iter().filter(|it| code::mentions(&ty, it));
            uses.parameters.extend(in_type.map(|it| (rule.name.text, *it)));
            for alternative in &rule.alternatives {
                let used = needed(alternative, ty == "()");
                alternative
                    .symbols
                    .iter()
                    .zip(used)
                    .for_each(|(symbol, is_used)| uses.visit(symbol, is_used, rule));
            }
        }
        if uses.parameters.len() == known {
            return uses.terminals;
        }
    }
}

/// For each symbol of `alternative`: whether its action, or the value of its rule, takes it.
pub fn needed(alternative: &Alternative<'_>, is_unit: bool) -> Vec<bool> {
    let symbols = &alternative.symbols;
    match &alternative.action {
        None if is_unit => vec![false; symbols.len()],
        Some(action) if !takes_selection(action.text) => {
            symbols.iter().map(Symbol::is_named).collect()
        }
        _ => selection(symbols),
    }
}

struct Uses<'a> {
    model: &'a Model<'a>,
    terminals: BTreeSet<&'a str>,
    /// The name of a macro, and that of a parameter whose value it uses.
    parameters: BTreeSet<(&'a str, &'a str)>,
}

impl<'a> Uses<'a> {
    fn visit(&mut self, symbol: &'a Symbol<'a>, is_used: bool, within: &'a Rule<'a>) {
        match &symbol.form {
            Form::Atom(atom) if is_used && within.parameters.contains(&atom.text) => {
                self.parameters.insert((within.name.text, atom.text));
            }
            Form::Atom(atom) if is_used => {
                self.terminals.insert(atom.text);
            }
            Form::Call(name, arguments) => {
                let parameters = self.model.rule(name, within).map_or(&[][..], |it| &it.parameters);
                for (argument, parameter) in arguments.iter().zip(parameters) {
                    self.visit(argument, self.parameters.contains(&(name.text, parameter)), within);
                }
            }
            Form::Group(symbols) => {
                symbols
                    .iter()
                    .zip(selection(symbols))
                    .for_each(|(it, is_selected)| self.visit(it, is_used && is_selected, within));
            }
            _ => {}
        }
    }
}
