//! The JavaScript example, which has `!(…)`, contextual tokens, a hidden token and `Scan::Skip`.

#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| {
    for error in [javascript::parse_script(source).err(), javascript::parse_module(source).err()] {
        let Some(error) = error else { continue };
        assert!(source.get(error.span).is_some());
    }
});
