//! Finds the fields that the bindings of an alternative make.
//!
//! Sugar is looked through: in `"if" test:expr ("elif" test:expr)*`, each `test` is one `expr`, and
//! the sugar around them only says how many there are.

use super::infer::{Arguments, Deriver};
use super::model::{Field, ValueType};
use crate::ast::{self, Atom, Cardinality, Form, Repetition, spelling};
use crate::diagnostic::Diagnostics;
use proc_macro2::Ident;

/// Whether `term` or anything in its sugar has a binding.
pub(crate) fn has_bindings(term: &ast::Term) -> bool {
    term.binding.is_some()
        || match &term.form {
            Form::Group(options) => options.iter().flatten().any(has_bindings),
            Form::Repeat(inner, _) => has_bindings(inner),
            Form::Call(name, call_arguments) => {
                ast::SEPARATED.contains(&spelling(name).as_str())
                    && call_arguments.iter().any(has_bindings)
            }
            _ => false,
        }
}

/// Whether each of the `options` of a bound group is one symbol, so that the group has their type.
/// Any other choice that fields come from has a tuple with an `Option` for each of its options.
pub(crate) fn is_plain_choice(options: &[Vec<ast::Term>]) -> bool {
    options.iter().all(|it| matches!(&it[..], [ast::Term { form: Form::Atom(_), .. }]))
}

/// Adds the `new` fields to `all`. A name that both have gets at least the cardinality `shared`:
/// `Many` for the parts of a sequence, and `One` for the options of a choice.
fn merge(
    all: &mut Vec<Field>,
    new: Vec<Field>,
    shared: Cardinality,
    diagnostics: &mut Diagnostics,
) {
    for field in new {
        let Some(known) = all.iter_mut().find(|it| spelling(&it.name) == spelling(&field.name))
        else {
            all.push(field);
            continue;
        };
        if known.element != field.element && known.element.is_known() {
            if field.element.is_known() {
                report_two_types(&field.name, diagnostics);
            }
            known.element = ValueType::Unknown;
        }
        known.cardinality = known.cardinality.max(field.cardinality).max(shared);
        if known.literal != field.literal {
            known.literal = None;
        }
    }
}

fn report_two_types(name: &Ident, diagnostics: &mut Diagnostics) {
    diagnostics
        .error(name, format!("`{name}` stands for values of two types"))
        .help("bind each by a name of its own, or make a rule of them, which gives an enum");
}

/// The fields of a choice between `options`. A field that some option lacks is optional.
pub(super) fn of_choice(options: Vec<Vec<Field>>, diagnostics: &mut Diagnostics) -> Vec<Field> {
    let mut all = Vec::new();
    for option in &options {
        merge(&mut all, option.clone(), Cardinality::One, diagnostics);
    }
    for field in &mut all {
        let has_it = |option: &Vec<Field>| {
            option.iter().any(|it| spelling(&it.name) == spelling(&field.name))
        };
        if !options.iter().all(has_it) {
            field.cardinality = field.cardinality.max(Cardinality::Optional);
        }
    }
    all
}

