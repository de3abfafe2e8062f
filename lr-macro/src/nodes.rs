//! The module of typed nodes, and the fields that trees keep for it.
//!
//! A typed node is a view of an untyped `Node`. It is recognised by the production that made it,
//! and finds a bound child by that child's *field*. In short:
//!
//! ```text
//! pub struct Sum<'tree, 'input>(Node<'tree, 'input>);
//!
//! impl Sum {
//!     pub fn cast(node: Node) -> Option<Self> {
//!         match production_in(node)? { 3..=4 => Some(Self(node)), _ => None }
//!     }
//!     pub fn left(self) -> Expr { required(child(self.0, &[1]).and_then(Expr::cast)) }
//! }
//! ```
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

    /// Ties the module of typed nodes to its grammar, so that `cast` refuses the nodes of another.
    pub fn nodes_link(&self) -> TokenStream {
        let Some(nodes) = &self.definition.nodes else { return TokenStream::new() };
        let module = lints::name(&nodes.module);
        let grammar = &self.definition.file.header.name;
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
struct ShapeCode {
    declaration: TokenStream,
    /// Match arms from productions to `Option<Self>`.
    casts: TokenStream,
    /// The body of `node`.
    unwrap: TokenStream,
    methods: Vec<TokenStream>,
}

impl Paths {
    /// The declaration of `ty`, and its methods.
    fn node_type(&self, ty: &NodeType) -> TokenStream {
        let Self { node, private } = self;
        let name = lints::name(&ty.name);
        let docs = docs_or(&ty.docs, &format!("A node of the rule `{}`.", ty.rule));
        let ShapeCode { declaration, casts, unwrap, methods } = match &ty.shape {
            Shape::Struct { productions, accessors } => ShapeCode {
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
        let cast = if ty.wrappers.is_empty() {
            quote!(match #production { #casts })
        } else {
            // A wrapper, such as `"(" expr ")"`, stands for its child.
            quote! {
                let mut __node = __node;
                loop {
                    match #production {
                        #(#wrappers)*
                        __production => return match __production { #casts }
                    }
                }
            }
        };
        quote! {
            #docs
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash
            )]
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

    /// The code for a type that is an enum of `variants`.
    fn enumeration(&self, ty: &NodeType, variants: &[Variant]) -> ShapeCode {
        let Self { private, node } = self;
        let name = lints::name(&ty.name);
        let mut declared = Vec::new();
        let mut casts = TokenStream::new();
        let mut unwraps = Vec::new();
        for Variant { name, docs, productions, content } in variants {
            let name = lints::name(name);
            let docs = docs_or(docs, "One form of this rule.");
            let typed = quote!(#name<'tree, 'input>);
            // The type that the variant holds, how that is made of `__node`, and the way back.
            let (held, from_node, to_node) = match content {
                Content::Labelled => (&typed, quote!(#name(__node)), quote!(__inner.0)),
                Content::Inline => (node, quote!(__node), quote!(__inner)),
                Content::Child(made_by) => {
                    let child = self.child(made_by);
                    let is_own = self.is_made_by(productions);
                    // The child's own node may lie within brackets.
                    let to_node = quote!(#private::required(
                        ::core::iter::Iterator::find(&mut __inner.node().ancestors(), #is_own)
                    ));
                    (&typed, quote!(#name::cast(#child)?), to_node)
                }
            };
            declared.push(quote!(#docs #name(#held)));
            let variant = quote!(::core::option::Option::Some(Self::#name(#from_node)));
            casts.extend(arm(productions, variant));
            unwraps.push(quote!(Self::#name(__inner) => #to_node));
        }
        if variants.is_empty() {
            // Every variant had a fault, and the lifetimes still need a use.
            declared.push(quote!(#[doc(hidden)] __Faulty(#node)));
            unwraps.push(quote!(Self::__Faulty(__node) => __node));
        }
        ShapeCode {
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
        quote! {
            |&__other| #private::production_in::<__LrNodes>(__other)
                .is_some_and(|__it| match __it { #arm _ => false })
        }
    }

    /// The method that gives the children of one binding.
    fn accessor(&self, Accessor { name, fields, cardinality, ty }: &Accessor) -> TokenStream {
        let private = &self.private;
        let ty = ty.as_ref().map(lints::name);
        let item = ty.as_ref().map_or_else(|| self.node.clone(), |ty| quote!(#ty<'tree, 'input>));
        let fields = fields.iter();
        let arguments = quote!(self.0, &[#(#fields),*]);
        let cast_one = ty.as_ref().map(|ty| quote!(.and_then(#ty::cast)));
        let cast_each = ty.as_ref().map(|ty| quote!(.filter_map(#ty::cast)));
        let child = quote!(#private::child(#arguments) #cast_one);
        let (output, body) = match cardinality {
            Cardinality::One => (item, quote!(#private::required(#child))),
            Cardinality::Optional => (quote!(::core::option::Option<#item>), child),
            Cardinality::Many => {
                let iterator = quote! {
                    impl ::core::iter::Iterator<Item = #item>
                        + ::core::clone::Clone
                        + use<'tree, 'input>
                };
                (iterator, quote!(#private::children(#arguments) #cast_each))
            }
        };
        let docs = format!("What is bound as `{name}`.");
        let name = lints::name(name);
        quote!(#[doc = #docs] #[inline] pub fn #name(self) -> #output { #body })
    }
}

/// The match arm that gives `value` for `productions`.
fn arm(productions: &[ProductionId], value: TokenStream) -> TokenStream {
    let ranges = productions.chunk_by(|a, b| a.index() + 1 == b.index()).map(|range| {
        let first = Literal::usize_unsuffixed(range[0].index());
        let last = Literal::usize_unsuffixed(range[range.len() - 1].index());
        quote!(#first..=#last)
    });
    if productions.is_empty() { TokenStream::new() } else { quote!(#(#ranges)|* => #value,) }
}
