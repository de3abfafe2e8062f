//! Puts a `Box` where a type would otherwise hold itself.
//!
//! Each field of a struct that lies on such a cycle is boxed, so the choice does not depend on the
//! order of the rules. A variant is boxed only if its cycle has no such field.

use super::model::{Ast, Shape, TypeId, ValueType};
use lr_core::bit_set::BitSet;
use lr_core::collections::CollectVec;

impl Ast {
    pub(super) fn add_boxes(&mut self) {
        let held = (0..self.types.len())
            .map(|id| self.held_by_all(&self.types[id].contents()))
            .collect_vec();
        for id in 0..self.types.len() {
            let contents = self.types[id].contents();
            let is_struct = matches!(self.types[id].shape, Shape::Struct(_));
            let needs_box = |ty: &ValueType| {
                let mut pending = self.held_by_all(std::slice::from_ref(ty));
                let mut seen = BitSet::default();
                while let Some(next) = pending.pop() {
                    if seen.insert(next)
                        && (is_struct || matches!(self.types[next].shape, Shape::Enum(_)))
                    {
                        pending.extend_from_slice(&held[next]);
                    }
                }
                seen.contains(id)
            };
            let mut boxes = contents.iter().map(needs_box).collect_vec().into_iter();
            match &mut self.types[id].shape {
                Shape::None => {}
                Shape::Struct(fields) => {
                    fields.iter_mut().for_each(|it| it.is_boxed = boxes.next() == Some(true))
                }
                Shape::Enum(variants) => {
                    for variant in variants.iter_mut().filter(|it| it.value.is_some()) {
                        variant.is_boxed = boxes.next() == Some(true);
                    }
                }
            }
        }
    }

    /// The derived types that stand in `types` with no `Vec` or `Box` around them.
    fn held_by_all(&self, types: &[ValueType]) -> Vec<TypeId> {
        let mut held = Vec::new();
        self.each_held(types, &mut Vec::new(), &mut |ty| {
            if let &ValueType::Derived(id, _) = ty {
                held.push(id);
            }
        });
        held
    }

    /// Calls `visit` with each type that stands in `types` in that way. The argument of a generic type
    /// does if its parameter does. `open` are the generic types that are being looked into.
    fn each_held(
        &self,
        types: &[ValueType],
        open: &mut Vec<TypeId>,
        visit: &mut dyn FnMut(&ValueType),
    ) {
        for ty in types {
            visit(ty);
            match ty {
                ValueType::Option(_) | ValueType::Tuple(_) => {
                    self.each_held(ty.parts(), open, visit)
                }
                ValueType::Derived(id, arguments)
                    if !arguments.is_empty() && !open.contains(id) =>
                {
                    let generic = &self.types[*id];
                    let mut held = Vec::new();
                    open.push(*id);
                    self.each_held(&generic.contents(), open, &mut |inner| {
                        if matches!(inner, ValueType::Parameter(_)) {
                            held.push(inner.substitute(&generic.parameters, arguments));
                        }
                    });
                    open.pop();
                    self.each_held(&held, open, visit);
                }
                _ => {}
            }
        }
    }

    /// The types that have, at any depth, a type for which `test` holds.
    pub(super) fn holders(&self, test: &dyn Fn(&ValueType) -> bool) -> BitSet {
        let mut users = vec![Vec::new(); self.types.len()];
        let mut pending = Vec::new();
        for (id, derived) in self.types.iter().enumerate() {
            for content in derived.contents() {
                content.each(&mut |ty| match ty {
                    _ if test(ty) => pending.push(id),
                    &ValueType::Derived(used, _) => users[used].push(id),
                    _ => {}
                });
            }
        }
        let mut holders = BitSet::default();
        while let Some(id) = pending.pop() {
            if holders.insert(id) {
                pending.extend_from_slice(&users[id]);
            }
        }
        holders
    }
}
