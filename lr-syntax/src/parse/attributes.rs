//! Attributes, and which items may have them.

use super::cursor::{Cursor, Parsed, Reported};
use crate::ast::{
    AstOptions, Attributes, DeclaredConflicts, Folding, ForkAttribute, Policy, Recovery, spelling,
};
use crate::cfg::Condition;
use crate::diagnostic::Place;
use crate::{fragments, rust};
use lr_core::automaton::Method;
use lr_core::table::ConflictCounts;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;

/// What attributes can stand on.
#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    Header,
    Token,
    Skip,
    Fragment,
    External,
    Rule,
    Alternative,
    Contextual,
    ContextualToken,
    Extension,
    Use,
    Other,
}

impl Host {
    /// Whether it takes the attributes of `other`.
    fn is(self, other: Self) -> bool {
        self == other
            || (self == Self::ContextualToken && matches!(other, Self::Token | Self::Contextual))
    }
}

/// Each attribute, the items that take it, and those in words.
const KNOWN: &[(&str, &[Host], &str)] = &[
    ("method", &[Host::Header], "the header"),
    ("ignore_case", &[Host::Header], "the header"),
    ("bytes", &[Host::Header], "the header"),
    ("capacity", &[Host::Header], "the header"),
    ("conflicts", &[Host::Header], "the header"),
    ("recovery", &[Host::Header], "the header"),
    ("runtime", &[Host::Header], "the header"),
    ("nodes", &[Host::Header], "the header"),
    ("ast", &[Host::Header], "the header"),
    ("same_as", &[Host::Rule], "a rule"),
    ("node", &[Host::Alternative], "an alternative"),
    ("name", &[Host::Token, Host::External, Host::Rule], "a token or a rule"),
    ("missing", &[Host::Token, Host::External, Host::Rule], "a token or a rule"),
    ("hidden", &[Host::Token, Host::External], "a token"),
    ("priority", &[Host::Token, Host::Skip], "a token or a skip"),
    ("scan", &[Host::Token, Host::Skip], "a token or a skip"),
    ("not_before", &[Host::Token], "a token"),
    ("observe", &[Host::Token, Host::Rule], "a token or a rule"),
    ("push", &[Host::Token, Host::Skip], "a token or a skip"),
    ("pop", &[Host::Token, Host::Skip], "a token or a skip"),
    (
        "cfg",
        &[
            Host::Rule,
            Host::Alternative,
            Host::Token,
            Host::Skip,
            Host::Fragment,
            Host::External,
            Host::Extension,
            Host::Use,
        ],
        "a rule, an alternative, a token, a skip, a fragment or a `use`",
    ),
    ("inline", &[Host::Rule], "a rule"),
    ("infallible", &[Host::Alternative], "an alternative"),
    ("prec", &[Host::Alternative], "an alternative"),
    ("fork", &[Host::Alternative, Host::Contextual], "an alternative or a `contextual` list"),
    ("mistake", &[Host::Alternative], "an alternative"),
    ("prefer_shift", &[Host::Alternative], "an alternative"),
];

