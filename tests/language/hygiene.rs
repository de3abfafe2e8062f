//! The macro among hostile names, and inside other macros.

#[deny(warnings, missing_docs, clippy::pedantic)]
#[allow(dead_code, non_camel_case_types)]
mod hostile {
    struct Result;
    struct Option;
    struct Vec;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Token;
    struct Default;
    struct usize;
    struct str;
    #[derive(Debug, PartialEq)]
    pub struct Error;
    mod core {}
    mod std {}
    mod lr_runtime {}
    fn drop() {}

    lr_macro::grammar! {
        pub grammar Hostile(values: u8);
        type Error = Error;
        skip " ";
        token r#mod = r"[0-9]";
        pub rule r#type -> u8 {
            stack:item state:r#mod? input:"item"* => {
                u8::try_from(input.len() + span!().start).map_err(|_| Error)? + stack + u8::from(state.is_some()) + values
            }
        }
        rule item -> u8 { "item" values:"!" => u8::from(!values.is_empty()) * 100 }
    }
}

#[test]
fn no_name_clashes() {
    assert_eq!(hostile::Hostile::r#type(20).parse("item ! 5 item item"), Ok(123));
    assert_eq!(hostile::Hostile::r#mod.to_string(), "mod");
}

#[test]
fn it_works_inside_macro_rules() {
    macro_rules! repeated {
        ($(#[$attribute:meta])* $visibility:vis $name:ident($parameter:ident: $given:ty), $ty:ty, $($word:literal => $value:expr),*) => {
            lr_macro::grammar! {
                $(#[$attribute])* $visibility grammar $name($parameter: $given);
                pub rule all -> Vec<$ty> { one* }
                rule one -> $ty { $($word => $value * 2,)* "?" => span!().len() as $ty }
            }
        };
    }
    repeated!(#[ignore_case] pub(crate) First(n: &mut u8), u8, "a" => 1 + 1, r"b+" => *n);
    repeated!(Second(n: i64), i64, "a" => n);
    assert_eq!(First::all(&mut 5).parse("Abb?"), Ok(vec![4, 10, 1]));
    assert_eq!(Second::all(-1).parse("a"), Ok(vec![-2]));
}

#[test]
fn a_public_grammar_may_have_private_types_inside() {
    mod outer {
        struct Hidden(u8);
        lr_macro::grammar! {
            pub grammar Open;
            pub rule start -> u8 { hidden:inner => hidden.0 }
            rule inner -> Hidden { "a" => Hidden(7) }
        }
    }
    assert_eq!(outer::Open::start().parse("a"), Ok(7));
}

#[test]
fn a_binding_hides_a_parameter_only_if_hygiene_says_so() {
    macro_rules! adding {
        ($parameter:ident) => {
            lr_macro::grammar! {
                grammar Adding($parameter: usize);
                pub rule start -> usize { n:r"a+" => n.len() + $parameter }
            }
        };
    }
    adding!(n);
    assert_eq!(Adding::start(10).parse("aa"), Ok(12));
}

#[test]
fn another_macro_may_be_called_span() {
    macro_rules! span {
        ($from:expr, $to:expr) => {
            $to - $from
        };
    }
    lr_macro::grammar! {
        grammar Both;
        pub rule start -> usize { "a" b:"bb" => span!(span!(b).start, span!().end) * 10, "c" => span!().end }
    }
    assert_eq!((Both::start().parse("abb"), Both::start().parse("c")), (Ok(20), Ok(1)));
}
