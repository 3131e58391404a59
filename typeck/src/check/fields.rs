//! Uses of fields, and selections after a dot.

use super::Checker;
use super::names::{Meaning, Use};
use crate::calculus::{ClassId, Type, TypeId, TypeList};
use crate::declare::FieldLookup;
use crate::env::{Entry, Instance};
use crate::fault::{ExprFault, MemberKind, MissingMember, NameFault, Symbol};
use crate::symbols::{Access, FieldId};
use crate::tables::Meant;
use crate::tree::{Expr, ExprKind};
use jl5_lang::Span;
use jl5_lang::ast::{self, ClassKind, Ident};

/// What a dotted name has to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Value,
    /// Another dot follows, so a type or a package will do too.
    Qualifier,
}

impl Checker<'_> {
    /// `target.name`.
    pub(super) fn select(&mut self, target: &ast::Expr, name: &Ident, span: Span, wanted: Wanted) -> Meaning {
        if name.is_missing() {
            return Meaning::Value(self.unfinished_selection(Some(target), span));
        }
        if let ast::ExprKind::Super(qualifier) = &target.kind {
            let receiver = self.super_receiver(qualifier.as_deref(), target.span);
            if let Some(interface) = receiver
                .as_ref()
                .and_then(|&(_, ty)| self.decls.types.class_of(ty))
                .filter(|&class| self.decls.class(class).is_interface())
            {
                return Meaning::Value(self.refuse_expr(target.span, ExprFault::NotEnclosing(interface)));
            }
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
            Meaning::Type(ty) => match self.decls.types.class_of(ty) {
                Some(class)
                    if wanted == Wanted::Qualifier
                        && !self.sees_field(class, name)
                        && self.decls.member_class(class, name).is_some() =>
                {
                    let member = self.decls.select_class(class, name, &self.env);
                    member.map_or(Meaning::Type(TypeId::ERROR), |member| self.named_class(member, name))
                }
                _ => Meaning::Value(self.select_field(None, ty, None, name, span)),
            },
            Meaning::Package(path) if wanted == Wanted::Qualifier => self.select_in_package(path, name),
            Meaning::Package(path) => {
                self.fault(target.span, NameFault::UnknownQualifier(path));
                Meaning::Value(Expr::error(span))
            }
        }
    }

    /// Whether the class has a field that obscures a member class of this name here.
    fn sees_field(&mut self, class: ClassId, name: &Ident) -> bool {
        match self.decls.lookup_field(class, &name.name) {
            FieldLookup::Found(field) => {
                let field = self.decls.field(field);
                self.decls.can_access(field.flags, field.owner, None, &self.env)
            }
            lookup => matches!(lookup, FieldLookup::Ambiguous(..)),
        }
    }

    /// The captured class and array types whose members a value of type `ty`, written at `span`, has.
    pub(super) fn member_sites(&mut self, ty: TypeId, span: Span) -> TypeList {
        match self.decls.types.kind(ty) {
            Type::Class(..) => TypeList::from_slice(&[self.capture_at(span, ty)]),
            _ => self.decls.types.member_types(ty),
        }
    }

    /// Refuses to make a value whose class cannot be named here, or to use its members, even those that are public.
    pub(super) fn require_access_to(&mut self, mut receiver: TypeId, span: Span) {
        while let Type::Array(component) = self.decls.types.kind(receiver) {
            receiver = component;
        }
        let Some(class) = self.decls.types.class_of(receiver) else { return };
        let symbol = self.decls.class(class);
        let is_exempt = symbol.is_library && symbol.decl().is_some();
        if !is_exempt && (symbol.flaw().is_some() || !self.decls.can_access_class(class, &self.env)) {
            self.fault(span, NameFault::Inaccessible(Symbol::Class(class)));
        }
    }

    /// A field that a simple name found in an enclosing class, or through an import.
    pub(super) fn simple_field(
        &mut self,
        lookup: FieldLookup,
        (class, instance): (ClassId, Instance),
        name: &Ident,
        usage: Use,
    ) -> Expr {
        let Some(field) = self.unambiguous_field(lookup, name) else { return Expr::error(name.span) };
        self.check_initialized_first(field, name, usage);
        let target = match instance {
            _ if self.decls.field(field).flags.is_static() => None,
            Instance::Present => Some(Box::new(self.this(class, name.span))),
            _ => return self.refuse_instance_use(Symbol::Field(field), name.span, instance),
        };
        let ty = self.decls.field_type_in(field, target.as_ref().map_or(TypeId::OBJECT, |this| this.ty));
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
            let here = self
                .decls
                .types
                .class_of(site)
                .map_or(FieldLookup::Missing, |class| self.decls.lookup_field(class, &name.name));
            if lookup.merge(here) != lookup {
                (lookup, found_in) = (lookup.merge(here), site);
            }
        }
        if lookup == FieldLookup::Missing {
            let is_array = sites.iter().any(|&site| matches!(self.decls.types.kind(site), Type::Array(_)));
            let (at, name) = (name.span, name.name.clone());
            match target {
                Some(array) if is_array && name == "length" => {
                    return Expr::new(ExprKind::ArrayLength(Box::new(array)), TypeId::INT, span);
                }
                _ if sites.is_empty() => self.fault(at, NameFault::NoMembers { ty, name }),
                _ => {
                    let missing =
                        MissingMember { name, kind: MemberKind::Field, receiver: Some(ty), sites, hidden: None };
                    self.fault(at, NameFault::UnknownMember(missing));
                }
            }
            return Expr::error(span);
        }
        let Some(field) = self.unambiguous_field(lookup, name) else { return Expr::error(span) };
        let (flags, owner) = (self.decls.field(field).flags, self.decls.field(field).owner);
        if !self.decls.can_access(flags, owner, through, &self.env) {
            self.fault(name.span, NameFault::Inaccessible(Symbol::Field(field)));
        } else if target.is_none() && !flags.is_static() {
            return self.refuse_instance_use(Symbol::Field(field), name.span, Instance::Static);
        }
        if target.is_some() && flags.access() != Access::Private {
            self.require_access_to(ty, name.span);
        }
        if target.is_none() && self.decls.class(owner).kind == ClassKind::Enum && self.field_constant(field).is_none() {
            self.check_initialized_first(field, name, Use::Read);
        } else {
            self.check_enum_static(field, name.span);
        }
        let kind = ExprKind::Field { target: target.map(Box::new), field, is_simple: false };
        Expr::new(kind, self.decls.field_type_in(field, found_in), span)
    }

    fn unambiguous_field(&mut self, lookup: FieldLookup, name: &Ident) -> Option<FieldId> {
        match lookup {
            FieldLookup::Found(field) => {
                self.note_meaning(name.span, Meant::Field(field));
                return Some(field);
            }
            FieldLookup::NotInherited(field) => self.fault(name.span, NameFault::Inaccessible(Symbol::Field(field))),
            FieldLookup::Ambiguous(first, second) => self.fault(name.span, NameFault::AmbiguousField(first, second)),
            FieldLookup::Missing => {}
        }
        None
    }

    /// An initialiser may not read a field of its own class by a simple name before its declaration.
    fn check_initialized_first(&mut self, field: FieldId, name: &Ident, usage: Use) {
        self.check_enum_static(field, name.span);
        let used = self.decls.field(field);
        let is_early = |entry: &Entry| matches!(*entry, Entry::Initializing { is_static, offset: Some(offset), .. } if is_static == used.flags.is_static() && used.span.start >= offset);
        if usage == Use::Read && self.env.class == Some(used.owner) && self.env.entries_in_class("").any(is_early) {
            self.fault(name.span, ExprFault::ForwardReference(field));
        }
    }

    /// An enum's constants are made before its other static fields are set.
    fn check_enum_static(&mut self, field: FieldId, span: Span) {
        let owner = self.decls.field(field).owner;
        let is_exposed = self.decls.class(owner).kind == ClassKind::Enum
            && self.decls.field(field).flags.is_static()
            && self.env.class.is_some_and(|class| class == owner || self.decls.class(class).superclass == Some(owner))
            && self.env.entries_in_class("").any(|entry| matches!(entry, Entry::Initializing { is_static: false, .. }));
        if is_exposed && self.field_constant(field).is_none() {
            self.fault(span, ExprFault::EnumStaticTooEarly(field));
        }
    }
}
