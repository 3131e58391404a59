//! Bounds checking (§3.1.8) and semantic well-formedness (§3.1.9).

use super::{Side, Subst, Type, TypeId, Types, VarId};

/// Why a type is not well-formed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IllFormed {
    /// The argument at `index` does not respect this bound of `param`.
    OutOfBounds { index: usize, param: VarId, arg: TypeId, side: Side, bound: TypeId },
    /// No type lies between the bounds of the wildcard at `index`, once captured.
    Crossed { index: usize, param: VarId, lower: TypeId, upper: TypeId },
}

impl Types {
    /// `inBounds(T1 … Tn, P1 … Pn)`. `context` instantiates other variables in the bounds.
    pub fn check_bounds(&mut self, args: &[TypeId], params: &[VarId], context: &Subst) -> Result<(), IllFormed> {
        let subst = context.clone().with(params, args);
        for (index, (&arg, &param)) in args.iter().zip(params).enumerate() {
            let (upper, lower) = (self.subst(self.upper(param), &subst), self.subst(self.lower(param), &subst));
            if !self.is_subtype(arg, upper) {
                return Err(IllFormed::OutOfBounds { index, param, arg, side: Side::Upper, bound: upper });
            }
            if !self.is_subtype(lower, arg) {
                return Err(IllFormed::OutOfBounds { index, param, arg, side: Side::Lower, bound: lower });
            }
        }
        Ok(())
    }

    /// Checks a class type's own arguments, after capture. Its components are not visited.
    pub fn check_arguments(&mut self, ty: TypeId) -> Result<(), IllFormed> {
        let Type::Class(class, args) = self.kind(ty) else { return Ok(()) };
        let params = self.class_def(class).params.clone();
        let is_free = |&param: &VarId| self.upper(param) == TypeId::OBJECT && self.lower(param) == TypeId::NULL;
        let is_one_sided = |&arg: &TypeId| match self.kind(arg) {
            Type::Wildcard { upper, lower } => upper == TypeId::OBJECT || lower == TypeId::NULL,
            _ => true,
        };
        if params.iter().all(is_free) && self.slice(args).iter().all(is_one_sided) {
            return Ok(());
        }
        let written = self.list(args);
        let captured = self.capture_args(&written, &params, &Subst::default());
        for (index, (&arg, &param)) in captured.iter().zip(params.iter()).enumerate() {
            if let Type::Var(var) = self.kind(arg)
                && arg != written[index]
                && !self.has_ordered_bounds(var)
            {
                return Err(IllFormed::Crossed { index, param, lower: self.lower(var), upper: self.upper(var) });
            }
        }
        self.check_bounds(&captured, &params, &Subst::default())
    }

    /// `⌊X⌋ <: ⌈X⌉`, and the same for the bounds of those bounds. The paper asks only the first, which
    /// lets `<X extends Y super A, Y extends B super X>` vouch for itself and turn any `A` into a `B`.
    pub fn has_ordered_bounds(&mut self, var: VarId) -> bool {
        let (lower, upper) = (self.lower(var), self.upper(var));
        if lower == TypeId::NULL || upper == TypeId::OBJECT {
            return true;
        }
        let lower = self.with_further_bounds(lower, Side::Lower, &mut vec![var]);
        let upper = self.with_further_bounds(upper, Side::Upper, &mut vec![var]);
        self.is_subtype(lower, upper)
    }

    /// `ty` with `X | ⌊X⌋` or `X & ⌈X⌉` for each variable at its top, and so on through those bounds.
    fn with_further_bounds(&mut self, ty: TypeId, side: Side, visiting: &mut Vec<VarId>) -> TypeId {
        match self.kind(ty) {
            Type::Var(var) if !visiting.contains(&var) => {
                visiting.push(var);
                let bound = if side == Side::Lower { self.lower(var) } else { self.upper(var) };
                let bound = self.nested(|types| types.with_further_bounds(bound, side, visiting)).unwrap_or(ty);
                visiting.pop();
                if side == Side::Lower { self.union([ty, bound]) } else { self.intersection([ty, bound]) }
            }
            Type::Intersection(_) | Type::Union(_) | Type::Array(_) => {
                self.map_components(ty, |types, part| types.with_further_bounds(part, side, visiting))
            }
            _ => ty,
        }
    }

    /// Whether the type and all its components are well-formed.
    pub fn is_well_formed(&mut self, ty: TypeId) -> bool {
        let is_open = self.summary(ty).free_refs > 0;
        self.components(ty).into_iter().all(|component| self.is_well_formed(component))
            && match self.kind(ty) {
                Type::Var(var) => self.has_ordered_bounds(var),
                _ => is_open || self.check_arguments(ty).is_ok(),
            }
    }
}
