//! The items of the module.

use super::model::{Ast, Shape, TypeId, ValueType};
use super::spelling::{Site, mentions};
use super::walk::{Purpose, Walker};
use crate::ast::spelling;
use crate::generics::lifetime;
use crate::names;
use lr_core::collections::CollectVec;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The traits of the prelude that are derived without being asked for, and where they are.
const DEFAULT_DERIVES: [(&str, &str); 3] =
    [("clone", "Clone"), ("fmt", "Debug"), ("cmp", "PartialEq")];
/// The same for an enum of unit variants, which has these whatever is asked for.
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
        items.extend(
            Walker {
                ast: self,
                purpose: Purpose::MoveEmpty,
                site: Site::Module,
                helped: self.moved.clone(),
            }
            .helpers(),
        );
        items
    }

    /// The same as a person would write them, without what only the parser needs.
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
        for purpose in
            [Purpose::Visit, Purpose::VisitMut].into_iter().filter(|_| self.options.visits)
        {
            items.extend(Walker { ast: self, purpose, site, helped: Vec::new() }.visitor());
        }
        items
    }

    /// The enums that have a variant without a span.
    fn without_span(&self) -> Vec<TypeId> {
        let mut without = Vec::new();
        loop {
            let count = without.len();
            for (id, derived) in self.types.iter().enumerate() {
                let has_span = |value: &Option<ValueType>| matches!(value, Some(ValueType::Derived(it, _)) if !without.contains(it));
                if let Shape::Enum(variants) = &derived.shape
                    && !without.contains(&id)
                    && (variants.is_empty() || !variants.iter().all(|it| has_span(&it.value)))
                {
                    without.push(id);
                }
            }
            if without.len() == count {
                return without;
            }
        }
    }

    fn item(&self, id: TypeId, has_span: bool, site: Site) -> TokenStream {
        let derived = &self.types[id];
        let name = self.path(id, site);
        let generics =
            derived.lifetimes.iter().map(lifetime).chain(derived.parameters.iter().map(|it| {
                let name = names::generated(it);
                quote!(#name)
            }));
        let generics = generics.collect_vec();
        let generics = (!generics.is_empty()).then(|| quote!(<#(#generics),*>));
        // A listing is easier to read without the comments that only keep `missing_docs` quiet.
        let or = |docs: &TokenStream, default: String| {
            if docs.is_empty() && site != Site::Listing {
                quote!(#[doc = #default])
            } else {
                docs.clone()
            }
        };
        let none = &TokenStream::new();
        let docs = or(&derived.docs, format!("What the grammar calls `{}`.", derived.written));
        let range = if site == Site::Listing {
            quote!(std::ops::Range<usize>)
        } else {
            quote!(::core::ops::Range<usize>)
        };
        match &derived.shape {
            Shape::None => TokenStream::new(),
            Shape::Struct(fields) => {
                let fields = fields.iter().map(|field| {
                    let docs = or(none, format!("What is bound as `{}`.", field.name));
                    let name = names::generated_at(&spelling(&field.name), &field.name);
                    let ty = self.write(&field.ty(), site);
                    let attribute = self.serde_borrow(&ty);
                    quote!(#docs #attribute pub #name: #ty)
                });
                let derives = self.derives(&[], site);
                let span_docs = or(none, "Its place in the input, in bytes.".into());
                quote!(#docs #derives pub struct #name #generics { #(#fields,)* #span_docs pub span: #range })
            }
            Shape::Enum(variants) => {
                let mut declared = TokenStream::new();
                let mut spans = TokenStream::new();
                for variant in variants {
                    let docs =
                        or(&variant.docs, format!("What the grammar calls `{}`.", variant.written));
                    let name = names::generated_at(&variant.name, &variant.written);
                    let value = variant.ty().map(|ty| {
                        let ty = self.write(&ty, site);
                        let attribute = self.serde_borrow(&ty);
                        quote!((#attribute #ty))
                    });
                    declared.extend(quote!(#docs #name #value,));
                    let is_enum = matches!(variant.value, Some(ValueType::Derived(it, _)) if matches!(self.types[it].shape, Shape::Enum(_)));
                    spans.extend(if is_enum {
                        quote!(Self::#name(it) => it.span(),)
                    } else {
                        quote!(Self::#name(it) => it.span.clone(),)
                    });
                }
                let is_unit = variants.iter().all(|it| it.value.is_none());
                let derives = self.derives(if is_unit { &UNIT_DERIVES } else { &[] }, site);
                let span = has_span.then(|| {
                    quote! {
                        impl #generics #name #generics {
                            #[doc = " Its place in the input, in bytes."]
                            #[must_use]
                            pub fn span(&self) -> #range { match self { #spans } }
                        }
                    }
                });
                quote!(#docs #derives pub enum #name #generics { #declared } #span)
            }
        }
    }

    /// The attribute with the traits that are asked for, and the `required` ones.
    fn derives(&self, required: &[(&str, &str)], site: Site) -> TokenStream {
        let mut paths = self.options.derives.clone().unwrap_or_default();
        let defaults = if self.options.derives.is_none() { &DEFAULT_DERIVES[..] } else { &[] };
        for (module, name) in defaults.iter().chain(required) {
            if !paths.iter().any(|it| ends_with(it, name)) {
                let (module, name) = (names::generated(module), names::generated(name));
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

fn ends_with(path: &TokenStream, name: &str) -> bool {
    path.clone().into_iter().last().is_some_and(|it| it.to_string() == name)
}
