//! Remembers where wildcards, captures, unknowns and inferred unions come from.
//!
//! Invariant: only reports read this, so no verdict depends on it.

use crate::Program;
use crate::calculus::{Side, Type, TypeId, TypeList, UnknownId, VarId};
use crate::env::Entry;
use crate::symbols::MethodId;
use crate::tree::{Expr, ExprKind};
use jl5_lang::{Origin, Span};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Default)]
pub(crate) struct Provenance {
    wildcards: Vec<WrittenWildcard>,
    /// For an expression whose type was captured: the names whose declared types may hold the wildcard.
    declarations: FxHashMap<Span, SmallVec<[Span; 2]>>,
    /// By unknown. Ids are used again after a roll-back, so an entry also names its parameter.
    calls: Vec<Option<(VarId, CallSite)>>,
    unions: Vec<InferredUnion>,
    /// How many bodies were checked again to try a changed signature.
    pub trials: u32,
    pub is_in_trial: bool,
}

struct WrittenWildcard {
    ty: TypeId,
    param: VarId,
    span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct CallSite {
    pub method: MethodId,
    pub name_span: Span,
    pub span: Span,
}

#[derive(Clone)]
pub(super) struct InferredUnion {
    pub call: CallSite,
    pub type_args: TypeList,
    pub index: usize,
    /// What any other choice would have had to lie below.
    pub limits: TypeList,
}

impl Program {
    pub(crate) fn note_wildcard(&mut self, ty: TypeId, param: VarId, span: Span) {
        if self.types.is_wildcard(ty) {
            self.provenance.wildcards.push(WrittenWildcard { ty, param, span });
        }
    }

    /// Call it for an expression whose type is about to be captured.
    pub(crate) fn note_capture(&mut self, expr: &Expr) {
        const LONGEST_CHAIN: usize = 4;
        if !self.types.has_wildcards(expr.ty) {
            return;
        }
        let chain = std::iter::successors(Some(expr), |link| match &link.kind {
            ExprKind::Call(call) => call.receiver.as_ref(),
            ExprKind::Field { target, .. } => target.as_deref(),
            ExprKind::Index { array, .. } => Some(array),
            _ => None,
        });
        let names = chain.take(LONGEST_CHAIN).filter_map(|link| match &link.kind {
            ExprKind::Call(call) => Some(self.method(call.invocation.method).span),
            ExprKind::Field { field, .. } => Some(self.field(*field).span),
            ExprKind::Local(local) => Some(self.local(*local).span),
            _ => None,
        });
        let names = names.collect();
        self.provenance.declarations.insert(expr.span, names);
    }

    pub(crate) fn note_unknowns(&mut self, unknowns: &[TypeId], call: CallSite) {
        for &ty in unknowns {
            if let Type::Unknown(unknown) = self.types.kind(ty) {
                self.provenance.calls.resize(unknown.0 as usize, None);
                self.provenance.calls.push(Some((self.solver.param(unknown), call)));
            }
        }
    }

    /// `values` are what a call's type arguments, written or `unknowns`, came to.
    pub(crate) fn note_choice(&mut self, unknowns: &[TypeId], values: &TypeList) {
        for (index, (&ty, &value)) in unknowns.iter().zip(values).enumerate() {
            if let (Type::Unknown(unknown), Type::Union(_)) = (self.types.kind(ty), self.types.kind(value))
                && let Some(call) = self.call_of(unknown)
            {
                let limits: TypeList = self.solver.bounds(unknown, Side::Upper).iter().map(|fact| fact.ty).collect();
                let limits = limits.into_iter().map(|limit| self.solver.apply(&mut self.types, limit)).collect();
                self.provenance.unions.push(InferredUnion { call, type_args: values.clone(), index, limits });
            }
        }
    }

    pub(super) fn call_of(&self, unknown: UnknownId) -> Option<CallSite> {
        let (param, call) = (*self.provenance.calls.get(unknown.0 as usize)?)?;
        (param == self.solver.param(unknown)).then_some(call)
    }

    /// Where the wildcard behind a capture is written, if that can be told.
    pub(super) fn wildcard_place(&self, capture: VarId) -> Option<Span> {
        let (ty, param) = self.types.var_def(capture).source?;
        let all = || self.provenance.wildcards.iter().filter(|written| written.param == param);
        let used = self.var_spans.get(&capture).copied();
        let names = used.and_then(|used| self.provenance.declarations.get(&used)).map_or(&[][..], |names| names);
        let declared = names.iter().find_map(|name| {
            let before = all().filter(|written| written.span.file == name.file && written.span.end <= name.start);
            let nearest = before.max_by_key(|written| written.span.end)?;
            let between = self.sources.text(Span { start: nearest.span.end, end: name.start, ..*name });
            (!between.contains(['(', ')', '{', '}', ';', '=', ':'])).then_some(nearest.span)
        });
        let alike = || all().filter(|written| written.ty == ty && self.is_users(written.span));
        let first = alike().next().map(|written| written.span);
        declared
            .or_else(|| alike().map(|written| written.span).find(|&span| used.is_some_and(|used| used.contains(span))))
            .or_else(|| first.filter(|&first| alike().all(|written| written.span == first)))
    }

    /// The calls that inferred `union`, in the statement that holds `span` or for a variable that it names.
    pub(super) fn sources_of_union(&self, union: TypeId, span: Span) -> Vec<InferredUnion> {
        let text = self.sources.file(span.file).text();
        let statement_at = |place: Span| {
            let start = text[..place.start as usize].rfind([';', '{', '}']).map_or(0, |end| end + 1);
            let end = text[place.end as usize..].find(';').map_or(place.end, |length| place.end + length as u32);
            Span { start: start as u32, end, ..place }
        };
        let mut statements = vec![statement_at(span)];
        let words: Vec<&str> = self.sources.text(statements[0]).split(|c: char| !c.is_alphanumeric()).collect();
        statements.extend(self.env.entries().filter_map(|entry| match entry {
            Entry::Local(name, local) if words.contains(&name.as_str()) => {
                Some(self.local(*local).span).filter(|declared| declared.file == span.file).map(statement_at)
            }
            _ => None,
        }));
        let is_source = |found: &&InferredUnion| {
            found.type_args[found.index] == union && statements.iter().any(|one| one.contains(found.call.name_span))
        };
        self.provenance.unions.iter().filter(is_source).cloned().collect()
    }

    pub(super) fn is_users(&self, span: Span) -> bool {
        self.sources.file(span.file).origin() == Origin::User
    }
}
