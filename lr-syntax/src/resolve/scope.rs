//! What resolution gives: rules as sequences and choices of typed symbols.
//!
//! The alternative `"-"? n:NUM => …` is a [`Sequence`] of two [`Term`]s. The first is a choice
//! between a sequence that builds `Some` and an empty one that builds `None`. The second is a
//! token.
//!
//! Every term has a type, and every sequence has a [`Construction`] that says how its value is
//! made. Tokens, rules and actions are referred to by their indices in the [`Scope`].

use super::{Levels, TokenId, Tokens};
use crate::ast::{Binding, Code, Side};
use crate::diagnostic::Place;
use crate::types::Type;
use lr_core::grammar::Fork;
use lr_core::precedence::Precedence;
use proc_macro2::{Ident, TokenStream};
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
    /// Whether any rule has `@start` or `@end`.
    pub has_positions: bool,
}

/// A rule without parameters.
pub struct Rule {
    /// As messages show it, such as `expr`, `parens<expr>` or `expr+`.
    pub name: String,
    /// Its declaration in [`File::rules`](crate::ast::File::rules). A list has none.
    pub declaration: Option<usize>,
    /// The first rule that was made from the same place in the source.
    pub first_instance: RuleId,
    /// Whether it is expanded at each use.
    pub inline: bool,
    /// Its type.
    pub ty: Type,
    /// Its name in its declaration, or the first use of a list.
    pub place: Place,
    /// Its alternatives, each a [`TermKind::Sequence`].
    pub alternatives: Vec<Rc<Term>>,
    /// `#[missing]`
    pub missing: Option<ActionId>,
}

/// A symbol or sugar, resolved.
#[derive(Clone)]
pub struct Term {
    /// What it is made of.
    pub kind: TermKind,
    /// The type that it has when it is bound.
    pub ty: Type,
    /// As messages show it.
    pub name: String,
    /// Where it was written.
    pub place: Place,
    /// The arguments of a rule, or the element and separator of a list, as this use has them.
    /// Uses that differ only in their bindings share one rule.
    pub(crate) arguments: Vec<Rc<Term>>,
    /// The position of the parameter that it stands for, in the rule where it stands.
    pub(crate) parameter: Option<usize>,
    /// Whether it has a value when it is not bound, which literals do not.
    pub(super) valued: bool,
    /// Equal for terms that match the same and make the same value.
    pub(super) key: String,
    /// How deeply sugar and arguments are nested in it.
    pub(super) depth: usize,
}

impl Term {
    /// The tokens that it rules out, if it is a `!(…)`.
    pub fn forbidden(&self) -> &[TokenId] {
        if let TermKind::Sequence(sequence) = &self.kind { &sequence.forbidden } else { &[] }
    }

    /// Whether it has a value when it is not bound.
    pub(crate) fn has_value(&self) -> bool {
        self.valued
    }

    /// Whether it is `()`, a position or a `!(…)`, and so never has any text.
    pub fn is_marker(&self) -> bool {
        matches!(&self.kind, TermKind::Sequence(sequence) if sequence.items.is_empty())
    }

    /// Whether it is an alternative that its guard leaves out, and so a choice of nothing.
    pub fn is_left_out(&self) -> bool {
        matches!(&self.kind, TermKind::Choice(options) if options.is_empty())
    }
}

/// What a [`Term`] is made of.
#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a term is always behind an `Rc`")]
pub enum TermKind {
    /// A token.
    Token {
        /// Which one.
        token: TokenId,
        /// Whether it stands for its text and not for a computed value.
        gives_text: bool,
    },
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
    /// By item: the name before it. A sequence that sugar made has no entries.
    pub bindings: Vec<Option<Ident>>,
    /// How the value is made.
    pub value: Construction,
    /// `#[prec]`
    pub precedence: Option<PrecedenceOverride>,
    /// `#[prefer_shift]`
    pub prefer_shift: Vec<TokenId>,
    /// `#[fork]`
    pub fork: Option<Fork<TokenId>>,
    /// `#[mistake]`
    pub mistake: Option<String>,
    /// The tokens of a `!(…)`, which is a sequence without items.
    pub forbidden: Vec<TokenId>,
}

/// What a `#[prec]` stands for.
#[derive(Clone, Copy)]
pub enum PrecedenceOverride {
    /// The precedence of a level.
    Level(Precedence),
    /// No precedence, as it names a token that is on no level.
    Unranked,
}

impl PrecedenceOverride {
    /// The precedence that it gives a production.
    pub fn precedence(self) -> Option<Precedence> {
        match self {
            Self::Level(precedence) => Some(precedence),
            Self::Unranked => None,
        }
    }
}

/// How a [`Sequence`] makes its value.
#[derive(Clone)]
pub struct Construction {
    /// What is done with the values.
    pub build: Build,
    /// The positions of the items whose values that takes.
    pub arguments: Vec<usize>,
}

/// What a [`Construction`] does with its arguments.
#[derive(Clone)]
pub enum Build {
    /// The one value, or a tuple of none or several.
    Tuple,
    /// The value that `Tuple` would give, where the type that is wanted is spelled differently. The
    /// compiler is to check that the two agree, and to report it at this place if they do not.
    Checked(Type, Place),
    /// The user's code.
    Action(ActionId),
    /// `Some` of the one value.
    Some,
    /// `None`.
    None,
    /// A tuple of `count` options. That at `index` has the values, and the others are `None`.
    OneOf {
        /// Which option was taken.
        index: usize,
        /// How many there are.
        count: usize,
    },
    /// A list of the values.
    List,
    /// The first value, a list, with the second added.
    Append,
    /// The position at which the sequence, which is empty, stands.
    Position(Side),
}

/// A variable of an action.
pub struct TypedBinding {
    /// As it was written.
    pub binding: Binding,
    /// The type of the symbol that it binds.
    pub ty: Type,
}

/// An action of a rule, with its types filled in.
pub struct Action {
    /// The bound symbols, in the order of [`Construction::arguments`].
    pub bindings: Vec<TypedBinding>,
    /// The code.
    pub code: Code,
    /// For each of the code's spans: the position of its symbol, or `None` for the alternative's.
    pub spans: Vec<Option<usize>>,
    /// Whether it is given the error that `syntax_error!()` stands for.
    pub takes_error: bool,
    /// Whether it is derived, and its value is a level higher in the AST than those that it takes.
    pub adds_height: bool,
    /// The type of its value.
    pub ty: Type,
    /// The `#[allow]`s of its rule and its alternative.
    pub lints: TokenStream,
}
