//! What a parser allocates.

use lr_macro::grammar;
use lr_runtime::{ErrorKind, Grammar};

grammar! {
    #[capacity(8)] grammar Small;
    skip " ";
    token NUM -> u32 = text:r"[0-9]" => text.parse().unwrap_or(0);
    #[push(quoted)] token OPEN = "<";
    mode quoted { #[push(quoted)] token AGAIN = "<"; #[pop] token CLOSE = ">"; }
    contextual "x";
    pub rule sum -> u32 { term, a:sum "+"+ b:term => a + b }
    rule term -> u32 { NUM, "(" sum ")", OPEN (AGAIN | CLOSE)* "x" => span!().len() as u32 }
}

#[test]
fn under_capacity_nothing_is_allocated() {
    let measured = allocation_counter::measure(|| {
        assert_eq!(Small::sum().parse("1 ++ (2 + <<>>x)"), Ok(8));
        assert_eq!(Small::sum().parse_tokens(Small::tokens("1 + 2")), Ok(3));
        assert_eq!(Small::sum().parse("1 + )").unwrap_err().expected().count(), 4);
    });
    assert_eq!(measured.count_total, 0);
}

#[test]
fn overflow_is_too_deep() {
    assert_eq!(Small::sum().parse("((((((1))))))"), Ok(1));
    for text in ["(((((((1)))))))", "<<<<<<<<<"] {
        assert_eq!(Small::sum().max_depth(100).parse(text).unwrap_err().kind(), ErrorKind::TooDeep);
    }
}

#[test]
fn memory_follows_the_depth_and_not_the_length() {
    grammar! {
        grammar Flat;
        token NUM -> usize = text:r"[0-9]+" => text.len();
        pub rule all { (NUM ";")* }
    }
    let [short, long] = [1, 100_000].map(|count| "12;".repeat(count));
    let peak =
        |text: &str| allocation_counter::measure(|| Flat::all().parse(text).unwrap()).bytes_max;
    assert_eq!(peak(&long), peak(&short));
}
