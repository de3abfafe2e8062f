//! What each form of binding gives.

use crate::texts;
use lr_macro::grammar;
use lr_runtime::{Node, NodeKind};

grammar! {
    #[nodes(ast)]
    pub grammar Script;
    skip r"\s+";
    token NAME = r"[a-z]+";
    left "+" "-";

    pub rule file { statements:statement* }
    rule statement { "let" name:NAME ("=" value:expr)? ";" }
    rule expr {
        #[node(Binary)] left:expr op:("+" | "-") right:expr,
        #[node(Name)] name:NAME,
        #[node(Name)] "$" name:NAME,
        call,
    }
    rule call { callee:NAME "(" arguments:sep<expr, ","> ")" }
}

#[test]
fn bindings_are_methods_and_labels_are_variants() {
    let tree = Script::file().tree("let a = f(b, $d) + c; let e;").unwrap();
    let statements = Vec::from_iter(ast::File::cast(tree.root()).unwrap().statements());
    assert_eq!(texts(statements.iter().map(|it| it.name())), ["a", "e"]);
    assert_eq!(statements[1].value(), None);
    let Some(ast::Expr::Binary(sum)) = statements[0].value() else { panic!() };
    assert_eq!((sum.op().text(), sum.right().node().text()), ("+", "c"));
    let ast::Expr::Call(call) = sum.left() else { panic!() };
    assert_eq!(call.callee().text(), "f");
    let names = call.arguments().map(|it| ast::Name::cast(it.node()).unwrap().name());
    assert_eq!(texts(names), ["b", "d"]);
}

