//! Makes one mistake at a time in real files, and scores `recover_tree` on each kind.

use crate::language::Language;
use crate::mistake::{Kind, Mistake, Original};
use crate::outcome::{Outcome, Row};
use lr_runtime::Model;
use std::marker::PhantomData;
use std::ops::Range;
use workloads::{Rng, corpus};

/// Room for a bad repair to do harm, without the tables of data that the largest files are.
const BYTES: Range<usize> = 1_000..60_000;
/// The syntax errors made of each kind.
const EACH: usize = 200;
/// The tries at making them, which bounds the work on files that have no place for a kind.
const TRIES: usize = 100 * EACH;

/// The mistakes of each kind in the language `L`.
pub struct Trial<L> {
    kinds: Vec<(Kind, Vec<Mistake<'static>>)>,
    language: PhantomData<fn() -> L>,
}

impl<L: Language> Trial<L> {
    /// Makes mistakes in the files under `folder`, at places that `seed` decides.
    pub fn new(folder: &str, seed: u64) -> Result<Self, String> {
        let mut texts = corpus::read(folder.as_ref(), L::EXTENSIONS)
            .map_err(|error| format!("cannot read {folder}: {error}"))?;
        texts.retain(|text| BYTES.contains(&text.len()));
        let texts = texts.leak();
        let files = texts.iter().filter_map(|text| Some(Original { text, tree: L::tree(text)? }));
        let files = Vec::from_iter(files).leak();
        if files.is_empty() {
            return Err(format!("{folder} has no valid {} file of 1 to 60 kB", L::TITLE));
        }
        let bytes: usize = files.iter().map(|file| file.text.len()).sum();
        println!("{}: {} of {} files are valid, with {bytes} bytes", L::TITLE, files.len(), texts.len());

        let mut kinds = Vec::new();
        for &kind in L::KINDS {
            let mut rng = Rng::new(seed);
            let made =
                (0..TRIES).filter_map(|_| Mistake::make(kind, &files[rng.below(files.len())], &mut rng));
            let mistakes = Vec::from_iter(made.filter(|it| L::tree(&it.text).is_none()).take(EACH));
            if mistakes.len() < EACH {
                return Err(format!("{folder} has too few places for this mistake: {kind}"));
            }
            kinds.push((kind, mistakes));
        }
        Ok(Self { kinds, language: PhantomData })
    }

    pub fn run(&self, model: &'static Model<L>) -> Vec<Row> {
        let judge = |mistake: &Mistake<'_>| {
            Outcome::of(&mistake.text, |text| L::recover(model, text), |tree| mistake.is_mended_in(tree))
        };
        let row = |(kind, mistakes): &(Kind, Vec<Mistake<'_>>)| Row {
            name: kind.to_string(),
            outcomes: mistakes.iter().map(judge).collect(),
        };
        self.kinds.iter().map(row).collect()
    }
}
