//! `learn` and `with_model`.

use lr_runtime::{Grammar, Model, ParseError, Repair};
use std::sync::LazyLock;

lr_macro::grammar! {
    grammar Calls;
    skip r"\s+";
    token NAME = r"[a-z]+";
    left "+" "*";
    pub rule file -> Vec<String> { (value ";")* }
    rule value -> String {
        name:NAME => name.into(),
        left:value "+" right:value => format!("{left}+{right}"),
        left:value "*" right:value => format!("{left}*{right}"),
        name:NAME "(" all:sep<value, ","> ")" => format!("{name}({})", all.join(",")),
    }
}

fn model_of(text: &str) -> Model<Calls> {
    Calls::file().learn([text.repeat(20)])
}

static SUMS: LazyLock<Model<Calls>> = LazyLock::new(|| model_of("a + b + c; f(a + b);\n"));
static PRODUCTS: LazyLock<Model<Calls>> = LazyLock::new(|| model_of("a * b * c; f(a * b);\n"));

fn inserted(errors: &[ParseError<Calls>]) -> &'static str {
    match errors {
        [error] if let [Repair::Insert { terminal, .. }] = error.repairs() => terminal.name(),
        _ => panic!("{errors:?}"),
    }
}

#[test]
fn every_way_to_recover_prefers_what_the_model_has_seen() {
    const TEXT: &str = "f(x y);";
    for (model, operator) in [(&*SUMS, "+"), (&*PRODUCTS, "*")] {
        let parser = || Calls::file().with_model(model);
        assert_eq!(parser().recover(TEXT).value.unwrap(), [format!("f(x{operator}y)")]);
        let mut document = parser().open("f(x);");
        document.edit(3..3, " y").unwrap();
        for errors in [
            parser().recover_tokens(Calls::tokens(TEXT)).errors,
            parser().recover_tree(TEXT).errors,
            parser().recover_tree_tokens(TEXT, Calls::tokens(TEXT)).errors,
            document.clone().errors().to_vec(),
        ] {
            assert_eq!(inserted(&errors), format!("{operator:?}"));
        }
    }
    assert_eq!(inserted(&Calls::file().recover(TEXT).errors), r#"",""#);
}

#[test]
fn the_phrase_that_is_open_counts_as_well_as_the_last_tokens() {
    static MODEL: LazyLock<Model<Calls>> =
        LazyLock::new(|| model_of("a + b + c + d + e; f(a + b + c * d);\n"));
    let operator = |text| inserted(&Calls::file().with_model(&MODEL).recover(text).errors);
    assert_eq!(operator("a + b + c d + e;"), r#""+""#);
    assert_eq!(operator("f(a + b + c d);"), r#""*""#);
}

#[test]
fn white_space_tells_which_token_was_left_out() {
    static MODEL: LazyLock<Model<Calls>> = LazyLock::new(|| model_of("c; f(a)*b; f(a) + b;\n"));
    let operator = |text| inserted(&Calls::file().with_model(&MODEL).recover(text).errors);
    assert_eq!((operator("c; f(a)b;"), operator("c; f(a) b;")), (r#""*""#, r#""+""#));
}

#[test]
fn an_invalid_text_teaches_nothing() {
    static MODEL: LazyLock<Model<Calls>> = LazyLock::new(|| {
        Calls::file().learn(["f(a * b);".repeat(5), "f(a + b);".repeat(500) + ")", String::new()])
    });
    assert_eq!(inserted(&Calls::file().with_model(&MODEL).recover("f(x y);").errors), r#""*""#);
}

#[test]
fn a_model_can_be_shared_between_threads() {
    let repair = || inserted(&Calls::file().with_model(&SUMS).recover("f(x y);").errors);
    assert_eq!(std::thread::spawn(repair).join().unwrap(), r#""+""#);
}
