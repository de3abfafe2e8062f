//! The generated code compiles where lints are forbidden.

#![forbid(
    warnings,
    unused,
    dead_code,
    nonstandard_style,
    unreachable_code,
    unreachable_pub,
    deprecated
)]
#![forbid(
    missing_docs,
    missing_debug_implementations,
    missing_copy_implementations,
    unnameable_types
)]
#![forbid(rust_2018_idioms, let_underscore_drop, trivial_casts, trivial_numeric_casts)]
#![forbid(
    unused_qualifications,
    unused_results,
    unused_lifetimes,
    single_use_lifetimes,
    redundant_lifetimes
)]
#![forbid(clippy::all, clippy::pedantic)]

use lr_macro::grammar;

#[derive(Clone, Copy)]
enum Token {
    Plus,
    Number(u8),
}

fn only_for_an_unused_grammar() -> u8 {
    1
}

grammar! { pub grammar Unused; pub rule start -> u8 { "a" => only_for_an_unused_grammar() } }

grammar! {
    pub grammar Everything<T: Copy>(seen: &mut Vec<T>, item: T, _ignored: &Vec<String>, flag: &u8, out: &mut impl std::fmt::Write);
    type Error = String;
    skip " ";
    #[missing(0)]
    token number -> u8 = digits:r"[0-9]+" => digits.parse().map_err(|_| "large".to_owned())?;
    token Word -> &str = r"[a-z]+";

    pub rule start -> usize {
        all:number+ place:"!"? => all.len() + span!(place).len(),
        "fail" => return Err("failed".into()),
        "panic" => unreachable!(),
        "(" a:boxed b:unit c:flag d:flag e:flag f:flag g:complex h:nested ")" => {
            seen.push(item);
            let () = b;
            usize::from(*a) + [c, d, e, f].len() + g.len() + usize::from(h.is_some())
        }
    }
    pub rule NeverCalled -> Option<&str> { Word? }
    pub rule options { "1"? "2"? "3"? "4"? "5"? "6"? "7"? "8" }
    rule boxed -> Box<u8> { n:number => Box::new(n) }
    rule unit { "u" => {} }
    rule flag -> bool { "t" => true }
    rule nested -> Option<Option<u8>> { "n" => None }
    rule complex -> Vec<Box<(Vec<Vec<(u8, u8)>>, Vec<Vec<(u8, u8)>>, Option<Vec<Vec<u8>>>)>> { "c" => Vec::new() }
}

grammar! {
    #[capacity(8)]
    grammar External;
    extern Token {
        "+" = Token::Plus,
        ZERO = Token::Number(0),
        NUMBER -> u8 = Token::Number(n) => n,
    }
    pub rule sum -> u8 { a:sum "+" b:NUMBER => a + b, ZERO => 0 }
}

grammar! {
    pub grammar Wide(a: u8, c: u8, d: u8, e: u8, f: u8, g: u8, h: &mut Vec<(Vec<Vec<(u8, u8)>>, Vec<Vec<(u8, u8)>>, Option<Vec<u8>>)>);
    pub rule new -> u8 { one:"a" => { h.clear(); u8::from(one.is_empty()) + a + c + d + e + f + g } }
    pub rule to_text -> (&str, Vec<()>) { text:r"b" steps:step* }
    pub rule from_str -> Option<u8> { ("1" new)? "2"? "3"? "4"? "5"? "6"? "7"? step? "8" => None }
    #[inline]
    rule step { "s" => h.clear(), "t" }
}

#[derive(Clone, Default, PartialEq)]
struct Count(usize);

impl Count {
    fn add(&mut self, text: &str) {
        self.0 += text.len();
    }
}

impl lr_runtime::Scanner<Scanned> for Count {
    fn scan(&mut self, at: &lr_runtime::Cursor<'_, Scanned>) -> lr_runtime::Scan {
        if at.can_shift(Scanned::TAIL) {
            lr_runtime::Scan::Token(Scanned::TAIL, self.0)
        } else {
            lr_runtime::Scan::Pass
        }
    }
}

fn closing(matched: &str, rest: &str) -> Option<usize> {
    rest.find(matched).map(|start| start + matched.len())
}

grammar! {
    pub grammar Scanned;
    type Scanner = Count;
    #[scan(closing)] skip "'";
    #[scan(|rest| rest.find(' '))] skip "#";
    #[scan(|matched, rest| closing(rest, matched))] skip "!";
    #[observe(Count::add)] #[not_before(r"[0-9]")] token WORD = r"[a-z]+";
    #[observe(|count, _| count.0 = 0)] token TAIL;
    pub rule start -> &str { head ":" tail:TAIL }
    #[observe(Count::add)] rule head { WORD }
}

#[test]
fn the_grammars_work() {
    let (mut seen, names, mut out) = (Vec::new(), Vec::new(), String::new());
    assert_eq!(Everything::start(&mut seen, 'x', &names, &0, &mut out).parse("10 20 !"), Ok(3));
    assert_eq!(Wide::new(1, 3, 4, 5, 6, 7, &mut Vec::new()).parse("a"), Ok(26));
    assert_eq!(Scanned::start().parse("a'b':12"), Ok("12"));
    let tokens = [Token::Number(0), Token::Plus, Token::Number(2)].map(|token| (token, 0..1));
    assert_eq!(External::sum().parse_tokens(tokens), Ok(2));
}
