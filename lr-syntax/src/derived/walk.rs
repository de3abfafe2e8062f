//! The code that goes through a tree: the visitors, and what moves empty nodes.
//!
//! All three find the derived types inside a field's `Option`, `Vec`, `Box` or tuple. A trait's method
//! cannot stand for all uses of a generic type, so each use of one has a private function instead.

use super::model::{Ast, Shape, ValueType};
use super::spelling::Site;
use crate::ast::spelling;
use crate::fragments::{is_mark, regroup};
use crate::{limits, names};
use lr_core::collections::CollectVec;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Visit,
    VisitMut,
    /// Moves each node that stands before `start` there. Only an empty one can.
    MoveEmpty,
}

pub(super) struct Walker<'a> {
    pub ast: &'a Ast,
    pub purpose: Purpose,
    pub site: Site,
    /// The types that have a private function.
    pub helped: Vec<ValueType>,
}

impl Walker<'_> {
    /// Code that deals with the nodes in `place`, which is a reference to a `ty`.
    pub fn visit(&mut self, ty: &ValueType, place: &TokenStream) -> TokenStream {
        let reference = self.reference();
        let around = |inner: TokenStream, wrap: &dyn Fn(TokenStream) -> TokenStream| {
            if inner.is_empty() { inner } else { wrap(inner) }
        };
        match ty {
            &ValueType::Derived(id, _) if self.purpose == Purpose::MoveEmpty => {
                let Some(helper) =
                    self.ast.types[id].can_be_empty.then(|| self.helper(ty)).flatten()
                else {
                    return TokenStream::new();
                };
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
            ValueType::Derived(..) => {
                self.helper(ty).map(|helper| quote!(#helper(visitor, #place);)).unwrap_or_default()
            }
            ValueType::Option(inner) => around(
                self.visit(inner, &quote!(it)),
                &|code| quote!(if let ::core::option::Option::Some(it) = #place { #code }),
            ),
            ValueType::List(inner) => {
                around(self.visit(inner, &quote!(it)), &|code| quote!(for it in #place { #code }))
            }
            ValueType::Boxed(inner) => self.visit(inner, &quote!(#reference **#place)),
            ValueType::Tuple(types) => {
                let parts = (0..types.len()).map(|it| format_ident!("part_{it}")).collect_vec();
                let code = types
                    .iter()
                    .zip(&parts)
                    .map(|(ty, part)| self.visit(ty, &quote!(#part)))
                    .collect();
                around(code, &|code| quote!({ let (#(#parts),*) = #place; #code }))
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

    /// The private function of `ty`. Resolution reports the rules that would need too many.
    fn helper(&mut self, ty: &ValueType) -> Option<Ident> {
        if !self.helped.contains(ty) && self.helped.len() < limits::INSTANTIATIONS && ty.is_small()
        {
            self.helped.push(ty.clone());
        }
        let verb = if self.purpose == Purpose::MoveEmpty { "__move" } else { "__walk" };
        Some(self.name(verb, &self.helped.iter().position(|it| it == ty)?.to_string()))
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
                    Purpose::MoveEmpty => {
                        quote!(if node.span.start >= start { return; } node.span = start..start;)
                    }
                });
                for field in fields {
                    let name = names::generated(&spelling(&field.name));
                    code.extend(self.visit(
                        &field.ty().substitute(&derived.parameters, arguments),
                        &quote!(#reference node.#name),
                    ));
                }
            }
            Shape::Enum(variants) => {
                let path = self.ast.path(*id, Site::Module);
                for variant in variants {
                    let name = names::generated(&variant.name);
                    let inner = variant.ty().map(|it| {
                        self.visit(&it.substitute(&derived.parameters, arguments), &quote!(it))
                    });
                    code.extend(inner.map_or(
                        quote!(#path::#name => {}),
                        |inner| quote!(#path::#name(it) => { #inner }),
                    ));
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
            Purpose::Visit => {
                quote!(fn #name<'ast, V: Visit<'ast> + ?::core::marker::Sized>(visitor: &mut V, node: #node) { #body })
            }
            Purpose::VisitMut => {
                quote!(fn #name<V: VisitMut + ?::core::marker::Sized>(visitor: &mut V, node: #node) { #body })
            }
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

    /// The private functions, with those that they call.
    pub fn helpers(&mut self) -> TokenStream {
        let mut functions = TokenStream::new();
        let mut next = 0;
        while let Some(ty) = self.helped.get(next).cloned() {
            if self.ast.is_sound(&ty)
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
                methods.extend(quote!(#[doc = #docs] fn #method(&mut self, node: #node) { #walk(self, node); }));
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
    let mut is_lifetime = false;
    for token in ty {
        let next = is_mark(Some(&token), "'");
        renamed.extend([match token {
            TokenTree::Group(group) => regroup(&group, with_lifetime(group.stream(), name)),
            TokenTree::Ident(word) if is_lifetime && word != "static" => {
                Ident::new(name, Span::call_site()).into()
            }
            other => other,
        }]);
        is_lifetime = next;
    }
    renamed
}
