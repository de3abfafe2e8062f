//! `#[precedence]` and `#[assoc]`, which make a rule of each level.

use super::syntax::{Alternative, Form, Rule};
use crate::message::Message;
use std::collections::BTreeMap;

/// Which of an alternative's uses of its own rule stay on its level. The others go one tighter.
#[derive(Clone, Copy, PartialEq)]
enum Associativity {
    Left,
    Right,
    None,
    All,
}

/// The alternatives of one level.
pub struct Tier {
    pub level: u32,
    /// Their positions in the rule.
    pub members: Vec<Member>,
}

pub struct Member {
    pub index: usize,
    associativity: Associativity,
}

/// The levels of `rule`, tightest first. An alternative that says nothing is as the one before it.
pub fn tiers(rule: &Rule<'_>) -> Result<Vec<Tier>, Message> {
    let (mut tiers, mut level, mut associativity) = (BTreeMap::new(), None, Associativity::All);
    for (index, alternative) in rule.alternatives.iter().enumerate() {
        let attribute = |name: &str| alternative.attributes.iter().find(|it| it.name() == name);
        if let Some(it) = attribute("precedence") {
            let fault = |text: &str| Message::error(it.place.clone(), text);
            if index > 0 && level.is_none() {
                return Err(fault(
                    "the first alternative of this rule needs a `#[precedence]` too",
                ));
            }
            let number = it.value().and_then(|it| it.parse::<u32>().ok());
            (level, associativity) = (
                Some(number.ok_or_else(|| fault("expected a level, as in `level=\"1\"`"))?),
                Associativity::All,
            );
        }
        if let Some(it) = attribute("assoc") {
            associativity = match it.value() {
                _ if level.is_none() => {
                    return Err(Message::error(
                        it.place.clone(),
                        "`#[assoc]` needs a `#[precedence]`",
                    ));
                }
                Some("left") => Associativity::Left,
                Some("right") => Associativity::Right,
                Some("none") => Associativity::None,
                Some("all") => Associativity::All,
                _ => {
                    return Err(Message::error(
                        it.place.clone(),
                        "expected the side `left`, `right`, `none` or `all`",
                    ));
                }
            };
        }
        tiers
            .entry(level.unwrap_or(0))
            .or_insert_with(Vec::new)
            .push(Member { index, associativity });
    }
    let tiers: Vec<Tier> =
        tiers.into_iter().map(|(level, members)| Tier { level, members }).collect();
    match tiers
        .first()
        .and_then(|it| it.members.iter().find(|it| it.associativity != Associativity::All))
    {
        Some(it) => Err(Message::error(
            rule.alternatives[it.index].place.clone(),
            "the tightest level has none below it, so it takes no `#[assoc]`",
        )),
        None => Ok(tiers),
    }
}

impl Member {
    /// By its start: what each use of `rule` in `alternative` becomes, of `own` and `tighter`.
    pub fn uses<'n>(
        &self,
        rule: &Rule<'_>,
        alternative: &Alternative<'_>,
        own: &'n str,
        tighter: &'n str,
    ) -> BTreeMap<usize, &'n str> {
        let mut starts = Vec::new();
        for symbol in &alternative.symbols {
            symbol.walk(&mut |it| match &it.form {
                Form::Atom(atom) if atom.text == rule.name.text => starts.push(atom.place.start),
                _ => {}
            });
        }
        let stays = |start: &usize| match self.associativity {
            Associativity::Left => starts.first() == Some(start),
            Associativity::Right => starts.last() == Some(start),
            other => other == Associativity::All,
        };
        starts.iter().map(|it| (*it, if stays(it) { own } else { tighter })).collect()
    }
}
