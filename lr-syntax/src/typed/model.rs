//! What the macro generates typed nodes from.

use crate::ast::Cardinality;
use lr_core::collections::{SortedMap, SortedSet};
use lr_core::grammar::ProductionId;
use proc_macro2::{Ident, TokenStream};

/// The number of a set of bindings. The empty set is 0.
pub type Field = u16;

/// The number of a use of a list or a suffix. These leave no node, so the fields of their symbols
/// depend on where they are used. A rule's own productions have the context 0.
pub type Context = u16;

/// The module of typed nodes.
pub struct Nodes {
    /// Its name.
    pub module: Ident,
    /// The types of rules and of labels.
    pub types: Vec<NodeType>,
    /// What its accessors look for.
    pub fields: Fields,
}

/// What a tree needs to tell the bindings of its nodes.
#[derive(Clone)]
pub struct Fields {
    /// By field: its bindings, in the order of the alphabet.
    pub bindings: Vec<Vec<String>>,
    /// By context and production: a *code* for each symbol. That is the context in which to read
    /// the symbol if it leaves no node, and else its field. A production with only zeros is left
    /// out.
    pub codes: SortedMap<(Context, ProductionId), Vec<u16>>,
}

/// The type of a rule or a label.
pub struct NodeType {
    /// Its name.
    pub name: Ident,
    /// The name of its rule.
    pub rule: String,
    /// Doc comments.
    pub docs: TokenStream,
    /// The productions whose nodes only wrap another of the same type, as brackets do.
    pub wrappers: Vec<Wrapper>,
    /// What it is made of.
    pub shape: Shape,
}

/// Productions whose nodes stand for one of their children.
#[derive(Clone)]
pub struct Wrapper {
    /// The productions.
    pub productions: Vec<ProductionId>,
    /// The productions that can have made the child.
    pub child: Vec<ProductionId>,
}

/// What a [`NodeType`] is made of.
pub enum Shape {
    /// A node.
    Struct {
        /// The productions whose nodes have this type.
        productions: Vec<ProductionId>,
        /// One for each name that is bound.
        accessors: Vec<Accessor>,
    },
    /// One of several types.
    Enum(Vec<Variant>),
}

/// The alternatives of a rule that have one label, or that are one other rule.
pub struct Variant {
    /// Its name, which is also that of the type that it holds.
    pub name: Ident,
    /// Doc comments.
    pub docs: TokenStream,
    /// The productions whose nodes it stands for.
    pub productions: Vec<ProductionId>,
    /// What it holds.
    pub content: Content,
}

/// What a [`Variant`] holds.
pub enum Content {
    /// The node, as the struct of its label.
    Labelled,
    /// The child that one of these productions has made, as the type of its rule.
    Child(Vec<ProductionId>),
    /// The node itself, untyped: the alternative is an inline rule, which leaves no child node.
    Inline,
}

/// The method for a binding.
pub struct Accessor {
    /// Its name.
    pub name: Ident,
    /// The fields of the children that it gives.
    pub fields: SortedSet<Field>,
    /// How many such children a node has.
    pub cardinality: Cardinality,
    /// The type of the children, unless they are untyped nodes.
    pub ty: Option<Ident>,
}
