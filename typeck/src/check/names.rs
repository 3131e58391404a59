//! What a simple or dotted name means in an expression, and `this` and `super`.

use super::Checker;
use super::fields::Wanted;
use crate::annotation::Target;
use crate::calculus::{ClassId, Name, TypeId};
use crate::declare::{FieldLookup, TypeName, dotted};
use crate::env::{Entry, Env, Instance};
use crate::fault::{ExprFault, InstanceUser, NameFault, NameKind, StmtFault, Symbol};
use crate::symbols::{FieldId, Flags, Local, LocalId, LocalKind};
use crate::tables::Meant;
use crate::tree::{Expr, ExprKind};
use jl5_lang::Span;
use jl5_lang::ast::{self, Ident};

pub(super) enum Meaning {
    /// A variable has its declared type here; see [`Checker::read`].
    Value(Expr),
    Type(TypeId),
    /// Or nothing at all: that shows only when the name ends.
    Package(Vec<Ident>),
}

/// What is done with a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    /// It is read, and perhaps written afterwards.
    Read,
    /// It is only assigned.
    Write,
}

impl Checker<'_> {
    /// A variable before a type, and a type before a package.
    pub(super) fn meaning(&mut self, expr: &ast::Expr) -> Meaning {
        match &expr.kind {
            ast::ExprKind::Name(name) => match self.simple_variable(name, Use::Read) {
                Ok(variable) => Meaning::Value(variable),
                Err(hidden) => match self.decls.lookup_type(name, &self.env) {
                    Some(TypeName::Class(class) | TypeName::Member { class, .. }) => self.named_class(class, name),
                    Some(TypeName::Var(var)) => Meaning::Type(self.decls.types.var(var)),
                    Some(TypeName::Error) => Meaning::Type(TypeId::ERROR),
                    None if hidden.is_some() && !self.decls.has_package(&name.name) => {
                        Meaning::Value(self.refuse_variable(name, hidden))
                    }
                    None => Meaning::Package(vec![name.clone()]),
                },
            },
            ast::ExprKind::Field { target, name } => self.select(target, name, expr.span, Wanted::Qualifier),
            ast::ExprKind::Type(ty) => Meaning::Type(self.decls.resolve_value_type(ty, &self.env)),
            _ => Meaning::Value(self.value(expr)),
        }
    }

    /// The class that a simple or dotted name means where it cannot be a variable.
    pub(super) fn class_named_by(&mut self, mut expr: &ast::Expr) -> Option<TypeId> {
        let (span, mut path) = (expr.span, Vec::new());
        while let ast::ExprKind::Field { target, name } = &expr.kind {
            path.push(name.clone());
            expr = target;
        }
        let ast::ExprKind::Name(first) = &expr.kind else { return None };
        path.push(first.clone());
        path.reverse();
        let written = ast::Type::named(&path, span);
        let (class, log) =
            self.decls.with_log(self.decls.log().branch(), |decls| decls.resolve_class_name(&written, &self.env));
        let (class, last) = class.zip(path.last())?;
        self.decls.log_mut().merge(log);
        self.note_meaning(last.span, Meant::Class(class));
        Some(self.raw_type(class))
    }

    /// A name, field or array element with its declared type; any other expression as a value.
    pub(super) fn variable(&mut self, expr: &ast::Expr, usage: Use) -> Expr {
        match &expr.kind {
            ast::ExprKind::Parenthesized(inner) => self.variable(inner, usage),
            ast::ExprKind::Name(name) => {
                self.simple_variable(name, usage).unwrap_or_else(|hidden| self.refuse_variable(name, hidden))
            }
            ast::ExprKind::Field { target, name } => match self.select(target, name, expr.span, Wanted::Value) {
                Meaning::Value(value) => value,
                Meaning::Type(_) | Meaning::Package(_) => Expr::error(expr.span),
            },
            ast::ExprKind::Index { array, index } => self.index(array, index, expr.span),
            _ => self.value(expr),
        }
    }

    /// The value of a variable: its constant if it has one, and its type captured.
    pub(super) fn read(&mut self, variable: Expr) -> Expr {
        let constant = match variable.kind {
            ExprKind::Local(local) => self.decls.local(local).constant.clone(),
            ExprKind::Field { target: None, field, .. } => self.field_constant(field),
            // An implicit `this` shares the span of the name.
            ExprKind::Field { target: Some(ref this), field, .. } if this.span == variable.span => {
                self.field_constant(field)
            }
            _ => None,
        };
        self.note_capture(&variable);
        let ty = self.capture_at(variable.span, variable.ty);
        let value = Expr::new(constant.map_or(variable.kind, ExprKind::Constant), ty, variable.span);
        self.note_type(&value);
        value
    }

    pub(super) fn read_local(&self, local: LocalId, span: Span) -> Expr {
        Expr::new(ExprKind::Local(local), self.decls.local(local).ty, span)
    }

    /// Declares a variable in the current scope. Its type comes with the place where that is written.
    pub(super) fn declare_local(
        &mut self,
        name: &Ident,
        modifiers: &ast::Modifiers,
        (ty, type_span): (TypeId, Option<Span>),
        kind: LocalKind,
    ) -> LocalId {
        let rival = self.env.entries_in_class(&name.name).find_map(|entry| match entry {
            Entry::Local(declared, local) if *declared == name.name => Some(*local),
            _ => None,
        });
        if let Some(rival) = rival {
            self.decls.report_duplicate(NameKind::Variable, name, self.decls.local(rival).span);
        }
        if let Some(&(modifier, span)) =
            modifiers.keywords.iter().find(|(modifier, _)| *modifier != ast::Modifier::Final)
        {
            self.fault(span, StmtFault::LocalModifier(modifier));
        }

        let is_final =
            Flags::written(modifiers).is_final() || matches!(kind, LocalKind::Resource | LocalKind::MultiCatch);
        let local = self.decls.add_local(Local {
            name: name.name.clone(),
            ty,
            kind,
            is_final,
            constant: None,
            span: name.span,
            type_span,
        });
        self.note_meaning(name.span, Meant::Local(local));
        if !name.is_unnamed() {
            self.env.push(Entry::Local(name.name.clone(), local));
        }
        local
    }

    pub(super) fn declare_parameter(&mut self, param: &ast::Param, ty: TypeId, kind: LocalKind) -> LocalId {
        let is_parameter = matches!(kind, LocalKind::Parameter | LocalKind::Catch | LocalKind::MultiCatch);
        let target = if is_parameter { Target::Parameter } else { Target::LocalVariable };
        self.decls.note_variable(&param.modifiers, &param.ty, target, &self.env);
        self.declare_local(&param.name, &param.modifiers, (ty, Some(param.ty.span)), kind)
    }

    pub(super) fn hidden_local(&mut self, ty: TypeId, span: Span) -> LocalId {
        let (name, kind) = (Name::default(), LocalKind::Hidden);
        self.decls.add_local(Local { name, ty, kind, is_final: true, constant: None, span, type_span: None })
    }

    pub(super) fn this(&mut self, class: ClassId, span: Span) -> Expr {
        Expr::new(ExprKind::This(class), self.decls.types.declared_type(class), span)
    }

    pub(super) fn raw_type(&mut self, class: ClassId) -> TypeId {
        self.decls.complete(class);
        self.decls.types.raw(class)
    }

    pub(super) fn named_class(&mut self, class: ClassId, name: &Ident) -> Meaning {
        self.note_meaning(name.span, Meant::Class(class));
        Meaning::Type(self.raw_type(class))
    }

    pub(super) fn this_expression(&mut self, qualifier: Option<&ast::Type>, span: Span) -> Expr {
        let class = qualifier.map_or(self.env.class, |qualifier| self.decls.resolve_class_name(qualifier, &self.env));
        class.map_or(Expr::error(span), |class| self.enclosing_instance(class, InstanceUser::This, span))
    }

    /// `super`, `Outer.super` or `Interface.super`: the object, and the supertype that it is seen as.
    pub(super) fn super_receiver(&mut self, qualifier: Option<&ast::Type>, span: Span) -> Option<(Expr, TypeId)> {
        let current = self.env.class?;
        let named = qualifier.map_or(Some(current), |qualifier| self.decls.resolve_class_name(qualifier, &self.env))?;
        let (class, parent) = match self.decls.class(current).interfaces.contains(&named) {
            true => (current, Some(named)),
            false => (named, self.decls.class(named).superclass.filter(|_| !self.decls.class(named).is_interface())),
        };
        let parents: Vec<ClassId> =
            self.decls.class(class).interfaces.iter().chain(&self.decls.class(class).superclass).copied().collect();
        let skipped = parents
            .into_iter()
            .find(|&other| parent == Some(named) && other != named && self.decls.types.is_subclass(other, named));
        let fault = match (parent, skipped) {
            (Some(parent), None) => {
                let this = Some(self.enclosing_instance(class, InstanceUser::Super, span))
                    .filter(|this| this.ty != TypeId::ERROR)?;
                let supertypes = self.decls.types.instantiations(this.ty, parent);
                return Some((this, self.decls.types.intersection(supertypes)))
                    .filter(|_| !self.decls.class(class).is_broken());
            }
            (_, Some(skipped)) => ExprFault::SuperSkips { named, skipped },
            (None, _) if named == current => ExprFault::SuperOfInterface,
            (None, _) => ExprFault::NotDirectInterface(named),
        };
        self.fault(span, fault);
        None
    }

    pub(super) fn refuse_instance_use(&mut self, member: Symbol, span: Span, instance: Instance) -> Expr {
        self.refuse_expr(span, ExprFault::NoInstance(InstanceUser::Member(member), instance))
    }

    /// The class of this name in the package `path`, or else the longer package name.
    pub(super) fn select_in_package(&mut self, mut path: Vec<Ident>, name: &Ident) -> Meaning {
        let Some(class) = self.decls.load_class(&dotted(&path), &name.name) else {
            path.push(name.clone());
            return Meaning::Package(path);
        };
        if !self.decls.can_access_class(class, &self.env) {
            self.fault(name.span, NameFault::Inaccessible(Symbol::Class(class)));
        }
        self.named_class(class, name)
    }

    fn enclosing_instance(&mut self, class: ClassId, user: InstanceUser, span: Span) -> Expr {
        let found = self.env.classes().find(|&(around, _)| around == class);
        match found {
            Some((_, Instance::Present)) => self.this(class, span),
            Some((_, instance)) => self.refuse_expr(span, ExprFault::NoInstance(user, instance)),
            None => self.refuse_expr(span, ExprFault::NotEnclosing(class)),
        }
    }

    fn refuse_variable(&mut self, name: &Ident, hidden: Option<FieldId>) -> Expr {
        let unknown = || NameFault::UnknownVariable(name.name.clone());
        self.refuse_expr(name.span, hidden.map_or_else(unknown, |field| NameFault::Inaccessible(Symbol::Field(field))))
    }

    /// If there is none, gives any field of that name that an ancestor does not pass on.
    fn simple_variable(&mut self, name: &Ident, usage: Use) -> Result<Expr, Option<FieldId>> {
        self.note_scope(name.span.start);
        let env = self.env.clone();
        let (mut classes, mut around, mut hidden) = (env.classes(), Instance::Present, None);
        for entry in env.entries_for(&name.name) {
            match entry {
                &Entry::Local(ref declared, local) if *declared == name.name => {
                    return Ok(self.use_local(local, name, around));
                }
                Entry::Static => around = Instance::Static,
                Entry::Class(_) => {
                    let (class, instance) = classes.next().ok_or(None)?;
                    match self.decls.lookup_field(class, &name.name) {
                        FieldLookup::Missing => {}
                        FieldLookup::NotInherited(field) => hidden = hidden.or(Some(field)),
                        lookup => return Ok(self.simple_field(lookup, (class, instance), name, usage)),
                    }
                }
                _ => {}
            }
        }
        for sources in self.decls.static_import_sources(&name.name, env.unit) {
            let mut lookup = FieldLookup::Missing;
            for class in sources {
                if let FieldLookup::Found(field) = self.decls.lookup_field(class, &name.name)
                    && self.decls.field(field).flags.is_static()
                    && self.decls.can_access(
                        self.decls.field(field).flags,
                        self.decls.field(field).owner,
                        None,
                        &Env::new(env.unit, false),
                    )
                {
                    lookup = match lookup {
                        FieldLookup::Found(_) if self.decls.is_recent_field(field) => lookup,
                        FieldLookup::Found(first) if self.decls.is_recent_field(first) => FieldLookup::Found(field),
                        _ => lookup.merge(FieldLookup::Found(field)),
                    };
                }
            }
            if lookup != FieldLookup::Missing {
                return Ok(self.simple_field(
                    lookup,
                    (env.class.unwrap_or(ClassId::OBJECT), Instance::Static),
                    name,
                    usage,
                ));
            }
        }
        Err(hidden)
    }

    fn use_local(&mut self, local: LocalId, name: &Ident, instance: Instance) -> Expr {
        self.note_meaning(name.span, Meant::Local(local));
        match self.decls.local(local) {
            // A `var` has no type until its initialiser is checked.
            Local { ty: TypeId::VOID, .. } => self.refuse_expr(name.span, ExprFault::VarInOwnInitializer(local)),
            Local { constant: None, .. } if instance == Instance::Static => {
                self.refuse_expr(name.span, ExprFault::LocalInStaticContext(local))
            }
            _ => self.read_local(local, name.span),
        }
    }
}
