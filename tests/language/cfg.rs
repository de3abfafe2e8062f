//! `#[cfg]`, as this crate is configured: `test` is set.

lr_macro::grammar! {
    grammar Dialect;
    #[cfg(test)]
    skip " ";
    #[cfg(not(test))]
    skip "_";
    #[cfg(not(test))]
    fragment DIGIT = r"[01]";
    #[cfg(test,)]
    fragment DIGIT = r"[0-9]";
    #[cfg(false)]
    token NUM -> Missing = "0" => missing();
    #[cfg(true)]
    token NUM -> u8 = text:r"(?&DIGIT)" => text.parse().unwrap();
    #[push(comment)]
    skip "{";
    mode comment {
        #[cfg(all(test, not(any())))]
        skip "a";
        #[cfg(any())]
        skip "b";
        #[pop]
        skip "}";
    }

    #[cfg(not(test))]
    pub rule value -> &'undeclared Missing { unknown }
    #[cfg(test)]
    pub rule value -> u8 {
        NUM,
        #[cfg(test)] #[cfg(false)] "never" => 1,
        #[cfg(target_pointer_width = "64")] "width" => 64,
        #[cfg(not(target_pointer_width = "64"))] "width" => 32,
    }
}

#[test]
fn only_what_is_configured_is_there() {
    assert_eq!(Dialect::value().parse(" 7{a}"), Ok(7));
    assert_eq!(Dialect::value().parse("width"), Ok(if usize::BITS == 64 { 64 } else { 32 }));
    for text in ["_7", "7{b}", "never"] {
        assert!(Dialect::value().parse(text).is_err(), "{text}");
    }
}

#[test]
fn an_extern_entry_may_name_a_variant_that_is_not_there() {
    enum Token {
        Here,
    }
    use lr_macro::grammar as renamed;
    renamed! {
        grammar Stream;
        extern Token { #[cfg(not(test))] IT = Token::Gone, #[cfg(test)] IT = Token::Here }
        pub rule it { IT }
    }
    assert_eq!(Stream::it().parse_tokens([(Token::Here, 0..1)]), Ok(()));
}

#[test]
fn fragments_and_hygiene_survive() {
    macro_rules! make {
        ($name:ident, $parameter:ident, $sum:expr, $use:expr, $on:meta, #[$off:meta], $os:literal) => {
            lr_macro::grammar! {
                grammar $name($parameter: u8);
                pub rule value -> u8 {
                    #[cfg($on)] "a" => 10 * $sum,
                    #[cfg(any($on, target_os = $os))] "b" => { let n = 10 * $sum; n + $use },
                    #[cfg(test)] "c" => { macro_rules! twice { ($x:expr) => { 2 * $x }; } twice!(1 + 1) },
                    #[$off] "a" => 0,
                }
            }
        };
    }
    make!(Made, n, 1 + 2, n, all(test, true), #[cfg(not(test))], "none");
    assert_eq!(["a", "b", "c"].map(|it| Made::value(5).parse(it).unwrap()), [30, 35, 4]);
}

#[test]
fn a_hundred_predicates_stay_within_the_recursion_limit() {
    macro_rules! with_each {
        ($($value:literal)*) => {
            lr_macro::grammar! {
                grammar Many;
                pub rule letter {
                    $(
                        #[cfg(any(test, feature = $value))] $value,
                        #[cfg(all(test, feature = $value))] $value,
                        #[cfg(not(feature = $value))] $value "+",
                        #[cfg(feature = $value)] $value "-",
                        #[cfg(not(any(test, feature = $value)))] $value "+",
                    )*
                }
            }
        };
    }
    #[allow(unexpected_cfgs)]
    mod many {
        with_each!("a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t" "u" "v" "w" "x" "y" "z");
        pub fn accepts(text: &str) -> bool {
            Many::letter().parse(text).is_ok()
        }
    }
    for letter in 'a'..='z' {
        assert_eq!(
            ["", "+", "-"].map(|end| many::accepts(&format!("{letter}{end}"))),
            [true, true, false]
        );
    }
}
