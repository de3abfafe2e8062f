//! Writes the items of the module: a declaration for each derived type, and the visitors.
//!
//! Each struct has a field `span`, and an enum has a method `span()` if all its variants have one.
//! The same code writes the module for the macro and the listing that is shown to a person. The
//! [`Site`] says which.

use super::model::{Ast, Field, Shape, TypeId, ValueType, Variant};
use super::spelling::{Site, mentions};
use super::walk::{Purpose, Walker};
use crate::ast::spelling;
use crate::generics::lifetime;
use crate::names;
use lr_core::collections::CollectVec;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The traits that are derived unless `#[ast]` has a `derive(…)`, each after its module in `core`.
const DEFAULT_DERIVES: [(&str, &str); 3] =
    [("clone", "Clone"), ("fmt", "Debug"), ("cmp", "PartialEq")];
/// The traits that an enum of unit variants always derives, each after its module in `core`.
const UNIT_DERIVES: [(&str, &str); 5] =
    [("clone", "Clone"), ("marker", "Copy"), ("cmp", "PartialEq"), ("cmp", "Eq"), ("hash", "Hash")];

impl Ast {
    /// The name of the module.
    pub fn name(&self) -> &Ident {
        &self.options.module
    }

    /// The items of the module. They expect `__lr` and the items of the module's parent in scope.
    pub fn items(&self) -> TokenStream {
        let mut items = self.public_items(Site::Module);
        let mut mover = Walker {
            ast: self,
            purpose: Purpose::MoveEmpty,
            site: Site::Module,
            helper_types: self.movable_types.clone(),
        };
        items.extend(mover.helpers());
        items
    }

    /// The items as a person would write them, without what only the parser needs.
    pub fn listing(&self) -> TokenStream {
        self.public_items(Site::Listing)
    }

    fn public_items(&self, site: Site) -> TokenStream {
        let mut items = TokenStream::new();
        let without_span = self.without_span();
        // The structs of an enum's labels follow it.
        let mut written = Vec::new();
        for id in 0..self.types.len() {
            let mut group = vec![id];
            if let Shape::Enum(variants) = &self.types[id].shape {
                for variant in variants.iter().filter(|it| it.is_label) {
                    if let Some(ValueType::Derived(label, _)) = variant.value {
                        group.push(label);
                    }
                }
            }
            for id in group {
                if self.types[id].exists() && !self.types[id].is_faulty && !written.contains(&id) {
                    items.extend(self.item(id, !without_span.contains(&id), site));
                    written.push(id);
                }
            }
        }
        if self.options.visits {
            for purpose in [Purpose::Visit, Purpose::VisitMut] {
                let mut walker = Walker { ast: self, purpose, site, helper_types: Vec::new() };
                items.extend(walker.visitor());
            }
        }
        items
    }

    /// The enums that get no `span()`, as they have no variant, or one without a span.
    fn without_span(&self) -> Vec<TypeId> {
        let mut without = Vec::new();
        loop {
            let count = without.len();
            for (id, derived) in self.types.iter().enumerate() {
                let has_span = |variant: &Variant| match variant.value {
                    Some(ValueType::Derived(held, _)) => !without.contains(&held),
                    _ => false,
                };
                if let Shape::Enum(variants) = &derived.shape
                    && !without.contains(&id)
                    && (variants.is_empty() || !variants.iter().all(has_span))
                {
                    without.push(id);
                }
            }
            if without.len() == count {
                return without;
            }
        }
    }

