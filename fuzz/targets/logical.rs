//! LOGICAL, from source to a run.

#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| {
    match logical::compile(source) {
        Ok(program) => {
            assert!(logical::parse(source).is_ok());
            _ = program.run(&mut logical::Slices::new(&[true, false, false, true, true]));
        }
        Err(diagnostics) => {
            assert!(!diagnostics.to_string().is_empty());
            assert!(diagnostics.iter().all(|it| source.get(it.location.span.clone()).is_some()));
        }
    }
});
