//! The derived types, as data from which their Rust is written.
//!
//! A [`DerivedType`] is a declaration, such as `struct Call { … }`. A [`ValueType`] is the type of
//! a value, such as `Vec<Call>`, and refers to declarations by their [`TypeId`].

use crate::ast::{AstOptions, Cardinality};
use crate::types::Type;
use lr_core::collections::CollectVec;
use proc_macro2::{Ident, TokenStream};

/// An index into [`Ast::types`]. A rule's type has the index of the rule's declaration. The types
/// of labels come after those of all rules.
pub(super) type TypeId = usize;

/// The module that `#[ast]` asks for.
pub struct Ast {
    pub(super) options: AstOptions,
    pub(super) types: Vec<DerivedType>,
    /// Whether text is bytes.
    pub(super) is_bytes: bool,
    /// The types for which actions call a helper that moves empty nodes; see `walk`.
    pub(super) movable_types: Vec<ValueType>,
}

/// The type of a rule or a label.
pub(super) struct DerivedType {
    pub name: String,
    /// The name of the rule or the label.
    pub written: Ident,
    pub docs: TokenStream,
    /// Its type parameters: the parameters of its rule that its fields or variants mention.
    pub parameters: Vec<String>,
    pub lifetimes: Vec<Ident>,
    /// Whether a value may cover no token.
    pub can_be_empty: bool,
    /// Whether it is left out, for a fault that has been reported.
    pub is_faulty: bool,
    pub shape: Shape,
}

pub(super) enum Shape {
    /// No type is declared. The rule's type is written, or is that of its family's root, or is
    /// inferred from its alternatives.
    None,
    Struct(Vec<Field>),
    Enum(Vec<Variant>),
}

#[derive(Clone)]
pub(super) struct Field {
    /// Its name, where that is first bound.
    pub name: Ident,
    /// The type of one value that the name stands for.
    pub element: ValueType,
    pub cardinality: Cardinality,
    /// The literal that the name stands for, if it is always the same.
    pub literal: Option<String>,
    pub is_boxed: bool,
}

pub(super) struct Variant {
    pub name: String,
    /// The label, or the name of the rule that it holds.
    pub written: Ident,
    pub is_label: bool,
    pub docs: TokenStream,
    /// The type that it holds, without any `Box` that `is_boxed` adds. A unit variant has none.
    pub value: Option<ValueType>,
    pub is_boxed: bool,
}

/// A type, as far as its structure is known.
#[derive(Clone, PartialEq)]
pub(crate) enum ValueType {
    /// A token's text, as the parser gives it.
    Text,
    /// A copy of a token's text: a `String`, or a `Vec<u8>` under `#[bytes]`.
    OwnedText,
    Bool,
    /// A parameter of the rule that it stands in.
    Parameter(String),
    /// A derived type, with its type arguments.
    Derived(TypeId, Vec<Self>),
    Option(Box<Self>),
    List(Box<Self>),
    Boxed(Box<Self>),
    Tuple(Vec<Self>),
    /// Any other type that the user wrote, the rule's parameters in it, and what each stands for.
    Written(Type, Vec<String>, Vec<Self>),
    /// It depends on something that has been reported as a fault.
    Unknown,
}

impl ValueType {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    /// The one type itself, or the tuple of none or several.
    pub fn tuple(mut types: Vec<Self>) -> Self {
        if types.len() == 1 { types.remove(0) } else { Self::Tuple(types) }
    }

    pub fn is_unit(&self) -> bool {
        *self == Self::UNIT
    }

