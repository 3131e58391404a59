//! Flow analysis of typed trees: reachability, definite assignment and checked exceptions.
//!
//! Invariant: code that had a type error is not followed, since parts of it are missing. Each
//! analysis visits a node once; loops need no second pass.

mod assigned;
mod code;
mod finals;
mod reach;
mod thrown;

use crate::Program;
use crate::calculus::ClassId;
use crate::rules;
use code::ClassCode;
use rustc_hash::FxHashSet;

pub(crate) use thrown::escaping_exceptions;

/// Analyses a top-level or member class's own bodies, and the local classes within them.
pub(crate) fn check_class(program: &mut Program, class: ClassId) {
    let (mut unseen, mut misassigned) = (vec![class], FxHashSet::default());
    while let Some(class) = unseen.pop() {
        let code = ClassCode::of(program, class);
        for local in code.local_classes(program) {
            unseen.extend(program.with_nested(local));
        }
        rules::check_constructor_cycles(program, class);
        misassigned.extend(finals::check(program, &code));
        reach::check(program, &code);
        thrown::check(program, &code);
    }
    // This follows local classes itself, since they see the variables around them.
    assigned::check(program, class, misassigned);
}
