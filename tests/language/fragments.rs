//! `macro_rules!` fragments mean in a grammar what they mean in a plain function.

#![deny(unused_parens, unused_braces)]

use lr_macro::grammar;
use std::fmt::Debug;

/// Compares `code` in a function with `code` in each place where a grammar takes an expression.
macro_rules! same {
    ($($code:tt)*) => {{
        fn plain() -> String { format!("{:?}", { $($code)* }) }
        grammar! {
            grammar G;
            type Error = ();
            #[missing(format!("{:?}", $($code)*))]
            token T -> String = "t" => format!("{:?}", $($code)*);
            pub rule start -> String {
                "a" value:bare => format!("{value:?}"),
                "b" => { let value = $($code)*; format!("{value:?}") }
                "c" => { let (value, _) = ($($code)*, span!()); format!("{value:?}") }
                "d" T ";",
            }
            rule bare -> Value { => $($code)* }
        }
        for input in ["a", "b", "c", "dt;", "d;"] {
            assert_eq!(G::start().recover(input).value, Some(plain()), "{input}: {}", stringify!($($code)*));
        }
    }};
}

/// Matches `given` as fragments, and runs [`same`] on `code`, which has the type `ty`.
macro_rules! case {
    (($($matcher:tt)*) = ($($given:tt)*), $ty:ty, $($code:tt)*) => {{
        type Value = $ty;
        macro_rules! with_fragments { ($($matcher)*) => { same!($($code)*) }; }
        with_fragments!($($given)*);
    }};
}

const N: i32 = 3;

#[derive(Debug, PartialEq)]
struct Point<T> {
    x: T,
}

#[derive(Debug)]
struct Wrapper<T>(T);

fn constant<const K: i32>() -> i32 {
    K
}

