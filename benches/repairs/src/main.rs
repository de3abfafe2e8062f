//! `repairs FOLDER`: makes one mistake at a time in real Lua, and scores `recover_tree` on each kind.

mod mistake;

use lua::Lua;
use mistake::{KINDS, Kind, Mistake, Original};
use std::ops::Range;
use std::process::ExitCode;
use workloads::{Rng, corpus};

/// Room for a bad repair to do harm, without the tables of data that the largest files are.
const BYTES: Range<usize> = 1_000..60_000;
/// The syntax errors made of each kind.
const EACH: usize = 200;
/// The tries at making them, which bounds the work on files that have no place for a kind.
const TRIES: usize = 100 * EACH;
/// The characters of the longest short message.
const SHORT: usize = 120;

struct Outcome {
    right: bool,
    one_error: bool,
    short: bool,
    /// For the whole file, not the repair alone.
    seconds: f64,
}

fn main() -> ExitCode {
    timing::heap::keep_pages();
    let Err(message) = run() else { return ExitCode::SUCCESS };
    eprintln!("{message}");
    ExitCode::from(2)
}

fn run() -> Result<(), String> {
    let folder = std::env::args().nth(1).ok_or("usage: repairs FOLDER")?;
    let mut texts = corpus::read(folder.as_ref(), corpus::LUA)
        .map_err(|error| format!("cannot read {folder}: {error}"))?;
    texts.retain(|text| BYTES.contains(&text.len()));
    let files: Vec<Original<'_>> =
        texts.iter().filter_map(|text| Some(Original { text, tree: Lua::file().tree(text).ok()? })).collect();
    if files.is_empty() {
        return Err(format!("{folder} has no valid Lua file of 1 to 60 kB"));
    }
    let bytes: usize = files.iter().map(|file| file.text.len()).sum();
    println!("{} of {} files are valid, with {bytes} bytes", files.len(), texts.len());

    println!("mistake\tright %\tone error %\tshort %\tmedian ms\tworst ms");
    let mut all = Vec::new();
    for kind in KINDS {
        let outcomes = outcomes(kind, &files);
        if outcomes.len() < EACH {
            return Err(format!("{folder} has too few places for this mistake: {kind}"));
        }
        print_row(&kind.to_string(), &outcomes);
        all.extend(outcomes);
    }
    print_row("all", &all);
    Ok(())
}

fn outcomes(kind: Kind, files: &[Original<'_>]) -> Vec<Outcome> {
    let mut rng = Rng::new(7);
    (0..TRIES)
        .filter_map(|_| Mistake::make(kind, &files[rng.below(files.len())], &mut rng))
        .filter(|mistake| Lua::file().parse(&mistake.text).is_err())
        .take(EACH)
        .map(|mistake| judge(&mistake))
        .collect()
}

fn judge(mistake: &Mistake<'_>) -> Outcome {
    let recover = || Lua::file().recover_tree(&mistake.text);
    let seconds = timing::seconds(recover);
    let recovered = recover();
    let tree = recovered.value.expect("`recover_tree` always gives a tree");
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), mistake.text);
    Outcome {
        right: mistake.is_mended_in(&tree),
        one_error: recovered.errors.len() == 1,
        short: recovered.errors[0].to_string().chars().count() <= SHORT,
        seconds,
    }
}

fn print_row(name: &str, outcomes: &[Outcome]) {
    let share = |holds: fn(&Outcome) -> bool| {
        100.0 * outcomes.iter().filter(|it| holds(it)).count() as f64 / outcomes.len() as f64
    };
    let times = outcomes.iter().map(|it| 1e3 * it.seconds);
    println!(
        "{name}\t{:.1}\t{:.1}\t{:.1}\t{:.2}\t{:.1}",
        share(|it| it.right),
        share(|it| it.one_error),
        share(|it| it.short),
        timing::median(times.clone()),
        times.fold(0.0, f64::max),
    );
}
