//! Uses of fields, and selections after a dot.

use super::Meaning;
use crate::Program;
use crate::calculus::{ClassId, Type, TypeId, TypeList};
use crate::env::{Entry, Instance};
use crate::resolve::FieldLookup;
use crate::symbols::{Access, FieldId};
use crate::tree::{Expr, ExprKind};
use jl5_lang::ast::{self, ClassKind, Ident};
use jl5_lang::{Code, Diagnostic, Span};

impl Program {
    /// `target.name`. Unless it `may_continue` with another dot, it has to be a value.
    pub(super) fn select(&mut self, target: &ast::Expr, name: &Ident, span: Span, may_continue: bool) -> Meaning {
        if let ast::ExprKind::Super(qualifier) = &target.kind {
            let receiver = self.super_receiver(qualifier.as_deref(), target.span);
            return Meaning::Value(
                receiver.map_or(Expr::error(span), |(this, ty)| self.select_field(Some(this), ty, None, name, span)),
            );
        }
        match self.meaning(target) {
            Meaning::Value(value) => {
                let value = self.read(value);
                let ty = value.ty;
                let mut selected = self.select_field(Some(value), ty, Some(ty), name, span);
                if let ExprKind::Field { is_simple, .. } = &mut selected.kind {
                    *is_simple = matches!(target.kind, ast::ExprKind::This(None));
                }
                Meaning::Value(selected)
            }
            Meaning::Type(ty) => match self.types.class_of(ty) {
                Some(class)
                    if may_continue
                        && self.lookup_field(class, &name.name) == FieldLookup::Missing
                        && self.member_class(class, name).is_some() =>
                {
                    let member = self.select_class(class, name, &self.env.clone());
                    Meaning::Type(member.map_or(TypeId::ERROR, |member| self.raw_type(member)))
                }
                _ => Meaning::Value(self.select_field(None, ty, None, name, span)),
            },
            Meaning::Package(path) if may_continue => self.select_in_package(path, name),
            Meaning::Package(path) => {
                self.report_unknown_qualifier(&path);
                Meaning::Value(Expr::error(span))
            }
        }
    }

    /// The captured class and array types whose members a value of type `ty`, written at `span`, has.
    pub(in crate::check) fn member_sites(&mut self, ty: TypeId, span: Span) -> TypeList {
        match self.types.kind(ty) {
            Type::Class(..) => TypeList::from_slice(&[self.capture_at(span, ty)]),
            _ => self.types.member_types(ty),
        }
    }

    /// A field that a simple name found in an enclosing class, or through an import.
    pub(super) fn simple_field(
        &mut self,
        lookup: FieldLookup,
        (class, instance): (ClassId, Instance),
        name: &Ident,
        is_assigned: bool,
    ) -> Expr {
        let Some(field) = self.unambiguous_field(lookup, name) else { return Expr::error(name.span) };
        self.check_initialized_first(field, name, is_assigned);
        let target = match instance {
            _ if self.field(field).flags.is_static() => None,
            Instance::Present => Some(Box::new(self.this(class, name.span))),
            _ => return self.refuse_instance_use(&format!("field `{}`", name.name), name.span, instance),
        };
        let ty = self.field_type_in(field, target.as_ref().map_or(TypeId::OBJECT, |this| this.ty));
        Expr::new(ExprKind::Field { target, field, is_simple: true }, ty, name.span)
    }

    /// The field `name` of `ty`. `through` is the type that the rule for `protected` looks at.
    fn select_field(
        &mut self,
        target: Option<Expr>,
        ty: TypeId,
        through: Option<TypeId>,
        name: &Ident,
        span: Span,
    ) -> Expr {
        let sites = self.member_sites(ty, name.span);
        let (mut lookup, mut found_in) = (FieldLookup::Missing, ty);
        for &site in &sites {
            let here =
                self.types.class_of(site).map_or(FieldLookup::Missing, |class| self.lookup_field(class, &name.name));
            if lookup.merge(here) != lookup {
                (lookup, found_in) = (lookup.merge(here), site);
            }
        }
        if lookup == FieldLookup::Missing {
            let is_array = sites.iter().any(|&site| matches!(self.types.kind(site), Type::Array(_)));
            match target {
                Some(array) if is_array && name.name == "length" => {
                    return Expr::new(ExprKind::ArrayLength(Box::new(array)), TypeId::INT, span);
                }
                _ if sites.is_empty() => self.report_no_members(ty, name),
                _ => self.report_unknown_field(ty, &sites, name),
            }
            return Expr::error(span);
        }
        let Some(field) = self.unambiguous_field(lookup, name) else { return Expr::error(span) };
        let (flags, owner) = (self.field(field).flags, self.field(field).owner);
        if !self.can_access(flags, owner, through, &self.env.clone()) {
            self.report_inaccessible_field(field, name.span);
        } else if target.is_none() && !flags.is_static() {
            return self.refuse_instance_use(&format!("field `{}`", name.name), name.span, Instance::Static);
        }
        if target.is_some() && flags.access() != Access::Private {
            self.check_receiver_class(ty, name.span);
        }
        self.check_enum_static(field, name.span);
        let kind = ExprKind::Field { target: target.map(Box::new), field, is_simple: false };
        Expr::new(kind, self.field_type_in(field, found_in), span)
    }

    fn unambiguous_field(&mut self, lookup: FieldLookup, name: &Ident) -> Option<FieldId> {
        match lookup {
            FieldLookup::Found(field) => return Some(field),
            FieldLookup::NotInherited(field) => self.report_inaccessible_field(field, name.span),
            FieldLookup::Ambiguous(first, second) => {
                let diagnostic =
                    Diagnostic::new(Code::AmbiguousName, name.span, format!("`{}` could mean two fields", name.name));
                self.report(
                    diagnostic.label(self.field(first).span, "this one").label(self.field(second).span, "or this one"),
                );
            }
            FieldLookup::Missing => {}
        }
        None
    }

    /// An initialiser may not read a field of its own class by a simple name before its declaration.
    fn check_initialized_first(&mut self, field: FieldId, name: &Ident, is_assigned: bool) {
        self.check_enum_static(field, name.span);
        let used = self.field(field);
        let is_early = |entry: &Entry| matches!(*entry, Entry::Initializing { is_static, offset: Some(offset), .. } if is_static == used.flags.is_static() && used.span.start >= offset);
        if !is_assigned && self.env.class == Some(used.owner) && self.env.entries_in_class("").any(is_early) {
            let diagnostic = Diagnostic::new(
                Code::ForwardReference,
                name.span,
                format!("`{}` is read before it is initialised", name.name),
            );
            self.report(
                diagnostic
                    .label(used.span, "declared here")
                    .note("initialisers run in the order in which they are written"),
            );
        }
    }

    /// An enum's constants are made before its other static fields are set.
    fn check_enum_static(&mut self, field: FieldId, span: Span) {
        let owner = self.field(field).owner;
        let is_exposed = self.class(owner).kind == ClassKind::Enum
            && self.field(field).flags.is_static()
            && self.env.class.is_some_and(|class| class == owner || self.class(class).superclass == Some(owner))
            && self.env.entries_in_class("").any(|entry| matches!(entry, Entry::Initializing { is_static: false, .. }));
        if is_exposed && self.field_constant(field).is_none() {
            let message =
                format!("an enum cannot use its static field `{}` while it makes a constant", self.field(field).name);
            self.report(
                Diagnostic::new(Code::ForwardReference, span, message)
                    .note("the constants are made first, so the field has no value yet"),
            );
        }
    }
}
