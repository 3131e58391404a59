//! Traces a capture back to its wildcard, and a union to the call that inferred it.

use super::Reporter;
use crate::calculus::{TypeId, VarId};
use crate::env::Entry;
use crate::fault::InferredUnion;
use jl5_lang::ast::{Expr, ExprKind, Node};
use jl5_lang::{Origin, Span};

impl Reporter<'_> {
    /// Where the wildcard behind a capture is written, if that can be told.
    pub(super) fn wildcard_place(&self, capture: VarId) -> Option<Span> {
        let (ty, param) = self.decls.types.var_def(capture).source?;
        let all = || self.decls.written_wildcards().iter().filter(|written| written.param == param);
        let used = self.decls.var_span(capture);
        let holders = self.provenance.captures.iter().rev().find(|(span, _)| Some(*span) == used);
        let declared = holders.into_iter().flat_map(|(_, types)| types).find_map(|holder| {
            all().map(|written| written.span).filter(|&span| holder.contains(span)).max_by_key(|span| span.end)
        });
        let alike = || all().filter(|written| written.ty == ty && self.is_users(written.span));
        let first = alike().next().map(|written| written.span);
        declared
            .or_else(|| alike().map(|written| written.span).find(|&span| used.is_some_and(|used| used.contains(span))))
            .or_else(|| first.filter(|&first| alike().all(|written| written.span == first)))
    }

    /// The calls that inferred `union`, in the statement that holds `span` or for a variable that it names.
    pub(super) fn sources_of_union(&self, union: TypeId, span: Span) -> Vec<InferredUnion> {
        let Some(statement) = self.syntax.statement_around(span) else { return Vec::new() };
        let named = statement.descendants().filter_map(|node| match node {
            Node::Expr(Expr { kind: ExprKind::Name(name), .. }) => {
                self.env.entries_for(&name.name).find_map(|entry| match entry {
                    Entry::Local(declared, local) if *declared == name.name => {
                        self.syntax.declaration(self.decls.local(*local).span)
                    }
                    _ => None,
                })
            }
            _ => None,
        });
        let places: Vec<Span> = named.chain([statement]).map(Node::span).collect();
        let is_source = |found: &&InferredUnion| {
            found.type_args[found.index] == union && places.iter().any(|place| place.contains(found.call.name_span))
        };
        self.provenance.unions.iter().filter(is_source).cloned().collect()
    }

    pub(super) fn is_users(&self, span: Span) -> bool {
        self.decls.sources.file(span.file).origin() == Origin::User
    }
}
