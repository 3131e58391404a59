//! Casts and type tests: which can succeed, and which erasure leaves unchecked.

use super::convert::{convert, widens};
use super::poly::{Poly, Target};
use crate::Program;
use crate::calculus::{ClassId, Primitive, Subst, Type, TypeId, TypeList};
use crate::symbols::LocalKind;
use crate::tree::{Conversion, Expr, ExprKind};
use jl5_lang::ast::{self, Modifier};
use jl5_lang::{Code, Diagnostic, Span};

/// Deeper than this, types are assumed to overlap. Bounds that mention each other would never end.
const MAX_DEPTH: u32 = 12;

impl Program {
    pub(super) fn cast(&mut self, written: &ast::Type, operand: &ast::Expr, span: Span) -> Expr {
        let ty = self.resolve_value_type(written, &self.env.clone());
        let poly = self.poly(operand);
        let target = has_function(&poly).then_some(Target::declared(ty, written.span));
        let operand = self.settle(poly, target);
        let operand = self.require_value(operand);
        let found = operand.ty;
        let cast = self.cast_value(operand, ty).unwrap_or_else(|operand| {
            self.report_impossible(operand.span, found, ty, "cast to");
            Expr::new(ExprKind::Error, ty, span)
        });
        if !self.env.is_quiet
            && matches!(cast.kind, ExprKind::Convert { conversion: Conversion::Cast, .. })
            && !self.is_checked_cast(found, ty)
        {
            let message = format!("unchecked cast from `{}` to `{}`", self.spell(found), self.spell(ty));
            self.report(
                Diagnostic::new(Code::Unchecked, span, message)
                    .here("type arguments are erased, so they cannot be tested"),
            );
        }
        Expr::new(cast.kind, self.capture_at(span, ty), span)
    }

    pub(super) fn instance_of(&mut self, test: &ast::InstanceOf, span: Span) -> Expr {
        let operand = self.value(&test.operand);
        let tested = self.resolve_reference(&test.ty, &self.env.clone());
        let (found, is_broken) = (operand.ty, self.types.has_error(operand.ty) || self.types.has_error(tested));
        if !found.is_reference() {
            let message = format!("`instanceof` needs a reference, but this is `{}`", self.spell(found));
            self.report(Diagnostic::new(Code::BadOperand, operand.span, message));
        } else if !self.can_overlap(found, tested) {
            self.report_impossible(operand.span, found, tested, "an instance of");
        } else if !is_broken && !self.is_checked_cast(found, tested) {
            let erased = self.types.map_components(tested, |types, arg| {
                if types.class_of(tested).is_some() { TypeId::UNBOUNDED } else { arg }
            });
            let message = format!("`{}` cannot be tested at run time", self.spell(tested));
            let diagnostic = Diagnostic::new(Code::NotReifiable, operand.span, message)
                .label(test.ty.span, "type arguments are erased");
            self.report(if self.types.is_reifiable(erased) {
                diagnostic.help(format!("test for `{}`", self.spell(erased)))
            } else {
                diagnostic
            });
        } else if !is_broken && test.binding.is_some() && found != TypeId::NULL && self.types.is_subtype(found, tested)
        {
            let message = format!("this is `{}` already, so the pattern tests nothing", self.spell(tested));
            self.report(Diagnostic::new(Code::BadCast, span, message).help("compare it with `null` instead"));
        }
        self.frame.has_patterns |= test.binding.is_some();
        let binding = test.binding.as_ref().map(|name| {
            self.in_scope(|program| program.declare_local(name, &test.modifiers, tested, LocalKind::Binding))
        });
        Expr::new(ExprKind::InstanceOf { operand: Box::new(operand), tested, binding }, TypeId::BOOLEAN, span)
    }

