//! The type of a rule.

use std::ops::Range;

lr_macro::grammar! {
    #[ast(ast, derive(Debug, PartialEq, serde::Serialize, serde::Deserialize))]
    #[nodes(nodes)]
    pub grammar Script;
    type Error = std::num::ParseIntError;
    skip r"\s+";
    token NAME = r"[a-z]+";
    #[missing(0)]
    token NUM -> i64 = digits:r"[0-9]+" => digits.parse()?;
    left "+" "-";

    pub rule file { statements:statement* }
    rule statement { "let" mutable:"mut"? name:NAME ("=" value:expr)? end }
    rule end { ";" }
    rule expr {
        #[node(Binary)] left:expr op:operator right:expr,
        #[node(Number)] value:NUM,
        "(" expr ")",
        call,
    }
    #[inline]
    rule operator { #[node(Add)] "+", #[node(Subtract)] "-" }
    rule call { callee:NAME "(" arguments:sep<expr, ","> ")" }
    pub rule block { "{" statement* "}" }
}

const TEXT: &str = "let mut a = (1) - f(2); let b;";

#[test]
fn the_types_are_those_that_a_person_would_write() {
    use ast::{Binary, Call, Expr, File, Number, Operator, Statement};
    let number = |value, span| Expr::Number(Number { value, span });
    let call = Call { callee: String::from("f"), arguments: vec![number(2, 20..21)], span: 18..22 };
    let difference = Binary {
        left: Box::new(number(1, 13..14)),
        op: Operator::Subtract,
        right: Box::new(Expr::Call(call)),
        span: 12..22,
    };
    let statements = vec![
        Statement {
            mutable: true,
            name: "a".into(),
            value: Some(Expr::Binary(difference)),
            span: 0..23,
        },
        Statement { mutable: false, name: "b".into(), value: None, span: 24..30 },
    ];
    let span: Range<usize> = statements[0].value.as_ref().unwrap().span();
    assert_eq!(span, 12..22);
    assert_eq!(Script::file().parse(TEXT).unwrap(), File { statements, span: 0..30 });
    let block: Vec<Statement> = Script::block().parse("{}").unwrap();
    assert!(block.is_empty());
    assert_eq!(std::collections::HashSet::from([Operator::Add; 2]).len(), 1);
}

#[test]
fn a_tree_round_trips_through_serde() {
    let file = Script::file().parse(TEXT).unwrap();
    assert_eq!(
        serde_json::from_str::<ast::File>(&serde_json::to_string(&file).unwrap()).unwrap(),
        file
    );
}

#[test]
fn typed_nodes_look_through_brackets() {
    let tree = Script::file().tree(TEXT).unwrap();
    let difference = tree.nodes().find_map(nodes::Binary::cast).unwrap();
    assert!(matches!(difference.left(), nodes::Expr::Number(it) if it.value().text() == "1"));
    assert_eq!((difference.op().text(), difference.right().node().text()), ("-", "f(2)"));
}

lr_macro::grammar! {
    #[ast(levels, borrow)]
    #[nodes(level_nodes)]
    grammar Levels;
    token NAME = r"[a-z]";
    pub rule sum { product, #[node(Binary)] left:sum op:("+" | "-") right:product }
    #[same_as(sum)]
    rule product { atom, #[node(Binary)] left:product op:"*" right:atom }
    #[same_as(product)]
    rule atom { #[node(Name)] text:NAME, "(" sum ")", #[node(Hole)] "_" }
}

#[test]
fn same_as_joins_the_levels_of_precedence() {
    use levels::{Binary, Name, Sum};
    fn spell(sum: &Sum<'_>) -> String {
        match sum {
            Sum::Binary(Binary { left, op, right, .. }) => {
                format!("({}{op}{})", spell(left), spell(right))
            }
            Sum::Name(Name { text, .. }) => (*text).into(),
            Sum::Hole => "?".into(),
        }
    }
    let text = "a+b*(_-c)";
    assert_eq!(spell(&Levels::sum().parse(text).unwrap()), "(a+(b*(?-c)))");

    let tree = Levels::sum().tree(text).unwrap();
    let Some(level_nodes::Sum::Binary(sum)) = level_nodes::Sum::cast(tree.root()) else { panic!() };
    let level_nodes::Sum::Binary(product) = sum.right() else { panic!() };
    assert_eq!(product.right().node().text(), "_-c");
}

#[test]
fn a_rule_of_other_rules_is_an_enum_and_enums_that_hold_each_other_are_boxed() {
    lr_macro::grammar! {
        #[ast(nested)]
        grammar Nested;
        pub rule round { "(" square ")", word }
        rule square { "[" round "]", words }
        rule word { text:"w" }
        rule words { "{" word* "}" }
    }
    use nested::{Round, Square, Word};
    let words = Round::Square(Box::new(Square::Words(vec![Word { text: "w".into(), span: 4..5 }])));
    assert_eq!(
        Nested::round().parse("([({w})])"),
        Ok(Round::Square(Box::new(Square::Round(Box::new(words)))))
    );
}

#[test]
fn a_type_is_generic_over_the_parameters_whose_values_reach_it() {
    lr_macro::grammar! {
        #[ast(maps)]
        grammar Maps;
        token NAME = r"[a-z]+";
        pub rule value { entry<NAME, value, ":", "top">, list<brackets<value>, ","> }
        rule entry<K, V, Mark, Place> { key:K Mark value:V, "!" key:K "=" value:V if Place == "top" }
        rule list<X, Separator> { "{" items:sep<X, Separator> "}" }
        rule brackets<X> { "[" X "]" }
    }
    use maps::{Entry, List, Value};
    let empty: List<Value> = List { items: Vec::new(), span: 2..4 };
    let entry: Entry<String, Value> =
        Entry { key: "a".into(), value: Value::List(empty), span: 0..4 };
    assert_eq!(Maps::value().parse("a:{}"), Ok(Value::Entry(Box::new(entry))));
}
