//! Resolves names, fills in the parameters of rules, and works out the type of every symbol.
//!
//! All sugar becomes sequences and choices here. `x?` is a choice between `Some(x)` and `None`,
//! `x+` is a rule of its own, and `x*` is a choice between that and an empty list.

mod alternatives;
mod levels;
mod sugar;
mod terms;
mod tokens;

pub use levels::Levels;
pub use tokens::{Token, TokenId, Tokens};

use crate::ast::{self, Binding, Code, spelling};
use crate::diagnostic::{Diagnostics, Place};
use crate::types::Type;
use lr_core::precedence::Precedence;
use proc_macro2::TokenStream;
use std::collections::BTreeMap;
use std::rc::Rc;

/// An index into [`Scope::rules`].
pub type RuleId = usize;
/// An index into [`Scope::actions`].
pub type ActionId = usize;

/// Everything that a grammar declares or implies.
pub struct Scope {
    /// The tokens.
    pub tokens: Tokens,
    /// The precedence levels.
    pub levels: Levels,
    /// The rules: first those without parameters in source order, then instances and lists.
    pub rules: Vec<Rule>,
    /// The actions of all rules, used or not.
    pub actions: Vec<Action>,
    /// Whether no alternative had to be left out.
    pub intact: bool,
}

/// A rule without parameters.
pub struct Rule {
    /// As messages show it, such as `expr`, `parens<expr>` or `expr+`.
    pub name: String,
    /// Its declaration in [`ast::File::rules`]. A list has none.
    pub declaration: Option<usize>,
    /// Whether it is expanded at each use.
    pub inline: bool,
    /// Its type.
    pub ty: Type,
    /// Its name in its declaration, or the first use of a list.
    pub place: Place,
    /// Its alternatives, each a [`Shape::Sequence`].
    pub alternatives: Vec<Rc<Term>>,
}

/// A symbol or sugar, resolved.
pub struct Term {
    /// What it is made of.
    pub shape: Shape,
    /// The type that it has when it is bound.
    pub ty: Type,
    /// As messages show it.
    pub name: String,
    /// Where it was written.
    pub place: Place,
    /// Whether it has a value when it is not bound, which literals do not.
    valued: bool,
    /// Equal for terms that match the same and make the same value.
    key: String,
    depth: usize,
}

/// What a [`Term`] is made of.
#[derive(Clone)]
pub enum Shape {
    /// A token, and whether it stands for its text and not for a computed value.
    Token(TokenId, bool),
    /// A rule.
    Rule(RuleId),
    /// Terms one after another.
    Sequence(Sequence),
    /// One of several sequences.
    Choice(Vec<Rc<Term>>),
}

/// Terms one after another, and the value that they make.
#[derive(Clone)]
pub struct Sequence {
    /// The terms.
    pub items: Vec<Rc<Term>>,
    /// What is done with the values.
    pub build: Build,
    /// The positions of the items whose values that takes.
    pub arguments: Vec<usize>,
    /// `#[prec]`, and what it stands for.
    pub precedence: Option<Option<Precedence>>,
    /// `#[prefer_shift]`
    pub prefer_shift: Vec<TokenId>,
}

/// How a [`Sequence`] makes its value of its arguments.
#[derive(Clone)]
pub enum Build {
    /// The one value, or a tuple of none or several.
    Tuple,
    /// The same, which the compiler is to check against a type that is spelled differently.
    Checked(Type, Place),
    /// The user's code.
    Action(ActionId),
    /// `Some` of the one value.
    Some,
    /// `None`.
    None,
    /// A list of the values.
    List,
    /// The first value, a list, with the second added.
    Append,
}

/// An action of a rule, with its types filled in.
pub struct Action {
    /// The bound symbols, in the order of [`Sequence::arguments`].
    pub bindings: Vec<(Binding, Type)>,
    /// The code.
    pub code: Code,
    /// For each of the code's spans: the position of its symbol, or `None` for the alternative's.
    pub spans: Vec<Option<usize>>,
    /// The type of its value.
    pub ty: Type,
    /// The `#[allow]`s of its rule and its alternative.
    pub lints: TokenStream,
}

