//! All ways of parsing agree, on the grammars with mixed features that build.rs writes.

use fastrand::Rng;
use lr_runtime::{
    Cursor, Document, ErrorKind, Grammar, Node, NodeKind, ParseError, Recovered, Rejection, Scan,
    Scanner, Terminal, Tree,
};
use properties::random;
use std::ops::Range;

/// Each input is parsed under all of these values of `max_depth`.
const DEPTHS: [usize; 5] = [1, 2, 3, 5, 10_000];

/// One of the grammars.
struct Mixture {
    name: &'static str,
    /// The grammar before its terminals were dressed.
    plain: &'static str,
    dresses: [&'static str; 6],
    /// Whether `recover` decides its repairs as `recover_tree` does.
    looks_back: bool,
    /// Parses each of the texts in every way, under a limit on the depth.
    check: fn(&[String], usize) -> Vec<Results>,
    /// It gives nothing for a grammar with forks.
    parse_owned: fn(&str, usize) -> Option<Parsed>,
}

/// What all ways of parsing can say of an error.
#[derive(Clone, Debug, PartialEq)]
struct Fault {
    kind: ErrorKind,
    span: Range<usize>,
    expected: Vec<Terminal>,
}

/// The spelling of a tree, or the first error.
type Parsed = Result<String, Fault>;

/// The spelling of a repaired tree, and all errors.
#[derive(Debug)]
struct Repaired {
    value: Option<String>,
    faults: Vec<Fault>,
    messages: Vec<String>,
}

/// What came of one text.
#[derive(Debug)]
struct Results {
    parse: Parsed,
    tree: Parsed,
    trace: Option<Fault>,
    parse_tokens: Parsed,
    tree_tokens: Parsed,
    recover: Repaired,
    recover_tree: Repaired,
    recover_tokens: Repaired,
}

/// Ends a line wherever the parser can take that. A `#` and one more byte are a comment.
macro_rules! scanner {
    () => {
        #[derive(Clone, Default, PartialEq)]
        struct Lines;

        impl Scanner<G> for Lines {
            const ASK_BEFORE: Option<&[u8]> = Some(b"#");

            fn scan(&mut self, at: &Cursor<'_, G>) -> Scan {
                if at.rest().starts_with('#') {
                    return Scan::Skip(2);
                }
                let is_new = at.skipped().contains('\n') && at.previous() != Some(G::LINE);
                if is_new && at.can_shift(G::LINE) { Scan::Token(G::LINE, 0) } else { Scan::Pass }
            }
        }
    };
}

macro_rules! check {
    ($entry:ident, $learns:literal) => {
        |texts, depth| {
            let model = &*Box::leak(Box::new(G::$entry().learn(texts)));
            let parser = || {
                let parser = G::$entry().max_depth(depth);
                if $learns { parser.with_model(model) } else { parser }
            };
            let mut document = parser().open("");
            let mut all = Vec::new();
            for text in texts {
                let recovered_tree = parser().recover_tree(text);
                let tree = recovered_tree.value.as_ref().unwrap();
                assert_eq!(&tree.leaves().map(|it| it.text()).collect::<String>(), text);
                tree.nodes().for_each(access);
                check_edit(&mut document, text, &recovered_tree);
                all.push(Results {
                    parse: parsed(parser().parse(text), |it| it),
                    tree: parsed(parser().tree(text), spell_tree),
                    trace: parser().trace(text).error().map(fault),
                    parse_tokens: parsed(parser().parse_tokens(G::tokens(text)), |it| it),
                    tree_tokens: parsed(parser().tree_tokens(text, G::tokens(text)), spell_tree),
                    recover: repaired(parser().recover(text), |it| it),
                    recover_tree: repaired(recovered_tree, spell_tree),
                    recover_tokens: repaired(parser().recover_tokens(G::tokens(text)), |it| it),
                });
            }
            all
        }
    };
}

macro_rules! parse_owned {
    ($entry:ident) => {
        |text, depth| {
            let tokens =
                G::tokens(text).map(|it| it.map(|it| (it.span().start, it, it.span().end)));
            Some(G::$entry().max_depth(depth).parse_owned(tokens).map_err(|it| match it {
                Rejection::Syntax(unexpected) => fault(&unexpected.error),
                Rejection::Lexer(error) => fault(&error),
                Rejection::Action(_) => {
                    Fault { kind: ErrorKind::Action, span: 0..0, expected: Vec::new() }
                }
            }))
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/mixtures.rs"));

fn allow(name: &str) -> Result<(), &'static str> {
    if name == "boom" { Err("a bad name") } else { Ok(()) }
}

/// Spans stand in brackets, so that they can be left out.
fn spell(name: &str, span: Range<usize>, children: &[String]) -> String {
    let span = if span.is_empty() { String::new() } else { format!("{span:?}") };
    format!("{name}[{span}]({})", children.concat())
}

fn spell_tree(tree: Tree<'_>) -> String {
    fn spell_node(node: Node<'_, '_>) -> Option<String> {
        let NodeKind::Rule(name) = node.kind() else { return None };
        let tokens = node.descendants().filter(|it| matches!(it.kind(), NodeKind::Token(_)));
        let span = tokens.map(|it| it.span()).reduce(|a, b| a.start..b.end).unwrap_or_default();
        if name == "quoted" {
            return Some(spell(name, 0..0, &[]));
        }
        Some(spell(name, span, &Vec::from_iter(node.children().filter_map(spell_node))))
    }
    spell_node(tree.root()).unwrap()
}

fn without_spans(spelt: &str) -> String {
    spelt.split(['[', ']']).step_by(2).collect()
}

fn fault<G: Grammar>(error: &ParseError<G>) -> Fault {
    Fault { kind: error.kind(), span: error.span(), expected: error.expected().collect() }
}

fn parsed<G: Grammar, T>(result: Result<T, ParseError<G>>, spell: fn(T) -> String) -> Parsed {
    result.map(spell).map_err(|it| fault(&it))
}

fn repaired<G: Grammar<Error = &'static str>, T>(
    recovered: Recovered<G, T>,
    spell: fn(T) -> String,
) -> Repaired {
    Repaired {
        value: recovered.value.map(spell),
        faults: recovered.errors.iter().map(fault).collect(),
        messages: recovered.errors.iter().map(|it| format!("{it} {:?}", it.repairs())).collect(),
    }
}

/// Edits `document` until it has `text`, of which `fresh` is the tree.
fn check_edit<G: Grammar<Input = str, Error = &'static str>>(
    document: &mut Document<G>,
    text: &str,
    fresh: &Recovered<G, Tree<'_>>,
) {
    let same = document.text().bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count();
    let same = text.floor_char_boundary(same);
    document.edit(same..document.text().len(), &text[same..]).unwrap();
    let place = |it: Node<'_, '_>| (it.kind(), it.span(), it.depth());
    let nodes = fresh.value.as_ref().unwrap().nodes();
    assert!(document.root().descendants().map(place).eq(nodes.map(place)), "{text:?}");
    let labelled = fresh.value.as_ref().unwrap().labelled().to_string();
    assert_eq!(document.root().labelled().to_string(), labelled, "{text:?}");
    assert_eq!(document.errors(), fresh.errors, "{text:?}");
}

impl Mixture {
    fn dress<'a>(&self, terminal: &'a str) -> &'a str {
        match terminal.as_bytes() {
            [letter] => self.dresses[usize::from(letter - b'a')],
            _ => terminal,
        }
    }

    fn has(&self, dress: &str) -> bool {
        self.plain
            .split([' ', ';'])
            .any(|it| ["a", "b", "c", "d"].contains(&it) && self.dress(it) == dress)
    }

    /// Sentences and near misses. In one of three, actions may fail.
    fn inputs(&self) -> Vec<String> {
        let grammar = random::read(self.plain);
        let rng = &mut Rng::with_seed(3);
        let mut texts = Vec::new();
        for terminals in random::sentences_and_near_misses(&grammar, rng, 30) {
            let may_fail = rng.usize(..3) == 0;
            let mut text = String::new();
            for &terminal in terminals.iter().take(40) {
                let spellings: &[&str] = match self.dress(&grammar[terminal].name) {
                    "NAME" if may_fail => &["x ", "boom "],
                    "NAME" => &["x ", "keys ", "key ", "y "],
                    "NUM" if may_fail => &["1 ", "999 "],
                    "NUM" => &["1 ", "25 "],
                    "\"key\"" => &["key "],
                    "quoted" => &["<>", "<a {x} b>", "<é> (a (b)) ", "<{}{}>", "<{}{}a{x}>"],
                    "LINE" => &["\n", "#;\n", "\n#a"],
                    "LONG" => &["[]", "[a ; b] "],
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

    /// Compares the ways that read text, on a text for which no action fails.
    fn compare_text(&self, results: &Results) -> Result<(), &'static str> {
        let Results { parse, tree, trace, recover, recover_tree, .. } = results;
        // A scanner's empty token lies before skipped text for `span!`, and a node begins after it.
        let has_spans = !self.has("LINE") && parse.as_ref().is_ok_and(|it| it.contains(".."));
        let fair =
            |it: &Parsed| it.clone().map(|it| if has_spans { it } else { without_spans(&it) });
        require(fair(parse) == fair(tree), "`parse` and `tree` differ")?;
        require(trace.as_ref() == parse.as_ref().err(), "`parse` and `trace` differ")?;
        compare_recovery(parse, recover)?;
        compare_recovery(tree, recover_tree)?;
        if self.looks_back {
            // Where `recover` gives up, the tree may yet come to a mistake.
            let shared = recover.value.as_ref().map_or(recover.messages.len(), |_| usize::MAX);
            let of_tree = recover_tree.messages.iter().take(shared);
            require(
                of_tree.eq(&recover.messages),
                "the errors of `recover` and `recover_tree` differ",
            )?;
            let shapes = recover.value.iter().zip(&recover_tree.value);
            let is_same =
                { shapes }.all(|(value, tree)| without_spans(value) == without_spans(tree));
            require(is_same, "the values of `recover` and `recover_tree` differ")?;
        }
        Ok(())
    }

    /// Compares the ways that take tokens, likewise.
    fn compare_streams(
        &self,
        results: &Results,
        owned: Option<Parsed>,
    ) -> Result<(), &'static str> {
        let Results { parse, tree, parse_tokens, tree_tokens, recover_tokens, .. } = results;
        let kind = |it: &Parsed| it.clone().map_err(|it| it.kind);
        // The lexer alone cannot ask the parser, and knows no limit on open modes.
        let is_too_deep = kind(parse) == Err(ErrorKind::TooDeep);
        let needs_parser =
            self.has("LINE") || self.has("\"key\"") || (self.has("quoted") && is_too_deep);
        if !needs_parser {
            require(kind(parse) == kind(parse_tokens), "`parse` and `parse_tokens` differ")?;
            require(kind(tree) == kind(tree_tokens), "`tree` and `tree_tokens` differ")?;
        }
        // `parse_owned` looks at the next token before it reduces, so it may miss a mistake.
        if let Some(owned) = owned {
            let is_same = match kind(parse_tokens) {
                Err(ErrorKind::Mistake) => owned.is_err(),
                other => other == kind(&owned),
            };
            require(is_same, "`parse_tokens` and `parse_owned` differ")?;
        }
        compare_recovery(parse_tokens, recover_tokens)
    }
}

fn require(holds: bool, complaint: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(complaint) }
}

