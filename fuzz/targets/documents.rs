//! A document has to be what `recover_tree` makes of its text, after each edit.

#![no_main]

use lr_fuzz::languages::{FORKED, Forked, MODES, Modes, PLAIN, Plain, SCANNED, Scanned};
use lr_runtime::Node;

macro_rules! check {
    ($grammar:ident, $phrases:ident, $edits:expr) => {{
        // It is long enough for several chunks.
        let mut document = $grammar::file().open($phrases.concat().repeat(8));
        for (place, length, new) in $edits.into_iter().take(6) {
            let text = document.text();
            let start = text.floor_char_boundary(usize::from(place) % (text.len() + 1));
            document
                .edit(start..text.floor_char_boundary(start + usize::from(length % 16)), new)
                .unwrap();
            let fresh = $grammar::file().recover_tree(document.text());
            assert_eq!(document.errors(), fresh.errors);
            let facts = |it: Node<'_, '_>| (it.kind(), it.span(), it.depth());
            assert!(
                document.root().descendants().map(facts).eq(fresh
                    .value
                    .unwrap()
                    .nodes()
                    .map(facts))
            );
            _ = document.expected_at(start);
        }
    }};
}

libfuzzer_sys::fuzz_target!(|case: (u8, Vec<(u16, u8, &str)>)| match case.0 % 4 {
    0 => check!(Plain, PLAIN, case.1),
    1 => check!(Modes, MODES, case.1),
    2 => check!(Scanned, SCANNED, case.1),
    _ => check!(Forked, FORKED, case.1),
});