    /// The types that stand directly in it.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Derived(_, parts) | Self::Tuple(parts) | Self::Written(_, _, parts) => parts,
            Self::Option(only) | Self::List(only) | Self::Boxed(only) => std::slice::from_ref(only),
            _ => &[],
        }
    }

    /// Calls `visit` with it and with each type in it.
    pub fn each(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        for part in self.parts() {
            part.each(visit);
        }
    }

    /// Whether `test` holds for it or for any type in it.
    pub fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.each(&mut |it| found |= test(it));
        found
    }

    pub fn is_known(&self) -> bool {
        !self.any(&|it| *it == Self::Unknown)
    }

    /// Whether it is within the limits. A few rules can make a type that doubles with each of them.
    pub fn is_small(&self) -> bool {
        let mut size = 0;
        self.each(&mut |_| size += 1);
        size <= crate::limits::DERIVED_TYPE_SIZE
    }

    /// This type with `change` applied to each of its `parts`.
    fn map(&self, change: &dyn Fn(&Self) -> Self) -> Self {
        let mut changed = self.clone();
        let parts = match &mut changed {
            Self::Derived(_, parts) | Self::Tuple(parts) | Self::Written(_, _, parts) => {
                &mut parts[..]
            }
            Self::Option(only) | Self::List(only) | Self::Boxed(only) => {
                std::slice::from_mut(&mut **only)
            }
            _ => &mut [],
        };
        for part in parts {
            *part = change(part);
        }
        changed
    }

    /// This type with each of the parameters that have these `names` replaced by its argument.
    pub fn substitute(&self, names: &[String], arguments: &[Self]) -> Self {
        match self {
            Self::Parameter(name) if let Some(index) = names.iter().position(|it| it == name) => {
                arguments[index].clone()
            }
            _ => self.map(&|it| it.substitute(names, arguments)),
        }
    }

    /// This type in a `Box`, which goes inside an `Option`.
    pub fn boxed(&self) -> Self {
        match self {
            Self::Option(_) => self.map(&Self::boxed),
            _ => Self::Boxed(Box::new(self.clone())),
        }
    }
}

impl Field {
    /// Whether it is a `bool` that says if a literal was there, as for `is_public:"pub"?`.
    pub fn is_flag(&self) -> bool {
        self.literal.is_some() && self.cardinality == Cardinality::Optional
    }

    pub fn ty(&self) -> ValueType {
        let element = if self.is_boxed { self.element.boxed() } else { self.element.clone() };
        match self.cardinality {
            _ if self.is_flag() => ValueType::Bool,
            Cardinality::One => element,
            Cardinality::Optional => ValueType::Option(Box::new(element)),
            Cardinality::Many => ValueType::List(Box::new(element)),
        }
    }
}

impl Variant {
    pub fn ty(&self) -> Option<ValueType> {
        self.value.as_ref().map(|it| if self.is_boxed { it.boxed() } else { it.clone() })
    }
}

impl DerivedType {
    /// Whether a struct or an enum is declared for it.
    pub fn exists(&self) -> bool {
        !matches!(self.shape, Shape::None)
    }

    /// The types of its fields or variants.
    pub fn contents(&self) -> Vec<ValueType> {
        match &self.shape {
            Shape::None => Vec::new(),
            Shape::Struct(fields) => fields.iter().map(Field::ty).collect_vec(),
            Shape::Enum(variants) => variants.iter().filter_map(Variant::ty).collect_vec(),
        }
    }
}

impl Ast {
    /// The type that a value of `ty` has in the tree, which copies text unless `#[ast]` has
    /// `borrow`.
    pub(super) fn stored(&self, ty: &ValueType) -> ValueType {
        match ty {
            ValueType::Text if !self.options.borrows => ValueType::OwnedText,
            ValueType::Option(_) | ValueType::List(_) | ValueType::Tuple(_) => {
                ty.map(&|it| self.stored(it))
            }
            _ => ty.clone(),
        }
    }

    /// The type with this `id`, as its own declaration sees it.
    pub(super) fn own_type(&self, id: TypeId) -> ValueType {
        let parameters = self.types[id].parameters.iter().cloned().map(ValueType::Parameter);
        ValueType::Derived(id, parameters.collect_vec())
    }

    /// Whether `ty` is known, and has no type that is left out.
    pub(super) fn is_usable(&self, ty: &ValueType) -> bool {
        ty.is_known()
            && !ty.any(&|it| matches!(it, &ValueType::Derived(id, _) if self.types[id].is_faulty))
    }

    /// The type with this `name`.
    pub(super) fn named(&self, name: &str) -> Option<TypeId> {
        self.types.iter().position(|it| it.exists() && it.name == name)
    }
}
