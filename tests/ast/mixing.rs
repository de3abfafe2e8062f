//! Derived types with the rest of the language.

/// It has the name of a derived type.
#[derive(Clone, Debug, PartialEq)]
pub struct Number(u8);

lr_macro::grammar! {
    #[ast(ast, visit)]
    grammar Mixed;
    type Error = &'static str;
    token DIGIT -> Number = digit:r"[0-9]" => Number(digit.parse().or(Err("no digit"))?);

    pub rule expr { #[node(Number)] value:DIGIT, #[node(Minus)] "-" operand:twice, string, option }
    rule twice -> ast::Expr<'input> { "~" "~" value:expr => value, "!" => Err("refused")? }
    rule string { text:raw }
    rule raw -> &str { r"'[a-z]*'" }
    rule option { "?" (inner:maybe) }
    rule maybe -> Option<ast::Expr<'input>> { "(" expr? ")" }
    pub rule size -> usize { all:sep<expr, ","> => all.len() }
}

#[test]
fn written_and_derived_rules_use_each_other() {
    let number = ast::Expr::Number(ast::Number { value: Number(7), span: 3..4 });
    assert_eq!(
        Mixed::expr().parse("-~~7"),
        Ok(ast::Expr::Minus(ast::Minus { operand: Box::new(number), span: 0..4 }))
    );
    let Ok(ast::Expr::Option(ast::Option { inner: Some(inner), .. })) =
        Mixed::expr().parse("?('a')")
    else {
        panic!()
    };
    assert_eq!(inner, Box::new(ast::Expr::String(ast::String { text: "'a'", span: 2..5 })));
    assert_eq!(Mixed::size().parse("1,2"), Ok(2));
    assert_eq!(Mixed::expr().parse("-!").unwrap_err().to_string(), "1:2: refused");
}

#[test]
fn text_is_bytes_under_bytes() {
    lr_macro::grammar! {
        #[ast(ast)] #[bytes]
        grammar Bytes;
        pub rule word { #[cfg(any())] gone:"x", text:br"[\x80-\xFF]+" }
    }
    assert_eq!(Bytes::word().parse(b"\xFF"), Ok(ast::Word { text: vec![0xFF], span: 0..1 }));
}

#[test]
fn extern_tokens_give_their_values() {
    enum Token {
        Minus,
        Number(u8),
    }
    lr_macro::grammar! {
        #[ast(ast)]
        grammar Signed;
        extern Token { "-" = Token::Minus, NUM -> u8 = Token::Number(value) => value }
        pub rule number { is_negative:"-"? value:NUM }
    }
    let tokens = [(Token::Minus, 0..1), (Token::Number(5), 2..3)];
    assert_eq!(
        Signed::number().parse_tokens(tokens),
        Ok(ast::Number { is_negative: true, value: 5, span: 0..3 })
    );
}

mod statements {
    lr_macro::part! {
        pub part Statements;
        rule statement { #[node(Name)] name:r"[a-z]" ";", #[node(Broken)] error ";" }
    }
}

lr_macro::grammar! {
    #[ast(tree)]
    grammar Forked;
    use statements::Statements;
    pub rule program { statements:statement* }
    extend rule statement { #[node(Left)] side:west "." "<", #[node(Right)] side:east "." ">" }
    rule west { #[fork] mark:"*" }
    rule east { mark:"*" }
}

#[test]
fn parts_forks_and_error_alternatives_work() {
    use tree::Statement::{Broken, Left, Name, Right};
    let recovered = Forked::program().recover("a;*.>*.??;*.<");
    assert!(matches!(
        recovered.value.unwrap().statements[..],
        [Name(_), Right(_), Broken, Left(_)]
    ));
}
