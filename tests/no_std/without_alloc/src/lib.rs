//! Under `#[capacity]` a parser, its modes, its scanner and its errors need no allocator.

#![no_std]

use lr_runtime::{Cursor, Grammar, Scan, Scanner};

lr_macro::grammar! {
    #[capacity(32)]
    grammar Sums;
    type Error = core::num::ParseIntError;

    token NUM -> u32 = digits:r"[0-9]+" => digits.parse()?;
    #[push(remark)]
    token OPEN = "[";
    mode remark {
        skip r"[^\]]+";
        #[pop]
        token CLOSE = "]";
    }

    pub rule sum -> u32 { a:sum "+" b:NUM => a.saturating_add(b), sum:sum (OPEN CLOSE) ";"* "." => sum, NUM }
}

pub fn report(text: &str, out: &mut dyn core::fmt::Write) -> core::fmt::Result {
    match Sums::sum().parse(text).and(Sums::sum().parse_tokens(Sums::tokens(text))) {
        Ok(sum) => write!(out, "{sum}"),
        Err(error) => write!(out, "{}", error.render(text)),
    }
}

lr_macro::grammar! {
    #[bytes]
    #[capacity(8)]
    grammar Frame;
    type Scanner = Length;

    #[observe(|length, bytes| length.0 = Some(bytes[0].into()))]
    token LENGTH = br"[\x00-\x7F]";
    token DATA;

    pub rule data -> &'input [u8] { LENGTH data:DATA }
}

#[derive(Clone, Default, PartialEq)]
struct Length(Option<usize>);

impl Scanner<Frame> for Length {
    fn scan(&mut self, _: &Cursor<'_, Frame>) -> Scan {
        self.0.take().map_or(Scan::Pass, |length| Scan::Token(Frame::DATA, length))
    }
}

pub fn data(frame: &[u8]) -> Option<&[u8]> {
    Frame::data().with_scanner(Length(None)).parse(frame).ok()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

#[cfg(feature = "forks")]
lr_macro::grammar! {
    #[capacity(8)]
    pub grammar Forking;
    pub rule start { first "," "1", second "," "2" }
    rule first { #[fork] "n" }
    rule second { "n" }
}
