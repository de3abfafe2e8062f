//! Typed nodes with the rest of the language, where lints are forbidden.

#![forbid(warnings, unused, nonstandard_style, unreachable_pub, missing_docs)]
#![forbid(missing_debug_implementations, missing_copy_implementations, unnameable_types)]
#![forbid(unused_qualifications, unused_lifetimes, single_use_lifetimes, rust_2018_idioms)]
#![forbid(clippy::all, clippy::pedantic)]

use lr_macro::{grammar, part};
use lr_runtime::{Cursor, Scan, Scanner};

grammar! {
    #[nodes(names)]
    pub grammar Names;
    pub rule node { r#type:option match:iterator* Odd:"!"? new:"1" len:"2" next:"3" clone:"4" is_it:"5" }
    rule option { #[node(Some)] "s", #[node(None)] "n", #[node(fn)] "f", r#loop }
    rule iterator { "i" }
    rule r#loop { IF_THEN }
    rule IF_THEN { "l" }
}

grammar! { #[nodes(never)] grammar Unused; pub rule start { #[node(A)] a:"a", #[node(B)] b:"b"* } }

#[test]
fn any_name_will_do() {
    let tree = Names::node().tree("lii!12345").unwrap();
    let node = names::Node::cast(tree.root()).unwrap();
    assert!(matches!(node.r#type(), names::Option::Loop(_)));
    assert_eq!((node.r#match().count(), node.Odd().unwrap().text()), (2, "!"));
    assert_eq!(tree.nodes().filter_map(names::IfThen::cast).count(), 1);
}

#[test]
fn actions_need_not_use_a_binding() {
    grammar! {
        #[nodes(ast)] #[bytes]
        grammar Count<T: Copy>(unit: T);
        pub rule all -> Vec<T> { open:"(" items:br"[\x80-\xff]"* ")" => vec![unit; items.len()] }
    }
    assert_eq!(Count::all(7).parse(b"(\x80\xff)"), Ok(vec![7, 7]));
    let tree = Count::all(7).tree(b"(\x80\xff)").unwrap();
    let all = ast::All::cast(tree.root()).unwrap();
    assert_eq!((all.open().text(), all.items().last().unwrap().text()), (&b"("[..], &b"\xff"[..]));
}

part! {
    part Atoms;
    rule atom { #[node(Digit)] digit:r"[0-9]" }
}

grammar! {
    #[nodes(joined)]
    grammar Joined;
    use Atoms;
    extend rule atom {
        #[cfg(test)] #[node(Nested)] "(" inner:atom ")",
        #[cfg(not(test))] #[node(Nested)] "[" "]",
        #[cfg(not(test))] #[node(Absent)] "?",
    }
    pub rule start { atom:atom }
}

#[test]
fn parts_and_cfg_decide_the_variants() {
    let tree = Joined::start().tree("(1)").unwrap();
    match joined::Start::cast(tree.root()).unwrap().atom() {
        joined::Atom::Nested(nested) => assert_eq!(nested.inner().node().text(), "1"),
        joined::Atom::Digit(digit) => panic!("{digit:?}"),
    }
}

#[test]
fn the_reading_that_survives_a_fork_has_its_fields() {
    grammar! {
        #[nodes(ast)] #[method(glr)]
        grammar Forks;
        pub rule start { #[node(One)] x:x "," "1", #[node(Two)] y:y "," "2" }
        rule x { first:"n" "n" }
        rule y { "n" second:"n" }
    }
    let tree = Forks::start().tree("nn,2").unwrap();
    assert_eq!(ast::Two::cast(tree.root()).unwrap().y().second().span(), 1..2);
}

#[derive(Clone, Default, PartialEq)]
struct Rest;

impl Scanner<Scanned> for Rest {
    fn scan(&mut self, cursor: &Cursor<'_, Scanned>) -> Scan {
        if cursor.can_shift(Scanned::REST) {
            Scan::Token(Scanned::REST, cursor.rest().len())
        } else {
            Scan::Pass
        }
    }
}

grammar! {
    #[nodes(scanned)]
    grammar Scanned;
    type Scanner = Rest;
    token REST;
    pub rule line { "#" rest:REST }
}

#[test]
fn a_token_of_a_scanner_has_its_field() {
    let tree = Scanned::line().tree("#a b").unwrap();
    assert_eq!(scanned::Line::cast(tree.root()).unwrap().rest().text(), "a b");
}

use lr_runtime as renamed;

grammar! {
    #[nodes(external)] #[runtime(self::renamed)]
    grammar External;
    extern char { LETTER = 'a'..='z', "," = ',' }
    pub rule list { letters:sep<LETTER, ","> }
}

#[test]
fn tokens_and_the_runtime_may_come_from_elsewhere() {
    let tree =
        External::list().tree_tokens("a, b", [('a', 0..1), (',', 1..2), ('b', 3..4)]).unwrap();
    assert_eq!(crate::texts(external::List::cast(tree.root()).unwrap().letters()), ["a", "b"]);
}
