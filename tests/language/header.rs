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
