//! The code for each production: pop the values right to left, and build left to right.
//!
//! A production that is a whole alternative knows which option each choice took. An alternative
//! with shared suffixes has one function for all its productions, which asks the notes that they
//! left in `selections`.

use crate::actions::{action_function, call};
use crate::arms::Arms;
use crate::generator::Generator;
use crate::lints;
use crate::stacks::Kept;

use lr_core::bit_set::BitSet;
use lr_syntax::lower::{Alternative, Node, Recipe, Selection, Target};
use lr_syntax::resolve::{Build, Construction};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// Up to this many productions, all their code and their GOTO steps are inlined into the driver.
/// The optimiser's time grows faster than the size of that one function.
const INLINED_PRODUCTIONS: usize = 256;

/// The code for all productions.
pub struct Reductions {
    /// The body of `Actions::reduce`.
    pub dispatch: TokenStream,
    /// The functions that it calls. One large function would overflow the stack in a debug build.
    pub functions: TokenStream,
    /// The productions that have no code.
    pub idle: BitSet,
}

impl Generator<'_> {
    /// `targets` has, by nonterminal, the code of the one state that it leads to.
    pub fn reductions(&self, targets: &[Option<usize>]) -> Reductions {
        let (lowered, error) = (&self.definition.lowered, &self.error);
        let (mut arms, mut functions, mut idle) =
            (Arms::default(), TokenStream::new(), BitSet::default());
        let is_inlined = lowered.recipes.len() <= INLINED_PRODUCTIONS;
        let inline = if is_inlined { quote!(#[inline]) } else { quote!(#[inline(never)]) };
        let success = quote!(::core::result::Result::Ok(()));
        let mut define = |name: &Ident, body: &TokenStream| {
            let applied = &self.signature.applied;
            functions.extend(quote! {
                #inline
                fn #name(&mut self, __values: &mut __LrValues #applied) -> ::core::result::Result<(), __lr::Failure<#error>> {
                    #body #success
                }
            });
        };
        let mut last_shared = None;
        for (number, (recipe, production)) in
            lowered.recipes.iter().zip(&lowered.grammar.productions).enumerate()
        {
            let (notes, function) = match recipe {
                Recipe::Accept => continue,
                Recipe::Suffix(selections) => (notes(selections), None),
                Recipe::Whole(selections) => {
                    let body = Reduction::new(self, Some(selections))
                        .body(&lowered.alternatives[production.origin]);
                    if body.is_empty() {
                        (TokenStream::new(), None)
                    } else {
                        let name = format_ident!("__lr_reduce_{number}");
                        define(&name, &body);
                        (TokenStream::new(), Some(name))
                    }
                }
                Recipe::Head(selections) => {
                    let name = format_ident!("__lr_finish_{}", production.origin);
                    if last_shared.replace(production.origin) != Some(production.origin) {
                        define(
                            &name,
                            &Reduction::new(self, None)
                                .body(&lowered.alternatives[production.origin]),
                        );
                    }
                    (notes(selections), Some(name))
                }
            };
            if notes.is_empty() && function.is_none() && production.mistake.is_none() {
                idle.insert(number);
                continue;
            }
            let call = function.map(|name| quote!(self.#name(__values)));
            if !is_inlined {
                let outcome = call.as_ref().unwrap_or(&success);
                arms.add(number, quote!(#notes #outcome));
                continue;
            }
            let (length, left_side) = (production.rhs.len(), production.lhs.index());
            let known = match targets[left_side] {
                Some(target) => quote!(Target(#length, #target)),
                None => quote!(LeftSide(#length, #left_side)),
            };
            let call = call.map(|call| quote!(#call?;));
            arms.add(number, quote!(#notes #call __then(__lr::KnownReduction::#known)));
        }
        let dispatch = if is_inlined {
            quote!(match __production { #arms _ => __then(__lr::KnownReduction::Unknown) })
        } else {
            // In a debug build each `?` has slots of its own in the frame, so all arms share one.
            quote!({ (match __production { #arms _ => #success })?; __then(__lr::KnownReduction::Unknown) })
        };
        let dispatch = quote!(::core::result::Result::Ok(#dispatch));
        Reductions { dispatch, functions, idle }
    }

    /// `Actions::substitute`, if any rule has `#[missing]`.
    pub fn substitute(&self) -> Option<TokenStream> {
        let (scope, lowered) = (&self.definition.scope, &self.definition.lowered);
        let arms = scope.rules.iter().enumerate().filter_map(|(id, rule)| {
            let (action, nonterminal) = (rule.missing?, lowered.nonterminals[id]?);
            let span = quote!(__values.spans.over(__values.spans.base(1), __values.spans.base(0)));
            let spans = scope.actions[action].spans.iter().map(|_| span.clone());
            let value = call(&action_function(action), &self.signature, spans);
            let stack = self.stacks.kept(Target::Rule(id)).value;
            let push = stack.map_or(value.clone(), |stack| quote!(__values.#stack.push(#value)));
            let productions = lowered.grammar[nonterminal].productions.iter().map(|it| it.index());
            Some(quote!(#(| #productions)* => { #push; true }))
        });
        let arms: TokenStream = arms.collect();
        (!arms.is_empty()).then(|| quote! {
            fn substitute(&mut self, __values: &mut Self::Values, __production: ::core::primitive::usize) -> ::core::primitive::bool {
                match __production { #arms _ => false }
            }
        })
    }
}

fn notes(selections: &[Selection]) -> TokenStream {
    let (choices, options) =
        (selections.iter().map(|it| it.choice), selections.iter().map(|it| it.option as u16));
    quote!(#(__values.selections[#choices] = #options;)*)
}

/// A symbol of the production.
struct Leaf<'a> {
    kept: Kept<'a>,

    used: Option<Used<'a>>,
    /// When it is there, if that is not always.
    condition: Option<TokenStream>,
}

/// The stack whose value is used, and the variable for that.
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

struct Reduction<'a> {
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
}

impl<'a> Reduction<'a> {
    fn new(generator: &'a Generator<'a>, selections: Option<&'a [Selection]>) -> Self {
        let (leaves, statements, conditions) = Default::default();
        Self {
            generator,
            selections,
            leaves,
            statements,
            conditions,
            variables: 0,
            outlives_failure: false,
        }
    }

    fn body(mut self, alternative: &Alternative) -> TokenStream {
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
        let (staying, finish) = match (value, result) {
            (Value::Leaf(index), _) if stays(index) => (Some(index), None),
            (Value::Appended(index, element), Some(stack)) => {
                (Some(index), Some(quote!(__lr::append(__values.#stack.top(), #element);)))
            }
            (value, Some(stack)) => {
                let value = self.code(value);
                (None, Some(quote!(__values.#stack.push(#value);)))
            }
            (_, None) => (None, None),
        };
        let pops = self
            .leaves
            .iter()
            .enumerate()
            .rev()
            .map(|(index, leaf)| leaf.pop(Some(index) == staying));
        let (pops, statements) = (pops.collect::<TokenStream>(), &self.statements);
        if !self.generator.tracks_spans {
            return quote!(#pops #statements #finish);
        }
        let length = self.count_from(0);
        if self.selections.is_some() && self.leaves.len() == 1 && statements.is_empty() {
            return quote!(#pops #finish);
        }
        quote! {
            let __base = __values.spans.base(#length);
            #pops #statements #finish
            __values.spans.reduce(__base);
        }
    }

    /// The number of leaves from `first` on that are there.
    fn count_from(&self, first: usize) -> TokenStream {
        let conditions: Vec<&TokenStream> =
            self.leaves[first..].iter().filter_map(|it| it.condition.as_ref()).collect();
        let certain = Literal::usize_unsuffixed(self.leaves.len() - first - conditions.len());
        quote!(#certain #(+ (#conditions) as ::core::primitive::usize)*)
    }

    /// The position on the stack of spans that the leaves so far reach.
    fn position(&self) -> TokenStream {
        let count = self.count_from(0);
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
                items.iter().for_each(|item| _ = self.evaluate(item, false));
                Value::Unit
            }
            Node::Sequence { items, value: Some(Construction { build, arguments }), .. } => {
                let wants_places = matches!(build, Build::Action(id) if self.generator.needs_spans(&self.generator.definition.scope.actions[*id].code));
                let mut places: Vec<TokenStream> =
                    wants_places.then(|| self.position()).into_iter().collect();
                let mut values = Vec::new();
                for (index, item) in items.iter().enumerate() {
                    let value = self.evaluate(item, arguments.contains(&index));
                    values.extend(arguments.contains(&index).then_some(value));
                    places.extend(wants_places.then(|| self.position()));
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
        let values: Vec<TokenStream> = values.into_iter().map(|value| self.code(value)).collect();
        let tuple = || if let [only] = &values[..] { only.clone() } else { quote!((#(#values),*)) };
        Value::Code(match build {
            Build::Tuple => tuple(),
            Build::Checked(ty, place) => {
                let (ty, value, variable) =
                    (lints::ty(ty), tuple(), quote_spanned!(place.first=> __found));
                quote!({ let #variable = #value; let __checked: #ty = #variable; __checked })
            }
            Build::Some => quote!(::core::option::Option::Some(#(#values)*)),
            Build::None => quote!(::core::option::Option::None),
            Build::List if values.is_empty() => quote!(__lr::Vec::new()),
            Build::List => quote!(__lr::list_of(#(#values)*)),
            Build::Append => return Value::Appended(first.unwrap_or(0), values[1].clone()),
            &Build::Action(id) => {
                let action = &self.generator.definition.scope.actions[id];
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
                    let span = span(None);
                    let mut failure = quote!(__lr::Failure { error: __error, span: #span });
                    if self.outlives_failure {
                        failure = quote!({ let __failure = #failure; __values.spans.reduce(__base); __failure });
                    }
                    code = quote!(#code.map_err(|__error| #failure)?);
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
        self.kept.text.into_iter().chain(self.kept.value).map(pop).collect()
    }
}
