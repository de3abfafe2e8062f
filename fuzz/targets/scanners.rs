//! A parser with a scanner and an observer.

#![no_main]

use lr_fuzz::languages::Scanned;

libfuzzer_sys::fuzz_target!(|input: &str| lr_fuzz::agree!(Scanned::file(), input));
