//! Substitution (§3.1.4).
//!
//! Invariant: it reaches the bounds of wildcards, never those of variables.

use super::{Type, TypeId, TypeList, Types, VarId};
use smallvec::SmallVec;

/// `[P1 := T1 … Pn := Tn]`.
#[derive(Clone, Debug, Default)]
pub struct Subst(SmallVec<[(VarId, TypeId); 4]>);

impl Subst {
    pub fn new(params: &[VarId], args: &[TypeId]) -> Self {
        Subst::default().with(params, args)
    }

    /// Adds pairs, which win over earlier ones for the same variable.
    #[must_use]
    pub fn with(mut self, params: &[VarId], args: &[TypeId]) -> Self {
        self.0.extend(params.iter().copied().zip(args.iter().copied()));
        self
    }

    pub fn get(&self, var: VarId) -> Option<TypeId> {
        self.0.iter().rev().find(|(param, _)| *param == var).map(|&(_, arg)| arg)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Types {
    pub fn subst(&mut self, ty: TypeId, subst: &Subst) -> TypeId {
        if subst.is_empty() || !self.summary(ty).has_var {
            return ty;
        }
        match self.kind(ty) {
            Type::Var(var) => subst.get(var).unwrap_or(ty),
            _ => self.map_components(ty, |types, component| types.subst(component, subst)),
        }
    }

    /// What a class type's arguments do to its class's parameters. Capture the type first.
    pub fn class_subst(&self, ty: TypeId) -> Subst {
        match self.kind(ty) {
            Type::Class(class, args) => Subst::new(&self.class_def(class).params, self.slice(args)),
            _ => Subst::default(),
        }
    }

    /// Rebuilds `ty` from the images of its components.
    pub fn map_components(&mut self, ty: TypeId, mut image: impl FnMut(&mut Types, TypeId) -> TypeId) -> TypeId {
        let old = self.components(ty);
        let new: TypeList = old.iter().map(|&component| image(self, component)).collect();
        match self.kind(ty) {
            _ if new == old => ty,
            Type::Class(class, _) => self.class(class, &new),
            Type::Array(_) => self.array(new[0]),
            Type::Intersection(_) => self.intersection(new),
            Type::Union(_) => self.union(new),
            Type::Wildcard { .. } => self.wildcard(new[0], new[1]),
            _ => ty,
        }
    }

    /// Whether a variable that passes `test` occurs in `ty`.
    pub fn mentions(&self, ty: TypeId, test: &impl Fn(VarId) -> bool) -> bool {
        self.summary(ty).has_var
            && match self.kind(ty) {
                Type::Var(var) => test(var),
                _ => self.components(ty).iter().any(|&component| self.mentions(component, test)),
            }
    }
}
