//! Parts that the tests use from another crate, which is of an older edition.

pub mod edition;

/// Has the same path as a module of the tests.
pub mod words {
    lr_macro::part! {
        /// Has the same path as a part of the tests.
        pub part Words;
        extend rule word { "far" => format!("{prefix}far") }
    }
}

lr_macro::part! {
    /// Uses a part of its own crate.
    pub part Phrases;
    use crate::words::Words;
    pub rule phrase -> String { words:word+ unused:"." => words.join(prefix) }
}
