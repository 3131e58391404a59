//! Wildcard capture (§3.1.5) and direct supertypes (§3.1.6).
//!
//! Invariant: every capture makes fresh variables, and a wildcard is never substituted for a parameter.

use super::{ClassId, Subst, Type, TypeId, TypeList, Types, VarId};

/// The most instantiations of one class that a type may have. Diamonds can double them at each level.
const MAX_INSTANTIATIONS: usize = 256;

impl Types {
    /// `‖C<W…>‖`. Any other type is its own capture.
    pub fn capture(&mut self, ty: TypeId) -> TypeId {
        match self.kind(ty) {
            Type::Class(class, args) if self.has_wildcards(ty) => {
                let params = self.class_def(class).params.clone();
                let args = self.capture_args(&self.list(args), &params, &Subst::default());
                self.class(class, &args)
            }
            _ => ty,
        }
    }

    /// `capture(W1 … Wn, P1 … Pn)`. `context` instantiates other variables in the parameters' bounds.
    pub fn capture_args(&mut self, args: &[TypeId], params: &[VarId], context: &Subst) -> TypeList {
        let any_open = args.iter().any(|&arg| !self.is_proper(arg));
        let all_plain = params.iter().all(|&param| !self.has_variable_bound(param));
        let mut fresh = Vec::new();
        let mut captured = TypeList::from_slice(args);
        for (arg, &param) in captured.iter_mut().zip(params) {
            if let Type::Wildcard { lower, .. } = self.kind(*arg) {
                let is_open = !self.is_proper(*arg) || (any_open && !all_plain);
                let var = self.capture_var(*arg, param, is_open);
                fresh.push((var, param, self.unrolled_upper(*arg), lower));
                *arg = self.var(var);
            }
        }
        let subst = context.clone().with(params, &captured);
        for &(var, param, upper, lower) in &fresh {
            let declared_upper = self.subst(self.upper(param), &subst);
            let declared_lower = self.subst(self.lower(param), &subst);
            let upper = self.nominal_meet(upper, declared_upper);
            let lower = self.union([lower, declared_lower].into_iter().filter(|&bound| bound != TypeId::NULL));
            self.set_bounds(var, upper, lower);
        }
        self.join_lower_bounds(fresh.iter().map(|&(var, ..)| var));
        captured
    }

    pub(super) fn capture_var(&mut self, wildcard: TypeId, param: VarId, is_open: bool) -> VarId {
        let var = self.declare_var(self.var_def(param).name.clone());
        let def = &mut self.vars[var.0 as usize];
        (def.source, def.is_open) = (Some((wildcard, param)), is_open);
        var
    }

    fn has_variable_bound(&self, param: VarId) -> bool {
        self.summary(self.upper(param)).has_var || self.summary(self.lower(param)).has_var
    }

    /// Every variable declared from now on compares at or above this.
    pub(super) fn next_var(&self) -> VarId {
        VarId(self.vars.len() as u32)
    }

    /// A wildcard's upper bound, with the wildcard put in for references to it (thesis §5.1.3).
    pub fn unrolled_upper(&mut self, wildcard: TypeId) -> TypeId {
        match self.kind(wildcard) {
            Type::Wildcard { upper, .. } => self.unroll(upper, wildcard, 0),
            _ => wildcard,
        }
    }

    fn unroll(&mut self, ty: TypeId, wildcard: TypeId, depth: u32) -> TypeId {
        match self.kind(ty) {
            _ if self.summary(ty).free_refs <= depth => ty,
            Type::WildcardRef(_) => wildcard,
            Type::Wildcard { .. } => self.map_components(ty, |types, bound| types.unroll(bound, wildcard, depth + 1)),
            _ => self.map_components(ty, |types, component| types.unroll(component, wildcard, depth)),
        }
    }

