//! The reader of yacc files.

#![no_main]

use lr_notation::file::File;
use lr_notation::read::{Format, read};

libfuzzer_sys::fuzz_target!(|text: &str| {
    _ = read(&File::new("fuzz".into(), text), Format::Yacc, None, &[], &mut Vec::new());
});
