//! The macro, from a token stream to generated code.

#![no_main]

/// A proc-macro crate cannot be linked, so its modules are compiled in.
macro_rules! modules {
    ($($name:ident: $path:literal,)*) => { $(#[path = $path] mod $name;)* };
}

modules! {
    actions: "../../lr-macro/src/actions.rs",
    alternative: "../../lr-macro/src/alternative.rs",
    arms: "../../lr-macro/src/arms.rs",
    chains: "../../lr-macro/src/chains.rs",
    dispatch: "../../lr-macro/src/dispatch.rs",
    generator: "../../lr-macro/src/generator.rs",
    items: "../../lr-macro/src/items.rs",
    lints: "../../lr-macro/src/lints.rs",
    messages: "../../lr-macro/src/messages.rs",
    nodes: "../../lr-macro/src/nodes.rs",
    owning: "../../lr-macro/src/owning.rs",
    reductions: "../../lr-macro/src/reductions.rs",
    scanner: "../../lr-macro/src/scanner.rs",
    signature: "../../lr-macro/src/signature.rs",
    stacks: "../../lr-macro/src/stacks.rs",
    tables: "../../lr-macro/src/tables.rs",
    terminals: "../../lr-macro/src/terminals.rs",
}

libfuzzer_sys::fuzz_target!(|source: &str| {
    proc_macro2::extra::invalidate_current_thread_spans();
    let Ok(tokens) = source.parse() else { return };
    let locate = |span: proc_macro2::Span| lr_syntax::diagnostic::Position {
        file: String::new(),
        line: span.start().line,
        column: span.start().column,
    };
    let (definition, mut diagnostics) = lr_syntax::read(tokens, locate);
    if let Some(definition) = definition {
        let checked = lr_syntax::check::check(&definition, &mut diagnostics);
        items::generate(&definition, checked.as_ref());
    }
    messages::generate(diagnostics);
});
