//! The syntax tree of a `grammar!`: what was written, before any name is resolved.
//!
//! ```text
//! rule sum -> i64 { a:sum "+" b:NUM => a + b, NUM }
//! ```
//!
//! This is a [`Rule`] with two [`Alternative`]s. The first has three [`Term`]s, of which two have a
//! [`Binding`], and its action `a + b` is a [`Code`].
//!
//! Rust code is kept as the user's own tokens, so that the compiler's errors point into the
//! grammar.

use crate::cfg::Condition;
use crate::diagnostic::Place;
use crate::generics::Generic;
use crate::types::Type;
use lr_core::automaton::Method;
use lr_core::precedence::Associativity;
use lr_core::table::ConflictCounts;
use proc_macro2::{Ident, Span, TokenStream};

/// All that stands between the macro's brackets.
pub struct File {
    /// `VIS grammar Name<generics>(parameters) where …;`
    pub header: Header,
    /// `type Error = …;`
    pub error: Option<TokenStream>,
    /// Whether the error type borrows or names a generic, so that no `ParseError` can hold it.
    pub error_borrows_or_is_generic: bool,
    /// `type Position = …;`
    pub position: Option<TokenStream>,
    /// `type Scanner = …;`
    pub scanner: Option<TokenStream>,
    /// The type after `extern`.
    pub external: Option<TokenStream>,
    /// The tokens and skips, of all modes and of `extern`.
    pub tokens: Vec<Token>,
    /// The fragments of regexes.
    pub fragments: Vec<Fragment>,
    /// The modes besides `default`, which is mode 0.
    pub modes: Vec<Ident>,
    /// What `contextual` lists.
    pub contextual: Vec<Contextual>,
    /// The precedence levels, loosest first.
    pub levels: Vec<Level>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// Each `extend rule`, until it is joined to its rule.
    pub extensions: Vec<Rule>,
    /// How many alternatives have been read.
    pub alternative_count: usize,
    /// Whether no item or alternative had to be passed over.
    pub intact: bool,
    /// Whether no item was passed over that may have declared a name.
    pub has_all_names: bool,
}

impl File {
    /// The type of positions.
    pub fn position_type(&self) -> Type {
        let default = || quote::quote!(::core::primitive::usize);
        Type::written(self.position.clone().unwrap_or_else(default))
    }

