//! What a simple or dotted name means in an expression, and `this` and `super`.

use crate::Program;
use crate::calculus::{ClassId, Name, TypeId};
use crate::env::{Entry, Instance};
use crate::resolve::{FieldLookup, TypeName, dotted};
use crate::symbols::{Flags, Local, LocalId, LocalKind};
use crate::tree::{Expr, ExprKind};
use jl5_lang::ast::{self, Ident};
use jl5_lang::{Code, Diagnostic, Span};

pub(in crate::check) enum Meaning {
    /// A variable has its declared type here; see [`Program::read`].
    Value(Expr),
    Type(TypeId),
    /// Or nothing at all: that shows only when the name ends.
    Package(Vec<Ident>),
}

impl Program {
    /// A variable before a type, and a type before a package.
    pub(in crate::check) fn meaning(&mut self, expr: &ast::Expr) -> Meaning {
        match &expr.kind {
            ast::ExprKind::Name(name) => match self.simple_variable(name, false) {
                Some(variable) => Meaning::Value(variable),
                None => match self.lookup_type(name, &self.env.clone()) {
                    Some(TypeName::Class(class) | TypeName::Member { class, .. }) => {
                        Meaning::Type(self.raw_type(class))
                    }
                    Some(TypeName::Var(var)) => Meaning::Type(self.types.var(var)),
                    Some(TypeName::Error) => Meaning::Type(TypeId::ERROR),
                    None => Meaning::Package(vec![name.clone()]),
                },
            },
            ast::ExprKind::Field { target, name } => self.select(target, name, expr.span, true),
            ast::ExprKind::Type(ty) => Meaning::Type(self.resolve_value_type(ty, &self.env.clone())),
            _ => Meaning::Value(self.value(expr)),
        }
    }

    /// A name, field or array element with its declared type; any other expression as a value.
    pub(in crate::check) fn variable(&mut self, expr: &ast::Expr, is_assigned: bool) -> Expr {
        match &expr.kind {
            ast::ExprKind::Parenthesized(inner) => self.variable(inner, is_assigned),
            ast::ExprKind::Name(name) => self.simple_variable(name, is_assigned).unwrap_or_else(|| {
                self.report_unknown_variable(name);
                Expr::error(name.span)
            }),
            ast::ExprKind::Field { target, name } => match self.select(target, name, expr.span, false) {
                Meaning::Value(value) => value,
                Meaning::Type(_) | Meaning::Package(_) => Expr::error(expr.span),
            },
            ast::ExprKind::Index { array, index } => self.index(array, index, expr.span),
            _ => self.value(expr),
        }
    }

    /// The value of a variable: its constant if it has one, and its type captured.
    pub(in crate::check) fn read(&mut self, variable: Expr) -> Expr {
        let constant = match variable.kind {
            ExprKind::Local(local) => self.local(local).constant.clone(),
            ExprKind::Field { target: None, field, .. } => self.field_constant(field),
            // An implicit `this` shares the span of the name.
            ExprKind::Field { target: Some(ref this), field, .. } if this.span == variable.span => {
                self.field_constant(field)
            }
            _ => None,
        };
        self.note_capture(&variable);
        let ty = self.capture_at(variable.span, variable.ty);
        Expr::new(constant.map_or(variable.kind, ExprKind::Constant), ty, variable.span)
    }

    pub(in crate::check) fn read_local(&self, local: LocalId, span: Span) -> Expr {
        Expr::new(ExprKind::Local(local), self.local(local).ty, span)
    }

