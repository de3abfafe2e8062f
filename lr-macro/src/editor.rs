//! Lets an editor complete in a part's actions.
//!
//! rust-analyzer follows a token only into the expansion of the macro call that it stands in, and
//! there a part's actions are just the text of a `macro_rules!`. So, for it alone, `part!` also
//! writes each action out. The types of the variables come from the grammar that uses the part:
//! `Part::GRAMMAR.__lr_variables_N()`, where both sides work `N` out from the action.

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

/// A type under the name of `part`, and its actions.
pub fn part(part: &File) -> TokenStream {
    let (name, visibility) = (&part.header.name, &part.header.visibility);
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
        let (function, receivers, body) = (function(code, &bindings), receivers(code), &code.body);
        quote!(let _ = || {
            let ((#(mut #receivers,)*), __lr_bound) = #name::GRAMMAR.#function();
            let (#(mut #bindings,)*) = __lr_bound;
            #body
        };)
    });
    // Where the grammar is likely to stand.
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

/// The types of the variables in each action, for the parts at `paths`.
pub fn grammar(definition: &Definition, paths: &[TokenStream]) -> TokenStream {
    let name = &definition.file.header.name;
    let Signature { declared, bounds, parameters, .. } = Signature::new(&definition.file);
    let text = match definition.file.header.attributes.bytes {
        true => quote!(&'input [u8]),
        false => quote!(&'input str),
    };
    let mut functions = SortedMap::new();
    let mut add = |code: &Code, bindings: Vec<&Ident>, types: Vec<TokenStream>| {
        let receivers = receivers(code).into_iter().map(|receiver| {
            parameters
                .iter()
                .find(|it| it.name == receiver)
                .map_or(quote!(()), |it| it.stored.clone())
        });
        let function = function(code, &bindings);
        let item = quote!(pub fn #function #declared(self) -> ((#(#receivers,)*), (#(#types,)*)) #bounds { loop {} });
        functions.insert(function.to_string(), item);
    };
    for action in &definition.scope.actions {
        let types = action.bindings.iter().map(|it| quote::ToTokens::to_token_stream(&it.ty));
        add(
            &action.code,
            action.bindings.iter().map(|it| &it.binding.name).collect_vec(),
            types.collect_vec(),
        );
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

fn function(code: &Code, bindings: &[&Ident]) -> Ident {
    let mut hasher = DefaultHasher::new();
    let body = &code.body;
    quote!(#(#bindings,)* #body).to_string().replace(char::is_whitespace, "").hash(&mut hasher);
    // The editor expands again with a word at the cursor, and needs all before it to stay in place.
    Ident::new(&format!("__lr_variables_{:016x}", hasher.finish()), Span::call_site())
}

/// The variables before a `.` in `code`. A part cannot know which are the grammar's parameters.
fn receivers(code: &Code) -> Vec<Ident> {
    let (mut found, mut pending) = (Vec::new(), vec![code.body.clone()]);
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
