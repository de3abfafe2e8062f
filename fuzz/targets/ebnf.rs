//! The reader of EBNF.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| lr_fuzz::read(text, lr_notation::format::Format::Ebnf));
