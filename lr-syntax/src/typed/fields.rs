//! Numbers fields and contexts, and gives the symbols of each production their codes.
//!
//! A list leaves no node: its elements become children of the node around it. In
//!
//! ```text
//! rule swap { old:NAME+ "=>" new:NAME+ }
//! ```
//!
//! both lists are one nonterminal, yet a `NAME` has the field of `old` in the first and that of
//! `new` in the second. So each use of a list has a *context*, and a production has a row of
//! *codes* for each context. The code of a list or a suffix is the context in which to read it. The
//! code of any other symbol is its field.

use super::{Context, Field, Fields};
use crate::limits;
use crate::lower::Lowered;
use crate::resolve::RuleId;
use lr_core::collections::{CollectVec, SortedMap, SortedSet};
use lr_core::grammar::{ProductionId, Role};

/// The context of the suffixes of a rule's own productions. The suffixes of a list's productions
/// have the context of the list.
const SUFFIX: Context = 1;

/// A use of a list. Uses that give the same codes to the symbols in it share a context.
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
    /// By the sorted names of a set of bindings.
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
        Self {
            lowered,
            productions,
            fields: SortedMap::from_iter([(Vec::new(), 0)]),
            contexts: SortedMap::new(),
            codes: SortedMap::new(),
            size: 0,
        }
    }

    pub fn finish(self) -> Fields {
        let mut bindings = vec![Vec::new(); self.fields.len()];
        for (names, &field) in &self.fields {
            bindings[usize::from(field)].clone_from(names);
        }
        Fields { bindings, codes: self.codes }
    }

    /// Whether a limit has been passed, so that the caller must stop adding to it.
    pub fn is_full(&self) -> bool {
        self.fields.len().max(self.contexts.len()) > limits::FIELDS
            || self.size > limits::GRAMMAR_SIZE
    }

    /// The productions of the alternative at `index` of `rule`, with those of its suffixes.
    pub fn productions(&self, rule: RuleId, index: usize) -> &[ProductionId] {
        self.productions.get(&(rule, index)).map_or(&[], Vec::as_slice)
    }

    /// The field of a child that has these `bindings`.
    pub fn field(&mut self, bindings: SortedSet<String>) -> Field {
        let next = self.fields.len() as Field;
        *self.fields.get_or_insert_with(bindings.into_vec(), || next)
    }

    /// The context of a use of `list → element | list separator element`. It is 0 if nothing in the
    /// list is bound.
    pub fn context(&mut self, used: ListUse) -> Context {
        if used.element.iter().chain(&used.separator).all(|&code| code == 0) {
            return 0;
        }
        if let Some(&context) = self.contexts.get(&used) {
            return context;
        }
        let context = SUFFIX + 1 + self.contexts.len() as Context;
        self.assign(context, used.list, 0, &used.element);
        let recursive_codes = [&[context], &*used.separator, &used.element].concat();
        self.assign(context, used.list, 1, &recursive_codes);
        self.contexts.insert(used, context);
        context
    }

    /// Gives `codes` to the symbols of the alternative at `index` of `rule`, in the order written.
    pub fn assign(&mut self, context: Context, rule: RuleId, index: usize, codes: &[u16]) {
        let Lowered { grammar, symbol_numbers, .. } = self.lowered;
        let suffix_context = context.max(SUFFIX);
        let Some(productions) = self.productions.get(&(rule, index)) else { return };
        for &id in productions {
            let mut row = symbol_numbers[id.index()].iter().map(|&it| codes[it]).collect_vec();
            // Only a suffix has no number, and it is always last.
            row.resize(grammar[id].rhs.len(), suffix_context);
            self.size += row.len();
            if row.iter().any(|&code| code != 0) {
                let is_suffix = grammar[grammar[id].lhs].role == Role::Suffix;
                let row_context = if is_suffix { suffix_context } else { context };
                self.codes.insert((row_context, id), row);
            }
        }
    }
}
