//! From bindings to fields.

lr_macro::grammar! {
    #[ast(ast)]
    grammar Forms;
    skip " ";
    token NAME = r"[a-z]";
    token NUM -> u8 = digit:r"[0-9]" => digit.parse().unwrap();
    token IF = "if";

    pub rule chain { IF tests:NAME bodies:names ("elif" tests:NAME bodies:names)* ("else" last:names)? }
    rule names { "{" NAME* "}" }
    pub rule mixed { ((words:NAME | numbers:NUM stars:"*"?) ";"?)* }
    pub rule nested { ("(" ("<" inner:NUM)? outer:NAME ")")? pairs:(NAME "=" NUM)* }
    pub rule some { sign:("+" | "-")? type:(NAME | "[" NAME+ "]"), dots:"..." }
    pub rule linked { "." next:linked?, "!" }
    pub rule leading { first:marks second:pair name:NAME last:marks }
    rule marks { stars:"*"* }
    rule pair { inner:signs }
    rule signs { signs:"+"* }
}

fn texts<const N: usize>(texts: [&str; N]) -> Vec<String> {
    texts.map(String::from).into()
}

#[test]
fn a_name_that_is_bound_several_times_is_one_list() {
    let chain = Forms::chain().parse("if a {b c} elif d {} else {e}").unwrap();
    let expected = ast::Chain {
        tests: texts(["a", "d"]),
        bodies: vec![texts(["b", "c"]), Vec::new()],
        last: Some(texts(["e"])),
        span: 0..29,
    };
    assert_eq!(chain, expected);
}

#[test]
fn the_options_of_a_choice_may_bind_different_things() {
    let expected = ast::Mixed {
        words: texts(["a", "b"]),
        numbers: vec![1, 2],
        stars: texts(["*"]),
        span: 0..9,
    };
    assert_eq!(Forms::mixed().parse("a 1; 2* b"), Ok(expected));
}

#[test]
fn a_binding_counts_at_any_depth_of_groups() {
    let expected = ast::Nested {
        inner: Some(1),
        outer: Some("a".into()),
        pairs: vec![("b".into(), 2)],
        span: 0..10,
    };
    assert_eq!(Forms::nested().parse("(<1 a) b=2"), Ok(expected));
}

#[test]
fn one_optional_literal_is_a_flag_and_a_choice_of_them_is_text() {
    let expected =
        ast::Some { sign: Some("-".into()), r#type: texts(["a", "b"]), dots: false, span: 0..6 };
    assert_eq!(Forms::some().parse("-[a b]"), Ok(expected));
    assert!(Forms::some().parse("...").unwrap().dots);
}

#[test]
fn the_box_of_an_optional_field_is_inside_the_option() {
    let next: Option<Box<ast::Linked>> = Forms::linked().parse(".!").unwrap().next;
    assert_eq!(next.unwrap().span, 1..2);
}

#[test]
fn an_empty_child_lies_within_its_parent() {
    let ast::Leading { first, second, last, span, .. } = Forms::leading().parse("  a  ").unwrap();
    assert_eq!(
        [span, first.span, second.span, second.inner.span, last.span],
        [2..3, 2..2, 2..2, 2..2, 3..3]
    );
}
