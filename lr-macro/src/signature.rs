//! The generics and parameters that all generated items share.
//!
//! The grammar's parameters are kept in a struct, so each lifetime and `impl Trait` in their types
//! needs a name. For `grammar Calc(names: &mut Names);` that gives:
//!
//! ```text
//! struct __LrActions<'input, 'lent1> { parameter_0: &'lent1 mut Names, … }
//! ```
//!
//! An action takes `names: &mut Names`, and so borrows it only for the call. `'input`, the lifetime
//! of the text, is always among the generics.

use lr_core::collections::{CollectVec, Sort};
use lr_syntax::ast::{self, File};
use lr_syntax::generics::{Generic, GenericKind, lifetime};
use lr_syntax::types::{name_impl_traits, name_lifetimes};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

/// A parameter of the grammar.
pub struct Parameter {
    pub name: Ident,
    /// Where the generated struct keeps it.
    pub field: Ident,
    /// The type of that field, with every lifetime named.
    pub field_type: TokenStream,
    /// Its type in an action, which borrows a `&mut` only for the call.
    pub action_type: TokenStream,
    /// The expression that gives it to an action.
    pub argument: TokenStream,
}

/// The grammar's generics and parameters, in each of the forms that generated code needs.
pub struct Signature {
    /// The generics as an item declares them: `<'input, T: Bound>`.
    pub declared: TokenStream,
    /// The generics as arguments: `<'input, T>`.
    pub applied: TokenStream,
    /// The `where` clause.
    pub bounds: TokenStream,
    /// A type that uses every lifetime and type parameter.
    pub marker: TokenStream,
    /// `applied` with every lifetime `'input`, if the user declared no generics.
    pub applied_to_input: Option<TokenStream>,
    pub parameters: Vec<Parameter>,
    /// The generics of an action: shorter lifetimes for the parameters that it borrows.
    pub action_lifetimes: Option<TokenStream>,
}

