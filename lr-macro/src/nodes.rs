//! The module of typed nodes, and the fields that trees keep for it.
//!
//! A rule may give its type any name, `Node` and `Option` too, so all else goes by its full path.

use crate::generator::Generator;
use crate::lints::{self, docs_or};
use lr_core::collections::CollectVec;
use lr_core::grammar::ProductionId;
use lr_syntax::typed::{Accessor, Cardinality, NodeType, Shape, Variant};
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;

impl Generator<'_> {
    /// The module that `#[nodes]` names.
    pub fn nodes_module(&self) -> TokenStream {
        let Some(nodes) = &self.definition.nodes else { return TokenStream::new() };
        let header = &self.definition.file.header;
        let (module, visibility, allowed) = (
            lints::name(&nodes.module),
            lints::visibility(&header.visibility),
            &header.attributes.lints,
        );
        let docs = format!("The typed nodes of `{}`.", header.name);
        let runtime = &self.runtime;
        let runtime = match runtime.clone().into_iter().next() {
            Some(TokenTree::Ident(first)) if first == "super" => quote!(super::#runtime),
            _ => runtime.clone(),
        };
        let input = self.input();
        let paths = Paths {
            node: quote!(#runtime::Node<'tree, 'input, #input>),
            private: quote!(#runtime::__private),
        };
        let types = nodes.types.iter().map(|ty| paths.node_type(ty));
        quote! {
            #[doc = #docs] #allowed
            #visibility mod #module {
                // For a relative `#[runtime]`, and for links in doc comments.
                use super::*;
                pub(super) struct __LrNodes;
                #(#types)*
            }
        }
    }

    /// Tells that module its grammar.
    pub fn nodes_link(&self) -> TokenStream {
        let Some(nodes) = &self.definition.nodes else { return TokenStream::new() };
        let (module, grammar) = (lints::name(&nodes.module), &self.definition.file.header.name);
        quote! {
            impl __lr::NodesOf for #module::__LrNodes { type Grammar = #grammar; }
            let _ = #module::__LrNodes;
        }
    }

    /// The items of `Generated` by which a tree gives each child its field.
    pub fn field_items(&self) -> TokenStream {
        let Some(nodes) = &self.definition.nodes else { return TokenStream::new() };
        let arms = nodes.codes.iter().map(|((context, production), codes)| {
            let production = production.index();
            quote!((#context, #production) => &[#(#codes),*],)
        });
        let code = quote!(::core::primitive::u16);
        quote! {
            const HAS_NODES: ::core::primitive::bool = true;

            #[inline]
            fn fields(__context: #code, __production: __lr::ProductionId) -> &'static [#code] {
                match (__context, __production.index()) { #(#arms)* _ => &[] }
            }
        }
    }
}

/// How the module names what is in the runtime.
struct Paths {
    node: TokenStream,
    private: TokenStream,
}

/// The code in which a struct and an enum differ.
struct Parts {
    declaration: TokenStream,
    /// Match arms from productions to `Option<Self>`.
    casts: TokenStream,
    /// The body of `node`.
    unwrap: TokenStream,
    methods: Vec<TokenStream>,
}

impl Paths {
    fn node_type(&self, ty: &NodeType) -> TokenStream {
        let (Self { node, private }, name) = (self, lints::name(&ty.name));
        let docs = docs_or(&ty.docs, &format!("A node of the rule `{}`.", ty.rule));
        let Parts { declaration, casts, unwrap, methods } = match &ty.shape {
            Shape::Struct { productions, accessors } => Parts {
                declaration: quote!(pub struct #name<'tree, 'input>(#node);),
                casts: arm(productions, quote!(::core::option::Option::Some(Self(__node)))),
                unwrap: quote!(self.0),
                methods: accessors.iter().map(|it| self.accessor(it)).collect_vec(),
            },
            Shape::Enum(variants) => self.enumeration(ty, variants),
        };
        quote! {
            #docs
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            #declaration

            impl<'tree, 'input> #name<'tree, 'input> {
                /// The node as this type, if it is of this type.
                #[inline]
                pub fn cast(__node: #node) -> ::core::option::Option<Self> {
                    match #private::production_in::<__LrNodes>(__node)? { #casts _ => ::core::option::Option::None }
                }

                /// The node without its type.
                #[inline]
                pub fn node(self) -> #node { #unwrap }

                #(#methods)*
            }
        }
    }

    fn enumeration(&self, ty: &NodeType, variants: &[Variant]) -> Parts {
        let (private, name) = (&self.private, lints::name(&ty.name));
        let (mut declared, mut casts, mut unwraps) = (Vec::new(), TokenStream::new(), Vec::new());
        for Variant { name, docs, productions, holds_child } in variants {
            let (name, docs) = (lints::name(name), docs_or(docs, "One form of this rule."));
            declared.push(quote!(#docs #name(#name<'tree, 'input>)));
            let (inner, outer) = match holds_child {
                true => (
                    quote!(#name::cast(#private::rule_child(__node)?)?),
                    quote!(#private::required(__inner.node().parent())),
                ),
                false => (quote!(#name(__node)), quote!(__inner.0)),
            };
            casts.extend(arm(
                productions,
                quote!(::core::option::Option::Some(Self::#name(#inner))),
            ));
            unwraps.push(quote!(Self::#name(__inner) => #outer));
        }
        if variants.is_empty() {
            // Every variant had a fault, and the lifetimes still need a use.
            let node = &self.node;
            declared.push(quote!(#[doc(hidden)] __Faulty(#node)));
            unwraps.push(quote!(Self::__Faulty(__node) => __node));
        }
        Parts {
            declaration: quote!(pub enum #name<'tree, 'input> { #(#declared),* }),
            casts,
            unwrap: quote!(match self { #(#unwraps),* }),
            methods: Vec::new(),
        }
    }

    fn accessor(&self, Accessor { name, fields, cardinality, ty }: &Accessor) -> TokenStream {
        let (private, ty) = (&self.private, ty.as_ref().map(lints::name));
        let item = ty.as_ref().map_or_else(|| self.node.clone(), |ty| quote!(#ty<'tree, 'input>));
        let fields = fields.iter();
        let (arguments, cast) = (quote!(self.0, &[#(#fields),*]), ty.iter());
        let (output, body) = match cardinality {
            Cardinality::One => (
                item,
                quote!(#private::required(#private::child(#arguments) #(.and_then(#cast::cast))*)),
            ),
            Cardinality::Optional => (
                quote!(::core::option::Option<#item>),
                quote!(#private::child(#arguments) #(.and_then(#cast::cast))*),
            ),
            Cardinality::Many => (
                quote!(impl ::core::iter::Iterator<Item = #item> + ::core::clone::Clone + use<'tree, 'input>),
                quote!(#private::children(#arguments) #(.filter_map(#cast::cast))*),
            ),
        };
        let (docs, name) = (format!("What is bound as `{name}`."), lints::name(name));
        quote!(#[doc = #docs] #[inline] pub fn #name(self) -> #output { #body })
    }
}

/// The match arm that gives `value` for `productions`.
fn arm(productions: &[ProductionId], value: TokenStream) -> TokenStream {
    let runs = productions.chunk_by(|a, b| a.index() + 1 == b.index()).map(|run| {
        let [first, last] =
            [run[0], run[run.len() - 1]].map(|it| Literal::usize_unsuffixed(it.index()));
        quote!(#first..=#last)
    });
    if productions.is_empty() { TokenStream::new() } else { quote!(#(#runs)|* => #value,) }
}
