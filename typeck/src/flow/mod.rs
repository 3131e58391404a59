//! Flow analysis of typed trees: reachability, definite assignment and checked exceptions.

use crate::Program;
use crate::calculus::{ClassId, TypeId};
use crate::tree::Node;

/// Analyses a top-level or member class's own bodies, and the local classes within them.
pub(crate) fn check_class(_program: &mut Program, _class: ClassId) {}

/// The checked exceptions that can escape from `nodes`. Reports nothing.
pub(crate) fn escaping_exceptions(_program: &mut Program, _nodes: &[Node<'_>]) -> Vec<TypeId> {
    Vec::new()
}
