//! The labels and guards of a switch: what each takes, and whether an earlier one leaves it anything.

use super::Checker;
use super::coverage::dominates;
use super::names::Meaning;
use super::patterns::{Position, both, type_test};
use super::switch::Selector;
use crate::Known;
use crate::calculus::{ClassId, Primitive, TypeId};
use crate::fault::{PatternFault, Target, Values};
use crate::symbols::FieldId;
use crate::tables::Meant;
use crate::tree::{BinaryOp, Case, CaseLabel, Constant, Expr, ExprKind, SelectorKind};
use jl5_lang::Span;
use jl5_lang::ast::{self, Label};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A label that is no pattern, in a form that can be looked up.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Default,
    Null,
    Number(TypeId, i32),
    Text(Arc<[u16]>),
    EnumConstant(FieldId),
}

/// The labels of one switch so far.
pub(super) struct Labels {
    selector: Selector,
    keys: FxHashMap<Key, Span>,
    /// Those without a guard.
    patterns: Vec<(Values, Span)>,
    /// The first of these that takes every value.
    total: Option<Span>,
    /// `case null, default`, after which nothing is left.
    last: Option<Span>,
    is_spoilt: bool,
}

impl Labels {
    pub fn new(selector: Selector) -> Labels {
        let is_spoilt = selector.ty == TypeId::ERROR;
        Labels { selector, keys: FxHashMap::default(), patterns: Vec::new(), total: None, last: None, is_spoilt }
    }

    /// What counts towards covering the selector's type. Nothing if an error has left that in doubt.
    pub fn into_covered(self) -> Option<Vec<Values>> {
        let constants = self.keys.into_keys().filter_map(|key| match key {
            Key::EnumConstant(field) => Some(Values::EnumConstant(field)),
            _ => None,
        });
        (!self.is_spoilt).then(|| self.patterns.into_iter().map(|(values, _)| values).chain(constants).collect())
    }
}

