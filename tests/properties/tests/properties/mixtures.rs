//! All ways of parsing agree, on the grammars with mixed features that build.rs writes.

use fastrand::Rng;
use lr_runtime::{Cursor, ErrorKind, Grammar, Node, NodeKind, ParseError, Scan, Scanner};
use properties::random;
use std::ops::Range;

/// Ends a line wherever the parser can take that.
macro_rules! scanner {
    () => {
        #[derive(Clone, Default, PartialEq)]
        struct Lines;

        impl Scanner<G> for Lines {
            fn scan(&mut self, at: &Cursor<'_, G>) -> Scan {
                let is_new = at.skipped().contains('\n') && at.previous() != Some(G::LINE);
                if is_new && at.can_shift(G::LINE) { Scan::Token(G::LINE, 0) } else { Scan::Pass }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/mixtures.rs"));

/// Spans stand in brackets, so that they can be left out.
fn spell(name: &str, span: Range<usize>, children: &[String]) -> String {
    format!(
        "{name}[{}]({})",
        if span.is_empty() { String::new() } else { format!("{span:?}") },
        children.concat()
    )
}

fn spell_tree(node: Node<'_, '_>) -> Option<String> {
    let NodeKind::Rule(name) = node.kind() else { return None };
    let tokens = node.descendants().filter(|it| matches!(it.kind(), NodeKind::Token(_)));
    let span = tokens.map(|it| it.span()).reduce(|a, b| a.start..b.end).unwrap_or_default();
    Some(spell(name, span, &Vec::from_iter(node.children().filter_map(spell_tree))))
}

fn without_spans(spelt: String) -> String {
    spelt.split(['[', ']']).step_by(2).collect()
}

fn inputs(plain: &str, dresses: [&str; 4]) -> Vec<String> {
    let (grammar, rng) = (random::read(plain), &mut Rng::with_seed(3));
    let mut texts = Vec::new();
    for terminals in random::sentences_and_near_misses(&grammar, rng, 120) {
        let mut text = String::new();
        for name in terminals.iter().take(40).map(|&it| &grammar[it].name) {
            let spellings: &[&str] =
                match *dresses.get(usize::from(name.as_bytes()[0] - b'a')).unwrap_or(&&name[..]) {
                    "NAME" => &["x ", "keys ", "key ", "y "],
                    "\"key\"" => &["key "],
                    "quoted" => &["<>", "<a {x} b>", "<é> (a (b)) "],
                    "LINE" => &["\n"],
                    "error" => &["? ;", ";"],
                    _ => &["! "],
                };
            text += spellings[rng.usize(..spellings.len())];
        }
        if rng.usize(..8) == 0 {
            text.truncate(text.floor_char_boundary(rng.usize(..=text.len())));
        }
        texts.push(text);
    }
    texts
}

fn facts<G: Grammar>(error: &ParseError<G>) -> impl PartialEq + std::fmt::Debug + use<G> {
    (error.kind(), error.span(), Vec::from_iter(error.expected()))
}

#[test]
fn all_ways_of_parsing_agree() {
    let (mut valid, mut broken) = (0, 0);
    macro_rules! check {
        ($module:ident, $plain:expr, $dresses:expr, $has_scanner:expr, $is_lexed_alone:expr) => {{
            use $module::G;
            let mut document = G::A().open("");
            for text in &inputs($plain, $dresses) {
                let context = format!("{}: {text:?}", stringify!($module));
                let (parsed, recovered, tree) =
                    (G::A().parse(text), G::A().recover(text), G::A().recover_tree(text));
                // A scanner's empty token lies before skipped text for `span!`, and a node begins after it.
                let fair = |it: String| if $has_scanner { without_spans(it) } else { it };
                let spelt = G::A().tree(text).map(|it| spell_tree(it.root()).unwrap());
                assert_eq!(spelt.map(fair), parsed.clone().map(fair), "{context}");
                assert_eq!(G::A().trace(text).error(), parsed.as_ref().err(), "{context}");
                // The repair of a later error may take a mistake away, or settle a fork for a reading with one.
                let is_mistake = |it: &ParseError<G>| it.kind() == ErrorKind::Mistake;
                if parsed.as_ref().is_err_and(is_mistake) {
                    assert!(!recovered.errors.is_empty(), "{context}");
                } else {
                    let first = recovered.errors.iter().find(|it| !is_mistake(it)).map(facts);
                    assert_eq!(first, parsed.as_ref().err().map(facts), "{context}");
                }
                assert_eq!(recovered.errors, tree.errors, "{context}");
                assert!(
                    parsed.is_err() || parsed.as_ref().ok() == recovered.value.as_ref(),
                    "{context}"
                );

                let (errors, tree) = (tree.errors, tree.value.unwrap());
                assert_eq!(&tree.leaves().map(|it| it.text()).collect::<String>(), text);
                tree.nodes().for_each($module::access);
                if let Some(value) = recovered.value {
                    assert_eq!(
                        Some(without_spans(value)),
                        spell_tree(tree.root()).map(without_spans),
                        "{context}"
                    );
                }

                let same =
                    document.text().bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count();
                let same = text.floor_char_boundary(same);
                document.edit(same..document.text().len(), &text[same..]).unwrap();
                let place = |it: Node<'_, '_>| (it.kind(), it.span(), it.depth());
                assert!(
                    document.root().descendants().map(place).eq(tree.nodes().map(place)),
                    "{context}"
                );
                assert_eq!(document.errors(), errors, "{context}");

                if $is_lexed_alone {
                    let mut parser = G::A().start();
                    let pushed = G::tokens(text)
                        .try_for_each(|it| parser.push(it))
                        .and_then(|()| parser.finish());
                    for other in [G::A().parse_tokens(G::tokens(text)), pushed] {
                        assert_eq!(
                            other.map_err(|it| it.kind()),
                            parsed.clone().map_err(|it| it.kind()),
                            "{context}"
                        );
                    }
                }
                *if parsed.is_ok() { &mut valid } else { &mut broken } += 1;
            }
        }};
    }
    for_each_mixture!(check);
    assert!(valid > 300 && broken > 300, "{valid} valid, {broken} broken");
}
