//! Works out exceptions between sets of characters: `[a-z] - 'q'` is the class `[a-pr-z]`.
//!
//! A set is a class, a string of one character, a choice or an exception between sets, or the name
//! of a rule that is a set. Any other exception is refused, since context-free languages are not
//! closed under difference.

use super::characters::{only, range};
use super::syntax::{Choice, Form, Rule, Term};
use crate::message::Message;
use regex_syntax::hir::ClassUnicode;
use std::collections::BTreeMap;

/// The rules that are sets, by name.
#[derive(Default)]
struct Sets(BTreeMap<String, ClassUnicode>);

/// Puts a class in place of each exception, or reports it. `mentions` has the rules that each rule names.
pub fn resolve(rules: &mut [Rule], mentions: &[Vec<usize>]) -> Vec<Message> {
    let mut sets = Sets::default();
    for rule in parts_first(mentions).into_iter().map(|number| &rules[number]) {
        if let Some(set) = sets.of_choice(&rule.alternatives) {
            sets.0.insert(rule.name.clone(), set);
        }
    }
    let mut messages = Vec::new();
    for term in rules.iter_mut().flat_map(|rule| &mut rule.alternatives).flatten() {
        sets.replace(term, &mut messages);
    }
    messages
}

/// The rules that lead to no cycle, each after those that it names: Kahn (1962).
fn parts_first(mentions: &[Vec<usize>]) -> Vec<usize> {
    let mut users = vec![Vec::new(); mentions.len()];
    for (user, parts) in mentions.iter().enumerate() {
        parts.iter().for_each(|&part| users[part].push(user));
    }
    let mut waiting: Vec<usize> = mentions.iter().map(Vec::len).collect();
    let mut order: Vec<usize> = (0..mentions.len()).filter(|&rule| waiting[rule] == 0).collect();
    let mut next = 0;
    while let Some(&part) = order.get(next) {
        for &user in &users[part] {
            waiting[user] -= 1;
            if waiting[user] == 0 {
                order.push(user);
            }
        }
        next += 1;
    }
    order
}

impl Sets {
    fn of_choice(&self, choice: &Choice) -> Option<ClassUnicode> {
        let mut ranges = Vec::new();
        for alternative in choice {
            let [term] = &alternative[..] else { return None };
            ranges.extend_from_slice(self.of_term(term)?.ranges());
        }
        Some(ClassUnicode::new(ranges))
    }

    fn of_term(&self, term: &Term) -> Option<ClassUnicode> {
        match &term.form {
            Form::Name(name) => self.0.get(name).cloned(),
            Form::Text(text) => only(text).map(|it| range(it, it)),
            Form::Class(class) => Some(class.clone()),
            Form::Group(choice, None) => self.of_choice(choice),
            Form::Group(_, Some(_)) | Form::Times(..) => None,
            Form::Exception(whole, excepted) => {
                let mut set = self.of_term(whole)?;
                for term in excepted {
                    set.difference(&self.of_term(term)?);
                }
                Some(set)
            }
        }
    }

    fn replace(&self, term: &mut Term, messages: &mut Vec<Message>) {
        match &mut term.form {
            Form::Name(_) | Form::Text(_) | Form::Class(_) => {}
            Form::Group(choice, _) => {
                choice.iter_mut().flatten().for_each(|inner| self.replace(inner, messages));
            }
            Form::Times(_, inner) => self.replace(inner, messages),
            Form::Exception(whole, excepted) => match self.difference(whole, excepted, messages) {
                Ok(class) => term.form = Form::Class(class),
                Err(error) => messages.push(error),
            },
        }
    }

    fn difference(
        &self,
        whole: &Term,
        excepted: &[Term],
        warnings: &mut Vec<Message>,
    ) -> Result<ClassUnicode, Message> {
        let operand = |term: &Term| {
            self.of_term(term).ok_or_else(|| {
                let text = "an exception has no counterpart in an LR grammar unless it is between \
                            sets of characters, and this is not one";
                Message::error(term.place.clone(), text)
                    .help("list what is left, or quote the `-` if it is a terminal")
            })
        };
        let mut rest = operand(whole)?;
        for term in excepted {
            let place = whole.place.start..term.place.end;
            let before = rest.clone();
            rest.difference(&operand(term)?);
            if matches!(whole.form, Form::Text(_)) {
                return Err(Message::error(place, "this is an exception from a single character")
                    .help("a range is written `\"a\" … \"z\"` or `[a-z]`; quote a terminal `-`"));
            } else if rest.ranges().is_empty() {
                return Err(Message::error(place, "this exception leaves no character")
                    .help("quote the `-` if it is a terminal"));
            } else if rest == before {
                warnings.push(
                    Message::warning(place, "this exception takes no character away")
                        .help("quote the `-` if it is a terminal"),
                );
            }
        }
        Ok(rest)
    }
}
