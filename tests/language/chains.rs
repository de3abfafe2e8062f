//! Reductions that follow one another with no token between them hand their values on directly.

use lr_macro::grammar;
use lr_runtime::{ErrorKind, Grammar};
use std::ops::Range;
use std::rc::Rc;

grammar! {
    grammar Data(log: &mut Vec<String>, alive: &Rc<()>);
    type Error = &'static str;
    skip " ";
    token WORD = r"[a-z]+";

    pub rule value -> (String, Rc<()>) {
        word:WORD => (note(log, word), alive.clone()),
        "!" inner:value => (note(log, &format!("not {}", inner.0)), inner.1),
        "(" value ")",
        record,
    }
    rule record -> (String, Rc<()>) {
        "{" all:sep<field, ","> "}" => (note(log, &format!("{} fields", all.len())), alive.clone()),
    }
    rule field -> (Range<usize>, Rc<()>) {
        key:WORD ":" value:value => {
            if key == "bad" {
                return Err("bad key");
            }
            note(log, &format!("{key} is {} at {:?}", value.0, span!()));
            (span!(), value.1)
        }
    }
}

fn note(log: &mut Vec<String>, text: &str) -> String {
    log.push(text.into());
    text.into()
}

#[test]
fn actions_run_in_postorder_by_every_way_of_parsing() {
    let (text, alive) = ("{a: x, b: !!y, c: {d: (z)}, e: {}}", Rc::new(()));
    let mut logs: [Vec<String>; 3] = Default::default();
    Data::value(&mut logs[0], &alive).parse(text).unwrap();
    Data::value(&mut logs[1], &alive).parse_tokens(Data::tokens(text)).unwrap();
    Data::value(&mut logs[2], &alive).recover(text).value.unwrap();
    for log in logs {
        assert_eq!(
            log.join("; "),
            "x; a is x at 1..5; y; not y; not not y; b is not not y at 7..13; z; d is z at 19..25; \
             1 fields; c is 1 fields at 15..26; 0 fields; e is 0 fields at 28..33; 4 fields"
        );
    }
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn an_action_that_fails_in_a_chain_has_its_place_and_leaks_nothing() {
    let (text, alive, log) = ("{a: x, bad: {b: y}, c: z}", Rc::new(()), &mut Vec::new());
    let parsed = Data::value(log, &alive).parse(text).unwrap_err();
    let recovered = Data::value(log, &alive).recover(text);
    assert_eq!((parsed.kind(), parsed.span()), (ErrorKind::Action, 7..18));
    assert_eq!(recovered.errors, [parsed]);
    assert!(!log.contains(&"z".into()));
    assert_eq!(Rc::strong_count(&alive), 1);
}
