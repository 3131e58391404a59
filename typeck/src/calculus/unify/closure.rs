//! The finite closure of the extends relation (Definition 2).
//!
//! Invariant: an unknown only ever takes a class of the table, though constraints may name others.

use crate::calculus::{ClassId, TypeId, TypeList, Types};
use rustc_hash::FxHashMap;

/// `FC(<)`: the pairs `C<a1 … an> ≤* D<θ1 … θm>`.
#[derive(Clone, Debug)]
pub struct FiniteClosure {
    /// For each class, the classes of the table at or below it. Those without parameters come first.
    below: FxHashMap<ClassId, Vec<ClassId>>,
}

impl FiniteClosure {
    /// The closure over `classes` and `Object`.
    pub fn new(types: &mut Types, classes: &[ClassId]) -> Self {
        let mut table = [&[ClassId::OBJECT], classes].concat();
        table.sort_by_key(|&class| (types.class_def(class).params.len(), class));
        table.dedup();
        let mut below: FxHashMap<ClassId, Vec<ClassId>> = FxHashMap::default();
        for class in table {
            for &ancestor in types.ancestors(class).iter() {
                below.entry(ancestor).or_default().push(class);
            }
        }
        FiniteClosure { below }
    }

    pub(super) fn contains(&self, class: ClassId) -> bool {
        self.below(class).contains(&class)
    }

    pub(super) fn below(&self, class: ClassId) -> &[ClassId] {
        self.below.get(&class).map_or(&[], Vec::as_slice)
    }

    /// Each `ancestor<θ1 … θm>` that lies above `class<a1 … an>`.
    pub(super) fn above(types: &mut Types, class: ClassId, ancestor: ClassId) -> TypeList {
        let declared: TypeId = types.declared_type(class);
        types.instantiations(declared, ancestor)
    }
}
