//! The help of each conflict in random `grammar!`s is read from the message and applied to the
//! source. Then that conflict must be gone, and no new one there.

use fastrand::Rng;
use lr_core::explain::Rivals;
use lr_core::grammar::{ProductionId, TerminalId};
use lr_core::sets::Sets;
use lr_core::table::Table;
use lr_syntax::diagnostic::{Diagnostic, Severity};
use std::collections::{BTreeMap, BTreeSet};

const RULES: [&str; 4] = ["p", "q", "r", "s"];
const TOKENS: [&str; 4] = ["\"a\"", "\"b\"", "\"c\"", "\"d\""];

/// The header, the levels, each rule's head and each alternative have a line of their own.
fn random_source(rng: &mut Rng) -> Vec<String> {
    let token = |rng: &mut Rng| TOKENS[rng.usize(..TOKENS.len())];
    let method = ["", "", "", "", "#[method(lalr)]", "#[method(slr)]", "#[method(lr0)]"];
    let levels =
        ["", "", r#"left "a";"#, r#"precedence "a" "b" "c" "d";"#, r#"nonassoc "c"; right "a";"#];
    let mut lines =
        vec![method[rng.usize(..7)].into(), "grammar G;".into(), levels[rng.usize(..5)].to_owned()];
    let rules = &RULES[..rng.usize(1..=RULES.len())];
    for (index, rule) in rules.iter().enumerate() {
        lines.push(format!("{}rule {rule} {{", if index == 0 { "pub " } else { "" }));
        for _ in 0..rng.usize(1..=3) {
            let symbol = |rng: &mut Rng| {
                let name = if rng.bool() { token(rng) } else { rules[rng.usize(..rules.len())] };
                name.to_owned() + ["?", "*", "+"].get(rng.usize(..24)).unwrap_or(&"")
            };
            let symbols = match rng.u8(..12) {
                0 => "()".into(),
                1 => format!("{rule} {} {rule}", symbol(rng)),
                2 | 3 => token(rng).into(),
                _ => (0..rng.usize(1..=3)).map(|_| symbol(rng)).collect::<Vec<_>>().join(" "),
            };
            lines.push(match rng.u8(..16) {
                0 => format!("#[prefer_shift({})] {symbols},", token(rng)),
                1 if lines[2].contains("\"a\"") => format!("#[prec(\"a\")] {symbols},"),
                _ => format!("{symbols},"),
            });
        }
        lines.push("}".into());
    }
    lines
}

/// An alternative as messages name it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Alternative {
    line: usize,
    text: String,
}

/// A terminal, and the alternatives that can end before it. `None` is a shift or acceptance.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Conflict {
    terminal: String,
    rivals: BTreeSet<Option<Alternative>>,
}

struct Verdict {
    errors: Vec<Diagnostic>,
    conflicts: BTreeSet<Conflict>,
}

