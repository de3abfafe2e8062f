//! What the fuzz targets share.

use lr_notation::file::File;
use lr_notation::format::Format;

#[path = "../../tests/documents/languages.rs"]
pub mod languages;

/// Reads `text`, and draws its messages. A thread of its own frees the spans and the sources.
pub fn read(text: &str, format: Format) {
    let read = || {
        let (mut file, mut messages) = (File::new("fuzz".into(), text), Vec::new());
        file.is_alone = true;
        _ = lr_notation::read::read(&file, format, None, &[], &mut messages);
        messages.iter().take(3).for_each(|it| assert!(!it.render(Some(&file)).is_empty()));
    };
    std::thread::scope(|scope| _ = scope.spawn(read));
}

/// `parse`, `recover`, `tree` and `trace` have to agree on any input.
#[macro_export]
macro_rules! agree {
    ($parser:expr, $input:expr) => {{
        let (parsed, tree) = ($parser.parse($input), $parser.tree($input));
        assert_eq!(tree.as_ref().err(), $parser.trace($input).error());
        if !parsed.as_ref().is_err_and(|error| error.action_error().is_some()) {
            assert_eq!(tree.as_ref().err(), parsed.as_ref().err());
        }
        let (mut trees, mut errors) = (Vec::from_iter(tree), Vec::from_iter(parsed.clone().err()));
        // To repair noise takes a thousand times as long as to reject it, so most long noise is spared.
        if parsed.is_ok() || $input.len() < 24 || $input.bytes().fold(0, u8::wrapping_add) < 8 {
            let recovered = $parser.recover($input);
            assert_eq!(parsed.is_ok(), recovered.errors.is_empty());
            assert!(parsed.is_err() || parsed.ok() == recovered.value);
            errors.extend(recovered.errors);
            trees.extend($parser.recover_tree($input).value);
        }
        for error in errors {
            assert!($input.get(error.span()).is_some());
            assert!(!error.render($input).to_string().is_empty());
        }
        for tree in trees {
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), $input);
        }
    }};
}
