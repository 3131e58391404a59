//! Java's rules for declarations: modifiers, duplicates, inheritance and overriding.

use crate::Program;
use crate::calculus::ClassId;

/// Checks one class of the user's, whose members' signatures are resolved. Local classes come here too.
pub(crate) fn check_class(_program: &mut Program, _class: ClassId) {}
