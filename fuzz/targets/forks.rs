//! A parser with forks.

#![no_main]

use lr_fuzz::languages::Forked;

libfuzzer_sys::fuzz_target!(|input: &str| lr_fuzz::agree!(Forked::file(), input));
