//! Lets an editor complete in a part's actions.
//!
//! rust-analyzer follows a token only into the expansion of the macro call that it stands in, and
//! there a part's actions are just the text of a `macro_rules!`. So, for it alone, `part!` also
//! writes each action out. For `a:expr "+" b:expr => a + b` that is:
//!
//! ```text
//! let _ = || {
//!     let ((), __lr_bound) = Part::GRAMMAR.__lr_variables_N();
//!     let (mut a, mut b,) = __lr_bound;
//!     a + b
//! };
//! ```
//!
//! Only the grammar that uses the part knows the types of the variables, so it defines that method.
//! `N` is a hash of the action, which each side works out for itself.

use crate::signature::Signature;
use lr_core::collections::{CollectVec, SortedMap};
use lr_syntax::Definition;
use lr_syntax::ast::{Code, File};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use std::hash::{DefaultHasher, Hash, Hasher};

/// Whether the macro runs in rust-analyzer. The compiler would warn of `#[cfg(rust_analyzer)]`.
pub fn is_running() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
}

/// What `part!` adds for the editor: a type under the name of `part`, and a copy of its actions.
pub fn part(part: &File) -> TokenStream {
    let name = &part.header.name;
    let visibility = &part.header.visibility;
    let mut actions = Vec::new();
    for rule in part.rules.iter().chain(&part.extensions) {
        for alternative in &rule.alternatives {
            let Some(code) = &alternative.action else { continue };
            let bindings =
                alternative.terms.iter().filter_map(|it| Some(&it.binding.as_ref()?.name));
            actions.push((code, bindings.collect_vec()));
        }
    }
    for token in &part.tokens {
        let Some(code) = &token.action else { continue };
        actions.push((code, token.binding.iter().map(|it| &it.name).collect_vec()));
    }
    let actions = actions.into_iter().map(|(code, bindings)| {
        let function = variables_method(code, &bindings);
        let receivers = receivers(code);
        let body = &code.body;
        quote!(let _ = || {
            let ((#(mut #receivers,)*), __lr_bound) = #name::GRAMMAR.#function();
            let (#(mut #bindings,)*) = __lr_bound;
            #body
        };)
    });
    // The actions use the names around the grammar, which most likely stands in one of these
    // modules.
    let modules = [quote!(crate), quote!(super)];
    quote! {
        #visibility enum #name {}
        #[allow(warnings)]
        const _: () = {
            #(use #modules::*;)*
            fn __lr_actions<'input>() { #(#actions)* }
        };
    }
}

/// What `grammar!` adds for the editor: a method for each action that gives the types of its
/// variables, and the constant `GRAMMAR` for the parts at `paths`.
pub fn grammar(definition: &Definition, paths: &[TokenStream]) -> TokenStream {
    let name = &definition.file.header.name;
    let Signature { declared, bounds, parameters, .. } = Signature::new(&definition.file);
    let is_bytes = definition.file.header.attributes.bytes;
    let text = if is_bytes { quote!(&'input [u8]) } else { quote!(&'input str) };
    let mut functions = SortedMap::new();
    let mut add = |code: &Code, bindings: Vec<&Ident>, types: Vec<TokenStream>| {
        let receivers = receivers(code).into_iter().map(|receiver| {
            let parameter = parameters.iter().find(|it| it.name == receiver);
            parameter.map_or(quote!(()), |it| it.field_type.clone())
        });
        let function = variables_method(code, &bindings);
        let item = quote! {
            pub fn #function #declared(self) -> ((#(#receivers,)*), (#(#types,)*)) #bounds {
                loop {}
            }
        };
        functions.insert(function.to_string(), item);
    };
    for action in &definition.scope.actions {
        let types = action.bindings.iter().map(|it| quote::ToTokens::to_token_stream(&it.ty));
        let names = action.bindings.iter().map(|it| &it.binding.name);
        add(&action.code, names.collect_vec(), types.collect_vec());
    }
    for token in &definition.file.tokens {
        let Some(code) = &token.action else { continue };
        match &token.binding {
            Some(binding) => add(code, vec![&binding.name], vec![text.clone()]),
            None => add(code, Vec::new(), Vec::new()),
        }
    }
    let functions = functions.values();
    quote! {
        impl #name { #(#functions)* }
        #(impl #paths { pub const GRAMMAR: #name = #name; })*
    }
}

/// The name of the method that gives the types of the variables in the action `code`.
fn variables_method(code: &Code, bindings: &[&Ident]) -> Ident {
    let mut hasher = DefaultHasher::new();
    let body = &code.body;
    quote!(#(#bindings,)* #body).to_string().replace(char::is_whitespace, "").hash(&mut hasher);
    // The hash is padded to a fixed length. The editor expands again with a word at the cursor, and
    // needs all before that to stay in place.
    Ident::new(&format!("__lr_variables_{:016x}", hasher.finish()), Span::call_site())
}

/// The variables before a `.` in `code`. A part cannot know which names are the grammar's
/// parameters, so each of these is taken for one.
fn receivers(code: &Code) -> Vec<Ident> {
    let mut found = Vec::new();
    let mut pending = vec![code.body.clone()];
    while let Some(stream) = pending.pop() {
        let tokens = Vec::from_iter(stream);
        for index in 0..tokens.len() {
            match &tokens[index..] {
                [TokenTree::Group(group), ..] => pending.push(group.stream()),
                [TokenTree::Ident(name), TokenTree::Punct(mark), ..]
                    if mark.as_char() == '.'
                        && name.to_string().starts_with(char::is_lowercase)
                        && syn::parse2::<Ident>(quote!(#name)).is_ok()
                        && !found.contains(name) =>
                {
                    let mut name = name.clone();
                    name.set_span(Span::call_site());
                    found.push(name);
                }
                _ => {}
            }
        }
    }
    found
}
