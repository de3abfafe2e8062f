//! The table of tokens: those that are declared, and those that stand in rules as patterns.

use crate::ast::{self, Atom, Folding, Text};
use crate::derived::Symbol;
use crate::diagnostic::Diagnostics;
use crate::types::Type;
use lr_core::collections::SortedMap;
use lr_core::lexer::pattern::cases;
use proc_macro2::Span;
use std::ops::{Index, IndexMut};

/// An index into [`Tokens::all`].
pub type TokenId = usize;

/// A kind of token.
pub struct Token {
    /// Its name, or else its pattern, as the grammar spells it.
    pub name: String,
    /// Its declaration in [`ast::File::tokens`].
    pub declaration: Option<usize>,
    /// The pattern of a token that has no declaration.
    pub pattern: Option<Text>,
    /// The type of its action's value.
    pub computed: Option<Type>,
    /// Whether it has a pattern.
    pub has_pattern: bool,
    /// Whether it has text to give, as it does if it has a pattern or the grammar has a scanner.
    pub has_text: bool,
    /// Where `contextual` lists it.
    pub contextual: Option<Span>,
    /// Whether it is tried beside the next candidate.
    pub forks: bool,
    /// Whether that list has `#[allow(unused)]`.
    pub allow_unused: bool,
    /// Its declaration, or its first use.
    pub span: Span,
}

/// Equal for patterns that are the same token.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PatternKey {
    is_regex: bool,
    /// Whether it is a regex over bytes. A literal is the same with and without its `b`.
    over_bytes: bool,
    value: Vec<u8>,
}

/// All tokens, and the ways to find them.
pub struct Tokens {
    /// The declared ones first.
    pub all: Vec<Token>,
    /// The type of a token's text.
    pub text: Type,
    by_name: SortedMap<String, TokenId>,
    by_pattern: SortedMap<PatternKey, TokenId>,
    ignore_case: Option<Folding>,
}

impl Tokens {
    /// The token `error`.
    pub const ERROR: TokenId = 0;

    pub(super) fn declare(file: &ast::File, diagnostics: &mut Diagnostics) -> Self {
        let ast::Attributes { bytes, ignore_case, .. } = file.header.attributes;
        let (by_name, by_pattern) = Default::default();
        let mut tokens =
            Self { all: Vec::new(), text: Type::text(bytes), by_name, by_pattern, ignore_case };
        tokens.add("error".into(), Span::call_site());
        tokens[Self::ERROR].computed = file.owns_errors().then(|| file.skipped_type());
        tokens.by_name.insert("error".into(), Self::ERROR);
        for (index, declared) in file.tokens.iter().enumerate() {
            let Some(name) = &declared.name else { continue };
            match tokens.find(name) {
                Some(Self::ERROR) => {
                    _ = diagnostics
                        .error(name.span(), "`error` is reserved for recovery")
                        .help("choose another name")
                }
                Some(earlier) => {
                    _ = diagnostics.duplicate(
                        name.span(),
                        &format!("`{}`", name.spelling()),
                        tokens[earlier].span,
                    )
                }
                None => tokens.add_declared(
                    index,
                    declared,
                    name,
                    file.scanner.is_some() && file.external.is_none(),
                ),
            }
        }
        tokens
    }

    fn add_declared(
        &mut self,
        index: usize,
        declared: &ast::Token,
        name: &Atom,
        has_scanner: bool,
    ) {
        let id = self.add(name.spelling(), name.span());
        let computed =
            declared.ty.clone().or_else(|| declared.action.as_ref().map(|_| self.text.clone()));
        (self[id].declaration, self[id].computed) = (Some(index), computed);
        self[id].has_pattern = !declared.patterns.is_empty();
        self[id].has_text = self[id].has_pattern || has_scanner;
        let pattern = match (name, &declared.patterns[..]) {
            (Atom::Text(text), _) => Some(text),
            (_, [only]) if declared.mode == 0 => Some(only),
            _ => None,
        };
        if let Some(pattern) = pattern {
            self.by_pattern.get_or_insert_with(self.key(pattern), || id);
        }
        if let Atom::Name(_) = name {
            self.by_name.insert(name.spelling(), id);
        }
    }

    /// Adds a token that nothing can find, with no pattern and no value.
    pub(super) fn add(&mut self, name: String, span: Span) -> TokenId {
        self.all.push(Token {
            name,
            declaration: None,
            pattern: None,
            computed: None,
            has_pattern: false,
            has_text: false,
            contextual: None,
            forks: false,
            allow_unused: false,
            span,
        });
        self.all.len() - 1
    }

    /// The token of a pattern, which is added if it is new.
    pub(super) fn of_pattern(&mut self, pattern: &Text) -> TokenId {
        self.by_pattern.get(&self.key(pattern)).copied().unwrap_or_else(|| {
            let id = self.add(pattern.spelling.clone(), pattern.span);
            self[id].pattern = Some(pattern.clone());
            (self[id].has_pattern, self[id].has_text) = (true, true);
            self.by_pattern.insert(self.key(pattern), id);
            id
        })
    }

    pub(super) fn named(&self, name: &str) -> Option<TokenId> {
        self.by_name.get(name).copied()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    /// Whether a use of a token stands for its text, and its type. It may be written `as_literal`.
    pub(super) fn value(&self, id: TokenId, as_literal: bool) -> (bool, Symbol<Type>) {
        let token = &self[id];
        let gives_text = token.has_text && (as_literal || token.computed.is_none());
        let ty = if gives_text { Some(&self.text) } else { token.computed.as_ref() };
        let ty = ty.cloned().unwrap_or_else(Type::unit);
        let is_valued = !ty.is_unit() && !(gives_text && (as_literal || !token.has_pattern));
        (gives_text, Symbol { ty, is_valued })
    }

    /// The type of `atom`, if that is a token. A pattern is one unless the tokens are `external`.
    pub(super) fn symbol(&self, atom: &Atom, external: bool) -> Option<Symbol<Type>> {
        let as_literal = matches!(atom, Atom::Text(text) if !text.is_regex);
        match (self.find(atom), atom) {
            (Some(id), _) => Some(self.value(id, as_literal).1),
            (None, Atom::Text(_)) => {
                let ty = if external { Type::unit() } else { self.text.clone() };
                Some(Symbol { is_valued: !external && !as_literal, ty })
            }
            (None, Atom::Name(_)) => None,
        }
    }

    /// The token that `atom` refers to.
    pub(super) fn find(&self, atom: &Atom) -> Option<TokenId> {
        match atom {
            Atom::Name(_) => self.named(&atom.spelling()),
            Atom::Text(text) => self.by_pattern.get(&self.key(text)).copied(),
        }
    }

    fn key(&self, text: &Text) -> PatternKey {
        let value = match (self.ignore_case.filter(|_| !text.is_regex), str::from_utf8(&text.value))
        {
            (None, _) => text.value.clone(),
            (Some(Folding::Unicode), Ok(text)) => {
                text.chars().map(|letter| cases(letter)[0]).collect::<String>().into_bytes()
            }
            (Some(_), _) => text.value.to_ascii_lowercase(),
        };
        PatternKey { is_regex: text.is_regex, over_bytes: text.is_regex && text.is_bytes, value }
    }
}

impl Index<TokenId> for Tokens {
    type Output = Token;

    fn index(&self, id: TokenId) -> &Token {
        &self.all[id]
    }
}

impl IndexMut<TokenId> for Tokens {
    fn index_mut(&mut self, id: TokenId) -> &mut Token {
        &mut self.all[id]
    }
}
