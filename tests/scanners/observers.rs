//! When a scanner and its observers are called, and what they see.

use lr_macro::grammar;
use lr_runtime::{Cursor, Grammar, Scan, Scanner};

/// Writes down each call, and at `!` fails with all of them as its message.
#[derive(Clone, Default, PartialEq)]
struct Calls {
    seen: Vec<String>,
}

impl Calls {
    fn token(&mut self, text: &str) {
        self.seen.push(format!("token({text})"));
    }

    fn rule(&mut self, text: &str) {
        self.seen.push(format!("rule({text})"));
    }

    fn answer(&mut self, next: &str) -> Scan {
        if next == "!" {
            return Scan::Fail(self.seen.join(" ").leak(), 1);
        }
        self.seen.push(format!("scan({next})"));
        Scan::Pass
    }
}

macro_rules! timing {
    ($($method:ident)*) => {$(
        #[test]
        fn $method() {
            grammar! {
                #[method($method)]
                grammar Timed;
                type Scanner = Calls;
                skip " ";
                #[observe(Calls::token)] token NAME = r"[a-z]";
                pub rule file { (outer ";")* }
                #[observe(Calls::rule)] rule outer { pair }
                #[observe(Calls::rule)] rule pair { unit nothing "=" NAME }
                #[observe(Calls::rule)] rule unit { NAME }
                #[observe(Calls::rule)] rule nothing { () }
            }
            impl Scanner<Timed> for Calls {
                fn scan(&mut self, at: &Cursor<'_, Timed>) -> Scan {
                    self.answer(at.rest().get(..1).unwrap_or_default())
                }
            }
            let expected = "scan(a) token(a) scan(=) rule(a) rule() scan(b) token(b) scan(;) \
                            rule(a = b) rule(a = b)";
            let parser = || Timed::file().with_scanner(Calls { seen: vec!["first".into()] });
            let input = " a = b ; !";
            for error in [
                parser().parse(input).unwrap_err(),
                parser().tree(input).unwrap_err(),
                parser().trace(input).error().unwrap().clone(),
                parser().recover(input).errors.remove(0),
                parser().recover_tree(input).errors.remove(0),
            ] {
                assert_eq!(error.to_string(), format!("1:10: first {expected}"));
            }
        }
    )*};
}

timing!(slr lalr ielr canonical);

#[test]
fn tokens_runs_only_the_observers_of_tokens_and_takes_all_as_shiftable() {
    grammar! {
        grammar Alone;
        type Scanner = Calls;
        #[observe(Calls::token)] token NAME = r"[a-z]";
        pub rule file { name name }
        #[observe(Calls::rule)] rule name { NAME }
    }
    impl Scanner<Alone> for Calls {
        fn scan(&mut self, at: &Cursor<'_, Alone>) -> Scan {
            assert!(at.can_shift(Alone::NAME));
            self.answer(at.rest().get(..1).unwrap_or_default())
        }
    }
    let error = Alone::tokens("abc!").find_map(Result::err).unwrap();
    assert_eq!(error.to_string(), "1:4: scan(a) token(a) scan(b) token(b) scan(c) token(c)");
}

#[test]
fn the_cursor_shows_the_place() {
    grammar! {
        grammar Seen;
        type Scanner = Calls;
        skip " ";
        skip "#";
        token A = "a";
        token B = r"b+";
        token GAP;
        pub rule file -> std::ops::Range<usize> { A gap:GAP B => span!(gap) }
    }
    impl Scanner<Seen> for Calls {
        fn scan(&mut self, at: &Cursor<'_, Seen>) -> Scan {
            let next = at.peek().map(|it| (it.terminal(), it.text(), it.span()));
            let shiftable: Vec<_> = Seen::terminals().filter(|&it| at.can_shift(it)).collect();
            let expected = [
                (None, "# ", "a #bb ", Some((Seen::A, "a", 2..3)), vec![Seen::A]),
                (Some(Seen::A), " #", "bb ", Some((Seen::B, "bb", 5..7)), vec![Seen::GAP]),
                (Some(Seen::GAP), " #", "bb ", Some((Seen::B, "bb", 5..7)), vec![Seen::B]),
                (Some(Seen::B), " ", "", None, vec![]),
            ];
            let shown = (at.previous(), at.skipped(), at.rest(), next, shiftable);
            assert_eq!(shown, expected[self.seen.len()]);
            self.seen.push(at.rest().into());
            if at.can_shift(Seen::GAP) { Scan::Token(Seen::GAP, 0) } else { Scan::Pass }
        }
    }
    assert_eq!(Seen::file().parse("# a #bb "), Ok(3..3));
    assert_eq!(crate::leaves(&Seen::file().tree("# a #bb ").unwrap()), "#| |a|| |#|bb| ");
}

#[test]
fn a_deleted_token_is_not_observed_but_was_scanned() {
    grammar! {
        grammar Mended;
        type Scanner = Calls;
        #[observe(Calls::token)] token A = "a";
        #[observe(Calls::token)] token B = "b";
        #[observe(Calls::token)] token X = "x";
        pub rule file { A B "."+ }
        pub rule other { X }
    }
    impl Scanner<Mended> for Calls {
        fn scan(&mut self, at: &Cursor<'_, Mended>) -> Scan {
            match at.rest().get(..1).unwrap_or_default() {
                "." if at.previous() == Some(Mended::B) => self.answer("after b"),
                "." => Scan::Pass,
                next => self.answer(next),
            }
        }
    }
    let calls = |input| Mended::file().recover(input).errors.pop().unwrap().message().to_string();
    assert_eq!(calls("axb........!"), "scan(a) token(a) scan(x) scan(b) token(b) scan(after b)");
    assert_eq!(calls("a........!"), "scan(a) token(a) token(b) scan(after b)");
}

#[test]
fn readings_that_differ_only_in_the_scanners_state_are_both_followed() {
    #[derive(Clone, Default, PartialEq)]
    struct Declared(bool);
    fn declare(declared: &mut Declared, _: &str) {
        declared.0 = true;
    }
    impl Scanner<Twice> for Declared {
        fn scan(&mut self, at: &Cursor<'_, Twice>) -> Scan {
            if self.0 && at.rest().starts_with('t') {
                Scan::Token(Twice::TYPE, 1)
            } else {
                Scan::Pass
            }
        }
    }
    grammar! {
        #[method(glr)]
        #[allow(ambiguous)]
        grammar Twice;
        type Scanner = Declared;
        token TYPE;
        pub rule typed -> bool { value:either ";" ";" TYPE }
        pub rule named -> bool { value:either ";" ";" "t" }
        rule either -> bool { plain => false, declaration => true }
        rule plain { "x" }
        #[observe(declare)]
        rule declaration { "x" }
    }
    assert_eq!((Twice::typed().parse("x;;t"), Twice::named().parse("x;;t")), (Ok(true), Ok(false)));
}
