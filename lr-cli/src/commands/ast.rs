//! `lr ast`: the types that `#[ast]` derives.

use crate::failure::{Failure, Outcome};
use crate::output::Output;
use lr_notation::subject::Subject;
use std::io::Write;

pub fn run(subject: &Subject<'_>, out: &mut Output) -> Outcome {
    let Some(ast) = subject.rust.as_ref().and_then(|it| it.definition.ast.as_ref()) else {
        return Err(Failure::grammar(
            "there is no AST to show: only a `grammar!` with #[ast(…)] on its header has one",
        ));
    };
    let file: syn::File = syn::parse2(ast.listing()).map_err(Failure::grammar)?;
    for (index, item) in file.items.into_iter().enumerate() {
        let alone =
            syn::File { items: vec![item], ..syn::parse_file("").map_err(Failure::grammar)? };
        let gap = if index == 0 { "" } else { "\n" };
        write!(out, "{gap}{}", prettyplease::unparse(&alone))?;
    }
    Ok(())
}
