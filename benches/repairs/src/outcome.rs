//! How a repair has turned out, and the table of many.

use lr_runtime::{Grammar, Recovered, Tree};
use std::fmt::Display;

/// The characters of the longest brief message, with its place.
const BRIEF: usize = 80;

#[derive(Clone, Copy)]
pub struct Outcome {
    is_right: bool,
    is_one_error: bool,
    is_brief: bool,
    /// For the whole text, not the repair alone.
    seconds: f64,
}

impl Outcome {
    /// What `recover` makes of `text`, which has an error.
    pub fn of<'a, G: Grammar<Error: Display>>(
        text: &'a str,
        recover: impl Fn(&'a str) -> Recovered<G, Tree<'a>>,
        is_right: impl Fn(&Tree<'a>) -> bool,
    ) -> Self {
        let mut recovered = None;
        let seconds = timing::seconds(|| recovered = Some(recover(text)));
        let Some(Recovered { value: Some(tree), errors }) = recovered else {
            panic!("`recover_tree` always gives a tree");
        };
        Self {
            is_right: is_right(&tree),
            is_one_error: errors.len() == 1,
            is_brief: errors.first().is_some_and(|it| it.to_string().chars().count() <= BRIEF),
            seconds,
        }
    }
}

/// The outcomes for one kind of mistake.
pub struct Row {
    pub name: String,
    pub outcomes: Vec<Outcome>,
}

impl Row {
    /// One row for all of `rows`.
    pub fn total(rows: &[Row]) -> Self {
        Self { name: "all".into(), outcomes: rows.iter().flat_map(|it| &it.outcomes).copied().collect() }
    }

    /// A repair that takes a long message is an odd one, even if its tree is right.
    pub fn percent_right_and_brief(&self) -> f64 {
        self.percent(|it| it.is_right && it.is_brief)
    }

    fn percent(&self, holds: fn(&Outcome) -> bool) -> f64 {
        100.0 * self.outcomes.iter().filter(|it| holds(it)).count() as f64 / self.outcomes.len() as f64
    }
}

pub fn print(rows: &[Row]) {
    println!("mistake\tright %\tone error %\tbrief %\tmedian ms\tworst ms");
    for row in rows.iter().chain([&Row::total(rows)]) {
        let times = row.outcomes.iter().map(|it| 1e3 * it.seconds);
        println!(
            "{}\t{:.1}\t{:.1}\t{:.1}\t{:.2}\t{:.1}",
            row.name,
            row.percent(|it| it.is_right),
            row.percent(|it| it.is_one_error),
            row.percent(|it| it.is_brief),
            timing::median(times.clone()),
            times.fold(0.0, f64::max),
        );
    }
}