    /// The type of the tokens of `parse_owned`.
    pub fn owned_token_type(&self) -> TokenStream {
        let input = Type::input(self.header.attributes.bytes);
        self.external.clone().unwrap_or_else(|| quote::quote!(__lr::Lexeme<'input, #input>))
    }

    /// The type of `error` under `#[recovery(owned)]`.
    pub fn skipped_type(&self) -> Type {
        let grammar = &self.header.name;
        let position = self.position_type();
        let token = self.owned_token_type();
        Type::written(quote::quote!(__lr::Skipped<#grammar, #position, #token>))
    }

    /// Whether it has `#[recovery(owned)]`.
    pub fn owns_errors(&self) -> bool {
        self.header.attributes.recovery.is_some_and(|it| it.is_owned)
    }

    /// A file that has only its `header`.
    pub(crate) fn new(header: Header) -> Self {
        Self {
            header,
            error: None,
            error_borrows_or_is_generic: false,
            position: None,
            scanner: None,
            external: None,
            tokens: Vec::new(),
            fragments: Vec::new(),
            modes: Vec::new(),
            contextual: Vec::new(),
            levels: Vec::new(),
            rules: Vec::new(),
            extensions: Vec::new(),
            alternative_count: 0,
            intact: true,
            has_all_names: true,
        }
    }
}

/// The line `grammar Name;` or `part Name;`, with all that belongs to it.
pub struct Header {
    /// Its attributes.
    pub attributes: Attributes,
    /// `pub`, `pub(crate)` or nothing.
    pub visibility: TokenStream,
    /// The grammar type's name.
    pub name: Ident,
    /// The generics.
    pub generics: Vec<Generic>,
    /// `where …`, or nothing.
    pub where_clause: TokenStream,
    /// The parameters.
    pub parameters: Vec<Parameter>,
}

/// `name: Type`, in the header.
pub struct Parameter {
    /// Its name.
    pub name: Ident,
    /// Its type.
    pub ty: TokenStream,
}

/// `#[fork]`
#[derive(Clone)]
pub struct ForkAttribute {
    /// The tokens that it lists, if it has a list.
    pub on: Option<Vec<Atom>>,
    /// The attribute.
    pub place: Place,
}

/// A token that `contextual` lists.
pub struct Contextual {
    /// The token.
    pub atom: Atom,
    /// Whether the list has `#[fork]`.
    pub forks: bool,
    /// `#[allow(unused)]`
    pub allow_unused: bool,
}

/// `#[conflicts(…)]`
#[derive(Clone, Copy)]
pub struct DeclaredConflicts {
    /// How many there are said to be.
    pub counts: ConflictCounts,
    /// The attribute.
    pub place: Place,
}

/// The attributes of any item. The parser lets each kind of item have only its own.
#[derive(Default)]
pub struct Attributes {
    /// Doc comments.
    pub docs: TokenStream,
    /// `#[allow]` of lints that are the compiler's business.
    pub lints: TokenStream,
    /// `#[allow(unused)]`
    pub allow_unused: bool,
    /// Each `#[cfg(…)]`.
    pub conditions: Vec<Condition>,
    /// Whether it has a `#[cfg]` that could not be read, and so is not in `conditions`.
    pub has_faulty_cfg: bool,
    /// `#[method(M)]`
    pub method: Option<Method>,
    /// `#[ignore_case]`
    pub ignore_case: Option<Folding>,
    /// `#[bytes]`
    pub bytes: bool,
    /// `#[capacity(N)]`
    pub capacity: Option<TokenStream>,
    /// `#[conflicts(…)]`
    pub conflicts: Option<DeclaredConflicts>,
    /// `#[runtime(path)]`
    pub runtime: Option<TokenStream>,
    /// `#[nodes(module)]`
    pub nodes: Option<Ident>,
    /// `#[ast(module, …)]`
    pub ast: Option<AstOptions>,
    /// `#[same_as(rule)]`
    pub same_as: Option<Ident>,
    /// `#[node(Label)]`
    pub label: Option<Ident>,
    /// `#[name = "…"]`
    pub name: Option<String>,
    /// `#[missing(expr)]`
    pub missing: Option<Code>,
    /// `#[priority(N)]`
    pub priority: i32,
    /// `#[scan(path)]`
    pub scan: Option<TokenStream>,
    /// `#[not_before(pattern)]`
    pub not_before: Option<Text>,
    /// `#[observe(path)]`
    pub observe: Option<TokenStream>,
    /// `#[push(mode)]`
    pub push: Option<Ident>,
    /// `#[pop]`
    pub pop: bool,
    /// `#[hidden]`
    pub is_hidden: bool,
    /// `#[inline]`
    pub inline: bool,
    /// `#[infallible]`
    pub is_infallible: bool,
    /// `#[prec(X)]`
    pub precedence: Option<Atom>,
    /// `#[prefer_shift(…)]`
    pub prefer_shift: Vec<Atom>,
    /// `#[fork]` or `#[fork(…)]`
    pub fork: Option<ForkAttribute>,
    /// `#[method(glr)]`
    pub is_glr: bool,
    /// `#[allow(ambiguous)]`
    pub allow_ambiguous: bool,
    /// `#[mistake("…")]`
    pub mistake: Option<String>,
    /// `#[recovery(…)]`
    pub recovery: Option<Recovery>,
}

/// `#[ast(module, …)]`
#[derive(Clone)]
pub struct AstOptions {
    /// The name of the module.
    pub module: Ident,
    /// The paths in `derive(…)`, if it has that.
    pub derives: Option<Vec<TokenStream>>,
    /// `borrow`
    pub borrows: bool,
    /// `visit`
    pub visits: bool,
}

/// `#[recovery(…)]`
#[derive(Clone, Copy, Default)]
pub struct Recovery {
    /// How `error` alternatives and repairs share the work, if it says so.
    pub policy: Option<Policy>,
    /// `look_back`
    pub looks_back: bool,
    /// `owned`
    pub is_owned: bool,
}

/// How `error` alternatives and repairs share the work.
#[derive(Clone, Copy, PartialEq)]
pub enum Policy {
    /// `error_first`
    ErrorFirst,
    /// `repair_first`
    RepairFirst,
    /// `error_only`
    ErrorOnly,
}

/// The letters whose case `#[ignore_case]` ignores.
#[derive(Clone, Copy, PartialEq)]
pub enum Folding {
    /// Those of ASCII.
    Ascii,
    /// All, by simple case folding.
    Unicode,
}

/// `fragment NAME = r"…";`
pub struct Fragment {
    /// Its attributes.
    pub attributes: Attributes,
    /// Its name.
    pub name: Ident,
    /// Its pattern, unless that could not be read.
    pub pattern: Option<Text>,
}

/// A literal or a regex.
#[derive(Clone)]
pub struct Text {
    /// Its contents, escapes undone.
    pub value: Vec<u8>,
    /// Whether it is a raw string, and so a regex.
    pub is_regex: bool,
    /// Whether it has the prefix `b`.
    pub is_bytes: bool,
    /// As messages show it.
    pub spelling: String,
    /// Where it was written.
    pub span: Span,
}

/// A way to refer to a token or a level.
#[derive(Clone)]
pub enum Atom {
    /// By name.
    Name(Ident),
    /// By pattern.
    Text(Text),
}

impl Atom {
    /// Where it was written.
    pub fn span(&self) -> Span {
        match self {
            Self::Name(name) => name.span(),
            Self::Text(text) => text.span,
        }
    }

    /// As messages show it.
    pub fn spelling(&self) -> String {
        match self {
            Self::Name(name) => spelling(name),
            Self::Text(text) => text.spelling.clone(),
        }
    }
}

/// A name without any `r#`.
pub fn spelling(name: &Ident) -> String {
    let name = name.to_string();
    name.strip_prefix("r#").map(str::to_owned).unwrap_or(name)
}

/// A `token`, a `skip`, or a line of `extern`.
pub struct Token {
    /// Its attributes.
    pub attributes: Attributes,
    /// What rules call it. A skip has no name.
    pub name: Option<Atom>,
    /// The number of its mode: 0 for `default`, or one more than an index into [`File::modes`].
    pub mode: usize,
    /// Its patterns.
    pub patterns: Vec<Text>,
    /// Its Rust pattern, under `extern`.
    pub external: Option<TokenStream>,
    /// The type after `->`.
    pub ty: Option<Type>,
    /// What the action calls the text.
    pub binding: Option<Binding>,
    /// The action.
    pub action: Option<Code>,
    /// Whether it is a `contextual token`. A `contextual` list is kept apart.
    pub is_contextual: bool,
}

/// A precedence level: one line of `left`, `right`, `nonassoc` or `precedence`.
pub struct Level {
    /// What its keyword says.
    pub associativity: Associativity,
    /// What is on the level.
    pub members: Vec<Atom>,
    /// `#[allow(unused)]`
    pub allow_unused: bool,
}

/// `rule name<X> -> Type { … }`
pub struct Rule {
    /// Its attributes.
    pub attributes: Attributes,
    /// `pub`, `pub(crate)` or nothing. A rule that has a visibility is an entry.
    pub visibility: TokenStream,
    /// Its name.
    pub name: Ident,
    /// Its parameters.
    pub parameters: Vec<Ident>,
    /// Its type.
    pub ty: Type,
    /// Whether it has a `->`. Without one, `ty` is `()`.
    pub has_type: bool,
    /// Its alternatives.
    pub alternatives: Vec<Alternative>,
    /// The index of the rule that its `#[same_as]` leads to in the end.
    pub root: Option<usize>,
}

impl Rule {
    /// Whether it has a type or an action of its own, so that `#[ast]` derives none.
    pub fn has_own_type_or_action(&self) -> bool {
        self.root.is_none()
            && (self.has_type || self.alternatives.iter().any(|it| it.action.is_some()))
    }
}

/// `symbols => action`
pub struct Alternative {
    /// Its attributes.
    pub attributes: Attributes,
    /// Its symbols.
    pub terms: Vec<Term>,
    /// `if X == "a"`
    pub guard: Option<Guard>,
    /// Its action.
    pub action: Option<Code>,
    /// Where its symbols are, or its arrow if it has none.
    pub place: Place,
    /// How many alternatives stand before it, with each part in the place of its `use`.
    pub order: usize,
}

/// `if X == "a" | "b"`: keeps an alternative only where its rule is given one of these arguments.
pub struct Guard {
    /// A parameter of the rule.
    pub parameter: Ident,
    /// Whether it has `!=`.
    pub is_negated: bool,
    /// The literals.
    pub literals: Vec<Text>,
}

/// A symbol, or sugar over symbols.
pub struct Term {
    /// The name before it.
    pub binding: Option<Binding>,
    /// What it is.
    pub form: Form,
    /// Where it was written, without the binding.
    pub place: Place,
}

/// The forms of a [`Term`].
pub enum Form {
    /// A token, a rule, a parameter or `error`.
    Atom(Atom),
    /// `name<arguments>`
    Call(Ident, Vec<Term>),
    /// `(a b | c)`
    Group(Vec<Vec<Term>>),
    /// `x?`, `x*` or `x+`
    Repeat(Box<Term>, Repetition),
    /// `@start` or `@end`
    Position(Side),
    /// `!("a" | B)`
    Restriction(Vec<Atom>),
}

/// Which side of the gap between two symbols a position is on.
#[derive(Clone, Copy)]
pub enum Side {
    /// `@start`, of the symbol after it.
    Start,
    /// `@end`, of the symbol before it.
    End,
}

/// How often a term may stand.
#[derive(Clone, Copy)]
pub enum Repetition {
    /// `?`
    ZeroOrOne,
    /// `*`
    ZeroOrMore,
    /// `+`
    OneOrMore,
}

impl Repetition {
    pub(crate) const ALL: [Self; 3] = [Self::ZeroOrOne, Self::ZeroOrMore, Self::OneOrMore];

    /// As it is written.
    pub fn operator(self) -> &'static str {
        match self {
            Self::ZeroOrOne => "?",
            Self::ZeroOrMore => "*",
            Self::OneOrMore => "+",
        }
    }
}

/// How many children a binding names. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cardinality {
    /// Exactly one.
    One,
    /// One or none.
    Optional,
    /// Any number.
    Many,
}

/// The built-in lists with separators, which are written as in `sep<item, ",">`.
pub const SEPARATED: [&str; 4] = ["sep", "sep1", "sep_trailing", "sep1_trailing"];

/// `x:` or `mut x:`
#[derive(Clone)]
pub struct Binding {
    /// The `mut`.
    pub mutable: Option<Ident>,
    /// The name.
    pub name: Ident,
}

/// An action.
#[derive(Clone)]
pub struct Code {
    /// Its tokens.
    pub body: TokenStream,
    /// The distinct arguments of its calls of `span!`. `None` stands for `span!()`.
    pub spans: Vec<Option<Ident>>,
    /// Whether it also calls a `span!` with other arguments, which is the user's own.
    pub has_other_span_macro: bool,
    /// A call of `syntax_error!()`.
    pub syntax_error: Option<Span>,
    /// Whether it has a `?`, a `return` or a macro call, and so may fail.
    pub may_fail: bool,
    /// Whether it follows `=>?`, and so gives a `Result`.
    pub gives_result: bool,
    /// A `?` that surely leaves the action, as there is no closure, function or macro to take it.
    pub question_mark: Option<Span>,
    /// Where it was written.
    pub place: Place,
}

impl Code {
    /// Code that uses no span and cannot fail.
    pub(crate) fn new(body: TokenStream, place: Place) -> Self {
        Self {
            body,
            spans: Vec::new(),
            has_other_span_macro: false,
            syntax_error: None,
            may_fail: false,
            gives_result: false,
            question_mark: None,
            place,
        }
    }
}
