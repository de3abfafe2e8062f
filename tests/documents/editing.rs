//! What an edit gives, and what it costs.

use crate::languages::{Forked, PLAIN, Plain, Scanned};
use crate::properties::sample;
use allocation_counter::measure;
use lr_runtime::{Document, EditError, Grammar};

fn expected<G: Grammar>(document: &Document<G>, offset: usize) -> String {
    document.expected_at(offset).map(|it| it.name()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_bad_range_changes_nothing() {
    let mut document = Plain::file().open("é = b;");
    for (start, end) in [(1, 2), (0, 1), (3, 2), (7, 8), (usize::MAX, usize::MAX)] {
        assert_eq!(document.edit(start..end, "x"), Err(EditError::BadRange(start..end)));
    }
    assert_eq!((document.text(), document.root().text()), ("é = b;", "é = b;"));
}

#[test]
fn only_earlier_repairs_count_for_what_is_expected() {
    let document = Plain::file().open("a b; c = (d ; e = ");
    assert_eq!(expected(&document, 1), r#""=""#);
    assert_eq!(expected(&document, 6), r#""=""#);
    assert_eq!(expected(&document, 11), r#"")" "*" "+" "/" "[""#);
    assert_eq!(expected(&document, 18), r#"NAME STRING "(""#);
    assert_eq!(expected(&document, 99), expected(&document, 18));
}

#[test]
fn all_readings_of_a_fork_say_what_is_expected() {
    assert_eq!(expected(&Forked::file().open("(a, b) = c;"), 6), r#"";" "=""#);
}

#[test]
fn a_scanners_empty_token_counts_once_its_line_is_over() {
    let document = Scanned::file().open("a = b\n");
    assert_eq!(expected(&document, 5), "LINE");
    assert!(expected(&document, 6).starts_with("NAME TYPE"));
}

#[test]
fn it_can_go_to_another_thread() {
    let document = Scanned::file().open("a = b");
    assert_eq!(std::thread::spawn(move || document.errors().len()).join().unwrap(), 0);
}

#[test]
fn bytes_are_edited_anywhere() {
    lr_macro::grammar! {
        #[bytes]
        grammar Bytes;
        pub rule file { (b"\xFF" | "a")* }
    }
    let mut document = Bytes::file().open(*b"a\xC3\xA9");
    document.edit(1..3, b"\xFF").unwrap();
    assert_eq!((document.text(), document.errors()), (&b"a\xFF"[..], &[][..]));

    let mut marked = Bytes::file().open(*b"\xEF\xBB\xBFa");
    assert_eq!(marked.errors(), []);
    marked.edit(1..2, b"a").unwrap();
    assert!(!marked.errors().is_empty());
}

#[test]
fn a_keystroke_does_the_same_work_in_a_longer_file() {
    let work = |copies: usize, typed: &str| {
        let half = sample(&mut fastrand::Rng::with_seed(1), PLAIN, 200).repeat(copies);
        let mut document = Plain::file().open(format!("{half}a = b;\n{half}"));
        let mut changed = 0..0;
        let allocations =
            measure(|| changed = document.edit(half.len()..half.len(), typed).unwrap());
        assert!(changed.contains(&half.len()) && changed.len() < 3_000, "{changed:?}");
        allocations.count_total
    };
    for typed in ["x", "x = y;", "x = ("] {
        assert!(work(20, typed) <= 2 * work(2, typed), "{typed}");
    }
}

#[test]
fn memory_does_not_grow_with_edits() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut document = Forked::file().open("{ a = 1; }\n".repeat(200));
    let mut churn = |edits: usize| {
        for _ in 0..edits / 2 {
            let (from, to) = (11 * rng.usize(..200), 11 * rng.usize(..200));
            document.edit(from..from + 11, "").unwrap();
            document.edit(to..to, "{ a = 1; }\n").unwrap();
        }
    };
    churn(200);
    assert!(measure(|| churn(2_000)).bytes_current < 8_000);
}

#[test]
fn typing_inside_a_leaf_allocates_nothing() {
    let mut document = Plain::file().open("a = b;\n".repeat(500) + "    ");
    document.edit(3_500..3_504, "").unwrap();
    for (at, typed) in [(1_405, "c"), (1_401, " "), (1_400, "d")] {
        assert_eq!(measure(|| _ = document.edit(at..at, typed).unwrap()).count_total, 0);
    }
    assert_eq!(document.root().leaf_at(1_401).unwrap().text(), "da");
    assert_eq!(document.root().leaf_at(1_407).unwrap().text(), "bc");
}

#[test]
#[ignore = "slow"]
fn memory_does_not_grow_over_100_000_keystrokes() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut document = Plain::file().open("a = b;\n".repeat(60));
    let mut churn = |edits: usize| {
        for step in 0..edits / 2 {
            let at = 7 * rng.usize(..60) + 4;
            let typed = match step % 500 {
                0 => "(",
                1..20 => "c + ",
                _ => "c",
            };
            document.edit(at..at, typed).unwrap();
            document.edit(at..at + typed.len(), "").unwrap();
        }
    };
    churn(2_000);
    assert!(measure(|| churn(100_000)).bytes_current < 4_000);
}

#[test]
fn a_scan_hook_ties_an_edit_only_to_its_own_token_and_line() {
    /// A comment is all of its line if that ends with `!`.
    fn comment(rest: &str) -> Option<usize> {
        let line = rest.split(['\n', '\r']).next()?;
        Some(if line.ends_with('!') { line.len() } else { 0 })
    }
    lr_macro::grammar! {
        grammar G;
        skip r"\s+";
        #[scan(comment)] skip "#";
        pub rule file { (r"[a-z!]+" ";"?)* }
    }
    for separator in ["\n", "\r\n", "\r", " "] {
        let mut document =
            G::file().open(format!("# {}last", format!("abc;{separator}").repeat(1_000)));
        let end = document.text().len() - 1;
        document.edit(end..end + 1, "").unwrap();
        assert_eq!(measure(|| assert!(document.edit(end..end, "t").is_ok())).count_total, 0);

        document.edit(end..end + 1, "!").unwrap();
        let tokens = document.root().children().count();
        assert_eq!(tokens == 1, separator == " ", "{separator:?}");
    }
}

#[test]
fn a_lone_carriage_return_ends_a_line_for_what_is_expected() {
    use lr_runtime::{Cursor, Scan, Scanner};
    lr_macro::grammar! {
        grammar G;
        type Scanner = Lines;
        skip r"\s+";
        token LINE;
        pub rule file { ("a" LINE)* }
    }
    #[derive(Clone, Default, PartialEq)]
    struct Lines;
    impl Scanner<G> for Lines {
        fn scan(&mut self, at: &Cursor<'_, G>) -> Scan {
            if at.can_shift(G::LINE) { Scan::Token(G::LINE, 0) } else { Scan::Pass }
        }
    }
    for text in ["a\n", "a\r", "a\r\n"] {
        assert_eq!(expected(&G::file().open(text), text.len()), r#""a" end of input"#);
    }
}
