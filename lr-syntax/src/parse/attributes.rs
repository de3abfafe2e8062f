//! Attributes, and which items may have them.
//!
//! In `#[inline] rule sign { … }` the attribute comes before the word that says what it stands on.
//! So the brackets are first set aside, and are read once their [`Target`] is known. An attribute
//! that does not belong there is reported and left out, so later passes need not check for one.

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
pub enum Target {
    Header,
    Token,
    Skip,
    Fragment,
    /// A line of `extern`.
    External,
    Rule,
    Alternative,
    /// A `contextual` list.
    Contextual,
    ContextualToken,
    /// An `extend rule`.
    Extension,
    Use,
    /// Anything that takes only doc comments and `#[allow]`.
    Other,
}

impl Target {
    /// Whether it takes the attributes of `other`.
    fn counts_as(self, other: Self) -> bool {
        self == other
            || (self == Self::ContextualToken && matches!(other, Self::Token | Self::Contextual))
    }
}

/// The attributes that one item may have more than once.
const REPEATABLE: [&str; 3] = ["prefer_shift", "fork", "cfg"];

/// Each attribute's name, the targets that take it, and what a message calls those targets.
const KNOWN: &[(&str, &[Target], &str)] = &[
    ("method", &[Target::Header], "the header"),
    ("ignore_case", &[Target::Header], "the header"),
    ("bytes", &[Target::Header], "the header"),
    ("capacity", &[Target::Header], "the header"),
    ("conflicts", &[Target::Header], "the header"),
    ("recovery", &[Target::Header], "the header"),
    ("runtime", &[Target::Header], "the header"),
    ("nodes", &[Target::Header], "the header"),
    ("ast", &[Target::Header], "the header"),
    ("same_as", &[Target::Rule], "a rule"),
    ("node", &[Target::Alternative], "an alternative"),
    ("name", &[Target::Token, Target::External, Target::Rule], "a token or a rule"),
    ("missing", &[Target::Token, Target::External, Target::Rule], "a token or a rule"),
    ("hidden", &[Target::Token, Target::External], "a token"),
    ("priority", &[Target::Token, Target::Skip], "a token or a skip"),
    ("scan", &[Target::Token, Target::Skip], "a token or a skip"),
    ("not_before", &[Target::Token], "a token"),
    ("observe", &[Target::Token, Target::Rule], "a token or a rule"),
    ("push", &[Target::Token, Target::Skip], "a token or a skip"),
    ("pop", &[Target::Token, Target::Skip], "a token or a skip"),
    (
        "cfg",
        &[
            Target::Rule,
            Target::Alternative,
            Target::Token,
            Target::Skip,
            Target::Fragment,
            Target::External,
            Target::Extension,
            Target::Use,
        ],
        "a rule, an alternative, a token, a skip, a fragment or a `use`",
    ),
    ("inline", &[Target::Rule], "a rule"),
    ("infallible", &[Target::Alternative], "an alternative"),
    ("prec", &[Target::Alternative], "an alternative"),
    ("fork", &[Target::Alternative, Target::Contextual], "an alternative or a `contextual` list"),
    ("mistake", &[Target::Alternative], "an alternative"),
    ("prefer_shift", &[Target::Alternative], "an alternative"),
];

