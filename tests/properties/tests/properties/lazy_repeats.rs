//! Patterns with lazy repeats against the `regex` crate.

use fastrand::Rng;
use lr_core::grammar::TerminalId;
use lr_core::lexer::pattern::{Alphabet, Pattern};
use lr_core::lexer::{Lexer, Outcome, Rule};
use regex::Regex;

const CHARACTERS: [&str; 8] = ["a", "a", "a", "b", "b", "c", "é", "😀"];
const LAZY: [&str; 9] = ["*?", "*?", "{1}?", "+?", "??", "{2}?", "{0,2}?", "{1,3}?", "{2,}?"];
const GREEDY: [&str; 7] = ["*", "*", "+", "?", "{2}", "{0,2}", "{2,}"];

fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

fn random_regex(rng: &mut Rng, depth: usize) -> String {
    let part = |rng: &mut Rng| random_regex(rng, depth - 1);
    match rng.u8(if depth == 0 { 0..3 } else { 1..12 }) {
        0 | 1 => pick(rng, &CHARACTERS).into(),
        2 => pick(rng, &["[ab]", "[^a]", ".", "[é😀]", "(?i:É)", "ab", ""]).into(),
        3..=5 => part(rng) + &part(rng),
        6 | 7 => format!("(?:{}|{})", part(rng), part(rng)),
        8 | 9 => format!("({}){}", part(rng), pick(rng, &LAZY)),
        _ => format!("(?:{}){}", part(rng), pick(rng, &GREEDY)),
    }
}

/// A pattern with a lazy repeat, the `regex` crate's reading of it, and a rule for terminal `number`.
struct Twin {
    regex: Regex,
    rule: Rule,
}

impl Twin {
    fn random(rng: &mut Rng, number: usize) -> Self {
        loop {
            let source = random_regex(rng, 4);
            if LAZY.iter().any(|repeat| source.contains(repeat)) {
                let pattern = Pattern::possibly_empty(&source, Alphabet::Text).unwrap();
                let outcome =
                    Outcome { terminal: Some(TerminalId::new(number)), ..Outcome::default() };
                let rule = Rule { pattern, mode: 0, priority: number as i32, outcome };
                return Self { regex: Regex::new(&format!("^(?:{source})")).unwrap(), rule };
            }
        }
    }
}

/// The end and the terminal of the last match that the DFA passes.
fn last_match(lexer: &Lexer, input: &str) -> Option<(usize, Option<TerminalId>)> {
    (0..=input.len()).rev().find_map(|end| {
        let state = lexer.dfa.run(lexer.dfa.starts[0], &input.as_bytes()[..end]);
        Some((end, lexer.outcomes(state).first()?.terminal))
    })
}

#[test]
fn each_pattern_matches_what_the_regex_crate_does_and_the_longest_of_them_wins() {
    let (rng, mut matches) = (&mut Rng::with_seed(13), 0);
    for round in 0..3_000 {
        let twins: Vec<Twin> = (1..=1 + round % 3 / 2).map(|it| Twin::random(rng, it)).collect();
        let rules: Vec<Rule> = twins.iter().map(|twin| twin.rule.clone()).collect();
        let lexer = Lexer::new(&rules, 1).unwrap();
        for _ in 0..30 {
            let input: String = (0..rng.usize(..9)).map(|_| pick(rng, &CHARACTERS)).collect();
            let found =
                |twin: &Twin| Some((twin.regex.find(&input)?.end(), twin.rule.outcome.terminal));
            let expected = twins.iter().filter_map(found).max();
            let sources: Vec<&str> = twins.iter().map(|twin| twin.regex.as_str()).collect();
            assert_eq!(last_match(&lexer, &input), expected, "{sources:?} on {input:?}");
            matches += usize::from(expected.is_some_and(|(end, _)| end > 1));
        }
    }
    assert!(matches > 10_000, "{matches}");
}

#[test]
fn only_a_pattern_with_a_lazy_repeat_gives_up_the_longest_match() {
    let length = |source: &str| {
        let pattern = Pattern::regex(source, Alphabet::Text).unwrap();
        let rule = Rule { pattern, mode: 0, priority: 0, outcome: Outcome::default() };
        last_match(&Lexer::new(&[rule], 1).unwrap(), "abb").unwrap().0
    };
    assert_eq!(["a|ab+", "(?U)a|ab+?", "(?U:c)|a|ab+"].map(length), [3; 3]);
    assert_eq!(["a|ab+?", "(?U)a|ab+", "a|ab+|c*?d"].map(length), [1; 3]);
}
