//! The generated API, on the random `grammar!`s that build.rs writes.

use fastrand::Rng;
use lr_core::grammar::{Grammar as Bnf, TerminalId};
use lr_runtime::{ErrorKind, Grammar, Node, NodeKind, ParseError, Recovered, Terminal, Tree};
use properties::{earley, random};
use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::Range;

thread_local! {
    static ALIVE: Cell<isize> = const { Cell::new(0) };
    /// The values that are made before one panics.
    static FUSE: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Spells its tree, and counts its kind.
#[derive(Debug, PartialEq)]
struct Value(String);

impl Value {
    fn leaf(text: &str) -> Self {
        if FUSE.replace(FUSE.get().wrapping_sub(1)) == 0 {
            std::panic::resume_unwind(Box::new(()));
        }
        ALIVE.set(ALIVE.get() + 1);
        Self(text.into())
    }

    fn node(name: &str, span: Range<usize>, children: Vec<Self>) -> Self {
        Self::leaf(&spell(name, span, children.iter().map(|child| child.0.clone())))
    }
}

impl Drop for Value {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

fn spell(name: &str, span: Range<usize>, children: impl Iterator<Item = String>) -> String {
    format!(
        "{name}{}({})",
        if span.is_empty() { String::new() } else { format!("{span:?}") },
        children.collect::<String>()
    )
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

/// A text, and its tokens if it has nothing invalid.
struct Case {
    text: String,
    terminals: Option<Vec<TerminalId>>,
}

/// The grammar, with all the tokens that its `grammar!` declares.
fn bnf(text: &str) -> Bnf {
    let mut grammar = random::read(text);
    for name in ["a", "b", "c"] {
        if grammar.terminals.iter().all(|terminal| terminal.name != name) {
            grammar.add_terminal(name);
        }
    }
    grammar
}

fn cases(grammar: &Bnf) -> Vec<Case> {
    let rng = &mut Rng::with_seed(7);
    let inputs =
        [random::strings(grammar, 2), random::sentences_and_near_misses(grammar, rng, 60)].concat();
    let case = |terminals: Vec<TerminalId>| {
        let words =
            terminals.iter().map(|&it| grammar[it].name.replace('d', "é")).chain([String::new()]);
        let text: String =
            words.map(|word| ["", "", " ", " #12 "][rng.usize(..4)].to_owned() + &word).collect();
        Case { terminals: (!text.contains('é')).then_some(terminals), text }
    };
    inputs.into_iter().map(case).collect()
}

fn names(terminals: impl Iterator<Item = Terminal>) -> BTreeSet<String> {
    terminals
        .map(|terminal| if terminal == Terminal::END { "$".into() } else { terminal.to_string() })
        .collect()
}

/// What Earley allows after each prefix, `error` aside.
fn allowed(grammar: &Bnf, terminals: &[TerminalId]) -> Vec<BTreeSet<String>> {
    let names = |set: BTreeSet<TerminalId>| {
        set.into_iter().map(|it| grammar[it].name.clone()).filter(|name| name != "d").collect()
    };
    earley::continuations(grammar, terminals).into_iter().map(names).collect()
}

#[test]
fn expected_is_what_earley_allows() {
    macro_rules! check {
        ($name:ident, $text:expr) => {
            let grammar = bnf($text);
            for Case { text, terminals } in cases(&grammar) {
                let Some(terminals) = terminals else { continue };
                let allowed = allowed(&grammar, &terminals);
                let mut parser = $name::A().start();
                for (position, token) in $name::tokens(&text).enumerate().take(allowed.len()) {
                    assert_eq!(names(parser.expected()), allowed[position], "{}: {text}", $text);
                    assert_eq!(parser.push(token).is_ok(), position + 1 < allowed.len());
                }
                assert_eq!(Some(&names(parser.expected())), allowed.last(), "{}: {text}", $text);
                let result = $name::A().parse(&text);
                assert_eq!(
                    result.is_ok(),
                    earley::accepts(&grammar, &terminals),
                    "{}: {text}",
                    $text
                );
                result.err().inspect(|error| {
                    assert_eq!(Some(&names(error.expected())), allowed.last(), "{}: {text}", $text)
                });
            }
        };
    }
    for_each_grammar!(check);
}

fn spell_tree(node: Node<'_, '_>) -> String {
    match node.kind() {
        NodeKind::Rule(name) => {
            let own = || {
                node.children()
                    .filter(|child| child.kind() != NodeKind::Skipped && !child.span().is_empty())
            };
            let span = own()
                .next()
                .zip(own().last())
                .map_or(0..0, |(first, last)| first.span().start..last.span().end);
            assert!(node.depth() == 0 || span.is_empty() || span == node.span());
            spell(name, span, node.children().map(spell_tree))
        }
        NodeKind::Token(_) => node.text().into(),
        _ => String::new(),
    }
}

fn facts<G: Grammar>(error: &ParseError<G>) -> (ErrorKind, Option<Terminal>, Vec<Terminal>) {
    (error.kind(), error.found(), error.expected().collect())
}

#[test]
fn all_ways_of_parsing_agree() {
    let mut valid = 0;
    macro_rules! check {
        ($name:ident, $text:expr) => {
            for Case { text, .. } in cases(&bnf($text)) {
                let (streamed, tree) = ($name::A().parse_tokens($name::tokens(&text)), $name::A().tree(&text));
                let recovered = [$name::A().recover(&text), $name::A().recover_tokens($name::tokens(&text))];
                let trace = $name::A().trace(&text);
                match $name::A().parse(&text) {
                    Ok(value) => {
                        valid += 1;
                        assert_eq!(spell_tree(tree.as_ref().unwrap().root()), value.0, "{}: {text}", $text);
                        assert_eq!(streamed.unwrap(), value);
                        assert!(recovered.iter().all(|it| it.errors.is_empty() && it.value.as_ref() == Some(&value)));
                        let nodes = tree.unwrap().nodes().filter(|node| node.kind() != NodeKind::Skipped).count();
                        assert_eq!(trace.count(), nodes + 1, "a step for each node, and acceptance");
                    }
                    Err(error) => {
                        assert_eq!((tree.as_ref().err(), trace.error()), (Some(&error), Some(&error)));
                        for other in [&streamed.unwrap_err(), &recovered[0].errors[0], &recovered[1].errors[0]] {
                            assert_eq!(facts(other), facts(&error), "{}: {text}", $text);
                        }
                    }
                }
            }
        };
    }
    for_each_grammar!(check);
    assert!(valid > 400, "{valid}");
}

fn assert_lossless(tree: &Tree<'_>, text: &str) {
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text, "{tree}");
    for node in tree.nodes().filter(|node| node.children().next().is_some()) {
        assert_eq!(
            node.children().map(|child| child.text()).collect::<String>(),
            node.text(),
            "{tree}"
        );
    }
}

#[test]
fn leaves_give_back_the_input_even_if_it_is_broken() {
    let (mut broken, mut mended) = (0, 0);
    macro_rules! check {
        ($name:ident, $text:expr) => {
            for Case { text, .. } in cases(&bnf($text)) {
                let Recovered { value, errors } = $name::A().recover_tree(&text);
                assert_lossless(value.as_ref().unwrap(), &text);
                let recovered = $name::A().recover(&text);
                assert_eq!(recovered.errors, errors, "{}: {text}", $text);
                assert_eq!(value.unwrap().root().kind(), NodeKind::Rule("A"), "{}: {text}", $text);
                broken += usize::from(!errors.is_empty());
                mended += usize::from(!errors.is_empty() && recovered.value.is_some());
            }
        };
    }
    for_each_grammar!(check);
    assert!(mended * 2 > broken && broken > 400, "{mended} of {broken}");
}

#[test]
fn every_value_is_dropped_once_after_errors_and_panics() {
    let mut panics = 0;
    macro_rules! check {
        ($name:ident, $text:expr) => {
            for (Case { text, .. }, fuse) in
                cases(&bnf($text)).into_iter().zip([usize::MAX, 1, 3, 6].into_iter().cycle())
            {
                let ways: [&dyn Fn(); 3] = [
                    &|| drop($name::A().parse(&text)),
                    &|| drop($name::A().recover(&text)),
                    &|| drop($name::A().parse_tokens($name::tokens(&text))),
                ];
                for way in ways {
                    FUSE.set(fuse);
                    let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(way));
                    assert!(result.as_ref().err().is_none_or(|payload| payload.is::<()>()));
                    panics += usize::from(result.is_err());
                    assert_eq!(ALIVE.get(), 0, "{}: {text}", $text);
                }
            }
        };
    }
    for_each_grammar!(check);
    assert!(panics > 400, "{panics}");
}

#[test]
fn each_action_runs_once_and_plain_ways_of_parsing_agree() {
    macro_rules! check {
        ($name:ident, $text:expr) => {
            for Case { text, .. } in cases(&bnf($text)) {
                let (tree, streamed) =
                    ($name::A().tree(&text), $name::A().parse_tokens($name::tokens(&text)));
                FUSE.set(usize::MAX);
                match $name::A().parse(&text) {
                    Ok(value) => {
                        let tree = tree.unwrap();
                        let nodes = tree.nodes().filter(|it| it.kind() != NodeKind::Skipped);
                        assert_eq!(usize::MAX - FUSE.get(), nodes.count(), "{}: {text}", $text);
                        assert_eq!(spell_tree(tree.root()), value.0, "{}: {text}", $text);
                        assert_eq!(streamed.unwrap(), value);
                    }
                    Err(error) => assert_eq!(facts(&streamed.unwrap_err()), facts(&error)),
                }
                assert_eq!(ALIVE.get(), 0, "{}: {text}", $text);
            }
        };
    }
    for_each_grammar!(check);
}

#[test]
fn tables_are_right_where_their_integers_grow() {
    macro_rules! check {
        ($name:ident, $size:expr) => {
            for number in 0..$size {
                assert_eq!($name::start().parse(&format!(" k{number} !")), Ok(number));
            }
            assert_eq!($name::start().parse("!").unwrap_err().expected().count(), $size);
        };
    }
    for_each_size!(check);
}
