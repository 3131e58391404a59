//! The view of one resolved call.

use super::Inference;
use crate::Span;
use crate::types::{Method, Queries, Type};
use jl5_typeck::CallRecord;
use std::rc::Rc;

/// A call of a method or constructor, or a method reference, with the overload that it means.
///
/// A call for which no overload could be chosen gives one `Call` for each candidate.
#[derive(Clone)]
pub struct Call<'a> {
    pub(super) queries: Queries<'a>,
    pub(super) record: Rc<CallRecord>,
}

/// Whether a [`Call`] fits its method. Its result may still not fit its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It does.
    Accepted,
    /// It does not, for this reason.
    Refused(String),
    /// It was not decided, because an argument, the signature or the call around it has an error.
    Abandoned,
}

/// One argument of a [`Call`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Argument<'a> {
    /// The expression, without enclosing parentheses.
    pub span: Span,
    /// The type that it is passed as, if the call was accepted.
    pub passed_as: Option<Type<'a>>,
}

impl<'a> Call<'a> {
    pub(crate) fn new(queries: Queries<'a>, record: Rc<CallRecord>) -> Self {
        Call { queries, record }
    }

    /// The whole call, with its receiver and arguments.
    pub fn span(&self) -> Span {
        self.record.span
    }

    /// The method's name, or the class after `new`.
    pub fn name_span(&self) -> Span {
        self.record.name_span
    }

    /// The overload.
    pub fn method(&self) -> Method<'a> {
        Method { queries: self.queries, id: self.record.method }
    }

    /// Whether it is written with `::`.
    pub fn is_reference(&self) -> bool {
        self.record.is_reference
    }

    /// Whether its last arguments are packed into an array.
    pub fn is_varargs(&self) -> bool {
        self.record.is_varargs
    }

    /// The written or inferred type arguments, a diamond's first. Empty if inference found none.
    pub fn type_arguments(&self) -> Vec<Type<'a>> {
        self.record.type_args.iter().map(|&id| self.queries.ty(id)).collect()
    }

    /// The arguments.
    pub fn arguments(&self) -> Vec<Argument<'a>> {
        let argument = |&(span, id): &(Span, Option<_>)| Argument { span, passed_as: id.map(|id| self.queries.ty(id)) };
        self.record.args.iter().map(argument).collect()
    }

    /// The type of its value, if it was accepted.
    pub fn result(&self) -> Option<Type<'a>> {
        self.record.result.map(|id| self.queries.ty(id))
    }

    /// Whether it fits.
    pub fn verdict(&self) -> Verdict {
        match &self.record.verdict {
            jl5_typeck::Verdict::Accepted => Verdict::Accepted,
            jl5_typeck::Verdict::Refused(reason) => Verdict::Refused(reason.clone()),
            jl5_typeck::Verdict::Abandoned => Verdict::Abandoned,
        }
    }

    /// How its type arguments were inferred; nothing if it has none, or if they are written.
    pub fn inference(&self) -> Option<Inference<'a>> {
        Some(Inference { call: self.clone(), trace: self.record.trace.clone()? })
    }
}
