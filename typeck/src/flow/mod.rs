//! Flow analysis of typed trees: reachability, definite assignment and checked exceptions.
//!
//! Invariant: code that had a type error is not followed, since parts of it are missing. Each
//! analysis visits a node once; loops need no second pass.

mod assigned;
mod code;
mod constructors;
mod finals;
mod reach;
mod thrown;

use crate::Declarations;
use crate::calculus::ClassId;

use crate::tree::Code;
use code::ClassCode;
use rustc_hash::FxHashSet;

pub(crate) use thrown::{count_unhandled, escaping_exceptions};

/// Analyses a top-level or member class's own bodies, and the local classes within them.
pub(crate) fn check_class(decls: &mut Declarations, checked: &Code, class: ClassId) {
    let (mut unseen, mut misassigned) = (vec![class], FxHashSet::default());
    while let Some(class) = unseen.pop() {
        let code = ClassCode::of(decls, checked, class);
        for local in code.local_classes(decls) {
            unseen.extend(decls.with_nested(local));
        }
        constructors::check(decls, &code);
        misassigned.extend(finals::check(decls, &code));
        reach::check(decls, &code);
        thrown::check(decls, checked, &code);
    }
    // This follows local classes itself, since they see the variables around them.
    assigned::check(decls, checked, class, misassigned);
}
