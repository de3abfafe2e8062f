//! Puts a `Box` where a type would otherwise hold itself.
//!
//! A type *holds* another if that stands in it with no `Vec` or `Box` around it. A cycle of such
//! types would have no finite size:
//!
//! ```text
//! enum Expr { Negation(Negation), … }
//! struct Negation { operand: Expr }       becomes   operand: Box<Expr>
//! ```
//!
//! Each field of a struct that lies on such a cycle is boxed, so the choice does not depend on the
//! order of the rules. A variant is boxed only if its cycle has no such field.

use super::model::{Ast, Shape, TypeId, ValueType};
use lr_core::bit_set::BitSet;
use lr_core::collections::CollectVec;

impl Ast {
    pub(super) fn add_boxes(&mut self) {
        // By type: those that it holds before any box is added.
        let held = self.types.iter().map(|it| self.held_by_all(&it.contents())).collect_vec();
        for id in 0..self.types.len() {
            let contents = self.types[id].contents();
            let needs_box = contents.iter().map(|ty| self.needs_box(id, ty, &held)).collect_vec();
            match &mut self.types[id].shape {
                Shape::None => {}
                Shape::Struct(fields) => {
                    for (field, needs_box) in fields.iter_mut().zip(needs_box) {
                        field.is_boxed = needs_box;
                    }
                }
                Shape::Enum(variants) => {
                    let with_values = variants.iter_mut().filter(|it| it.value.is_some());
                    for (variant, needs_box) in with_values.zip(needs_box) {
                        variant.is_boxed = needs_box;
                    }
                }
            }
        }
    }

    /// Whether a field or variant of `owner` that has the type `ty` leads back to `owner`. For a
    /// variant, only the paths through enums count, as a struct on the way breaks the cycle itself.
    fn needs_box(&self, owner: TypeId, ty: &ValueType, held: &[Vec<TypeId>]) -> bool {
        let is_field = matches!(self.types[owner].shape, Shape::Struct(_));
        let mut pending = self.held_by_all(std::slice::from_ref(ty));
        let mut seen = BitSet::default();
        while let Some(next) = pending.pop() {
            let is_followed = is_field || matches!(self.types[next].shape, Shape::Enum(_));
            if seen.insert(next) && is_followed {
                pending.extend_from_slice(&held[next]);
            }
        }
        seen.contains(owner)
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

    /// Calls `visit` with each of `types`, and with each type in them that has no `Vec` or `Box`
    /// around it. The argument of a generic type counts if that type holds its parameter. `open`
    /// are the generic types that are being looked into.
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
    pub(super) fn types_containing(&self, test: &dyn Fn(&ValueType) -> bool) -> BitSet {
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
        let mut containing = BitSet::default();
        while let Some(id) = pending.pop() {
            if containing.insert(id) {
                pending.extend_from_slice(&users[id]);
            }
        }
        containing
    }
}
