//! Frees deep trees on any thread, by growing the stack when it runs low.

use super::{Expr, ExprKind, Stmt, StmtKind};
use std::mem::replace;

/// Leaves room for the deepest type, which is freed by plain recursion.
const STACK_RESERVE: usize = 256 << 10;

fn drop_with_room<T>(tree: T) {
    stacker::maybe_grow(STACK_RESERVE, 8 * STACK_RESERVE, move || drop(tree));
}

/// A node with less text than this is too shallow to need care.
const SHALLOW_BYTES: u32 = 128;

impl Drop for Expr {
    #[inline]
    fn drop(&mut self) {
        if self.span.end.wrapping_sub(self.span.start) > SHALLOW_BYTES {
            drop_with_room(replace(&mut self.kind, ExprKind::Error));
        }
    }
}

impl Drop for Stmt {
    #[inline]
    fn drop(&mut self) {
        if self.span.end.wrapping_sub(self.span.start) > SHALLOW_BYTES {
            drop_with_room(replace(&mut self.kind, StmtKind::Error));
        }
    }
}
