//! The Python example.

#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| {
    if let Err(error) = python::parse(source) {
        assert!(source.get(error.span()).is_some() && !error.render(source).to_string().is_empty());
    } else {
        assert!(python::tree(source).is_ok());
    }
    // To repair noise is slow, so most noise is spared.
    if source.bytes().fold(0, u8::wrapping_add) < 16 {
        let tree = python::recover_tree(source).value.unwrap();
        assert_eq!(tree.leaves().map(|it| it.text()).collect::<String>(), source);
    }
});
