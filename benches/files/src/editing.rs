//! Typing into large files, through a `Document`.

use crate::methods::tree_sitter;
use lr_runtime::{Document, NodeKind};
use lua::Lua;
use std::hint::black_box;
use timing::{median, seconds};
use tree_sitter::{InputEdit, Point};
use workloads::Rng;

/// It is typed before a statement, so most of its keystrokes leave the file broken.
pub const STATEMENT: &str = "if a then f(\"b\", {1}) end ";
/// Typed after its `a`, these only lengthen a name.
const LETTERS: &str = "_much_longer_name";
/// Typed before its `a`, each of these adds a token and leaves the file valid.
const OPERATORS: &str = "#-#-#-#-";

/// So many bytes are written between keystrokes to empty the caches, as the rest of an editor would.
const LARGER_THAN_CACHE: usize = 64 << 20;

/// The seconds that a keystroke takes.
#[derive(Clone, Copy)]
struct Times {
    ours: f64,
    theirs: f64,
}

pub fn all(texts: &[String]) {
    beside_tree_sitter(texts);
    growth(texts);
}

/// The start of a random `local`.
pub fn place(document: &Document<Lua>, rng: &mut Rng) -> Option<usize> {
    let tokens = document.root().descendants().filter(|it| matches!(it.kind(), NodeKind::Token(_)));
    let starts: Vec<usize> = tokens.filter(|it| it.text() == "local").map(|it| it.span().start).collect();
    starts.get(rng.below(starts.len().max(1))).copied()
}

pub fn keys(at: usize, typed: &str) -> impl Iterator<Item = (usize, &str)> {
    (at..).zip(typed.split_inclusive(|_| true))
}

pub fn point(text: &str, at: usize) -> Point {
    Point {
        row: text[..at].matches('\n').count(),
        column: at - text[..at].rfind('\n').map_or(0, |it| it + 1),
    }
}

fn beside_tree_sitter(texts: &[String]) {
    let (mut peer, mut rng) = (tree_sitter(), Rng::new(7));
    let [mut broken, mut letters, mut operators]: [Vec<Times>; 3] = Default::default();
    for text in texts {
        let (mut text, mut document) = (text.clone(), Lua::file().open(text));
        let Some(start) = place(&document, &mut rng) else { continue };
        let mut tree = peer.parse(&text, None).expect("it has a language");
        let mut press = |(at, key): (usize, &str)| {
            text.insert_str(at, key);
            let edit = InputEdit {
                start_byte: at,
                old_end_byte: at,
                new_end_byte: at + 1,
                start_position: point(&text, at),
                old_end_position: point(&text, at),
                new_end_position: point(&text, at + 1),
            };
            let theirs = seconds(|| {
                tree.edit(&edit);
                tree = peer.parse(&text, Some(&tree)).expect("it has a language");
            });
            let ours = seconds(|| document.edit(at..at, key));
            (Times { ours, theirs }, document.errors().is_empty())
        };
        broken.extend(keys(start, STATEMENT).map(&mut press).filter(|it| !it.1).map(|it| it.0));
        letters.extend(keys(start + "if a".len(), LETTERS).map(&mut press).map(|it| it.0));
        operators.extend(keys(start + "if ".len(), OPERATORS).map(&mut press).map(|it| it.0));
    }
    println!("keystroke\tours ms\ttree-sitter ms\ttimes as fast");
    for (name, times, percent) in [
        ("valid, in a name, median", &letters, 50),
        ("valid, a new token, median", &operators, 50),
        ("broken, median", &broken, 50),
        ("broken, 99th percentile", &broken, 99),
    ] {
        let percentile = |side: fn(&Times) -> f64| {
            let mut times: Vec<f64> = times.iter().map(side).collect();
            times.sort_by(f64::total_cmp);
            times.get(times.len() * percent / 100).map_or(f64::NAN, |it| 1e3 * it)
        };
        let (ours, theirs) = (percentile(|it| it.ours), percentile(|it| it.theirs));
        println!("{name}\t{ours:.3}\t{theirs:.3}\t{:.1}", theirs / ours);
    }
}

/// The same keystrokes in the middle of the shortest file, and of ten copies of it.
fn growth(texts: &[String]) {
    let Some(shortest) = texts.iter().min_by_key(|text| text.len()) else { return };
    let half = format!("do {}\nend\n", shortest.trim_start_matches("#!"));
    let mut ballast = vec![0u8; LARGER_THAN_CACHE];
    let mut time = |copies: usize, offset: usize, typed: &str, is_cold: bool| {
        let side = half.repeat(copies);
        let mut document = Lua::file().open(format!("{side}{STATEMENT}\n{side}"));
        let (at, mut times) = (side.len() + offset, Vec::new());
        for _ in 0..50 {
            for (at, key) in keys(at, typed) {
                if is_cold {
                    black_box(&mut ballast).iter_mut().for_each(|it| *it = it.wrapping_add(1));
                }
                times.push(seconds(|| document.edit(at..at, key)));
            }
            document.edit(at..at + typed.len(), "").expect("it was just typed");
        }
        median(times.into_iter())
    };
    println!("keystroke\tcaches\tµs in {} kB\tµs in ten times that\tratio", 2 * half.len() / 1_000);
    for (caches, is_cold) in [("warm", false), ("cold", true)] {
        for (name, offset, typed) in
            [("in a name", "if a".len(), LETTERS), ("a new token", "if ".len(), OPERATORS)]
        {
            let [short, long] = [1, 10].map(|copies| 1e6 * time(copies, offset, typed, is_cold));
            println!("{name}\t{caches}\t{short:.1}\t{long:.1}\t{:.2}", long / short);
        }
    }
}
