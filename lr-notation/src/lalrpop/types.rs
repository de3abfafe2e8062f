//! The types that LALRPOP infers, which `grammar!` wants written.

use super::code::{self, Kind};
use super::model::{Model, selection};
use super::syntax::{Alternative, Entry, Form, Rule, Symbol};
use std::collections::BTreeMap;

/// Past these a type is not inferred, and the author is asked to write it.
const DEEPEST: usize = 100;
const LONGEST: usize = 4_096;

pub struct Types<'a> {
    model: &'a Model<'a>,
    /// By the start of a rule's name. A rule that is being worked on has none yet.
    known: BTreeMap<usize, Option<String>>,
    depth: usize,
    /// Why a type was not inferred, if LALRPOP would have done it.
    pub obstacle: Option<String>,
}

impl<'a> Types<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self { model, known: BTreeMap::new(), depth: 0, obstacle: None }
    }

    /// It is declared, or else that of an alternative without an action.
    pub fn of_rule(&mut self, rule: &Rule<'_>) -> Option<String> {
        if let Some(ty) = &rule.ty {
            return Some(self.model.at(ty).into());
        }
        let key = rule.name.place.start;
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        self.known.insert(key, None);
        let is_certain = |it: &&Alternative<'_>| {
            it.condition.is_none() && self.model.predicates(&it.attributes).next().is_none()
        };
        let (certain, uncertain): (Vec<_>, Vec<_>) = rule.alternatives.iter().partition(is_certain);
        let ty = certain.iter().find_map(|it| self.of_alternative(it, rule)).or_else(|| {
            let types = uncertain.iter().filter_map(|it| self.of_alternative(it, rule)).collect();
            self.common(types, &rule.parameters)
        });
        // Where it failed for the sake of another rule that is being worked on, it may do later.
        if ty.is_some() {
            self.known.insert(key, ty.clone());
        }
        ty
    }

    /// The type of the rules that are called `name`.
    pub fn of_name(&mut self, name: &str) -> Option<String> {
        let rules = self.model.definitions(name);
        let types = rules.iter().map(|it| self.of_rule(it)).collect::<Option<_>>()?;
        self.common(types, &rules.first()?.parameters)
    }

    /// The first of `types`, unless another differs. Those with `parameters` are left to rustc.
    fn common(&mut self, types: Vec<String>, parameters: &[&str]) -> Option<String> {
        let first = types.first()?;
        let is_open = |ty: &str| parameters.iter().any(|it| code::mentions(ty, it));
        let agrees = |ty: &String| {
            code::tokens(ty).map(|it| it.text).eq(code::tokens(first).map(|it| it.text))
                || first != "()" && (is_open(first) || is_open(ty))
        };
        if !types.iter().all(agrees) {
            self.obstacle = Some("it depends on `#[cfg]` or on a condition".into());
            return None;
        }
        types.into_iter().next()
    }

    /// Forgets the failures that may have come of the order in which rules were asked for.
    pub fn retry(&mut self) {
        self.known.retain(|_, ty| ty.is_some());
        self.obstacle = None;
    }

    fn of_alternative(
        &mut self,
        alternative: &Alternative<'_>,
        within: &Rule<'_>,
    ) -> Option<String> {
        match &alternative.action {
            None => self.of_sequence(&alternative.symbols, within),
            Some(action) => {
                (!action.is_fallible && action.text.trim() == "()").then(|| "()".into())
            }
        }
    }

    fn of_sequence(&mut self, symbols: &[Symbol<'_>], within: &Rule<'_>) -> Option<String> {
        let selected = symbols.iter().zip(selection(symbols)).filter(|it| it.1);
        Some(tuple(&selected.map(|it| self.of_symbol(it.0, within)).collect::<Option<Vec<_>>>()?))
    }

    fn of_symbol(&mut self, symbol: &Symbol<'_>, within: &Rule<'_>) -> Option<String> {
        if self.depth == DEEPEST {
            self.obstacle = Some(format!("it lies too deep: the limit is {DEEPEST} levels"));
            return None;
        }
        self.depth += 1;
        let inner = self.of_form(&symbol.form, within);
        self.depth -= 1;
        symbol.repeats.iter().try_fold(self.bounded(inner?)?, |ty, &repeat| {
            self.bounded(format!("{}<{ty}>", if repeat == "?" { "Option" } else { "Vec" }))
        })
    }

    fn bounded(&mut self, ty: String) -> Option<String> {
        if ty.len() > LONGEST {
            self.obstacle = Some(format!("it is too long: the limit is {LONGEST} bytes"));
            return None;
        }
        Some(ty)
    }

    fn of_form(&mut self, form: &Form<'_>, within: &Rule<'_>) -> Option<String> {
        let model = self.model;
        match form {
            Form::Atom(atom) if within.parameters.contains(&atom.text) => Some(atom.text.into()),
            Form::Atom(atom) if model.rule(atom, within).is_some() => self.of_name(atom.text),
            Form::Atom(atom) => Some(match (model.token, model.externals.get(atom.text)) {
                (Some(_), Some(entry)) if !Pattern::of(entry).types.is_empty() => {
                    tuple(&Pattern::of(entry).types)
                }
                (token, _) => token.unwrap_or("&'input str").into(),
            }),
            Form::Call(name, arguments) => {
                let rule = model.rule(name, within)?;
                let ty = self.of_name(name.text)?;
                let mut is_in_path = false;
                let substituted = code::pieces(&ty).map(|piece| {
                    let is_free = !std::mem::replace(&mut is_in_path, piece.text == "::");
                    match rule.parameters.iter().position(|it| is_free && *it == piece.text) {
                        Some(index) => self.of_symbol(arguments.get(index)?, within),
                        None => Some(piece.text.into()),
                    }
                });
                substituted.collect()
            }
            Form::Group(symbols) => self.of_sequence(symbols, within),
            Form::Left | Form::Right => Some(model.location_type().into()),
            Form::Error => Some(format!("lalrpop_util::ErrorRecovery{}", model.error_arguments())),
        }
    }
}

/// The one part itself, or the tuple of none or several.
pub fn tuple(parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { format!("({})", parts.join(", ")) }
}

/// The pattern of an `extern` token, with a variable for each `<Type>` in it.
#[derive(Default)]
pub struct Pattern {
    pub text: String,
    pub names: Vec<String>,
    pub types: Vec<String>,
}

impl Pattern {
    pub fn of(entry: &Entry<'_>) -> Self {
        let (mut pattern, written) =
            (Self::default(), entry.target.as_ref().map_or("", |it| it.text.trim()));
        let (mut depth, mut start, mut previous) = (0usize, 0, "");
        for piece in code::pieces(written) {
            match piece.text {
                "<" if depth > 0 || previous != "::" => {
                    start = if depth == 0 { piece.place.end } else { start };
                    depth += 1;
                }
                ">" if depth == 1 => {
                    depth = 0;
                    let number = if pattern.types.is_empty() {
                        String::new()
                    } else {
                        (pattern.types.len() + 1).to_string()
                    };
                    pattern.text += pattern.names.push_mut(format!("payload{number}"));
                    pattern.types.push(written[start..piece.place.start].trim().into());
                }
                ">" if depth > 1 => depth -= 1,
                text if depth == 0 => pattern.text += text,
                _ => {}
            }
            previous = if piece.kind == Kind::Blank { previous } else { piece.text };
        }
        pattern
    }
}
