//! The generics and parameters that all generated items share.

use lr_core::collections::{CollectVec, Sort};
use lr_syntax::ast::{self, File};
use lr_syntax::generics::{Generic, GenericKind, lifetime};
use lr_syntax::types::{name_impl_traits, name_lifetimes};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

/// A parameter of the grammar.
pub struct Parameter {
    pub name: Ident,
    /// Where the generated struct keeps it.
    pub field: Ident,
    /// Its type, with every lifetime named.
    pub stored: TokenStream,
    /// Its type in an action, which borrows a `&mut` only for the call.
    pub lent: TokenStream,
    /// The expression that gives it to an action.
    pub passed: TokenStream,
}

pub struct Signature {
    /// `<'input, T: Bound>`
    pub declared: TokenStream,
    /// `<'input, T>`
    pub applied: TokenStream,
    pub bounds: TokenStream,
    /// A type that uses every lifetime and type parameter.
    pub marker: TokenStream,
    /// `applied` with every lifetime `'input`, if the user declared no generics.
    pub plain: Option<TokenStream>,
    pub parameters: Vec<Parameter>,
    /// The generics of an action: shorter lifetimes for the parameters that it borrows.
    pub reborrowed: Option<TokenStream>,
}

impl Signature {
    pub fn new(file: &File) -> Self {
        let header = &file.header;
        let is_input = |it: &Generic| it.is_lifetime() && it.name == "input";
        let mut generics = Vec::new();
        if !header.generics.iter().any(is_input) {
            generics.push(Generic::lifetime(format_ident!("input")));
        }
        let mut fresh = |_| {
            let name = format_ident!("lent{}", generics.len());
            generics.push(Generic::lifetime(name.clone()));
            name
        };
        let mut anonymous = Vec::new();
        let parameter = |(index, ast::Parameter { name, ty }): (usize, &ast::Parameter)| {
            let stored = name_impl_traits(name_lifetimes(ty.clone(), &mut fresh), &mut anonymous);
            let field = format_ident!("parameter_{index}");
            let (lent, passed) = match reborrowed(&stored) {
                Some(lent) => (lent, quote!(self.#field)),
                // This way the error for a type that is not `Copy` points at that type.
                None => (stored.clone(), quote!(__lr::copy_of_parameter::<#stored>(&self.#field))),
            };
            Parameter { name: name.clone(), field, stored, lent, passed }
        };
        let mut parameters: Vec<Parameter> =
            header.parameters.iter().enumerate().map(parameter).collect_vec();
        let reborrowed = shorten_lifetimes(&mut parameters, file, &anonymous);
        let is_plain = anonymous.is_empty() && header.generics.iter().all(is_input);
        generics.extend_from_slice(&header.generics);
        generics.append(&mut anonymous);
        generics.order_by(|it| !it.is_lifetime());

        let mut declared = TokenStream::new();
        let mut applied = Vec::new();
        let mut marked = TokenStream::new();
        for generic in &generics {
            let declaration = &generic.declared;
            let argument = generic.applied();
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
            plain: is_plain.then(|| quote!(<#(#inputs),*>)),
            parameters,
            reborrowed,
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

/// A parameter's type may be an alias of `&'a mut T`, which an action can only borrow for less than
/// `'a`. So each lifetime in a named type that nothing but parameters mention becomes the action's own.
fn shorten_lifetimes(
    parameters: &mut [Parameter],
    file: &File,
    anonymous: &[Generic],
) -> Option<TokenStream> {
    let is_named =
        |it: &Parameter| matches!(it.stored.clone().into_iter().next(), Some(TokenTree::Ident(_)));
    let mut free = Vec::new();
    for parameter in &*parameters {
        if is_named(parameter) {
            mentions(parameter.stored.clone(), &mut |name| free.push(name));
        }
    }
    if free.is_empty() {
        return None;
    }
    let elsewhere = outside_parameters(file, anonymous);
    free.order();
    free.dedup();
    mentions(elsewhere, &mut |name| free.retain(|it| *it != name));
    for parameter in parameters {
        let mut may_borrow = false;
        mentions(parameter.stored.clone(), &mut |name| may_borrow |= free.contains(&name));
        if may_borrow {
            let field = &parameter.field;
            (parameter.lent, parameter.passed) =
                (renamed(parameter.lent.clone(), &free), quote!(self.#field));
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
fn mentions(tokens: TokenStream, visit: &mut dyn FnMut(String)) {
    let mut pending = vec![tokens];
    while let Some(tokens) = pending.pop() {
        let mut is_lifetime = false;
        for token in tokens {
            match &token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(name) if is_lifetime => visit(name.to_string()),
                _ => {}
            }
            is_lifetime = is_quote(&token);
        }
    }
}

/// `ty` with a new name for each of `lifetimes`.
fn renamed(ty: TokenStream, lifetimes: &[String]) -> TokenStream {
    let mut is_lifetime = false;
    let rename =
        |token: TokenTree| match (std::mem::replace(&mut is_lifetime, is_quote(&token)), token) {
            (_, TokenTree::Group(group)) => {
                proc_macro2::Group::new(group.delimiter(), renamed(group.stream(), lifetimes))
                    .into()
            }
            (true, TokenTree::Ident(name)) if lifetimes.contains(&name.to_string()) => {
                format_ident!("__lr_{name}").into()
            }
            (_, token) => token,
        };
    let tokens = ty.into_iter().map(rename);
    quote!(#(#tokens)*)
}

fn is_quote(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(mark) if mark.as_char() == '\'')
}
