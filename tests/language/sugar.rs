//! Options, lists and groups, small and large.

use lr_macro::grammar;
use std::ops::Range;

#[test]
fn lists_with_separators() {
    grammar! {
        grammar Lists;
        token X = r"[a-z]";
        pub rule any -> Vec<&'input str> { sep<X, ","> }
        pub rule some -> Vec<&'input str> { sep1<X, ","> }
        pub rule any_trailing -> Vec<&'input str> { sep_trailing<X, ","> }
        pub rule some_trailing -> Vec<&'input str> { sep1_trailing<X, ","> }
        pub rule nested -> Vec<Vec<&'input str>> { sep1<X+, (";" | ":")> }
    }
    let texts = ["", "a", "a,b", "a,b,", ","];
    let lengths = |parser: fn() -> lr_runtime::Parser<'static, Lists, Vec<&'static str>>| {
        texts.map(|text| parser().parse(text).map_or(9, |all| all.len()))
    };
    assert_eq!(lengths(Lists::any), [0, 1, 2, 9, 9]);
    assert_eq!(lengths(Lists::some), [9, 1, 2, 9, 9]);
    assert_eq!(lengths(Lists::any_trailing), [0, 1, 2, 2, 9]);
    assert_eq!(lengths(Lists::some_trailing), [9, 1, 2, 2, 9]);
    assert_eq!(
        Lists::nested().parse("ab;c:de").unwrap(),
        [vec!["a", "b"], vec!["c"], vec!["d", "e"]]
    );
}

#[test]
fn sugar_adds_no_conflict() {
    grammar! {
        #[method(slr)] grammar Late;
        pub rule start -> usize {
            "a"? "b"* "c" => 0,
            a:"a"? b:"b"* "d" => usize::from(a.is_some()) + 2 * b.len(),
            ("a" "b"+ | "b"+) "e" => 100,
        }
    }
    assert_eq!(
        ["abbc", "abbd", "d", "be"].map(|text| Late::start().parse(text).unwrap()),
        [0, 5, 0, 100]
    );
}

grammar! {
    grammar Many(log: &mut String);
    type Error = char;
    skip " ";
    token N -> u32 = text:r"[0-9]" => text.parse().unwrap_or(0);

    pub rule all -> (u32, Vec<Range<usize>>) {
        "(" a:part<"a">? b:part<"b">? c:part<"c">? d:part<"d">? e:part<"e">? f:part<"f">? g:part<"g">?
            h:("h" N)? i:("i" N)? j:("j" N)? k:("k" N)? l:("l" N)? m:("m" N)? n:("n" N)?
        => {
            log.push('.');
            let values = [a, b, c, d, e, f, g, h, i, j, k, l, m, n].into_iter().flatten();
            (values.fold(0, |sum, value| sum * 3 + value), vec![span!(a), span!(g), span!(n), span!()])
        }
        "(" part<"a"> "!" => (99, Vec::new()),
    }

    #[inline]
    rule part<X> -> u32 {
        name:X value:N => {
            *log += name;
            if value == 9 { return Err('9') }
            value
        }
    }
}

#[test]
fn fourteen_options_keep_their_values_spans_and_order() {
    for mask in (0..1u32 << 14).step_by(7).chain([(1 << 14) - 1]) {
        let (mut text, mut sum, mut order, mut spans) =
            (String::from("("), 0, String::new(), Vec::new());
        for (bit, name) in (0..).zip('a'..='n') {
            let start = text.len();
            if mask >> bit & 1 == 1 {
                text += &format!(" {name}{}", bit % 3);
                sum = sum * 3 + bit % 3;
                order.extend((name <= 'g').then_some(name));
            }
            spans.extend("agn".contains(name).then(|| text.len().min(start + 1)..text.len()));
        }
        spans.push(0..text.len());
        let mut log = String::new();
        assert_eq!(Many::all(&mut log).parse(&text), Ok((sum, spans)), "{text}");
        assert_eq!(log, order + ".");
    }
    assert_eq!(Many::all(&mut String::new()).parse("(a1!"), Ok((99, Vec::new())));
    assert_eq!(Many::all(&mut String::new()).parse("( a1 c9 n1").unwrap_err().span(), 5..7);
}

#[test]
fn shared_suffixes_do_not_show_in_trees_or_upset_recovery() {
    let log = &mut String::new();
    let tree = Many::all(log).tree("(b1m2").unwrap();
    assert_eq!(
        tree.root().children().map(|child| child.text()).collect::<Vec<_>>(),
        ["(", "b", "1", "m", "2"]
    );
    assert_eq!(Many::all(log).recover("(b1 ( m2 n").value.map(|value| value.0), Some(5));
}

#[test]
fn precedence_survives_shared_suffixes() {
    grammar! {
        grammar Wide;
        left "+";
        left "*";
        right HIGH;
        pub rule e -> String {
            a:e op:("+" | "*") "a"* "b"* "c"* "d"* "f"* "g"* "h"* b:e => format!("({a}{op}{b})"),
            #[prec(HIGH)] "-" "a"? "b"? "c"? "d"? "f"? "g"? "h"? a:e => format!("(-{a})"),
            #[prefer_shift("+", "*")] "?" "a"? "b"? "c"? "d"? "f"? "g"? "h"? a:e => format!("(?{a})"),
            "n" => "n".into(),
        }
    }
    let parse = |text| Wide::e().parse(text).unwrap();
    assert_eq!(parse("n+aahn*cn+n"), "((n+(n*n))+n)");
    assert_eq!(parse("-bhn*n"), "((-n)*n)");
    assert_eq!(parse("n*?an+n"), "(n*(?(n+n)))");
}
