//! Works out the type of each symbol.
//!
//! A rule has a type of its own if it has a label or a binding, or if `declare` makes it an enum.
//! Any other rule without a written type or an action is *transparent*: it has the type that its
//! alternatives give.
//!
//! ```text
//! rule arguments { "(" sep<expr, ","> ")" }       Vec<Expr>
//! ```
//!
//! That may depend on other transparent rules, and on the rule itself, so these types are found by
//! iteration. An alternative is passed over for as long as it uses a rule whose type is not known,
//! and the first alternative that is not passed over decides. The `infer_…` methods give `None` for
//! "not known yet", and [`ValueType::Unknown`] after a fault.
//!
//! The rules that `#[same_as]` joins are a *family*, and share the type of its *root*.

use super::model::{Ast, TypeId, ValueType};
use crate::ast::{self, Atom, Form, Repetition, spelling};
use crate::limits;
use crate::types::Type;
use lr_core::bit_set::BitSet;
use lr_core::collections::{CollectVec, SortedMap};
use proc_macro2::Ident;

/// The type of a symbol.
#[derive(Clone, PartialEq)]
pub(crate) struct Symbol<T = ValueType> {
    /// The type that its value has when it is bound.
    pub ty: T,
    /// Whether it has that value when it is not bound, which a literal does not.
    pub is_valued: bool,
}

impl Symbol {
    fn of(ty: ValueType) -> Self {
        Self { is_valued: !ty.is_unit(), ty }
    }
}

/// What the parameters of a rule stand for.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Arguments {
    pub names: Vec<String>,
    pub symbols: Vec<Symbol>,
}

impl Arguments {
    /// Each parameter of `rule` stands for itself.
    pub fn of_declaration(rule: &ast::Rule) -> Self {
        let names = rule.parameters.iter().map(spelling).collect_vec();
        let symbols =
            names.iter().map(|it| Symbol::of(ValueType::Parameter(it.clone()))).collect_vec();
        Self { names, symbols }
    }

    /// What the parameter with this `name` stands for.
    pub fn get(&self, name: &str) -> Option<&Symbol> {
        Some(&self.symbols[self.names.iter().position(|it| it == name)?])
    }
}

/// A transparent rule with certain arguments, and its type once that is known.
struct Instance {
    arguments: Arguments,
    ty: Option<ValueType>,
}

/// Derives the types and actions of one grammar.
pub(crate) struct Deriver<'a> {
    pub(super) file: &'a ast::File,
    pub(super) ast: Ast,
    /// Gives the type of a token, if the grammar has such a token.
    pub(super) token_type: &'a dyn Fn(&Atom) -> Option<Symbol<Type>>,
    /// By name: the index of a rule's declaration.
    pub(super) declarations: SortedMap<String, usize>,
    /// By declaration: the rules whose root it is.
    pub(super) families: Vec<Vec<usize>>,
    /// By root and label: the struct of a label that has bindings.
    pub(super) labels: SortedMap<(usize, String), TypeId>,
    /// The roots of the transparent rules that have been reported as faulty.
    pub(super) faulty: BitSet,
    /// The rules that may cover no token.
    pub(super) empty_rules: BitSet,
    /// By root: the instances that have been met.
    instances: Vec<Vec<Instance>>,
    instance_count: usize,
}

/// The one value that an alternative, or an option of a group, gives without an action.
pub(super) struct ImplicitValue {
    pub symbol: Symbol,
    /// The positions of the terms that it comes from.
    pub positions: Vec<usize>,
}

impl<'a> Deriver<'a> {
    /// A deriver that has not yet inferred anything.
    pub(super) fn empty(
        file: &'a ast::File,
        ast: Ast,
        token_type: &'a dyn Fn(&Atom) -> Option<Symbol<Type>>,
    ) -> Self {
        let mut declarations = SortedMap::new();
        let mut families = vec![Vec::new(); file.rules.len()];
        for (index, rule) in file.rules.iter().enumerate() {
            declarations.get_or_insert_with(spelling(&rule.name), || index);
            families[rule.root.unwrap_or(index)].push(index);
        }
        Self {
            file,
            ast,
            token_type,
            declarations,
            families,
            labels: SortedMap::new(),
            faulty: BitSet::default(),
            empty_rules: BitSet::default(),
            instances: Vec::new(),
            instance_count: 0,
        }
    }

    pub(super) fn root(&self, rule: usize) -> TypeId {
        self.file.rules[rule].root.unwrap_or(rule)
    }

    /// The roots whose types are not written.
    pub(super) fn roots(&self) -> Vec<usize> {
        let is_derived =
            |&it: &usize| self.root(it) == it && !self.file.rules[it].has_own_type_or_action();
        (0..self.file.rules.len()).filter(is_derived).collect_vec()
    }

