//! A plugin that notes each decision of the checker that depends on inferred types and shows at run time.

use crate::cli::survey::Overload;
use jl5::Span;
use jl5::inference::{Call, Verdict};
use jl5::plugin::{Expression, ExpressionKind, Flow, Plugin, Reporter, Typed, Visitor};
use jl5::types::{Type, TypeKind};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Meaning {
    pub decisions: Vec<Decision>,
}

pub struct Decision {
    pub span: Span,
    pub topic: Topic,
    /// In words; and for all topics but `Overload`, what is compared.
    pub outcome: String,
    overload: Option<Overload>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Overload,
    /// A subclass may hide a field.
    Field,
    /// A numeric conditional converts its operands.
    Conditional,
    /// The array that a variable-arity call packs checks what is stored in it.
    PackedArray,
}

impl Decision {
    pub fn agrees_with(&self, other: &Decision) -> bool {
        match (&self.overload, &other.overload) {
            (Some(mine), Some(theirs)) => mine.is_same(theirs),
            _ => self.outcome == other.outcome,
        }
    }
}

impl Plugin for Meaning {
    fn name(&self) -> &str {
        "meaning"
    }

    fn after_check(&mut self, typed: &Typed<'_>, _: &mut Reporter) -> Flow {
        for call in typed.calls().iter().filter(|call| call.verdict() == Verdict::Accepted) {
            let (span, outcome) = (call.name_span().to(call.span()), format!("calls `{}`", call.method()));
            self.decisions.push(Decision { span, topic: Topic::Overload, outcome, overload: Some(Overload::of(call)) });
            if let Some(component) = packed_component(call) {
                self.decide(span, Topic::PackedArray, format!("packs an array of `{component}`"));
            }
        }
        typed.visit(self);
        Flow::Continue
    }
}

impl Meaning {
    fn decide(&mut self, span: Span, topic: Topic, outcome: String) {
        self.decisions.push(Decision { span, topic, outcome, overload: None });
    }
}

impl Visitor<'_> for Meaning {
    fn expression(&mut self, expression: &Expression<'_>) {
        match (&expression.kind, expression.ty.kind()) {
            (ExpressionKind::Variable(variable), _) if let Some(owner) = variable.owner => {
                self.decide(expression.span, Topic::Field, format!("means the field of `{owner}`"));
            }
            (ExpressionKind::Conditional, TypeKind::Primitive) => {
                self.decide(expression.span, Topic::Conditional, format!("gives `{}`", expression.ty));
            }
            (ExpressionKind::Conditional, _) => {
                self.decide(expression.span, Topic::Conditional, "gives a reference".to_owned());
            }
            _ => {}
        }
    }
}

/// The run-time component type of a call's packed array, if the method may hand that array back.
fn packed_component(call: &Call<'_>) -> Option<String> {
    let returns_array = matches!(call.method().result().kind(), TypeKind::Array(_));
    let component = call.arguments().last()?.passed_as.filter(|_| call.is_varargs() && returns_array)?;
    Some(at_run_time(component))
}

/// An array keeps every part of an intersection or union, each erased.
fn at_run_time(ty: Type<'_>) -> String {
    let (parts, separator) = match ty.kind() {
        TypeKind::Intersection(parts) => (parts, " & "),
        TypeKind::Union(members) => (members, " | "),
        _ => return ty.erasure().to_string(),
    };
    parts.into_iter().map(at_run_time).collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(separator)
}
