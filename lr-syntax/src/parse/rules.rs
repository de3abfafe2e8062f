//! Parses rules, their alternatives, and the symbols and sugar in those.
//!
//! ```text
//! rule        = "rule" NAME ("<" NAME, … ">")? ("->" TYPE)? "{" alternative, … "}"
//! alternative = terms guard? ("=>" ACTION)?
//! terms       = (binding? term | restriction)*
//! term        = form ("?" | "*" | "+")*
//! form        = atom | NAME "<" term, … ">" | "(" terms ("|" terms)* ")" | "@start" | "@end"
//! ```
//!
//! Each line is a method. The `depth` that some take is the nesting so far. It is limited here, so
//! that later passes can recurse on a term.

use super::attributes::Target;
use super::cursor::{Cursor, Parsed, Reported};
use crate::ast::{Alternative, Atom, Binding, File, Form, Guard, Repetition, Rule, Side, Term};
use crate::fragments::{is_group, is_word};
use crate::limits;
use crate::types::Type;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

impl Cursor<'_> {
    /// A rule or an `extend rule`, as `target` says, after its keywords.
    /// Its name is declared even if the rest is faulty.
    pub fn rule(
        &mut self,
        groups: &[Group],
        target: Target,
        visibility: TokenStream,
        file: &mut File,
    ) -> Parsed<()> {
        let attributes = self.attributes(groups, target);
        let name = self.name("the rule's name")?;
        let rules =
            if target == Target::Extension { &mut file.extensions } else { &mut file.rules };
        let rule = rules.push_mut(Rule {
            attributes,
            visibility,
            name,
            parameters: Vec::new(),
            ty: Type::unknown(),
            has_type: true,
            alternatives: Vec::new(),
            root: None,
        });
        if self.eat("<") {
            while !self.eat(">") {
                let parameter = self.name("a parameter's name, or `>`")?;
                if let Some(earlier) = rule.parameters.iter().find(|it| **it == parameter) {
                    self.diagnostics.duplicate(&parameter, &format!("`{parameter}`"), earlier);
                }
                rule.parameters.push(parameter);
                self.eat(",");
            }
        }
        if self.sees(":") || self.sees("=") {
            let help = format!("write `rule {} -> Type {{ alternative, alternative }}`", rule.name);
            self.diagnostics.error(self.span(), "expected `->` or `{`").help(help);
            return Err(Reported);
        }
        if target == Target::Extension && self.sees("->") {
            let error = self.diagnostics.error(self.span(), "`extend rule` takes no type");
            error.help("remove it: the alternatives have the type of the rule that they join");
        }
        rule.has_type = self.eat("->");
        rule.ty = if rule.has_type { Type::written(self.ty()?) } else { Type::unit() };
        let body = self.group(Delimiter::Brace, "`{` and the rule's alternatives")?;
        let intact = self.each_in(&body, ",", |cursor| cursor.alternative(&mut rule.alternatives));
        for alternative in &mut rule.alternatives {
            alternative.order = file.alternative_count;
            file.alternative_count += 1;
        }
        file.intact &= intact;
        Ok(())
    }

    /// An alternative and its comma. It joins `alternatives` even if the comma is missing.
    fn alternative(&mut self, alternatives: &mut Vec<Alternative>) -> Parsed<()> {
        let groups = self.attribute_groups();
        let attributes = self.attributes(&groups, Target::Alternative);
        let start = self.position;
        let mut terms = self.terms(0)?;
        let place = self.place(start);
        let guard = if self.sees_guard() { Some(self.guard()?) } else { None };
        if terms.is_empty() && !self.sees("=>") {
            return self.expected("an alternative; an empty one is `()` or `=> action`");
        }
        terms.retain(|term| term.binding.is_some() || !is_empty_group(term));
        // As in a `match`, an action that is a block needs no comma after it.
        let arrow_length = if self.sees("=>?") { 3 } else { 2 };
        let is_block = self.sees("=>") && is_group(self.peek(arrow_length), Delimiter::Brace);
        let mut action = if self.eat("=>") { Some(self.action(",")?) } else { None };
        if attributes.is_infallible
            && let Some(code) = &mut action
        {
            if code.gives_result {
                self.diagnostics.error(code.place, "an action after `=>?` cannot be #[infallible]");
            }
            code.may_fail = code.gives_result;
            code.question_mark = None;
        }
        alternatives.push(Alternative { attributes, terms, guard, action, place, order: 0 });
        if self.sees("|") || self.sees(";") {
            let found = if self.sees("|") { '|' } else { ';' };
            let message = format!("alternatives are separated by `,`, not by `{found}`");
            let error = self.diagnostics.error(self.span(), message);
            error.help("write `a, b`; for a choice inside one alternative, write `(a | b)`");
            self.position += 1;
        } else if !self.eat(",") && !self.at_end() && !is_block {
            return self.expected("`=>` or `,`");
        }
        Ok(())
    }

    fn sees_guard(&self) -> bool {
        self.sees_word("if") && (self.sees_at(2, "==") || self.sees_at(2, "!="))
    }

    /// `if X == "a" | "b"` or `if X != "a"`, which the caller has seen to come next.
    fn guard(&mut self) -> Parsed<Guard> {
        self.eat_word("if");
        let parameter = self.name("a parameter's name")?;
        let is_negated = self.sees("!=");
        self.position += "==".len();
        let mut literals = vec![self.text()?];
        while self.eat("|") {
            literals.push(self.text()?);
        }
        Ok(Guard { parameter, is_negated, literals })
    }

    /// Symbols, up to whatever cannot begin one.
    fn terms(&mut self, depth: usize) -> Parsed<Vec<Term>> {
        let mut terms = Vec::new();
        while !self.at_end()
            && !self.sees_guard()
            && !["=>", ",", "|", ";"].iter().any(|marks| self.sees(marks))
        {
            if self.sees_restriction() {
                terms.push(self.restriction()?);
                continue;
            }
            let binding = self.binding().filter(|binding| binding.name != "_");
            terms.push(Term { binding, ..self.term(depth)? });
        }
        Ok(terms)
    }

    fn sees_restriction(&self) -> bool {
        self.sees("!") && is_group(self.peek(1), Delimiter::Parenthesis)
    }

    /// `!("a" | B)`.
    fn restriction(&mut self) -> Parsed<Term> {
        let start = self.position;
        self.position += 1;
        let group = self.group(Delimiter::Parenthesis, "`(`")?;
        let mut cursor = self.inside(&group);
        let mut atoms = vec![cursor.atom()?];
        while cursor.eat("|") {
            atoms.push(cursor.atom()?);
        }
        if !cursor.at_end() {
            return cursor.expected("`|` or `)`, as `!(…)` lists single tokens");
        }
        Ok(Term { binding: None, form: Form::Restriction(atoms), place: self.place(start) })
    }

    /// `x:` or `mut x:`, if one comes next.
    pub fn binding(&mut self) -> Option<Binding> {
        let is_mutable = self.sees_word("mut");
        let name_offset = usize::from(is_mutable);
        let has_name = matches!(self.peek(name_offset), Some(TokenTree::Ident(_)));
        if !has_name || !self.sees_at(name_offset + 1, ":") {
            return None;
        }
        let mutable = if is_mutable { self.eat_name() } else { None };
        let name = self.eat_name()?;
        self.position += 1;
        Some(Binding { mutable, name })
    }

    /// A form, and any `?`, `*` and `+` after it.
    fn term(&mut self, mut depth: usize) -> Parsed<Term> {
        let start = self.position;
        self.check_nesting(depth)?;
        let mut form = self.form(depth)?;
        loop {
            let term = Term { binding: None, form, place: self.place(start) };
            let Some(repetition) = Repetition::ALL.into_iter().find(|it| self.sees(it.operator()))
            else {
                return Ok(term);
            };
            depth += 1;
            self.check_nesting(depth)?;
            self.position += 1;
            form = Form::Repeat(Box::new(term), repetition);
        }
    }

    fn check_nesting(&mut self, depth: usize) -> Parsed<()> {
        if depth <= limits::NESTING {
            return Ok(());
        }
        let message = format!("this is nested too deeply: the limit is {} levels", limits::NESTING);
        self.diagnostics.error(self.span(), message).help("make a rule of the inner part");
        Err(Reported)
    }

    /// A group, a position, or an atom with any arguments.
    fn form(&mut self, depth: usize) -> Parsed<Form> {
        if let Some(group) = self.eat_group(Delimiter::Parenthesis) {
            let mut cursor = self.inside(&group);
            let mut options = vec![cursor.terms(depth + 1)?];
            while cursor.eat("|") {
                options.push(cursor.terms(depth + 1)?);
            }
            if cursor.sees("=>") {
                let help = "make a rule of it; with #[inline] it adds no conflict";
                cursor.diagnostics.error(cursor.span(), "a group cannot have an action").help(help);
                return Err(Reported);
            }
            if !cursor.at_end() {
                return cursor.expected("`|` or `)`");
            }
            return Ok(Form::Group(options));
        }
        for (word, side) in [("start", Side::Start), ("end", Side::End)] {
            if self.sees("@") && is_word(self.peek(1), word) {
                self.position += 2;
                return Ok(Form::Position(side));
            }
        }
        self.refuse_foreign_notation()?;
        let atom = self.atom()?;
        let Atom::Name(name) = &atom else { return Ok(Form::Atom(atom)) };
        // `a <b:c>` is LALRPOP's binding, not an argument.
        if self.sees_at(2, ":") || !self.eat("<") {
            return Ok(Form::Atom(atom));
        }
        let mut arguments = Vec::new();
        while !self.eat(">") {
            arguments.push(self.term(depth + 1)?);
            if !self.eat(",") && !self.sees(">") {
                return self.expected("`,` or `>`; put an argument of several symbols in `( )`");
            }
        }
        Ok(Form::Call(name.clone(), arguments))
    }

    /// Fails if what comes next is no symbol here, but is a likely mistake, such as the notation of
    /// another generator. The error says what to write instead.
    fn refuse_foreign_notation(&mut self) -> Parsed<()> {
        let (message, help) = if self.sees("<") {
            ("`<x:Y>` is LALRPOP's notation", "bind a value as `x:Y`, without the angle brackets")
        } else if self.sees("@") {
            (
                "`@L` and `@R` are LALRPOP's notation",
                "write `@start` and `@end`, or use `span!()` in the action",
            )
        } else if self.sees_restriction() {
            ("`!(…)` has no value, and is no symbol", "write it before one: `!(\"a\") x:item`")
        } else if self.sees("!") {
            ("`!` is LALRPOP's notation", "write `error`; to rule out a first token, `!(\"a\")`")
        } else if self.sees("%") && is_word(self.peek(1), "prec") {
            ("`%prec` is yacc's notation", "put #[prec(NAME)] before the alternative")
        } else if self.sees("%") && is_word(self.peek(1), "empty") {
            ("`%empty` is yacc's notation", "an empty alternative is `()` or `=> action`")
        } else if self.sees_group(Delimiter::Brace) {
            (
                "an action needs an arrow",
                "write `symbols => { … }`; for any number of `x`, write `x*`",
            )
        } else if self.sees_group(Delimiter::Bracket) {
            (
                "square brackets mean nothing here",
                "write `(a b)?` for an optional part, and r\"[a-z]\" for a class",
            )
        } else if self.sees("#") {
            ("an attribute goes before its alternative", "a `,` may be missing before this")
        } else {
            return Ok(());
        };
        self.diagnostics.error(self.span(), message).help(help);
        Err(Reported)
    }
}

/// Whether `term` is `()`.
fn is_empty_group(term: &Term) -> bool {
    matches!(&term.form, Form::Group(options) if options.len() == 1 && options[0].is_empty())
}