/// Recovery gives the value of valid input, and begins with the same error for any other.
fn compare_recovery(parsed: &Parsed, repaired: &Repaired) -> Result<(), &'static str> {
    let mut faults = repaired.faults.iter().filter(|it| it.kind != ErrorKind::Mistake);
    match parsed {
        Ok(value) => require(
            repaired.faults.is_empty() && repaired.value.as_ref() == Some(value),
            "recovery differs on valid input",
        ),
        // The repair of a later error may take a mistake away, or settle a fork for another reading.
        Err(Fault { kind: ErrorKind::Mistake, .. }) => {
            require(!repaired.faults.is_empty(), "recovery lets a mistake pass")
        }
        Err(first) => require(faults.next() == Some(first), "recovery has another first error"),
    }
}

/// What holds whether or not an action fails.
fn compare_actions(results: &Results, owned: &Option<Parsed>) -> Result<(), &'static str> {
    let Results { parse, tree, parse_tokens, recover, recover_tokens, .. } = results;
    require(parse.is_err() || tree.is_ok(), "`parse` accepts what `tree` refuses")?;
    require(owned.iter().all(|it| it.is_ok() == parse_tokens.is_ok()), "`parse_owned` differs")?;
    for (parsed, repaired) in [(parse, recover), (parse_tokens, recover_tokens)] {
        require(parsed.is_ok() == repaired.faults.is_empty(), "only one way finds an error")?;
        let is_too_deep = repaired.faults.iter().any(|it| it.kind == ErrorKind::TooDeep);
        require(!is_too_deep || repaired.value.is_none(), "there is a value past the limit")?;
    }
    require(tree.is_err() || recover.faults.first() == parse.as_ref().err(), "another action fails")
}