#[test]
fn a_cast_takes_only_its_own_rule_label_and_grammar() {
    let tree = Script::file().tree("let a = f(b) + c;").unwrap();
    let exprs = || tree.nodes().filter_map(ast::Expr::cast).map(ast::Expr::node);
    assert_eq!(texts(exprs()), ["f(b) + c", "f(b)", "b", "c"]);
    assert!(exprs().all(|node| node.kind() == NodeKind::Rule("expr")));
    assert_eq!(texts(tree.nodes().filter(|&it| ast::Name::cast(it).is_some())), ["b", "c"]);

    grammar! { #[nodes(other)] grammar Other; pub rule file { word:"x" } }
    assert!(tree.nodes().all(|node| other::File::cast(node).is_none()));
    let tree = Other::file().tree("x").unwrap();
    assert!(other::File::cast(tree.root()).is_some() && ast::File::cast(tree.root()).is_none());
}

#[test]
fn a_missing_token_stands_in_its_place() {
    let tree = Script::file().recover_tree("let = b;").value.unwrap();
    let statement = tree.nodes().find_map(ast::Statement::cast).unwrap();
    assert_eq!(statement.name().kind(), NodeKind::Missing(Script::NAME));
    assert_eq!(statement.value().unwrap().node().text(), "b");
}

#[test]
fn uses_of_one_list_have_their_own_bindings() {
    grammar! {
        #[nodes(ast)] grammar Lists;
        token N = r"[0-9]";
        pub rule all {
            first:N+ ";" N+ ";" last:N* ";"
            (keys:N "=" values:N)* ";" (sources:N "=" targets:N)* ";"
            rows:sep_trailing<("[" cells:sep<N, ","> "]"), (marks:("!" | "?"))>
        }
    }
    let tree = Lists::all().tree("12;34;56;1=23=4;5=6;[1,2]![]?[3]!").unwrap();
    let all = ast::All::cast(tree.root()).unwrap();
    assert_eq!([texts(all.first()), texts(all.last())], [["1", "2"], ["5", "6"]]);
    assert_eq!([texts(all.keys()), texts(all.values())], [["1", "3"], ["2", "4"]]);
    assert_eq!([texts(all.sources()), texts(all.targets())], [["5"], ["6"]]);
    assert_eq!([texts(all.rows()), texts(all.cells())], [["1", "2", "3"]; 2]);
    assert_eq!(texts(all.marks()), ["!", "?", "!"]);
}

#[test]
fn a_bound_group_names_what_is_not_a_literal() {
    grammar! {
        #[nodes(ast)] grammar Groups;
        pub rule all { value:("=" a ";"?)? mixed:(a | b) words:("not" "in" | "is") twice:b twice:b }
        rule a { "a" }
        rule b { "b" }
    }
    let tree = Groups::all().tree("=a;bnotinbb").unwrap();
    let all = ast::All::cast(tree.root()).unwrap();
    let (value, mixed): (Option<ast::A>, Node) = (all.value(), all.mixed());
    assert_eq!((value.unwrap().node().span(), mixed.span()), (1..2, 3..4));
    assert_eq!(texts(all.words()), ["not", "in"]);
    assert_eq!(Vec::from_iter(all.twice().map(|it: ast::B| it.node().span())), [9..10, 10..11]);
}

#[test]
fn an_inline_rule_gives_its_bindings_to_its_user() {
    grammar! {
        #[nodes(ast)] grammar Inline;
        pub rule all { whole:signed parens<(x:digit)> parens<(y:digit)> both<digit, "!"> }
        #[inline] rule signed { sign:"-"? digit, "+" size:digit }
        #[inline] rule parens<X> { "(" X ")" }
        #[inline] rule both<A, B> { b:B a:A }
        rule digit { r"[0-9]" }
    }
    let tree = Inline::all().tree("+1(2)(3)!4").unwrap();
    let all = ast::All::cast(tree.root()).unwrap();
    let digits: [ast::Digit; 4] = [all.size().unwrap(), all.x(), all.y(), all.a()];
    assert_eq!(digits.map(|it| it.node().text()), ["1", "2", "3", "4"]);
    assert_eq!((all.sign(), all.whole().unwrap().text(), all.b().text()), (None, "1", "!"));
}

#[test]
fn a_rule_with_parameters_has_one_type() {
    grammar! {
        #[nodes(ast)] grammar Generic;
        pub rule all { one:tagged<digit> many:tagged<sep<digit, ",">> }
        rule tagged<X> { tag:digit "[" items:X "]" }
        rule digit { r"[0-9]" }
    }
    let tree = Generic::all().tree("1[2]3[4,5]").unwrap();
    let all = ast::All::cast(tree.root()).unwrap();
    let [one, many] = [all.one(), all.many()].map(|it| ast::Tagged::cast(it).unwrap());
    assert_eq!((one.tag().node().text(), texts(one.items())), ("1", vec!["2"]));
    assert_eq!((many.tag().node().text(), texts(many.items())), ("3", vec!["4", "5"]));
}

#[test]
fn shared_suffixes_keep_their_bindings() {
    grammar! {
        #[nodes(ast)] grammar Options;
        pub rule all {
            a:"a"? b:"b"? c:"c"? d:"d"? e:"e"? f:"f"? g:"g"? h:"h"*
            ("(" i:"a"? j:"b"? k:"c"? "d"? "e"? "f"? l:"g"? m:"h"* ")")*
        }
    }
    for set in 0..256 {
        let chosen = |bit: usize| (set >> bit & 1 == 1).then(|| &"abcdefgh"[bit..=bit]);
        let letters: String = (0..8).filter_map(chosen).collect();
        let input = format!("{letters}({letters})");
        let tree = Options::all().tree(&input).unwrap();
        let it = ast::All::cast(tree.root()).unwrap();
        let outer = [it.a(), it.b(), it.c(), it.d(), it.e(), it.f(), it.g(), it.h().next()];
        assert_eq!(outer.map(|it| it.map(|it| it.text())), [0, 1, 2, 3, 4, 5, 6, 7].map(chosen));
        let inner = [it.i().next(), it.j().next(), it.k().next(), it.l().next(), it.m().next()];
        assert_eq!(inner.map(|it| it.map(|it| it.text())), [0, 1, 2, 6, 7].map(chosen));
        assert!(inner.iter().flatten().all(|it| it.span().start > letters.len()));
    }
}
