//! Expected outlines, values and verdicts are CPython 3.13's.
//!
//! In `cases/`, a program is one line, written with the signs in `SIGNS`. In `accepted.txt` the
//! line after it is its outline.

use python::ast::{Constant, Context, ExprId, ExprKind, Module, ParameterKind, StmtKind};
use std::process::Command;

const SIGNS: [(char, &str); 6] =
    [('⏎', "\n"), ('␍', "\r"), ('→', "\t"), ('␌', "\x0c"), ('␛', "\u{feff}"), ('␀', "\0")];

fn program(line: &str) -> String {
    SIGNS.iter().fold(line.into(), |text, &(sign, meant)| text.replace(sign, meant))
}

fn accepted() -> impl Iterator<Item = (String, &'static str)> {
    let mut lines = include_str!("cases/accepted.txt").lines();
    std::iter::from_fn(move || Some((program(lines.next()?), lines.next()?.trim())))
}

fn refused() -> impl Iterator<Item = String> {
    include_str!("cases/refused.txt").lines().map(program)
}

/// The exit status of `outline` and its lines, sorted. `test` names the file that it reads.
fn outline(test: &str, source: &str) -> (Option<i32>, Vec<String>) {
    let path = format!("{}/{test}.py", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, source).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_outline")).arg(path).output().unwrap();
    let mut lines: Vec<_> =
        str::from_utf8(&output.stdout).unwrap().lines().map(Into::into).collect();
    lines.sort();
    (output.status.code(), lines)
}

fn first_statement(module: &Module<'_>) -> StmtKind {
    module[module.iter(module.body).next().unwrap()].kind
}

