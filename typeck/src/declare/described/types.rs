//! Turns described types into those of the calculus.

use crate::Declarations;
use crate::calculus::{ClassId, Name, Side, TypeId, TypeList, VarId};
use crate::description::{BoundsDescription, ParameterDescription, TypeDescription};
use jl5_lang::Span;
use jl5_lang::ast::ClassKind;

/// The type parameters that a description can name: those of a method, then of the classes around it.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub vars: &'a [VarId],
    /// Nothing in a static member.
    pub class: Option<ClassId>,
}

impl Scope<'_> {
    pub fn of(class: ClassId) -> Self {
        Scope { vars: &[], class: Some(class) }
    }
}

impl Declarations {
    pub(super) fn describe_parameters(&mut self, params: &[ParameterDescription], span: Span) -> Vec<VarId> {
        let declare = |param: &ParameterDescription| {
            let var = self.types.declare_var(param.name.clone());
            self.place_var(var, span);
            var
        };
        params.iter().map(declare).collect()
    }

    pub(super) fn bound_parameters(&mut self, vars: &[VarId], params: &[ParameterDescription], scope: Scope<'_>) {
        for (&var, param) in vars.iter().zip(params) {
            let (upper, lower) = self.described_bounds(&param.bounds, scope);
            self.types.set_bounds(var, upper, lower);
        }
        for &var in vars {
            if [Side::Upper, Side::Lower].into_iter().any(|side| self.types.is_bounded_by_itself(var, side)) {
                self.types.set_bounds(var, TypeId::OBJECT, TypeId::NULL);
            }
        }
    }

    pub(super) fn described_types(&mut self, types: &[TypeDescription], scope: Scope<'_>) -> TypeList {
        types.iter().map(|ty| self.described_type(ty, scope)).collect()
    }

    pub(super) fn described_type(&mut self, ty: &TypeDescription, scope: Scope<'_>) -> TypeId {
        match ty {
            TypeDescription::Primitive(primitive) => TypeId::primitive(*primitive),
            TypeDescription::Void => TypeId::VOID,
            TypeDescription::Null => TypeId::NULL,
            TypeDescription::Class { name, args } => {
                let class = self.described_class(name, ClassKind::Class);
                self.complete(class);
                // The class may have changed its parameters since the description was made.
                if args.len() != self.types.class_def(class).params.len() {
                    return self.types.raw(class);
                }
                let args = self.described_types(args, scope);
                self.types.class(class, &args)
            }
            // Other compilers leave stray variables in signatures, which stand for some object.
            TypeDescription::Parameter(name) => {
                self.described_var(name, scope).map_or(TypeId::OBJECT, |var| self.types.var(var))
            }
            TypeDescription::Array(component) => {
                let component = self.described_type(component, scope);
                self.types.array(component)
            }
            TypeDescription::Intersection(parts) => {
                let parts = self.described_types(parts, scope);
                self.types.intersection(parts)
            }
            TypeDescription::Union(members) => {
                let members = self.described_types(members, scope);
                self.types.union(members)
            }
            TypeDescription::Wildcard(bounds) => {
                let (upper, lower) = self.described_bounds(bounds, scope);
                self.types.wildcard(upper, lower)
            }
        }
    }

    fn described_bounds(&mut self, bounds: &BoundsDescription, scope: Scope<'_>) -> (TypeId, TypeId) {
        let upper = bounds.upper.as_ref().map_or(TypeId::OBJECT, |upper| self.described_type(upper, scope));
        (upper, bounds.lower.as_ref().map_or(TypeId::NULL, |lower| self.described_type(lower, scope)))
    }

    /// A class's parameter goes by its position, since the library may have given it another name.
    fn described_var(&self, name: &Name, scope: Scope<'_>) -> Option<VarId> {
        let own = scope.vars.iter().copied().find(|&var| self.types.var_def(var).name == *name);
        own.or_else(|| {
            self.with_outer_instances(scope.class).find_map(|class| {
                let params = &self.class(class).described.as_ref()?.class.header.type_params;
                self.types.own_params(class).get(params.iter().position(|param| param.name == *name)?).copied()
            })
        })
    }

    /// The class, and those around it whose type parameters it can use.
    pub(super) fn with_outer_instances(&self, class: Option<ClassId>) -> impl Iterator<Item = ClassId> {
        let outer = |&class: &ClassId| self.class(class).enclosing.filter(|_| self.class(class).is_inner_member());
        std::iter::successors(class, outer)
    }
}
