//! Under `#[capacity]` a parser, its modes and its errors need no allocator.

#![no_std]

use lr_runtime::Grammar;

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

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
