//! Misuses of what a grammar can say about errors.

use crate::summary;

#[test]
fn each_misuse_is_one_error() {
    for (source, error) in [
        (
            r#"grammar G; #[mistake("no")] pub rule s { "a" }"#,
            "mistake: `#[mistake]` belongs on an alternative",
        ),
        (
            r#"grammar G; pub rule s { "a", #[mistake] "b" }"#,
            "]: expected arguments, as in `#[mistake(…)]`",
        ),
        (r#"grammar G; pub rule s { "a", #[mistake(3)] "b" }"#, "3: expected a string, found `3`"),
        (
            r#"grammar G; #[recovery(error_only)] pub rule s { "a" }"#,
            "recovery: `#[recovery]` belongs on the header",
        ),
        (
            r#"#[recovery(eror_first)] grammar G; pub rule s { "a" }"#,
            "eror_first: unknown kind of recovery `eror_first`",
        ),
        (
            r#"#[recovery] grammar G; pub rule s { "a" }"#,
            "]: expected arguments, as in `#[recovery(…)]`",
        ),
        (
            r#"#[recovery(error_only, repair_first)] grammar G; pub rule s { "a" }"#,
            "repair_first: choose one of `error_first`, `repair_first` and `error_only`",
        ),
        (
            r#"#[recovery(error_first)] grammar G; pub rule s { "a" => drop(syntax_error!()) }"#,
            "syntax_error: `syntax_error!()` belongs in the action of an alternative with `error`",
        ),
        (
            r#"grammar G; pub rule s { t } #[inline] #[missing(())] rule t { "a" }"#,
            "(): an inline rule cannot have #[missing]",
        ),
        (
            r#"grammar G; pub rule s { #[missing(())] "a" }"#,
            "missing: `#[missing]` belongs on a token or a rule",
        ),
    ] {
        assert_eq!(summary(source), [error]);
    }
}