    /// The struct of a `label` in the family of `root`. A label without bindings has none.
    pub(super) fn label_type(&self, root: usize, label: &Ident) -> Option<TypeId> {
        self.labels.get(&(root, spelling(label))).copied()
    }

    /// The alternatives of a family that have no action, each with the parameters of its rule.
    pub(super) fn declared_alternatives(
        &self,
        root: usize,
    ) -> Vec<(&'a ast::Alternative, Arguments)> {
        let mut all = Vec::new();
        for &member in &self.families[root] {
            let rule = &self.file.rules[member];
            for alternative in rule.alternatives.iter().filter(|it| it.action.is_none()) {
                all.push((alternative, Arguments::of_declaration(rule)));
            }
        }
        all
    }

    /// Forgets what it has inferred, and infers the types of all rules as they are declared.
    pub(super) fn infer_all(&mut self) {
        self.instances = self.file.rules.iter().map(|_| Vec::new()).collect_vec();
        self.instance_count = 0;
        for (index, rule) in self.file.rules.iter().enumerate() {
            self.infer_rule(index, &Arguments::of_declaration(rule));
        }
        self.iterate();
    }

    /// Tries the instances without a type again, until none gains one and no new instance is met.
    pub(super) fn iterate(&mut self) {
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            let count = self.instance_count;
            // Most grammars are written from the top down, so a rule tends to use later ones.
            for rule in (0..self.instances.len()).rev() {
                for index in 0..self.instances[rule].len() {
                    if self.instances[rule][index].ty.is_none() {
                        let arguments = self.instances[rule][index].arguments.clone();
                        let ty = self.infer_transparent(rule, &arguments);
                        has_changed |= ty.is_some();
                        self.instances[rule][index].ty = ty;
                    }
                }
            }
            has_changed |= self.instance_count > count;
        }
    }

    /// The result of `work`, from a run in which it meets no new instance. A new instance has no
    /// type yet, so after a run that meets one, the types are inferred and `work` is repeated.
    pub(super) fn at_fixed_point<T>(&mut self, work: impl Fn(&mut Self) -> T) -> T {
        loop {
            let count = self.instance_count;
            let result = work(self);
            if self.instance_count == count {
                return result;
            }
            self.iterate();
        }
    }

    /// The type of the first alternative whose type is known. There is none if that is too large.
    fn infer_transparent(&mut self, root: usize, arguments: &Arguments) -> Option<ValueType> {
        let alternatives = self.alternatives(root);
        for alternative in &alternatives {
            if let Some(value) = self.infer_value(&alternative.terms, arguments) {
                let ty = if value.symbol.is_valued { value.symbol.ty } else { ValueType::UNIT };
                return ty.is_small().then_some(ty);
            }
        }
        alternatives.is_empty().then_some(ValueType::UNIT)
    }

    /// The alternatives of a family that have no action.
    pub(super) fn alternatives(&self, root: usize) -> Vec<&'a ast::Alternative> {
        let mut all = Vec::new();
        for &member in &self.families[root] {
            let rule = &self.file.rules[member];
            all.extend(rule.alternatives.iter().filter(|it| it.action.is_none()));
        }
        all
    }

    /// The type of the rule with this `index`, unless that is not known yet.
    pub(super) fn infer_rule(&mut self, index: usize, arguments: &Arguments) -> Option<ValueType> {
        let root = self.root(index);
        let declared = &self.file.rules[root];
        let types = arguments.symbols.iter().map(|it| it.ty.clone()).collect_vec();
        if declared.has_own_type_or_action() {
            return Some(self.ast.read(&declared.ty, &arguments.names, &types));
        }
        if self.ast.types[root].exists() {
            let own = self.ast.own_type(root);
            return Some(self.instantiate(&own, arguments));
        }
        if let Some(known) = self.instances[root].iter().find(|it| it.arguments == *arguments) {
            return known.ty.clone();
        }
        // Resolution reports arguments that grow without end.
        if self.instance_count > limits::INSTANTIATIONS + self.file.rules.len()
            || !types.iter().all(ValueType::is_small)
        {
            return Some(ValueType::Unknown);
        }
        self.instances[root].push(Instance { arguments: arguments.clone(), ty: None });
        self.instance_count += 1;
        None
    }

    /// A type in the tree, with its parameters replaced by what the tree keeps of the `arguments`.
    pub(super) fn instantiate(&self, ty: &ValueType, arguments: &Arguments) -> ValueType {
        let types = arguments.symbols.iter().map(|it| self.ast.stored(&it.ty)).collect_vec();
        ty.substitute(&arguments.names, &types)
    }

    /// The declaration of the rule that `term` uses. A parameter hides a rule of the same name.
    pub(super) fn rule_of(&self, term: &ast::Term, arguments: &Arguments) -> Option<usize> {
        let (Form::Atom(Atom::Name(name)) | Form::Call(name, _)) = &term.form else { return None };
        let name = spelling(name);
        let is_parameter = arguments.get(&name).is_some();
        if is_parameter { None } else { self.declarations.get(&name).copied() }
    }

    /// The element and the separator of `term`, if it is one of the [`ast::SEPARATED`] lists.
    pub(super) fn separated<'t>(&self, term: &'t ast::Term) -> Option<&'t [ast::Term; 2]> {
        let Form::Call(name, call_arguments) = &term.form else { return None };
        let name = spelling(name);
        let is_list =
            ast::SEPARATED.contains(&name.as_str()) && !self.declarations.contains_key(&name);
        if is_list { call_arguments.as_array() } else { None }
    }

    /// The type that resolution will give `term`.
    pub(super) fn infer_symbol(
        &mut self,
        term: &ast::Term,
        arguments: &Arguments,
    ) -> Option<Symbol> {
        if let Some([element, _]) = self.separated(term) {
            let Symbol { ty, is_valued } = self.infer_symbol(element, arguments)?;
            return Some(Symbol { ty: ValueType::List(Box::new(ty)), is_valued });
        }
        if let Some(rule) = self.rule_of(term, arguments) {
            let names = self.file.rules[rule].parameters.iter().map(spelling).collect_vec();
            let mut symbols = Vec::new();
            if let Form::Call(_, call_arguments) = &term.form {
                for argument in call_arguments {
                    symbols.push(self.infer_symbol(argument, arguments)?);
                }
            }
            symbols.resize(names.len(), Symbol::of(ValueType::Unknown));
            return self.infer_rule(rule, &Arguments { names, symbols }).map(Symbol::of);
        }
        Some(match &term.form {
            Form::Atom(Atom::Name(name)) if let Some(argument) = arguments.get(&spelling(name)) => {
                argument.clone()
            }
            Form::Atom(atom) if let Some(Symbol { ty, is_valued }) = (self.token_type)(atom) => {
                Symbol { ty: self.ast.read(&ty, &[], &[]), is_valued }
            }
            Form::Atom(_) | Form::Call(..) => Symbol::of(ValueType::Unknown),
            Form::Repeat(inner, repetition) => {
                let Symbol { ty, is_valued } = self.infer_symbol(inner, arguments)?;
                let ty = match repetition {
                    Repetition::ZeroOrOne => ValueType::Option(Box::new(ty)),
                    Repetition::ZeroOrMore | Repetition::OneOrMore => ValueType::List(Box::new(ty)),
                };
                Symbol { ty, is_valued }
            }
            Form::Group(options) => {
                let mut symbols = Vec::new();
                for option in options {
                    symbols.push(self.infer_value(option, arguments)?.symbol);
                }
                match symbols.iter().find(|it| it.is_valued) {
                    Some(first_valued) => first_valued.clone(),
                    None if symbols.iter().all(|it| *it == symbols[0]) => symbols.remove(0),
                    None => Symbol::of(ValueType::UNIT),
                }
            }
            Form::Position(_) => Symbol::of(self.ast.read(&self.file.position_type(), &[], &[])),
            Form::Restriction(_) => Symbol::of(ValueType::UNIT),
        })
    }

    /// The value that `terms` give together. It is made of the bound terms, else of those with a
    /// value, else of those that would have one if they were bound.
    pub(super) fn infer_value(
        &mut self,
        terms: &[ast::Term],
        arguments: &Arguments,
    ) -> Option<ImplicitValue> {
        let is_any_bound = terms.iter().any(|it| it.binding.is_some());
        let mut symbols = Vec::new();
        for (position, term) in terms.iter().enumerate() {
            if term.binding.is_some() || !is_any_bound {
                symbols.push((position, self.infer_symbol(term, arguments)?));
            }
        }
        let is_valued = is_any_bound || symbols.iter().any(|(_, symbol)| symbol.is_valued);
        let mut positions = Vec::new();
        let mut types = Vec::new();
        for (position, symbol) in symbols {
            let has_value = if is_valued { symbol.is_valued } else { !symbol.ty.is_unit() };
            if is_any_bound || has_value {
                positions.push(position);
                types.push(symbol.ty);
            }
        }
        let ty = ValueType::tuple(types);
        Some(ImplicitValue { symbol: Symbol { ty, is_valued }, positions })
    }
}
