//! What is said of forks.

use crate::{diagnose, summary};

const AMBIGUOUS: &str = "ambiguous grammar: this input has two readings";

#[test]
fn a_proved_ambiguity_warns_unless_it_is_allowed() {
    let source = r#"HEADER grammar G; RULE pub rule e { ALTERNATIVE #[fork] e "-" e, "1" }"#;
    let with = |place: &str| {
        let source = source.replace(place, "#[allow(ambiguous)]");
        ["HEADER", "RULE", "ALTERNATIVE"].into_iter().fold(source, |text, it| text.replace(it, ""))
    };
    assert_eq!(summary(&with("NOWHERE")), [format!(r#"e "-" e: {AMBIGUOUS}"#)]);
    let detail = &diagnose(&with("NOWHERE"))[0].detail;
    assert!(
        detail.contains("for example: 1-1-1") && detail.contains("wins is: reduce"),
        "{detail}"
    );
    for place in ["HEADER", "RULE", "ALTERNATIVE"] {
        assert_eq!(summary(&with(place)), [""; 0]);
    }
}

#[test]
fn glr_warns_too_and_an_inlined_alternative_can_allow() {
    let warnings = diagnose(r#"#[method(glr)] grammar G; pub rule e { e "-" e, "1" }"#);
    assert!(matches!(&warnings[..], [only] if only.detail.contains("wins is: shift")));
    let inlined = r#"grammar G; pub rule e { difference, "1" }
        #[inline] rule difference { #[allow(ambiguous)] #[fork] e "-" e }"#;
    assert_eq!(summary(inlined), [""; 0]);
}

#[test]
fn other_conflicts_stay_errors() {
    let source = r#"grammar G; pub rule s { x "," "1", y "," "2", x ";" "1", y ";" "2" }
        rule x { "n" } rule y { #[fork(",")] "n" }"#;
    assert!(matches!(&summary(source)[..], [only] if only.contains(r#"the lookahead ";""#)));
    assert_eq!(summary(&source.replace("#[fork", r#"#[fork(";")] #[fork"#)), [""; 0]);
}

#[test]
fn a_cycle_is_refused() {
    let errors = summary(r#"#[method(glr)] grammar G; pub rule s { s s, "a", () }"#);
    assert!(matches!(&errors[..], [only] if only.contains("`s` derives itself")), "{errors:?}");
}

#[test]
fn a_fork_without_effect_warns() {
    for (source, start) in [
        (r#"grammar G; pub rule s { #[fork] "a" }"#, "[fork]: `#[fork]`"),
        (
            r#"grammar G; left "-"; pub rule e { #[fork("-")] e "-" e, "1" }"#,
            r#""-": `#[fork("-")]`"#,
        ),
        (r#"#[method(glr)] grammar G; pub rule s { "a" }"#, "G: `#[method(glr)]`"),
        (
            r#"grammar G; token N = r"[a-z]+"; #[fork] contextual "if"; pub rule s { "if" "!" N }"#,
            r#""if": `#[fork]`"#,
        ),
    ] {
        let found = summary(source);
        assert!(
            matches!(&found[..], [only] if only.starts_with(&format!("{start} has no effect"))),
            "{found:?}"
        );
    }
}

#[test]
fn a_prec_that_keeps_a_fork_open_has_an_effect() {
    let source = r#"#[allow(ambiguous)] grammar G; left "-"; precedence "+";
        pub rule e { #[fork] #[prec("+")] e "-" e, #[fork] e "+" e, "1" }"#;
    assert_eq!(summary(source), [""; 0]);
}

#[test]
fn a_fork_against_a_shorter_token_has_an_effect() {
    let warnings =
        |items: &str| summary(&format!(r#"grammar G; #[fork] contextual "kz"; {items}"#));
    let one = r#"token ONE = r"[kz]";"#;
    assert_eq!(warnings(&format!(r#"{one} pub rule s {{ "kz" "!", ONE ONE "?" }}"#)), [""; 0]);
    for idle in [
        // The shorter token cannot come there.
        r#"pub rule s { "kz" "!" ONE }"#,
        // A token of the same length is sure to match first.
        r#"token TWO = r"[kz]{2}"; pub rule s { "kz" "!" TWO, ONE ONE "?" }"#,
    ] {
        let found = warnings(&format!("{one} {idle}"));
        assert!(matches!(&found[..], [only] if only.contains("has no effect")), "{found:?}");
    }
}

#[test]
fn an_allowed_ambiguity_stays_allowed_when_alternatives_are_taken_out_or_added() {
    let inline = r#"#[inline] rule d { #[allow(ambiguous)] #[fork] e "-" e }"#;
    for source in [
        format!(r#"grammar G; pub rule e {{ d, "1", #[cfg(any())] "2" }} {inline}"#),
        format!(r#"grammar G; pub rule e {{ d }} {inline} extend rule e {{ "1" }}"#),
    ] {
        assert_eq!(crate::summary(&source), [""; 0]);
    }
}
