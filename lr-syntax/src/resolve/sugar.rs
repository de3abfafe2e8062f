//! Groups, options and lists, as sequences and choices.
//!
//! ```text
//! x?                     x => Some(x)  |  nothing => None
//! x+                     a rule:  x => [x]  |  x+ x => append
//! x*                     x+  |  nothing => []
//! sep1<x, s>             a rule:  x => [x]  |  sep1<x, s> s x => append
//! sep1_trailing<x, s>    sep1<x, s> s?
//! ```
//!
//! Only a list needs a rule, because only a list recurses. It recurses on the left, so the parser's
//! stack does not grow with its length. All else stays a term, to be written out where it stands.

use super::resolver::{Arguments, GroupValues, Resolver};
use super::{Build, Construction, Rule, Sequence, Term, TermKind};
use crate::ast::{self, Repetition};
use crate::derived::has_bindings;
use crate::diagnostic::Place;
use crate::types::Type;
use lr_core::collections::CollectVec;
use std::rc::Rc;

/// The sequence of `items`. Its value is a `ty`, which `build` makes from the items at the
/// positions `arguments`.
pub(super) fn sequence(
    items: Vec<Rc<Term>>,
    build: Build,
    arguments: Vec<usize>,
    ty: Type,
    place: Place,
) -> Term {
    let spell = |part: fn(&Term) -> &str| items.iter().map(|it| part(it)).collect_vec().join(" ");
    Term {
        name: spell(|term| &term.name),
        key: format!("({}){arguments:?}", spell(|term| &term.key)),
        valued: arguments.iter().any(|&index| items[index].valued),
        depth: items.iter().map(|term| term.depth).max().unwrap_or(0),
        kind: TermKind::Sequence(Sequence {
            items,
            bindings: Vec::new(),
            value: Construction { build, arguments },
            precedence: None,
            prefer_shift: Vec::new(),
            mistake: None,
            fork: None,
            forbidden: Vec::new(),
        }),
        ty,
        place,
        arguments: Vec::new(),
        parameter: None,
    }
}

/// The positions of the terms that give an alternative without an action its value: the bound
/// ones, else those that have a value, else those that have one once they are bound.
pub(super) fn selection(written: &[ast::Term], items: &[Rc<Term>]) -> Vec<usize> {
    let positions =
        |test: &dyn Fn(usize) -> bool| (0..items.len()).filter(|&it| test(it)).collect_vec();
    let bound = positions(&|index| written[index].binding.is_some());
    if !bound.is_empty() {
        return bound;
    }
    let valued = positions(&|index| items[index].valued);
    if !valued.is_empty() {
        return valued;
    }
    positions(&|index| !items[index].ty.is_unit())
}

/// The type of the value that `items` have together at `arguments`.
pub(super) fn type_of(items: &[Rc<Term>], arguments: &[usize]) -> Type {
    Type::tuple(&arguments.iter().map(|&index| &items[index].ty).collect_vec())
}

/// `(a | b)`. An option of another type than the choice is left for the compiler to check, or gives
/// `()` if the choice has no value.
pub(super) fn choice(mut options: Vec<Term>, place: Place) -> Rc<Term> {
    let spell = |part: fn(&Term) -> &str| {
        format!("({})", options.iter().map(part).collect_vec().join(" | "))
    };
    let name = spell(|term| &term.name);
    let key = spell(|term| &term.key);
    let depth = 1 + options.iter().map(|term| term.depth).max().unwrap_or(0);
    if options.len() == 1 {
        return Rc::new(Term { name, depth, ..options.remove(0) });
    }
    let valued = options.iter().any(|option| option.valued);
    let ty = choice_type(&options);
    for option in options.iter_mut().filter(|option| option.ty.key != ty.key) {
        match &mut option.kind {
            TermKind::Sequence(sequence) if valued => {
                sequence.value.build = Build::Checked(ty.clone(), option.place)
            }
            TermKind::Sequence(sequence) => sequence.value.arguments.clear(),
            _ => {}
        }
    }
    let kind = TermKind::Choice(options.into_iter().map(Rc::new).collect_vec());
    Rc::new(Term { valued, key, depth, ..Term::symbol(kind, ty, name, place) })
}

/// The type of the first option with a value, else the type that all options share, else `()`.
fn choice_type(options: &[Term]) -> Type {
    if options.iter().any(|option| !option.ty.is_known()) {
        Type::unknown()
    } else if let Some(option) = options.iter().find(|option| option.valued) {
        option.ty.clone()
    } else if options.iter().all(|option| option.ty == options[0].ty) {
        options[0].ty.clone()
    } else {
        Type::unit()
    }
}

/// `(a | b)` as a tuple with an `Option` for each option, so that they may have different types.
pub(super) fn mixed_choice(mut options: Vec<Term>, place: Place) -> Rc<Term> {
    let types = options.iter().map(|it| it.ty.option()).collect_vec();
    let ty = Type::tuple(&types.iter().collect_vec());
    for (index, option) in options.iter_mut().enumerate() {
        if let TermKind::Sequence(sequence) = &mut option.kind {
            sequence.value.build = Build::OneOf { index, count: types.len() };
        }
        option.ty = ty.clone();
        option.key.push('|');
    }
    choice(options, place)
}

