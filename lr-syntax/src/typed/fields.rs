//! Numbers fields and contexts, and gives the symbols of each production their codes.

use super::{Context, Field, Fields};
use crate::limits;
use crate::lower::Lowered;
use crate::resolve::RuleId;
use lr_core::collections::{CollectVec, SortedMap, SortedSet};
use lr_core::grammar::{ProductionId, Role};

/// The context of the suffixes of a rule's own productions. Those of a list keep the list's.
const SUFFIX: Context = 1;

/// A use of a list, by the codes that it gives to the symbols in it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct ListUse {
    pub list: RuleId,
    pub element: Vec<u16>,
    pub separator: Vec<u16>,
}

/// The fields and contexts so far, and the productions that they are for.
pub struct Numbering<'a> {
    lowered: &'a Lowered,
    /// By rule and the position of an alternative in it.
    productions: SortedMap<(RuleId, usize), Vec<ProductionId>>,
    fields: SortedMap<Vec<String>, Field>,
    contexts: SortedMap<ListUse, Context>,
    codes: SortedMap<(Context, ProductionId), Vec<u16>>,
    /// The length of all `codes`.
    size: usize,
}

impl<'a> Numbering<'a> {
    pub fn new(lowered: &'a Lowered) -> Self {
        let mut productions = SortedMap::<_, Vec<_>>::new();
        for id in lowered.grammar.production_ids() {
            if let Some(alternative) = lowered.alternatives.get(lowered.grammar[id].origin) {
                productions.get_or_default((alternative.rule, alternative.index)).push(id);
            }
        }
        let (contexts, codes) = Default::default();
        let fields = SortedMap::from_iter([(Vec::new(), 0)]);
        Self { lowered, productions, fields, contexts, codes, size: 0 }
    }

    pub fn finish(self) -> Fields {
        let mut bindings = vec![Vec::new(); self.fields.len()];
        for (names, &field) in &self.fields {
            bindings[usize::from(field)].clone_from(names);
        }
        Fields { bindings, codes: self.codes }
    }

    /// Whether it must be given nothing more.
    pub fn is_full(&self) -> bool {
        self.fields.len().max(self.contexts.len()) > limits::FIELDS
            || self.size > limits::GRAMMAR_SIZE
    }

    /// The productions of the alternative at `index` of `rule`, with those of its suffixes.
    pub fn productions(&self, rule: RuleId, index: usize) -> &[ProductionId] {
        self.productions.get(&(rule, index)).map_or(&[], Vec::as_slice)
    }

    pub fn field(&mut self, bindings: SortedSet<String>) -> Field {
        let next = self.fields.len() as Field;
        *self.fields.get_or_insert_with(bindings.into_vec(), || next)
    }

    /// The context of a use of `list → element | list separator element`.
    pub fn context(&mut self, used: ListUse) -> Context {
        if used.element.iter().chain(&used.separator).all(|&code| code == 0) {
            return 0;
        }
        if let Some(&context) = self.contexts.get(&used) {
            return context;
        }
        let context = SUFFIX + 1 + self.contexts.len() as Context;
        self.assign(context, used.list, 0, &used.element);
        self.assign(context, used.list, 1, &[&[context], &*used.separator, &used.element].concat());
        self.contexts.insert(used, context);
        context
    }

    /// Gives `codes` to the symbols of the alternative at `index` of `rule`, in the order written.
    pub fn assign(&mut self, context: Context, rule: RuleId, index: usize, codes: &[u16]) {
        let Lowered { grammar, symbol_numbers, .. } = self.lowered;
        let of_suffixes = context.max(SUFFIX);
        for &id in self.productions.get(&(rule, index)).into_iter().flatten() {
            let mut row: Vec<u16> =
                symbol_numbers[id.index()].iter().map(|&it| codes[it]).collect_vec();
            row.resize(grammar[id].rhs.len(), of_suffixes);
            self.size += row.len();
            if row.iter().any(|&code| code != 0) {
                let is_head = grammar[grammar[id].lhs].role != Role::Suffix;
                self.codes.insert((if is_head { context } else { of_suffixes }, id), row);
            }
        }
    }
}
