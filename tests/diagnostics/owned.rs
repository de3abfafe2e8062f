//! Misuses of positions, guards and `=>?`.

use crate::summary;

#[test]
fn each_misuse_is_one_error() {
    let external = r#"extern T { "a" = T::A }"#;
    for (source, error) in [
        (r#"grammar G; pub rule s { "a" =>? Ok(()) }"#.into(), "Ok(()): `=>?` needs an error type"),
        (
            r#"grammar G; type Error = (); pub rule s { #[infallible] "a" =>? f }"#.into(),
            "f: an action after `=>?` cannot be #[infallible]",
        ),
        (
            r#"grammar G; type Position = P; pub rule s { "a" }"#.into(),
            "P: `type Position` needs `extern` tokens",
        ),
        (
            format!(r#"grammar G; type Position = P; {external} pub rule s {{ "a" => span!() }}"#),
            "span!(): `span!` gives offsets",
        ),
        (
            r#"#[capacity(4)] grammar G; pub rule s { @start "a" }"#.into(),
            "G: #[capacity] cannot go with positions",
        ),
        (
            r#"grammar G; pub rule s { t<"a"> } rule t<X> { X if Y == "a" }"#.into(),
            "Y: unknown parameter `Y`",
        ),
        (
            format!(r#"grammar G; {external} pub rule s {{ t<"b"> }} rule t<X> {{ "a" X }}"#),
            r#""b": `extern` does not declare "b""#,
        ),
    ] {
        let errors = summary(&source);
        assert!(errors.len() == 1 && errors[0].starts_with(error), "{source}: {errors:?}");
    }
}