    /// Casts a value, or hands it back if no cast exists.
    pub(super) fn cast_value(&mut self, operand: Expr, to: TypeId) -> Result<Expr, Box<Expr>> {
        let from = operand.ty;
        let is_allowed = match (from.as_primitive(), to.as_primitive()) {
            _ if from == TypeId::ERROR || to == TypeId::ERROR => {
                return Ok(Expr::new(ExprKind::Error, to, operand.span));
            }
            (Some(from), Some(to)) => (from == Primitive::Boolean) == (to == Primitive::Boolean),
            (None, Some(primitive)) => match self.unboxed(from) {
                Some(unboxed) if widens(unboxed, primitive) => return Ok(self.to_primitive(operand, primitive)),
                Some(_) => false,
                None => {
                    let wrapper = self.boxed(to);
                    if from != TypeId::NULL && self.can_overlap(from, wrapper) {
                        return Ok(self.to_primitive(convert(Conversion::Cast, operand, wrapper), primitive));
                    }
                    false
                }
            },
            (Some(_), None) => {
                let wrapper = self.boxed(from);
                self.types.is_subtype(wrapper, to)
            }
            (None, None) if from == to && operand.constant().is_some() => return Ok(operand),
            (None, None) => self.can_overlap(from, to),
        };
        match is_allowed {
            false => Err(Box::new(operand)),
            true if to.is_reference() => Ok(convert(Conversion::Cast, self.box_value(operand), to)),
            true => Ok(convert(Conversion::Primitive, operand, to)),
        }
    }

    /// Whether one object could have both types.
    pub(super) fn can_overlap(&mut self, a: TypeId, b: TypeId) -> bool {
        self.overlap(a, b, 0)
    }

    fn overlap(&mut self, a: TypeId, b: TypeId, depth: u32) -> bool {
        if depth > MAX_DEPTH || !self.types.spend() || self.types.is_subtype(a, b) || self.types.is_subtype(b, a) {
            return true;
        }
        match (self.types.kind(a), self.types.kind(b)) {
            (Type::Union(members), _) => {
                self.types.list(members).into_iter().any(|member| self.overlap(member, b, depth))
            }
            (Type::Intersection(parts), _) => {
                self.types.list(parts).into_iter().all(|part| self.overlap(part, b, depth))
            }
            (Type::Var(var), _) => self.overlap(self.types.upper(var), b, depth + 1),
            (_, Type::Union(_) | Type::Intersection(_) | Type::Var(_)) => self.overlap(b, a, depth),
            (Type::Array(a), Type::Array(b)) => a.is_reference() && b.is_reference() && self.overlap(a, b, depth),
            (Type::Class(left, _) | Type::Raw(left), Type::Class(right, _) | Type::Raw(right)) => {
                self.classes_overlap(left, right) && self.arguments_overlap((a, left), (b, right), depth)
            }
            _ => false,
        }
    }

    fn classes_overlap(&mut self, a: ClassId, b: ClassId) -> bool {
        if self.types.is_subclass(a, b)
            || self.types.is_subclass(b, a)
            || self.class(a).is_broken
            || self.class(b).is_broken
        {
            return true;
        }
        let is_closed =
            |class: ClassId| self.class(class).flags.is_final() || self.class(class).kind == ast::ClassKind::Enum;
        if is_closed(a) || is_closed(b) || !(self.class(a).is_interface() || self.class(b).is_interface()) {
            return false;
        }
        let Some((sealed, other)) =
            [(a, b), (b, a)].into_iter().find(|&(class, _)| self.class(class).flags.has(Modifier::Sealed))
        else {
            return true;
        };
        let subclasses: Vec<ClassId> = self
            .types
            .class_ids()
            .filter(|&class| {
                self.class(class).superclass == Some(sealed) || self.class(class).interfaces.contains(&sealed)
            })
            .collect();
        subclasses.is_empty() || subclasses.into_iter().any(|subclass| self.classes_overlap(subclass, other))
    }

    /// False if the two types instantiate some generic class in provably different ways.
    fn arguments_overlap(&mut self, (a, left): (TypeId, ClassId), (b, right): (TypeId, ClassId), depth: u32) -> bool {
        let (a, b) = (self.types.capture(a), self.types.capture(b));
        self.types.ancestors(left).iter().all(|&common| {
            if self.types.class_def(common).params.is_empty() || !self.types.is_subclass(right, common) {
                return true;
            }
            let (lefts, rights) = (self.types.instantiations(a, common), self.types.instantiations(b, common));
            lefts.iter().flat_map(|&left| rights.iter().map(move |&right| (left, right))).any(|(left, right)| {
                self.types
                    .args(left)
                    .into_iter()
                    .zip(self.types.args(right))
                    .all(|(a, b)| self.could_be_equal(a, b, depth + 1))
            })
        })
    }

