//! Turns written types into types of the calculus.

use super::TypeName;
use crate::Declarations;
use crate::calculus::{ClassId, System, Type, TypeId, TypeList, VarId};
use crate::declare::Obligation;
use crate::env::Env;
use crate::fault::{NameFault, PathKind, Symbol};
use crate::tables::Meant;
use jl5_lang::ast::{self, Ident, Segment, TypeKind};
use jl5_lang::{Code, Diagnostic, Edit, Span};

/// A wildcard in the sources, and the parameter in whose place it stands.
pub(crate) struct WrittenWildcard {
    pub ty: TypeId,
    pub param: VarId,
    pub span: Span,
}

impl Declarations {
    /// Those of all types that have been resolved.
    pub(crate) fn written_wildcards(&self) -> &[WrittenWildcard] {
        &self.wildcards
    }

    /// Any type, or `void`. Its well-formedness is checked as soon as that is possible.
    pub(crate) fn resolve_type(&mut self, written: &ast::Type, env: &Env) -> TypeId {
        self.note_written_type(written, env);
        match &written.kind {
            TypeKind::Primitive(primitive) => TypeId::primitive(*primitive),
            TypeKind::Void => TypeId::VOID,
            TypeKind::Null => TypeId::NULL,
            TypeKind::Named(segments) => self.deferring(|decls| decls.resolve_named(segments, written.span, env)),
            TypeKind::Array(component) => {
                let component = self.resolve_value_type(component, env);
                self.types.array(component)
            }
            TypeKind::Intersection(parts) => {
                let parts = self.resolve_references(parts, env);
                self.types.intersection(parts)
            }
            TypeKind::Union(_) if self.system_of(env.unit) == System::Join => {
                let diagnostic =
                    Diagnostic::new(Code::NotInSystem, written.span, "the join-based system has no union types");
                self.refuse_type(diagnostic.help("name a common supertype, or use `--system union`"))
            }
            TypeKind::Union(members) => {
                let members = self.resolve_references(members, env);
                self.types.union(members)
            }
            TypeKind::Var => self.refuse_type(
                Diagnostic::new(Code::MisplacedType, written.span, "`var` is not allowed here")
                    .note("only local variables and the parameters of lambdas can be declared with `var`"),
            ),
            TypeKind::Wildcard(_) => self.refuse_type(
                Diagnostic::new(Code::MisplacedType, written.span, "a wildcard is not allowed here")
                    .here("this has to be a type"),
            ),
        }
    }

    /// A type that a variable can have: not `void`.
    pub(crate) fn resolve_value_type(&mut self, written: &ast::Type, env: &Env) -> TypeId {
        match self.resolve_type(written, env) {
            TypeId::VOID => self.refuse_type(Diagnostic::new(
                Code::MisplacedType,
                written.span,
                "`void` can only be the result of a method",
            )),
            ty => ty,
        }
    }

    /// A type that can be an argument or a bound: not primitive.
    pub(crate) fn resolve_reference(&mut self, written: &ast::Type, env: &Env) -> TypeId {
        let ty = self.resolve_value_type(written, env);
        let Some(primitive) = ty.as_primitive() else { return ty };
        let wrapper = self.boxed(ty);
        let message = format!("`{}` is primitive, and only a reference type can stand here", primitive.keyword());
        let wrapper = self.spell(wrapper);
        let edits = vec![Edit::replace(written.span, &wrapper)];
        self.refuse_type(
            Diagnostic::new(Code::MisplacedType, written.span, message).fix(format!("write `{wrapper}`"), edits),
        )
    }

    pub(crate) fn resolve_references(&mut self, written: &[ast::Type], env: &Env) -> TypeList {
        written.iter().map(|one| self.resolve_reference(one, env)).collect()
    }

    /// The upper and lower bound, with their defaults.
    pub(crate) fn resolve_bound_pair(&mut self, bounds: &ast::Bounds, env: &Env) -> (TypeId, TypeId) {
        let upper = bounds.upper.as_ref().map_or(TypeId::OBJECT, |upper| self.resolve_reference(upper, env));
        (upper, bounds.lower.as_ref().map_or(TypeId::NULL, |lower| self.resolve_reference(lower, env)))
    }

