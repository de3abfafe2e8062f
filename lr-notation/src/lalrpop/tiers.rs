//! `#[precedence]` and `#[assoc]`, which make a rule of each level.
//!
//! An alternative that has neither is as the one before it, of those that `#[cfg]` keeps. Where that
//! changes the levels, the rule has a [`Variant`] for each configuration.

use super::cfg::Predicate;
use super::model::Model;
use super::syntax::{Alternative, Form, Rule};
use crate::message::Message;
use std::collections::{BTreeMap, BTreeSet};

/// The most distinct `#[cfg]`s that may decide the levels of one rule. Each doubles its variants.
const MOST_PREDICATES: usize = 6;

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

/// The levels of a rule where all `predicates` hold.
pub struct Variant<'a> {
    pub predicates: Vec<Predicate<'a>>,
    pub tiers: Vec<Tier>,
}

/// What the attributes of an alternative say.
struct Annotation {
    level: Option<u32>,
    associativity: Option<Associativity>,
}

impl Annotation {
    fn is_empty(&self) -> bool {
        self.level.is_none() && self.associativity.is_none()
    }
}

/// The variants of `rule`, of which at most one is there in any configuration.
pub fn variants<'a>(rule: &Rule<'_>, model: &Model<'a>) -> Result<Vec<Variant<'a>>, Message> {
    let predicate = |alternative: &Alternative<'_>| {
        let all = Vec::from_iter(model.predicates(&alternative.attributes).cloned());
        (!all.is_empty()).then(|| Predicate::all(all))
    };
    let predicates = Vec::from_iter(rule.alternatives.iter().map(predicate));
    let deciding = deciding(&annotations(rule)?, &predicates);
    if deciding.len() > MOST_PREDICATES {
        let text = format!(
            "too many `#[cfg]`s decide the levels of this rule: the limit is {MOST_PREDICATES}"
        );
        return Err(Message::error(rule.name.place.clone(), text)
            .help("give every alternative a `#[precedence]` of its own"));
    }
    let variant = |off: usize| -> Result<Variant<'a>, Message> {
        let mut predicates = Vec::new();
        let mut failing = BTreeSet::new();
        for (bit, &it) in deciding.iter().enumerate() {
            if off >> bit & 1 == 1 {
                failing.insert(it);
                predicates.push(Predicate::Not(it.clone().into()));
            } else {
                predicates.push(it.clone());
            }
        }
        let tiers = tiers(rule, |it| predicate(it).is_none_or(|it| !failing.contains(&it)))?;
        Ok(Variant { predicates, tiers })
    };
    // A fault with all alternatives kept is the rule's. With any other, LALRPOP cannot build just
    // that configuration, so the rule is missing there.
    let mut variants = vec![variant(0)?];
    variants.extend((1..1 << deciding.len()).flat_map(variant));
    Ok(variants)
}

/// Those of the alternatives' `predicates` that do more than take their own alternative away.
fn deciding<'p, 'a>(
    annotations: &[Annotation],
    predicates: &'p [Option<Predicate<'a>>],
) -> BTreeSet<&'p Predicate<'a>> {
    let mut deciding = BTreeSet::new();
    if annotations.iter().all(Annotation::is_empty) {
        return deciding;
    }
    let certain = annotations.iter().zip(predicates).filter(|it| it.1.is_none());
    let tightest = certain.filter_map(|it| it.0.level).min();
    let first_certain = predicates.iter().position(Option::is_none).unwrap_or(predicates.len());
    let mut has_heir = false;
    for (index, (annotation, predicate)) in annotations.iter().zip(predicates).enumerate().rev() {
        let hands_on = has_heir && !annotation.is_empty();
        let can_be_first = index < first_certain && annotation.level.is_none();
        let can_empty_level =
            annotation.level.is_some_and(|it| tightest.is_none_or(|own| it < own));
        deciding.extend(predicate.as_ref().filter(|_| hands_on || can_be_first || can_empty_level));
        has_heir = annotation.level.is_none() || has_heir && predicate.is_some();
    }
    deciding
}

/// The levels of the alternatives that are kept, tightest first. There is at least one.
pub fn tiers(
    rule: &Rule<'_>,
    is_kept: impl Fn(&Alternative<'_>) -> bool,
) -> Result<Vec<Tier>, Message> {
    let annotations = annotations(rule)?.into_iter().enumerate();
    let mut kept = annotations.filter(|it| is_kept(&rule.alternatives[it.0])).peekable();
    // LALRPOP looks only at the first alternative to see whether a rule has levels.
    if kept.peek().is_none_or(|it| it.1.is_empty()) {
        let member = |(index, _)| Member { index, associativity: Associativity::All };
        return Ok(vec![Tier { level: 0, members: kept.map(member).collect() }]);
    }
    let mut levels = BTreeMap::<u32, Vec<Member>>::new();
    let mut level = 0;
    let mut associativity = Associativity::All;
    for (index, annotation) in kept {
        if let Some(own) = annotation.level {
            level = own;
            associativity = Associativity::All;
        }
        associativity = annotation.associativity.unwrap_or(associativity);
        levels.entry(level).or_default().push(Member { index, associativity });
    }
    let mut tightest = levels.values().take(1).flatten();
    if let Some(member) = tightest.find(|it| it.associativity != Associativity::All) {
        return Err(Message::error(
            rule.alternatives[member.index].place.clone(),
            "the tightest level has none below it, so it takes no `#[assoc]`",
        ));
    }
    Ok(levels.into_iter().map(|(level, members)| Tier { level, members }).collect())
}

fn annotations(rule: &Rule<'_>) -> Result<Vec<Annotation>, Message> {
    let mut all: Vec<Annotation> = Vec::new();
    for alternative in &rule.alternatives {
        let attribute = |name: &str| alternative.attributes.iter().find(|it| it.name() == name);
        let mut annotation = Annotation { level: None, associativity: None };
        if let Some(it) = attribute("precedence") {
            let fault = |text: &str| Message::error(it.place.clone(), text);
            if all.first().is_some_and(Annotation::is_empty) {
                return Err(fault(
                    "the first alternative of this rule needs a `#[precedence]` too",
                ));
            }
            let number = it.value().and_then(|it| it.parse().ok());
            annotation.level =
                Some(number.ok_or_else(|| fault("expected a level, as in `level=\"1\"`"))?);
        }
        if let Some(it) = attribute("assoc") {
            let fault = |text: &str| Err(Message::error(it.place.clone(), text));
            annotation.associativity = Some(match it.value() {
                _ if all.first().unwrap_or(&annotation).level.is_none() => {
                    return fault("`#[assoc]` needs a `#[precedence]`");
                }
                Some("left") => Associativity::Left,
                Some("right") => Associativity::Right,
                Some("none") => Associativity::None,
                Some("all") => Associativity::All,
                _ => return fault("expected the side `left`, `right`, `none` or `all`"),
            });
        }
        all.push(annotation);
    }
    Ok(all)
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
