//! What a message says, with recovery and without.

lr_macro::grammar! {
    grammar G;
    skip r"\s+";
    skip r"/\*(?s:.)*?\*/";
    token NAME = r"[A-Za-z]+";
    token RETURN = "return";
    nonassoc "<" ">";
    left "+" "-" "*" "/" "%";
    pub rule file { statement* }
    rule statement { "let" NAME ":" ty ("=" expr)? ";", "return" expr ";" }
    rule ty { NAME ("<" ty ">")? }
    rule expr { sum, sum "?" expr ":" expr }
    rule sum {
        sum ("+" | "-" | "*" | "/" | "%" | "<" | ">") sum,
        NAME, "(" expr ")", "[" sep<expr, ","> "]", "true", "false", "null",
    }
}

fn messages(text: &str) -> Vec<String> {
    G::file().recover(text).errors.iter().map(ToString::to_string).collect()
}

#[test]
fn a_message_says_what_is_wrong() {
    for (text, message) in [
        ("let a: List<Int;", r#"1:16: missing ">""#),
        ("return a ? b c;", r#"1:14: missing ":""#),
        ("let a: T\nreturn a;", r#"2:1: missing ";" at the end of line 1"#),
        ("let a: T;\n/* b */ b: T;", r#"2:9: missing "let""#),
        ("return (a +\n    b;", r#"2:6: the "(" at 1:8 is never closed"#),
        ("return [a, b", r#"1:13: the "[" at 1:8 is never closed"#),
        ("let a: T = = b;", r#"1:12: extra "=""#),
        ("let return: T;", r#"1:5: "return" is a keyword, and cannot be a name here"#),
        ("return a < b < c;", r#"1:14: "<" cannot be chained; use brackets"#),
        ("retrun a;", r#"1:1: unexpected "retrun"; did you mean "return"?"#),
        ("return a;\n/* not closed\nreturn b;", "2:1: unfinished comment"),
        ("return a /* not closed;", "1:11: unfinished comment"),
        ("return a + $$$ b;", r#"1:12: invalid token "$$$""#),
    ] {
        assert_eq!(messages(text), [message], "{text}");
    }
}

#[test]
fn mistakes_on_different_lines_are_different_errors() {
    let expected =
        [r#"1:7: missing ":""#, r#"2:7: missing ":""#, r#"4:1: missing ";" at the end of line 3"#];
    assert_eq!(messages("let a T;\nlet b T;\nlet c: T\nreturn a;"), expected);
}

#[test]
fn without_recovery_four_things_are_named_at_most() {
    let message = |text| G::file().parse(text).unwrap_err().to_string();
    assert_eq!(message("let a: T b"), r#"1:10: expected ";", "<" or "=", found NAME"#);
    assert_eq!(
        message("return ;"),
        r#"1:8: expected NAME, "(", "[", "false" or 2 more, found ";""#
    );
    assert_eq!(message("return [a b"), r#"1:11: expected ",", "]" or an operator, found NAME"#);
}

#[test]
fn skipped_text_that_breaks_off_is_a_comment_only_if_it_can_hold_words() {
    lr_macro::grammar! {
        grammar Words;
        skip " ";
        skip "\\\n";
        skip r"\{[^}]*\}";
        pub rule words { r"[a-z]+"* }
    }
    let message = |text| Words::words().parse(text).unwrap_err().to_string();
    assert!(!message("a \\").contains("comment"));
    assert_eq!(message("a {b"), "1:3: unfinished comment");
}

#[test]
fn a_line_is_drawn_once_however_long_and_whatever_marks_it_has() {
    let text = format!("return [{}a;", "abc, ".repeat(12));
    let shown = G::file().recover(&text).errors[0].render(&text).to_string();
    assert_eq!(shown.matches("abc, a;").count(), 1, "{shown}");
    assert_eq!(shown.lines().count(), 5, "{shown}");
}

#[test]
fn a_mark_that_has_to_end_the_phrase_is_not_taken_for_an_operator() {
    lr_macro::grammar! {
        grammar G;
        skip " ";
        left "+" "-" "*" "/" "<" ">";
        pub rule statement { "if" value "{" "}" }
        rule value { "a", value ("+" | "-" | "*" | "/" | "<" | ">") value }
    }
    assert_eq!(
        G::statement().parse("if a").unwrap_err().message().to_string(),
        r#"expected an operator or "{", found end of input"#
    );
}