/// A literal or a name, much as `repr` shows it. An f-string's parts are joined by `+`.
fn show(module: &Module<'_>, id: ExprId) -> String {
    match module[id].kind {
        ExprKind::Constant(Constant::Str(text)) => format!("{:?}", &module[text]),
        ExprKind::Constant(Constant::Bytes(bytes)) => format!("{:?}", &module[bytes]),
        ExprKind::Constant(Constant::BigInt(integer)) => module[integer].to_string(),
        ExprKind::Constant(other) => format!("{other:?}"),
        ExprKind::Name { id, .. } => module[id].into(),
        ExprKind::JoinedStr { values } => {
            module.iter(values).map(|it| show(module, it)).collect::<Vec<_>>().join("+")
        }
        ExprKind::FormattedValue { value, conversion, format_spec } => {
            let conversion = conversion.map_or(String::new(), |it| format!("!{it:?}"));
            let format = format_spec.map_or(String::new(), |it| format!(":{}", show(module, it)));
            format!("{{{}{conversion}{format}}}", show(module, value))
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn outlines_are_cpythons() {
    for (source, expected) in accepted() {
        let mut expected: Vec<String> = expected.split_terminator(", ").map(Into::into).collect();
        expected.sort();
        assert_eq!(outline("accepted", &source), (Some(0), expected), "{source:?}");
    }
}

#[test]
fn what_cpython_refuses_is_refused() {
    for source in refused() {
        assert!(python::parse(&source).is_err(), "{source:?}");
    }
    assert_eq!(outline("refused", "a b"), (Some(1), vec![]));
}

#[test]
fn literals_and_names_are_decoded() {
    for (source, expected) in [
        ("0xFF_ff", "Int(65535)"),
        ("0o17", "Int(15)"),
        ("0b1_01", "Int(5)"),
        ("18446744073709551615", "Int(18446744073709551615)"),
        ("0x1_0000_0000_0000_0000", "18446744073709551616"),
        ("1_0.2_5e-1", "Float(1.025)"),
        ("1e999", "Float(inf)"),
        ("5.J", "Imaginary(5.0)"),
        ("ﬁªＸ", "fiaX"),
        (r"'\x41\101\u00e9\U00000042\N{digit one}\N{LINE FEED}\t\q\''", r#""AAéB1\n\t\\q'""#),
        ("'a\\\r\nb' '''c\r\nd\re''' r'''\\n\r\n'''", r#""abc\nd\ne\\n\n""#),
        ("'' \"\"\"\"\"\" '\"' u'a'", r#""\"a""#),
        (r"b'\xff\777\u' rb'\0' B'a'", "[255, 255, 92, 117, 92, 48, 97]"),
        ("'a' f'{{b}}\\n{c!a:>{d}}' '' 'e' rf'\\n'", r#""a{b}\n"+{c!Ascii:">"+{d}}+"e\\n""#),
        ("f'a{ b = }{c=:d}{e= !s}'", r#""a b = "+{b!Repr}+"c="+{c:"d"}+"e= "+{e!Str}"#),
    ] {
        let module = python::parse(source).unwrap();
        let StmtKind::Expr { value } = first_statement(&module) else { panic!("{source}") };
        assert_eq!(show(&module, value), expected, "{source}");
    }
}

#[test]
fn nodes_have_spans_contexts_and_kinds() {
    let source = "for (a, *b) in (c) + d:\n    e  # f\n\ng";
    let module = python::parse(source).unwrap();
    let texts: Vec<_> =
        module.iter(module.body).map(|it| &source[module[it].span.range()]).collect();
    assert_eq!(texts, ["for (a, *b) in (c) + d:\n    e", "g"]);
    let StmtKind::For { target, iter, .. } = first_statement(&module) else { panic!() };
    assert_eq!(&source[module[iter].span.range()], "(c) + d");
    let ExprKind::Tuple { elts, ctx: Context::Store } = module[target].kind else { panic!() };
    let last = module[module.iter(elts).last().unwrap()].kind;
    assert!(matches!(last, ExprKind::Starred { ctx: Context::Store, .. }));

    use ParameterKind::*;
    let module = python::parse("def f(a, /, b, *c, d, **e): pass").unwrap();
    let StmtKind::FunctionDef { args, .. } = first_statement(&module) else { panic!() };
    let kinds: Vec<_> = module.iter(args).map(|it| module[it].kind).collect();
    assert_eq!(
        kinds,
        [PositionalOnly, PositionalOrKeyword, VarPositional, KeywordOnly, VarKeyword]
    );

    let module = python::parse("from ....a . b.c import d").unwrap();
    let StmtKind::ImportFrom { module: Some(path), level, .. } = first_statement(&module) else {
        panic!()
    };
    assert_eq!((&module[path], level), ("a.b.c", 4));
}

#[test]
fn errors_name_their_cause_and_place() {
    for (source, expected) in [
        ("a = 1 +\n", "1:8: expected expression, found end of line"),
        ("if a:\n  b\n c", "3:2: this line lines up with no block"),
        ("a\nf(b=1, c)", "2:3: a positional argument cannot follow a keyword argument"),
        ("f'{a}}'", "1:6: a `}` in an f-string must be doubled"),
    ] {
        assert_eq!(python::parse(source).unwrap_err().to_string(), expected);
    }
}

#[test]
fn the_limits_are_cpythons() {
    let brackets = |depth| "(".repeat(depth) + &")".repeat(depth);
    let blocks = |depth| {
        (0..depth).map(|it| " ".repeat(it) + "if a:\n").collect::<String>()
            + &" ".repeat(depth)
            + "b"
    };
    let digits = |count| "1".repeat(count);
    for [most, more] in [[200, 201].map(brackets), [99, 100].map(blocks), [4300, 4301].map(digits)]
    {
        assert!(python::parse(&most).is_ok() && python::parse(&more).is_err());
    }
}

#[test]
fn long_chains_do_not_overflow_the_stack() {
    let count = 50_000;
    for (source, nodes) in [
        ("a+".repeat(count) + "a", 2 * count + 2),
        ("-".repeat(count) + "a", count + 2),
        ("if a: pass\n".to_owned() + &"elif a: pass\n".repeat(count), 3 * count + 3),
    ] {
        let (status, lines) = outline("chain", &source);
        assert_eq!((status, lines.len()), (Some(0), nodes));
    }
}

#[test]
fn trees_keep_every_byte() {
    let text = |tree: lr_runtime::Tree<'_>| tree.leaves().map(|it| it.text()).collect::<String>();
    for (source, _) in accepted() {
        assert_eq!(text(python::tree(&source).unwrap()), source);
        assert!(python::recover_tree(&source).errors.is_empty(), "{source:?}");
    }
    for source in refused() {
        let recovered = python::recover_tree(&source);
        assert_eq!(recovered.errors.is_empty(), python::tree(&source).is_ok(), "{source:?}");
        assert_eq!(recovered.value.map(text), Some(source));
    }
}

#[test]
fn recovery_finds_each_error() {
    let source = "def f(a b):\n    match (a):\n        case 1 2: pass\n    return f'{a +}'\nwith (c, d) e: g\n";
    let lines: Vec<_> =
        python::recover_tree(source).errors.iter().map(|it| it.line().unwrap()).collect();
    assert_eq!(lines, [1, 3, 4, 5]);
}

#[test]
fn a_repair_is_told_in_terms_of_what_can_be_typed() {
    for (source, ending) in [
        ("if a\n    b\n", r#"missing ":" at the end of the line"#),
        ("a = 1\n  b = f(x)\nc = 2\n", "found indentation"),
        ("class A:\n    @d\nb\n", r#"extra "@" at 2:5"#),
    ] {
        let message = python::recover_tree(source).errors[0].to_string();
        assert!(message.ends_with(ending), "{source:?}: {message}");
    }
}

#[test]
fn the_scanners_empty_tokens_confirm_no_repair() {
    let source = "def f():\n    try:\n        while a:\n            if b:\n                c\n                else:\n                d = e + 1\n    return d\n\ndef g():\n";
    let errors = python::open(source).errors().to_vec();
    assert!(errors.len() <= 4, "{errors:?}");
}

#[test]
fn a_slip_of_one_token_is_one_error_that_names_it() {
    for (source, ending) in [
        ("f(a]\n", r#"did you mean ")"?"#),
        ("for a in b\n    c\n", r#"missing ":" at the end of the line"#),
        ("if a:\n    b\nelse\n    c\n", r#"missing ":" at the end of the line"#),
        ("if a:\n    b\nelse if c:\n    d\n", r#"did you mean "elif"?"#),
        ("x = 1\nos.path import join\n", r#"missing "from" at 2:1"#),
        ("x = = f(y)\n", r#"extra "=""#),
        ("xs = [\n1,\n2\n", r#"the "[" at 1:6 is never closed"#),
        ("[1, 2].\n", r#"extra "." at 1:7"#),
        ("if a = 1:\n    b\n", r#"did you mean "=="?"#),
        ("if a && b:\n    c\nelse:\n    d\n", r#"did you mean "and"?"#),
    ] {
        let errors = python::recover_tree(source).errors;
        assert!(
            errors.len() == 1 && errors[0].to_string().ends_with(ending),
            "{source:?}: {}",
            errors[0]
        );
    }
}

#[test]
fn every_sample_is_valid() {
    for sample in python::samples() {
        assert!(python::parse(&sample).is_ok(), "{sample}");
    }
}
