//! Removes variables from a type by moving to a supertype or a subtype that does not name them.

use super::{Type, TypeId, TypeList, Types, VarId};

impl Types {
    /// A supertype of `ty` without the variables that pass `is_hidden`.
    pub fn project_up(&mut self, ty: TypeId, is_hidden: &impl Fn(VarId) -> bool) -> TypeId {
        Projection { is_hidden, visiting: Vec::new() }.up(self, ty)
    }

    /// A subtype of `ty` without the variables that pass `is_hidden`; at worst `null`.
    pub fn project_down(&mut self, ty: TypeId, is_hidden: &impl Fn(VarId) -> bool) -> TypeId {
        Projection { is_hidden, visiting: Vec::new() }.down(self, ty)
    }

    /// A supertype of `ty` without capture variables: what a `var` takes.
    pub fn without_captures(&mut self, ty: TypeId) -> TypeId {
        if !self.summary(ty).has_capture {
            return ty;
        }
        let mut captures = Vec::new();
        let mut unseen = vec![ty];
        while let Some(next) = unseen.pop() {
            match self.kind(next) {
                _ if !self.summary(next).has_capture => {}
                Type::Var(var) if captures.contains(&var) => {}
                Type::Var(var) => {
                    captures.push(var);
                    unseen.extend([self.upper(var), self.lower(var)]);
                }
                _ => unseen.extend(self.components(next)),
            }
        }
        self.project_up(ty, &|var| captures.contains(&var))
    }
}

struct Projection<'a, F> {
    is_hidden: &'a F,
    /// Variables whose bounds are being projected; meeting one again ends the descent.
    visiting: Vec<VarId>,
}

impl<F: Fn(VarId) -> bool> Projection<'_, F> {
    fn up(&mut self, types: &mut Types, ty: TypeId) -> TypeId {
        match types.kind(ty) {
            _ if !types.mentions(ty, self.is_hidden) => ty,
            Type::Var(var) => self.bound(types, var, types.upper(var), Self::up).unwrap_or(TypeId::OBJECT),
            Type::Class(..) => types.map_components(ty, |types, arg| self.widen_argument(types, arg)),
            _ => types.map_components(ty, |types, component| self.up(types, component)),
        }
    }

    fn down(&mut self, types: &mut Types, ty: TypeId) -> TypeId {
        match types.kind(ty) {
            _ if !types.mentions(ty, self.is_hidden) => ty,
            Type::Var(var) => self.bound(types, var, types.lower(var), Self::down).unwrap_or(TypeId::NULL),
            Type::Class(class, args) => {
                let narrowed: Option<TypeList> =
                    types.list(args).into_iter().map(|arg| self.narrow_argument(types, arg)).collect();
                narrowed.map_or(TypeId::NULL, |args| types.class(class, &args))
            }
            _ => {
                let narrowed = types.map_components(ty, |types, component| self.down(types, component));
                if types.conjuncts(narrowed).contains(&TypeId::NULL) { TypeId::NULL } else { narrowed }
            }
        }
    }

    fn bound(
        &mut self,
        types: &mut Types,
        var: VarId,
        bound: TypeId,
        project: fn(&mut Self, &mut Types, TypeId) -> TypeId,
    ) -> Option<TypeId> {
        if self.visiting.contains(&var) {
            return None;
        }
        self.visiting.push(var);
        let projected = types.nested(|types| project(self, types, bound));
        self.visiting.pop();
        projected
    }

    fn widen_argument(&mut self, types: &mut Types, arg: TypeId) -> TypeId {
        let (upper, lower) = match types.kind(arg) {
            _ if !types.mentions(arg, self.is_hidden) => return arg,
            Type::Wildcard { upper, lower } => (upper, lower),
            _ => (arg, arg),
        };
        let (upper, lower) = (self.up(types, upper), self.down(types, lower));
        types.wildcard(upper, lower)
    }

    /// Only a wildcard can be narrowed, and only while some type is left between its bounds.
    fn narrow_argument(&mut self, types: &mut Types, arg: TypeId) -> Option<TypeId> {
        match types.kind(arg) {
            _ if !types.mentions(arg, self.is_hidden) => Some(arg),
            Type::Wildcard { upper, lower } if types.summary(upper).free_refs == 0 => {
                let (upper, lower) = (self.down(types, upper), self.up(types, lower));
                types.is_subtype(lower, upper).then(|| types.wildcard(upper, lower))
            }
            _ => None,
        }
    }
}
