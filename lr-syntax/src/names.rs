//! The Rust names of the types, variants and methods that `#[ast]` and `#[nodes]` generate.
//!
//! They come from the grammar's own names: the rule `if_statement` gives the type `IfStatement`,
//! and the binding `type:` gives the method `r#type`. A name that Rust does not allow, or that two
//! types would share, is reported where it was written.

use crate::ast::spelling;
use crate::diagnostic::Diagnostics;
use lr_core::collections::SortedMap;
use proc_macro2::{Ident, Span};

/// The methods that every typed node has.
const METHODS: [&str; 2] = ["cast", "node"];

/// The identifier `text`, which is raw if it is a keyword. There is none if Rust forbids even that.
fn identifier(text: &str, span: Span) -> Option<Ident> {
    if matches!(text, "" | "_" | "self" | "Self" | "super" | "crate")
        || text.starts_with(|first: char| first != '_' && !first.is_alphabetic())
    {
        return None;
    }
    let plain = Ident::new(text, span);
    let is_keyword = text == "gen" || syn::parse2::<Ident>(quote::quote!(#plain)).is_err();
    Some(if is_keyword { Ident::new_raw(text, span) } else { plain })
}

/// `text` as a name that the macro has made, which lints pass over. It must have been [`checked`].
pub fn generated(text: &str) -> Ident {
    identifier(text, Span::call_site()).unwrap_or_else(|| Ident::new("__faulty", Span::call_site()))
}

/// A [`generated`] name that points at what was `written`, for errors and for the editor.
pub fn generated_at(text: &str, written: &Ident) -> Ident {
    let mut name = generated(text);
    name.set_span(Span::call_site().located_at(written.span()));
    name
}

/// The identifier `text`, or an error at `written` if Rust forbids it. `what` is the kind of thing
/// that it is to name, such as "field".
pub fn checked(
    text: &str,
    what: &str,
    written: &Ident,
    diagnostics: &mut Diagnostics,
) -> Option<Ident> {
    let name = identifier(text, written.span());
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

/// The names that the types of a generated module have taken so far.
pub struct TypeNames {
    /// What messages call such a type.
    kind: &'static str,
    owners: SortedMap<String, Owner>,
}

/// The rule or label that a type is named after.
struct Owner {
    /// "rule" or "label".
    what: &'static str,
    written: Ident,
}

impl TypeNames {
    /// An empty set of names, for types that messages call `kind`.
    pub fn of(kind: &'static str) -> Self {
        Self { kind, owners: SortedMap::new() }
    }

    /// Takes the name for the type of `rule`, or reports why it cannot be had.
    pub fn of_rule(&mut self, rule: &Ident, diagnostics: &mut Diagnostics) -> Option<Ident> {
        let owner = Owner { what: "rule", written: rule.clone() };
        self.declare(upper_camel_case(&spelling(rule)), owner, diagnostics)
    }

    /// Takes the name for the type of `label`, or reports why it cannot be had.
    pub fn of_label(&mut self, label: &Ident, diagnostics: &mut Diagnostics) -> Option<Ident> {
        let owner = Owner { what: "label", written: label.clone() };
        self.declare(spelling(label), owner, diagnostics)
    }

    fn declare(
        &mut self,
        text: String,
        owner: Owner,
        diagnostics: &mut Diagnostics,
    ) -> Option<Ident> {
        if let Some(Owner { what, written }) = self.owners.get(&text) {
            let line = diagnostics.line(written.into(), (&owner.written).into());
            let otherwise = match (*what, owner.what) {
                ("label", "label") => ", or give the two rules one type with #[same_as]",
                ("rule", "label") => "; an alternative that is only that rule needs none",
                _ => "",
            };
            diagnostics
                .error(&owner.written, format!("two {}s would be named `{text}`", self.kind))
                .note(format!("the other is that of the {what} `{written}` on line {line}"))
                .help(format!("choose another name for this {}{otherwise}", owner.what));
            return None;
        }
        let name = checked(&text, self.kind, &owner.written, diagnostics)?;
        self.owners.insert(text, owner);
        Some(name)
    }
}

/// `if_statement`, `ifStatement` and `IF_STATEMENT` are all `IfStatement`.
pub fn upper_camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split('_') {
        let (first, rest) = word.split_at(word.ceil_char_boundary(1));
        camel += &first.to_uppercase();
        if word.contains(char::is_lowercase) {
            camel += rest;
        } else {
            camel += &rest.to_lowercase();
        }
    }
    camel
}

/// `IfStatement` is `if_statement`, and `HTMLTag` is `html_tag`.
pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let previous = letters[..index].last().filter(|&&it| it != '_');
        let precedes_lowercase = letters.get(index + 1).is_some_and(|it| it.is_lowercase());
        let begins_word = letter.is_uppercase()
            && previous.is_some_and(|it| !it.is_uppercase() || precedes_lowercase);
        if begins_word {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}
