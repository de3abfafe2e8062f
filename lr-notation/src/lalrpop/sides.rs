//! Which side of the gap between two symbols an `@L` or an `@R` gives.
//!
//! To LALRPOP these *markers* are inline rules that match nothing. When it inlines such a rule, the
//! rule spans the gap between the neighbours that are left at that time, and `@L` is the end of that
//! span and `@R` its start. But a neighbour may vanish at a later turn, and then spans a gap itself:
//!
//! ```text
//! "a" @L X? "b"     without X, `@L` is the start of `X?`, which is the end of "a"
//! ```
//!
//! So a marker can *cross* its gap, which `@start` and `@end` never do. The side follows from the
//! nearest symbols that stay. If none stays in an inline rule, it follows from where the rule is used.

use super::cfg::Features;
use super::expansion::{Expansion, LARGEST, NonterminalId};
use super::inlining::{Fate, Inlining};
use super::model::Model;
use super::syntax::Form;
use crate::message::Message;
use std::collections::{BTreeMap, BTreeSet};

/// The most symbols in a row, on one side of a marker, that may vanish.
const LONGEST_RUN: usize = 16;
/// The most features whose configurations are all tried. A large grammar is allowed fewer.
const MOST_FEATURES: u32 = 10;

/// When a marker gives the other side than its name says.
pub enum Crossing {
    Always,
    /// In any of these sets of cases.
    When(BTreeSet<Vec<Case>>),
    /// Its own alternative does not decide that.
    Unknown,
    Beyond(Limit),
}

/// Whether a symbol, by its position in the marker's alternative, has vanished.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    pub index: usize,
    pub is_absent: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    Run,
    /// The most features for which all configurations can be tried.
    Features(u32),
}

impl Limit {
    pub fn describe(self) -> String {
        match self {
            Self::Run => {
                format!("too many symbols in a row can be absent: the limit is {LONGEST_RUN}")
            }
            Self::Features(most) => format!(
                "`#[cfg]` names too many features: the limit is {most} in a grammar of this size"
            ),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    /// The end of the symbol before the gap.
    Before,
    /// The start of the symbol after it.
    After,
}

/// The sides that a position is on, in all the ways that it comes about.
type Sides = BTreeSet<Result<Side, Limit>>;

/// An end of the span of something that vanishes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    Start,
    End,
}

/// The positions of the nearest symbols that stay.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Neighbours {
    before: Option<usize>,
    after: Option<usize>,
}

impl Neighbours {
    const NONE: Self = Self { before: None, after: None };

    /// What they say of the symbol at `index`, if anything.
    fn is_absent(self, index: usize) -> Option<bool> {
        let is_inside =
            self.before.is_none_or(|it| it <= index) && self.after.is_none_or(|it| index <= it);
        is_inside.then_some(self.before != Some(index) && self.after != Some(index))
    }
}

/// What LALRPOP gives for one marker, where the side matters.
struct Marker {
    own: Side,
    sides: BTreeMap<Neighbours, Sides>,
}

/// The markers that can cross, by their start. `whole` is the expansion with all configurations.
pub fn crossings<'a>(
    model: &'a Model<'a>,
    whole: &Expansion<'a>,
) -> Result<BTreeMap<usize, Crossing>, Message> {
    if whole.nonterminals.iter().all(|it| it.marker.is_none()) {
        return Ok(BTreeMap::new());
    }
    let mut markers = BTreeMap::new();
    let features = Vec::from_iter(model.features());
    let most = (LARGEST / whole.size.max(1)).ilog2().min(MOST_FEATURES);
    if features.len() > most as usize {
        survey(whole, Some(Limit::Features(most)), &mut markers);
    } else {
        // What `#[cfg]` leaves out can change the order of inlining anywhere.
        for bits in 0..1usize << features.len() {
            let on = (0..features.len()).filter(|it| bits >> it & 1 == 1);
            let on: Features<'_> = on.map(|it| features[it]).collect();
            survey(&Expansion::new(model, Some(&on))?, None, &mut markers);
        }
    }
    Ok(markers.into_iter().filter_map(|(start, it)| Some((start, it.crossing()?))).collect())
}

/// Adds to `markers` what they give in `expansion`. With a `doubt`, its order cannot be relied on.
fn survey(expansion: &Expansion<'_>, doubt: Option<Limit>, markers: &mut BTreeMap<usize, Marker>) {
    let inlining = Inlining::new(expansion);
    let reached = expansion.reached(|_| true);
    let mut survey = Survey { expansion, doubt, markers, edges: BTreeMap::new() };
    for &owner in inlining.order.iter().rev().filter(|&&it| reached[it]) {
        for production in &expansion.nonterminals[owner].productions {
            let fates = inlining.fates(production);
            for (index, term) in production.terms.iter().enumerate() {
                if let Some(id) = term.nonterminal()
                    && fates[index].can_vanish
                    && fates[index].has_marker
                {
                    survey.visit(id, &Site { owner, fates: &fates, index });
                }
            }
        }
    }
}

struct Survey<'s, 'a> {
    expansion: &'s Expansion<'a>,
    doubt: Option<Limit>,
    markers: &'s mut BTreeMap<usize, Marker>,
    /// The span of each inline rule where it vanishes. Its users are visited before it.
    edges: BTreeMap<(NonterminalId, Edge), Sides>,
}

/// A position in a production of `owner`.
struct Site<'s> {
    owner: NonterminalId,
    fates: &'s [Fate],
    index: usize,
}