impl Cursor<'_> {
    /// The brackets of the attributes that come next. What they stand on is not yet known.
    pub fn attribute_groups(&mut self) -> Vec<Group> {
        let mut groups = Vec::new();
        while self.eat("#") {
            groups.extend(self.group(Delimiter::Bracket, "`[` after `#`"));
        }
        groups
    }

    /// Reads `groups` as the attributes of a `host`. A faulty one is reported and left out.
    pub fn attributes(&mut self, groups: &[Group], host: Host) -> Attributes {
        let (mut attributes, mut seen) = (Attributes::default(), Vec::new());
        for group in groups {
            let fragment = self.inside(group).eat_group(Delimiter::None);
            let mut cursor = self.inside(fragment.as_ref().unwrap_or(group));
            let Ok(name) = cursor.name("an attribute") else { continue };
            if name == "doc" {
                attributes.docs.extend(quote!(# #group));
            } else if name == "allow" || cursor.admits(&name, host, &mut seen) {
                let read = cursor
                    .attribute(&name, group.span().into(), &mut attributes)
                    .and_then(|()| cursor.expect_end());
                attributes.has_faulty_cfg |= read.is_err() && name == "cfg";
            }
        }
        attributes
    }

    fn admits(&mut self, name: &Ident, host: Host, seen: &mut Vec<Ident>) -> bool {
        match KNOWN.iter().find(|known| name == known.0) {
            None => {
                let known = KNOWN.iter().map(|known| known.0).chain(["allow"]);
                let error = self.diagnostics.unknown(name, "attribute", &spelling(name), known);
                if name == "precedence" || name == "assoc" {
                    error.help(
                        "declare levels with items such as `left \"+\" \"-\";`, loosest first",
                    );
                }
            }
            Some((_, hosts, words)) if !hosts.iter().any(|&it| host.is(it)) => {
                self.diagnostics.error(name, format!("`#[{name}]` belongs on {words}"));
            }
            Some(_) => match seen.iter().find(|earlier| {
                *earlier == name && !["prefer_shift", "fork", "cfg"].iter().any(|it| name == it)
            }) {
                Some(earlier) => {
                    _ = self.diagnostics.duplicate(name, &format!("`#[{name}]`"), earlier)
                }
                None => {
                    seen.push(name.clone());
                    return true;
                }
            },
        }
        false
    }

    fn attribute(&mut self, name: &Ident, place: Place, attributes: &mut Attributes) -> Parsed<()> {
        match &name.to_string()[..] {
            "ignore_case" if self.at_end() => attributes.ignore_case = Some(Folding::Ascii),
            "bytes" => attributes.bytes = true,
            "fork" if self.at_end() => attributes.fork = Some(ForkAttribute { on: None, place }),
            "pop" => attributes.pop = true,
            "hidden" => attributes.is_hidden = true,
            "infallible" => attributes.is_infallible = true,
            "inline" => attributes.inline = true,
            "name" => {
                self.expect("=")?;
                attributes.name = Some(self.string()?);
            }
            name => {
                let arguments = self
                    .group(Delimiter::Parenthesis, &format!("arguments, as in `#[{name}(…)]`"))?;
                let mut cursor = self.inside(&arguments);
                if cursor.at_end() {
                    return cursor.expected("an argument");
                }
                cursor.arguments(name, &arguments, place, attributes)?;
                cursor.expect_end()?;
            }
        }
        Ok(())
    }

    fn arguments(
        &mut self,
        name: &str,
        brackets: &Group,
        place: Place,
        attributes: &mut Attributes,
    ) -> Parsed<()> {
        let all = |cursor: &mut Self| -> TokenStream {
            cursor.rest();
            fragments::in_brackets(brackets)
        };
        match name {
            "allow" => {
                let mut lints = TokenStream::new();
                while !self.at_end() {
                    if self.eat_word("ambiguous") {
                        attributes.allow_ambiguous = true;
                        self.eat(",");
                        continue;
                    }
                    let start = self.position;
                    while !self.at_end() && !self.eat(",") {
                        attributes.allow_unused |=
                            self.sees_word("unused") || self.sees_word("dead_code");
                        self.position += 1;
                    }
                    let lint = self.since(start);
                    lints.extend(quote!(#(#lint)*));
                }
                attributes.lints.extend((!lints.is_empty()).then(|| quote!(#[allow(#lints)])));
            }
            "cfg" => {
                let predicate = self.only_predicate(0)?;
                attributes.conditions.push(Condition { predicate, written: brackets.clone() });
            }
            "ignore_case" if self.eat_word("unicode") => {
                attributes.ignore_case = Some(Folding::Unicode)
            }
            "ignore_case" => return self.expected("`unicode`"),
            "method" => {
                let name = self.name("a method")?;
                attributes.method = Method::named(&spelling(&name));
                attributes.is_glr = name == "glr";
                if attributes.method.is_none() && !attributes.is_glr {
                    let error = self.diagnostics.unknown(&name, "method", &spelling(&name), []);
                    error.help(format!(
                        "the methods are {}",
                        lr_core::text::list(
                            Method::ALL.map(Method::name).into_iter().chain(["glr"]),
                            "and"
                        )
                    ));
                }
            }
            "capacity" if matches!(self.literal(), Some(syn::Lit::Int(it)) if matches!(it.base10_digits(), "0" | "1")) =>
            {
                self.diagnostics
                    .error(place, "a capacity must be at least 2: the start state takes one entry");
                return Err(Reported);
            }
            "capacity" => attributes.capacity = Some(all(self)),
            "runtime" => {
                self.rest();
                attributes.runtime = Some(self.checked::<syn::Path>(0)?.tokens);
            }
            "scan" => attributes.scan = Some(all(self)),
            "not_before" => attributes.not_before = Some(self.text()?),
            "observe" => attributes.observe = Some(all(self)),
            "missing" => {
                let body = match self.rest() {
                    [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => block,
                    _ => brackets,
                };
                let body = fragments::in_brackets(body);
                attributes.missing = Some(rust::action(body, self.place(0), self.diagnostics));
            }
            "mistake" => attributes.mistake = Some(self.string()?),
            "recovery" => attributes.recovery = Some(self.recovery()?),
            "priority" => attributes.priority = self.number()?,
            "nodes" => attributes.nodes = Some(self.name("a name for the module")?),
            "ast" => attributes.ast = Some(self.ast_options()?),
            "same_as" => attributes.same_as = Some(self.name("a rule")?),
            "node" => attributes.label = Some(self.name("a label")?),
            "push" => attributes.push = Some(self.name("a mode")?),
            "prec" => attributes.precedence = Some(self.atom()?),
            "fork" => {
                let atoms = self.atoms(|_| false)?;
                let fork =
                    attributes.fork.get_or_insert(ForkAttribute { on: Some(Vec::new()), place });
                if let Some(on) = &mut fork.on {
                    on.extend(atoms);
                }
            }
            "prefer_shift" => attributes.prefer_shift.extend(self.atoms(|_| false)?),
            _ => {
                attributes.conflicts =
                    Some(DeclaredConflicts { counts: self.conflict_counts()?, place })
            }
        }
        Ok(())
    }

    fn ast_options(&mut self) -> Parsed<AstOptions> {
        let module = self.name("a name for the module")?;
        let mut options = AstOptions { module, derives: None, borrows: false, visits: false };
        while self.eat(",") && !self.at_end() {
            let name = self.name("`derive(…)`, `borrow` or `visit`")?;
            match &spelling(&name)[..] {
                "borrow" => options.borrows = true,
                "visit" => options.visits = true,
                "derive" => {
                    let list =
                        self.group(Delimiter::Parenthesis, "traits, as in `derive(Debug)`")?;
                    let paths = self.inside(&list).paths()?;
                    options.derives.get_or_insert_default().extend(paths);
                }
                other => {
                    self.diagnostics.unknown(&name, "option", other, ["borrow", "derive", "visit"]);
                    return Err(Reported);
                }
            }
        }
        Ok(options)
    }

    /// Paths with commas between them, up to the end.
    fn paths(&mut self) -> Parsed<Vec<TokenStream>> {
        let mut paths = Vec::new();
        while !self.at_end() {
            let start = self.position;
            while !self.at_end() && !self.sees(",") {
                self.position += 1;
            }
            paths.push(self.checked::<syn::Path>(start)?.tokens);
            self.eat(",");
        }
        Ok(paths)
    }

    fn recovery(&mut self) -> Parsed<Recovery> {
        let mut recovery = Recovery::default();
        while !self.at_end() {
            let name =
                self.name("`error_first`, `repair_first`, `error_only`, `look_back` or `owned`")?;
            let policy = match &spelling(&name)[..] {
                "look_back" | "owned" => None,
                "error_first" => Some(Policy::ErrorFirst),
                "repair_first" => Some(Policy::RepairFirst),
                "error_only" => Some(Policy::ErrorOnly),
                other => {
                    let known = ["error_first", "repair_first", "error_only", "look_back", "owned"];
                    self.diagnostics.unknown(&name, "kind of recovery", other, known);
                    return Err(Reported);
                }
            };
            if policy.is_some() && recovery.policy.is_some() {
                let message = "choose one of `error_first`, `repair_first` and `error_only`";
                self.diagnostics.error(&name, message);
                return Err(Reported);
            }
            recovery.policy = recovery.policy.or(policy);
            recovery.looks_back |= name == "look_back";
            recovery.is_owned |= name == "owned";
            self.eat(",");
        }
        Ok(recovery)
    }

    fn conflict_counts(&mut self) -> Parsed<ConflictCounts> {
        let mut counts = ConflictCounts::default();
        while !self.at_end() {
            self.in_fragment(|cursor| cursor.conflict_count(&mut counts))
                .unwrap_or_else(|| self.conflict_count(&mut counts))?;
            self.eat(",");
        }
        Ok(counts)
    }

    fn conflict_count(&mut self, counts: &mut ConflictCounts) -> Parsed<()> {
        let count = if self.eat_word("shift_reduce") {
            &mut counts.shift_reduce
        } else if self.eat_word("reduce_reduce") {
            &mut counts.reduce_reduce
        } else {
            return self.expected("`shift_reduce` or `reduce_reduce`");
        };
        self.expect("=")?;
        *count = self.number()?;
        Ok(())
    }
}
