//! LALRPOP files. `tests/lalrpop` compares what the converted parsers do with LALRPOP's own.

use crate::{lr, lr_with};

const CALC: &str = r##"use std::str::FromStr;

grammar(scale: i32);

/// A sum.
pub Sum: i32 = {
    #[precedence(level="0")]
    Number, // the tightest
    #[precedence(level="1")] #[assoc(side="left")]
    <l:Sum> <sign:"+"> <r:Sum> => l + r,
};

pub Sums = Comma<Sum>;
Comma<T>: Vec<T> = (<T> ",")*;
Number: i32 = r"[0-9]+" => i32::from_str(<>).expect("é, >< and
  */ stay") * scale;
"##;

#[test]
fn a_converted_file_keeps_its_names_comments_macros_and_strings() {
    let expected = r##"use std::str::FromStr;

lr_macro::grammar! {
    pub(crate) grammar Grammar(scale: i32);

    skip r"\s+";

    // A sum.
    rule Sum0 -> i32 {
        Number, // the tightest
    }

    pub rule Sum -> i32 {
        l:Sum _sign:"+" r:Sum0 => l + r,
        Sum0,
    }

    pub rule Sums -> Vec<i32> { Comma<Sum> }
    rule Comma<T> -> Vec<T> { (value:T ",")* }
    rule Number -> i32 {
        text:r"[0-9]+" => i32::from_str(text).expect("é, >< and
  */ stay") * scale,
    }
}
"##;
    let utf16: Vec<u8> =
        format!("\u{feff}{CALC}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in [CALC.into(), CALC.replace('\n', "\r\n").into_bytes(), utf16] {
        assert_eq!(lr("convert --from lalrpop --to rust", file).ok(), expected);
    }
}

#[test]
fn other_commands_read_it_and_show_its_own_lines() {
    assert_eq!(lr_with("parse --from lalrpop", &["--input", "1 + 2"], CALC).status, 0);
    let ambiguous = "grammar;\n\n// Sums.\npub E: () = {\n    \"1\",\n    E \"+\" E,\n};\n";
    let outcome = lr("check --from lalrpop", ambiguous);
    assert!(outcome.status == 1 && (outcome.err + &outcome.out).contains(":6:5"));
    assert_eq!(lr("convert --from lalrpop --to rust", ambiguous).out, "");
}

#[test]
fn no_comment_is_lost() {
    let tokens = "grammar ; match { \"a\" => A , r\" \" => { } } else { _ } pub S : Vec< u8 > = { < x : ( A M< A > ) ? > => f ( x ) } ; M< T > = T ;";
    let file: String = tokens
        .replace("r\" \"", "r\"_\"")
        .split(' ')
        .enumerate()
        .map(|(at, it)| format!("{it} /*{at}.*/ "))
        .collect();
    let converted = lr("convert --from lalrpop --to rust", &file).ok();
    for comment in file.split(' ').filter(|it| it.starts_with("/*")) {
        assert_eq!(converted.matches(comment).count(), 1, "{comment} in {converted}");
    }
}

#[test]
fn the_api_follows_the_version() {
    let api = |version| lr_with("convert --from lalrpop --to rust --lalrpop-api", &[version], CALC);
    assert!(
        api("0.19.12").ok().contains("UnrecognizedEOF")
            && api("0.23").ok().contains("UnrecognizedEof")
    );
    assert_eq!(
        [api("0.18").status, lr("convert --to rust --lalrpop-api 0.23", "S -> a").status],
        [2, 2]
    );
}

#[test]
fn a_fault_is_an_error_at_its_place() {
    let external = r#"extern { type Location = u8; enum T { "a" => T::A, "b" => T::B } }
        pub A = "a" @L B "a"; #[inline] B = "b"?;"#;
    for (rules, place, message) in [
        ("pub A = B;", "2:9", "unknown symbol `B`"),
        ("pub A = \"a\" => 1;", "2:5", "cannot be inferred"),
        ("pub A: () = { A A, \"a\" };", "2:15", "ambiguous"),
        ("pub A = A;", "2:5", "cannot be inferred"),
        ("pub A: u8 = \"a\" => f(;", "2:17", "unfinished action"),
        ("pub A: u8 = <a:\"a\"> <\"b\"> => 1;", "2:21", "needs a name"),
        ("pub A: u8 = <a:\"a\"> => span!(a);", "2:21", "have a meaning of their own"),
        ("pub A = { #[assoc(side=\"left\")] \"a\" };", "2:11", "needs a `#[precedence]`"),
        ("#[derive(X)] pub A = \"a\";", "2:1", "no attribute `derive`"),
        ("match { \"a\" } pub A = \"b\";", "2:23", "does not list \"b\""),
        ("pub A = r\"(\";", "2:9", "regex"),
        ("extern { enum T { \"a\" => T::A } } pub A = @L;", "2:43", "needs `type Location`"),
        (r#"pub A = ("a" B? @R "c"); B = "b";"#, "2:17", "a symbol beside it is absent"),
        (r#"pub A = "a" H Z? "c"; Z = "b"; #[inline] H = @L;"#, "2:46", "where this is used"),
        (external, "3:21", "a symbol beside it is absent"),
        (r#"pub A = M<<"a">>; M<X> = X "b";"#, "2:11", "angle brackets on an argument"),
        (r#"pub A = M<A>; M<K>: () = "b" if K == "a";"#, "2:11", "has to be a literal"),
        (r#"pub A: () = "b" if K == "a";"#, "2:17", "`K` is not a parameter"),
        (r#"match { "b" => "a" } pub A = M<"a">; M<K> = K if K == "a";"#, "2:47", "renames"),
        (r#"match { "a" => "c", "b" => "c" } pub A = "c";"#, "2:21", "a pattern for \"c\" already"),
        (r#"pub A = { #[cfg(feature = "x")] "a"+, #[cfg(any())] "b" };"#, "2:5", "on `#[cfg]`"),
        (r#"#[cfg(feature = x)] pub A = "a";"#, "2:1", "expected a predicate"),
    ] {
        let outcome = lr("convert --from lalrpop --to rust", format!("grammar;\n{rules}"));
        let is_named = outcome.err.contains(message) && outcome.err.contains(&format!(":{place}"));
        assert!(
            outcome.status == 1 && outcome.out.is_empty() && is_named,
            "{rules:.60}: {outcome:?}"
        );
    }
}

#[test]
fn each_associativity_keeps_its_own_operands_on_the_level() {
    let sides = [("left", "E \"^\" E0"), ("right", "E0 \"^\" E,"), ("none", "E0 \"^\" E0")];
    for (side, expected) in sides {
        let grammar = format!(
            r#"grammar; pub E: () = {{ #[precedence(level="0")] "1",
            #[precedence(level="1")] #[assoc(side="{side}")] E "^" E }};"#
        );
        let converted = lr_with("convert --from lalrpop --to rust", &[], &grammar).ok();
        assert!(converted.contains(expected), "{converted}");
    }
}

#[test]
fn a_surprise_that_is_kept_gets_a_warning() {
    for (rules, written, warning) in [
        (r#"pub A: &'static str = "a" => "<>";"#, r#"=> "__0""#, "in a string too"),
        (r#"pub A = { "a", #[cfg(unix)] "b" };"#, "#[cfg(any())]", "takes `unix` to be false"),
        (r#"pub A = { "a", #[cfg(feature = "a_b")] "b" };"#, "#[cfg(any())]", "never finds"),
    ] {
        let outcome = lr("convert --from lalrpop --to rust", format!("grammar;\n{rules}"));
        assert!(outcome.out.contains(written) && outcome.err.contains(warning), "{outcome:?}");
    }
}

#[test]
fn a_marker_whose_value_is_not_used_is_never_refused() {
    let grammar = r#"grammar; pub A: u8 = <l:@L> ("a" B? @R "c") => 1; B = "b";"#;
    assert!(lr("convert --from lalrpop --to rust", grammar).ok().contains("B? @end"));
}

#[test]
fn each_configuration_has_its_own_levels() {
    let grammar = r#"grammar; pub E: () = {
        #[precedence(level="0")] "1",
        #[precedence(level="1")] #[assoc(side="left")] E "*" E,
        #[cfg(feature = "x")] #[precedence(level="2")] #[assoc(side="none")] E "<" E,
        E "=" E,
    };"#;
    let status =
        |flags: &[&str]| lr_with("parse --from lalrpop --input 1=1=1", flags, grammar).status;
    assert_eq!([status(&[]), status(&["--cfg", r#"feature="x""#])], [0, 1]);
}
