//! The code for an alternative: pop the values right to left, and build left to right.

use crate::actions::{action_function, call};
use crate::generator::Generator;
use crate::lints;
use crate::stacks::Kept;
use lr_core::collections::CollectVec;
use lr_syntax::ast::Side;
use lr_syntax::lower::{Alternative, Node, Selection, Target};
use lr_syntax::resolve::{Build, Construction};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// The method of `Positions` that gives the value of `node`, if that is `@start` or `@end`.
fn side(node: &Node) -> Option<TokenStream> {
    let Node::Sequence { value: Some(Construction { build: Build::Position(side), .. }), .. } =
        node
    else {
        return None;
    };
    Some(if matches!(side, Side::Start) { quote!(start) } else { quote!(end) })
}

/// A symbol of the production.
struct Leaf<'a> {
    kept: Kept<'a>,
    used: Option<Used<'a>>,
    has_height: bool,
    /// When it is there, if that is not always.
    condition: Option<TokenStream>,
}

/// The stack whose value is used, and the variable for that.
#[derive(Clone)]
struct Used<'a> {
    stack: &'a Ident,
    variable: Ident,
}

/// What a part of an alternative evaluates to.
enum Value {
    /// The value of a leaf, by its position, as it is.
    Leaf(usize),
    /// A list leaf with the value of the expression added.
    Appended(usize, TokenStream),
    Code(TokenStream),
    Unit,
}

/// The code of a reduction, with its first pop and its push kept apart for the sake of chains.
pub struct Body<'a> {
    /// The value of the last symbol.
    last: Option<Used<'a>>,
    statements: TokenStream,
    /// The stack of the left side, and the value for it.
    result: Option<(&'a Ident, TokenStream)>,
    /// What brings the spans up to date.
    places: Option<TokenStream>,
    /// Whether it has an action that can fail, and so returns a `Result`.
    pub can_fail: bool,
}

impl<'a> Body<'a> {
    pub fn is_empty(&self) -> bool {
        self.last.is_none() && self.statements.is_empty() && self.result.is_none()
    }

