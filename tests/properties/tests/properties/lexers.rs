//! The lexer, with and without its fast path, against a brute-force longest match.

use fastrand::Rng;
use lr_core::grammar::TerminalId;
use lr_core::lexer::pattern::{Alphabet, Pattern};
use lr_core::lexer::{Lexer as Built, Outcome, Rule};
use lr_core::pack::{pack_fast_path, pack_lexer};
use lr_runtime::__private::{FastPathTables, Heap, LexerTables, Span};
use lr_runtime::__workbench::{DfaState, Host, Lexer, Position, choose_token};
use regex::Regex;
use std::ops::Range;

const CHARACTERS: [&str; 12] = ["a", "a", "b", "c", "A", "0", " ", " ", "\"", "é", "€", "😀"];

fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

fn random_regex(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..if depth == 0 { 3 } else { 8 }) {
        0 | 1 => pick(rng, &CHARACTERS).into(),
        2 => pick(
            rng,
            &["[a-c]", "[^a]", ".", r"\s", "[é€]", "[a-zA-Z0-9_]", "[^\"]", "(?i:a)", r"\p{Sc}"],
        )
        .into(),
        3 | 4 => random_regex(rng, depth - 1) + &random_regex(rng, depth - 1),
        5 => format!("({}|{})", random_regex(rng, depth - 1), random_regex(rng, depth - 1)),
        _ => format!(
            "({}){}",
            random_regex(rng, depth - 1),
            pick(rng, &["*", "*", "+", "+", "?", "{2}", "{1,3}", "*?"])
        ),
    }
}

/// A rule, and the same for the `regex` crate.
struct Twin {
    rule: Rule,
    whole: Regex,
    /// Anchored at the start only, if it has a lazy repeat.
    lazy: Option<Regex>,
}

fn random_rules(rng: &mut Rng) -> Vec<Twin> {
    let ignore_case = rng.u8(..4) == 0;
    let twin = |number: usize| {
        let word: String = (0..rng.usize(1..4)).map(|_| pick(rng, &CHARACTERS[..6])).collect();
        let (pattern, source) = match rng.u8(..10) {
            0..=2 => (
                Pattern::literal(word.as_bytes(), ignore_case),
                if ignore_case { format!("(?i-u:{word})") } else { word },
            ),
            kind => {
                let usual = pick(
                    rng,
                    &[
                        "[a-zA-Z][a-zA-Z0-9]*",
                        "[a-c]+",
                        " +",
                        r"\s+",
                        "\"[^\"]*\"",
                        "a*b",
                        "[0-9]+(c[0-9]+)?",
                    ],
                );
                let source = if kind < 6 { usual.into() } else { random_regex(rng, 3) };
                (Pattern::regex(&source, Alphabet::Text), source)
            }
        };
        let terminal =
            (rng.u8(..5) > 0 && !source.ends_with(" +")).then(|| TerminalId::new(number));
        let outcome = Outcome {
            terminal,
            contextual: terminal.is_some() && rng.u8(..6) == 0,
            ..Outcome::default()
        };
        let rule = Rule {
            pattern: pattern.ok()?,
            mode: 0,
            priority: i32::from(rng.u8(..8) == 0),
            outcome,
        };
        Some(Twin {
            rule,
            whole: Regex::new(&format!("^(?:{source})$")).unwrap(),
            lazy: source.contains("*?").then(|| Regex::new(&format!("^(?:{source})")).unwrap()),
        })
    };
    (1..8).filter_map(twin).collect()
}

/// A contextual terminal can be shifted after some numbers of tokens and not after others.
fn can_shift(terminal: usize, tokens: usize) -> bool {
    (terminal + tokens / 3).is_multiple_of(2)
}

type Token = (usize, Range<usize>);

/// Tries every rule on every prefix.
fn brute_force(twins: &[Twin], input: &str) -> Vec<Token> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while start < input.len() {
        let ends = || (start + 1..=input.len()).filter(|&end| input.is_char_boundary(end));
        let mut matches = Vec::new();
        for (index, Twin { rule, whole, lazy }) in twins.iter().enumerate() {
            let Outcome { terminal, contextual, .. } = rule.outcome;
            let kind = if terminal.is_none() {
                3
            } else if rule.pattern.is_literal() {
                0
            } else if contextual {
                1
            } else {
                2
            };
            let is_refused = contextual && !can_shift(terminal.unwrap().index(), tokens.len());
            let first = lazy.as_ref().map(|it| it.find(&input[start..]).map(|it| start + it.end()));
            let own = ends().filter(|&end| {
                first.map_or_else(|| whole.is_match(&input[start..end]), |it| it == Some(end))
            });
            matches.extend(
                own.map(|end| (is_refused, std::cmp::Reverse(end), -rule.priority, kind, index)),
            );
        }
        let (terminal, end) = match matches.into_iter().min() {
            Some((_, end, _, _, index)) => {
                (twins[index].rule.outcome.terminal.map(TerminalId::index), end.0)
            }
            None => (Some(INVALID), ends().next().unwrap()),
        };
        tokens.extend(terminal.map(|terminal| (terminal, start..end)));
        start = end;
    }
    tokens
}