    /// Declares a variable in the current scope.
    pub(in crate::check) fn declare_local(
        &mut self,
        name: &Ident,
        modifiers: &ast::Modifiers,
        ty: TypeId,
        kind: LocalKind,
    ) -> LocalId {
        let rival = self.env.entries_in_class(&name.name).find_map(|entry| match entry {
            Entry::Local(declared, local) if *declared == name.name => Some(*local),
            _ => None,
        });
        if let Some(rival) = rival {
            self.report_duplicate("variable", name, self.local(rival).span);
        }
        if let Some(&(_, span)) = modifiers.keywords.iter().find(|(modifier, _)| *modifier != ast::Modifier::Final) {
            let message = format!("a local variable or parameter cannot be `{}`", self.sources.text(span));
            self.report(Diagnostic::new(Code::BadModifier, span, message));
        }
        crate::rules::check_variable_annotations(self, modifiers, &self.env.clone());
        let is_final =
            Flags::written(modifiers).is_final() || matches!(kind, LocalKind::Resource | LocalKind::MultiCatch);
        self.locals.push(Local { name: name.name.clone(), ty, kind, is_final, constant: None, span: name.span });
        let local = LocalId(self.locals.len() as u32 - 1);
        self.env.push(Entry::Local(name.name.clone(), local));
        local
    }

    pub(in crate::check) fn hidden_local(&mut self, ty: TypeId, span: Span) -> LocalId {
        self.locals.push(Local {
            name: Name::default(),
            ty,
            kind: LocalKind::Hidden,
            is_final: true,
            constant: None,
            span,
        });
        LocalId(self.locals.len() as u32 - 1)
    }

    pub(in crate::check) fn this(&mut self, class: ClassId, span: Span) -> Expr {
        Expr::new(ExprKind::This(class), self.types.declared_type(class), span)
    }

    pub(super) fn raw_type(&mut self, class: ClassId) -> TypeId {
        self.complete(class);
        self.types.raw(class)
    }

    pub(super) fn this_expression(&mut self, qualifier: Option<&ast::Type>, span: Span) -> Expr {
        let class = qualifier.map_or(self.env.class, |qualifier| self.resolve_class_name(qualifier, &self.env.clone()));
        class.map_or(Expr::error(span), |class| self.enclosing_instance(class, "`this`", span))
    }

    /// `super`, `Outer.super` or `Interface.super`: the object, and the supertype that it is seen as.
    pub(in crate::check) fn super_receiver(
        &mut self,
        qualifier: Option<&ast::Type>,
        span: Span,
    ) -> Option<(Expr, TypeId)> {
        let current = self.env.class?;
        let named =
            qualifier.map_or(Some(current), |qualifier| self.resolve_class_name(qualifier, &self.env.clone()))?;
        let (class, parent) = match self.class(current).interfaces.contains(&named) {
            true => (current, Some(named)),
            false => (named, self.class(named).superclass.filter(|_| !self.class(named).is_interface())),
        };
        let parents: Vec<ClassId> =
            self.class(class).interfaces.iter().chain(&self.class(class).superclass).copied().collect();
        let skipped = parents
            .into_iter()
            .find(|&other| parent == Some(named) && other != named && self.types.is_subclass(other, named));
        let message = match (parent, skipped) {
            (Some(parent), None) => {
                let this =
                    Some(self.enclosing_instance(class, "`super`", span)).filter(|this| this.ty != TypeId::ERROR)?;
                let supertypes = self.types.instantiations(this.ty, parent);
                return Some((this, self.types.intersection(supertypes))).filter(|_| !self.class(class).is_broken);
            }
            (_, Some(skipped)) => format!(
                "`{}.super` would skip `{}`, which extends it",
                self.class(named).name,
                self.class(skipped).name
            ),
            (None, _) if named == current => "an interface has no `super` of its own".to_owned(),
            (None, _) => format!("`{}` is not a direct superinterface of this class", self.class(named).name),
        };
        self.report(Diagnostic::new(Code::BadConstructorCall, span, message));
        None
    }

