//! How well `recover` mends one-token mistakes in MINI, which has no `error` alternative.

use lr_runtime::{Grammar, Lexeme};
use peer_ours::Mini;
use workloads::{Rng, SIZE, mini};

const MISTAKES: usize = 1000;
/// A program is this many functions, so that a bad repair has room to cause more errors.
const FUNCTIONS: usize = 3;

pub fn mistakes() {
    let corpus = mini::generate(SIZE);
    let functions: Vec<&str> = corpus.split_inclusive("\nend;\n\n").collect();
    let mut samples = lexemes(&corpus);
    samples.sort_by_key(|lexeme| lexeme.terminal().name());
    samples.dedup_by_key(|lexeme| lexeme.terminal());

    let mut rng = Rng::new(1);
    let (mut broken, mut valued, mut errors, mut bytes) = (0, 0, 0, 0);
    let (mut total, mut slowest) = (0.0, 0.0f64);
    for mistake in 0..MISTAKES {
        let mut text = functions[rng.below(functions.len() - FUNCTIONS)..][..FUNCTIONS].concat();
        let tokens = lexemes(&text);
        let span = tokens[rng.below(tokens.len())].span();
        let other = format!(" {} ", samples[rng.below(samples.len())].text());
        match mistake % 3 {
            0 => text.replace_range(span, " "),
            1 => text.insert_str(span.start, &other),
            _ => text.replace_range(span, &other),
        }
        if Mini::block().parse(&text).is_ok() {
            continue;
        }
        let seconds = timing::seconds(|| {
            let recovered = Mini::block().recover(&text);
            valued += usize::from(recovered.value.is_some());
            errors += recovered.errors.len();
        });
        (broken, bytes) = (broken + 1, bytes + text.len());
        (total, slowest) = (total + seconds, slowest.max(seconds));
    }
    println!("syntax errors among {MISTAKES} mistakes\t{broken}");
    println!("mean program, bytes\t{}", bytes / broken);
    println!("ended with a value\t{:.1}%", 100.0 * valued as f64 / broken as f64);
    println!("errors for each mistake\t{:.3}", errors as f64 / broken as f64);
    println!("mean and slowest, ms\t{:.2}\t{:.2}", 1e3 * total / broken as f64, 1e3 * slowest);
}

fn lexemes(text: &str) -> Vec<Lexeme<'_>> {
    Mini::tokens(text).map(Result::unwrap).collect()
}