    /// The class that a written type names, without a look at its arguments or at the class's header.
    pub(crate) fn resolve_class_name(&mut self, written: &ast::Type, env: &Env) -> Option<ClassId> {
        self.note_written_type(written, env);
        let refusal = || Diagnostic::new(Code::BadSupertype, written.span, "a class or interface is needed here");
        let TypeKind::Named(segments) = &written.kind else {
            self.report(refusal());
            return None;
        };
        match self.resolve_head(segments, env) {
            (TypeName::Class(class) | TypeName::Member { class, .. }, used) => {
                segments[used..].iter().try_fold(class, |outer, segment| self.select_class(outer, &segment.name, env))
            }
            (TypeName::Var(var), _) => {
                self.report(refusal().here(format!("`{}` is a type parameter", self.types.var_def(var).name)));
                None
            }
            (TypeName::Error, _) => None,
        }
    }

    /// The accessible member class `outer.name`; reports if there is none.
    pub(crate) fn select_class(&mut self, outer: ClassId, name: &Ident, env: &Env) -> Option<ClassId> {
        let Some(class) = self.member_class(outer, name) else {
            self.fault(name.span, NameFault::UnknownMemberClass { outer, name: name.name.clone() });
            return None;
        };
        if !self.can_access_class(class, env) {
            self.fault(name.span, NameFault::Inaccessible(Symbol::Class(class)));
        }
        Some(class)
    }

    /// The arguments that the inner class `class` gets from `site`, a type that has it as a member.
    /// Nothing if that is raw.
    pub(crate) fn outer_args(&mut self, class: ClassId, site: TypeId) -> Option<TypeList> {
        let Some(outer) = self.types.class_def(class).outer else { return Some(TypeList::new()) };
        let mut found = site;
        // Walks the superclasses by hand, since interfaces have no inner classes and headers may be unfinished.
        while self.types.class_of(found)? != outer {
            let declared = *self.types.class_def(self.types.class_of(found)?).supertypes.first()?;
            found = match self.types.kind(found) {
                Type::Raw(_) => return None,
                _ => {
                    let captured = self.types.capture(found);
                    self.types.subst(declared, &self.types.class_subst(captured))
                }
            };
        }
        Some(self.types.args(found)).filter(|args| !args.is_empty())
    }

    /// `class` with the arguments of its outer class, if known, and those written in `segment`.
    pub(crate) fn apply_class(
        &mut self,
        class: ClassId,
        outer: Option<TypeList>,
        segment: &Segment,
        env: &Env,
    ) -> TypeId {
        self.complete(class);
        self.log.mention(segment.name.span, Meant::Class(class));
        let (wanted, span) = (self.types.own_params(class).len(), segment.name.span);
        let Some(written) = &segment.args else {
            return outer.filter(|_| wanted == 0).map_or(self.types.raw(class), |args| self.types.class(class, &args));
        };
        if written.len() != wanted || wanted == 0 {
            self.fault(span, NameFault::TypeArity { class, given: written.len() });
            return TypeId::ERROR;
        }
        let Some(mut args) = outer else {
            let message = format!("`{}` has type arguments, but its outer class is raw", segment.name.name);
            return self.refuse_type(
                Diagnostic::new(Code::TypeArity, span, message).help("give the outer class its arguments too"),
            );
        };
        for (index, arg) in written.iter().enumerate() {
            let ty = self.resolve_argument(arg, env);
            if self.types.is_wildcard(ty) {
                self.wildcards.push(WrittenWildcard { ty, param: self.types.own_params(class)[index], span: arg.span });
            }
            args.push(ty);
        }
        let ty = self.types.class(class, &args);
        if !self.unit(env.unit).is_library && !self.types.has_error(ty) {
            let args = written.iter().map(|arg| arg.span).collect();
            self.deferred.push(Obligation::WellFormed { ty, span, args, unit: env.unit, is_quiet: env.is_quiet });
        }
        ty
    }

    /// The arguments that a class found by its simple name gets from the classes around.
    pub(crate) fn implied_outer_args(&mut self, found: TypeName) -> Option<TypeList> {
        match found {
            TypeName::Class(class) => self.types.class_def(class).outer.is_none().then(TypeList::new),
            TypeName::Member { class, site, is_static } => {
                self.complete(site);
                let site = self.types.declared_type(site);
                let args = self.outer_args(class, site)?;
                (!is_static || !args.iter().any(|&arg| self.types.mentions(arg, &|_| true))).then_some(args)
            }
            TypeName::Var(_) | TypeName::Error => None,
        }
    }