    pub(in crate::check) fn refuse_instance_use(&mut self, what: &str, span: Span, instance: Instance) -> Expr {
        self.refuse_expr(match instance {
            Instance::NotYet => Diagnostic::new(
                Code::StaticContext,
                span,
                format!("{what} cannot be used before the superclass's constructor has run"),
            )
            .here("the object does not exist yet")
            .help("use only parameters and static members in these arguments"),
            _ => Diagnostic::new(
                Code::StaticContext,
                span,
                format!("{what} needs an instance, and this context is static"),
            )
            .here("there is no object here")
            .help(if what.starts_with('`') {
                "move this code into a method that is not `static`"
            } else {
                "use it on an object, or declare it `static`"
            }),
        })
    }

    /// The class of this name in the package `path`, or else the longer package name.
    pub(super) fn select_in_package(&mut self, mut path: Vec<Ident>, name: &Ident) -> Meaning {
        let Some(class) = self.load_class(&dotted(&path), &name.name) else {
            path.push(name.clone());
            return Meaning::Package(path);
        };
        if !self.can_access_class(class, &self.env.clone()) {
            self.report_inaccessible_class(class, name.span);
        }
        Meaning::Type(self.raw_type(class))
    }

    fn enclosing_instance(&mut self, class: ClassId, what: &str, span: Span) -> Expr {
        let found = self.env.classes().find(|&(around, _)| around == class);
        match found {
            Some((_, Instance::Present)) => self.this(class, span),
            Some((_, instance)) => self.refuse_instance_use(what, span, instance),
            None => self.refuse_expr(Diagnostic::new(
                Code::StaticContext,
                span,
                format!("`{}` does not enclose this code", self.class(class).name),
            )),
        }
    }

    fn simple_variable(&mut self, name: &Ident, is_assigned: bool) -> Option<Expr> {
        let env = self.env.clone();
        let (mut classes, mut is_static, mut hidden) = (env.classes(), false, None);
        for entry in env.entries_for(&name.name) {
            match entry {
                &Entry::Local(ref declared, local) if *declared == name.name => {
                    return Some(self.use_local(local, name, is_static));
                }
                Entry::Static => is_static = true,
                Entry::Class(_) => {
                    let (class, instance) = classes.next()?;
                    match self.lookup_field(class, &name.name) {
                        FieldLookup::Missing => {}
                        FieldLookup::NotInherited(field) => hidden = hidden.or(Some(field)),
                        lookup => return Some(self.simple_field(lookup, (class, instance), name, is_assigned)),
                    }
                }
                _ => {}
            }
        }
        for sources in self.static_import_sources(&name.name, env.unit) {
            let mut lookup = FieldLookup::Missing;
            for class in sources {
                if let FieldLookup::Found(field) = self.lookup_field(class, &name.name)
                    && self.field(field).flags.is_static()
                    && self.can_access(self.field(field).flags, self.field(field).owner, None, &env)
                {
                    lookup = lookup.merge(FieldLookup::Found(field));
                }
            }
            if lookup != FieldLookup::Missing {
                return Some(self.simple_field(lookup, (env.class?, Instance::Static), name, is_assigned));
            }
        }
        self.report_inaccessible_field(hidden?, name.span);
        Some(Expr::error(name.span))
    }

    fn use_local(&mut self, local: LocalId, name: &Ident, is_static: bool) -> Expr {
        match self.local(local) {
            // A `var` has no type until its initialiser is checked.
            Local { ty: TypeId::VOID, .. } => self.refuse_expr(Diagnostic::new(
                Code::CannotInferVar,
                name.span,
                format!("`{}` is used in its own initialiser, so `var` cannot give it a type", name.name),
            )),
            Local { constant: None, span, .. } if is_static => {
                let diagnostic = Diagnostic::new(
                    Code::StaticContext,
                    name.span,
                    format!("a static context cannot use the local variable `{}`", name.name),
                );
                self.refuse_expr(
                    diagnostic.label(*span, "declared here").note("local records, enums and interfaces are static"),
                )
            }
            _ => self.read_local(local, name.span),
        }
    }
}
