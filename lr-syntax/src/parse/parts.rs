//! Parses `use`, and the header of a part.
//!
//! At `use crate::syntax::Types;` the items of that part are parsed into the same [`File`], as if
//! they stood in place of the `use`. A part is read only the first time that it is reached, so
//! parts may share a part, or use each other.

use super::attributes::Target;
use super::cursor::{Cursor, Parsed, Reported};
use crate::allow::ItemCounts;
use crate::ast::{File, Header};
use crate::limits;
use crate::parts::{Parts, Use};
use lr_core::collections::SortedSet;
use proc_macro2::{Delimiter, Group, Ident, TokenStream};

/// The parts that a grammar can use, and those that it has used so far.
pub struct Inclusion<'a> {
    /// `None` while a part is read by itself.
    parts: Option<&'a mut dyn Parts>,
    /// The ids of the parts that have been read, or are being read.
    reached: SortedSet<String>,
    /// The ids of the parts that are being read, outermost first.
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
        let groups = self.attribute_groups();
        let visibility = self.visibility();
        if !self.eat_word("part") {
            let help = "write `pub part Name;` before everything else";
            self.diagnostics.error(self.span(), "a part begins with its name").help(help);
            return Err(Reported);
        }
        let attributes = self.attributes(&groups, Target::Other);
        let name = self.name("the part's name")?;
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
        let attributes = self.attributes(groups, Target::Use);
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
            let part = match parts.find(&wanted) {
                Ok(part) => part,
                Err(reason) => {
                    let message = format!("cannot find the part `{}`", wanted.spelling());
                    self.diagnostics.error(wanted.place, message).note(reason);
                    return Err(Reported);
                }
            };
            if inclusion.reached.insert(part.id.clone()) {
                if inclusion.open.len() == limits::PART_NESTING {
                    let limit = limits::PART_NESTING;
                    let message =
                        format!("parts are nested too deeply: the limit is {limit} levels");
                    self.diagnostics.error(wanted.place, message);
                    return Err(Reported);
                }
                inclusion.open.push(part.id.clone());
                let body = parts.open(part, &file.header);
                let counts = ItemCounts::new(file);
                let result = self.include(body, &wanted, file, inclusion);
                inclusion.open.pop();
                counts.allow_since(file, &attributes);
                result?;
            }
        }
        self.end_item();
        Ok(())
    }

    /// Parses the `body` of the part `wanted`, and adds its items to `file`.
    fn include(
        &mut self,
        body: TokenStream,
        wanted: &Use,
        file: &mut File,
        inclusion: &mut Inclusion<'_>,
    ) -> Parsed<()> {
        let end = body.clone().into_iter().last().map_or(wanted.place.last, |it| it.span());
        let mut cursor = Cursor::new(body, end, self.diagnostics);
        let header = cursor.part_header()?;
        let counts = ItemCounts::new(file);
        cursor.items(file, inclusion);
        counts.allow_since(file, &header.attributes);
        Ok(())
    }

    /// The path after the `keyword` `use`. What looks like an import of Rust's is refused.
    fn path(&mut self, keyword: &Ident) -> Parsed<Use> {
        let start = self.position;
        self.eat("::");
        let mut segments = vec![self.name("the path of a part")?];
        let mut imports_several = false;
        while self.eat("::") {
            imports_several = self.sees("*") || self.sees_group(Delimiter::Brace);
            if !imports_several {
                segments.push(self.name("a name")?);
            }
        }
        let is_standard = ["std", "core", "alloc"].iter().any(|name| segments[0] == name);
        if imports_several || is_standard || self.sees_word("as") {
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
