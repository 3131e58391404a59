//! Words the warnings about what Java accepts although it is unsound.

use super::{Draft, Reporter};
use crate::calculus::IllFormed;
use crate::calculus::java::LaxStep;
use crate::fault::Unsound;
use jl5_lang::Code;

impl Reporter<'_> {
    pub(super) fn unsound(&mut self, fault: Unsound) -> Draft {
        let spell = |ty| self.decls.spell(ty);
        let name = |param| &self.decls.types.var_def(param).name;
        let (message, here, why) = match fault {
            Unsound::Arguments { ty, fault: IllFormed::Crossed { lower, upper, .. } } => (
                format!("Java accepts `{}`, though no type need fit this wildcard", spell(ty)),
                format!("it would be at least `{}`, but at most `{}`", spell(lower), spell(upper)),
                format!(
                    "even `null` has this type, and through it a `{}` passes for a `{}`",
                    spell(lower),
                    spell(upper)
                ),
            ),
            Unsound::Arguments { ty, fault: IllFormed::OutOfBounds { param, arg, bound, .. } } => (
                format!("Java accepts `{}`, though the bound of `{}` need not hold", spell(ty), name(param)),
                format!("`{}` is not a subtype of `{}`", spell(arg), spell(bound)),
                "Java compares the argument with a wildcard, and not with the one type that this stands for".to_owned(),
            ),
            Unsound::OuterArguments(tested) => (
                format!("Java tests for `{}`, though it cannot see the outer class's arguments", spell(tested)),
                "an object from an outer instance with other arguments passes too".to_owned(),
                "give the outer class wildcards, or make the inner class `static`".to_owned(),
            ),
            Unsound::Supertype(LaxStep { sub, seen_as }) => (
                format!("Java takes a `{}` for a `{}`, which it need not be", spell(sub), spell(seen_as)),
                "this fits only by that step".to_owned(),
                format!("the wildcard in `{}` is one type, and in `{}` it is any", spell(sub), spell(seen_as)),
            ),
        };
        self.draft(Code::Unsound, message)
            .here(here)
            .note(why)
            .note("this can end in a `ClassCastException` where no cast is written; a `.jl5` file refuses it")
    }
}
