//! Generics and parameters.

use lr_macro::grammar;
use std::cell::RefCell;

#[test]
fn generics_keep_their_bounds_and_gain_none() {
    trait Builder {
        type Node;
        fn leaf(&mut self, text: &str) -> Self::Node;
        fn join(&mut self, parts: Vec<Self::Node>) -> Self::Node;
    }
    struct Size(usize);
    struct Counter(usize);
    impl Builder for Counter {
        type Node = Size;
        fn leaf(&mut self, text: &str) -> Size {
            self.0 += 1;
            Size(text.len())
        }
        fn join(&mut self, parts: Vec<Size>) -> Size {
            Size(parts.iter().map(|part| part.0).sum())
        }
    }
    grammar! {
        grammar Built<B: Builder>(b: &mut B);
        pub rule node -> B::Node { text:r"[a-z]+" => b.leaf(text), "(" parts:sep<node, ","> ")" => b.join(parts) }
    }
    let mut counter = Counter(0);
    assert_eq!(Built::node(&mut counter).parse("(ab,(c),())").map(|size| size.0), Ok(3));
    assert_eq!(Built::node(&mut counter).recover("(ab,,c").value.map(|size| size.0), Some(3));
    assert_eq!(counter.0, 5);
}

#[test]
fn where_clauses_constants_and_token_actions() {
    grammar! {
        grammar Numbers<T, const SCALE: u8>(offset: T, seen: &RefCell<Vec<T>>)
        where
            T: Copy + From<u8> + std::ops::Add<Output = T>;
        token DIGIT -> T = text:r"[0-9]" => T::from((text.as_bytes()[0] - b'0') * SCALE) + offset;
        pub rule all { (), all digit:DIGIT => seen.borrow_mut().push(digit) }
    }
    let seen = RefCell::default();
    Numbers::all::<f32, 2>(0.5, &seen).parse("13").unwrap();
    assert_eq!(*seen.borrow(), [2.5, 6.5]);
}

#[test]
fn values_may_borrow_a_parameter_and_outlive_another() {
    struct Scope<'a>(Vec<&'a str>);
    grammar! {
        grammar Borrowing<'table>(table: &'table [String], scope: &mut Scope<'input>, note: &mut dyn FnMut(&str));
        pub rule start -> (&'table str, &str) {
            text:r"[0-9]" => {
                scope.0.push(text);
                note(text);
                (&table[text.len()], text)
            }
        }
    }
    let (table, mut scope, mut notes) = (["a".to_owned(), "b".to_owned()], Scope(Vec::new()), 0);
    let value = Borrowing::start(&table, &mut scope, &mut |_| notes += 1).parse("7");
    assert_eq!((scope.0, notes, value), (vec!["7"], 1, Ok(("b", "7"))));
}

#[test]
fn the_runtime_can_be_elsewhere() {
    mod renamed {
        pub use lr_runtime as parsing;
    }
    grammar! { #[runtime(renamed::parsing)] grammar Moved; pub rule start { "a" } }
    assert_eq!(Moved::start().parse("a"), Ok(()));
}

#[test]
fn parameters_may_be_impl_trait() {
    use std::fmt::{Display, Write};
    grammar! {
        grammar Printer(
            out: &mut impl Write,
            open: &impl Display,
            close: impl Display + Copy,
            labels: &mut impl Iterator<Item = impl Display>,
            measure: &(impl Fn(&str) -> usize + ?Sized + '_),
            pair: (impl Into<u32> + Copy, Option<&[impl AsRef<str>; 1]>),
            words: &mut impl Iterator<Item = &str>,
        );
        pub rule start {
            text:r"[a-z]+" => {
                let (label, word) = (labels.next().unwrap(), words.next().unwrap());
                let (number, name) = (pair.0.into(), pair.1.unwrap()[0].as_ref());
                write!(out, "{open}{label} {} {number} {name} {word}{close}", measure(text)).unwrap();
            }
        }
    }
    let (mut out, mut labels, mut words) = (String::new(), 7.., "w".split(' '));
    let measure: &dyn Fn(&str) -> usize = &str::len;
    let pair = (9u8, Some(&["n"]));
    Printer::start(&mut out, &'<', ">", &mut labels, measure, pair, &mut words)
        .parse("abc")
        .unwrap();
    assert_eq!(out, "<7 3 9 n w>");
}

#[test]
fn impl_trait_follows_the_declared_generics() {
    grammar! {
        grammar Mixed<T: From<u8>, const N: u8>(step: impl Fn(u8) -> u8 + Copy);
        pub rule start -> T { "a" => step(N).into() }
    }
    assert_eq!(Mixed::start::<i64, 4, _>(|n| n + 1).parse("a"), Ok(5));
}
