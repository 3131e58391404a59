//! The view that javac has of a signature with lower bounds, intersections or unions.
//!
//! Invariant: a view takes no more than the signature does, and promises no more.

use jl5_typeck::calculus::{Subst, Type, TypeId, TypeList, VarId};
use jl5_typeck::symbols::Signature;

use super::Context;

/// A method has a view for each choice among the members of its parameters' unions, up to this many.
const MAX_VIEWS: usize = 16;

/// How well Java can say a type, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::jvm) enum Fit {
    Exact,
    /// With `Void` for the null type.
    Renamed,
    Inexact,
}

impl Context<'_> {
    pub fn fit(&self, ty: TypeId) -> Fit {
        let types = &self.source.types;
        match types.kind(ty) {
            Type::Primitive(_) | Type::Void | Type::Raw(_) => Fit::Exact,
            Type::Null => Fit::Renamed,
            Type::Var(var) if types.var_def(var).source.is_none() => Fit::Exact,
            Type::Class(_, args) => self.fit_of_all(types.slice(args)),
            Type::Array(only)
            | Type::Wildcard { upper: only, lower: TypeId::NULL }
            | Type::Wildcard { upper: TypeId::OBJECT, lower: only } => self.fit(only),
            _ => Fit::Inexact,
        }
    }

    pub fn fit_of_all(&self, types: &[TypeId]) -> Fit {
        types.iter().map(|&ty| self.fit(ty)).max().unwrap_or(Fit::Exact)
    }

    pub fn fit_of_params(&self, params: &[VarId]) -> Fit {
        let types = &self.source.types;
        let fit =
            |&var| if types.lower(var) == TypeId::NULL { self.fit_as_bound(types.upper(var)) } else { Fit::Inexact };
        params.iter().map(fit).max().unwrap_or(Fit::Exact)
    }

    pub fn fit_of_signature(&self, signature: &Signature) -> Fit {
        let Signature { type_params, params, result, throws } = signature;
        self.fit_of_params(type_params).max(self.fit_of_all(params)).max(self.fit(*result)).max(self.fit_of_all(throws))
    }

    /// A bound may be a class or interface and further interfaces.
    pub fn fit_as_bound(&self, bound: TypeId) -> Fit {
        let (types, parts) = (&self.source.types, self.source.types.conjuncts(bound));
        let is_interface = |&part: &TypeId| types.class_of(part).is_some_and(|it| types.class_def(it).is_interface);
        let is_allowed =
            parts.len() == 1 || (types.class_of(parts[0]).is_some() && parts[1..].iter().all(is_interface));
        if is_allowed { self.fit_of_all(&parts) } else { Fit::Inexact }
    }

    /// Signatures in Java's types that each allow some of the calls of `signature`. There may be none.
    pub fn views(&mut self, signature: &Signature) -> Vec<Signature> {
        let Some(mut narrow) = self.at_lower_bounds(signature) else { return Vec::new() };
        let mut choices = vec![Vec::new()];
        for (index, param) in std::mem::take(&mut narrow.params).into_iter().enumerate() {
            let mut options = TypeList::new();
            for member in self.source.types.disjuncts(param) {
                options
                    .extend(self.narrow(member).or_else(|| self.as_variable(member, index, &mut narrow.type_params)));
            }
            let longer = |choice: &Vec<TypeId>| {
                options.clone().into_iter().map({
                    let choice = choice.clone();
                    move |option| [&choice[..], &[option]].concat()
                })
            };
            choices = choices.iter().flat_map(longer).take(MAX_VIEWS).collect();
        }
        narrow.result = self.widen(narrow.result);
        narrow.throws = self.thrown(&narrow.throws).into_iter().map(|thrown| self.widen(thrown)).collect();
        choices.into_iter().map(|params| Signature { params, ..narrow.clone() }).collect()
    }

    /// The alternatives of a `throws` clause.
    pub fn thrown(&self, throws: &[TypeId]) -> Vec<TypeId> {
        throws.iter().flat_map(|&ty| self.source.types.disjuncts(ty)).filter(|&ty| ty != TypeId::NULL).collect()
    }

    /// A supertype that Java can say, with the same erasure.
    pub fn widen(&mut self, ty: TypeId) -> TypeId {
        match self.source.types.kind(ty) {
            _ if self.fit(ty) < Fit::Inexact => ty,
            Type::Class(class, args) => {
                let args: TypeList =
                    self.source.types.list(args).into_iter().map(|it| self.widen_argument(it)).collect();
                self.source.types.class(class, &args)
            }
            Type::Array(component) => {
                let component = self.widen(component);
                self.source.types.array(component)
            }
            Type::Intersection(parts) => self.widen(self.source.types.slice(parts)[0]),
            _ => {
                let erased = self.erase(ty);
                let Type::Raw(class) = self.source.types.kind(erased) else { return erased };
                let args = vec![TypeId::UNBOUNDED; self.source.types.class_def(class).params.len()];
                self.source.types.class(class, &args)
            }
        }
    }

    fn widen_argument(&mut self, arg: TypeId) -> TypeId {
        let (upper, lower) = match self.source.types.kind(arg) {
            _ if self.fit(arg) < Fit::Inexact => return arg,
            Type::Wildcard { upper, lower } => (upper, lower),
            _ => (arg, arg),
        };
        let upper = self.widen(upper);
        let lower = if upper == TypeId::OBJECT { self.narrow(lower) } else { None };
        self.source.types.wildcard(upper, lower.unwrap_or(TypeId::NULL))
    }

    /// A subtype that Java can say.
    fn narrow(&mut self, ty: TypeId) -> Option<TypeId> {
        match self.source.types.kind(ty) {
            _ if self.fit(ty) < Fit::Inexact => Some(ty),
            Type::Class(class, args) => {
                let args = self.source.types.list(args).into_iter().map(|arg| self.narrow_argument(arg));
                let args: TypeList = args.collect::<Option<_>>()?;
                Some(self.source.types.class(class, &args))
            }
            Type::Array(component) => self.narrow(component).map(|component| self.source.types.array(component)),
            Type::Union(members) => self.source.types.list(members).into_iter().find_map(|it| self.narrow(it)),
            _ => None,
        }
    }

    fn narrow_argument(&mut self, arg: TypeId) -> Option<TypeId> {
        let (upper, lower) = match self.source.types.kind(arg) {
            _ if self.fit(arg) < Fit::Inexact => return Some(arg),
            Type::Wildcard { upper, lower: TypeId::NULL } => (self.narrow(upper)?, TypeId::NULL),
            Type::Wildcard { upper: TypeId::OBJECT, lower } => (TypeId::OBJECT, self.widen(lower)),
            Type::Wildcard { upper, lower } => {
                return [upper, lower].into_iter().find(|&it| self.fit(it) < Fit::Inexact);
            }
            _ => return None,
        };
        Some(self.source.types.wildcard(upper, lower))
    }

    /// Java can ask for an intersection as the bound of a new type parameter.
    fn as_variable(&mut self, ty: TypeId, index: usize, type_params: &mut Vec<VarId>) -> Option<TypeId> {
        let bound = self.narrow_bound(ty)?;
        let var = self.source.types.declare_var(format!("P{index}${}", type_params.len()).into());
        self.source.types.set_bounds(var, bound, TypeId::NULL);
        type_params.push(var);
        Some(self.source.types.var(var))
    }

    fn narrow_bound(&mut self, bound: TypeId) -> Option<TypeId> {
        let parts = self.source.types.conjuncts(bound).into_iter().map(|part| self.narrow(part));
        let mut parts: TypeList = parts.collect::<Option<_>>()?;
        let types = &mut self.source.types;
        parts.sort_by_key(|&part| types.class_of(part).is_some_and(|class| types.class_def(class).is_interface));
        Some(types.intersection(parts)).filter(|&bound| self.fit_as_bound(bound) < Fit::Inexact)
    }

    /// Puts its lower bound in the place of each type parameter that has one.
    fn at_lower_bounds(&mut self, signature: &Signature) -> Option<Signature> {
        let (types, old) = (&mut self.source.types, &signature.type_params);
        let (mut type_params, mut values) = (Vec::new(), TypeList::new());
        for &var in old {
            if types.lower(var) == TypeId::NULL {
                let copy = types.declare_var(types.var_def(var).name.clone());
                type_params.push((copy, types.upper(var)));
                values.push(types.var(copy));
            } else {
                values.push(types.lower(var));
            }
        }
        // A lower bound may name other parameters.
        for _ in old {
            let subst = Subst::new(old, &values);
            values = values.into_iter().map(|value| types.subst(value, &subst)).collect();
        }
        if values.iter().any(|&value| types.has_error(value) || types.mentions(value, &|var| old.contains(&var))) {
            return None;
        }
        let subst = Subst::new(old, &values);
        for &(var, upper) in &type_params {
            let upper = self.source.types.subst(upper, &subst);
            let upper = self.narrow_bound(upper)?;
            self.source.types.set_bounds(var, upper, TypeId::NULL);
        }
        let mut image = |all: &[TypeId]| all.iter().map(|&ty| self.source.types.subst(ty, &subst)).collect::<Vec<_>>();
        Some(Signature {
            type_params: type_params.into_iter().map(|(var, _)| var).collect(),
            params: image(&signature.params),
            result: image(&[signature.result])[0],
            throws: image(&signature.throws),
        })
    }
}
