//! The faults of patterns and of the labels of a switch.

use crate::calculus::{ClassId, TypeId};
use crate::symbols::FieldId;
use jl5_lang::Span;

/// A set of values: those that a label takes, or those that no label does.
#[derive(Clone, Debug)]
pub(crate) enum Values {
    All,
    Instances(TypeId),
    /// Records with such components.
    Records(TypeId, Vec<Values>),
    EnumConstant(FieldId),
}

pub(crate) enum PatternFault {
    NotARecord(TypeId),
    ComponentCount {
        record: ClassId,
        given: usize,
    },
    /// One of the two is primitive, and they differ.
    Primitive {
        found: TypeId,
        written: TypeId,
    },
    VarOutsideRecord,
    BadSelector(TypeId),
    PrimitiveSelector(TypeId),
    ConstantOfOtherType {
        selector: TypeId,
        label: TypeId,
    },
    NotEnumConstant(ClassId),
    LabelNotConstant,
    RepeatedLabel {
        first: Span,
    },
    MixedLabels,
    BindingBesideOtherLabels,
    GuardWithoutPattern,
    FalseGuard,
    Dominated {
        by: Span,
    },
    AfterDefault {
        default: Span,
    },
    NeedlessDefault {
        total: Span,
    },
    NotExhaustive(Missing),
    /// The name of a class, with no variable after it.
    TypeAsLabel,
}

/// What a switch lacks.
pub(crate) enum Missing {
    Default,
    Cases(Vec<Values>),
    /// These cases, and more.
    Many(Vec<Values>),
}
