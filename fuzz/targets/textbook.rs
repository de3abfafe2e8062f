//! The reader of textbook notation.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    lr_cli::read("fuzz.bnf", text);
});
