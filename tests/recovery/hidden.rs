//! `#[hidden]` tokens.

use lr_runtime::{Cursor, Repair, Scan, Scanner};

lr_macro::grammar! {
    grammar Lines;
    type Scanner = Breaks;
    skip r"\s+";
    token NAME = r"[a-z]+";
    #[hidden] token BREAK;
    #[hidden] token SEAL = "#";
    pub rule file { statement* }
    pub rule sealed { NAME SEAL }
    rule statement { "let" NAME (BREAK | ";"), "seal" NAME SEAL }
}

/// Gives `BREAK` at each line break.
#[derive(Clone, Default, PartialEq)]
struct Breaks;

impl Scanner<Lines> for Breaks {
    fn scan(&mut self, at: &Cursor<'_, Lines>) -> Scan {
        let is_new = at.previous() != Some(Lines::BREAK);
        if is_new && at.skipped().contains('\n') {
            Scan::Token(Lines::BREAK, 0)
        } else {
            Scan::Pass
        }
    }
}

#[test]
fn it_is_expected_but_no_message_or_completion_names_it() {
    let error = Lines::file().parse("let a b").unwrap_err();
    assert!(error.expected().any(|it| it == Lines::BREAK));
    assert_eq!(error.to_string(), r#"1:7: expected ";", found NAME"#);
    let completions =
        Vec::from_iter(Lines::file().open("let a").expected_at(5).map(|it| it.name()));
    assert_eq!(completions, [r#"";""#]);
    for text in ["let\na;", "seal a", "seal a b", "let a #", "# let a;", "seal a let b;"] {
        let parsed = Lines::file().parse(text).unwrap_err();
        for error in Lines::file().recover(text).errors.iter().chain([&parsed]) {
            let shown = error.render(text).to_string();
            assert!(!shown.contains("BREAK") && !shown.contains("SEAL"), "{shown}");
        }
    }
}

#[test]
fn it_is_inserted_only_where_no_other_token_will_do() {
    let inserted = |text: &str| {
        let recovered = Lines::file().recover(text);
        assert_eq!(recovered.value, Some(()));
        let repairs = recovered.errors.iter().flat_map(|it| it.repairs());
        Vec::from_iter(repairs.filter_map(|it| match it {
            Repair::Insert { terminal, .. } => Some(terminal.name()),
            _ => None,
        }))
    };
    assert_eq!(inserted("let a let b;"), [r#"";""#]);
    assert_eq!(inserted(&format!("let a {}", "? ".repeat(500))), [r#"";""#]);
    assert_eq!(inserted("seal a"), [""; 0]);
    let recovered = Lines::sealed().recover("a");
    assert!(matches!(
        recovered.errors[0].repairs(),
        [Repair::Insert { terminal: Lines::SEAL, .. }]
    ));
    assert_eq!(recovered.errors[0].to_string(), "1:2: unexpected end of input");
}