/// Stands for the terminal of text that is no token.
const INVALID: usize = usize::MAX;

/// The parser after some tokens of the input. With a fast path, the general lexer uses its runs.
struct After<'a> {
    tokens: usize,
    input: &'a [u8],
    fast_path: Option<&'a FastPathTables<'a>>,
}

impl Host for After<'_> {
    fn run_end(&self, state: DfaState, position: usize) -> usize {
        self.fast_path.map_or(position, |it| it.run_end(self.input, state, position))
    }

    fn is_text(&self) -> bool {
        true
    }

    fn can_shift(&mut self, terminal: lr_driver::TerminalId) -> bool {
        can_shift(terminal.index(), self.tokens)
    }

    fn hook(&mut self, _: usize, _: Span) -> Option<usize> {
        None
    }
}

/// Lexes as `parse` does if there is a `fast_path`, and else by the general lexer alone.
fn lex(
    tables: &LexerTables<'_>,
    fast_path: Option<&FastPathTables<'_>>,
    input: &str,
) -> Vec<Token> {
    let (mut lexer, mut tokens, input) = (Lexer::<Heap>::new(10), Vec::new(), input.as_bytes());
    let mut at = Position::<()>::start(tables, input);
    let after = |tokens| After { tokens, input, fast_path };
    loop {
        match lexer.token_or_skip(tables, input, &mut at, &mut after(tokens.len())) {
            Ok(None) => {}
            Ok(Some(token)) if token.is_end() => return tokens,
            Ok(Some(token)) => {
                tokens.push((token.terminal.index(), token.span.range()));
                at.advance(token);
            }
            Err(fault) => {
                tokens.push((INVALID, fault.span.range()));
                at.pass(fault);
            }
        }
        while let Some(fast_path) = fast_path.filter(|_| !lexer.has_failed_scans()) {
            let plain = fast_path.token_from(tables, input, fast_path.first(input, at.offset));
            at.offset = plain.span.start;
            let decided = plain.token().and_then(|token| match fast_path.undecided(token) {
                Some(first) => {
                    choose_token(tables, input, first, token.span, &mut after(tokens.len()))
                }
                None => Some(token),
            });
            let Some(token) = decided else { break };
            tokens.push((token.terminal.index(), plain.span.range()));
            at.offset = plain.span.end;
        }
    }
}

#[test]
fn the_lexer_finds_the_longest_match() {
    let rng = &mut Rng::with_seed(8);
    for _ in 0..700 {
        let twins = random_rules(rng);
        let built =
            Built::new(&twins.iter().map(|twin| twin.rule.clone()).collect::<Vec<_>>(), 1).unwrap();
        for tie in &built.ties {
            let text = std::str::from_utf8(&tie.text).unwrap();
            assert!(
                twins[tie.rules.0].whole.is_match(text) && twins[tie.rules.1].whole.is_match(text)
            );
        }
        let (bytes, fast_path) = (pack_lexer(&built), pack_fast_path(&built, true, true));
        let (tables, fast_path) = (LexerTables::new(&bytes), FastPathTables::new(&fast_path));
        for _ in 0..5 {
            // Long runs reach the vector scans and the memory of failed scans.
            let input: String = (0..rng.usize(..16))
                .map(|_| pick(rng, &CHARACTERS).repeat([1, 1, 1, 1, 1, 1, 2, 19][rng.usize(..8)]))
                .collect();
            let (expected, patterns) = (
                brute_force(&twins, &input),
                twins.iter().map(|it| (it.whole.as_str(), it.rule.outcome)).collect::<Vec<_>>(),
            );
            assert_eq!(lex(&tables, None, &input), expected, "{patterns:?} on {input:?}");
            assert_eq!(
                lex(&tables, Some(&fast_path), &input),
                expected,
                "{patterns:?} on {input:?}"
            );
        }
    }
}

