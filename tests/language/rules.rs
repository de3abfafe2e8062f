//! Entries, default values, spans, and rules with parameters.

use crate::{expected, on_a_small_stack};
use lr_macro::grammar;
use std::ops::Range;

#[test]
fn an_entry_takes_the_whole_input_and_no_more() {
    grammar! { grammar Two; skip " "; pub rule a { "x" } pub rule b { "y" } }
    assert_eq!((Two::a().parse("x"), Two::b().parse("y")), (Ok(()), Ok(())));
    let error = Two::a().parse("x y").unwrap_err();
    assert_eq!((error.span(), expected(&error).as_str()), (2..3, "end of input"));
}

#[test]
fn merging_states_invents_no_conflict() {
    grammar! {
        grammar Merged;
        skip " ";
        pub rule s -> char { h ".", c "." }
        rule h -> char { "h" p, "h" q "!" }
        rule c -> char { "c" q, "c" p "!" }
        rule p -> char { "n" => 'P' }
        rule q -> char { "n" => 'Q' }
    }
    assert_eq!(
        ["h n .", "c n .", "h n ! .", "c n ! ."].map(|text| Merged::s().parse(text).unwrap()),
        ['P', 'Q', 'Q', 'P']
    );
}

#[test]
fn without_an_action_an_alternative_has_the_values_of_its_symbols() {
    grammar! {
        grammar Defaults;
        token DIGIT -> u8 = text:r"[0-9]" => text.as_bytes()[0] - b'0';
        pub rule one -> u8 { "(" DIGIT nothing ";"? ")"* }
        pub rule both -> (u8, &'input str) { DIGIT "," r"[a-z]" }
        pub rule bound -> (&'input str, u8) { DIGIT sign:("+" | "-") second:DIGIT DIGIT }
        pub rule lower -> u8 { DIGIT kept:DIGIT, "," kept:DIGIT DIGIT }
        rule nothing { DIGIT DIGIT, () }
    }
    assert_eq!(Defaults::one().parse("(123;))"), Ok(1));
    assert_eq!(Defaults::both().parse("1,a"), Ok((1, "a")));
    assert_eq!(Defaults::bound().parse("1-23"), Ok(("-", 2)));
    assert_eq!((Defaults::lower().parse("12"), Defaults::lower().parse(",12")), (Ok(2), Ok(1)));
}

#[test]
fn an_action_ends_at_a_comma_outside_brackets_and_turbofish() {
    type Map = std::collections::BTreeMap<u8, u8>;
    grammar! {
        grammar Actions;
        pub rule start -> usize {
            "a" => [(1, 2)].into_iter().collect::<std::collections::BTreeMap<u8, u8>>().len(),
            "b" => { [1, 2].into_iter().fold(0, |a, b| a | b) }
            "c" => if 1 < 2 { 4 } else { 0 },
            "d" => <std::collections::BTreeMap<u8, u8> as Default>::default().len() + Map::new().len(),
            "e" => { Some(6) }.unwrap_or(0),
            mut text:"f" => { text = &text[1..]; text.len() + 7 },
        }
    }
    assert_eq!(
        ["a", "b", "c", "d", "e", "f"].map(|text| Actions::start().parse(text).unwrap()),
        [1, 3, 4, 0, 6, 7]
    );
}

#[test]
fn a_span_runs_from_its_first_token_to_its_last() {
    grammar! {
        grammar Spans;
        skip " ";
        pub rule start -> [Range<usize>; 5] {
            before:nothing a:"a"? list:"b"* after:nothing => [span!(before), span!(a), span!(list), span!(after), span!()],
        }
        pub rule inner -> Range<usize> { "a" wrapped "b" }
        #[inline] rule wrapped -> Range<usize> { nothing "(" ")" nothing => span!(), => span!() }
        rule nothing { () }
    }
    assert_eq!(Spans::start().parse(" a  b b "), Ok([0..0, 1..2, 4..7, 7..7, 1..7]));
    assert_eq!(Spans::start().parse("  b "), Ok([0..0, 0..0, 2..3, 3..3, 2..3]));
    assert_eq!(Spans::start().parse("a "), Ok([0..0, 0..1, 1..1, 1..1, 0..1]));
    assert_eq!(
        (Spans::inner().parse("a ( ) b"), Spans::inner().parse("a  b")),
        (Ok(2..5), Ok(1..1))
    );
}

#[test]
fn a_parameter_stands_for_a_symbol_and_its_type() {
    grammar! {
        grammar Templates;
        token DIGIT -> u8 = text:r"[0-9]" => text.as_bytes()[0] - b'0';
        pub rule start -> (Vec<(u8, &'input str)>, Option<u8>, &'input str) {
            parens<twice<pair<DIGIT, r"[a-z]">>> parens<DIGIT?> parens<"!">,
        }
        rule parens<X> -> X { "(" X ")" }
        rule pair<A, B> -> (A, B) { A ":" B }
        rule twice<X> -> Vec<X> { a:X b:X => vec![a, b] }
    }
    assert_eq!(
        Templates::start().parse("(1:a2:b)()(!)"),
        Ok((vec![(1, "a"), (2, "b")], None, "!"))
    );
}

#[test]
fn an_unused_rule_has_no_effect() {
    grammar! {
        grammar Unused;
        pub rule start -> &'input str { r"[a-z]+" }
        #[allow(unused)] rule ambiguous { "if", ambiguous ambiguous }
    }
    assert_eq!(Unused::start().parse("if"), Ok("if"));
}

#[test]
fn an_action_may_be_a_closure() {
    grammar! {
        grammar Closures;
        pub rule function -> for<'a> fn(&'a u8, u8) -> u8 { "+" => |a, b| a + b, "1" => move |_, _| { 1 }, "|" => |a, b| a | b }
    }
    assert_eq!(
        ["+", "1", "|"].map(|text| Closures::function().parse(text).unwrap()(&3, 6)),
        [9, 1, 7]
    );
}

#[test]
fn many_actions_need_no_more_stack_than_few() {
    /// One alternative for each binary word that has as many digits as there are dashes.
    macro_rules! words {
        (- $($dash:tt)*) => { words!([$($dash)*] ("0") ("1")) };
        ([- $($dash:tt)*] $(($($digit:tt)*))*) => { words!([$($dash)*] $(($($digit)* "0") ($($digit)* "1"))*) };
        ([] $(($($digit:tt)*))*) => {
            grammar! {
                grammar Words;
                type Error = [u64; 12];
                pub rule word -> &'static str { $($($digit)* => concat!($($digit),*),)* }
            }
        };
    }
    words!(- - - - - - - - -);
    assert_eq!(on_a_small_stack(|| Words::word().parse("011010001").ok()), Some("011010001"));
}
