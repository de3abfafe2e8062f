//! The exact set of terminals that can come next.

use crate::engine::bug::corrupt;
use crate::engine::driver::Stop;
use crate::engine::phrases::Class;
use crate::engine::stack::View;
use crate::engine::token::END;
use crate::grammar::terminal::Terminal;
use crate::grammar::traits::Grammar;
use core::convert::Infallible;
use core::fmt;
use core::ops::ControlFlow;

/// A message lists this many things before it groups them.
const MOST_WORDS: usize = 6;

/// One bit for each terminal that can come next, then one for each named rule that can.
pub struct Expectation<G: Grammar>(G::Expected);

#[inline]
fn has(bits: &[u8], index: usize) -> bool {
    bits.get(index / 8).is_some_and(|byte| byte >> (index % 8) & 1 == 1)
}

/// What comes of a terminal on a probe of the stack.
pub struct Attempt {
    pub obstacle: Option<Stop<Infallible>>,
    /// The state in which it would be taken.
    state: usize,
    /// Whether only a `#[mistake]` goes on with it.
    is_hidden: bool,
}

impl Attempt {
    /// All that look for an error share this one copy.
    #[inline(never)]
    pub fn of<G: Grammar>(stack: &View<'_>, terminal: usize) -> Self {
        let mut probe = stack.probe::<G::Storage>();
        let hides = |state| G::HAS_MISTAKES && G::phrase_tables().is_hidden(state, terminal);
        let mut is_hidden = hides(probe.top());
        let obstacle = probe.walk(G::parser_tables(), terminal, |_, state| {
            is_hidden |= hides(state);
            ControlFlow::Continue(())
        });
        Self { obstacle, state: probe.top(), is_hidden }
    }
}

impl<G: Grammar> Expectation<G> {
    pub const NOTHING: Self = Self(G::NOTHING_EXPECTED);

    /// Tries every terminal on a probe of `stack`, in a grammar without forks.
    pub fn of(stack: View<'_>) -> Self {
        let (mut all, mut sound) = (Self::NOTHING, Self::NOTHING);
        for terminal in Self::candidates() {
            let Attempt { obstacle, state, is_hidden } = Attempt::of::<G>(&stack, terminal);
            if obstacle != Some(Stop::Rejected) {
                all.add(terminal, state);
                if G::HAS_MISTAKES && !is_hidden {
                    sound.add(terminal, state);
                }
            }
        }
        sound.or(all)
    }