#[test]
fn all_ways_of_parsing_agree() {
    let mut outcomes = Vec::new();
    let mut complaints = Vec::new();
    for mixture in MIXTURES {
        let texts = mixture.inputs();
        for depth in DEPTHS {
            for (text, results) in texts.iter().zip((mixture.check)(&texts, depth)) {
                let owned = (mixture.parse_owned)(text, depth);
                let mut verdict = compare_actions(&results, &owned);
                if !text.contains("boom") && !text.contains("999") {
                    verdict = verdict
                        .and_then(|()| mixture.compare_text(&results))
                        .and_then(|()| mixture.compare_streams(&results, owned));
                }
                if let Err(complaint) = verdict {
                    complaints.push(format!(
                        "{complaint}: {} {depth} {text:?}\n{results:?}",
                        mixture.name
                    ));
                }
                outcomes.push(results.parse.err().map(|it| it.kind));
            }
        }
    }
    complaints.sort_by_key(|it| (it.split(':').next().map(String::from), it.len()));
    complaints.dedup_by(|a, b| a.split(':').next() == b.split(':').next());
    assert!(complaints.is_empty(), "{}", complaints.join("\n\n"));

    use ErrorKind::{Action, InvalidToken, Mistake, TooDeep, UnexpectedEnd, UnexpectedToken};
    let kinds = [Action, InvalidToken, Mistake, TooDeep, UnexpectedEnd, UnexpectedToken];
    for outcome in kinds.map(Some).into_iter().chain([None]) {
        let count = outcomes.iter().filter(|&&it| it == outcome).count();
        assert!(count > 50, "only {count} inputs end in {outcome:?}");
    }
}
