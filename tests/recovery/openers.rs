//! `opened_at`, and the labels that show an opener or a repair.

use lr_runtime::Grammar;
use miette::Diagnostic;

variants! {
    grammar {
        rule statement -> String { "let" value ";" => "let".into(), "do" statement* "end" => "do".into() }
        rule value { NUM, "(" value ")", "[" sep<value, ","> "]" }
    }

    #[test]
    fn the_innermost_opener_is_given_if_its_closer_is_expected() {
        for (text, opener) in [
            ("let [(1), (2;", Some(10..11)),
            ("let [(1), (2);", Some(4..5)),
            ("do do let 1; end", Some(0..2)),
            ("let (;", None),
            ("do let 1 end", None),
            ("let 1; )", None),
        ] {
            assert_eq!(G::all().parse(text).unwrap_err().opened_at(), opener, "{text}");
            assert_eq!(G::all().tree(text).unwrap_err().opened_at(), opener, "{text}");
            assert_eq!(G::all().recover(text).errors[0].opened_at(), opener, "{text}");
            assert_eq!(G::all().recover_tree(text).errors[0].opened_at(), opener, "{text}");
            assert_eq!(G::all().recover_tokens(G::tokens(text)).errors[0].opened_at(), opener, "{text}");
            assert_eq!(G::all().parse_tokens(G::tokens(text)).unwrap_err().opened_at(), None);
        }
    }

    #[test]
    fn a_message_names_an_opener_on_an_earlier_line() {
        let message = |text| G::all().parse(text).unwrap_err().to_string();
        assert_eq!(message("let (1"), r#"1:7: expected ")", found end of input"#);
        assert_eq!(
            message("let (\n1"),
            r#"2:2: expected ")", found end of input (needs ")" to close "(" at 1:5)"#
        );
    }

    const TEXT: &str = "let [1,\n  2;";

    #[test]
    fn render_shows_the_repair_and_the_opener() {
        let lines = [
            r#"2:4: the "[" at 1:5 is never closed"#,
            r#"1 | let [1,"#,
            r#"  |     - opened here"#,
            r#"2 |   2;"#,
            r#"  |    ^"#,
            r#"  |    - missing "]""#,
        ];
        assert_eq!(G::all().recover(TEXT).errors[0].render(TEXT).to_string(), lines.join("\n"));
    }

    #[test]
    fn miette_has_the_same_labels() {
        let errors = G::all().recover(TEXT).errors;
        let labels: Vec<_> = errors[0].labels().unwrap().collect();
        assert_eq!(
            labels.iter().map(|it| (it.label().unwrap(), it.offset(), it.primary())).collect::<Vec<_>>(),
            [(r#"unexpected ";""#, 11, true), (r#"missing "]""#, 11, false), ("opened here", 4, false)]
        );
    }
}

#[test]
fn an_opener_is_not_shown_if_it_was_inserted_or_the_fault_is_the_lexers() {
    lr_macro::grammar! {
        grammar Graph;
        skip r"\s+";
        pub rule graph { "graph" "{" "a"* "}" }
    }
    for text in ["", "graph", "graph\n", "graph {\n a $ a\n}"] {
        let shown = Graph::graph().recover(text).errors[0].render(text).to_string();
        assert!(!shown.contains("opened here"), "{shown}");
    }
}
