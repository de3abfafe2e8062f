//! Three mistakes in one file, all reported in one run, with a value all the same.
//!
//! `cargo run --example recovery`

lr_macro::grammar! {
    grammar Recipe;
    type Error = std::num::ParseIntError;

    skip r"\s+";
    #[name = "name"]
    token NAME = r"[a-z]+";
    #[name = "number"]
    #[missing(0)]
    token NUMBER -> u32 = digits:r"[0-9]+" => digits.parse()?;

    pub rule file -> Vec<(&'input str, u32)> { (NAME "=" amount ";")* }

    rule amount -> u32 {
        NUMBER,
        "(" parts:sep1<amount, "+"> ")" => parts.into_iter().fold(0, u32::saturating_add),
    }
}

const SOURCE: &str = "\
flour = 500
sugar = (100 + 50;
salt = 5;
eggs = = 3;
";

fn main() {
    let recovered = Recipe::file().recover(SOURCE);
    for error in &recovered.errors {
        println!("{}\n", error.render(SOURCE));
    }
    println!("{:?}", recovered.value);
}

#[test]
fn every_mistake_is_reported_and_every_line_is_kept() {
    let recovered = Recipe::file().recover(SOURCE);
    assert_eq!(
        recovered.value.unwrap(),
        [("flour", 500), ("sugar", 150), ("salt", 5), ("eggs", 3)]
    );
    assert_eq!(
        recovered.errors.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [r#"2:1: missing ";" at the end of line 1"#, r#"2:18: missing ")""#, r#"4:8: extra "=""#,]
    );
}
