//! The reader of yacc files.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    lr_cli::read("fuzz.y", text);
});
