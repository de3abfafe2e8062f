//! Misuses of what a grammar can say about errors.

use crate::summary;

#[test]
fn each_misuse_is_one_error() {
    for (source, error) in [
        (r#"grammar G; #[mistake("no")] pub rule s { "a" }"#, "mistake: `#[mistake]` belongs on an alternative"),
        (r#"grammar G; pub rule s { "a", #[mistake] "b" }"#, "?"),
        (r#"grammar G; pub rule s { "a", #[mistake(3)] "b" }"#, "?"),
        (r#"grammar G; #[recovery(error_only)] pub rule s { "a" }"#, "recovery: `#[recovery]` belongs on the header"),
        (r#"#[recovery(eror_first)] grammar G; pub rule s { "a" }"#, "?"),
        (r#"#[recovery] grammar G; pub rule s { "a" }"#, "?"),
        (
            r#"#[recovery(error_only, repair_first)] grammar G; pub rule s { "a" }"#,
            "repair_first: choose one of `error_first`, `repair_first` and `error_only`",
        ),
        (
            r#"#[recovery(error_first)] grammar G; pub rule s { "a" => drop(syntax_error!()) }"#,
            "syntax_error: `syntax_error!()` belongs in the action of an alternative with `error`",
        ),
        (r#"grammar G; pub rule s { t } #[inline] #[missing(())] rule t { "a" }"#, "?"),
        (r#"grammar G; pub rule s { #[missing(())] "a" }"#, "?"),
    ] {
        println!("{source} {:?} {error}", summary(source));
    }
    panic!();
}
