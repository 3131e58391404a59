//! Annotations with their names resolved and their values computed.
//!
//! They are checked after the bodies, since a value may name any constant, and no other rule depends on one.
//! Nothing is kept: a back end that asks for some has them resolved again.

mod declared;
mod interfaces;
mod on_types;
mod places;
mod receivers;
mod usage;
mod uses;

pub use declared::Declaration;
pub(crate) use declared::{applied_to, applied_to_package, element_default};
pub(crate) use on_types::in_signature;
pub use on_types::{Position, Step, TypeAnnotation};
pub use usage::{Retention, Target, Usage};
pub(crate) use uses::{check_classes, check_package};

use crate::calculus::{ClassId, Primitive, TypeId};
use crate::symbols::{FieldId, MethodId};
use crate::tree::Constant;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Annotation {
    pub class: ClassId,
    pub retention: Retention,
    /// As written, without defaults.
    pub elements: Vec<(MethodId, Value)>,
}

/// The value of an element, converted to the element's type.
#[derive(Clone, Debug)]
pub enum Value {
    Primitive(Primitive, Constant),
    String(Arc<[u16]>),
    Class(TypeId),
    Enum(FieldId),
    Annotation(Annotation),
    Array(Vec<Value>),
}
