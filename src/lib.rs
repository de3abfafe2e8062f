//! Compiles and runs the examples in the README and the manual.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {
        $(#[cfg(doctest)] #[doc = include_str!($path)] mod $name {})*
    };
}

pages! {
    readme: "../README.md",
    ast: "../docs/ast.md",
    conflicts: "../docs/conflicts.md",
    language_server: "../docs/language-server.md",
    logical: "../docs/logical.md",
    the_macro: "../docs/macro.md",
    parsing: "../docs/parsing.md",
    recovery: "../docs/recovery.md",
    rules: "../docs/rules.md",
    scanners: "../docs/scanners.md",
    tokens: "../docs/tokens.md",
    trees: "../docs/trees.md",
    tutorial: "../docs/tutorial.md",
}
