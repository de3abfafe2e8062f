//! Writes the code that goes through a tree: `Visit`, `VisitMut`, and what moves empty nodes.
//!
//! All three find the derived types inside a field's `Option`, `Vec`, `Box` or tuple:
//!
//! ```text
//! arguments: Vec<Expr>        for it in &node.arguments { visitor.visit_expr(it); }
//! ```
//!
//! A trait's method cannot stand for all uses of a generic type, so each use of one has a *helper*
//! instead, a function that is not public. Moving has no trait, and uses helpers for all types.

use super::model::{Ast, Shape, ValueType};
use super::spelling::Site;
use crate::ast::spelling;
use crate::fragments::{is_punctuation, regroup};
use crate::{limits, names};
use lr_core::collections::CollectVec;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// What the generated code does with the nodes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Visit,
    VisitMut,
    /// Moves each node that begins before its parent's `start` to there. Only an empty node can.
    MoveEmpty,
}

pub(super) struct Walker<'a> {
    pub ast: &'a Ast,
    pub purpose: Purpose,
    pub site: Site,
    /// The types that have a helper. Each helper is named by its type's position here.
    pub helper_types: Vec<ValueType>,
}

impl Walker<'_> {
    /// Code that deals with the nodes in `place`, which is a reference to a `ty`.
    pub fn visit(&mut self, ty: &ValueType, place: &TokenStream) -> TokenStream {
        let reference = self.reference();
        match ty {
            &ValueType::Derived(id, _) if self.purpose == Purpose::MoveEmpty => {
                if !self.ast.types[id].can_be_empty {
                    return TokenStream::new();
                }
                let Some(helper) = self.helper(ty) else { return TokenStream::new() };
                let module = names::generated(&spelling(&self.ast.options.module));
                if self.site == Site::Grammar {
                    quote!(#module::#helper(#place, start);)
                } else {
                    quote!(#helper(#place, start);)
                }
            }
            ValueType::Derived(id, arguments) if arguments.is_empty() => {
                let method = self.name("visit", &self.ast.types[*id].name);
                quote!(visitor.#method(#place);)
            }
            ValueType::Derived(..) => match self.helper(ty) {
                Some(helper) => quote!(#helper(visitor, #place);),
                None => TokenStream::new(),
            },
            ValueType::Option(inner) => {
                let code = self.visit(inner, &quote!(it));
                if code.is_empty() {
                    return code;
                }
                quote!(if let ::core::option::Option::Some(it) = #place { #code })
            }
            ValueType::List(inner) => {
                let code = self.visit(inner, &quote!(it));
                if code.is_empty() { code } else { quote!(for it in #place { #code }) }
            }
            ValueType::Boxed(inner) => self.visit(inner, &quote!(#reference **#place)),
            ValueType::Tuple(types) => {
                let parts = (0..types.len()).map(|it| format_ident!("part_{it}")).collect_vec();
                let mut code = TokenStream::new();
                for (ty, part) in types.iter().zip(&parts) {
                    code.extend(self.visit(ty, &quote!(#part)));
                }
                if code.is_empty() { code } else { quote!({ let (#(#parts),*) = #place; #code }) }
            }
            _ => TokenStream::new(),
        }
    }

    fn reference(&self) -> TokenStream {
        if self.purpose == Purpose::Visit { quote!(&) } else { quote!(&mut) }
    }

    /// `visit_binary`, `walk_binary_mut` and so on.
    fn name(&self, verb: &str, ty: &str) -> Ident {
        let suffix = if self.purpose == Purpose::VisitMut { "_mut" } else { "" };
        format_ident!("{verb}_{}{suffix}", names::snake_case(ty))
    }

    /// The name of the helper for `ty`, unless that would pass a limit. Resolution reports the
    /// rules that would need too many.
    fn helper(&mut self, ty: &ValueType) -> Option<Ident> {
        if !self.helper_types.contains(ty)
            && self.helper_types.len() < limits::INSTANTIATIONS
            && ty.is_small()
        {
            self.helper_types.push(ty.clone());
        }
        let verb = if self.purpose == Purpose::MoveEmpty { "__move" } else { "__walk" };
        let number = self.helper_types.iter().position(|it| it == ty)?;
        Some(self.name(verb, &number.to_string()))
    }

    /// Code that deals with the children of `node`, which is a reference to a derived type.
    fn children(&mut self, ty: &ValueType) -> TokenStream {
        let ValueType::Derived(id, arguments) = ty else { return TokenStream::new() };
        let derived = &self.ast.types[*id];
        let reference = self.reference();
        let mut code = TokenStream::new();
        match &derived.shape {
            Shape::None => {}
            Shape::Struct(fields) => {
                code.extend(match self.purpose {
                    Purpose::Visit => quote!(),
                    Purpose::VisitMut => quote!(visitor.visit_span_mut(&mut node.span);),
                    Purpose::MoveEmpty => quote! {
                        if node.span.start >= start { return; }
                        node.span = start..start;
                    },
                });
                for field in fields {
                    let name = names::generated(&spelling(&field.name));
                    let ty = field.ty().substitute(&derived.parameters, arguments);
                    code.extend(self.visit(&ty, &quote!(#reference node.#name)));
                }
            }
            Shape::Enum(variants) => {
                let path = self.ast.path(*id, Site::Module);
                for variant in variants {
                    let name = names::generated(&variant.name);
                    let Some(ty) = variant.ty() else {
                        code.extend(quote!(#path::#name => {}));
                        continue;
                    };
                    let ty = ty.substitute(&derived.parameters, arguments);
                    let inner = self.visit(&ty, &quote!(it));
                    code.extend(quote!(#path::#name(it) => { #inner }));
                }
                if !variants.is_empty() {
                    code = quote!(match node { #code });
                }
            }
        }
        code
    }

    /// The function `name`, which deals with the children of a `ty`.
    fn function(&mut self, name: &Ident, ty: &ValueType) -> TokenStream {
        let body = self.children(ty);
        let node = self.node_type(ty);
        match self.purpose {
            Purpose::Visit => quote! {
                fn #name<'ast, V: Visit<'ast> + ?::core::marker::Sized>(
                    visitor: &mut V,
                    node: #node
                ) {
                    #body
                }
            },
            Purpose::VisitMut => quote! {
                fn #name<V: VisitMut + ?::core::marker::Sized>(visitor: &mut V, node: #node) {
                    #body
                }
            },
            Purpose::MoveEmpty => quote!(fn #name(node: #node, start: usize) { #body }),
        }
    }

    /// The reference to a `ty` that a function takes.
    fn node_type(&self, ty: &ValueType) -> TokenStream {
        let written = self.ast.write(ty, self.site);
        match self.purpose {
            Purpose::Visit => {
                let written = with_lifetime(written, "ast");
                quote!(&'ast #written)
            }
            _ => {
                let written = with_lifetime(written, "_");
                quote!(&mut #written)
            }
        }
    }

    /// The declarations of all helpers. Writing one can ask for others, which are written too.
    pub fn helpers(&mut self) -> TokenStream {
        let mut functions = TokenStream::new();
        let mut next = 0;
        while let Some(ty) = self.helper_types.get(next).cloned() {
            if self.ast.is_usable(&ty)
                && let Some(name) = self.helper(&ty)
            {
                let visibility = (self.purpose == Purpose::MoveEmpty).then(|| quote!(pub(super)));
                let function = self.function(&name, &ty);
                functions.extend(quote!(#visibility #function));
            }
            next += 1;
        }
        functions
    }

    /// `Visit` or `VisitMut`, and its functions.
    pub fn visitor(&mut self) -> TokenStream {
        let mut methods = TokenStream::new();
        let mut functions = TokenStream::new();
        for (id, derived) in self.ast.types.iter().enumerate() {
            if derived.exists() && !derived.is_faulty && derived.parameters.is_empty() {
                let ty = self.ast.own_type(id);
                let method = self.name("visit", &derived.name);
                let walk = self.name("walk", &derived.name);
                let node = self.node_type(&ty);
                let docs = format!(
                    " Is called for each [`{}`]. Unless it is overridden, it calls [`{walk}`].",
                    derived.name
                );
                methods.extend(quote! {
                    #[doc = #docs]
                    fn #method(&mut self, node: #node) { #walk(self, node); }
                });
                let docs =
                    format!(" Visits the children of a [`{}`], field by field.", derived.name);
                let function = self.function(&walk, &ty);
                functions.extend(quote!(#[doc = #docs] pub #function));
            }
        }
        let helpers = self.helpers();
        let declaration = match self.purpose {
            Purpose::Visit => quote! {
                #[doc = " Goes through a tree. Override the methods of the nodes that matter."]
                pub trait Visit<'ast> { #methods }
            },
            _ => quote! {
                #[doc = " Goes through a tree, and may change it."]
                pub trait VisitMut {
                    #methods
                    #[doc = " Is called for the span of each struct, before its children are visited."]
                    fn visit_span_mut(&mut self, _span: &mut ::core::ops::Range<usize>) {}
                }
            },
        };
        quote!(#declaration #functions #helpers)
    }
}

/// `ty` with each lifetime but `'static` renamed.
fn with_lifetime(ty: TokenStream, name: &str) -> TokenStream {
    let mut renamed = TokenStream::new();
    let mut follows_apostrophe = false;
    for token in ty {
        let is_apostrophe = is_punctuation(Some(&token), "'");
        let token = match token {
            TokenTree::Group(group) => regroup(&group, with_lifetime(group.stream(), name)),
            TokenTree::Ident(word) if follows_apostrophe && word != "static" => {
                Ident::new(name, Span::call_site()).into()
            }
            other => other,
        };
        renamed.extend([token]);
        follows_apostrophe = is_apostrophe;
    }
    renamed
}
