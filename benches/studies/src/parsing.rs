//! The speed of parsing by other means than the race's, and on other sizes.

use lr_runtime::Grammar;
use peer_ours::Mini;
use timing::{interleave, ratio, seconds};
use workloads::{SIZE, calc, mini};

mod large {
    include!(concat!(env!("OUT_DIR"), "/large.rs"));
}

/// MINI by each method of `Parser`, and with packed tables, against hand-written code.
pub fn methods() {
    let text = &mini::generate(SIZE);
    let expected = peer_hand::mini(text);
    assert!(large::Mini::block().parse(text).ok() == expected);
    assert!(Mini::block().recover(text).value == expected);
    let broken = &text.replacen(" then", " then then", 50);
    let field: [(&str, &dyn Fn() -> f64); 8] = [
        ("hand-written", &|| seconds(|| peer_hand::mini(text))),
        ("parse", &|| seconds(|| Mini::block().parse(text))),
        ("parse, 400 more keywords, packed", &|| seconds(|| large::Mini::block().parse(text).ok())),
        ("parse_tokens", &|| seconds(|| Mini::block().parse_tokens(Mini::tokens(text)))),
        ("recover", &|| seconds(|| Mini::block().recover(text))),
        ("recover, 50 mistakes", &|| seconds(|| Mini::block().recover(broken))),
        ("tree", &|| seconds(|| Mini::block().tree(text))),
        ("recover_tree, 50 mistakes", &|| seconds(|| Mini::block().recover_tree(broken))),
    ];
    let times = interleave(field.len(), 21, |i| field[i].1());
    println!("method\ttime/baseline");
    for ((name, _), own) in field.iter().zip(&times) {
        println!("{name}\t{:.2}", ratio(own, &times[0]));
    }
}

/// CALC on ten times the input.
pub fn scale() {
    growth([SIZE, 10 * SIZE].map(calc::generate), |text| peer_ours::calc(text).is_some());
}

lr_macro::grammar! {
    grammar Backtracking;
    pub rule text { ("a" | r"a*b")* }
}

/// Input on which a plain longest-match lexer reads to the end for every token.
pub fn backtracking() {
    growth([100_000, 1_000_000].map(|n| "a".repeat(n)), |text| Backtracking::text().parse(text).is_ok());
}

lr_macro::grammar! {
    grammar Forking;
    skip " ";
    token NAME = r"[a-z]+";
    pub rule plain { (NAME "=" NAME ";")* }
    pub rule forking { (first NAME "=" NAME ";" | second NAME ":" NAME ";")* }
    rule first { #[fork] () }
    rule second { () }
}

/// Statements of four tokens, at each of which a fork opens for two.
pub fn forks() {
    let text = &"left = right; ".repeat(100_000);
    let parsers =
        [|text| Forking::plain().parse(text).is_ok(), |text| Forking::forking().parse(text).is_ok()];
    assert!(parsers.iter().all(|accepts| accepts(text)));
    let times = interleave(2, 21, |i| seconds(|| parsers[i](text)));
    println!("time of a fork, in plain tokens\t{:.0}", 4.0 * (ratio(&times[1], &times[0]) - 1.0));
}

fn growth(texts: [String; 2], accepts: fn(&str) -> bool) {
    assert!(texts.iter().all(|text| accepts(text)));
    let times = interleave(2, 21, |i| seconds(|| accepts(&texts[i])) / texts[i].len() as f64);
    let [small, large] = texts.map(|text| text.len());
    println!("time for each byte, {large} bytes against {small}\t{:.2}", ratio(&times[1], &times[0]));
}
