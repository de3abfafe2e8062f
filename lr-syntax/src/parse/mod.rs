//! Parses the tokens of a `grammar!` into its syntax tree, by recursive descent.
//!
//! ```text
//! pub grammar Calc;                  this file
//! left "+";                          this file
//! token NUM = r"[0-9]+";             tokens.rs
//! pub rule sum { sum "+" sum, NUM }  rules.rs
//! use crate::syntax::Types;          parts.rs
//! ```
//!
//! Each construct is a method of [`Cursor`]. A method that fails has reported why, and the parser
//! goes on with the next item or alternative. So there is a tree whenever the header has a name,
//! and [`File::intact`] says whether anything is missing from it.

mod attributes;
mod cfg;
mod code;
mod cursor;
mod parts;
mod rules;
mod tokens;

use crate::allow::ItemCounts;
use crate::ast::{Contextual, File, Header, Level, Parameter, spelling};
use crate::cfg::Predicate;
use crate::diagnostic::Diagnostics;
use crate::parts::Parts;
use crate::types::{Type, find_lifetime_or_generic};
use attributes::Target;
use cursor::{Cursor, ITEMS, Parsed, Reported};
use lr_core::precedence::Associativity;
use parts::Inclusion;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

/// The words besides [`ITEMS`] that begin an item. In a list of names, they are names.
const OTHER_ITEMS: [&str; 3] = ["fragment", "extend", "use"];

/// Parses the body of a `grammar!`, with the `parts` that it uses.
pub fn file(
    tokens: TokenStream,
    parts: &mut dyn Parts,
    diagnostics: &mut Diagnostics,
) -> Option<File> {
    let mut cursor = Cursor::new(tokens, Span::call_site(), diagnostics);
    let mut file = cursor.header().ok()?;
    cursor.items(&mut file, &mut Inclusion::new(Some(parts)));
    Some(file)
}

