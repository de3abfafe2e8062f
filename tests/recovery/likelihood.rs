//! Which of several repairs is chosen, and what the message says of it.

lr_macro::grammar! {
    grammar Braces;
    skip r"\s+";
    #[name = "a name"]
    token NAME = r"[a-z]+";
    right "?" ":";
    left "%" "+" "==";
    pub rule file { statement* }
    rule block { "{" statement* "}" }
    rule statement {
        path "(" sep<expression, ","> ")" ";",
        path "=" expression ";",
        "while" "(" expression ")" statement,
        "do" block "while" "(" expression ")" ";",
        "try" block handler+,
        block,
    }
    rule handler { "catch" block }
    rule path { NAME, path "." (NAME | "this"), path "->" NAME, path "--" }
    #[name = "a value"]
    rule expression { path, "null", expression ("%" | "+" | "==") expression, expression "?" expression ":" expression }
}

fn remedy(text: &str) -> String {
    let errors = Braces::file().recover_tree(text).errors;
    assert_eq!(errors.len(), 1, "{errors:?}");
    errors[0].message().to_string()
}

fn inserted_at(text: &str) -> usize {
    match Braces::file().recover_tree(text).errors[0].repairs() {
        [lr_runtime::Repair::Insert { at, .. }] => *at,
        others => panic!("{others:?}"),
    }
}

#[test]
fn no_statement_is_invented_at_the_end_of_a_line() {
    assert_eq!(remedy("a = b;\nrun);\n"), r#"missing "(""#);
}

#[test]
fn an_indented_line_speaks_for_an_opener_above_it() {
    let text = "while (a)\n    b = c;\n    d = e;\n}\nf = g;\n";
    assert_eq!(remedy(text), r#"missing "{" at the end of line 1"#);
}

#[test]
fn a_clause_may_stand_under_the_start_of_its_statement() {
    let text = "try {\n    a = b;\n}\ncatch {\n    c = d\n}\ncatch {\n}\n";
    assert_eq!(remedy(text), r#"missing ";" at the end of line 5"#);
}

#[test]
fn where_several_tokens_would_do_none_is_singled_out() {
    assert_eq!(remedy("a = ;"), "missing a value");
    assert_eq!(remedy("a = b c;"), "missing an operator");
    assert_eq!(remedy("a.\nwhile (b) {}"), "missing a name and what follows at the end of line 1");
}

#[test]
fn the_plain_slip_wins() {
    assert_eq!(remedy("a = b ? c;"), r#"missing ":" and a value"#);
    assert_eq!(remedy("a = b === c;"), r#"extra "=""#);
    assert_eq!(remedy("a = b->;"), "missing a name");
    assert_eq!(remedy("{\n    a = b;\n}\n}\n"), r#"extra "}""#);
}

#[test]
fn a_misspelt_keyword_is_one_error_even_where_it_shows_much_later() {
    lr_macro::grammar! {
        grammar Words;
        skip r"\s+";
        token NAME = r"[a-z]+";
        left "%";
        pub rule block { statement* ("return" value)? }
        rule statement { "local" NAME, NAME "(" NAME ")", "local"? "function" NAME body }
        rule body { "(" NAME ")" block "end" }
        rule value { NAME, "function" body, value "%" value }
    }
    let later = "function g(a)\n  return a\nend\n".repeat(20);
    let errors =
        Words::block().recover(&format!("local fucntion f(a)\n  return a\nend\n{later}")).errors;
    assert!(errors.len() == 1 && errors[0].to_string().ends_with(r#"did you mean "function"?"#));
}

#[test]
fn marks_that_languages_mix_up_or_that_end_a_line_twice() {
    lr_macro::grammar! {
        grammar Graph;
        skip r"\s+";
        token NAME = r"[a-z]+";
        pub rule graph { "{" (statement ";"?)* "}" }
        rule statement { "[" (NAME "=" NAME ","?)* "]", NAME ":" NAME, NAME }
    }
    let message = |text| Graph::graph().recover(text).errors[0].to_string();
    for (text, end) in
        [("{ [color: red] }", r#"did you mean "="?"#), ("{\n  a;;\n}", r#"extra ";""#)]
    {
        assert!(message(text).ends_with(end), "{}", message(text));
    }
}

#[test]
fn a_tab_is_wider_than_a_few_spaces() {
    let text = "    {\n\ta = b;\n\tc = d;\n    e = f;\n";
    assert_eq!(remedy(text), r#"the "{" at 1:5 is never closed"#);
    assert_eq!(inserted_at(text), text.find("d;").unwrap() + 2);
}

#[test]
fn a_block_lines_up_with_the_start_of_a_long_heading() {
    let text = "while (a +\n       b) {\n    c = d;\n    e = f;\ng = h;\n";
    assert_eq!(remedy(text), r#"the "{" at 2:11 is never closed"#);
    assert_eq!(inserted_at(text), text.find("f;").unwrap() + 2);
}
