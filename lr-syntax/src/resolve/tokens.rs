//! The table of tokens: those that are declared, and those that stand in rules as patterns.
//!
//! A token can be found by its name or by its pattern. After `token PLUS = "+";` a rule may write
//! `PLUS` or `"+"`, and both are the same token. A pattern that finds no token, such as `"-"`,
//! becomes one at its first use, unless the tokens are `extern`.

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
    /// Whether it is `#[fork] contextual`, so that the parser tries both it and the lexer's next
    /// candidate for the same text.
    pub forks: bool,
    /// Whether a `contextual` list with `#[allow(unused)]` has it.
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

    /// The table of `error` and the tokens that `file` declares.
    pub(super) fn declare(file: &ast::File, diagnostics: &mut Diagnostics) -> Self {
        let mut tokens = Self {
            all: Vec::new(),
            text: Type::text(file.header.attributes.bytes),
            by_name: SortedMap::new(),
            by_pattern: SortedMap::new(),
            ignore_case: file.header.attributes.ignore_case,
        };
        let has_scanner = file.scanner.is_some() && file.external.is_none();
        tokens.add("error".into(), Span::call_site());
        tokens[Self::ERROR].computed = file.owns_errors().then(|| file.skipped_type());
        tokens.by_name.insert("error".into(), Self::ERROR);
        for (index, declared) in file.tokens.iter().enumerate() {
            let Some(name) = &declared.name else { continue };
            match tokens.find(name) {
                Some(Self::ERROR) => {
                    diagnostics
                        .error(name.span(), "`error` is reserved for recovery")
                        .help("choose another name");
                }
                Some(earlier) => {
                    let what = format!("`{}`", name.spelling());
                    diagnostics.duplicate(name.span(), &what, tokens[earlier].span);
                }
                None => tokens.add_declared(index, declared, name, has_scanner),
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
        self[id].declaration = Some(index);
        self[id].computed = match &declared.ty {
            Some(ty) => Some(ty.clone()),
            None if declared.action.is_some() => Some(self.text.clone()),
            None => None,
        };
        self[id].has_pattern = !declared.patterns.is_empty();
        self[id].has_text = self[id].has_pattern || has_scanner;
        // A pattern finds the token if it is the token's name, as under `extern`, or if it is the
        // only pattern of a token in the default mode.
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

    /// Adds a token with no pattern and no value. It is not entered under any name or pattern.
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
        let key = self.key(pattern);
        if let Some(&id) = self.by_pattern.get(&key) {
            return id;
        }
        let id = self.add(pattern.spelling.clone(), pattern.span);
        self[id].pattern = Some(pattern.clone());
        self[id].has_pattern = true;
        self[id].has_text = true;
        self.by_pattern.insert(key, id);
        id
    }

    pub(super) fn named(&self, name: &str) -> Option<TokenId> {
        self.by_name.get(name).copied()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    /// Whether a use of a token gives the token's text, and the type of what it gives.
    ///
    /// If the token has text, a use that is written `as_literal`, such as `"+"`, gives that text in
    /// place of any action's value, and has no value unless it is bound.
    pub(super) fn value(&self, id: TokenId, as_literal: bool) -> (bool, Symbol<Type>) {
        let token = &self[id];
        let gives_text = token.has_text && (as_literal || token.computed.is_none());
        let ty = if gives_text { Some(&self.text) } else { token.computed.as_ref() };
        let ty = ty.cloned().unwrap_or_else(Type::unit);
        let needs_binding = gives_text && (as_literal || !token.has_pattern);
        let is_valued = !ty.is_unit() && !needs_binding;
        (gives_text, Symbol { ty, is_valued })
    }

    /// The type of `atom`, unless it is a name that no token has. A pattern that is not in the
    /// table yet gives its text, or nothing if the tokens are `external`.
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
        // Under `#[ignore_case]`, the literals `"if"` and `"IF"` are one token.
        let folding = if text.is_regex { None } else { self.ignore_case };
        let value = match (folding, str::from_utf8(&text.value)) {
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
