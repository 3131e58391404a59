//! Declares classes that come as descriptions, in the same steps as those that are written.
//!
//! Invariant: a description is trusted to obey Java's rules, but not to name only classes that exist.

use super::header::too_many_ancestors;
use super::symbols::{
    ClassSource, FieldId, FieldSource, Folding, Members, Method, MethodId, MethodSource, Nesting, Progress, Signature,
};
use super::{Declarations, Obligation, TypeName};
use crate::calculus::{ClassId, Name, TypeId, TypeList, VarId};
use crate::description::{
    BoundsDescription, ClassDescription, FieldDescription, FieldValue, MethodDescription, ParameterDescription,
    TypeDescription,
};
use crate::env::Env;
use crate::limits::MAX_INHERITANCE_DEPTH;
use jl5_lang::ast::Ident;
use jl5_lang::{Code, Diagnostic, Origin, Span};
use std::sync::Arc;

impl Declarations {
    /// Adds a top-level class, unless `package` has one of that name already. Reports point at `source_name`.
    pub fn add_described(&mut self, package: &str, class: Arc<ClassDescription>, source_name: &str) -> ClassId {
        if let Some(known) = self.load_class(package, &class.name) {
            return known;
        }
        let file = self.sources.add(source_name, class.name.to_string(), Origin::Library);
        let span = Span { file, start: 0, end: class.name.len() as u32 };
        let env = Env::new(self.add_unit(package.into(), Arc::default(), Origin::Library), true);
        let id = self.describe_class(&class, Nesting::TopLevel, &env, span);
        self.packages.entry(package.into()).or_default().insert(class.name.clone(), id);
        id
    }

    pub(super) fn describe_nested(
        &mut self,
        class: ClassId,
        description: &ClassDescription,
        span: Span,
    ) -> Arc<[ClassId]> {
        let inside = self.class_env(class);
        let declare = |member: &Arc<ClassDescription>| {
            let id = self.describe_class(member, Nesting::Member, &inside, span);
            self.member_classes.insert((class, member.name.clone()), id);
            id
        };
        let nested = description.nested.iter().map(declare).collect();
        self.classes[class.index()].nested.insert(nested).clone()
    }

    pub(super) fn link_described(&mut self, class: ClassId, description: &ClassDescription, span: Span) {
        let (mut superclass, mut interfaces) = (ClassId::OBJECT, Vec::new());
        self.deferred.open_links += 1;
        for supertype in &description.supertypes {
            match self.described_parent(supertype, span) {
                Some(parent) if self.class(parent).is_interface() => interfaces.push(parent),
                Some(parent) => superclass = parent,
                None => self.classes[class.index()].is_broken = true,
            }
        }
        self.deferred.open_links -= 1;
        self.set_parents(class, Some(superclass), interfaces);
    }

    pub(super) fn complete_described(&mut self, class: ClassId, description: &ClassDescription, span: Span) {
        let (env, params) = (self.header_env(class), self.types.own_params(class).to_vec());
        self.bound_parameters(&params, &description.type_params, &env, span);
        let mut supertypes = self.described_types(&description.supertypes, &env, span);
        let symbol = self.class(class);
        let is_parent = |parent| symbol.superclass == Some(parent) || symbol.interfaces.contains(&parent);
        supertypes.retain(|ty| self.types.class_of(*ty).is_some_and(is_parent));
        self.types.set_supertypes(class, &supertypes);
        self.deferred.push(Obligation::NotExpansive(class));
    }

    pub(super) fn described_members(&mut self, class: ClassId, description: &ClassDescription, span: Span) -> Members {
        let mut members = Members::default();
        for field in &description.fields {
            let (name, source) = (Ident { name: field.name.clone(), span }, FieldSource::Described(field.clone()));
            let Some(id) = self.add_field(&mut members, class, &name, field.flags, source) else { continue };
            match &field.value {
                FieldValue::Unknown => {}
                FieldValue::Constant(constant) => self.set_folding(id, Folding::Constant(constant.clone())),
                FieldValue::EnumConstant => members.enum_constants.push(id),
            }
        }
        for method in &description.methods {
            let symbol = Method {
                name: method.name.clone().unwrap_or_else(|| description.name.clone()),
                owner: class,
                flags: method.flags,
                is_constructor: method.name.is_none(),
                arity: method.params.len(),
                is_varargs: method.is_varargs && matches!(method.params.last(), Some(TypeDescription::Array(_))),
                source: MethodSource::Described(method.clone()),
                span,
                signature: None,
                is_clashing: false,
            };
            self.add_method(&mut members, symbol);
        }
        members
    }

    pub(super) fn described_field_type(&mut self, field: FieldId, description: &FieldDescription) -> TypeId {
        self.described_type(&description.ty, &self.field_env(field), self.field(field).span)
    }