impl Signature {
    pub fn new(file: &File) -> Self {
        let header = &file.header;
        let is_input = |it: &Generic| it.is_lifetime() && it.name == "input";
        let mut generics = Vec::new();
        if !header.generics.iter().any(is_input) {
            generics.push(Generic::lifetime(format_ident!("input")));
        }
        let mut fresh_lifetime = |_| {
            let name = format_ident!("lent{}", generics.len());
            generics.push(Generic::lifetime(name.clone()));
            name
        };
        // The type parameters that stand for `impl Trait`.
        let mut anonymous = Vec::new();
        let mut parameters = Vec::new();
        for (index, ast::Parameter { name, ty }) in header.parameters.iter().enumerate() {
            let with_lifetimes = name_lifetimes(ty.clone(), &mut fresh_lifetime);
            let field_type = name_impl_traits(with_lifetimes, &mut anonymous);
            let field = format_ident!("parameter_{index}");
            let (action_type, argument) = match reborrowed(&field_type) {
                Some(reference) => (reference, quote!(self.#field)),
                None => {
                    // This way the error for a type that is not `Copy` points at that type.
                    let copy = quote!(__lr::copy_of_parameter::<#field_type>(&self.#field));
                    (field_type.clone(), copy)
                }
            };
            let name = name.clone();
            parameters.push(Parameter { name, field, field_type, action_type, argument });
        }
        let action_lifetimes = shorten_lifetimes(&mut parameters, file, &anonymous);
        let has_no_generics = anonymous.is_empty() && header.generics.iter().all(is_input);
        generics.extend_from_slice(&header.generics);
        generics.append(&mut anonymous);
        generics.order_by(|it| !it.is_lifetime());

        let mut declared = TokenStream::new();
        let mut applied = Vec::new();
        let mut marked = TokenStream::new();
        for generic in &generics {
            let declaration = &generic.declared;
            let argument = generic.as_argument();
            declared.extend(quote!(#declaration,));
            match generic.kind {
                GenericKind::Const => {}
                GenericKind::Type => marked.extend(quote!(*const #argument,)),
                _ => marked.extend(quote!(&#argument (),)),
            }
            applied.push(argument);
        }
        let inputs = vec![quote!('input); generics.len()];
        Self {
            declared: quote!(<#declared>),
            applied: quote!(<#(#applied),*>),
            bounds: header.where_clause.clone(),
            marker: quote!(::core::marker::PhantomData<fn() -> (#marked)>),
            applied_to_input: has_no_generics.then(|| quote!(<#(#inputs),*>)),
            parameters,
            action_lifetimes,
        }
    }
}

/// `&mut T`, if `ty` is `&'a mut T`.
fn reborrowed(ty: &TokenStream) -> Option<TokenStream> {
    let tokens: Vec<TokenTree> = ty.clone().into_iter().collect_vec();
    match &tokens[..] {
        [TokenTree::Punct(mark), _, _, TokenTree::Ident(word), target @ ..]
            if mark.as_char() == '&' && word == "mut" =>
        {
            Some(quote!(&mut #(#target)*))
        }
        _ => None,
    }
}

/// Gives actions lifetimes of their own for the parameters, and returns their declaration.
///
/// A parameter's type may be an alias of `&'a mut T`, which an action can only borrow for less than
/// `'a`. So a lifetime in a named type is replaced, if nothing but the parameters mentions it.
fn shorten_lifetimes(
    parameters: &mut [Parameter],
    file: &File,
    anonymous: &[Generic],
) -> Option<TokenStream> {
    let mut free = Vec::new();
    for parameter in &*parameters {
        let first_token = parameter.field_type.clone().into_iter().next();
        if matches!(first_token, Some(TokenTree::Ident(_))) {
            visit_lifetimes(parameter.field_type.clone(), &mut |name| free.push(name));
        }
    }
    if free.is_empty() {
        return None;
    }
    let elsewhere = outside_parameters(file, anonymous);
    free.order();
    free.dedup();
    visit_lifetimes(elsewhere, &mut |name| free.retain(|it| *it != name));
    for parameter in parameters {
        let mut may_borrow = false;
        visit_lifetimes(parameter.field_type.clone(), &mut |name| {
            may_borrow |= free.contains(&name)
        });
        if may_borrow {
            let field = &parameter.field;
            parameter.action_type = renamed(parameter.action_type.clone(), &free);
            parameter.argument = quote!(self.#field);
        }
    }
    let lifetimes = free.iter().map(|it| lifetime(&format_ident!("{it}")));
    Some(renamed(quote!(<#(#lifetimes),*>), &free))
}

/// All the Rust in `file` that can tie a lifetime to more than the parameters' types.
fn outside_parameters(file: &File, anonymous: &[Generic]) -> TokenStream {
    let File { header, error, position, external, .. } = file;
    let where_clause = &header.where_clause;
    let mut tokens = quote!('input 'static #where_clause #error #position #external);
    for generic in header.generics.iter().chain(anonymous) {
        if matches!(generic.kind, GenericKind::Type | GenericKind::BoundedLifetime) {
            generic.declared.to_tokens(&mut tokens);
        }
    }
    let body = |code: &Option<ast::Code>| code.as_ref().map(|code| code.body.clone());
    for rule in &file.rules {
        rule.ty.to_tokens(&mut tokens);
        body(&rule.attributes.missing).to_tokens(&mut tokens);
        for alternative in &rule.alternatives {
            body(&alternative.action).to_tokens(&mut tokens);
        }
    }
    for token in &file.tokens {
        token.ty.to_tokens(&mut tokens);
        body(&token.attributes.missing).to_tokens(&mut tokens);
        body(&token.action).to_tokens(&mut tokens);
    }
    tokens
}

/// Calls `visit` with the name of each lifetime in `tokens`.
fn visit_lifetimes(tokens: TokenStream, visit: &mut dyn FnMut(String)) {
    let mut pending = vec![tokens];
    while let Some(tokens) = pending.pop() {
        let mut is_lifetime = false;
        for token in tokens {
            match &token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(name) if is_lifetime => visit(name.to_string()),
                _ => {}
            }
            is_lifetime = is_apostrophe(&token);
        }
    }
}

/// `ty` with a new name for each of `lifetimes`.
fn renamed(ty: TokenStream, lifetimes: &[String]) -> TokenStream {
    let mut tokens = Vec::new();
    for token in ty {
        let is_lifetime = tokens.last().is_some_and(is_apostrophe);
        tokens.push(match token {
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), renamed(group.stream(), lifetimes)).into()
            }
            TokenTree::Ident(name) if is_lifetime && lifetimes.contains(&name.to_string()) => {
                format_ident!("__lr_{name}").into()
            }
            token => token,
        });
    }
    quote!(#(#tokens)*)
}

fn is_apostrophe(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(mark) if mark.as_char() == '\'')
}