    /// Itself, unless it is empty. In the middle of a mistake, its own tokens are all there is.
    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        if !G::HAS_MISTAKES || self == Self::NOTHING { other } else { self }
    }

    /// The terminals that can ever be expected.
    pub fn candidates() -> impl Iterator<Item = usize> {
        // A loop over a count that the compiler knows would be unrolled.
        (0..core::hint::black_box(G::parser_tables().terminals))
            .filter(|&it| Some(it) != G::parser_tables().error)
    }

    /// Adds `terminal`, which would be taken in `state`.
    pub fn add(&mut self, terminal: usize, state: usize) {
        self.set(terminal, true);
        for (index, rule) in G::named_rules().iter().enumerate() {
            if has(rule.first, terminal) && has(rule.states, state) {
                self.set(G::parser_tables().terminals + index, true);
            }
        }
    }

    pub fn terminals(self) -> impl Iterator<Item = Terminal> + Clone {
        self.indices().map(G::terminal)
    }

    pub fn indices(self) -> impl Iterator<Item = usize> + Clone {
        (1..G::parser_tables().terminals).chain([END]).filter(move |&index| self.has(index))
    }

    pub fn has(&self, index: usize) -> bool {
        has(self.0.as_ref(), index)
    }

    fn set(&mut self, index: usize, member: bool) {
        let byte = self.0.as_mut().get_mut(index / 8).unwrap_or_else(|| corrupt());
        *byte = *byte & !(1 << (index % 8)) | u8::from(member) << (index % 8);
    }

    /// Whether the named rule at `index` can begin here, with any of its first terminals. Of an
    /// inline rule only the second can be told.
    fn has_rule(&self, index: usize, or_inline: bool) -> bool {
        let (rule, terminals) = (&G::named_rules()[index], G::parser_tables().terminals);
        (self.has(terminals + index) || (or_inline && rule.states.is_empty()))
            && (0..terminals).all(|terminal| !has(rule.first, terminal) || self.has(terminal))
    }

    /// The name of a rule that can begin here with `terminal`.
    #[cfg(feature = "alloc")]
    pub fn rule_with(&self, terminal: usize) -> Option<&'static str> {
        let mut rules = G::named_rules().iter().enumerate();
        rules
            .find(|(index, rule)| has(rule.first, terminal) && self.has_rule(*index, true))
            .map(|it| it.1.name)
    }

    /// What a message lists: a named rule stands for its first terminals. If it `groups`, so does
    /// an inline one, and one word for all operators; and what would end the phrase comes first.
    fn words(self, groups: bool) -> impl Iterator<Item = &'static str> + Clone {
        let (mut shown, terminals) = (self, G::parser_tables().terminals);
        for (index, rule) in G::named_rules().iter().enumerate() {
            let first = || (0..terminals).filter(|&terminal| has(rule.first, terminal));
            let useful =
                self.has_rule(index, groups) && first().any(|terminal| shown.has(terminal));
            shown.set(terminals + index, useful);
            first().filter(|_| useful).for_each(|terminal| shown.set(terminal, false));
        }
        let class = |terminal: usize| G::phrase_tables().class(terminal);
        let count = |set: Self| set.indices().filter(|&it| class(it) == Class::Operator).count();
        let operators = (groups && count(shown) > 1).then_some("an operator");
        // Where operators can come, other marks are the postfix ones, such as `.` and `[`.
        let is_mark = |it: usize| {
            it != END
                && !G::phrase_tables().is_word(it)
                && matches!(class(it), Class::Other | Class::Opener)
        };
        let folds = groups && count(self) > count(shown) + 1 || operators.is_some();
        for terminal in self.indices().filter(|_| folds) {
            if class(terminal) == Class::Operator && operators.is_some()
                || is_mark(terminal) && count(self) > 3
            {
                shown.set(terminal, false);
            }
        }
        let order = [Class::Separator, Class::Closer, Class::Connective];
        let ends = order
            .into_iter()
            .filter(move |_| groups)
            .flat_map(move |own| shown.indices().filter(move |&it| class(it) == own));
        let others = shown.indices().filter(move |&it| !groups || !order.contains(&class(it)));
        let rules =
            G::named_rules().iter().zip(terminals..).filter(move |&(_, bit)| shown.has(bit));
        let all = ends
            .map(|it| G::terminal_names()[it])
            .chain(rules.map(|(rule, _)| rule.name))
            .chain(operators);
        let all = all.chain(others.map(|it| G::terminal_names()[it]));
        // Several tokens may share a `#[name]`. Unnamed literals cannot, and may be very many.
        let earlier = all.clone();
        let is_new = move |&(position, word): &(usize, &str)| {
            word.starts_with('"') || !earlier.clone().take(position).any(|other| other == word)
        };
        all.enumerate().filter(is_new).map(|(_, word)| word)
    }

    /// Writes `number, "(" or "-"`, in about `room` characters at most.
    pub fn write(self, out: &mut dyn fmt::Write, room: usize) -> fmt::Result {
        let width = |word: &str| word.chars().count() + 2;
        let fits = |groups| self.words(groups).map(width).sum::<usize>() <= room + 2;
        let is_short = self.words(false).nth(MOST_WORDS).is_none() && fits(false);
        let (words, count) = (self.words(!is_short), self.words(!is_short).count());
        let ends = words.clone().scan(" or 99 more".len(), |end, word| {
            *end += width(word);
            Some(*end)
        });
        let fitting = ends.take(MOST_WORDS).take_while(|&end| end <= room).count().max(1);
        let shown = if is_short || count <= fitting + 1 || (count <= 2 * MOST_WORDS && fits(true)) {
            count
        } else {
            fitting
        };
        for (position, word) in words.take(shown).enumerate() {
            if position > 0 {
                out.write_str(if position + 1 < count { ", " } else { " or " })?;
            }
            out.write_str(word)?;
        }
        if shown < count { write!(out, " or {} more", count - shown) } else { Ok(()) }
    }
}

impl<G: Grammar> Clone for Expectation<G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Grammar> Copy for Expectation<G> {}

impl<G: Grammar> PartialEq for Expectation<G> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}