/// The choice between `inner` and nothing. Its value is a `ty`, which `present` builds in the first
/// case and `absent` in the second.
fn optional(
    inner: Rc<Term>,
    present: Build,
    absent: Build,
    ty: Type,
    name: String,
    place: Place,
) -> Rc<Term> {
    let valued = inner.valued;
    let depth = inner.depth + 1;
    let operator = if matches!(absent, Build::None) { "?" } else { "*" };
    let key = format!("{}{operator}", inner.key);
    let present = sequence(vec![inner], present, vec![0], ty.clone(), place);
    let absent = sequence(Vec::new(), absent, Vec::new(), ty.clone(), place);
    let kind = TermKind::Choice(vec![Rc::new(present), Rc::new(absent)]);
    Rc::new(Term { valued, key, depth, ..Term::symbol(kind, ty, name, place) })
}

/// `inner?`
fn option(inner: Rc<Term>, place: Place) -> Rc<Term> {
    let ty = inner.ty.option();
    let name = format!("{}?", inner.name);
    optional(inner, Build::Some, Build::None, ty, name, place)
}

/// The choice between `list`, which has at least one element, and the empty list.
fn or_empty(list: Rc<Term>, place: Place) -> Rc<Term> {
    let ty = list.ty.clone();
    let name = list.name.clone();
    optional(list, Build::Tuple, Build::List, ty, name, place)
}

impl Resolver<'_> {
    /// One option of a group.
    pub(super) fn group(
        &mut self,
        written: &[ast::Term],
        place: Place,
        arguments: &Arguments,
    ) -> Term {
        let items = self.terms(written, arguments);
        let selection = match self.group_values {
            GroupValues::Bindings => {
                (0..items.len()).filter(|&it| has_bindings(&written[it])).collect_vec()
            }
            _ => selection(written, &items),
        };
        let place = match (written.first(), written.last()) {
            (Some(first), Some(last)) => first.place.to(last.place),
            _ => place,
        };
        let ty = type_of(&items, &selection);
        let term = sequence(items, Build::Tuple, selection, ty, place).with_bindings(written);
        Term { valued: term.valued || written.iter().any(|term| term.binding.is_some()), ..term }
    }

    /// `x?`, `x*` or `x+`.
    pub(super) fn repeat(
        &mut self,
        inner: Rc<Term>,
        repetition: Repetition,
        place: Place,
    ) -> Rc<Term> {
        let name = format!("{}{}", inner.name, repetition.operator());
        match repetition {
            Repetition::ZeroOrOne => option(inner, place),
            Repetition::OneOrMore => self.list(&inner, None, name, place),
            Repetition::ZeroOrMore => or_empty(self.list(&inner, None, name, place), place),
        }
    }

    /// One of [`ast::SEPARATED`].
    pub(super) fn separated(
        &mut self,
        kind: &str,
        element: &Rc<Term>,
        separator: &Rc<Term>,
        place: Place,
    ) -> Rc<Term> {
        let name = format!("{kind}<{}, {}>", element.name, separator.name);
        let mut list = self.list(element, Some(separator), name.clone(), place);
        if kind.ends_with("trailing") {
            let ty = list.ty.clone();
            let items = vec![list, option(Rc::clone(separator), place)];
            list = Rc::new(Term { name, ..sequence(items, Build::Tuple, vec![0], ty, place) });
        }
        if kind.starts_with("sep1") { list } else { or_empty(list, place) }
    }

    /// One or more of `element`: a left-recursive rule that all its uses share.
    fn list(
        &mut self,
        element: &Rc<Term>,
        separator: Option<&Rc<Term>>,
        name: String,
        place: Place,
    ) -> Rc<Term> {
        let key = format!("{}+{}", element.key, separator.map_or("", |separator| &separator.key));
        let ty = element.ty.list();
        let new_id = self.scope.rules.len();
        let id = *self.instances.get_or_insert_with(key, || new_id);

        self.lists_in_alternative += 1;
        let source = format!("list {} of {}", self.lists_in_alternative, self.alternative_order);
        let first_instance = *self.instances.get_or_insert_with(source, || id);

        let depth = 1 + separator.map_or(0, |separator| separator.depth).max(element.depth);
        let mut arguments = vec![Rc::clone(element)];
        if let Some(separator) = separator {
            arguments.push(Rc::clone(separator));
        }
        let term = Term::symbol(TermKind::Rule(id), ty.clone(), name.clone(), place);
        let term = Rc::new(Term { valued: element.valued, depth, arguments, ..term });
        if id == new_id {
            let items = match separator {
                Some(separator) => vec![Rc::clone(&term), Rc::clone(separator), Rc::clone(element)],
                None => vec![Rc::clone(&term), Rc::clone(element)],
            };
            let list_and_element = vec![0, items.len() - 1];
            let single =
                sequence(vec![Rc::clone(element)], Build::List, vec![0], ty.clone(), place);
            let longer = sequence(items, Build::Append, list_and_element, ty.clone(), place);
            let alternatives = vec![Rc::new(single), Rc::new(longer)];
            self.scope.rules.push(Rule {
                name,
                declaration: None,
                first_instance,
                inline: false,
                ty,
                place,
                alternatives,
                missing: None,
            });
        }
        term
    }
}