    /// The stack whose top it begins by taking.
    pub fn popped_first(&self) -> Option<&'a Ident> {
        self.last.as_ref().map(|it| it.stack)
    }

    /// The stack that it ends by pushing on.
    pub fn pushed(&self) -> Option<&'a Ident> {
        self.result.as_ref().map(|it| it.0)
    }

    /// A function's body. If it `takes`, `__value` stands for the first pop. If it `gives`, it returns
    /// what it would push.
    pub fn code(&self, takes: bool, gives: bool) -> TokenStream {
        let Self { statements, places, .. } = self;
        let last = self.last.as_ref().map(|Used { stack, variable }| match takes {
            true => quote!(let #variable = __value;),
            false => quote!(let #variable = __values.#stack.pop();),
        });
        let result = self.result.as_ref().map(|(stack, value)| match gives {
            true => quote!(let __result = #value;),
            false => quote!(__values.#stack.push(#value);),
        });
        let returned = match (self.can_fail, gives) {
            (true, true) => quote!(::core::result::Result::Ok(__result)),
            (true, false) => quote!(::core::result::Result::Ok(())),
            (false, true) => quote!(__result),
            (false, false) => TokenStream::new(),
        };
        quote!(#last #statements #result #places #returned)
    }
}

pub struct Reduction<'a> {
    generator: &'a Generator<'a>,
    /// The options taken, if they are known now.
    selections: Option<&'a [Selection]>,
    leaves: Vec<Leaf<'a>>,
    statements: TokenStream,
    /// The conditions of the options that the current part stands in.
    conditions: Vec<TokenStream>,
    variables: usize,
    /// Whether the run goes on if an action fails, so that the stacks have to be in order.
    outlives_failure: bool,
    can_fail: bool,
    /// Whether any of its actions adds a level to a derived tree.
    adds_level: bool,
}

impl<'a> Reduction<'a> {
    pub fn new(generator: &'a Generator<'a>, selections: Option<&'a [Selection]>) -> Self {
        let (leaves, statements, conditions) = Default::default();
        Self {
            generator,
            selections,
            leaves,
            statements,
            conditions,
            variables: 0,
            outlives_failure: false,
            can_fail: false,
            adds_level: false,
        }
    }

    pub fn body(mut self, alternative: &Alternative) -> Body<'a> {
        let result = self.generator.stacks.kept(Target::Rule(alternative.rule)).value;
        self.outlives_failure =
            self.generator.definition.scope.rules[alternative.rule].missing.is_some();
        let value = self.evaluate(&alternative.node, result.is_some());
        // A value that is already on the right stack stays there, if none above it has to go.
        let stays = |index: usize| {
            let own = self.leaves[index].used.as_ref().map(|used| used.stack);
            own == result
                && !self.outlives_failure
                && self.leaves[..index]
                    .iter()
                    .all(|leaf| leaf.kept.value != own && leaf.kept.text != own)
        };
        let (staying, append, result) = match (value, result) {
            (Value::Leaf(index), _) if stays(index) => (Some(index), None, None),
            (Value::Appended(index, element), Some(stack)) => {
                (Some(index), Some(quote!(__lr::append(__values.#stack.top(), #element);)), None)
            }
            (value, stack) => (None, None, stack.map(|stack| (stack, self.code(value)))),
        };
        let (mut last, mut pops) = (None, TokenStream::new());
        for (index, leaf) in self.leaves.iter().enumerate().rev() {
            let is_alone = leaf.kept.text.is_none() && leaf.condition.is_none();
            if index + 1 == self.leaves.len() && is_alone && staying != Some(index) {
                last.clone_from(&leaf.used);
                if last.is_some() {
                    continue;
                }
            }
            pops.extend(leaf.pop(staying == Some(index)));
        }
        let heights = self.reduce_heights(alternative);
        let statements = &self.statements;
        // The left side of one symbol has the place of that.
        let keeps_place = self.selections.is_some() && self.leaves.len() == 1;
        let tracks_spans = self.generator.tracks_spans;
        let places = (tracks_spans && !keeps_place).then(|| self.reduce_places());
        let needs_base = places.is_some() || (tracks_spans && !statements.is_empty());
        let length = needs_base.then(|| self.leaf_count()).into_iter();
        let statements = quote!(#(let __base = __values.spans.base(#length);)* #heights #pops #statements #append);
        Body { last, statements, result, places, can_fail: self.can_fail }
    }

    /// What brings the heights of a derived tree up to date, and fails if it would be too deep.
    fn reduce_heights(&mut self, alternative: &Alternative) -> TokenStream {
        let children = self.leaves.iter().filter(|it| it.has_height).collect_vec();
        let count = count(&children);
        if !self.generator.has_height(Target::Rule(alternative.rule)) {
            return if children.is_empty() {
                TokenStream::new()
            } else {
                quote!(__values.heights.discard(#count);)
            };
        }
        if self.adds_level {
            self.can_fail = true;
            let all = self.leaf_count();
            let failure = quote!(__lr::Failure { error: ::core::option::Option::None, span: __values.spans.over(__base, __base + #all) });
            return quote!(if !__values.heights.reduce(#count, 1) { return ::core::result::Result::Err(#failure); });
        }
        match &children[..] {
            [Leaf { condition: None, .. }] => TokenStream::new(),
            _ => quote!(__values.heights.reduce(#count, 0);),
        }
    }

    fn reduce_places(&self) -> TokenStream {
        let positions = self.generator.if_positions(quote!(__values.positions.reduce(__base);));
        quote!(__values.spans.reduce(__base); #positions)
    }

    /// The number of leaves so far that are there.
    fn leaf_count(&self) -> TokenStream {
        count(&self.leaves.iter().collect_vec())
    }

    /// The position on the stack of spans that the leaves so far reach.
    fn position(&self) -> TokenStream {
        let count = self.leaf_count();
        quote!(__base + #count)
    }

    fn evaluate(&mut self, node: &Node, needed: bool) -> Value {
        match node {
            &Node::Symbol { target, gives_text, .. } => self.leaf(target, gives_text, needed),
            Node::Choice { number, options } => match self.selections {
                Some(selections) => {
                    let selected =
                        selections.iter().find(|it| it.choice == *number).map_or(0, |it| it.option);
                    self.evaluate(&options[selected], needed)
                }
                None => self.open_choice(*number, options, needed),
            },
            Node::Sequence { items, value: None, .. } => {
                for item in items {
                    self.evaluate(item, false);
                }
                Value::Unit
            }
            Node::Sequence { items, value: Some(Construction { build, arguments }), .. } => {
                let wants_places = items.iter().any(|it| side(it).is_some())
                    || matches!(build, Build::Action(id) if self.generator.needs_spans(&self.generator.definition.scope.actions[*id].code));
                let mut places: Vec<TokenStream> =
                    wants_places.then(|| self.position()).into_iter().collect_vec();
                let mut values = Vec::new();
                for (index, item) in items.iter().enumerate() {
                    let value = self.evaluate(item, arguments.contains(&index));
                    values.extend(arguments.contains(&index).then_some(value));
                    places.extend(wants_places.then(|| self.position()));
                }
                for (value, &index) in values.iter_mut().zip(arguments) {
                    if let Some(side) = side(&items[index]) {
                        let (first, at, last) = (&places[0], &places[index], &places[items.len()]);
                        *value =
                            self.bind(quote!(__values.positions.#side(__base, #first..#last, #at)));
                    }
                }
                self.build(build, values, &places, needed)
            }
        }
    }

    fn leaf(&mut self, target: Target, gives_text: bool, needed: bool) -> Value {
        let (kept, index) = (self.generator.stacks.kept(target), self.leaves.len());
        let stack = if gives_text { kept.text } else { kept.value }.filter(|_| needed);
        let conditions = &self.conditions;
        let condition = (!conditions.is_empty()).then(|| quote!(#(#conditions)&&*));
        let variable = format_ident!("__leaf_{index}");
        let value = match (stack, &condition) {
            (None, _) => Value::Unit,
            (Some(_), None) => Value::Leaf(index),
            (Some(_), Some(_)) => Value::Code(quote!(#variable.unwrap_or_else(|| __lr::corrupt()))),
        };
        self.leaves.push(Leaf {
            kept,
            has_height: self.generator.has_height(target),
            used: stack.map(|stack| Used { stack, variable }),
            condition,
        });
        value
    }

    /// A choice whose option is known only when the parser runs.
    fn open_choice(&mut self, number: usize, options: &[Node], needed: bool) -> Value {
        let (outer, mut arms) = (std::mem::take(&mut self.statements), TokenStream::new());
        for (option, node) in (0u16..).zip(options) {
            self.conditions.push(quote!(__values.selections[#number] == #option));
            let value = self.evaluate(node, needed);
            let value = (!matches!(value, Value::Unit)).then(|| self.code(value));
            let statements = std::mem::take(&mut self.statements);
            arms.extend(quote!(#option => { #statements #value }));
            self.conditions.pop();
        }
        self.statements = outer;
        self.bind(quote!(match __values.selections[#number] { #arms _ => __lr::corrupt() }))
    }

    /// `places` has the position before each of the sequence's items, and that after the last.
    fn build(
        &mut self,
        build: &Build,
        mut values: Vec<Value>,
        places: &[TokenStream],
        needed: bool,
    ) -> Value {
        if let (Build::Tuple, 0 | 1) = (build, values.len()) {
            return values.pop().unwrap_or(Value::Unit);
        }
        let first = if let Some(&Value::Leaf(index)) = values.first() { Some(index) } else { None };
        let values: Vec<TokenStream> =
            values.into_iter().map(|value| self.code(value)).collect_vec();
        let tuple = || if let [only] = &values[..] { only.clone() } else { quote!((#(#values),*)) };
        Value::Code(match build {
            Build::Tuple => tuple(),
            Build::Checked(ty, place) => {
                let (ty, value, variable) =
                    (lints::ty(ty), tuple(), quote_spanned!(place.first=> __found));
                quote!({ let #variable = #value; let __checked: #ty = #variable; __checked })
            }
            Build::Some => quote!(::core::option::Option::Some(#(#values)*)),
            &Build::OneOf { index, count } => {
                let (taken, none) = (tuple(), quote!(::core::option::Option::None));
                let parts = (0..count).map(|it| {
                    if it == index {
                        quote!(::core::option::Option::Some(#taken))
                    } else {
                        none.clone()
                    }
                });
                quote!((#(#parts),*))
            }
            Build::None => quote!(::core::option::Option::None),
            Build::List if values.is_empty() => quote!(__lr::Vec::new()),
            Build::List => quote!(__lr::list_of(#(#values)*)),
            // The sequence around it knows where it stands.
            Build::Position(_) => return Value::Unit,
            Build::Append => return Value::Appended(first.unwrap_or(0), values[1].clone()),
            &Build::Action(id) => {
                let action = &self.generator.definition.scope.actions[id];
                self.adds_level |= action.adds_level;
                let span = |item: Option<usize>| {
                    let (from, to) = item.map_or((0, places.len() - 1), |item| (item, item + 1));
                    let (from, to) = (&places[from], &places[to]);
                    quote!(__values.spans.over(#from, #to))
                };
                let error = action.takes_error.then(|| {
                    quote!(__values.syntax_error.as_ref().unwrap_or_else(|| __lr::corrupt()))
                });
                let arguments = values
                    .iter()
                    .cloned()
                    .chain(action.spans.iter().map(|&item| span(item)))
                    .chain(error);
                let mut code = call(&action_function(id), &self.generator.signature, arguments);
                if self.generator.error_of(&action.code).is_some() {
                    let (span, error) = (span(None), self.generator.kept_error(quote!(__error)));
                    let mut failure = quote!(__lr::Failure { error: ::core::option::Option::Some(#error), span: #span });
                    if self.outlives_failure {
                        let reduce = self.reduce_places();
                        failure = quote!({ let __failure = #failure; #reduce __failure });
                    }
                    code = quote!(#code.map_err(|__error| #failure)?);
                    self.can_fail = true;
                }
                let value = self.bind(code);
                return if needed { value } else { Value::Unit };
            }
        })
    }

    /// Evaluates `code` here and now, so that actions run in the order written.
    fn bind(&mut self, code: TokenStream) -> Value {
        let variable = format_ident!("__value_{}", self.variables);
        self.variables += 1;
        self.statements.extend(quote!(let #variable = #code;));
        Value::Code(quote!(#variable))
    }

    fn code(&self, value: Value) -> TokenStream {
        match value {
            Value::Leaf(index) | Value::Appended(index, _) => {
                let variable = self.leaves[index].used.as_ref().map(|used| &used.variable);
                quote!(#variable)
            }
            Value::Code(code) => code,
            Value::Unit => quote!(()),
        }
    }
}

/// The number of `leaves` that are there.
fn count(leaves: &[&Leaf<'_>]) -> TokenStream {
    let conditions: Vec<&TokenStream> =
        leaves.iter().filter_map(|it| it.condition.as_ref()).collect_vec();
    let certain = Literal::usize_unsuffixed(leaves.len() - conditions.len());
    quote!(#certain #(+ (#conditions) as ::core::primitive::usize)*)
}

impl Leaf<'_> {
    /// Takes what the symbol keeps off the stacks, except for its value if that `stays`.
    fn pop(&self, stays: bool) -> TokenStream {
        let pop = |stack: &Ident| match (
            self.used.as_ref().filter(|used| used.stack == stack),
            &self.condition,
        ) {
            (Some(_), _) if stays => TokenStream::new(),
            (Some(Used { variable, .. }), None) => quote!(let #variable = __values.#stack.pop();),
            (Some(Used { variable, .. }), Some(condition)) => {
                quote!(let #variable = (#condition).then(|| __values.#stack.pop());)
            }
            (None, None) => quote!(__values.#stack.discard();),
            (None, Some(condition)) => quote!(if #condition { __values.#stack.discard(); }),
        };
        let text = self.kept.text.map(pop);
        let value = self.kept.value.map(pop);
        quote!(#text #value)
    }
}