    pub(super) fn described_signature(&mut self, method: MethodId, description: &MethodDescription) -> Signature {
        let span = self.method(method).span;
        let type_params = self.describe_parameters(&description.type_params, span);
        let env = self.method_env(method, &type_params);
        self.bound_parameters(&type_params, &description.type_params, &env, span);
        Signature {
            type_params,
            params: self.described_types(&description.params, &env, span).into_vec(),
            result: self.described_type(&description.result, &env, span),
            throws: self.described_types(&description.throws, &env, span).into_vec(),
        }
    }

    fn describe_class(
        &mut self,
        class: &Arc<ClassDescription>,
        nesting: Nesting,
        outside: &Env,
        span: Span,
    ) -> ClassId {
        let params = self.describe_parameters(&class.type_params, span);
        let outside = outside.static_if(class.flags.is_static());
        self.add_class(ClassSource::Described(class.clone(), span), class.flags, nesting, outside, &params)
    }

    fn describe_parameters(&mut self, params: &[ParameterDescription], span: Span) -> Vec<VarId> {
        let declare = |param: &ParameterDescription| {
            let var = self.types.declare_var(param.name.clone());
            self.place_var(var, span);
            var
        };
        params.iter().map(declare).collect()
    }

    fn bound_parameters(&mut self, vars: &[VarId], params: &[ParameterDescription], env: &Env, span: Span) {
        for (&var, param) in vars.iter().zip(params) {
            let (upper, lower) = self.described_bounds(&param.bounds, env, span);
            self.types.set_bounds(var, upper, lower);
        }
    }

    fn described_parent(&mut self, supertype: &TypeDescription, span: Span) -> Option<ClassId> {
        let TypeDescription::Class { package, path, .. } = supertype else {
            self.report(Diagnostic::new(Code::BadSupertype, span, "a supertype of this class is not a class"));
            return None;
        };
        let parent = self.described_class(package, path, span)?;
        if self.class(parent).progress == Progress::Linking {
            let message = format!("`{}` inherits from itself", self.class(parent).name);
            self.report(Diagnostic::new(Code::CyclicInheritance, span, message));
            return None;
        }
        if self.deferred.open_links > MAX_INHERITANCE_DEPTH {
            self.report(too_many_ancestors(span));
            return None;
        }
        self.link(parent);
        Some(parent)
    }

    fn described_class(&mut self, package: &str, path: &[Name], span: Span) -> Option<ClassId> {
        let found = path.split_first().and_then(|(top, members)| {
            members.iter().try_fold(self.load_class(package, top)?, |outer, name| {
                self.nested_classes(outer);
                self.member_classes.get(&(outer, name.clone())).copied()
            })
        });
        if found.is_none() {
            let name = format!("{package}.{}", path.join("."));
            let message = format!("this class needs `{}`, which is missing", name.trim_start_matches('.'));
            self.report(Diagnostic::new(Code::UnknownType, span, message));
        }
        found
    }

    fn described_types(&mut self, types: &[TypeDescription], env: &Env, span: Span) -> TypeList {
        types.iter().map(|ty| self.described_type(ty, env, span)).collect()
    }

    fn described_bounds(&mut self, bounds: &BoundsDescription, env: &Env, span: Span) -> (TypeId, TypeId) {
        let upper = bounds.upper.as_ref().map_or(TypeId::OBJECT, |upper| self.described_type(upper, env, span));
        (upper, bounds.lower.as_ref().map_or(TypeId::NULL, |lower| self.described_type(lower, env, span)))
    }

    fn described_type(&mut self, ty: &TypeDescription, env: &Env, span: Span) -> TypeId {
        match ty {
            TypeDescription::Primitive(primitive) => TypeId::primitive(*primitive),
            TypeDescription::Void => TypeId::VOID,
            TypeDescription::Null => TypeId::NULL,
            TypeDescription::Class { package, path, args } => {
                let Some(class) = self.described_class(package, path, span) else { return TypeId::ERROR };
                self.complete(class);
                let args = self.described_types(args, env, span);
                // The class may have changed its parameters since the description was made.
                match args.len() == self.types.class_def(class).params.len() {
                    true => self.types.class(class, &args),
                    false => self.types.raw(class),
                }
            }
            TypeDescription::Parameter(name) => match self.lookup_type(&Ident { name: name.clone(), span }, env) {
                Some(TypeName::Var(var)) => self.types.var(var),
                _ => {
                    let message = format!("this class uses a type parameter `{name}` that it does not declare");
                    self.report(Diagnostic::new(Code::UnknownType, span, message));
                    TypeId::ERROR
                }
            },
            TypeDescription::Array(component) => {
                let component = self.described_type(component, env, span);
                self.types.array(component)
            }
            TypeDescription::Intersection(parts) => {
                let parts = self.described_types(parts, env, span);
                self.types.intersection(parts)
            }
            TypeDescription::Union(members) => {
                let members = self.described_types(members, env, span);
                self.types.union(members)
            }
            TypeDescription::Wildcard(bounds) => {
                let (upper, lower) = self.described_bounds(bounds, env, span);
                self.types.wildcard(upper, lower)
            }
        }
    }
}
