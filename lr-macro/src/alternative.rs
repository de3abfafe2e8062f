//! The code that makes the value of one alternative.
//!
//! It pops the values of the symbols from right to left, and then builds from left to right, so
//! that actions run in the order in which they are written. `a:expr "+" b:expr => a + b` gives:
//!
//! ```text
//! let __leaf_2 = __values.stack_0.pop();
//! let __leaf_0 = __values.stack_0.pop();
//! let __value_0 = Self::action(__leaf_0, __leaf_2);
//! __values.stack_0.push(__value_0);
//! ```
//!
//! An alternative is a tree of sequences and choices, whose *leaves* are tokens and rules. Usually
//! a production stands for one option of each choice, and only those options get code. With
//! [shared suffixes](crate::reductions) the options are known only when the parser runs, so a leaf
//! has a condition under which it is present.
//!
//! A value that is already where the result belongs is not moved, so `"(" expr ")"` pops nothing.

use crate::actions::{action_function, call};
use crate::generator::Generator;
use crate::lints;
use crate::stacks::SymbolStacks;
use lr_core::collections::CollectVec;
use lr_syntax::ast::Side;
use lr_syntax::lower::{Alternative, Node, Selection, Target};
use lr_syntax::resolve::{ActionId, Build, Construction};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// The method of `Positions` that gives the value of `node`, if that is `@start` or `@end`.
fn position_method(node: &Node) -> Option<TokenStream> {
    let Node::Sequence { value: Some(Construction { build: Build::Position(side), .. }), .. } =
        node
    else {
        return None;
    };
    Some(if matches!(side, Side::Start) { quote!(start) } else { quote!(end) })
}

/// A token or rule in the alternative.
struct Leaf<'a> {
    stacks: SymbolStacks<'a>,
    /// The entry on those stacks that the code uses. Any other is discarded.
    used: Option<UsedValue<'a>>,
    /// Whether it has an entry on the stack of heights.
    has_height: bool,
    /// The test for whether it is present, unless it always is.
    condition: Option<TokenStream>,
}

/// The stack that a leaf's value is popped from, and the variable that it is popped into.
#[derive(Clone)]
struct UsedValue<'a> {
    stack: &'a Ident,
    variable: Ident,
}

/// What a part of an alternative evaluates to.
enum Value {
    /// The value of a leaf, by its position, as it is.
    Leaf(usize),
    /// A list leaf with the value of the expression added.
    Appended(usize, TokenStream),
    /// The value of this expression.
    Code(TokenStream),
    /// `()`, or a value that nothing needs.
    Unit,
}

