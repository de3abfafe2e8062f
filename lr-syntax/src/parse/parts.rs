//! `use`, which reads a part's items in its own place, and the header of a part.

use super::attributes::Host;
use super::cursor::{Cursor, Parsed, Reported};
use crate::allow::Mark;
use crate::ast::{File, Header};
use crate::limits;
use crate::parts::{Parts, Use};
use lr_core::collections::SortedSet;
use proc_macro2::{Delimiter, Group, Ident, TokenStream};

/// How far the parser is among a grammar's parts.
pub struct Inclusion<'a> {
    /// `None` while a part is read by itself.
    parts: Option<&'a mut dyn Parts>,
    reached: SortedSet<String>,
    /// The parts that are being read, outermost first.
    open: Vec<String>,
}

impl<'a> Inclusion<'a> {
    pub fn new(parts: Option<&'a mut dyn Parts>) -> Self {
        Self { parts, reached: SortedSet::new(), open: Vec::new() }
    }
}

impl Cursor<'_> {
    /// `VIS part Name;`
    pub fn part_header(&mut self) -> Parsed<Header> {
        let (groups, visibility) = (self.attribute_groups(), self.visibility());
        if !self.eat_word("part") {
            let help = "write `pub part Name;` before everything else";
            self.diagnostics.error(self.span(), "a part begins with its name").help(help);
            return Err(Reported);
        }
        let (attributes, name) =
            (self.attributes(&groups, Host::Other), self.name("the part's name")?);
        if self.sees("<") || self.sees_group(Delimiter::Parenthesis) {
            let error = self.diagnostics.error(self.span(), "a part has no generics or parameters");
            error.help("declare them on the grammar; its parts see them");
            self.skip_until(|cursor| cursor.sees(";"));
        }
        self.end_item();
        Ok(Header {
            attributes,
            visibility,
            name,
            generics: Vec::new(),
            where_clause: TokenStream::new(),
            parameters: Vec::new(),
        })
    }

    /// A `use`, after that `keyword`.
    pub fn use_item(
        &mut self,
        groups: &[Group],
        keyword: &Ident,
        file: &mut File,
        inclusion: &mut Inclusion<'_>,
    ) -> Parsed<()> {
        let attributes = self.attributes(groups, Host::Use);
        let wanted = self
            .in_fragment(|cursor| cursor.path(keyword))
            .unwrap_or_else(|| self.path(keyword))?;
        let wanted = Use { within: inclusion.open.last().cloned(), ..wanted };
        let root = &wanted.segments[0];
        let is_relative = wanted.segments.len() == 1 || root == "self" || root == "super";
        if is_relative && (inclusion.parts.is_none() || wanted.within.is_some()) {
            let message = "in a part, `use` starts with `crate::` or a crate's name";
            self.diagnostics.error(wanted.place, message);
            return Err(Reported);
        }
        if attributes.has_faulty_cfg {
            return Err(Reported);
        }
        if let Some(parts) = &mut inclusion.parts
            && attributes.conditions.iter().all(|condition| parts.holds(condition))
        {
            let part = parts.find(&wanted).map_err(|reason| {
                let message = format!("cannot find the part `{}`", wanted.spelling());
                self.diagnostics.error(wanted.place, message).note(reason);
                Reported
            })?;
            if inclusion.reached.insert(part.id.clone()) {
                if inclusion.open.len() == limits::PART_NESTING {
                    let limit = limits::PART_NESTING;
                    let message =
                        format!("parts are nested too deeply: the limit is {limit} levels");
                    self.diagnostics.error(wanted.place, message);
                    return Err(Reported);
                }
                inclusion.open.push(part.id.clone());
                let (body, mark) = (parts.open(part, &file.header), Mark::new(file));
                let read = self.include(body, &wanted, file, inclusion);
                inclusion.open.pop();
                mark.allow_since(file, &attributes);
                read?;
            }
        }
        self.end_item();
        Ok(())
    }

    fn include(
        &mut self,
        body: TokenStream,
        wanted: &Use,
        file: &mut File,
        inclusion: &mut Inclusion<'_>,
    ) -> Parsed<()> {
        let end = body.clone().into_iter().last().map_or(wanted.place.last, |it| it.span());
        let mut cursor = Cursor::new(body, end, self.diagnostics);
        let (header, mark) = (cursor.part_header()?, Mark::new(file));
        cursor.items(file, inclusion);
        mark.allow_since(file, &header.attributes);
        Ok(())
    }

    fn path(&mut self, keyword: &Ident) -> Parsed<Use> {
        let start = self.position;
        self.eat("::");
        let mut segments = vec![self.name("the path of a part")?];
        let mut is_rust = false;
        while self.eat("::") {
            is_rust = self.sees("*") || self.sees_group(Delimiter::Brace);
            if !is_rust {
                segments.push(self.name("a name")?);
            }
        }
        let is_standard = ["std", "core", "alloc"].iter().any(|name| segments[0] == name);
        if is_rust || is_standard || self.sees_word("as") {
            let error =
                self.diagnostics.error(keyword, "in a grammar, `use` takes the path of one part");
            if !is_standard {
                error.help("give each part a `use` of its own, as in `use crate::syntax::Part;`");
            }
            error.help(
                "put Rust's `use` outside `grammar!`; actions see all that its call site sees",
            );
            return Err(Reported);
        }
        let path = self.since(start).iter().cloned().collect();
        Ok(Use { path, segments, place: self.place(start), within: None })
    }
}
