use std::hint::black_box;
use std::time::Duration;
use timing::clock::Clock;

/// One parser on one workload.
pub struct Entry {
    pub workload: &'static str,
    pub parser: &'static str,
    /// Times one parse, which must succeed.
    pub time: fn(Clock, &str) -> Duration,
    /// The result's `Debug` text, or `None` for a syntax error. Reference rows have none.
    pub result: Option<fn(&str) -> Option<String>>,
}

/// Times `parse`; its result is dropped after the clock has stopped.
#[inline(never)]
pub fn time<'a, T>(clock: Clock, text: &'a str, parse: impl Fn(&'a str) -> Option<T>) -> Duration {
    let start = clock();
    let result = black_box(parse(black_box(text)));
    let elapsed = clock() - start;
    assert!(result.is_some(), "a valid input was rejected");
    elapsed
}

macro_rules! enter {
    ($all:ident, $parser:literal, $peer:ident: $($workload:ident)+) => {$(
        $all.push($crate::entry::Entry {
            workload: stringify!($workload),
            parser: $parser,
            time: |clock, text| $crate::entry::time(clock, text, $peer::$workload),
            result: Some(|text| $peer::$workload(text).map(|result| format!("{result:?}"))),
        });
    )+};
}

macro_rules! reference {
    ($all:ident, $parser:literal, $workload:ident, $parse:expr) => {
        $all.push($crate::entry::Entry {
            workload: stringify!($workload),
            parser: $parser,
            time: |clock, text| $crate::entry::time(clock, text, $parse),
            result: None,
        })
    };
}

pub(crate) use {enter, reference};