/// There is none if the grammar has a fault other than conflicts.
fn check(lines: &[String]) -> Option<Verdict> {
    let locate = |span: proc_macro2::Span| lr_syntax::diagnostic::Position {
        file: String::new(),
        line: span.start().line,
        column: span.start().column,
    };
    let (definition, mut diagnostics) = lr_syntax::read(lines.join("\n").parse().unwrap(), locate);
    let definition = definition.unwrap();
    lr_syntax::check::check(&definition, &mut diagnostics);
    let mut errors = diagnostics.into_sorted();
    errors.retain(|it| it.severity == Severity::Error);
    errors.iter().all(|it| it.detail.contains("the parser can end")).then_some(())?;

    let (grammar, alternatives) = (&definition.lowered.grammar, &definition.lowered.alternatives);
    let method = definition.file.header.attributes.method.unwrap_or_default();
    let table = Table::new(grammar, &Sets::new(grammar), method).unwrap();
    let alternative = |id: Option<ProductionId>| {
        let written = alternatives.get(grammar[id?].origin)?;
        Some(Alternative { line: written.place.first.start().line, text: written.text.clone() })
    };
    let conflict = |rivals: Rivals| Conflict {
        terminal: match rivals.terminal {
            TerminalId::END => "the end of input".into(),
            terminal => grammar[terminal].name.clone(),
        },
        rivals: [rivals.other_reduction(), Some(rivals.production)].map(alternative).into(),
    };
    let conflicts = table.conflicts.iter().flat_map(Rivals::of).map(conflict).collect();
    Some(Verdict { errors, conflicts })
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

/// The conflict that the notes in `text` tell of.
fn reported(text: &str, line: usize) -> Conflict {
    let own = Alternative { line, text: between(text, "can end `", "`").unwrap().into() };
    let other = match text.split_once("or end `") {
        Some((_, rest)) => Some(Alternative {
            line: between(rest, "(line ", ")").unwrap().parse().unwrap(),
            text: rest.split_once('`').unwrap().0.into(),
        }),
        None => text.contains("or end the same").then(|| own.clone()),
    };
    let terminal = between(text, "note: on ", " the parser").unwrap().into();
    Conflict { terminal, rivals: [Some(own), other].into() }
}

/// Does what `help` says of the alternative on `line`, and names the kind of edit.
fn follow(help: &str, line: usize, lines: &mut [String]) -> &'static str {
    if let Some(rules) = between(help, "put #[inline] on ", ", so") {
        for rule in rules.split('`').skip(1).step_by(2) {
            let head = lines.iter_mut().find(|it| it.contains(&format!("rule {rule} {{")));
            head.unwrap().insert_str(0, "#[inline] ");
        }
        "inline"
    } else if let Some((_, restriction)) = help.split_once("before its first symbol: ") {
        let line: usize = between(help, "on line ", " ").unwrap().parse().unwrap();
        let symbols = lines[line - 1].rfind("] ").map_or(0, |it| it + 2);
        lines[line - 1].insert_str(symbols, restriction);
        "restriction"
    } else if let Some(tokens) = between(help, "#[fork", "]") {
        let line = between(help, "on line ", ":").map_or(line, |it| it.parse().unwrap());
        lines[line - 1].insert_str(0, &format!("#[fork{tokens}] "));
        "fork"
    } else if let Some(tokens) = between(help, "#[prefer_shift(", ")]") {
        let line = between(help, "on line ", ":").map_or(line, |it| it.parse().unwrap());
        lines[line - 1].insert_str(0, &format!("#[prefer_shift({tokens})] "));
        "prefer_shift"
    } else if let Some(tokens) = between(help, "right: left ", ";") {
        lines[2] += &format!(" left {tokens};");
        "level"
    } else if help.contains("gives no associativity") {
        lines[2] = lines[2].replace("precedence", "left");
        "associativity"
    } else if let Some(method) = between(help, "#[method(", ")]") {
        lines[0] = format!("#[method({method})]");
        "method"
    } else {
        panic!("this names no edit: {help}")
    }
}

#[test]
fn following_a_help_removes_its_conflict_and_brings_no_other() {
    let (rng, mut kinds) = (&mut Rng::with_seed(21), BTreeMap::<&str, usize>::new());
    for _ in 0..1_000 {
        let source = random_source(rng);
        let Some(before) = check(&source) else { continue };
        for error in before.errors.iter().filter(|it| it.detail.contains("help: ")).take(3) {
            let text = error.detail.split_whitespace().collect::<Vec<_>>().join(" ");
            let (line, mut edited) = (error.place.first.start().line, source.clone());
            let ways: Vec<&str> =
                text.split_once("help: ").unwrap().1.split("help: or, ").collect();
            for help in ways[source.len() % ways.len()].split("help: ") {
                *kinds.entry(follow(help, line, &mut edited)).or_default() += 1;
            }
            let story = format!("{}\n{}", edited.join("\n"), error.detail);
            let after = check(&edited).unwrap_or_else(|| panic!("a new fault in {story}"));
            if edited.iter().any(|it| it.contains("!(")) {
                // The copies of rules have other names, so only the number of errors can be compared.
                assert!(after.errors.len() <= before.errors.len(), "{story}");
            } else if edited[0] == source[0] {
                let conflict = reported(&text, line);
                assert!(before.conflicts.contains(&conflict), "{conflict:?} in {story}");
                assert!(!after.conflicts.contains(&conflict), "{story}");
                assert!(after.conflicts.is_subset(&before.conflicts), "{story}");
            } else {
                assert!(after.errors.iter().all(|it| !it.message.contains("too weak")), "{story}");
            }
        }
    }
    assert!(kinds.remove("restriction").is_some());
    assert!(kinds.len() == 6 && kinds.values().all(|&count| count >= 3), "{kinds:?}");
}
