//! A fault whose rule has put it into words, with the changes that might mend it as data.

use crate::calculus::{ClassId, TypeId, VarId};
use crate::declare::MemberSignature;
use crate::symbols::{LocalId, MethodId};
use jl5_lang::ast::Modifier;
use jl5_lang::{Diagnostic, Span};

pub(crate) struct Worded {
    pub diagnostic: Diagnostic,
    /// They come before the diagnostic's own help.
    pub cures: Vec<Cure>,
}

/// A change whose edits need syntax nodes or imports. A `Span` is the name of a declaration.
pub(crate) enum Cure {
    AddModifier(Span, Modifier),
    RemoveModifier(Span, Modifier),
    Initialize(LocalId),
    /// Has the code at fault use a copy that never changes.
    Copy(LocalId),
    Throws(MethodId, Vec<TypeId>),
    /// Catches these around the statement at fault.
    Catch(Vec<TypeId>),
    ResultType(MethodId, TypeId),
    Bounds {
        param: VarId,
        upper: TypeId,
        lower: TypeId,
    },
    Implement(ClassId, Vec<MemberSignature>),
}

impl From<Diagnostic> for Worded {
    fn from(diagnostic: Diagnostic) -> Worded {
        Worded { diagnostic, cures: Vec::new() }
    }
}

pub(crate) trait WithCures: Into<Worded> {
    fn cures(self, cures: impl IntoIterator<Item = Cure>) -> Worded {
        let mut worded = self.into();
        worded.cures.extend(cures);
        worded
    }
}

impl WithCures for Diagnostic {}