/// The code of a reduction. Its first pop and its push are kept apart from the rest, so that a
/// [chain](crate::chains) can leave them out.
pub struct Body<'a> {
    /// The value of the last symbol, if the code begins by popping that.
    last: Option<UsedValue<'a>>,
    statements: TokenStream,
    /// The stack of the left side, and the value for it.
    result: Option<(&'a Ident, TokenStream)>,
    /// The statements that replace the spans of the right side by that of the left side.
    span_update: Option<TokenStream>,
    /// Whether it can fail, in an action or at the limit of depth, and so returns a `Result`.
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

    /// The body of its function. If that `receives` a value, `__value` stands for the first pop. If
    /// it `sends` one, it returns what it would push.
    pub fn code(&self, receives: bool, sends: bool) -> TokenStream {
        let Self { statements, span_update, .. } = self;
        let last = self.last.as_ref().map(|UsedValue { stack, variable }| {
            if receives {
                quote!(let #variable = __value;)
            } else {
                quote!(let #variable = __values.#stack.pop();)
            }
        });
        let result = self.result.as_ref().map(|(stack, value)| {
            if sends {
                quote!(let __result = #value;)
            } else {
                quote!(__values.#stack.push(#value);)
            }
        });
        let returned = match (self.can_fail, sends) {
            (true, true) => quote!(::core::result::Result::Ok(__result)),
            (true, false) => quote!(::core::result::Result::Ok(())),
            (false, true) => quote!(__result),
            (false, false) => TokenStream::new(),
        };
        quote!(#last #statements #result #span_update #returned)
    }
}

/// Walks an alternative from left to right, and gathers its [`Body`].
pub struct BodyBuilder<'a> {
    generator: &'a Generator<'a>,
    /// The option that each choice takes, unless that is known only when the parser runs.
    selections: Option<&'a [Selection]>,
    /// The leaves that the walk has passed.
    leaves: Vec<Leaf<'a>>,
    statements: TokenStream,
    /// The conditions of the options that the walk is inside of.
    conditions: Vec<TokenStream>,
    /// How many variables [`bind`](Self::bind) has made.
    variables: usize,
    /// Whether the rule has `#[missing]`. Then a parse may go on after its action has failed, so
    /// the failure has to leave the stacks in order.
    outlives_failure: bool,
    can_fail: bool,
    /// Whether any of its actions adds a level to a derived tree.
    adds_height: bool,
}

impl<'a> BodyBuilder<'a> {
    pub fn new(generator: &'a Generator<'a>, selections: Option<&'a [Selection]>) -> Self {
        Self {
            generator,
            selections,
            leaves: Vec::new(),
            statements: TokenStream::new(),
            conditions: Vec::new(),
            variables: 0,
            outlives_failure: false,
            can_fail: false,
            adds_height: false,
        }
    }

    /// The code for reducing by `alternative`.
    pub fn body(mut self, alternative: &Alternative) -> Body<'a> {
        let result_stack = self.generator.stacks.of(Target::Rule(alternative.rule)).value;
        self.outlives_failure =
            self.generator.definition.scope.rules[alternative.rule].missing.is_some();
        let value = self.evaluate(&alternative.node, result_stack.is_some());

        // The leaf whose value is left on its stack, to become that of the left side.
        let mut staying = None;
        let mut append = None;
        let mut result = None;
        match (value, result_stack) {
            (Value::Leaf(index), _) if self.can_stay(index, result_stack) => staying = Some(index),
            (Value::Appended(index, element), Some(stack)) => {
                staying = Some(index);
                append = Some(quote!(__lr::append(__values.#stack.top(), #element);));
            }
            (value, Some(stack)) => result = Some((stack, self.code(value))),
            (_, None) => {}
        }

        let mut last = None;
        let mut pops = TokenStream::new();
        for (index, leaf) in self.leaves.iter().enumerate().rev() {
            let stays = staying == Some(index);
            let is_last = index + 1 == self.leaves.len();
            let is_one_pop =
                leaf.used.is_some() && leaf.stacks.text.is_none() && leaf.condition.is_none();
            if is_last && is_one_pop && !stays {
                last.clone_from(&leaf.used);
            } else {
                pops.extend(leaf.pop(stays));
            }
        }

        let heights = self.reduce_heights(alternative);
        let statements = &self.statements;
        // If the right side is one symbol, the left side has its span already.
        let keeps_span = self.selections.is_some() && self.leaves.len() == 1;
        let tracks_spans = self.generator.tracks_spans;
        let span_update = (tracks_spans && !keeps_span).then(|| self.reduce_spans());
        // `__base` is where the right side begins on the stack of spans.
        let needs_base = span_update.is_some() || (tracks_spans && !statements.is_empty());
        let base = needs_base.then(|| {
            let length = self.leaf_count();
            quote!(let __base = __values.spans.base(#length);)
        });
        let statements = quote!(#base #heights #pops #statements #append);
        Body { last, statements, result, span_update, can_fail: self.can_fail }
    }

    /// Whether the value of the leaf at `index` can become the result without being moved. It has
    /// to be on the `result_stack`, with no entry of an earlier leaf below it.
    fn can_stay(&self, index: usize, result_stack: Option<&Ident>) -> bool {
        let stack = self.leaves[index].used.as_ref().map(|used| used.stack);
        let shares_stack =
            |leaf: &Leaf<'_>| leaf.stacks.value == stack || leaf.stacks.text == stack;
        stack == result_stack
            && !self.outlives_failure
            && !self.leaves[..index].iter().any(shares_stack)
    }

    /// Statements that bring the heights of a derived tree up to date, and fail if it is too deep.
    fn reduce_heights(&mut self, alternative: &Alternative) -> TokenStream {
        let children = self.leaves.iter().filter(|it| it.has_height).collect_vec();
        let count = count_present(&children);
        if !self.generator.has_height(Target::Rule(alternative.rule)) {
            return if children.is_empty() {
                TokenStream::new()
            } else {
                quote!(__values.heights.discard(#count);)
            };
        }
        if self.adds_height {
            self.can_fail = true;
            let end = self.boundary();
            let failure = quote!(__lr::Failure {
                error: ::core::option::Option::None,
                span: __values.spans.over(__base, #end)
            });
            return quote! {
                if !__values.heights.reduce(#count, 1) {
                    return ::core::result::Result::Err(#failure);
                }
            };
        }
        match &children[..] {
            [Leaf { condition: None, .. }] => TokenStream::new(),
            _ => quote!(__values.heights.reduce(#count, 0);),
        }
    }

    /// Statements that replace the spans and positions of the right side by those of the left side.
    fn reduce_spans(&self) -> TokenStream {
        let positions = self.generator.if_positions(quote!(__values.positions.reduce(__base);));
        quote!(__values.spans.reduce(__base); #positions)
    }

    /// An expression for how many of the leaves so far are present.
    fn leaf_count(&self) -> TokenStream {
        count_present(&self.leaves.iter().collect_vec())
    }

    /// An expression for the index on the stack of spans just after the leaves so far.
    fn boundary(&self) -> TokenStream {
        let count = self.leaf_count();
        quote!(__base + #count)
    }

    /// Adds the leaves and statements of `node`, and gives its value. Its actions run even if the
    /// value is not `needed`.
    fn evaluate(&mut self, node: &Node, needed: bool) -> Value {
        match node {
            &Node::Symbol { target, gives_text, .. } => self.leaf(target, gives_text, needed),
            Node::Choice { number, options } => match self.selections {
                Some(selections) => {
                    let selection = selections.iter().find(|it| it.choice == *number);
                    self.evaluate(&options[selection.map_or(0, |it| it.option)], needed)
                }
                None => self.run_time_choice(*number, options, needed),
            },
            Node::Sequence { items, value: None, .. } => {
                for item in items {
                    self.evaluate(item, false);
                }
                Value::Unit
            }
            Node::Sequence { items, value: Some(construction), .. } => {
                self.sequence(items, construction, needed)
            }
        }
    }

    /// Evaluates the `items` of a sequence, and builds its value from theirs.
    fn sequence(&mut self, items: &[Node], construction: &Construction, needed: bool) -> Value {
        let Construction { build, arguments } = construction;
        let actions = &self.generator.definition.scope.actions;
        let needs_boundaries = items.iter().any(|it| position_method(it).is_some())
            || matches!(build, Build::Action(id) if self.generator.needs_spans(&actions[*id].code));
        let mut boundaries = Vec::new();
        if needs_boundaries {
            boundaries.push(self.boundary());
        }
        let mut values = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let is_argument = arguments.contains(&index);
            let value = self.evaluate(item, is_argument);
            if is_argument {
                values.push(value);
            }
            if needs_boundaries {
                boundaries.push(self.boundary());
            }
        }
        // `@start` and `@end` need the bounds of the whole sequence, which are known only now.
        for (value, &index) in values.iter_mut().zip(arguments) {
            if let Some(side) = position_method(&items[index]) {
                let first = &boundaries[0];
                let last = &boundaries[items.len()];
                let at = &boundaries[index];
                *value = self.bind(quote!(__values.positions.#side(__base, #first..#last, #at)));
            }
        }
        self.build(build, values, &boundaries, needed)
    }

    /// Adds a leaf for `target`. Its value is the token's text if it `gives_text`.
    fn leaf(&mut self, target: Target, gives_text: bool, needed: bool) -> Value {
        let stacks = self.generator.stacks.of(target);
        let index = self.leaves.len();
        let stack = if gives_text { stacks.text } else { stacks.value };
        let stack = stack.filter(|_| needed);
        let conditions = &self.conditions;
        let condition = (!conditions.is_empty()).then(|| quote!(#(#conditions)&&*));
        let variable = format_ident!("__leaf_{index}");
        let value = match (stack, &condition) {
            (None, _) => Value::Unit,
            (Some(_), None) => Value::Leaf(index),
            (Some(_), Some(_)) => Value::Code(quote!(#variable.unwrap_or_else(|| __lr::corrupt()))),
        };
        self.leaves.push(Leaf {
            stacks,
            has_height: self.generator.has_height(target),
            used: stack.map(|stack| UsedValue { stack, variable }),
            condition,
        });
        value
    }

    /// A choice whose option is known only when the parser runs.
    fn run_time_choice(&mut self, number: usize, options: &[Node], needed: bool) -> Value {
        let outer = std::mem::take(&mut self.statements);
        let mut arms = TokenStream::new();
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

    /// Makes the value of a sequence from the `values` of its arguments. If spans are needed,
    /// `boundaries` has the [boundary](Self::boundary) before each item, and that after the last.
    fn build(
        &mut self,
        build: &Build,
        mut values: Vec<Value>,
        boundaries: &[TokenStream],
        needed: bool,
    ) -> Value {
        if matches!(build, Build::Tuple) && values.len() <= 1 {
            return values.pop().unwrap_or(Value::Unit);
        }
        let first_leaf = match values.first() {
            Some(&Value::Leaf(index)) => index,
            _ => 0,
        };
        let values: Vec<TokenStream> =
            values.into_iter().map(|value| self.code(value)).collect_vec();
        let tuple = || if let [only] = &values[..] { only.clone() } else { quote!((#(#values),*)) };
        Value::Code(match build {
            Build::Tuple => tuple(),
            Build::Checked(ty, place) => {
                let ty = lints::ty(ty);
                let value = tuple();
                // The variable has the user's span, so that a mismatch of types is reported there.
                let variable = quote_spanned!(place.first=> __found);
                quote!({ let #variable = #value; let __checked: #ty = #variable; __checked })
            }
            Build::Some => quote!(::core::option::Option::Some(#(#values)*)),
            &Build::OneOf { index, count } => {
                let taken = tuple();
                let mut options = vec![quote!(::core::option::Option::None); count];
                options[index] = quote!(::core::option::Option::Some(#taken));
                quote!((#(#options),*))
            }
            Build::None => quote!(::core::option::Option::None),
            Build::List if values.is_empty() => quote!(__lr::Vec::new()),
            Build::List => quote!(__lr::list_of(#(#values)*)),
            // The value of `@start` or `@end` is made by the sequence around it.
            Build::Position(_) => return Value::Unit,
            Build::Append => return Value::Appended(first_leaf, values[1].clone()),
            &Build::Action(id) => {
                let code = self.call_action(id, values, boundaries);
                let value = self.bind(code);
                return if needed { value } else { Value::Unit };
            }
        })
    }

    /// A call of the action `id`, which returns from the reduction if the action fails. The
    /// `arguments` are the values of its bindings.
    fn call_action(
        &mut self,
        id: ActionId,
        mut arguments: Vec<TokenStream>,
        boundaries: &[TokenStream],
    ) -> TokenStream {
        let action = &self.generator.definition.scope.actions[id];
        self.adds_height |= action.adds_height;
        // The span of one item, or else of the whole sequence.
        let span = |item: Option<usize>| {
            let from = &boundaries[item.unwrap_or(0)];
            let to = &boundaries[item.map_or(boundaries.len() - 1, |item| item + 1)];
            quote!(__values.spans.over(#from, #to))
        };
        for &item in &action.spans {
            arguments.push(span(item));
        }
        if action.takes_error {
            let error = quote!(__values.syntax_error.as_ref().unwrap_or_else(|| __lr::corrupt()));
            arguments.push(error);
        }
        let code = call(&action_function(id), &self.generator.signature, arguments);
        if self.generator.error_of(&action.code).is_none() {
            return code;
        }
        self.can_fail = true;
        let span = span(None);
        let error = self.generator.reported_error(quote!(__error));
        let mut failure =
            quote!(__lr::Failure { error: ::core::option::Option::Some(#error), span: #span });
        if self.outlives_failure {
            let span_update = self.reduce_spans();
            failure = quote!({ let __failure = #failure; #span_update __failure });
        }
        quote!(#code.map_err(|__error| #failure)?)
    }

    /// Gives `code` a statement and a variable of its own, so that actions run in the order
    /// written.
    fn bind(&mut self, code: TokenStream) -> Value {
        let variable = format_ident!("__value_{}", self.variables);
        self.variables += 1;
        self.statements.extend(quote!(let #variable = #code;));
        Value::Code(quote!(#variable))
    }

    /// The expression for `value`.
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

/// An expression for how many of the `leaves` are present.
fn count_present(leaves: &[&Leaf<'_>]) -> TokenStream {
    let conditions: Vec<&TokenStream> =
        leaves.iter().filter_map(|it| it.condition.as_ref()).collect_vec();
    let certain = Literal::usize_unsuffixed(leaves.len() - conditions.len());
    quote!(#certain #(+ (#conditions) as ::core::primitive::usize)*)
}

impl Leaf<'_> {
    /// Statements that take the leaf's entries off the stacks, except for its value if that
    /// `stays`.
    fn pop(&self, stays: bool) -> TokenStream {
        let pop = |stack: &Ident| {
            let used = self.used.as_ref().filter(|used| used.stack == stack);
            match (used.map(|used| &used.variable), &self.condition) {
                (Some(_), _) if stays => TokenStream::new(),
                (Some(variable), None) => quote!(let #variable = __values.#stack.pop();),
                (Some(variable), Some(condition)) => {
                    quote!(let #variable = (#condition).then(|| __values.#stack.pop());)
                }
                (None, None) => quote!(__values.#stack.discard();),
                (None, Some(condition)) => quote!(if #condition { __values.#stack.discard(); }),
            }
        };
        let text = self.stacks.text.map(pop);
        let value = self.stacks.value.map(pop);
        quote!(#text #value)
    }
}