    /// Whether two arguments could be the same type, for some value of the variables in them.
    fn could_be_equal(&mut self, a: TypeId, b: TypeId, depth: u32) -> bool {
        let has_var = |program: &Program, ty| program.types.mentions(ty, &|_| true);
        match (self.types.kind(a), self.types.kind(b)) {
            _ if depth > MAX_DEPTH || a == b => true,
            _ if !has_var(self, a) && !has_var(self, b) && !self.types.is_wildcard(a) && !self.types.is_wildcard(b) => {
                self.types.is_equivalent(a, b)
            }
            (Type::Var(left), Type::Var(right)) => {
                let (upper, other) = (self.types.upper(left), self.types.upper(right));
                self.overlap(upper, other, depth + 1)
                    && self.could_be_below(self.types.lower(left), other)
                    && self.could_be_below(self.types.lower(right), upper)
            }
            (Type::Var(var), _) => {
                self.could_be_below(b, self.types.upper(var)) && self.could_be_below(self.types.lower(var), b)
            }
            (_, Type::Var(_)) => self.could_be_equal(b, a, depth),
            (Type::Class(left, _), Type::Class(right, _)) => {
                left == right
                    && self.types.args(a).into_iter().zip(self.types.args(b)).all(|(a, b)| {
                        self.types.is_wildcard(a) || self.types.is_wildcard(b) || self.could_be_equal(a, b, depth + 1)
                    })
            }
            (Type::Array(a), Type::Array(b)) => self.could_be_equal(a, b, depth + 1),
            _ => true,
        }
    }

    fn could_be_below(&mut self, sub: TypeId, sup: TypeId) -> bool {
        self.types.conjuncts(sup).into_iter().all(|sup| {
            let is_exact = |ty| !self.types.mentions(ty, &|_| true);
            match self.types.kind(sub) {
                _ if is_exact(sub) && is_exact(sup) => {
                    self.types.is_subtype(sub, sup) || self.types.is_unchecked_subtype(sub, sup)
                }
                Type::Class(..) | Type::Raw(_) => {
                    let erased = self.types.erase(sup);
                    self.types.is_subtype(sub, erased)
                }
                _ => true,
            }
        })
    }

    /// Whether testing the erasure of `to`, on a value of type `from`, proves all of `to`.
    fn is_checked_cast(&mut self, from: TypeId, to: TypeId) -> bool {
        let from = self.boxed(from);
        if self.types.is_reifiable(to) || self.types.is_subtype(from, to) {
            return true;
        }
        match (self.types.kind(from), self.types.kind(to)) {
            (Type::Union(members), _) => self
                .types
                .list(members)
                .into_iter()
                .all(|member| !self.can_overlap(member, to) || self.is_checked_cast(member, to)),
            (_, Type::Intersection(parts) | Type::Union(parts)) => {
                self.types.list(parts).into_iter().all(|part| self.is_checked_cast(from, part))
            }
            (Type::Array(from), Type::Array(to)) => self.is_checked_cast(from, to),
            (_, Type::Class(class, _)) => {
                let implied = self.implied_instantiation(class, from);
                self.types.is_subtype(implied, to)
            }
            _ => false,
        }
    }

    /// What is known of the arguments of `class`, for an instance of it that also has type `known`.
    fn implied_instantiation(&mut self, class: ClassId, known: TypeId) -> TypeId {
        let (declared, mut found) = (self.types.declared_type(class), Subst::default());
        for part in self.types.member_types(known) {
            let Some(ancestor) = self.types.class_of(part) else { continue };
            if let [pattern] = self.types.instantiations(declared, ancestor)[..] {
                self.match_type(pattern, part, &mut found);
            }
        }
        let params = self.types.class_def(class).params.clone();
        let args: TypeList = params.iter().map(|&param| found.get(param).unwrap_or(TypeId::UNBOUNDED)).collect();
        self.types.class(class, &args)
    }

    /// Binds the variables of `pattern` to the parts of `ty` that stand in their places.
    pub(super) fn match_type(&self, pattern: TypeId, ty: TypeId, found: &mut Subst) {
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

    fn report_impossible(&mut self, span: Span, found: TypeId, wanted: TypeId, relation: &str) {
        self.report_about(&[found, wanted], |shown| {
            Diagnostic::new(Code::BadCast, span, format!("`{}` can never be {relation} `{}`", shown[0], shown[1]))
                .here(format!("this is `{}`", shown[0]))
                .note("no object can belong to both types")
        });
    }
}

/// A cast is a target for lambdas and method references only.
fn has_function(poly: &Poly) -> bool {
    match poly {
        Poly::Function(_) => true,
        Poly::Choice(choice) => choice.results.iter().any(has_function),
        Poly::Done(_) | Poly::Call(_) => false,
    }
}
