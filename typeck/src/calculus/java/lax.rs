//! Java's unsound rules. Both put a wildcard in the place of a type parameter, where the paper captures it.

use crate::calculus::{Formula, Side, Subst, System, Type, TypeId, TypeList, Types};

/// Java took `sub` for a `seen_as`, which it is not.
#[derive(Clone, Copy, Debug)]
pub struct LaxStep {
    pub sub: TypeId,
    pub seen_as: TypeId,
}

/// A declared bound as Java compares it with an argument, where `args` may hold wildcards. If the bound is a
/// parameter, `side` says which bound of its wildcard stands for it.
pub fn lax_bound(types: &mut Types, bound: TypeId, args: &Subst, side: Side) -> TypeId {
    substitute(types, bound, args, Some(side))
}

/// Where only a type can stand, `side` says which bound of a wildcard does.
fn substitute(types: &mut Types, ty: TypeId, args: &Subst, side: Option<Side>) -> TypeId {
    match types.kind(ty) {
        Type::Var(var) => match (args.get(var).map(|arg| (arg, types.kind(arg))), side) {
            (Some((arg, Type::Wildcard { .. })), Some(Side::Upper)) => types.unrolled_upper(arg),
            (Some((_, Type::Wildcard { lower, .. })), Some(Side::Lower)) => lower,
            (found, _) => found.map_or(ty, |(arg, _)| arg),
        },
        Type::Wildcard { upper, lower } => {
            let upper = substitute(types, upper, args, Some(Side::Upper));
            let lower = substitute(types, lower, args, Some(Side::Lower));
            types.wildcard(upper, lower)
        }
        Type::Class(..) => types.map_components(ty, |types, arg| substitute(types, arg, args, None)),
        _ => types.map_components(ty, |types, part| substitute(types, part, args, Some(Side::Upper))),
    }
}

impl Types {
    /// Runs `work`, and also gives the last unsound step that it took, if any.
    pub fn watching_lax_steps<T>(&mut self, work: impl FnOnce(&mut Types) -> T) -> (T, Option<LaxStep>) {
        let before = self.java.lax_steps;
        (work(self), self.java.last_lax_step.filter(|_| self.java.lax_steps > before))
    }

    pub(in crate::calculus) fn lax_steps(&self) -> u64 {
        self.java.lax_steps
    }

    /// [`Types::reduce`] for a type that is not that of a value, and that Java therefore does not capture.
    pub(in crate::calculus) fn reduce_nested(&mut self, sub: TypeId, sup: TypeId) -> Formula {
        let sound = self.reduce(sub, sup);
        if self.system != System::Java || sound == Formula::True {
            return sound;
        }
        let Some(seen_as) = self.lax_supertype(sub, sup) else { return sound };
        let lax = self.reduce(seen_as, sup);
        if lax == Formula::False {
            return sound;
        }
        self.java.lax_steps += 1;
        self.java.last_lax_step = Some(LaxStep { sub, seen_as });
        lax
    }

    /// The supertype of `sub` in the class of `sup`, if a wildcard lands inside one of its arguments.
    fn lax_supertype(&mut self, sub: TypeId, sup: TypeId) -> Option<TypeId> {
        let (class, wanted) = self.class_of(sub).zip(self.class_of(sup)).filter(|_| self.has_wildcards(sub))?;
        let (declared, args) = (self.declared_type(class), self.class_subst(sub));
        let general = *self.instantiations(declared, wanted).first()?;
        let is_wild = |var| args.get(var).is_some_and(|arg| self.is_wildcard(arg));
        let nested: TypeList =
            self.args(general).into_iter().filter(|&arg| !matches!(self.kind(arg), Type::Var(_))).collect();
        nested.iter().any(|&arg| self.mentions(arg, &is_wild)).then(|| substitute(self, general, &args, None))
    }
}
