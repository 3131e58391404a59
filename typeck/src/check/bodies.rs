//! Checks the bodies of methods, constructors and initialisers.

use super::{Checker, Returns};
use crate::calculus::{ClassId, TypeId};
use crate::env::Entry;
use crate::fault::Target;
use crate::symbols::{FieldId, FieldSource, LocalId, LocalKind, MethodId, MethodSource, Signature};
use crate::tree::{Body, Expr, ExprKind, Stmt, StmtKind};
use jl5_lang::Span;
use jl5_lang::ast::{self, MethodKind};
use std::borrow::Cow;

impl Checker<'_> {
    pub(super) fn initialize_field(&mut self, field: FieldId) -> Option<Stmt> {
        let (ty, span) = (self.decls.field_type(field), self.decls.field(field).span);
        let value = self.with_budget(span, |checker| match checker.decls.field(field).source.clone() {
            FieldSource::Written(decl) => Some(checker.check(decl.init.as_ref()?, Target::declared(ty, decl.ty.span))),
            FieldSource::EnumConstant { ordinal, decl } => Some(checker.enum_constant(field, ordinal, &decl)),
            FieldSource::RecordComponent(_) | FieldSource::Described(_) => None,
        })?;
        Some(Stmt { kind: StmtKind::InitField { field, value }, span })
    }

    pub(super) fn method_body(&mut self, method: MethodId, signature: &Signature) -> Option<Body> {
        let (owner, span) = (self.decls.method(method).owner, self.decls.method(method).span);
        let (params, stmts) = match self.decls.method(method).source.clone() {
            MethodSource::Written(decl) => return self.check_written_method(method, &decl, signature),
            MethodSource::DefaultConstructor => (Vec::new(), self.constructor_call(None, span).into_iter().collect()),
            MethodSource::RecordConstructor => {
                let params = self.declare_components(owner, signature);
                let stmts =
                    self.constructor_call(None, span).into_iter().chain(self.store_components(owner, &params, span));
                (params, stmts.collect())
            }
            MethodSource::RecordAccessor(field) => {
                let target = Some(Box::new(self.this(owner, span)));
                let value = Expr::new(ExprKind::Field { target, field, is_simple: false }, signature.result, span);
                (Vec::new(), vec![Stmt { kind: StmtKind::Return(Some(value)), span }])
            }
            _ => return None,
        };
        Some(Body { params, stmts, span, has_errors: false })
    }

    fn check_written_method(&mut self, method: MethodId, decl: &ast::Method, signature: &Signature) -> Option<Body> {
        let is_compact = matches!(decl.kind, MethodKind::CompactConstructor);
        let params = if is_compact {
            self.declare_components(self.decls.method(method).owner, signature)
        } else {
            self.declare_params(&decl.params, signature)
        };
        let block = match &decl.body {
            ast::Body::Absent => return None,
            ast::Body::Parsed(block) => Cow::Borrowed(block),
            &ast::Body::Skipped(span) => {
                let (block, diagnostics) = jl5_lang::parse_block(span, self.decls.sources.file(span.file).text());
                diagnostics.into_iter().for_each(|diagnostic| self.decls.report(diagnostic));
                Cow::Owned(block)
            }
        };
        self.frame.returns = match &decl.kind {
            MethodKind::Method(result) => Returns::To(Target::declared(signature.result, result.span)),
            MethodKind::Constructor => Returns::To(Target::of(TypeId::VOID)),
            MethodKind::CompactConstructor => Returns::Forbidden,
        };
        self.note_scope(block.span.start);
        let mut stmts = Vec::new();
        let is_constructor = self.decls.method(method).is_constructor;
        let rest = if is_constructor { self.prologue(&block, &mut stmts) } else { &block.stmts };
        self.statements(rest, &mut stmts);
        if is_compact {
            stmts.extend(self.store_components(self.decls.method(method).owner, &params, block.span.last_byte()));
        }
        Some(Body { params, stmts, span: block.span, has_errors: false })
    }

    /// Checks a constructor up to its `this(…)` or `super(…)`, and gives the statements after that.
    fn prologue<'b>(&mut self, block: &'b ast::Block, stmts: &mut Vec<Stmt>) -> &'b [ast::Stmt] {
        let Some((index, call)) = block.constructor_call() else {
            let brace = Span { end: block.span.start + 1, ..block.span };
            stmts.extend(self.with_budget(brace, |checker| checker.constructor_call(None, brace)));
            return &block.stmts;
        };
        let (outside, span) = (self.env.clone(), block.stmts[index].span);
        let returns = std::mem::replace(&mut self.frame.returns, Returns::InPrologue);
        self.env.push(Entry::Prologue);

        self.statements(&block.stmts[..index], stmts);
        stmts.extend(self.with_budget(span, |checker| checker.constructor_call(Some(call), span)));
        self.env = self.env.without(&outside, |entry| matches!(entry, Entry::Prologue));
        self.frame.returns = returns;
        &block.stmts[index + 1..]
    }

    fn declare_params(&mut self, params: &[ast::Param], signature: &Signature) -> Vec<LocalId> {
        let declare = |(param, &ty): (&ast::Param, _)| self.declare_parameter(param, ty, LocalKind::Parameter);
        params.iter().zip(&signature.params).map(declare).collect()
    }

    fn declare_components(&mut self, record: ClassId, signature: &Signature) -> Vec<LocalId> {
        let decl = self.decls.class(record).decl().cloned();
        decl.map(|decl| self.declare_params(&decl.components, signature)).unwrap_or_default()
    }

    fn store_components(&mut self, record: ClassId, params: &[LocalId], span: Span) -> Vec<Stmt> {
        let members = self.decls.members(record);
        let store = |&field: &FieldId| {
            let FieldSource::RecordComponent(index) = self.decls.field(field).source else { return None };
            Some(Stmt { kind: StmtKind::InitField { field, value: self.read_local(*params.get(index)?, span) }, span })
        };
        members.fields.iter().filter_map(store).collect()
    }
}
