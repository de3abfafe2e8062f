//! Misuses of `fragment`, `#[ignore_case]` and `#[cfg]`.

use crate::{diagnose, summary};

#[track_caller]
fn assert_one(items: &str, expected: &str) {
    let source = format!(r#"grammar G; {items} pub rule r {{ r"1(?&A)" r"2(?&A)" }}"#);
    assert_eq!(summary(&source), [expected]);
}

#[test]
fn each_fault_of_a_fragment_is_one_message() {
    for (items, expected) in [
        (r#"fragment A = r"a(?&A)(?&A)";"#, "A: the fragment `A` uses itself"),
        (
            r#"fragment A = r"(?&B)"; fragment B = r"(?&C)"; fragment C = r"(?&B)|(?&A)";"#,
            "B: the fragment `B` uses itself",
        ),
        (r#"fragment A = r"(?&B)(?&B)";"#, r#"r"(?&B)(?&B)": unknown fragment `B`"#),
        (r#"fragment A = "a"; fragment A = "b";"#, "A: the fragment `A` is declared twice"),
        (r#"fragment A = r"a)(b";"#, r#"r"a)(b": invalid regex: unopened group, at `)(b`"#),
        (r#"fragment A = r"^a";"#, r#"r"^a": a pattern cannot use anchors or word boundaries"#),
        (r#"fragment A = br"a";"#, r#"br"a": a pattern over bytes needs #[bytes] on the header"#),
        (r#"fragment A = 5;"#, r#"5: expected a literal "…" or a regex r"…", found `5`"#),
        (r#"fragment A = "a" | "b";"#, "|: expected `;`, as a fragment has one pattern, found `|`"),
        (r#"skip " " fragment A = "a";"#, r#"" ": expected `;` after this"#),
        (
            r#"fragment A = r"a*"; skip r"(?&A)";"#,
            r#"r"(?&A)": this pattern matches the empty string"#,
        ),
        (r#"fragment A = "a"; fragment B = "b";"#, "B: the fragment `B` is never used"),
        (
            r#"fragment A = r"[0-9(?&B)]"; fragment B = "b";"#,
            r#"r"[0-9(?&B)]": the fragment `B` cannot be used inside a class"#,
        ),
        (
            r#"fragment A = "a"; skip "(?&A)+";"#,
            r#""(?&A)+": this matches only its own text: a regex is written `r"…"`"#,
        ),
    ] {
        assert_one(items, expected);
    }
}

#[test]
fn text_that_only_looks_like_the_use_of_a_fragment_is_no_fault() {
    let source = r#"grammar G; fragment A = "a"; skip "(?&B)"; pub rule r { r"(?x) [(?&B)] (?&A) # (?&A)" }"#;
    assert_eq!(summary(source), [""; 0]);
}

#[test]
fn a_near_miss_is_pointed_to_the_right_construct() {
    for (items, help) in [
        (r#"fragment A = "a"; pub rule r { A }"#, r#"write r"(?&A)""#),
        (r#"token A = "a"; pub rule r { A r"(?&A)b" }"#, "`A` is a token"),
        (r#"pub rule r { r"a(?!b)" }"#, "#[not_before(…)]"),
        (r#"scanner Lines; pub rule r { "a" }"#, "type Scanner ="),
        (r#"use crate::{A, B}; pub rule r { "a" }"#, "each part a `use` of its own"),
        (r#"pub rule r { "a" } rule r { "b" }"#, "`extend rule r`"),
    ] {
        let found = diagnose(&format!("grammar G; {items}"));
        assert!(matches!(&found[..], [only] if only.detail.contains(help)), "{items}");
    }
}

#[test]
fn ignore_case_says_what_it_leaves() {
    let of = |attribute: &str, literal: &str| {
        summary(&format!("#[{attribute}] grammar G; pub rule r {{ {literal:?} }}"))
    };
    assert_eq!(
        of("ignore_case", "да"),
        [r#""да": `#[ignore_case]` is for ASCII, so `д` matches only in this case"#]
    );
    assert_eq!(of("ignore_case", "a→字"), [""; 0]);
    assert_eq!(of("ignore_case(unicode)", "да"), [""; 0]);
    assert_eq!(of("ignore_case(full)", "a"), ["full: expected `unicode`, found `full`"]);
    assert_eq!(
        of("ignore_case(unicode)", "字"),
        [
            "G: `#[ignore_case]` has no effect: no literal has a letter with cases, and a regex needs `(?i)`"
        ]
    );
}

#[test]
fn each_fault_of_a_cfg_is_one_message() {
    for (predicate, expected) in [
        ("a, b", "b: only one predicate can stand here"),
        ("not(a, b)", "b: only one predicate can stand here"),
        ("al(a)", "al: unknown predicate `al`"),
        ("all(a b)", "b: expected `,`, found `b`"),
        ("feature = x", "x: expected a string, found `x`"),
        ("", "): expected an argument"),
    ] {
        for other in ["", r#"rule x { "y" }"#] {
            let source = format!(
                r#"grammar G; #[cfg({predicate})] rule x {{ "x" }} {other} pub rule r {{ x }}"#
            );
            assert_eq!(summary(&source), [expected]);
        }
    }
    assert_one(
        r#"fragment A = "a"; #[cfg(test)] left "+";"#,
        "cfg: `#[cfg]` belongs on a rule, an alternative, a token, a skip, a fragment or a `use`",
    );
}

#[test]
fn the_start_anchor_only_begins_a_regex_of_the_default_mode() {
    let message = r"`\A` can only begin the whole regex of a token or skip in the default mode";
    for (items, regex) in [
        ("skip @;", r"a\A"),
        ("skip @;", r"\Aa|b"),
        ("skip @;", r"\Aa|\Ab"),
        ("skip @;", r"(\Aa)+"),
        ("skip @;", r"\A?a"),
        ("skip @;", r"\A\Aa"),
        (r#"fragment A = @; skip r"(?&A)";"#, r"\Aa"),
        (r#"#[not_before(@)] token X = "x";"#, r"\Aa"),
        (r#"#[push(inner)] skip "<"; mode inner { #[pop] skip ">"; skip @; }"#, r"\Aa"),
    ] {
        let regex = format!(r#"r"{regex}""#);
        let source = format!(r#"grammar G; {} pub rule r {{ "x" }}"#, items.replace('@', &regex));
        assert_eq!(summary(&source), [format!("{regex}: {message}")]);
    }
}

#[test]
fn an_anchored_pattern_competes_only_at_the_start() {
    let of = |items: &str| summary(&format!(r#"grammar G; {items} pub rule r {{ "x" }}"#));
    assert_eq!(of(r#"skip r"\Ax.*";"#), [""; 0]);
    assert_eq!(of(r#"#[priority(1)] skip r"(?i)\Ax";"#), [""; 0]);
    assert_eq!(of(r#"skip r"\A";"#), [r#"r"\A": this pattern matches the empty string"#]);
    assert_eq!(
        of(r#"skip r"\Ax";"#),
        [r#"r"\Ax": `skip r"\Ax"` can never match: another pattern always wins"#]
    );
    assert_eq!(
        summary(r#"grammar G; token A = r"\Aa+"; token B = r"[ab]"; pub rule r { A B }"#),
        [r#"r"[ab]": `B` and `A` (line 1) both match `a`"#]
    );
}