impl Checker<'_> {
    /// A case without its body. The variables of its pattern and guard stay in scope.
    pub(super) fn case_head(&mut self, written: &ast::Case, earlier: &mut Labels) -> Case {
        let holes = self.holes();
        self.check_label_mix(written);
        let (mut labels, mut patterns) = (Vec::new(), Vec::new());
        for label in &written.labels {
            match label {
                Label::Default(span) => self.default_label(*span, earlier),
                _ if label.is_null() => labels.extend(self.null_label(label.span(), earlier)),
                Label::Value(value) => labels.extend(self.constant_label(value, earlier)),
                Label::Pattern(pattern) => {
                    let selector = self.reference_selector(earlier.selector, pattern.span);
                    let checked = self.pattern(selector, pattern, Position::Label);
                    labels.push(CaseLabel::Test(checked.test));
                    patterns.push((checked.values, pattern.span));
                }
            }
        }
        let is_sound = self.holes() == holes && earlier.selector.ty != TypeId::ERROR;
        earlier.is_spoilt |= !is_sound;
        let guard = written.guard.as_ref().map(|guard| self.guard(guard));
        let is_guarded = guard.as_ref().is_some_and(|guard| guard.constant() != Some(&Constant::Boolean(true)));
        let count = earlier.patterns.len();
        for (values, span) in patterns.into_iter().filter(|_| is_sound) {
            self.note_pattern(values, span, is_guarded, earlier);
        }
        if is_guarded {
            earlier.patterns.truncate(count);
        }
        if written.is_default() && written.labels.iter().any(Label::is_null) {
            earlier.last = Some(written.span);
        }
        let (is_default, is_arrow, span) = (written.is_default(), written.is_arrow(), written.span);
        let case = Case { labels, guard, has_bindings: false, is_default, is_arrow, body: Vec::new(), span };
        let has_bindings = case.conditions().any(|condition| !self.bound_by(condition, true).is_empty());
        Case { has_bindings, ..case }
    }

    fn check_label_mix(&mut self, case: &ast::Case) {
        let all = |test: fn(&Label) -> bool| case.labels.iter().all(test);
        let are_patterns = all(|label| matches!(label, Label::Pattern(_)));
        let is_allowed = match &case.labels[..] {
            [Label::Default(span)] => *span == case.span,
            [_] => true,
            [first, Label::Default(_)] => first.is_null(),
            _ => are_patterns || all(|label| matches!(label, Label::Value(_)) && !label.is_null()),
        };
        let variable = case.labels.iter().find_map(|label| match label {
            Label::Pattern(pattern) => pattern.variables().next(),
            _ => None,
        });
        match (variable, &case.guard) {
            _ if !is_allowed => self.fault(case.span, PatternFault::MixedLabels),
            (Some(name), _) if case.labels.len() > 1 => self.fault(name.span, PatternFault::BindingBesideOtherLabels),
            (_, Some(guard)) if !are_patterns => self.fault(guard.span, PatternFault::GuardWithoutPattern),
            _ => {}
        }
    }

    fn guard(&mut self, written: &ast::Expr) -> Expr {
        let guard = self.condition(written);
        if guard.constant() == Some(&Constant::Boolean(false)) {
            self.fault(written.span, PatternFault::FalseGuard);
        }
        self.assume(&guard, true);
        guard
    }

    /// The selector's value, for the label at `span` that needs an object.
    fn reference_selector(&mut self, selector: Selector, span: Span) -> Expr {
        match selector.ty.is_reference() {
            true => Expr::new(ExprKind::Operand, selector.ty, span),
            false => self.refuse_expr(span, PatternFault::PrimitiveSelector(selector.ty)),
        }
    }

    fn default_label(&mut self, span: Span, earlier: &mut Labels) {
        if self.note_key(Key::Default, span, earlier)
            && let Some(total) = earlier.total
        {
            self.fault(span, PatternFault::NeedlessDefault { total });
        }
    }

    fn null_label(&mut self, span: Span, earlier: &mut Labels) -> Option<CaseLabel> {
        let is_object = self.reference_selector(earlier.selector, span).ty != TypeId::ERROR;
        (is_object && self.note_key(Key::Null, span, earlier) && self.precedes_default(span, earlier))
            .then_some(CaseLabel::Null)
    }

    fn note_pattern(&mut self, values: Values, span: Span, is_guarded: bool, earlier: &mut Labels) {
        if self.precedes_default(span, earlier) && self.is_reached(&values, span, earlier) {
            let is_total =
                matches!(values, Values::Instances(ty) if self.decls.always_passes_test(earlier.selector.ty, ty));
            earlier.total = earlier.total.or((is_total && !is_guarded).then_some(span));
        }
        earlier.patterns.push((values, span));
    }

    fn precedes_default(&mut self, span: Span, earlier: &Labels) -> bool {
        earlier
            .keys
            .get(&Key::Default)
            .map(|&default| self.fault(span, PatternFault::AfterDefault { default }))
            .is_none()
    }

    fn is_reached(&mut self, values: &Values, span: Span, earlier: &Labels) -> bool {
        let wider = earlier.patterns.iter().find(|(wide, _)| dominates(self.decls, wide, values));
        let by = wider.map(|&(_, span)| span).or(earlier.total).or(earlier.last);
        by.map(|by| self.fault(span, PatternFault::Dominated { by })).is_none()
    }

    /// Tells whether the label is new.
    fn note_key(&mut self, key: Key, span: Span, earlier: &mut Labels) -> bool {
        earlier.keys.insert(key, span).map(|first| self.fault(span, PatternFault::RepeatedLabel { first })).is_none()
    }

    /// Nothing after an error.
    fn constant_label(&mut self, written: &ast::Expr, earlier: &mut Labels) -> Option<CaseLabel> {
        let (selector, span) = (earlier.selector, written.span);
        let value = self.label_value(written, selector).filter(|value| value.ty != TypeId::ERROR)?;
        let (key, label) = match (&value.kind, selector.constants) {
            (ExprKind::Constant(constant @ Constant::Int(number)), _) => {
                (Key::Number(value.ty, *number), CaseLabel::Constant(constant.clone()))
            }
            (ExprKind::Constant(constant @ Constant::String(text)), _) => {
                (Key::Text(text.clone()), CaseLabel::Constant(constant.clone()))
            }
            (&ExprKind::Field { target: None, field, .. }, _) if let Some(ordinal) = self.ordinal(field) => {
                (Key::EnumConstant(field), CaseLabel::Enum(ordinal))
            }
            (ExprKind::Constant(_), _) | (_, SelectorKind::Enum(_)) => return self.refuse_constant(selector, &value),
            _ => {
                self.fault(span, PatternFault::LabelNotConstant);
                return None;
            }
        };
        let ty = self.decls.boxed(value.ty);
        if !self.takes_constant(selector, ty, &key) {
            return self.refuse_constant(selector, &value);
        }
        if self.note_key(key, span, earlier) {
            self.is_reached(&Values::Instances(ty), span, earlier);
        }
        if selector.kind != SelectorKind::Patterns || matches!(label, CaseLabel::Constant(Constant::String(_))) {
            return Some(label);
        }
        let local = self.hidden_local(ty, span);
        let is_instance = type_test(Expr::new(ExprKind::Operand, selector.ty, span), ty, Some(local));
        let is_equal = self.apply_operator(BinaryOp::Eq, span, self.read_local(local, span), value);
        Some(CaseLabel::Test(both(is_instance, is_equal)))
    }

    fn refuse_constant(&mut self, selector: Selector, value: &Expr) -> Option<CaseLabel> {
        let fault = match selector.constants {
            SelectorKind::Enum(class) => PatternFault::NotEnumConstant(class),
            _ => PatternFault::ConstantOfOtherType { selector: selector.ty, label: value.ty },
        };
        self.fault(value.span, fault);
        None
    }

    /// Nothing unless the field is an enum constant. Those are declared in order, so their ids ascend.
    fn ordinal(&mut self, field: FieldId) -> Option<u32> {
        let members = self.decls.members(self.decls.field(field).owner);
        members.enum_constants.binary_search(&field).ok().map(|index| index as u32)
    }

    fn label_value(&mut self, written: &ast::Expr, selector: Selector) -> Option<Expr> {
        let wanted = match (selector.constants, &written.kind) {
            _ if selector.ty == TypeId::ERROR => return None,
            // A constant can be narrowed before it is boxed, but not widened.
            (SelectorKind::Int, _)
                if selector.ty.is_reference() && self.decls.unboxed(selector.ty) == Some(Primitive::Int) =>
            {
                let value = self.value(written);
                if value.ty.as_primitive().is_some_and(|it| it != Primitive::Int) {
                    self.refuse_constant(selector, &value);
                    return None;
                }
                return Some(self.coerce(value, Target::of(TypeId::INT)));
            }
            (SelectorKind::Int, _) => TypeId::primitive(self.decls.unboxed(selector.ty).unwrap_or(Primitive::Int)),
            (SelectorKind::String, _) => self.decls.known_type(Known::String),
            (SelectorKind::Enum(class), ast::ExprKind::Name(name)) => return self.named_constant(class, name),
            (SelectorKind::Patterns, ast::ExprKind::Name(_) | ast::ExprKind::Field { .. }) => {
                return Some(match self.meaning(written) {
                    Meaning::Value(variable) => self.read(variable),
                    Meaning::Type(_) => self.refuse_expr(written.span, PatternFault::TypeAsLabel),
                    Meaning::Package(_) => self.value(written),
                });
            }
            (SelectorKind::Enum(_) | SelectorKind::Patterns, _) => return Some(self.value(written)),
        };
        Some(self.check(written, Target::of(wanted)))
    }

    fn named_constant(&mut self, class: ClassId, name: &ast::Ident) -> Option<Expr> {
        let Some(field) = self.decls.members(class).field(&name.name) else {
            self.fault(name.span, PatternFault::NotEnumConstant(class));
            return None;
        };
        self.note_meaning(name.span, Meant::Field(field));
        let kind = ExprKind::Field { target: None, field, is_simple: false };
        Some(Expr::new(kind, self.decls.field_type(field), name.span))
    }

    /// As in Java, a number or string needs a selector of its very class; but that may be one member of a union.
    fn takes_constant(&mut self, selector: Selector, ty: TypeId, key: &Key) -> bool {
        match (selector.constants, key) {
            (SelectorKind::Int | SelectorKind::String, _) => true,
            (SelectorKind::Enum(class), _) => self.decls.types.class_of(ty) == Some(class),
            (SelectorKind::Patterns, Key::EnumConstant(_)) => self.overlapping_view(selector.ty, ty).is_some(),
            (SelectorKind::Patterns, _) => self.decls.types.alternatives(selector.ty).contains(&ty),
        }
    }
}
