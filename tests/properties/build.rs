//! Writes `grammar!`s for the tests, since a generated parser's grammar is fixed at compile time.

#[path = "src/derived.rs"]
mod derived;
#[path = "src/mixed.rs"]
mod mixed;
#[path = "src/random.rs"]
#[allow(dead_code)]
mod random;

use lr_core::automaton::Method;
use lr_core::grammar::{Grammar, Symbol};
use lr_core::sets::Sets;
use lr_core::table::Table;

const GRAMMARS: usize = 20;
/// Those with forks, which come after the others.
const GLR_GRAMMARS: usize = 12;
const DERIVED_GRAMMARS: usize = 8;
const MIXED_GRAMMARS: usize = 20;

fn is_conflict_free(grammar: &Grammar, method: Method) -> bool {
    Table::new(grammar, &Sets::new(grammar), method).unwrap().conflicts.is_empty()
}

/// Every value is a `Value` that spells its tree. The terminal `d` is written as `error`, and
/// recovery cannot make a `c`.
fn source(number: usize, grammar: &Grammar, method: &str) -> String {
    let mut text = format!(
        "lr_macro::grammar! {{ #[method({method})] #[allow(unused, ambiguous)] grammar G{number}; skip \" \"; skip r\"#[0-9]*\";\n"
    );
    text += "#[missing(Value::leaf(\"a\"))] token a -> Value = \"a\" => Value::leaf(\"a\"); token b = \"b\"; token c -> Value = \"c\" => Value::leaf(\"c\");\n";
    for rule in
        grammar.nonterminal_ids().skip(1).filter(|&rule| !grammar[rule].productions.is_empty())
    {
        text += &format!(
            "{} rule {} -> Value {{\n",
            if rule.0 == 1 { "pub" } else { "" },
            grammar[rule].name
        );
        for &id in &grammar[rule].productions {
            let part = |(index, &symbol): (usize, &Symbol)| match grammar.name(symbol) {
                "d" => ("error ".into(), "Value::leaf(\"d\"), ".into()),
                "b" => ("b ".into(), "Value::leaf(\"b\"), ".into()),
                name => (format!("v{index}:{name} "), format!("v{index}, ")),
            };
            let (symbols, values): (String, String) =
                grammar[id].rhs.iter().enumerate().map(part).unzip::<String, String, _, _>();
            text += &format!(
                "{symbols} => Value::node(\"{}\", span!(), vec![{values}]),\n",
                grammar[rule].name
            );
        }
        text += "}\n";
    }
    text + "}\n"
}

fn main() {
    let is_rich = |grammar: &Grammar| {
        grammar.production_ids().len() > 6 && is_conflict_free(grammar, Method::Ielr)
    };
    let (mut text, mut calls) = (String::new(), String::new());
    for (number, grammar) in
        random::grammars(6, usize::MAX, false).filter(is_rich).take(GRAMMARS).enumerate()
    {
        let method = Method::ALL
            .into_iter()
            .cycle()
            .skip(number)
            .find(|&method| is_conflict_free(&grammar, method))
            .unwrap();
        text += &source(number, &grammar, method.name());
        calls += &format!("$check!(G{number}, {:?});\n", random::show(&grammar));
    }
    let forks = |grammar: &Grammar| {
        grammar.production_ids().len() > 6 && !is_conflict_free(grammar, Method::Ielr)
    };
    let all = || random::grammars(8, usize::MAX, false).filter(forks);
    let is_hidden = |it: &Grammar| lr_core::health::has_hidden_left_recursion(it, &Sets::new(it));
    let hidden = all().filter(is_hidden).take(GLR_GRAMMARS / 3);
    let chosen = hidden.chain(all().filter(|it| !is_hidden(it))).take(GLR_GRAMMARS);
    for (number, grammar) in (GRAMMARS..).zip(chosen) {
        text += &source(number, &grammar, "glr");
        calls += &format!("$check!(G{number}, {:?});\n", random::show(&grammar));
    }
    text += &format!("macro_rules! for_each_grammar {{ ($check:ident) => {{ {calls} }} }}\n");

    // Around these sizes the tables' integers need another byte.
    calls.clear();
    for size in
        [41, 42, 43, 62, 63, 64, 84, 85, 86, 125, 126, 127, 128, 252, 253, 254, 255, 256, 257]
    {
        let alternatives: String =
            (0..size).map(|it| format!("\"k{it}\" \"!\" => {it},")).collect();
        text += &format!(
            "lr_macro::grammar! {{ grammar Wide{size}; skip \" \"; pub rule start -> usize {{ {alternatives} }} }}\n"
        );
        calls += &format!("$check!(Wide{size}, {size});\n");
    }
    text += &format!("macro_rules! for_each_size {{ ($check:ident) => {{ {calls} }} }}\n");
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/grammars.rs", text).unwrap();
    std::fs::write(
        std::env::var("OUT_DIR").unwrap() + "/mixtures.rs",
        mixed::modules(21, MIXED_GRAMMARS),
    )
    .unwrap();
    std::fs::write(
        std::env::var("OUT_DIR").unwrap() + "/derived.rs",
        derived::modules(31, DERIVED_GRAMMARS),
    )
    .unwrap();
    println!("cargo::rerun-if-changed=src");
}
