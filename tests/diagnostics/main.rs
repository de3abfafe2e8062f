//! What users of `grammar!` see when they compile.

mod advice;
mod ast;
#[path = "../support/cap.rs"]
mod cap;
mod faults;
mod forks;
mod limits;
mod nodes;
mod owned;
mod patterns;
mod recovery;
mod restrictions;
mod scanners;
mod warnings;

use lr_syntax::diagnostic::Diagnostic;

/// The diagnostics of the body of a `grammar!`, without the compiler.
fn diagnose(source: &str) -> Vec<Diagnostic> {
    let locate = |span: proc_macro2::Span| lr_syntax::diagnostic::Position {
        file: String::new(),
        line: span.start().line,
        column: span.start().column,
    };
    let (definition, mut diagnostics) = lr_syntax::read(source.parse().unwrap(), locate);
    definition.map(|definition| lr_syntax::check::check(&definition, &mut diagnostics));
    diagnostics.into_sorted()
}

/// Each diagnostic as the text that it underlines and its message.
fn summary(source: &str) -> Vec<String> {
    let line = |Diagnostic { place, message, .. }| {
        let range = place.first.byte_range().start..place.last.byte_range().end;
        format!("{}: {message}", &source[range])
    };
    diagnose(source).into_iter().map(line).collect()
}

#[test]
#[ignore = "slow"]
fn the_compiler_shows_each_kind_of_message() {
    trybuild::TestCases::new().compile_fail("tests/diagnostics/ui/*.rs");
}

#[test]
fn the_manual_quotes_real_messages() {
    for page in [include_str!("../../README.md"), include_str!("../../docs/conflicts.md")] {
        let page = page.replace('\r', "");
        let quotes: Vec<&str> =
            page.split("```").filter_map(|it| it.strip_prefix("text\nerror")).collect();
        assert!(!quotes.is_empty());
        for quote in quotes {
            let path = quote.split_once("--> ").unwrap().1.split_once(".rs").unwrap().0;
            let output = std::fs::read_to_string(format!("{path}.stderr")).unwrap();
            assert!(output.replace('\r', "").contains(quote), "{quote}");
        }
    }
}