impl Survey<'_, '_> {
    /// Notes the span of the nonterminal `id` where it vanishes at `site`.
    fn visit(&mut self, id: NonterminalId, site: &Site<'_>) {
        let Some(symbol) = self.expansion.nonterminals[id].marker else {
            for edge in [Edge::Start, Edge::End] {
                let sides = self.sides(site, edge, false).into_iter().flat_map(|it| it.1);
                self.edges.entry((id, edge)).or_default().extend(sides);
            }
            return;
        };
        let (edge, own) = match symbol.form {
            Form::Left => (Edge::End, Side::After),
            _ => (Edge::Start, Side::Before),
        };
        for (neighbours, sides) in self.sides(site, edge, true) {
            let new = Marker { own, sides: BTreeMap::new() };
            let marker = self.markers.entry(symbol.place.start).or_insert(new);
            marker.sides.entry(neighbours).or_default().extend(sides);
        }
    }

    /// Where `edge` is, for all neighbours with which `@start` and `@end` may differ.
    fn sides(&self, site: &Site<'_>, edge: Edge, is_marker: bool) -> Vec<(Neighbours, Sides)> {
        let is_inline = self.expansion.nonterminals[site.owner].is_inline;
        if !is_inline && (site.index == 0 || site.index + 1 == site.fates.len()) {
            return Vec::new();
        }
        let (Some(before), Some(after)) =
            (site.nearest((0..site.index).rev()), site.nearest(site.index + 1..site.fates.len()))
        else {
            return vec![(Neighbours::NONE, Sides::from([Err(Limit::Run)]))];
        };
        let sides = |neighbours: Neighbours| match (neighbours.before, neighbours.after) {
            // A marker stays within its own alternative, and everything within its production.
            (None, _) | (_, None) if !is_inline => Sides::new(),
            (None, Some(_)) | (Some(_), None) if is_marker => Sides::new(),
            (None, Some(_)) => Sides::from([Ok(Side::After)]),
            (Some(_), None) => Sides::from([Ok(Side::Before)]),
            _ if let Some(limit) = self.doubt.filter(|_| site.between(neighbours).len() > 1) => {
                Sides::from([Err(limit)])
            }
            _ => match site.follow(edge, neighbours) {
                Reach::Side(side) => Sides::from([Ok(side)]),
                Reach::Owner(edge) => {
                    self.edges.get(&(site.owner, edge)).cloned().unwrap_or_default()
                }
            },
        };
        let pairs = before
            .iter()
            .flat_map(|&before| after.iter().map(move |&after| Neighbours { before, after }));
        pairs.map(|it| (it, sides(it))).filter(|it| !it.1.is_empty()).collect()
    }
}

/// What an edge comes to.
enum Reach {
    Side(Side),
    /// An edge of the rule around it, of which nothing stays.
    Owner(Edge),
}

impl Site<'_> {
    /// Those of `outwards` that can be the first to stay, and `None` if all can vanish.
    fn nearest(&self, outwards: impl Iterator<Item = usize>) -> Option<Vec<Option<usize>>> {
        let mut found = Vec::new();
        for (passed, index) in outwards.enumerate() {
            found.extend(self.fates[index].can_stay.then_some(Some(index)));
            if !self.fates[index].can_vanish {
                return Some(found);
            } else if passed == LONGEST_RUN {
                return None;
            }
        }
        found.push(None);
        Some(found)
    }

    /// The positions of all that vanishes between `neighbours`.
    fn between(&self, neighbours: Neighbours) -> std::ops::Range<usize> {
        neighbours.before.map_or(0, |it| it + 1)..neighbours.after.unwrap_or(self.fates.len())
    }

    /// Each step leads to a symbol with a later turn, so it ends.
    fn follow(&self, mut edge: Edge, neighbours: Neighbours) -> Reach {
        let between = self.between(neighbours);
        let mut at = self.index;
        while between.contains(&at) {
            let is_later = |it: &usize| self.fates[*it].turn > self.fates[at].turn;
            let previous = (between.start..at).rfind(is_later).or(neighbours.before);
            let next = (at + 1..between.end).find(is_later).or(neighbours.after);
            (at, edge) = match (edge, previous, next) {
                (Edge::Start, Some(it), _) | (Edge::End, Some(it), None) => (it, Edge::End),
                (_, _, Some(it)) => (it, Edge::Start),
                (_, None, None) => return Reach::Owner(edge),
            };
        }
        Reach::Side(if at < self.index { Side::Before } else { Side::After })
    }
}

impl Marker {
    fn crossing(&self) -> Option<Crossing> {
        if let Some(limit) = self.sides.values().flatten().find_map(|it| it.err()) {
            return Some(Crossing::Beyond(limit));
        } else if self.sides.values().any(|it| it.len() > 1) {
            return Some(Crossing::Unknown);
        }
        let (kept, crossed): (Vec<Neighbours>, Vec<Neighbours>) =
            self.sides.keys().partition(|it| self.sides[it].contains(&Ok(self.own)));
        // Two pairs of neighbours always disagree on a symbol that is in one of them.
        let indices: BTreeSet<usize> =
            self.sides.keys().flat_map(|it| [it.before, it.after]).flatten().collect();
        let cases = |neighbours: &Neighbours| {
            let case = |&index| Some(Case { index, is_absent: neighbours.is_absent(index)? });
            let decides = |case: &Case| {
                kept.iter().any(|it| it.is_absent(case.index) == Some(!case.is_absent))
            };
            indices.iter().filter_map(case).filter(decides).collect()
        };
        match (kept.is_empty(), crossed.is_empty()) {
            (_, true) => None,
            (true, false) => Some(Crossing::Always),
            (false, false) => Some(Crossing::When(crossed.iter().map(cases).collect())),
        }
    }
}
