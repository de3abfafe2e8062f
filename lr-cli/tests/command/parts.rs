//! Grammars in several files.

use crate::{Outcome, run};
use std::path::Path;
use std::process::Command;

/// Runs `lr` with the words of `line` in a package called `name` that has `files`.
fn in_package(name: &str, files: &[(&str, &str)], line: &str) -> Outcome {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("parts").join(name);
    for (path, text) in files.iter().chain(&[("Cargo.toml", "")]) {
        std::fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
        std::fs::write(root.join(path), text).unwrap();
    }
    let Outcome { status, out, err } =
        run(Command::new(env!("CARGO_BIN_EXE_lr")).current_dir(root).args(line.split(' ')), b"");
    let [out, err] = [out, err].map(|text| text.replace("\\\\", "/").replace('\\', "/"));
    Outcome { status, out, err }
}

#[test]
fn use_is_followed_through_modules_and_imports() {
    let files = [
        (
            "src/lib.rs",
            r#"mod syntax; #[path = "odd/place.rs"] mod moved; pub use moved::{inner::{C as Renamed}, *};
            #[cfg(test)] mod either { part! { part E; extend rule s { "t" "t" } } }
            #[cfg(not(test))] mod either { part! { part E; extend rule s { "e" } } }"#,
        ),
        (
            "src/syntax/mod.rs",
            r#"mod grammar; mod a; part! { part B; use crate::syntax::a::A; extend rule s { "b" } }"#,
        ),
        (
            "src/syntax/a.rs",
            r#"lr_macro::part!(part A; use crate::syntax::B; extend rule s { "a" });"#,
        ),
        (
            "src/odd/place.rs",
            r#"pub mod inner; use crate::*; part! { part D; extend rule s { "d" } }"#,
        ),
        ("src/odd/inner.rs", r#"part! { part C; extend rule s { "c" } }"#),
        (
            "src/syntax/grammar.rs",
            r#"mod own { part! { part A; pub rule s { "s" } } }
            grammar! { grammar G; use self::own::A; use super::a::A; use crate::Renamed; use crate::D;
                use crate::either::E; #[cfg(test)] use crate::Nothing; }"#,
        ),
    ];
    let report = in_package("modules", &files, "check src/syntax/grammar.rs").ok();
    assert!(report.contains("6 terminals, 1 nonterminal, 6 productions"), "{report}");
}

#[test]
fn messages_name_the_parts_file() {
    let files = [
        (
            "src/lib.rs",
            "mod sums;\ngrammar! { grammar G; use sums::Sums; extend rule e { e \"!\" } }",
        ),
        ("src/sums.rs", "part! {\n    part Sums;\n    pub rule e { \"-\" e, \"1\" }\n}"),
    ];
    let Outcome { status, out, .. } = in_package("conflict", &files, "check src/lib.rs");
    assert_eq!(status, 1);
    assert!(
        out.contains("--> src/sums.rs:3:18") && out.contains("(line 2 of src/lib.rs)"),
        "{out}"
    );
}

#[test]
fn faults_at_the_same_line_and_column_of_two_files_stay_apart() {
    let files = [
        (
            "src/lib.rs",
            "mod a; mod b; grammar! { grammar G; use b::P; use a::P; pub rule s { \"s\" } }",
        ),
        ("src/a.rs", "part! { part P; extend rule s { lost } }"),
        ("src/b.rs", "part! { part P; extend rule s { lost } }"),
    ];
    let report = in_package("twins", &files, "check src/lib.rs --json").json();
    let files: Vec<_> =
        report["diagnostics"].as_array().unwrap().iter().map(|it| &it["file"]).collect();
    assert_eq!(files, ["src/a.rs", "src/b.rs"]);
}

#[test]
fn a_part_that_is_not_found_is_named() {
    let files = [(
        "src/lib.rs",
        "mod gone; mod here {} grammar! { grammar G; use gone::A; use here::B; use other::C; }",
    )];
    let Outcome { status, err, .. } = in_package("missing", &files, "check src/lib.rs");
    assert_eq!((status, err.matches("error: cannot find the part").count()), (1, 3), "{err}");
    for reason in ["cannot read src/gone.rs", "no part `B` in `here`", "no module `other` here"] {
        assert!(err.contains(reason), "{err}");
    }
}

#[test]
fn allow_covers_what_stands_under_it_and_no_more() {
    let source = r#"
        part! { #[allow(ambiguous)] part Sums; pub rule e { #[fork] e "+" e, "1" } rule loud { "l" } }
        part! { part Spare; use crate::Inner; token SPARE = "s"; }
        part! { part Inner; rule inner { "i" } }
        grammar! {
            grammar G;
            token BEFORE = "b";
            use Sums;
            #[allow(unused)] use Spare;
            pub rule f { "2" }
            #[allow(ambiguous)] extend rule f { #[fork] f "-" f }
            #[allow(unused)] mode never { token NEVER = "n"; }
            #[allow(unused)] contextual "soft";
            token AFTER = "a";
        }"#;
    let Outcome { out, err, .. } =
        in_package("allow", &[("src/lib.rs", source)], "check src/lib.rs");
    let report = out + &err;
    let warnings = report.lines().filter(|line| line.starts_with("warning"));
    let subjects: Vec<_> = warnings.map(|line| line.split('`').nth(1).unwrap_or(line)).collect();
    assert_eq!(subjects, ["loud", "BEFORE", "AFTER"], "{report}");
}
