//! `!(…)`, `contextual token`, and `#[fork]` inside sugar, under each way of parsing.

use lr_runtime::{Grammar, NodeKind};

lr_macro::grammar! {
    #[nodes(nodes)]
    grammar Script;
    skip " ";
    token NAME = r"[a-z]+";
    contextual token REGEX = r"/[a-z ]+/";

    pub rule statements -> String { all:statement* => all.join(" ") }
    rule statement -> String {
        "{" body:statements "}" => format!("block({body})"),
        !("{" | "@") value:expr ";" => format!("{value};"),
        "@" names:pattern ";" => format!("pattern({names});"),
    }
    rule expr -> String { atom, left:expr "/" right:atom => format!("({left}:{right})") }
    rule atom -> String {
        name:(NAME | REGEX) => name.into(),
        mark:"@"? "{" "}" => format!("{}object", mark.unwrap_or_default()),
        "[" items:(expr? ",")* "]" "!" => format!("array{}", items.len()),
        #[fork]
        "[" names:(pattern? ",")* "]" "?" => format!("names{}", names.len()),
    }
    rule pattern -> String { #[fork] name:NAME => name.into() }
}

#[test]
fn all_ways_of_parsing_agree() {
    for (text, expected) in [
        ("{}", "block()"),
        ("a/{};", "(a:object);"),
        ("{a/@{};} @b;", "block((a:@object);) pattern(b);"),
        ("/a b/ /c/d;", "((/a b/:c):d);"),
        ("[a,,]!; [a,,]?;", "array2; names2;"),
    ] {
        let parser = Script::statements;
        assert_eq!(parser().parse(text).unwrap(), expected);
        assert_eq!(parser().recover(text).value.unwrap(), expected);
        assert!(parser().trace(text).error().is_none());
        let tree = parser().tree(text).unwrap();
        assert_eq!(parser().recover_tree(text).value.unwrap(), tree);
        assert!(parser().open(text).errors().is_empty());
        if !text.contains('/') {
            assert_eq!(parser().parse_tokens(Script::tokens(text)).unwrap(), expected);
        }
    }
}

#[test]
fn a_forbidden_token_is_not_expected() {
    let error = Script::statements().parse("@{};").unwrap_err();
    assert_eq!((error.span(), crate::expected(&error)), (1..2, "NAME".into()));
    assert!(Script::statements().parse("{}/a;").is_err());
}

#[test]
fn a_restriction_leaves_no_node_and_a_copy_has_the_name_of_its_rule() {
    let tree = Script::statements().tree("a/b;").unwrap();
    let rule = |kind| if let NodeKind::Rule(name) = kind { Some(name) } else { None };
    let rules: Vec<_> = tree.nodes().filter_map(|it| rule(it.kind())).collect();
    assert_eq!(rules, ["statements", "statement", "expr", "expr", "atom", "atom"]);
    let statement = tree.nodes().find_map(nodes::Statement::cast).unwrap();
    assert_eq!(statement.value().unwrap().left().unwrap().node().text(), "a");
}

#[test]
fn contextual_is_still_a_name() {
    lr_macro::grammar! {
        grammar Names;
        token token = "t";
        contextual token;
        pub rule contextual { token }
    }
    assert_eq!(Names::contextual().parse("t"), Ok(()));
}
