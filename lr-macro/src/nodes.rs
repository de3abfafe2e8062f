//! The module of typed nodes, and the fields that trees keep for it.
//!
//! A rule may give its type any name, `Node` and `Option` too, so all else goes by its full path.

use crate::generator::Generator;
use crate::lints::{self, docs_or};
use lr_core::collections::CollectVec;
use lr_core::grammar::ProductionId;
use lr_syntax::ast::Cardinality;
use lr_syntax::typed::{Accessor, Content, Fields, NodeType, Shape, Variant};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Generator<'_> {
    /// The module that `#[nodes]` names.
    pub fn nodes_module(&self) -> TokenStream {
        let Some(nodes) = &self.definition.nodes else { return TokenStream::new() };
        let docs = format!("The typed nodes of `{}`.", self.definition.file.header.name);
        let runtime = self.runtime_in_module();
        let input = self.input();
        let paths = Paths {
            node: quote!(#runtime::Node<'tree, 'input, #input>),
            private: quote!(#runtime::__private),
        };
        let types = nodes.types.iter().map(|ty| paths.node_type(ty));
        self.module(&nodes.module, &docs, &quote!(pub(super) struct __LrNodes; #(#types)*))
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

    /// The items of `Generated` by which a tree knows the label and the bindings of each node.
    pub fn field_items(&self) -> TokenStream {
        let definition = self.definition;
        if definition.nodes.is_none() && definition.ast.is_none() {
            return TokenStream::new();
        }
        let Fields { bindings, codes } = definition.fields();
        let arms = codes.iter().map(|((context, production), codes)| {
            let production = production.index();
            quote!((#context, #production) => &[#(#codes),*],)
        });
        let bindings = bindings.iter().map(|names| names.join(", "));
        let productions = definition.lowered.grammar.production_ids();
        let labels = productions.iter().map(|&it| definition.label(it).unwrap_or_default());
        let code = quote!(::core::primitive::u16);
        let names = quote!(&'static [&'static ::core::primitive::str]);
        quote! {
            const HAS_FIELDS: ::core::primitive::bool = true;

            #[inline]
            fn fields(__context: #code, __production: __lr::ProductionId) -> &'static [#code] {
                match (__context, __production.index()) { #(#arms)* _ => &[] }
            }

            #[inline]
            fn bindings() -> #names { &[#(#bindings),*] }

            #[inline]
            fn labels() -> #names { &[#(#labels),*] }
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
        let wrappers = ty.wrappers.iter().map(|it| {
            let child = self.child(&it.child);
            arm(&it.productions, quote!(__node = #child))
        });
        let casts = quote!(#casts _ => ::core::option::Option::None);
        let production = quote!(#private::production_in::<__LrNodes>(__node)?);
        let cast = match ty.wrappers.is_empty() {
            true => quote!(match #production { #casts }),
            false => {
                quote!(let mut __node = __node; loop { match #production { #(#wrappers)* __production => return match __production { #casts } } })
            }
        };
        quote! {
            #docs
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            #declaration

            impl<'tree, 'input> #name<'tree, 'input> {
                /// The node as this type, if it is of this type.
                #[inline]
                pub fn cast(__node: #node) -> ::core::option::Option<Self> {
                    #cast
                }

                /// The node without its type.
                #[inline]
                pub fn node(self) -> #node { #unwrap }

                #(#methods)*
            }
        }
    }

    fn enumeration(&self, ty: &NodeType, variants: &[Variant]) -> Parts {
        let Self { private, node } = self;
        let name = lints::name(&ty.name);
        let (mut declared, mut casts, mut unwraps) = (Vec::new(), TokenStream::new(), Vec::new());
        for Variant { name, docs, productions, content } in variants {
            let (name, docs) = (lints::name(name), docs_or(docs, "One form of this rule."));
            let typed = quote!(#name<'tree, 'input>);
            let (held, inner, outer) = match content {
                Content::Labelled => (&typed, quote!(#name(__node)), quote!(__inner.0)),
                Content::Inline => (node, quote!(__node), quote!(__inner)),
                Content::Child(made_by) => {
                    let child = self.child(made_by);
                    let is_own = self.is_made_by(productions);
                    // The child's own node may lie within brackets.
                    let outer = quote!(#private::required(::core::iter::Iterator::find(&mut __inner.node().ancestors(), #is_own)));
                    (&typed, quote!(#name::cast(#child)?), outer)
                }
            };
            declared.push(quote!(#docs #name(#held)));
            casts.extend(arm(
                productions,
                quote!(::core::option::Option::Some(Self::#name(#inner))),
            ));
            unwraps.push(quote!(Self::#name(__inner) => #outer));
        }
        if variants.is_empty() {
            // Every variant had a fault, and the lifetimes still need a use.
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

    /// The first child of `__node` that one of the `productions` has made.
    fn child(&self, productions: &[ProductionId]) -> TokenStream {
        let is_made_by = self.is_made_by(productions);
        quote!(::core::iter::Iterator::find(&mut __node.children(), #is_made_by)?)
    }

    /// A closure that tells whether one of the `productions` has made a node.
    fn is_made_by(&self, productions: &[ProductionId]) -> TokenStream {
        let private = &self.private;
        let arm = arm(productions, quote!(true));
        quote!(|&__other| #private::production_in::<__LrNodes>(__other).is_some_and(|__it| match __it { #arm _ => false }))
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