impl Deriver<'_> {
    /// The fields of `terms`, which no binding stands around.
    pub(super) fn fields(
        &mut self,
        terms: &[ast::Term],
        arguments: &Arguments,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Field> {
        let mut all = Vec::new();
        for term in terms {
            let own = self.fields_of(term, None, arguments, diagnostics);
            merge(&mut all, own, Cardinality::Many, diagnostics);
        }
        all
    }

    /// The fields of `term`. If an `outer` binding stands around it, that names the field, and the
    /// bindings inside only select the values that go into it.
    fn fields_of(
        &mut self,
        term: &ast::Term,
        outer: Option<&Ident>,
        arguments: &Arguments,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Field> {
        let name = outer.or(term.binding.as_ref().map(|it| &it.name));
        let (inner, cardinality) = match (&term.form, name) {
            _ if let Some([element, separator]) = self.separated(term) => {
                if has_bindings(separator) {
                    diagnostics
                        .error(separator.place, "a list does not keep its separators")
                        .help("write it as `items:item (marks:mark items:item)*`");
                }
                (element, Cardinality::Many)
            }
            (Form::Repeat(inner, Repetition::ZeroOrOne), _) => (&**inner, Cardinality::Optional),
            (Form::Repeat(inner, _), _) => (&**inner, Cardinality::Many),
            (Form::Group(options), _) => {
                let mut all = Vec::new();
                for option in options {
                    all.push(match name {
                        Some(name) => self.bound_option(option, name, arguments, diagnostics),
                        None => self.fields(option, arguments, diagnostics),
                    });
                }
                return of_choice(all, diagnostics);
            }
            (_, Some(name)) => {
                let ty = self.infer_symbol(term, arguments).map_or(ValueType::Unknown, |it| it.ty);
                let literal = match &term.form {
                    Form::Atom(Atom::Text(text)) if !text.is_regex => Some(text.spelling.clone()),
                    _ => None,
                };
                return vec![Field { literal, ..self.field(name, &ty) }];
            }
            (_, None) => return Vec::new(),
        };
        let mut fields = self.fields_of(inner, name, arguments, diagnostics);
        for field in &mut fields {
            field.cardinality = field.cardinality.max(cardinality);
        }
        fields
    }

    /// The field of one option of a group that is bound as `name`.
    fn bound_option(
        &mut self,
        terms: &[ast::Term],
        name: &Ident,
        arguments: &Arguments,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Field> {
        let Some(value) = self.infer_value(terms, arguments) else {
            return vec![self.field(name, &ValueType::Unknown)];
        };
        match (&value.positions[..], terms) {
            (&[position], _) => {
                self.fields_of(&terms[position], Some(name), arguments, diagnostics)
            }
            ([], [only]) => self.fields_of(only, Some(name), arguments, diagnostics),
            ([], []) => Vec::new(),
            (several, _) if several.iter().any(|&it| has_mixed_choice(&terms[it])) => {
                let message =
                    format!("`{name}` stands for several values, with a choice among them");
                let help = "make a rule of the group, and bind its parts there";
                diagnostics.error(name, message).help(help);
                vec![self.field(name, &ValueType::Unknown)]
            }
            _ => vec![self.field(name, &value.symbol.ty)],
        }
    }

    fn field(&self, name: &Ident, ty: &ValueType) -> Field {
        Field {
            name: name.clone(),
            element: self.ast.stored(ty),
            cardinality: Cardinality::One,
            literal: None,
            is_boxed: false,
        }
    }

    /// Reports each symbol among `terms` whose value no binding keeps.
    pub(super) fn report_lost(
        &mut self,
        terms: &[ast::Term],
        arguments: &Arguments,
        diagnostics: &mut Diagnostics,
    ) {
        for term in terms.iter().filter(|it| it.binding.is_none()) {
            match &term.form {
                _ if let Some([element, _]) = self.separated(term) => {
                    self.report_lost(std::slice::from_ref(element), arguments, diagnostics);
                }
                Form::Repeat(inner, _) => {
                    self.report_lost(std::slice::from_ref(inner), arguments, diagnostics)
                }
                Form::Group(options) => {
                    for option in options {
                        self.report_lost(option, arguments, diagnostics);
                    }
                }
                Form::Atom(Atom::Name(name)) if self.is_fixed_text(name) => {}
                _ => {
                    let symbol = self.at_fixed_point(|it| it.infer_symbol(term, arguments));
                    if symbol.is_some_and(|it| it.is_valued && it.ty.is_known()) {
                        diagnostics
                            .error(term.place, "this has a value, which the tree would lose")
                            .help("bind it, as in `name:symbol`, which makes a field");
                    }
                }
            }
        }
    }

    /// Whether `name` is a token whose value is always the same text, as that of `token IF = "if"`
    /// is.
    fn is_fixed_text(&self, name: &Ident) -> bool {
        self.file.tokens.iter().any(|token| {
            matches!(&token.name, Some(Atom::Name(it)) if it == name)
                && matches!(&token.patterns[..], [only] if !only.is_regex)
                && token.action.is_none()
                && token.attributes.scan.is_none()
        })
    }
}

/// Whether there is a choice in `term` that is not [plain](is_plain_choice).
fn has_mixed_choice(term: &ast::Term) -> bool {
    match &term.form {
        Form::Group(options) if options.len() > 1 => !is_plain_choice(options),
        Form::Group(options) => options.iter().flatten().any(has_mixed_choice),
        Form::Repeat(inner, _) => has_mixed_choice(inner),
        Form::Call(_, call_arguments) => call_arguments.iter().any(has_mixed_choice),
        _ => false,
    }
}
