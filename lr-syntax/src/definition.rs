//! The passes that turn the tokens of a `grammar!` into plain BNF, in order.
//!
//! They run in two stages. [`Unconfigured::parse`] builds the syntax tree, from which the caller
//! learns what the grammar's `#[cfg]`s ask. [`Unconfigured::define`] takes the answers, and runs
//! the other passes.

use crate::cfg::{Condition, Predicate};
use crate::diagnostic::{Diagnostics, Locate};
use crate::parts::{NoParts, Parts};
use crate::{ast, derived, extensions, families, limits, lower, parse, resolve, typed};
use lr_core::collections::SortedSet;
use lr_core::grammar::ProductionId;
use proc_macro2::TokenStream;

/// A `grammar!`, read and lowered to BNF.
pub struct Definition {
    /// What was written.
    pub file: ast::File,
    /// Its tokens and rules, with names resolved and parameters filled in.
    pub scope: resolve::Scope,
    /// The plain grammar, and how each production makes its value.
    pub lowered: lower::Lowered,
    /// What `#[nodes]` asks for.
    pub nodes: Option<typed::Nodes>,
    /// What `#[ast]` asks for.
    pub ast: Option<derived::Ast>,
    /// Whether all of the source was understood, so that faults found in `lowered` are real.
    pub intact: bool,
}

impl Definition {
    /// The bindings of the nodes of a tree.
    pub fn fields(&self) -> typed::Fields {
        match &self.nodes {
            Some(nodes) => nodes.fields.clone(),
            None => typed::fields(&self.file, &self.scope, &self.lowered),
        }
    }

    /// The `#[node]` of the alternative that `production` comes from.
    pub fn label(&self, production: ProductionId) -> Option<String> {
        let origin = self.lowered.alternatives.get(self.lowered.grammar[production].origin)?;
        let rule = &self.file.rules[self.scope.rules[origin.rule].declaration?];
        rule.alternatives[origin.index].attributes.label.as_ref().map(ast::spelling)
    }
}

/// Reads the body of a `grammar!` with no configuration option set.
pub fn read(tokens: TokenStream, locate: Locate) -> (Option<Definition>, Diagnostics) {
    Unconfigured::parse(tokens, locate, &mut NoParts).define(&|predicate| predicate.holds(&[]))
}

/// A `grammar!` that is parsed, and still has all that `#[cfg]` may take out.
pub struct Unconfigured {
    file: Option<ast::File>,
    diagnostics: Diagnostics,
}

impl Unconfigured {
    /// Parses the body of a `grammar!`, and the parts that it uses.
    pub fn parse(tokens: TokenStream, locate: Locate, parts: &mut dyn Parts) -> Self {
        let mut diagnostics = Diagnostics::new(locate);
        let file = parse::file(tokens, parts, &mut diagnostics);
        let mut parsed = Self { file, diagnostics };
        let limit = limits::PREDICATES;
        if let Some(excess) = parsed.conditions().get(limit) {
            let span = excess.written.span();
            let message = format!("too many distinct #[cfg] predicates: the limit is {limit}");
            parsed.diagnostics.error(span, message);
            parsed.file = None;
        }
        parsed
    }

    /// The header, if it has a name.
    pub fn header(&self) -> Option<&ast::Header> {
        self.file.as_ref().map(|file| &file.header)
    }

    /// One condition for each distinct predicate.
    pub fn conditions(&self) -> Vec<&Condition> {
        let Some(file) = &self.file else { return Vec::new() };
        let mut all = Vec::new();
        for token in &file.tokens {
            all.push(&token.attributes);
        }
        for fragment in &file.fragments {
            all.push(&fragment.attributes);
        }
        let rules = || file.rules.iter().chain(&file.extensions);
        for rule in rules() {
            all.push(&rule.attributes);
        }
        for rule in rules() {
            for alternative in &rule.alternatives {
                all.push(&alternative.attributes);
            }
        }
        let mut seen = SortedSet::new();
        let mut conditions = Vec::new();
        for attributes in all {
            for condition in &attributes.conditions {
                if seen.insert(&condition.predicate) {
                    conditions.push(condition);
                }
            }
        }
        conditions
    }

    /// Keeps the items whose predicates all hold, and runs the other passes.
    pub fn define(self, holds: &dyn Fn(&Predicate) -> bool) -> (Option<Definition>, Diagnostics) {
        let Self { file, mut diagnostics } = self;
        let Some(mut file) = file else { return (None, diagnostics) };
        configure(&mut file, holds);
        extensions::join(&mut file, &mut diagnostics);
        parse::check_lifetimes(&mut file, &mut diagnostics);
        families::find_roots(&mut file, &mut diagnostics);
        let (scope, ast) = resolve::resolve(&file, &mut diagnostics);
        let lowered = lower::lower(&file, &scope, &mut diagnostics);
        let intact = file.intact && scope.intact && lowered.intact;
        // Typed nodes ask much the same of labels as an AST does, and one error at a place is enough.
        let mut of_nodes = diagnostics.scratch();
        let nodes = typed::nodes(&file, &scope, &lowered, &mut of_nodes);
        diagnostics.add_at_new_places(of_nodes);
        (Some(Definition { file, scope, lowered, nodes, ast, intact }), diagnostics)
    }
}

/// Removes each item and alternative that has a `#[cfg]` which does not hold.
///
/// One whose `#[cfg]` could not be read is removed too, so that it cannot be reported as a
/// duplicate. The file is then marked as incomplete, so that its name is not reported as unknown.
fn configure(file: &mut ast::File, holds: &dyn Fn(&Predicate) -> bool) {
    let mut intact = true;
    let mut stays = |attributes: &ast::Attributes| {
        intact &= !attributes.has_faulty_cfg;
        !attributes.has_faulty_cfg && attributes.conditions.iter().all(|it| holds(&it.predicate))
    };
    file.tokens.retain(|it| stays(&it.attributes));
    file.fragments.retain(|it| stays(&it.attributes));
    for rules in [&mut file.rules, &mut file.extensions] {
        rules.retain(|it| stays(&it.attributes));
        for rule in rules {
            rule.alternatives.retain(|it| stays(&it.attributes));
        }
    }
    file.intact &= intact;
    file.has_all_names &= intact;
}
