//! Parses the items that describe the lexer: `token`, `skip`, `fragment`, `mode` and `extern`.
//!
//! ```text
//! token NUM -> i64 = digits:r"[0-9]+" => digits.parse()?;
//! skip r"\s+";
//! extern Token { "+" = Token::Plus }
//! ```
//!
//! Each of these gives one [`Token`]. It is added to the file as soon as its name is known, and is
//! filled in afterwards. So a fault in the rest of it does not make each use of the name an error.

use super::attributes::Target;
use super::cursor::{Cursor, Parsed};
use crate::ast::{Atom, Attributes, File, Fragment, Token};
use crate::types::Type;
use proc_macro2::{Delimiter, Group, Ident};

/// A token with no pattern, type or action yet.
fn new_token(attributes: Attributes, name: Option<Atom>, mode: usize) -> Token {
    Token {
        attributes,
        name,
        mode,
        patterns: Vec::new(),
        external: None,
        ty: None,
        binding: None,
        action: None,
        is_contextual: false,
    }
}

impl Cursor<'_> {
    /// Whether `token NAME =` or `token NAME ->` comes next. This tells `contextual token X = …;`
    /// from a `contextual` list whose first member is called `token`.
    pub fn sees_token_item(&self) -> bool {
        self.sees_word("token") && (self.sees_at(2, "=") || self.sees_at(2, "->"))
    }

    /// Reports a `#[fork(…)]` on a `contextual` item, where only a bare `#[fork]` has a meaning.
    pub fn refuse_fork_list(&mut self, attributes: &Attributes) {
        if let Some(fork) = attributes.fork.as_ref().filter(|it| it.on.is_some()) {
            let error = self.diagnostics.error(fork.place, "here #[fork] takes no list");
            error.help("write `#[fork] contextual …;` for the tokens that are to fork");
        }
    }

    /// A `token`, `contextual token` or `skip`, after its first `keyword`.
    pub fn token(
        &mut self,
        groups: &[Group],
        keyword: &Ident,
        mode: usize,
        file: &mut File,
    ) -> Parsed<()> {
        if keyword == "skip" {
            let attributes = self.attributes(groups, Target::Skip);
            let token = file.tokens.push_mut(new_token(attributes, None, mode));
            self.patterns(token)?;
            self.end_item();
            return Ok(());
        }
        let is_contextual = keyword == "contextual" && self.eat_word("token");
        let name = self.name("the token's name")?;
        let target = if is_contextual { Target::ContextualToken } else { Target::Token };
        let attributes = self.attributes(groups, target);
        let mut token = new_token(attributes, Some(Atom::Name(name)), mode);
        token.is_contextual = is_contextual;
        self.refuse_fork_list(&token.attributes);
        let token = file.tokens.push_mut(token);
        if self.eat("->") {
            token.ty = Some(Type::written(self.ty()?));
        }
        if token.ty.is_some() || !self.sees(";") {
            self.expect("=")?;
            self.patterns(token)?;
        }
        if self.eat("=>") {
            let is_block = self.sees_group(Delimiter::Brace);
            token.action = Some(self.action(";")?);
            if is_block && !self.sees(";") {
                return Ok(());
            }
        }
        self.end_item();
        Ok(())
    }

    /// `text:"a" | "b"`, or `text:("a" | "b")`.
    fn patterns(&mut self, token: &mut Token) -> Parsed<()> {
        loop {
            if let Some(binding) = self.binding() {
                if token.binding.as_ref().is_some_and(|earlier| earlier.name != binding.name) {
                    self.diagnostics
                        .error(&binding.name, "all patterns of a token bind the same name");
                }
                token.binding.get_or_insert(binding);
            }
            if let Some(group) = self.eat_group(Delimiter::Parenthesis) {
                let mut cursor = self.inside(&group);
                token.patterns.push(cursor.text()?);
                while cursor.eat("|") {
                    token.patterns.push(cursor.text()?);
                }
                cursor.expect_end()?;
            } else {
                token.patterns.push(self.text()?);
            }
            if !self.eat("|") {
                return Ok(());
            }
        }
    }

    /// A fragment, after its keyword. Its name is declared even if the rest is faulty.
    pub fn fragment(&mut self, groups: &[Group], file: &mut File) -> Parsed<()> {
        let attributes = self.attributes(groups, Target::Fragment);
        let name = self.name("the fragment's name")?;
        let fragment = file.fragments.push_mut(Fragment { attributes, name, pattern: None });
        self.expect("=")?;
        fragment.pattern = Some(self.text()?);
        if self.sees("|") {
            return self.expected("`;`, as a fragment has one pattern");
        }
        self.end_item();
        Ok(())
    }

    /// `name { tokens and skips }`, after `mode`.
    pub fn mode(&mut self, file: &mut File) -> Parsed<()> {
        let name = self.name("the mode's name")?;
        let body = self.group(Delimiter::Brace, "`{`")?;
        if let Some(earlier) = file.modes.iter().find(|earlier| **earlier == name) {
            self.diagnostics.duplicate(&name, &format!("the mode `{name}`"), earlier);
        }
        let mode = if name == "default" {
            0
        } else {
            file.modes.push(name);
            file.modes.len()
        };
        let intact = self.each_in(&body, ";", |cursor| {
            let groups = cursor.attribute_groups();
            if !["token", "skip", "contextual"].iter().any(|word| cursor.sees_word(word)) {
                return cursor.expected("`token` or `skip`");
            }
            let keyword = cursor.name("")?;
            if keyword == "contextual" && !cursor.sees_token_item() {
                return cursor.expected("`token`; a `contextual` list stands outside any mode");
            }
            cursor.token(&groups, &keyword, mode, file)
        });
        file.intact &= intact;
        Ok(())
    }

    /// `Type { tokens }`, after the `keyword` `extern`.
    pub fn external(&mut self, keyword: &Ident, file: &mut File) -> Parsed<()> {
        if self.sees_group(Delimiter::Brace) {
            return self
                .expected("the type of the tokens, as in `extern Token { \"+\" = Token::Plus }`");
        }
        let ty = quote::ToTokens::into_token_stream(Type::written(self.ty()?));
        if let Some(earlier) = file.external.replace(ty)
            && let Some(first_token) = earlier.into_iter().next()
        {
            self.diagnostics.duplicate(keyword, "`extern`", first_token.span());
        }
        let body = self.group(Delimiter::Brace, "`{`")?;
        let intact = self.each_in(&body, ",", |cursor| cursor.external_token(file));
        file.intact &= intact;
        Ok(())
    }

    /// `NUM -> u64 = Token::Num(n) => n,`
    fn external_token(&mut self, file: &mut File) -> Parsed<()> {
        let groups = self.attribute_groups();
        let name = self.atom()?;
        let attributes = self.attributes(&groups, Target::External);
        let token = file.tokens.push_mut(new_token(attributes, Some(name), 0));
        // This stands in for the pattern if that cannot be read.
        token.external = Some(quote::quote!(_));
        if self.eat("->") {
            token.ty = Some(Type::written(self.ty()?));
        }
        if self.sees("=>") {
            return self.expected("`=` and a pattern, as in `\"+\" = Token::Plus`");
        }
        self.expect("=")?;
        let start = self.skip_until(|cursor| cursor.sees(",") || cursor.sees("=>"));
        if self.position == start {
            return self.expected("a pattern");
        }
        token.external = Some(self.expression_since(start));
        if token.ty.is_some() {
            self.expect("=>")?;
            token.action = Some(self.action(",")?);
        } else if self.sees("=>") {
            return self.expected("`,`; a token with a value needs a type, as in `NUM -> u64 = …`");
        }
        self.eat(",");
        Ok(())
    }
}
