//! The passes, in order.

use crate::diagnostic::{Diagnostics, Locate};
use crate::{ast, lower, parse, resolve};
use proc_macro2::TokenStream;

/// A `grammar!`, read and lowered to BNF.
pub struct Definition {
    /// What was written.
    pub file: ast::File,
    /// Its tokens and rules, with names resolved and parameters filled in.
    pub scope: resolve::Scope,
    /// The plain grammar, and how each production makes its value.
    pub lowered: lower::Lowered,
    /// Whether all of the source was understood, so that faults found in `lowered` are real.
    pub intact: bool,
}

/// Reads the body of a `grammar!`. There is no definition only if the header has no name.
pub fn read(tokens: TokenStream, locate: Locate) -> (Option<Definition>, Diagnostics) {
    let mut diagnostics = Diagnostics::new(locate);
    let definition = parse::file(tokens, &mut diagnostics).map(|file| {
        let scope = resolve::resolve(&file, &mut diagnostics);
        let lowered = lower::lower(&file, &scope, &mut diagnostics);
        let intact = file.intact && scope.intact && lowered.intact;
        Definition { file, scope, lowered, intact }
    });
    (definition, diagnostics)
}
