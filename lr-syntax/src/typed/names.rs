//! The Rust names of types, variants and methods.

use crate::ast::spelling;
use crate::diagnostic::Diagnostics;
use lr_core::collections::SortedMap;
use proc_macro2::Ident;

/// The methods that every type has.
const METHODS: [&str; 2] = ["cast", "node"];

/// `text` at the place of `written`, raw if it is a keyword.
fn identifier(text: &str, written: &Ident) -> Option<Ident> {
    if matches!(text, "" | "_" | "self" | "Self" | "super" | "crate")
        || text.starts_with(|first: char| first != '_' && !first.is_alphabetic())
    {
        return None;
    }
    let plain = Ident::new(text, written.span());
    let is_keyword = text == "gen" || syn::parse2::<Ident>(quote::quote!(#plain)).is_err();
    Some(if is_keyword { Ident::new_raw(text, written.span()) } else { plain })
}

/// The identifier `text` for a `what`, or an error at `written`.
pub fn checked(
    text: &str,
    what: &str,
    written: &Ident,
    diagnostics: &mut Diagnostics,
) -> Option<Ident> {
    let name = identifier(text, written);
    if name.is_none() {
        let message = format!("Rust does not allow `{text}` as the name of a {what}");
        diagnostics.error(written, message).help("choose another name");
    }
    name
}

/// The name of the accessor for `binding`.
pub fn method(binding: &Ident, diagnostics: &mut Diagnostics) -> Option<Ident> {
    let text = spelling(binding);
    if METHODS.contains(&text.as_str()) {
        let message = format!("every typed node already has a method `{text}`");
        diagnostics.error(binding, message).help("choose another name for this binding");
        return None;
    }
    checked(&text, "method", binding, diagnostics)
}

/// The names of the types in the module, and where each was written.
#[derive(Default)]
pub struct TypeNames(SortedMap<String, Owner>);

struct Owner {
    what: &'static str,
    written: Ident,
}

impl TypeNames {
    pub fn of_rule(&mut self, rule: &Ident, diagnostics: &mut Diagnostics) -> Option<Ident> {
        let owner = Owner { what: "rule", written: rule.clone() };
        self.declare(upper_camel_case(&spelling(rule)), owner, diagnostics)
    }

    pub fn of_label(&mut self, label: &Ident, diagnostics: &mut Diagnostics) -> Option<Ident> {
        self.declare(spelling(label), Owner { what: "label", written: label.clone() }, diagnostics)
    }

    fn declare(
        &mut self,
        text: String,
        owner: Owner,
        diagnostics: &mut Diagnostics,
    ) -> Option<Ident> {
        if let Some(Owner { what, written }) = self.0.get(&text) {
            let line = diagnostics.line(written.into(), (&owner.written).into());
            diagnostics
                .error(&owner.written, format!("two typed nodes would be named `{text}`"))
                .note(format!("the other is that of the {what} `{written}` on line {line}"))
                .help(format!("choose another name for this {}", owner.what));
            return None;
        }
        let name = checked(&text, "typed node", &owner.written, diagnostics)?;
        self.0.insert(text, owner);
        Some(name)
    }
}

/// `if_statement`, `ifStatement` and `IF_STATEMENT` are all `IfStatement`.
fn upper_camel_case(name: &str) -> String {
    let word = |word: &str| {
        let (first, rest) = word.split_at(word.ceil_char_boundary(1));
        let is_capitals = !word.contains(char::is_lowercase);
        first.to_uppercase() + &if is_capitals { rest.to_lowercase() } else { rest.into() }
    };
    name.split('_').map(word).collect()
}
