//! Functional interfaces, and the function type that one offers to a lambda.

use crate::Declarations;
use crate::calculus::{ClassId, Subst, Type, TypeId, TypeList, VarId};

use crate::declare::MemberSignature;
use crate::symbols::{Access, MethodId};
use jl5_lang::ast::{ClassKind, Modifier};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) struct FunctionType {
    /// The target with a type in place of each wildcard.
    pub interface: TypeId,
    pub method: MethodId,
    pub type_params: Vec<VarId>,
    /// Instantiates the interface's parameters in the bounds of those.
    pub context: Subst,
    pub params: Vec<TypeId>,
    pub result: TypeId,
    pub throws: Vec<TypeId>,
}

impl Declarations {
    /// The abstract methods that an interface has, other than those that `Object` implements.
    pub fn abstract_methods_of_interface(&mut self, interface: ClassId) -> Arc<[MethodId]> {
        if let Some(known) = self.functional_methods.get(&interface) {
            return known.clone();
        }
        let mut found = Vec::new();
        for &ancestor in self.types.ancestors(interface).iter() {
            for &method in &self.members(ancestor).methods {
                let (name, arity) = (self.method(method).name.clone(), self.method(method).arity);
                if self.method(method).flags.is_abstract()
                    && self.inherited_methods(interface, &name, arity).contains(&method)
                    && !self.redeclares_object_method(method)
                {
                    found.push(method);
                }
            }
        }
        self.functional_methods.entry(interface).or_insert(found.into()).clone()
    }

    pub fn is_functional_interface(&mut self, class: ClassId) -> bool {
        let ty = self.types.declared_type(class);
        self.function_type(ty, None).is_some()
    }

    /// The default methods that have the signature of a lambda's `method` at the type arguments of its `interface`.
    pub fn defaults_replaced_by_lambda(&mut self, interface: TypeId, method: MethodId) -> Vec<MethodId> {
        let Type::Class(class, _) = self.types.kind(interface) else { return Vec::new() };
        let (name, arity) = (self.method(method).name.clone(), self.method(method).arity);
        let mut defaults = self.inherited_methods(class, &name, arity).to_vec();
        defaults.retain(|&other| {
            self.method(other).flags.has(Modifier::Default) && {
                let (mine, theirs) =
                    (self.member_signatures(method, interface), self.member_signatures(other, interface));
                self.is_subsignature(&mine[0], &theirs[0])
            }
        });
        defaults
    }

    /// `declared` are the written types of a lambda's parameters, which decide the wildcards they meet.
    pub(crate) fn function_type(&mut self, target: TypeId, declared: Option<&[TypeId]>) -> Option<FunctionType> {
        let mut parts = TypeList::new();
        let mut members: Vec<MemberSignature> = Vec::new();
        for part in
            self.types.conjuncts(self.function_target(target)).into_iter().filter(|&part| part != TypeId::OBJECT)
        {
            let is_open_interface = |&class: &ClassId| {
                self.class(class).kind == ClassKind::Interface && !self.class(class).flags.has(Modifier::Sealed)
            };
            let class = self.types.class_of(part).filter(is_open_interface)?;
            let methods = self.abstract_methods_of_interface(class);
            let ground = self.ground(part, class, methods.first().copied(), declared);
            parts.push(ground);
            for &method in methods.iter() {
                members.extend(self.member_signatures(method, ground));
            }
        }
        if parts.len() > 1 {
            // One part may give a default to what another leaves abstract.
            members.retain(|member| {
                let owner = self.method(member.method).owner;
                !parts.iter().filter_map(|&part| self.types.class_of(part)).collect::<Vec<_>>().into_iter().any(
                    |class| {
                        self.types.is_subclass(class, owner)
                            && !self.abstract_methods_of_interface(class).contains(&member.method)
                    },
                )
            });
        }
        let serves_all = |decls: &mut Declarations, one: &MemberSignature| {
            members.iter().all(|other| {
                decls.method(one.method).name == decls.method(other.method).name
                    && (decls.is_subsignature(one, other)
                        || (one.method == other.method && decls.accepts_all_of(one, other)))
            })
        };
        let chosen = match &members[..] {
            [only] => only,
            _ => members.iter().find(|one| serves_all(self, one))?,
        };
        let (mut result, mut throws) = (chosen.signature.result, chosen.signature.throws.clone());
        if members.len() > 1 && chosen.signature.type_params.is_empty() {
            let results: TypeList = members.iter().map(|member| member.signature.result).collect();
            if results.iter().all(|&result| result.is_reference() && self.types.is_proper(result)) {
                result = self.common_result(&results);
            }
            throws = self.common_throws(&members.iter().map(|member| &*member.signature).collect::<Vec<_>>());
        }
        let (params, type_params) = (chosen.signature.params.clone(), chosen.signature.type_params.clone());
        Some(FunctionType {
            interface: self.types.intersection(parts),
            method: chosen.method,
            type_params,
            context: chosen.context.clone(),
            params,
            result,
            throws,
        })
    }

