//! The work and the memory that recovery takes stay in proportion to the input.

use allocation_counter::{AllocationInfo, measure};
use lr_macro::grammar;
use lr_runtime::{Cursor, Grammar, Scan, Scanner};
use std::cell::Cell;

thread_local! {
    static STEPS: Cell<usize> = const { Cell::new(0) };
}

/// The steps that scanners and hooks count during `work`.
fn steps<T>(work: impl FnOnce() -> T) -> usize {
    STEPS.set(0);
    work();
    STEPS.get()
}

grammar! {
    grammar Nested;
    skip r"\s+";
    token NAME = r"[a-z]+";
    #[push(default)] token OPEN = "{";
    #[pop] token CLOSE = "}";
    left "+";
    pub rule file { ("let" NAME "=" value ";")* }
    rule value { NAME, value "+" value, "(" value ")", OPEN value CLOSE }
}

/// What `recover` and `recover_tree` allocate.
fn allocations(text: &str) -> [AllocationInfo; 2] {
    [
        measure(|| _ = Nested::file().recover(text)),
        measure(|| _ = Nested::file().recover_tree(text)),
    ]
}

/// Each try of a token allocates, so the count of allocations is that of tries too.
#[test]
#[ignore = "slow"]
fn more_junk_takes_no_more_tries_and_little_memory() {
    const MORE: usize = 20_000;
    for opener in ["", "(", "{"] {
        for junk in ["?", "=", "a ", "a + = "] {
            let text = |bytes: usize| {
                format!("let a = {}{}", opener.repeat(500), junk.repeat(bytes / junk.len()))
            };
            let (short, long) = (allocations(&text(8_000)), allocations(&text(8_000 + MORE)));
            for (short, long) in short.iter().zip(long) {
                let case = format!("{opener} {junk}: {short:?}, {long:?}");
                assert!(long.count_total < short.count_total + MORE as u64 / 100, "{case}");
                assert!(long.bytes_max < short.bytes_max + 100 * MORE as u64, "{case}");
            }
        }
    }
}

#[test]
fn open_modes_are_not_copied_for_each_try() {
    let peak = |modes| allocations(&format!("let a = {}{}", "{".repeat(modes), "?".repeat(5_000)));
    for (few, many) in peak(10).iter().zip(peak(2_010)) {
        assert!(many.bytes_max < few.bytes_max + 2_000 * 2_000, "{few:?}, {many:?}");
    }
}

#[test]
fn errors_do_not_each_seek_a_token_that_never_comes() {
    grammar! {
        grammar Lets;
        type Scanner = Counting;
        skip r"\s+";
        token NAME = r"[a-z]+";
        pub rule file { statement* }
        rule statement { "let" NAME "=" NAME ".", error ";" }
    }
    #[derive(Clone, Default, PartialEq)]
    struct Counting;
    impl Scanner<Lets> for Counting {
        fn scan(&mut self, _: &Cursor<'_, Lets>) -> Scan {
            STEPS.set(STEPS.get() + 1);
            Scan::Pass
        }
    }
    let scans = |errors: usize| {
        let text = "let a = .\nlet a = b.\n".repeat(errors) + &"let a = b.\n".repeat(4_000);
        steps(|| assert_eq!(Lets::file().recover(&text).errors.len(), errors))
    };
    let (valid, broken) = (scans(0), scans(90));
    assert!(broken < 10 * valid, "{valid}, {broken}");
}

#[test]
fn hooks_that_find_no_end_read_the_input_a_bounded_number_of_times() {
    fn comment(rest: &str) -> Option<usize> {
        let length = rest.find("*/").map(|at| at + 2);
        STEPS.set(STEPS.get() + length.unwrap_or(rest.len()));
        length
    }
    grammar! {
        grammar Comments;
        skip r"\s+";
        #[scan(comment)] skip "/*";
        pub rule all { (r"[a-z]+" ";")* }
    }
    for opener in ["/* ", "/*\n"] {
        let read = |count| {
            let text = opener.repeat(count);
            [steps(|| Comments::tokens(&text).count()), steps(|| Comments::all().recover(&text))]
        };
        for (few, many) in read(2_500).into_iter().zip(read(10_000)) {
            assert!(many < 5 * few, "{opener:?}: {few}, {many}");
        }
    }
}

/// Below 16 MiB the steps of valid input are noted, with offsets of 24 bits.
#[test]
fn valid_input_is_evaluated_on_both_sides_of_the_limit_on_notes() {
    grammar! {
        #[recovery(look_back)] grammar Noted;
        #[scan(|rest: &str| rest.find('>').map(|it| it + 1))] skip "<";
        token WORD = r"[a-z]+";
        pub rule all -> Vec<&'input str> { WORD* }
    }
    for length in [(1 << 24) - 1, 1 << 24, (1 << 24) + 3] {
        let text = format!("ab<{}>cde", " ".repeat(length - 7));
        assert_eq!(Noted::all().recover(&text).value.unwrap(), ["ab", "cde"]);
    }
}

#[test]
fn a_stray_closer_is_not_sought_through_a_large_file() {
    grammar! {
        grammar Blocks;
        type Scanner = Counting;
        skip r"\s+";
        pub rule file { statement* }
        rule statement { "a" ";", "do" statement* "end" }
    }
    #[derive(Clone, Default, PartialEq)]
    struct Counting;
    impl Scanner<Blocks> for Counting {
        fn scan(&mut self, _: &Cursor<'_, Blocks>) -> Scan {
            STEPS.set(STEPS.get() + 1);
            Scan::Pass
        }
    }
    let scans = |lines: usize| {
        let mut document = Blocks::file().open("a;\n".repeat(lines));
        steps(|| document.edit(3 * lines..3 * lines, "end\n").unwrap())
    };
    let (short, long) = (scans(10_000), scans(60_000));
    assert!(long < short + short / 10, "{short}, {long}");
}
