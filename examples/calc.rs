//! Integer arithmetic: `cargo run --example calc -- "2 * (3 + 4)"`.

use std::process::ExitCode;

lr_macro::grammar! {
    /// Integer arithmetic that reports overflow.
    grammar Calc;
    type Error = &'static str;

    skip r"\s+";
    #[name = "number"]
    token NUM -> i64 = digits:r"[0-9]+" => digits.parse().or(Err("this number is too large"))?;

    left "+" "-";
    left "*" "/";
    right NEG;

    pub rule expr -> i64 {
        a:expr "+" b:expr => a.checked_add(b).ok_or("overflow")?,
        a:expr "-" b:expr => a.checked_sub(b).ok_or("overflow")?,
        a:expr "*" b:expr => a.checked_mul(b).ok_or("overflow")?,
        a:expr "/" b:expr => a.checked_div(b).ok_or(if b == 0 { "division by zero" } else { "overflow" })?,
        #[prec(NEG)] "-" a:expr => a.checked_neg().ok_or("overflow")?,
        "(" expr ")",
        NUM,
    }
}

fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let input = if words.is_empty() { "2 * (3 + 4)".into() } else { words.join(" ") };
    match Calc::expr().parse(&input) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{}", error.render(&input));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn evaluates_with_precedence() {
    assert_eq!(Calc::expr().parse("2 * (3 + 4)"), Ok(14));
    assert_eq!(Calc::expr().parse("10 - 4 - 3 * -2"), Ok(12));
}

#[test]
fn places_a_failed_action() {
    let error = Calc::expr().parse("1 + 6 / (2 - 2)").unwrap_err();
    assert_eq!((error.to_string().as_str(), error.span()), ("1:5: division by zero", 4..15));
}