#[test]
fn expressions() {
    case!(($e:expr) = (1 + 2), i32, 10 * $e);
    case!(($e:expr) = (N << 2), i32, 1 + $e);
    case!(($e:expr) = (N - 5), i32, $e.abs());
    case!(($e:expr) = (N + 254), i32, $e as u8 as i32);
    case!(($e:expr) = (1..4), usize, $e.len());
    case!(($e:expr) = (|x: i32| x + 1), i32, $e(2));
    case!(($e:expr) = (N > 4 && N > 5), bool, $e == (N > 4));
    case!(($e:expr) = (N as i64), bool, $e < 4);
    case!(($e:expr) = (&[1, 2]), i32, $e[1]);
    case!(($e:expr) = (Point { x: i32::abs }.x), i32, $e(-2));
    case!(($e:expr) = (Point { x: 1 }), i32, if $e == $e { 1 } else { 2 });
    case!(($e:expr) = (if N > 1 { 5 } else { 6 }), i32, 2 * $e - 1);
    case!(($e:expr) = ({ 1 + 2 }), i32, constant::<$e>());
    case!(($e:expr) = (1 | 2), i32, 4 << $e >> 1);
    case!(($e:expr) = (1 + 2), Vec<i32>, vec![2 * $e, [$e * 3][0]]);
    case!(($e:expr) = (1 + 2), &'static str, stringify!($e));
}

#[test]
fn literals() {
    case!(($l:literal) = (-2i32), i32, $l.pow(2));
    case!(($l:literal) = (-2), bool, if let $l..=5 = N { N > 0 } else { false });
    case!(($l:literal) = (-2), i32, constant::<$l>() - $l);
}

#[test]
fn types_and_paths() {
    case!(($t:ty) = (dyn Debug + Send), usize, size_of::<&$t>());
    case!(($t:ty) = (dyn Debug + Send), &'static (dyn Debug + Send), &N as &$t);
    case!(($t:ty) = (Vec<u8>), Vec<u8>, <$t>::new());
    case!(($t:ty) = (i64), bool, N as $t < 4);
    case!(($p:path) = (Wrapper<u8>), u8, $p(1).0);

    case!(($p:path) = (i32::abs), i32, $p(-1));
}

#[test]
fn patterns() {
    case!(($p:pat) = (1 | 3), i32, if let x @ $p = N { x } else { 0 });
    case!(($p:pat) = (1 | 3), i32, match N { x @ $p => x, _ => 0 });
    case!(($p:pat) = (1 | 3), i32, if let &$p = &N { 1 } else { 0 });
    case!(($p:pat_param) = (1..=3), i32, if let &$p = &N { 1 } else { 0 });
    case!(($p:pat) = (Ok(_) | Err(_)), Option<i32>, Some(Ok::<u8, u8>(1)).map(|$p| 1));
}

#[test]
fn statements_items_and_the_rest() {
    case!(($s:stmt, $i:ident) = (let y = 1 + 2, y), i32, 1 + { $s $i * 2 });
    case!(($b:block) = ({ N + 1 }), i32, if N > 0 $b else { 0 });
    case!(($b:block) = ({ N + 1 }), i32, 2 * $b);
    case!(($i:item) = (fn f() -> i32 { 4 }), i32, 1 + { $i f() });
    case!(($m:meta, $v:vis) = (derive(Debug), pub(crate)), String, String::from(&{ #[$m] $v struct S; format!("{S:?}") }));
    case!(($l:lifetime) = ('out), i32, $l: loop { if N > 0 { break $l 4 } });
    case!(($o:tt) = (<<), i32, 1 + 1 $o 2);
}

#[test]
fn fragments_passed_through_several_macros() {
    macro_rules! inner {
        ($e:expr) => {{
            type Value = i32;
            same!(100 - $e)
        }};
    }
    macro_rules! middle {
        ($e:expr) => {
            inner!($e);
            inner!(2 * $e - $e)
        };
    }
    macro_rules! outer {
        ($e:expr) => {
            middle!($e);
            middle!(N - $e)
        };
    }
    outer!(1 + 2);
}

#[test]
fn a_type_may_begin_a_path_and_a_block_may_be_an_operand() {
    macro_rules! check {
        ($t:ty, $e:expr, $p:path) => {
            grammar! {
                grammar G;
                pub rule point -> Point<u8> { "a" => $p { x: 1 }, "b" => { let point = $p { x: 2 }; point } }
                pub rule start -> usize { "a" => $t::new().len(), "b" => { $t::with_capacity(1).len() } "c" => $e * 2 }
            }
        };
    }
    check!(
        Vec<u8>,
        {
            let x = 2;
            x + 1
        },
        Point<u8>
    );
    assert_eq!(["a", "b"].map(|input| G::point().parse(input).unwrap().x), [1, 2]);
    assert_eq!(["a", "b", "c"].map(|input| G::start().parse(input)), [Ok(0), Ok(0), Ok(6)]);
}

#[test]
fn in_the_header_and_in_types() {
    macro_rules! check {
        ($l:lifetime, $object:ty, $counter:ty, $bound:path, $e:expr, $error:item) => {{
            type Types<$l> = (&$l $object, [u8; 2 * $e]);
            fn plain<$l, T: $bound>(object: &$l $object, count: $counter, step: T) -> Types<$l> where &$l $object: Debug {
                *count += step.into();
                (object, [1; 2 * $e])
            }
            grammar! {
                grammar G<$l, T: $bound + Copy>(object: &$l $object, count: $counter, step: T, _other: &mut $object)
                where &$l $object: Debug;
                $error
                pub rule start -> (&$l $object, [u8; 2 * $e]) { with<"a"> }
                rule with<X> -> (&$l $object, [u8; 2 * $e]) { X => plain(object, count, step) }
            }
            let mut count = 0;
            let (object, array) = G::start(&N, &mut count, 2u8, &mut 0).parse("a").unwrap();
            assert_eq!((format!("{object:?}"), count), ("3".into(), 2));
            assert_eq!(array, plain(&N, &mut count, 0u8).1);
        }};
    }
    check!('a, dyn Debug + Send, &mut u32, Into<u32>, 7 & 5 | 2, type Error = String;);
}

#[test]
fn in_attributes() {
    fn two(rest: &str) -> Option<usize> {
        rest.get(..2).map(str::len)
    }
    macro_rules! check {
        ($e:expr, $hook:expr, $priority:literal, $runtime:path, $count:meta, $m:meta) => {
            grammar! {
                #[allow(unused)] #[capacity(2 * $e)] #[runtime($runtime)] #[conflicts($count)] #[$m]
                grammar G;
                #[scan($hook.x)] token RAW = "<";
                #[priority($priority)] token LETTER = r"[a-z]";
                token X = r"[x]";
                #[missing(10 * $e)] token NUMBER -> usize = "1" => 1;
                pub rule nested { "(" nested, RAW, LETTER }
                pub rule number -> usize { X NUMBER ";" => 0, "=" NUMBER ";" }
            }
            const CAPACITY: usize = 2 * $e;
            const MISSING: usize = 10 * $e;
        };
    }
    check!(1 + 2, Point { x: two }, -1, ::lr_runtime, shift_reduce = 0, method(lalr));
    grammar! { #[capacity(CAPACITY)] grammar Plain; pub rule nested { "(" nested, "a" } }
    for input in (0..10).map(|depth| "(".repeat(depth) + "a") {
        assert_eq!(G::nested().parse(&input).is_ok(), Plain::nested().parse(&input).is_ok());
    }
    assert_eq!(G::number().recover("=;").value, Some(MISSING));
    assert_eq!(G::number().parse("x1;"), Ok(0));
    assert_eq!(G::nested().parse("<??"), Ok(()));
}

#[test]
fn in_extern_patterns_and_guards() {
    macro_rules! check {
        ($p:pat, $e:expr) => {
            fn plain(token: i32) -> Option<i32> {
                match token {
                    x @ $p => Some(x),
                    x if x > 10 * $e => Some(-x),
                    _ => None,
                }
            }
            grammar! {
                grammar G;
                extern i32 { SMALL -> i32 = x @ $p => x, LARGE -> i32 = x if *x > 10 * $e => -x }
                pub rule start -> i32 { SMALL, LARGE }
            }
        };
    }
    check!(1 | 2, 1 + 2);
    for token in 0..40 {
        assert_eq!(G::start().parse_tokens([(token, 0..1)]).ok(), plain(token));
    }
}