#[test]
fn keywords_are_found_among_names_that_resemble_them() {
    let rng = &mut Rng::with_seed(9);
    for round in 0..60 {
        let word = |rng: &mut Rng| {
            (0..[1, 2, 3, 7, 8, 9, 15, 16, 17][rng.usize(..9)])
                .map(|_| pick(rng, &["a", "b", "B", "_"]))
                .collect::<String>()
        };
        let (keywords, ignore_case): (Vec<String>, _) =
            ((0..rng.usize(1..12)).map(|_| word(rng)).collect(), round % 2 == 0);
        let name =
            ["[A-Za-z_][A-Za-z0-9_]*", r"[A-Za-z_][A-Za-z0-9_$]*", r"[\w&&\D]\w*", "[A-Za-z_]+'?"]
                [round / 2 % 4];
        let rule = |pattern: Result<Pattern, _>, terminal| Rule {
            pattern: pattern.unwrap(),
            mode: 0,
            priority: 0,
            outcome: Outcome { terminal, ..Outcome::default() },
        };
        let mut rules = vec![
            rule(Pattern::literal(b" ", false), None),
            rule(Pattern::regex(name, Alphabet::Text), Some(TerminalId(1))),
        ];
        rules.extend((2..).zip(&keywords).map(|(id, it)| {
            rule(Pattern::literal(it.as_bytes(), ignore_case), Some(TerminalId(id)))
        }));
        let built = Built::new(&rules, 1).unwrap();
        let (bytes, fast_path) = (pack_lexer(&built), pack_fast_path(&built, true, true));
        let near = |_| {
            let keyword = &keywords[rng.usize(..keywords.len())];
            let stem = [keyword.clone(), keyword.to_uppercase(), keyword[1..].into()]
                [rng.usize(..3)]
            .clone();
            stem + pick(rng, &[" ", " ", " ", "a ", "$ ", "é ", "' ", "\0", "\u{7F}"])
        };
        let (input, tables): (String, _) = ((0..200).map(near).collect(), LexerTables::new(&bytes));
        assert_eq!(
            lex(&tables, Some(&FastPathTables::new(&fast_path)), &input),
            lex(&tables, None, &input),
            "{keywords:?}"
        );
    }
}

/// Without names among them, the rest of a literal is compared at once, if it is short enough.
#[test]
fn literals_are_found_among_texts_that_resemble_them() {
    let rng = &mut Rng::with_seed(10);
    for _ in 0..200 {
        let literal = |first: char| {
            let rest: String = (0..rng.usize(..11)).map(|_| pick(rng, &["a", "b", "\0"])).collect();
            format!("{first}{rest}")
        };
        let literals: Vec<String> = "tffn".chars().map(literal).collect();
        let rule = |(text, terminal): (&str, u32)| Rule {
            pattern: Pattern::literal(text.as_bytes(), false).unwrap(),
            mode: 0,
            priority: terminal as i32,
            outcome: Outcome {
                terminal: (terminal > 0).then_some(TerminalId(terminal)),
                ..Outcome::default()
            },
        };
        let texts = [" "].into_iter().chain(literals.iter().map(String::as_str));
        let built = Built::new(&texts.zip(0..).map(rule).collect::<Vec<_>>(), 1).unwrap();
        let (bytes, fast_path) = (pack_lexer(&built), pack_fast_path(&built, true, true));
        let near = |_| {
            let literal = &literals[rng.usize(..literals.len())];
            literal[..literal.len() - rng.usize(..2)].to_owned() + pick(rng, &["", " ", "  ", "a"])
        };
        let (input, tables): (String, _) = ((0..40).map(near).collect(), LexerTables::new(&bytes));
        let fast = lex(&tables, Some(&FastPathTables::new(&fast_path)), &input);
        assert_eq!(fast, lex(&tables, None, &input), "{literals:?}");
    }
}

/// The states round a run are passed by a shift automaton, in blocks that may cut a character.
#[test]
fn escapes_are_passed_as_the_dfa_would() {
    let rng = &mut Rng::with_seed(11);
    for regex in [
        r#""([^"\\]|\\["\\n]|\\u[0-9a-f]{4})*""#,
        // These have a match inside the run, more states than fields, and only some letters.
        r#""([^"\\]|\\.)*"#,
        r#""([^"\\]|\\[n\\]|\\u[0-9a-f]{12})*""#,
        r#""([a-zé0 ]|\\[^a]|"")*""#,
    ] {
        let rule = |(regex, terminal): (&str, u32)| Rule {
            pattern: Pattern::regex(regex, Alphabet::Text).unwrap(),
            mode: 0,
            priority: 0,
            outcome: Outcome { terminal: Some(TerminalId(terminal)), ..Outcome::default() },
        };
        let built = Built::new(&[(regex, 1), (r#"[^"]"#, 2)].map(rule), 1).unwrap();
        let (bytes, fast_path) = (pack_lexer(&built), pack_fast_path(&built, true, true));
        let (tables, fast_path) = (LexerTables::new(&bytes), FastPathTables::new(&fast_path));
        let pieces = [r"\n", r"\\", r"\u00af", r"\u0123456789ab", "a", "é", "€", "abcdefgh0 "];
        for _ in 0..500 {
            let mut input = String::from('"');
            for _ in 0..rng.usize(..30) {
                let options =
                    if rng.usize(..20) == 0 { &["\"", "\\", r"\u0"] } else { &pieces[..] };
                input += pick(rng, options);
            }
            let fast = lex(&tables, Some(&fast_path), &input);
            assert_eq!(fast, lex(&tables, None, &input), "{regex} on {input}");
        }
    }
}