impl Cursor<'_> {
    /// The brackets of the attributes that come next. What they stand on is not yet known.
    pub fn attribute_groups(&mut self) -> Vec<Group> {
        let mut groups = Vec::new();
        while self.eat("#") {
            if let Ok(group) = self.group(Delimiter::Bracket, "`[` after `#`") {
                groups.push(group);
            }
        }
        groups
    }

    /// Reads `groups` as the attributes of a `target`. A faulty one is reported and left out.
    pub fn attributes(&mut self, groups: &[Group], target: Target) -> Attributes {
        let mut attributes = Attributes::default();
        let mut seen = Vec::new();
        for group in groups {
            // In `#[$meta]`, all of the attribute is one `macro_rules!` fragment.
            let fragment = self.inside(group).eat_group(Delimiter::None);
            let mut cursor = self.inside(fragment.as_ref().unwrap_or(group));
            let Ok(name) = cursor.name("an attribute") else { continue };
            if name == "doc" {
                attributes.docs.extend(quote!(# #group));
            } else if name == "allow" || cursor.admits(&name, target, &mut seen) {
                let result = cursor
                    .attribute(&name, group.span().into(), &mut attributes)
                    .and_then(|()| cursor.expect_end());
                attributes.has_faulty_cfg |= result.is_err() && name == "cfg";
            }
        }
        attributes
    }

    /// Whether the attribute `name` may stand on `target` after those `seen`, which it then joins.
    /// If it may not, the reason is reported.
    fn admits(&mut self, name: &Ident, target: Target, seen: &mut Vec<Ident>) -> bool {
        let Some((_, targets, description)) = KNOWN.iter().find(|known| name == known.0) else {
            let known = KNOWN.iter().map(|known| known.0).chain(["allow"]);
            let error = self.diagnostics.unknown(name, "attribute", &spelling(name), known);
            if name == "precedence" || name == "assoc" {
                error.help("declare levels with items such as `left \"+\" \"-\";`, loosest first");
            }
            return false;
        };
        if !targets.iter().any(|&it| target.counts_as(it)) {
            self.diagnostics.error(name, format!("`#[{name}]` belongs on {description}"));
            return false;
        }
        let is_repeatable = REPEATABLE.iter().any(|it| name == it);
        if !is_repeatable && let Some(earlier) = seen.iter().find(|it| *it == name) {
            self.diagnostics.duplicate(name, &format!("`#[{name}]`"), earlier);
            return false;
        }
        seen.push(name.clone());
        true
    }

    /// Reads what follows the `name` of an attribute into `attributes`.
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

    /// Reads the arguments of the attribute `name`. The cursor is inside their `brackets`.
    fn arguments(
        &mut self,
        name: &str,
        brackets: &Group,
        place: Place,
        attributes: &mut Attributes,
    ) -> Parsed<()> {
        let all_as_rust = |cursor: &mut Self| -> TokenStream {
            cursor.take_rest();
            fragments::in_brackets(brackets)
        };
        match name {
            "allow" => self.allowed_lints(attributes),
            "cfg" => {
                let predicate = self.only_predicate(0)?;
                attributes.conditions.push(Condition { predicate, written: brackets.clone() });
            }
            "ignore_case" if self.eat_word("unicode") => {
                attributes.ignore_case = Some(Folding::Unicode)
            }
            "ignore_case" => return self.expected("`unicode`"),
            "method" => self.method(attributes)?,
            "capacity"
                if let Some(syn::Lit::Int(capacity)) = self.peek_literal()
                    && matches!(capacity.base10_digits(), "0" | "1") =>
            {
                self.diagnostics
                    .error(place, "a capacity must be at least 2: the start state takes one entry");
                return Err(Reported);
            }
            "capacity" => attributes.capacity = Some(all_as_rust(self)),
            "runtime" => {
                self.take_rest();
                attributes.runtime = Some(self.rust_since::<syn::Path>(0)?.tokens);
            }
            "scan" => attributes.scan = Some(all_as_rust(self)),
            "not_before" => attributes.not_before = Some(self.text()?),
            "observe" => attributes.observe = Some(all_as_rust(self)),
            "missing" => {
                let body = match self.take_rest() {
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
            // Of the attributes in `KNOWN`, only `conflicts` is left.
            _ => {
                let counts = self.conflict_counts()?;
                attributes.conflicts = Some(DeclaredConflicts { counts, place });
            }
        }
        Ok(())
    }

    /// The arguments of `#[allow]`. `ambiguous` is the grammar's own lint. All others are passed on
    /// to the compiler, and `unused` and `dead_code` also silence the grammar's warnings.
    fn allowed_lints(&mut self, attributes: &mut Attributes) {
        let mut lints = TokenStream::new();
        while !self.at_end() {
            if self.eat_word("ambiguous") {
                attributes.allow_ambiguous = true;
                self.eat(",");
                continue;
            }
            let start = self.position;
            while !self.at_end() && !self.eat(",") {
                attributes.allow_unused |= self.sees_word("unused") || self.sees_word("dead_code");
                self.position += 1;
            }
            let lint = self.since(start);
            lints.extend(quote!(#(#lint)*));
        }
        if !lints.is_empty() {
            attributes.lints.extend(quote!(#[allow(#lints)]));
        }
    }

    /// The argument of `#[method]`.
    fn method(&mut self, attributes: &mut Attributes) -> Parsed<()> {
        let name = self.name("a method")?;
        attributes.method = Method::named(&spelling(&name));
        attributes.is_glr = name == "glr";
        if attributes.method.is_none() && !attributes.is_glr {
            let methods = Method::ALL.map(Method::name).into_iter().chain(["glr"]);
            let help = format!("the methods are {}", lr_core::text::list(methods, "and"));
            self.diagnostics.unknown(&name, "method", &spelling(&name), []).help(help);
        }
        Ok(())
    }

    /// The arguments of `#[ast]`.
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
            paths.push(self.rust_since::<syn::Path>(start)?.tokens);
            self.eat(",");
        }
        Ok(paths)
    }

    /// The arguments of `#[recovery]`.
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

    /// The arguments of `#[conflicts]`.
    fn conflict_counts(&mut self) -> Parsed<ConflictCounts> {
        let mut counts = ConflictCounts::default();
        while !self.at_end() {
            self.in_fragment(|cursor| cursor.conflict_count(&mut counts))
                .unwrap_or_else(|| self.conflict_count(&mut counts))?;
            self.eat(",");
        }
        Ok(counts)
    }

    /// `shift_reduce = N` or `reduce_reduce = N`.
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