    /// Whatever fits a variable's lower bound fits the variable, and likewise for a union's one interface.
    fn function_target(&self, target: TypeId) -> TypeId {
        match self.types.kind(target) {
            Type::Var(var) if !matches!(self.types.kind(self.types.lower(var)), Type::Var(_)) => self.types.lower(var),
            Type::Union(members) => {
                let is_interface = |member: &&TypeId| {
                    self.types.class_of(**member).is_some_and(|class| self.class(class).is_interface())
                };
                let mut interfaces = self.types.slice(members).iter().filter(is_interface);
                interfaces.next().copied().filter(|_| interfaces.next().is_none()).unwrap_or(target)
            }
            _ => target,
        }
    }

    /// Replaces each wildcard by the bound that lets the most lambdas fit.
    fn ground(&mut self, ty: TypeId, class: ClassId, method: Option<MethodId>, declared: Option<&[TypeId]>) -> TypeId {
        if !self.types.has_wildcards(ty) {
            return ty;
        }
        let this = self.types.declared_type(class);
        let general = method.and_then(|method| self.member_signatures(method, this).into_iter().next());
        let general = general.map(|member| member.signature.params.clone()).unwrap_or_default();
        let mut written = Subst::default();
        for (&pattern, &ty) in general.iter().zip(declared.unwrap_or_default()) {
            self.match_type(pattern, ty, &mut written);
        }
        let params = self.types.class_def(class).params.clone();
        let written_args = self.types.args(ty);
        let ground = |(arg, &param): (TypeId, _)| {
            let Type::Wildcard { lower, .. } = self.types.kind(arg) else { return arg };
            let upper = self.types.unrolled_upper(arg);
            let is_consumed = general.iter().any(|&ty| self.types.mentions(ty, &|var| var == param));
            let bound = self.types.upper(param);
            match written.get(param) {
                Some(written) => written,
                None if lower != TypeId::NULL && (is_consumed || upper == TypeId::OBJECT) => lower,
                None if bound == TypeId::OBJECT || self.types.mentions(bound, &|_| true) => upper,
                None => self.types.meet(&[upper, bound]),
            }
        };
        let args: TypeList = written_args.into_iter().zip(params.iter()).map(ground).collect();
        self.types.class(class, &args)
    }

    /// Binds the variables of `pattern` to the parts of `ty` that stand in their places.
    pub(crate) fn match_type(&self, pattern: TypeId, ty: TypeId, found: &mut Subst) {
        match (self.types.kind(pattern), self.types.kind(ty)) {
            (_, Type::Wildcard { .. }) if !self.types.is_wildcard(pattern) => {}
            (Type::Var(var), _) => *found = std::mem::take(found).with(&[var], &[ty]),
            (Type::Class(left, _), Type::Class(right, _)) if left != right => {}
            (left, right) if std::mem::discriminant(&left) == std::mem::discriminant(&right) => {
                for (pattern, ty) in self.types.components(pattern).into_iter().zip(self.types.components(ty)) {
                    self.match_type(pattern, ty, found);
                }
            }
            _ => {}
        }
    }

    fn redeclares_object_method(&mut self, method: MethodId) -> bool {
        let (name, owner) = (self.method(method).name.clone(), self.method(method).owner);
        let object = self.members(ClassId::OBJECT);
        object
            .methods_named(&name)
            .iter()
            .any(|&other| self.method(other).flags.access() == Access::Public && self.overrides(method, other, owner))
    }
}
