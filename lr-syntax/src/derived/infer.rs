//! Works out the type of each symbol.
//!
//! A rule with a label or a binding has a type of its own. Any other is *transparent*: it has the
//! type that its alternatives give, which may depend on other such rules, and on itself. So those
//! types are found by iteration. An alternative is passed over for as long as it uses a rule whose
//! type is not known, and the first alternative that is not passed over decides.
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
    /// That of its value once it is bound.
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

    pub fn get(&self, name: &str) -> Option<&Symbol> {
        Some(&self.symbols[self.names.iter().position(|it| it == name)?])
    }
}

/// A use of a transparent rule, and its type once that is known.
struct Use {
    arguments: Arguments,
    ty: Option<ValueType>,
}

/// Derives the types and actions of one grammar.
pub(crate) struct Deriver<'a> {
    pub(super) file: &'a ast::File,
    pub(super) ast: Ast,
    /// Gives the type of a token, if the grammar has such a token.
    pub(super) tokens: &'a dyn Fn(&Atom) -> Option<Symbol<Type>>,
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
    /// By declaration.
    uses: Vec<Vec<Use>>,
    use_count: usize,
}

/// The one value that an alternative or a group gives without an action.
pub(super) struct Given {
    pub symbol: Symbol,
    /// The terms that it comes from.
    pub positions: Vec<usize>,
}