/// The arguments of the rule that is being resolved, by the names of its parameters.
type Arguments = Vec<(String, Rc<Term>)>;

struct Resolver<'a> {
    file: &'a ast::File,
    diagnostics: &'a mut Diagnostics,
    scope: Scope,
    /// By name: the index of a rule's declaration.
    declarations: BTreeMap<String, usize>,
    /// By key: the rules made so far.
    instances: BTreeMap<String, RuleId>,
    /// The rules whose alternatives are still to be resolved. Taking the newest first finds
    /// endless instantiation at once.
    pending: Vec<(RuleId, Arguments)>,
    instantiations: usize,
}

pub(crate) fn resolve(file: &ast::File, diagnostics: &mut Diagnostics) -> Scope {
    let tokens = Tokens::declare(file, diagnostics);
    let scope = Scope {
        tokens,
        levels: Levels::default(),
        rules: Vec::new(),
        actions: Vec::new(),
        intact: true,
    };
    let (declarations, instances, pending) = Default::default();
    let mut resolver =
        Resolver { file, diagnostics, scope, declarations, instances, pending, instantiations: 0 };
    resolver.declare_rules();
    resolver.declare_levels();
    resolver.pending.reverse();
    while let Some((rule, arguments)) = resolver.pending.pop() {
        resolver.resolve_rule(rule, &arguments);
    }
    resolver.check_unused_templates();
    resolver.mark_contextual();
    resolver.scope
}

impl Resolver<'_> {
    fn declare_rules(&mut self) {
        for (index, rule) in self.file.rules.iter().enumerate() {
            let name = spelling(&rule.name);
            let token = self.scope.tokens.named(&name).map(|token| self.scope.tokens[token].span);
            let earlier = self.declarations.get(&name).map(|&it| self.file.rules[it].name.span());
            if name == "error" {
                self.diagnostics
                    .error(&rule.name, "`error` is reserved for recovery")
                    .help("choose another name");
            } else if let Some(earlier) = token.or(earlier) {
                self.diagnostics.duplicate(&rule.name, &format!("`{name}`"), earlier);
                self.scope.intact = false;
            } else {
                self.declarations.insert(name, index);
                if rule.parameters.is_empty() {
                    self.instance(index, Vec::new());
                } else if !rule.visibility.is_empty() {
                    let help = "make an entry of one use of it, as in `pub rule numbers -> … { list<NUM> }`";
                    self.diagnostics
                        .error(&rule.name, "a rule with parameters cannot be `pub`")
                        .help(help);
                }
            }
        }
    }

    fn resolve_rule(&mut self, id: RuleId, arguments: &Arguments) {
        let Some(declaration) = self.scope.rules[id].declaration else { return };
        let (rule, ty) = (&self.file.rules[declaration], self.scope.rules[id].ty.clone());
        let alternatives =
            rule.alternatives.iter().map(|it| self.alternative(rule, it, &ty, arguments));
        self.scope.rules[id].alternatives = alternatives.collect();
    }

    /// A rule with parameters that nothing uses can still have unknown names in it.
    fn check_unused_templates(&mut self) {
        let used: lr_core::bit_set::BitSet =
            self.scope.rules.iter().filter_map(|rule| rule.declaration).collect();
        for index in
            self.declarations.values().copied().filter(|&it| !used.contains(it)).collect::<Vec<_>>()
        {
            let parameters = self.file.rules[index].parameters.iter();
            let arguments =
                parameters.map(|name| self.unknown(&spelling(name), name.into())).collect();
            self.instance(index, arguments);
            if let Some((rule, arguments)) = self.pending.pop() {
                self.resolve_rule(rule, &arguments);
            }
            self.pending.clear();
        }
    }

    fn mark_contextual(&mut self) {
        for atom in &self.file.contextual {
            if let Some(token) = self.token(atom) {
                self.scope.tokens[token].contextual = Some(atom.span());
            }
        }
    }
}