    /// The first type along a dotted name, and how many segments that took.
    pub(crate) fn resolve_head(&mut self, segments: &[Segment], env: &Env) -> (TypeName, usize) {
        match self.lookup_type(&segments[0].name, env) {
            Some(TypeName::Var(var))
                if segments.len() > 1
                    && segments[0].args.is_none()
                    && let Some(bound) = self.bounding_class(var, &segments[1].name, env) =>
            {
                return (TypeName::Class(bound), 1);
            }
            Some(found) => return (found, 1),
            None => {}
        }
        let path: Vec<Ident> = segments.iter().map(|segment| segment.name.clone()).collect();
        let Some((class, used)) = self.class_in_package(&path) else {
            let span = segments[0].name.span.to(segments[segments.len() - 1].name.span);
            self.fault(span, NameFault::UnknownPath { path, kind: PathKind::Class, scope: env.clone() });
            return (TypeName::Error, segments.len());
        };
        if !self.can_access_class(class, env) {
            self.fault(path[used - 1].span, NameFault::Inaccessible(Symbol::Class(class)));
        }
        (TypeName::Class(class), used)
    }

    /// The class among the bounds of `var` that has the member class `name`.
    fn bounding_class(&mut self, var: VarId, name: &Ident, env: &Env) -> Option<ClassId> {
        let bounds = self.types.conjuncts(self.types.upper(var));
        let mut classes: Vec<ClassId> = bounds.iter().filter_map(|&bound| self.types.class_of(bound)).collect();
        // While supertypes are looked for, the bounds of an enclosing class may still be unresolved.
        let around = std::iter::successors(env.class, |&class| self.class(class).enclosing);
        let mut params = around.filter_map(|class| self.class(class).decl()).flat_map(|decl| &decl.type_params);
        let written =
            params.find(|param| Some(param.span) == self.var_span(var)).and_then(|param| param.bounds.upper.clone());
        if let Some(bound) = written.filter(|_| self.types.upper(var) == TypeId::OBJECT)
            && let TypeKind::Named(path) = &bound.kind
            && !matches!(self.lookup_type(&path[0].name, env), Some(TypeName::Var(_)))
        {
            classes.extend(self.resolve_class_name(&bound, env));
        }
        classes.into_iter().find(|&class| self.member_class(class, name).is_some())
    }

    fn resolve_named(&mut self, segments: &[Segment], span: Span, env: &Env) -> TypeId {
        let (found, used) = self.resolve_head(segments, env);
        let mut ty = match found {
            TypeName::Error => return TypeId::ERROR,
            TypeName::Var(var) if segments.len() == 1 && segments[0].args.is_none() => {
                self.log.mention(span, Meant::TypeParameter(var));
                return self.types.var(var);
            }
            TypeName::Var(_) => {
                let message = format!(
                    "`{}` is a type parameter: it has no member classes and takes no arguments",
                    segments[0].name.name
                );
                return self.refuse_type(Diagnostic::new(Code::TypeArity, span, message));
            }
            TypeName::Class(class) | TypeName::Member { class, .. } => {
                if let TypeName::Member { is_static: true, site, .. } = found
                    && self.types.class_def(class).outer == Some(site)
                {
                    let message = format!(
                        "`{}` depends on the type parameters of `{}`, which a static context lacks",
                        self.class(class).name,
                        self.class(site).name
                    );
                    let help =
                        format!("declare `{}` as `static`, with type parameters of its own", self.class(class).name);
                    return self.refuse_type(Diagnostic::new(Code::StaticContext, span, message).help(help));
                }
                let outer = self.implied_outer_args(found);
                self.apply_class(class, outer, &segments[used - 1], env)
            }
        };
        for (before, segment) in segments[used - 1..].iter().zip(&segments[used..]) {
            let Some(class) = self.types.class_of(ty).and_then(|outer| self.select_class(outer, &segment.name, env))
            else {
                return TypeId::ERROR;
            };
            let lacks_own = segment.args.is_none() && !self.types.own_params(class).is_empty();
            // javac overlooks the arguments before a static class that is annotated.
            if before.args.is_some()
                && segment.annotations.is_empty()
                && (lacks_own || !self.class(class).is_inner_member())
            {
                let why = if self.class(class).is_inner_member() { "has none" } else { "is static" };
                let message = format!("`{}` {why}, so its outer class can have no type arguments", segment.name.name);
                return self.refuse_type(Diagnostic::new(Code::TypeArity, span, message));
            }
            let outer = self.outer_args(class, ty);
            ty = self.apply_class(class, outer, segment, env);
        }
        ty
    }

    pub(crate) fn resolve_argument(&mut self, written: &ast::Type, env: &Env) -> TypeId {
        let TypeKind::Wildcard(bounds) = &written.kind else { return self.resolve_reference(written, env) };
        self.note_written_type(written, env);
        let (upper, lower) = self.resolve_bound_pair(bounds, env);
        self.types.wildcard(upper, lower)
    }

    fn refuse_type(&mut self, diagnostic: Diagnostic) -> TypeId {
        self.report(diagnostic);
        TypeId::ERROR
    }
}
