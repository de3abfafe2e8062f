use lr_macro::grammar;
use lr_runtime::{Cursor, Scan, Scanner};

#[derive(Clone, Default, PartialEq)]
struct Plain;

grammar! { grammar NoImpl; type Scanner = Plain; pub rule start { "a" } }

grammar! { grammar Unknown; type Scanner = Missing; #[observe(|_, _| {})] pub rule start { "a", "b" } }

fn no_text(_: &mut Plain) {}

fn no_length(_: &str) -> bool {
    true
}

grammar! {
    grammar Signatures;
    type Scanner = Plain;
    #[observe(no_text)] token A = "a";
    #[scan(no_length)] token B = "b";
    #[scan(|_, _, _| None)] token C = "c";
    #[observe(no_text)] pub rule start { A, B, C }
}

impl Scanner<Signatures> for Plain {
    fn scan(&mut self, _: &Cursor<'_, Signatures>) -> Scan {
        Scan::Pass
    }
}

grammar! { grammar Without; pub rule start { "a" } }

fn main() {
    let _ = Signatures::start().with_scanner(1_u8);
    let _ = Without::start().with_scanner(Plain);
}