    /// The parts of `T↑`, for a class type.
    pub fn direct_supertypes(&mut self, ty: TypeId) -> TypeList {
        let Some(class) = self.class_of(ty).filter(|&class| class != ClassId::OBJECT) else { return TypeList::new() };
        let declared = self.class_def(class).supertypes.clone();
        if declared.is_empty() {
            return TypeList::from_slice(&[TypeId::OBJECT]);
        }
        if let Type::Raw(_) = self.kind(ty) {
            return declared.iter().map(|&supertype| self.erase(supertype)).collect();
        }
        let captured = self.capture(ty);
        let subst = self.class_subst(captured);
        declared.iter().map(|&supertype| self.subst(supertype, &subst)).collect()
    }

    /// Every instantiation of `ancestor` among the supertypes of a class type, in source order.
    /// Capture the type first.
    pub fn instantiations(&mut self, ty: TypeId, ancestor: ClassId) -> TypeList {
        let Some(class) = self.class_of(ty) else { return TypeList::new() };
        if class == ancestor {
            return TypeList::from_slice(&[ty]);
        }
        if !self.is_subclass(class, ancestor) {
            return TypeList::new();
        }
        if self.class_def(ancestor).params.is_empty() {
            return TypeList::from_slice(&[self.class(ancestor, &[])]);
        }
        if let Some(known) = self.memo.instantiations.get(&(ty, ancestor)) {
            return known.clone();
        }
        if !self.spend() {
            return TypeList::new();
        }
        let mut all = TypeList::new();
        // Going by the declared type walks each path up the hierarchy once, whatever the arguments.
        let declared = if self.args(ty).is_empty() { ty } else { self.declared_type(class) };
        let captured = self.capture(ty);
        let subst = if declared == ty { Subst::default() } else { self.class_subst(captured) };
        for start in if declared == ty { self.direct_supertypes(ty) } else { TypeList::from_slice(&[declared]) } {
            for found in self.instantiations(start, ancestor) {
                let found = self.subst(found, &subst);
                if all.len() >= MAX_INSTANTIATIONS {
                    self.give_up();
                }
                if self.spend() && !all.contains(&found) {
                    all.push(found);
                }
            }
        }
        if !self.is_exhausted() {
            self.memo.instantiations.insert((ty, ancestor), all.clone());
        }
        all
    }

    /// The class and array types whose members a value of type `ty` has, each captured. A
    /// variable has those of its upper bound, and a union those of its common supertype.
    pub fn member_types(&mut self, ty: TypeId) -> TypeList {
        match self.kind(ty) {
            Type::Class(..) | Type::Raw(_) | Type::Array(_) => TypeList::from_slice(&[self.capture(ty)]),
            // Capture can close a cycle of bounds, which the budget then ends.
            Type::Var(var) => self.nested(|types| types.member_types(types.upper(var))).unwrap_or_default(),
            Type::Intersection(parts) => {
                self.list(parts).into_iter().flat_map(|part| self.member_types(part)).collect()
            }
            Type::Union(members) => {
                let joined = self.common_supertype(&self.list(members));
                self.member_types(joined)
            }
            _ => TypeList::new(),
        }
    }

    /// Whether `sub` reaches the class of `sup` only as a raw type, so that Java converts it unchecked.
    pub fn is_unchecked_subtype(&mut self, sub: TypeId, sup: TypeId) -> bool {
        match (self.kind(sub), self.kind(sup)) {
            (Type::Array(sub), Type::Array(sup)) => self.is_unchecked_subtype(sub, sup),
            (Type::Var(var), Type::Array(_)) => {
                self.nested(|types| types.is_unchecked_subtype(types.upper(var), sup)).unwrap_or(false)
            }
            (_, Type::Intersection(parts)) => self
                .list(parts)
                .into_iter()
                .all(|part| self.is_subtype(sub, part) || self.is_unchecked_subtype(sub, part)),
            (Type::Union(members), _) => self
                .list(members)
                .into_iter()
                .all(|one| self.is_subtype(one, sup) || self.is_unchecked_subtype(one, sup)),
            (_, Type::Class(class, args)) if !args.is_empty() => self.member_types(sub).into_iter().any(|part| {
                self.instantiations(part, class).iter().any(|&found| matches!(self.kind(found), Type::Raw(_)))
            }),
            _ => false,
        }
    }
}