    /// The declaration of the type `id`. `has_span` says whether an enum gets a `span()`.
    fn item(&self, id: TypeId, has_span: bool, site: Site) -> TokenStream {
        let derived = &self.types[id];
        let default_docs = format!("What the grammar calls `{}`.", derived.written);
        let docs = docs_or(&derived.docs, &default_docs, site);
        let declaration = match &derived.shape {
            Shape::None => return TokenStream::new(),
            Shape::Struct(fields) => self.struct_item(id, fields, site),
            Shape::Enum(variants) => self.enum_item(id, variants, has_span, site),
        };
        quote!(#docs #declaration)
    }

    fn struct_item(&self, id: TypeId, fields: &[Field], site: Site) -> TokenStream {
        let no_docs = TokenStream::new();
        let mut declared = TokenStream::new();
        for field in fields {
            let docs = docs_or(&no_docs, &format!("What is bound as `{}`.", field.name), site);
            let name = names::generated_at(&spelling(&field.name), &field.name);
            let ty = self.write(&field.ty(), site);
            let attribute = self.serde_borrow(&ty);
            declared.extend(quote!(#docs #attribute pub #name: #ty,));
        }
        let derives = self.derives(&[], site);
        let name = self.path(id, site);
        let generics = self.generics(id);
        let span_docs = docs_or(&no_docs, "Its place in the input, in bytes.", site);
        let range = span_type(site);
        quote! {
            #derives
            pub struct #name #generics {
                #declared
                #span_docs
                pub span: #range
            }
        }
    }

    fn enum_item(
        &self,
        id: TypeId,
        variants: &[Variant],
        has_span: bool,
        site: Site,
    ) -> TokenStream {
        let mut declared = TokenStream::new();
        let mut span_arms = TokenStream::new();
        for variant in variants {
            let default_docs = format!("What the grammar calls `{}`.", variant.written);
            let docs = docs_or(&variant.docs, &default_docs, site);
            let name = names::generated_at(&variant.name, &variant.written);
            let value = variant.ty().map(|ty| {
                let ty = self.write(&ty, site);
                let attribute = self.serde_borrow(&ty);
                quote!((#attribute #ty))
            });
            declared.extend(quote!(#docs #name #value,));
            let holds_enum = match variant.value {
                Some(ValueType::Derived(held, _)) => {
                    matches!(self.types[held].shape, Shape::Enum(_))
                }
                _ => false,
            };
            span_arms.extend(if holds_enum {
                quote!(Self::#name(it) => it.span(),)
            } else {
                quote!(Self::#name(it) => it.span.clone(),)
            });
        }
        let is_unit = variants.iter().all(|it| it.value.is_none());
        let derives = self.derives(if is_unit { &UNIT_DERIVES } else { &[] }, site);
        let name = self.path(id, site);
        let generics = self.generics(id);
        let mut item = quote!(#derives pub enum #name #generics { #declared });
        if has_span {
            let range = span_type(site);
            item.extend(quote! {
                impl #generics #name #generics {
                    #[doc = " Its place in the input, in bytes."]
                    #[must_use]
                    pub fn span(&self) -> #range { match self { #span_arms } }
                }
            });
        }
        item
    }

    /// The lifetimes and parameters of the type `id` in angle brackets, if it has any.
    fn generics(&self, id: TypeId) -> TokenStream {
        let mut generics = self.types[id].lifetimes.iter().map(lifetime).collect_vec();
        for parameter in &self.types[id].parameters {
            let name = names::generated(parameter);
            generics.push(quote!(#name));
        }
        if generics.is_empty() { TokenStream::new() } else { quote!(<#(#generics),*>) }
    }

    /// The attribute with the traits that are asked for, and the `required` ones.
    fn derives(&self, required: &[(&str, &str)], site: Site) -> TokenStream {
        let mut paths = self.options.derives.clone().unwrap_or_default();
        let defaults = if self.options.derives.is_none() { &DEFAULT_DERIVES[..] } else { &[] };
        for (module, name) in defaults.iter().chain(required) {
            if !paths.iter().any(|it| ends_with(it, name)) {
                let module = names::generated(module);
                let name = names::generated(name);
                paths.push(if site == Site::Listing {
                    quote!(#name)
                } else {
                    quote!(::core::#module::#name)
                });
            }
        }
        if paths.is_empty() { TokenStream::new() } else { quote!(#[derive(#(#paths),*)]) }
    }

    /// Serde has to be told of each field that borrows.
    fn serde_borrow(&self, ty: &TokenStream) -> Option<TokenStream> {
        let deserializes =
            self.options.derives.iter().flatten().any(|it| ends_with(it, "Deserialize"));
        (deserializes && mentions(ty.clone(), true, "input")).then(|| quote!(#[serde(borrow)]))
    }
}

/// The user's `docs`, or else a `default` that keeps `missing_docs` quiet. A listing is easier to
/// read without those.
fn docs_or(docs: &TokenStream, default: &str, site: Site) -> TokenStream {
    if docs.is_empty() && site != Site::Listing { quote!(#[doc = #default]) } else { docs.clone() }
}

fn span_type(site: Site) -> TokenStream {
    if site == Site::Listing {
        quote!(std::ops::Range<usize>)
    } else {
        quote!(::core::ops::Range<usize>)
    }
}

/// Whether the last segment of `path` is `name`.
fn ends_with(path: &TokenStream, name: &str) -> bool {
    path.clone().into_iter().last().is_some_and(|it| it.to_string() == name)
}