impl<'a> Deriver<'a> {
    pub(super) fn empty(
        file: &'a ast::File,
        ast: Ast,
        tokens: &'a dyn Fn(&Atom) -> Option<Symbol<Type>>,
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
            tokens,
            declarations,
            families,
            labels: SortedMap::new(),
            faulty: BitSet::default(),
            empty_rules: BitSet::default(),
            uses: Vec::new(),
            use_count: 0,
        }
    }

    pub(super) fn root(&self, rule: usize) -> TypeId {
        self.file.rules[rule].root.unwrap_or(rule)
    }

    /// The roots whose types are not written.
    pub(super) fn roots(&self) -> Vec<usize> {
        let is_derived = |&it: &usize| self.root(it) == it && !self.file.rules[it].is_written();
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
        self.uses = self.file.rules.iter().map(|_| Vec::new()).collect_vec();
        self.use_count = 0;
        for (index, rule) in self.file.rules.iter().enumerate() {
            self.rule(index, &Arguments::of_declaration(rule));
        }
        self.iterate();
    }

    /// Goes over the uses without a type until nothing new comes of that.
    pub(super) fn iterate(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            let count = self.use_count;
            // Most grammars are written from the top down.
            for rule in (0..self.uses.len()).rev() {
                for index in 0..self.uses[rule].len() {
                    if self.uses[rule][index].ty.is_none() {
                        let arguments = self.uses[rule][index].arguments.clone();
                        self.uses[rule][index].ty = self.first_given(rule, &arguments);
                        has_changed |= self.uses[rule][index].ty.is_some();
                    }
                }
            }
            has_changed |= self.use_count > count;
        }
    }

    /// Repeats `work` until it meets only uses that have been iterated over.
    pub(super) fn settled<T>(&mut self, work: impl Fn(&mut Self) -> T) -> T {
        loop {
            let count = self.use_count;
            let result = work(self);
            if self.use_count == count {
                return result;
            }
            self.iterate();
        }
    }

    fn first_given(&mut self, root: usize, arguments: &Arguments) -> Option<ValueType> {
        let alternatives = self.alternatives(root);
        for alternative in &alternatives {
            if let Some(given) = self.given(&alternative.terms, arguments) {
                let ty = if given.symbol.is_valued { given.symbol.ty } else { ValueType::UNIT };
                return Some(ty).filter(ValueType::is_small);
            }
        }
        alternatives.is_empty().then_some(ValueType::UNIT)
    }

    /// The alternatives of a family that have no action.
    pub(super) fn alternatives(&self, root: usize) -> Vec<&'a ast::Alternative> {
        let mut all = Vec::new();
        for &member in &self.families[root] {
            all.extend(
                self.file.rules[member].alternatives.iter().filter(|it| it.action.is_none()),
            );
        }
        all
    }

    /// The type of the rule with this `index`, unless that is not known yet.
    pub(super) fn rule(&mut self, index: usize, arguments: &Arguments) -> Option<ValueType> {
        let root = self.root(index);
        let declared = &self.file.rules[root];
        let types = arguments.symbols.iter().map(|it| it.ty.clone()).collect_vec();
        if declared.is_written() {
            return Some(self.ast.read(&declared.ty, &arguments.names, &types));
        }
        if self.ast.types[root].exists() {
            let own = self.ast.own_type(root);
            return Some(self.instantiate(&own, arguments));
        }
        if let Some(known) = self.uses[root].iter().find(|it| it.arguments == *arguments) {
            return known.ty.clone();
        }
        // Resolution reports arguments that grow without end.
        if self.use_count > limits::INSTANTIATIONS + self.file.rules.len()
            || !types.iter().all(ValueType::is_small)
        {
            return Some(ValueType::Unknown);
        }
        self.uses[root].push(Use { arguments: arguments.clone(), ty: None });
        self.use_count += 1;
        None
    }

    /// A type in the tree, with its parameters replaced by what the tree keeps of the `arguments`.
    pub(super) fn instantiate(&self, ty: &ValueType, arguments: &Arguments) -> ValueType {
        let types = arguments.symbols.iter().map(|it| self.ast.stored(&it.ty)).collect_vec();
        ty.substitute(&arguments.names, &types)
    }

    /// The rule that `term` is a use of.
    pub(super) fn rule_of(&self, term: &ast::Term, arguments: &Arguments) -> Option<usize> {
        let (Form::Atom(Atom::Name(name)) | Form::Call(name, _)) = &term.form else { return None };
        let name = spelling(name);
        self.declarations.get(&name).copied().filter(|_| arguments.get(&name).is_none())
    }

    /// The element and the separator of `term`, if it is a `sep<…>` or one of its kin.
    pub(super) fn separated<'t>(&self, term: &'t ast::Term) -> Option<&'t [ast::Term; 2]> {
        let Form::Call(name, given) = &term.form else { return None };
        let name = spelling(name);
        let is_list =
            ast::SEPARATED.contains(&name.as_str()) && !self.declarations.contains_key(&name);
        given.as_array().filter(|_| is_list)
    }

    /// The type that resolution will give `term`.
    pub(super) fn symbol(&mut self, term: &ast::Term, arguments: &Arguments) -> Option<Symbol> {
        if let Some([element, _]) = self.separated(term) {
            let Symbol { ty, is_valued } = self.symbol(element, arguments)?;
            return Some(Symbol { ty: ValueType::List(Box::new(ty)), is_valued });
        }
        if let Some(rule) = self.rule_of(term, arguments) {
            let names = self.file.rules[rule].parameters.iter().map(spelling).collect_vec();
            let mut symbols = Vec::new();
            if let Form::Call(_, given) = &term.form {
                for argument in given {
                    symbols.push(self.symbol(argument, arguments)?);
                }
            }
            symbols.resize(names.len(), Symbol::of(ValueType::Unknown));
            return self.rule(rule, &Arguments { names, symbols }).map(Symbol::of);
        }
        Some(match &term.form {
            Form::Atom(Atom::Name(name)) if let Some(argument) = arguments.get(&spelling(name)) => {
                argument.clone()
            }
            Form::Atom(atom) if let Some(Symbol { ty, is_valued }) = (self.tokens)(atom) => {
                Symbol { ty: self.ast.read(&ty, &[], &[]), is_valued }
            }
            Form::Atom(_) | Form::Call(..) => Symbol::of(ValueType::Unknown),
            Form::Repeat(inner, repetition) => {
                let Symbol { ty, is_valued } = self.symbol(inner, arguments)?;
                let wrap = if matches!(repetition, Repetition::ZeroOrOne) {
                    ValueType::Option
                } else {
                    ValueType::List
                };
                Symbol { ty: wrap(Box::new(ty)), is_valued }
            }
            Form::Group(options) => {
                let mut symbols = Vec::new();
                for option in options {
                    symbols.push(self.given(option, arguments)?.symbol);
                }
                match symbols.iter().find(|it| it.is_valued) {
                    Some(leader) => leader.clone(),
                    None if symbols.iter().all(|it| *it == symbols[0]) => symbols.remove(0),
                    None => Symbol::of(ValueType::UNIT),
                }
            }
            Form::Position(_) => Symbol::of(self.ast.read(&self.file.position_type(), &[], &[])),
            Form::Restriction(_) => Symbol::of(ValueType::UNIT),
        })
    }

    /// What `terms` give together: the bound ones, else those with a value, else those that have one
    /// once they are bound.
    pub(super) fn given(&mut self, terms: &[ast::Term], arguments: &Arguments) -> Option<Given> {
        let is_any_bound = terms.iter().any(|it| it.binding.is_some());
        let mut symbols = Vec::new();
        for (position, term) in terms.iter().enumerate() {
            if term.binding.is_some() || !is_any_bound {
                symbols.push((position, self.symbol(term, arguments)?));
            }
        }
        let is_valued = is_any_bound || symbols.iter().any(|it| it.1.is_valued);
        symbols.retain(|(_, it)| {
            is_any_bound || if is_valued { it.is_valued } else { !it.ty.is_unit() }
        });
        let positions = symbols.iter().map(|it| it.0).collect_vec();
        let ty = ValueType::tuple(symbols.into_iter().map(|it| it.1.ty).collect_vec());
        Some(Given { symbol: Symbol { ty, is_valued }, positions })
    }
}
