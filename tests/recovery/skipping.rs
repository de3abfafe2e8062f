//! What is given up where no edit helps.

use lr_runtime::Repair;

lr_macro::grammar! {
    grammar Data;
    skip r"\s+";
    #[missing("0")] token NUM = r"[0-9]+";
    /// The number of members at the top.
    pub rule value -> usize {
        NUM => 0,
        "[" all:sep<value, ","> "]" => all.len(),
        "{" all:sep<(NUM ":" value), ","> "}" => all.len(),
        "<" NUM "!" NUM "!" NUM "!" NUM "!" NUM ">" => 0,
    }
}

#[test]
fn text_that_has_parsed_is_not_given_up_for_less() {
    let body = format!("{{\n{}  9: 0\n}}\n", "  1: [1, 2],\n".repeat(200));
    for junk in
        ["took 12 ms, exit 0", "1 2 3 4 5 6 7 8", "] ] } } , 1", &("] ".repeat(5_000) + "0")]
    {
        assert_eq!(Data::value().recover(&format!("{body}{junk}\n")).value, Some(201), "{junk}");
    }
}

/// `text` after `repairs`.
fn apply<'a>(text: &str, repairs: impl Iterator<Item = &'a Repair>) -> String {
    let mut repaired = String::new();
    let mut done = 0;
    for repair in repairs {
        let (span, new) = match repair {
            Repair::Insert { terminal: Data::NUM, at, .. } => (*at..*at, "0"),
            Repair::Insert { terminal, at, .. } => (*at..*at, terminal.name().trim_matches('"')),
            Repair::Delete { span, .. } | Repair::Skip { span, .. } => (span.clone(), ""),
            _ => unreachable!(),
        };
        repaired += &format!("{} {new} ", &text[done..span.start]);
        done = span.end;
    }
    repaired + &text[done..]
}

#[test]
fn the_repairs_of_all_errors_in_their_order_give_valid_text() {
    const PIECES: [&str; 14] = [
        "1 ",
        "[",
        "]",
        "{",
        "}",
        ",",
        ":",
        "<",
        "!",
        ">",
        "?",
        "\n",
        "[1,2,3,4,5,6]",
        "::::::::::::",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut given_up = 0;
    for _ in 0..400 {
        let text = String::from_iter(
            (0..random.usize(1..14)).map(|_| PIECES[random.usize(..PIECES.len())]),
        );
        let errors = Data::value().recover(&text).errors;
        let repairs = || errors.iter().flat_map(|it| it.repairs());
        let repaired = apply(&text, repairs());
        assert!(Data::value().parse(&repaired).is_ok(), "{text:?} gives {repaired:?}");
        given_up += repairs().filter(|it| matches!(it, Repair::Skip { .. })).count();
    }
    assert!(given_up > 20, "{given_up}");
}

#[test]
fn an_insertion_that_is_given_up_later_is_no_longer_listed() {
    lr_macro::grammar! {
        #[recovery(repair_first)]
        grammar Lets;
        skip " ";
        pub rule file { statement* }
        rule statement { "let" "a" "=" "b" "c" "d" "e" "f" "g" ";", error ";" }
    }
    let errors = Lets::file().recover("let a b c d e f = = = = = = = = = = = = ;").errors;
    assert!(errors[0].to_string().contains(r#"missing "=""#) && errors[0].repairs().is_empty());
    assert!(matches!(errors[1].repairs(), [Repair::Skip { span, .. }] if span.start == 0));
}
