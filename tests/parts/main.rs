//! `part!`, `use` and `extend rule`.
#![deny(warnings)]

mod editions;
mod expressions;
mod many;

fn double(value: i64) -> i64 {
    2 * value
}

lr_macro::grammar! {
    grammar Calc(log: &mut Vec<String>);
    left "-";
    extend rule expr { "(" expr ")", a:expr "-" b:expr => a - b }
    use expressions::Products;
    use crate::expressions::Alias;
    left "+";
    extend rule expr { a:expr "+" b:expr => a + b }
    token NUM -> i64 = digit:r"[0-9]" => digit.parse().unwrap();
    pub rule line -> i64 { expr ";" }
}

#[test]
fn levels_stand_where_the_part_is_used() {
    assert_eq!(Calc::line(&mut Vec::new()).parse("9-2*3+(1);"), Ok(9 - 2 * (3 + 1)));
}

#[test]
fn actions_see_the_grammars_names_and_parameters() {
    let mut log = Vec::new();
    assert_eq!(Calc::line(&mut log).parse("1+[3];"), Ok(1 + 2 * 3 + 3));
    assert_eq!(log, ["3..4 in 2..5"]);
}

mod words {
    lr_macro::part! {
        pub part Words;
        rule word -> String { "near" => format!("{prefix}near") }
    }
}

#[test]
fn a_part_of_another_crate_uses_that_crates_parts() {
    lr_macro::grammar! {
        grammar Both(prefix: &str);
        use crate::words::Words;
        use other_crate::Phrases;
        use ::other_crate::words::Words;
    }
    assert_eq!(Both::phrase("-").parse("nearfar.").unwrap(), "-near--far");
}

lr_macro::part! { part Unused; rule unused { "x" } }
lr_macro::part! { pub(crate) part AlsoUnused; }
lr_macro::part! {
    part Conditional;
    #[cfg(not(test))] use crate::nowhere::Nothing;
    #[cfg(test)] use crate::Tested;
    #[cfg(not(test))] extend rule value { "a" => 0 }
    pub rule value -> u8 { #[cfg(test)] "a" => 1, #[cfg(not(test))] "b" => 0 }
}
lr_macro::part! { part Tested; #[cfg(all(test, true))] extend rule value { "b" => 2 } }

#[test]
fn cfg_works_in_parts_and_on_use() {
    lr_macro::grammar! {
        grammar Values;
        #[cfg(any(test, false))] use Conditional;
        #[cfg(false)] use Missing;
    }
    assert_eq!(["a", "b"].map(|text| Values::value().parse(text).unwrap()), [1, 2]);
}

#[test]
fn the_new_words_are_still_names() {
    lr_macro::grammar! {
        grammar Names;
        token extend = "e";
        left "+" use;
        left NOT extend;
        pub rule part -> u8 { "u" => 1, #[prec(use)] a:part "+" b:part => a + b, #[prec(NOT)] extend part => 0 }
    }
    lr_macro::grammar! {
        grammar Rules;
        rule use { "u" }
        pub rule extend { use }
        extend rule use { "v" }
    }
    assert_eq!(Rules::extend().parse("v"), Ok(()));
    assert_eq!(Names::part().parse("u+u"), Ok(2));
}

#[test]
fn a_rule_with_parameters_can_be_extended() {
    lr_macro::grammar! {
        grammar Lists;
        rule enclosed<X> -> X { "(" X ")" }
        extend rule enclosed<X> { "[" X "]" }
        rule one -> u8 { "1" => 1 }
        pub rule all -> Vec<u8> { enclosed<one>* }
    }
    assert_eq!(Lists::all().parse("(1)[1]"), Ok(vec![1, 1]));
}

#[test]
fn an_extension_keeps_its_place_among_forks() {
    let source = r#"grammar G;
        pub rule start { a, b }
        rule a { "a" }
        rule b { #[fork] "x" }
        extend rule a { #[fork] "x" }"#;
    let definition = lr_syntax::read(source.parse().unwrap(), |_| Default::default()).0.unwrap();
    let grammar = &definition.lowered.grammar;
    let order = |name: &str| {
        let rule = grammar.nonterminals.iter().find(|it| it.name == name).unwrap();
        rule.productions.iter().find_map(|&it| Some(grammar[it].fork.as_ref()?.order)).unwrap()
    };
    assert!(order("b") < order("a"));
}

macro_rules! tenfold {
    ($visibility:vis $name:ident, $ty:ty, $text:literal, $value:expr) => {
        lr_macro::part! {
            $visibility part $name;
            pub rule value -> $ty { $text => { 10 * $value }, "bare" => 10 * $value, "call" => <$ty>::max(10 * $value, 1) }
        }
    };
}
tenfold!(pub(crate) Thirty, u8, "block", 1 + 2);

#[test]
fn a_macro_can_write_a_part() {
    lr_macro::grammar! { grammar Written; use Thirty; }
    assert_eq!(["block", "bare", "call"].map(|it| Written::value().parse(it).unwrap()), [30; 3]);
}

lr_macro::part! {
    #[allow(unused, non_snake_case)]
    part Library;
    fragment SPARE = "s";
    token UNUSED = "u";
    contextual "soft";
    left "?";
    mode never { skip "n"; }
    rule spare { "z" }
    pub rule one -> u8 { Unread:"1" => 1 }
}

#[test]
fn allow_on_a_parts_header_covers_its_items_and_actions() {
    lr_macro::grammar! { grammar Quiet; use Library; }
    assert_eq!(Quiet::one().parse("1"), Ok(1));
}
