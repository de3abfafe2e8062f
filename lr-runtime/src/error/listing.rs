//! Lists what was expected, as in `number, "(" or "-"`, so that it fits a line.
//!
//! A rule with a `#[name]` always stands for its first terminals. A list that is still too long is
//! *grouped*: inline rules do so too, the operators become one word, and what would end the phrase
//! comes first. Four things are named at most, and the others are counted.

use super::expected::Expected;
use crate::generated::phrases::Class;
use crate::grammar::traits::Grammar;
use core::fmt;
use lr_driver::TerminalId;

/// A message names this many things at most.
const MOST_WORDS: usize = 4;

/// What several operators are called.
const OPERATORS: &str = "an operator";

/// The classes that come first in a grouped list, in their order.
const ENDINGS: [Class; 3] = [Class::Separator, Class::Closer, Class::Connective];

/// Writes `expected` in about `room` characters at most.
pub fn write_expected<G: Grammar>(
    out: &mut dyn fmt::Write,
    expected: Expected<G>,
    room: usize,
) -> fmt::Result {
    let width = |word: &str| word.chars().count() + ", ".len();
    let fits =
        |is_grouped| words(expected, is_grouped).map(width).sum::<usize>() <= room + ", ".len();
    let is_short = words(expected, false).nth(MOST_WORDS).is_none() && fits(false);
    let words = words(expected, !is_short);
    let count = words.clone().count();
    let ends = words.clone().scan(" or 99 more".len(), |end, word| {
        *end += width(word);
        Some(*end)
    });
    let fitting = ends.take(MOST_WORDS).take_while(|&end| end <= room).count().max(1);
    let shows_all = count <= MOST_WORDS && (is_short || count <= fitting + 1 || fits(true));
    // After the operators come the marks and words that a reader takes for more of them.
    let operators = words.clone().position(|word| word == OPERATORS);
    let shown = if shows_all { count } else { fitting.min(operators.unwrap_or(count) + 1) };
    for (position, word) in words.take(shown).enumerate() {
        if position > 0 {
            out.write_str(if position + 1 < count { ", " } else { " or " })?;
        }
        out.write_str(word)?;
    }
    if shown < count { write!(out, " or {} more", count - shown) } else { Ok(()) }
}

/// The words of the list, in order.
fn words<G: Grammar>(
    expected: Expected<G>,
    is_grouped: bool,
) -> impl Iterator<Item = &'static str> + Clone {
    let mut shown = with_rules(expected, is_grouped);
    let operators = (is_grouped && fold_operators(expected, &mut shown)).then_some(OPERATORS);

    let class = |terminal| G::phrase_tables().class(terminal);
    let name = |terminal| G::terminal(terminal).name();
    let endings = ENDINGS.into_iter().filter(move |_| is_grouped);
    let endings = endings.flat_map(move |own| shown.ids().filter(move |&it| class(it) == own));
    let rules =
        G::named_rules().iter().enumerate().filter(move |&(index, _)| shown.has_rule_bit(index));
    let others = shown.ids().filter(move |&it| !is_grouped || !ENDINGS.contains(&class(it)));
    let all = endings
        .map(name)
        .chain(rules.map(|(_, rule)| rule.name))
        .chain(operators)
        .chain(others.map(name));

    // Several tokens may share a `#[name]`. Unnamed literals cannot, and may be very many.
    let earlier = all.clone();
    let is_new = move |&(position, word): &(usize, &str)| {
        word.starts_with('"') || !earlier.clone().take(position).any(|other| other == word)
    };
    all.enumerate().filter(is_new).map(|(_, word)| word)
}

/// `expected` with the named rules that are worth showing in place of their first terminals.
fn with_rules<G: Grammar>(expected: Expected<G>, is_grouped: bool) -> Expected<G> {
    let mut shown = expected;
    for index in 0..G::named_rules().len() {
        let is_useful = expected.has_rule(index, is_grouped)
            && Expected::<G>::first_of(index).any(|it| shown.has(it));
        shown.set_rule_bit(index, is_useful);
        if is_useful {
            Expected::<G>::first_of(index).for_each(|it| shown.remove(it));
        }
    }
    shown
}

/// Takes the operators out of `shown` if there are several, and says whether it did.
fn fold_operators<G: Grammar>(expected: Expected<G>, shown: &mut Expected<G>) -> bool {
    let class = |terminal| G::phrase_tables().class(terminal);
    let count = |set: Expected<G>| set.ids().filter(|&it| class(it) == Class::Operator).count();
    let has_several = count(*shown) > 1;
    let some_are_named = count(expected) > count(*shown) + 1;
    // Where many operators can come, the other marks are the postfix ones, such as `.` and `[`.
    // If nothing else can come, though, one of them ends the phrase, as `{` does a condition.
    let is_mark = |terminal| {
        terminal != TerminalId::END
            && !G::phrase_tables().is_word(terminal)
            && matches!(class(terminal), Class::Other | Class::Opener)
    };
    let has_ending = expected.ids().any(|it| !is_mark(it) && class(it) != Class::Operator);
    let folds_marks = (has_several || some_are_named) && count(expected) > 3 && has_ending;
    for terminal in expected.ids() {
        if (has_several && class(terminal) == Class::Operator) || (folds_marks && is_mark(terminal))
        {
            shown.remove(terminal);
        }
    }
    has_several
}
