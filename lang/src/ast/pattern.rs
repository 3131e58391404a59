//! Patterns, in `instanceof` and in the labels of a switch.

use super::{Ident, Param, Type};
use crate::Span;

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    /// `_`; only as a component.
    Any,
    /// A type and a name. The type of a component may be `var`.
    Binding(Box<Param>),
    Record {
        ty: Type,
        components: Vec<Pattern>,
    },
}

impl Pattern {
    /// This pattern and all within it, in source order.
    pub fn descendants(&self) -> impl Iterator<Item = &Pattern> {
        let mut unseen = vec![self];
        std::iter::from_fn(move || {
            let next = unseen.pop()?;
            if let PatternKind::Record { components, .. } = &next.kind {
                unseen.extend(components.iter().rev());
            }
            Some(next)
        })
    }

    /// The type that it starts with.
    pub fn ty(&self) -> Option<&Type> {
        match &self.kind {
            PatternKind::Any => None,
            PatternKind::Binding(param) => Some(&param.ty),
            PatternKind::Record { ty, .. } => Some(ty),
        }
    }

    /// The variables that it declares, without the unnamed ones.
    pub fn variables(&self) -> impl Iterator<Item = &Ident> {
        self.descendants().filter_map(|pattern| match &pattern.kind {
            PatternKind::Binding(param) if !param.name.is_unnamed() => Some(&param.name),
            _ => None,
        })
    }
}