/// Parses the body of a `part!` by itself, without the parts that it uses.
pub fn part(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Option<File> {
    let mut cursor = Cursor::new(tokens, Span::call_site(), diagnostics);
    let mut file = File::new(cursor.part_header().ok()?);
    cursor.items(&mut file, &mut Inclusion::new(None));
    Some(file)
}

/// Parses what stands in `#[cfg(…)]`.
pub fn predicate(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Option<Predicate> {
    Cursor::new(tokens, Span::call_site(), diagnostics).only_predicate(0).ok()
}

/// Reports undeclared lifetimes in the types of rules and tokens, and makes those types unknown.
/// The compiler would report such a lifetime once for each place that its type is copied to.
pub fn check_lifetimes(file: &mut File, diagnostics: &mut Diagnostics) {
    let tokens = file.tokens.iter_mut().filter_map(|token| token.ty.as_mut());
    for ty in file.rules.iter_mut().map(|rule| &mut rule.ty).chain(tokens) {
        if let Some(name) = ty.undeclared_lifetime(&file.header.generics) {
            diagnostics
                .error(&name, format!("the lifetime `'{name}` is not declared"))
                .help("the input's lifetime is `'input`; declare any other on the header");
            *ty = Type::unknown();
        }
    }
}

/// The associativity of a level that begins with `keyword`, if any level does.
fn associativity_of(keyword: &str) -> Option<Associativity> {
    Associativity::ALL.into_iter().find(|it| it.keyword() == keyword)
}

impl Cursor<'_> {
    /// `VIS grammar Name …;`, as a file with no items yet.
    fn header(&mut self) -> Parsed<File> {
        let groups = self.attribute_groups();
        let visibility = self.visibility();
        if !self.eat_word("grammar") {
            let help = "write `pub grammar Name;` before everything else";
            self.diagnostics.error(self.span(), "a grammar begins with its header").help(help);
            return Err(Reported);
        }
        let attributes = self.attributes(&groups, Target::Header);
        let name = self.name("the grammar's name")?;
        let mut header = Header {
            attributes,
            visibility,
            name,
            generics: Vec::new(),
            where_clause: TokenStream::new(),
            parameters: Vec::new(),
        };
        if self.signature(&mut header).is_err() {
            self.skip_until(|cursor| cursor.sees(";"));
        }
        self.end_item();
        Ok(File::new(header))
    }

    fn items(&mut self, file: &mut File, inclusion: &mut Inclusion<'_>) {
        let name_count = |file: &File| file.rules.len() + file.tokens.len() + file.fragments.len();
        while !self.at_end() {
            let start = self.position;
            let names_before = name_count(file);
            if self.item(file, inclusion).is_err() {
                file.intact = false;
                // A faulty item that declared no name may have been meant to.
                file.has_all_names &= name_count(file) > names_before;
                self.skip_item(start);
            }
        }
    }

    /// `<generics>(parameters) where …`
    fn signature(&mut self, header: &mut Header) -> Parsed<()> {
        if self.sees("<") {
            let start = self.position;
            self.skip_type_until(|cursor| cursor.position > start);
            let list = self.rust_since(start)?;
            header.generics = crate::generics::split(&list.syntax, list.tokens);
        }
        if let Some(group) = self.eat_group(Delimiter::Parenthesis) {
            let mut cursor = self.inside(&group);
            while !cursor.at_end() {
                let name = cursor.name("a parameter's name")?;
                cursor.expect(":")?;
                let ty = cursor.ty()?;
                match header.parameters.iter().find(|earlier| earlier.name == name) {
                    Some(earlier) => {
                        cursor.diagnostics.duplicate(&name, &format!("`{name}`"), &earlier.name);
                    }
                    None => header.parameters.push(Parameter { name, ty }),
                }
                cursor.eat(",");
            }
        }
        if self.sees_word("where") {
            let start = self.skip_until(|cursor| cursor.sees(";"));
            header.where_clause = self.rust_since::<syn::WhereClause>(start)?.tokens;
        }
        Ok(())
    }

    fn item(&mut self, file: &mut File, inclusion: &mut Inclusion<'_>) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        let groups = self.attribute_groups();
        let start = self.position;
        let visibility = self.visibility();
        if self.sees("%") {
            return self.yacc_declaration(file);
        }
        let keyword = self.name("an item, such as `rule`, `token` or `skip`")?;
        let is_item = ITEMS.iter().chain(&OTHER_ITEMS).any(|item| keyword == item);
        if !visibility.is_empty() && keyword != "rule" && is_item {
            self.diagnostics.error(
                self.place(start),
                "only a rule can be `pub`; tokens are as visible as the grammar",
            );
        }
        match &keyword.to_string()[..] {
            "rule" => return self.rule(&groups, Target::Rule, visibility, file),
            "extend" if self.eat_word("rule") => {
                return self.rule(&groups, Target::Extension, visibility, file);
            }
            "use" => return self.use_item(&groups, &keyword, file, inclusion),
            "token" | "skip" => return self.token(&groups, &keyword, 0, file),
            "contextual" if self.sees_token_item() => {
                return self.token(&groups, &keyword, 0, file);
            }
            "fragment" => return self.fragment(&groups, file),
            _ => {}
        }
        let target = if keyword == "contextual" { Target::Contextual } else { Target::Other };
        let attributes = self.attributes(&groups, target);
        let allow_unused = attributes.allow_unused;
        match &keyword.to_string()[..] {
            word @ ("mode" | "extern") => {
                let counts = ItemCounts::new(file);
                let result =
                    if word == "mode" { self.mode(file) } else { self.external(&keyword, file) };
                counts.allow_since(file, &attributes);
                return result;
            }
            "type" => self.associated_type(file)?,
            "contextual" => {
                self.refuse_fork_list(&attributes);
                let forks = attributes.fork.is_some();
                for atom in self.atoms(Self::begins_item)? {
                    file.contextual.push(Contextual { atom, forks, allow_unused });
                }
            }
            word => {
                let Some(associativity) = associativity_of(word) else {
                    return self.unknown_item(&keyword);
                };
                let members = self.atoms(Self::begins_item)?;
                file.levels.push(Level { associativity, members, allow_unused });
            }
        }
        self.end_item();
        Ok(())
    }

    /// `Error = …`, `Position = …` or `Scanner = …`, after `type`.
    fn associated_type(&mut self, file: &mut File) -> Parsed<()> {
        let span = self.span();
        let Some(word) = ["Error", "Position", "Scanner"].into_iter().find(|it| self.eat_word(it))
        else {
            return self
                .expected("`Error`, `Position` or `Scanner`, the types that a grammar declares");
        };
        self.expect("=")?;
        let mut ty = self.ty()?;
        let local = find_lifetime_or_generic(ty.clone(), &file.header.generics);
        let slot = match word {
            "Error" => {
                file.error_borrows_or_is_generic = local.is_some();
                if local.is_some() {
                    ty = quote::ToTokens::into_token_stream(Type::written(ty));
                }
                &mut file.error
            }
            "Position" => &mut file.position,
            _ if let Some(local) = local => {
                let message = "a scanner cannot borrow the input or name the grammar's generics";
                let help = "let it own what it keeps; `with_scanner` gives it its first value";
                self.diagnostics.error(local, message).help(help);
                return Err(Reported);
            }
            _ => &mut file.scanner,
        };
        match slot.clone().and_then(|earlier| earlier.into_iter().next()) {
            Some(earlier) => {
                self.diagnostics.duplicate(span, &format!("`type {word}`"), earlier.span());
            }
            None => *slot = Some(ty),
        }
        Ok(())
    }

    /// Reports that `word` begins no item, with a guess at what was meant.
    fn unknown_item(&mut self, word: &Ident) -> Parsed<()> {
        let help = match &spelling(word)[..] {
            "extend" => "write `extend rule name { alternative, alternative }`",
            "scanner" if matches!(self.peek(0), Some(TokenTree::Ident(_))) => {
                "write `type Scanner = TheScanner;`"
            }
            "part" => "each part needs a `part!` of its own",
            "match" => "declare patterns with `token NAME = r\"…\";` and `skip r\"…\";`",
            "grammar" => "each grammar needs a `grammar!` of its own",
            _ if self.sees(":")
                || self.sees("=")
                || self.sees("->")
                || self.sees("<")
                || self.sees_group(Delimiter::Brace) =>
            {
                &format!("a rule is written `rule {word} -> Type {{ alternative, alternative }}`")
            }
            name => {
                self.diagnostics.unknown(word, "item", name, ITEMS.into_iter().chain(OTHER_ITEMS));
                return Err(Reported);
            }
        };
        self.diagnostics.error(word, format!("`{word}` does not begin an item")).help(help);
        Err(Reported)
    }

    /// Reports a declaration of yacc's, such as `%left '+'`. A precedence level is added all the
    /// same, so that the conflicts which it settles are not reported too.
    fn yacc_declaration(&mut self, file: &mut File) -> Parsed<()> {
        let start = self.position;
        self.position += 1;
        let word = self.eat_name().map(|word| word.to_string()).unwrap_or_default();
        let associativity = associativity_of(&word);
        let help = match &word[..] {
            _ if associativity.is_some() => {
                &format!("write `{word} \"+\" \"-\";`, without the `%`")
            }
            "token" => {
                "write `token NAME = r\"pattern\";`, or use a literal such as \"if\" in a rule"
            }
            "start" => "mark each entry as `pub rule`",
            "expect" => "write #[conflicts(shift_reduce = N)] on the header",
            _ => "`lr convert FILE --to rust` turns a yacc grammar into a `grammar!`",
        };
        self.diagnostics
            .error(self.place(start), format!("`%{word}` is yacc's notation"))
            .help(help);
        let associativity = associativity.ok_or(Reported)?;
        let members = self.atoms(|cursor| cursor.sees("%") || cursor.begins_item())?;
        file.levels.push(Level { associativity, members, allow_unused: true });
        Ok(())
    }

    /// Whether an item seems to begin here, although the last one has not ended.
    fn begins_item(&self) -> bool {
        let atom_follows =
            matches!(self.peek(1), Some(TokenTree::Ident(_) | TokenTree::Literal(_)));
        self.sees("#")
            || self.sees_word("pub")
            || self.sees_fragment_item()
            || (atom_follows && ITEMS.iter().any(|word| self.sees_word(word)))
    }

    /// Takes the `;` after an item. A missing one is reported, but the item still counts.
    fn end_item(&mut self) {
        if !self.eat(";") {
            self.diagnostics.error(self.place(self.position - 1), "expected `;` after this");
        }
    }

    /// Moves to where the item that began at `start` ends.
    fn skip_item(&mut self, start: usize) {
        self.skip_until(|it| {
            it.sees(";")
                || it.sees_group(Delimiter::Brace)
                || (it.position > start && (it.sees("%") || it.begins_item()))
        });
        if self.eat_group(Delimiter::Brace).is_none() {
            self.eat(";");
        }
    }
}
