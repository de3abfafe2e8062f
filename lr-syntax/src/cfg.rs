//! The predicates of `#[cfg]`, such as `all(unix, feature = "x")`.
//!
//! The compiler does not apply a `#[cfg]` that stands in a macro's input. So the predicates are
//! kept as data, and whoever reads the grammar says which of them hold.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use std::str::FromStr;

/// A configuration option: `test`, or `feature = "x"`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Setting {
    pub(crate) name: String,
    pub(crate) value: Option<String>,
}

impl FromStr for Setting {
    type Err = &'static str;

    /// Reads the argument of rustc's `--cfg`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORMS: &str = r#"write `name` or `name="value"`, as in --cfg 'feature="x"'"#;
        let tokens = Vec::from_iter(text.parse::<TokenStream>().map_err(|_| FORMS)?);
        let setting =
            |name: &Ident, value| Self { name: syn::ext::IdentExt::unraw(name).to_string(), value };
        match &tokens[..] {
            [TokenTree::Ident(name)] => Ok(setting(name, None)),
            [TokenTree::Ident(name), TokenTree::Punct(mark), TokenTree::Literal(value)]
                if mark.as_char() == '=' =>
            {
                match syn::Lit::new(value.clone()) {
                    syn::Lit::Str(value) => Ok(setting(name, Some(value.value()))),
                    _ => Err(FORMS),
                }
            }
            _ => Err(FORMS),
        }
    }
}

/// What a `#[cfg]` asks. `true` is an empty `All`, and `false` an empty `Any`.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Predicate {
    /// `name` or `name = "value"`, which holds if that option is set.
    Set(Setting),
    /// `all(…)`
    All(Vec<Predicate>),
    /// `any(…)`
    Any(Vec<Predicate>),
    /// `not(…)`
    Not(Box<Predicate>),
}

impl Predicate {
    /// Whether it is true where just `settings` are set.
    pub fn holds(&self, settings: &[Setting]) -> bool {
        match self {
            Self::Set(setting) => settings.contains(setting),
            Self::All(parts) => parts.iter().all(|part| part.holds(settings)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(settings)),
            Self::Not(part) => !part.holds(settings),
        }
    }
}

/// A `#[cfg(…)]`.
pub struct Condition {
    /// What it asks.
    pub predicate: Predicate,
    /// The predicate as it was written, with its parentheses.
    pub written: Group,
}
