//! Checks the bodies of methods, constructors and initialisers, each on first use.

use super::{Returns, Target};
use crate::Program;
use crate::calculus::{ClassId, TypeId};
use crate::env::{Entry, Env};
use crate::symbols::{FieldId, FieldSource, LocalId, LocalKind, MethodId, MethodSource, Signature};
use crate::tree::{Body, Expr, ExprKind, Initializers, Stmt, StmtKind};
use jl5_lang::ast::{self, MethodKind};
use jl5_lang::{Code, Diagnostic, Span};
use std::borrow::Cow;
use std::sync::Arc;

impl Program {
    /// The method's code. Nothing if it is abstract or native, or if erasure supplies it.
    pub fn body(&mut self, method: MethodId) -> Option<Arc<Body>> {
        if self.method(method).body.is_none() {
            let signature = self.signature(method);
            let mut env = self.method_env(method, &signature.type_params);
            if self.method(method).is_constructor {
                env.push(Entry::Initializing { is_static: false, offset: None });
            }
            let (body, has_errors) = self.in_member(env, |program| program.check_method(method, &signature));
            self.methods[method.0 as usize].body = body.map(|body| Arc::new(Body { has_errors, ..body }));
        }
        self.method(method).body.clone()
    }

    pub fn initializers(&mut self, class: ClassId) -> Arc<Initializers> {
        if let Some(known) = &self.class(class).initializers {
            return known.clone();
        }
        let (decl, members) = (self.class(class).decl.clone(), self.members(class));
        let mut all = Initializers::default();
        for member in &decl.members {
            let field = match member {
                ast::Member::Constant(constant) => {
                    members.field(&constant.name.name).map(|field| (field, constant.name.span))
                }
                ast::Member::Field(variable) => {
                    members.field(&variable.name.name).map(|field| (field, variable.name.span))
                }
                _ => None,
            };
            let (is_static, (stmt, has_errors)) =
                match (member, field.filter(|&(field, span)| self.field(field).span == span)) {
                    (_, Some((field, _))) => {
                        let env = self.initializer_env(field);
                        (
                            self.field(field).flags.is_static(),
                            self.in_member(env, |program| program.initialize_field(field)),
                        )
                    }
                    (ast::Member::Initializer(initializer), _) => {
                        let (is_static, offset) = (initializer.is_static, Some(initializer.block.span.start));
                        let env =
                            self.class_env(class).static_if(is_static).with(Entry::Initializing { is_static, offset });
                        (is_static, self.in_member(env, |program| Some(program.block(&initializer.block))))
                    }
                    _ => continue,
                };
            if is_static { &mut all.statics } else { &mut all.instance }.extend(stmt);
            all.has_errors |= has_errors;
        }
        self.classes[class.index()].initializers.insert(Arc::new(all)).clone()
    }

    pub(crate) fn check_bodies(&mut self, class: ClassId) {
        self.initializers(class);
        let members = self.members(class);
        let mut methods = [&members.constructors[..], &members.methods].concat();
        methods.sort_by_key(|&method| self.method(method).span.start);
        for method in methods {
            if self.has_given_up() {
                return;
            }
            self.body(method);
        }
    }

    /// Checks one member's code; also tells whether that met an error.
    pub(super) fn in_member<T>(&mut self, env: Env, work: impl FnOnce(&mut Program) -> T) -> (T, bool) {
        let (errors, snapshot, captures) =
            (self.error_count, self.solver.snapshot(), std::mem::take(&mut self.captures));
        let (result, _) = self.in_body(env, Returns::Forbidden, work);
        self.solver.roll_back(snapshot);
        self.captures = captures;
        (result, self.error_count > errors)
    }

    pub(super) fn initializer_env(&self, field: FieldId) -> Env {
        let (is_static, offset) = (self.field(field).flags.is_static(), Some(self.field(field).span.start));
        self.field_env(field).with(Entry::Initializing { is_static, offset })
    }

    fn initialize_field(&mut self, field: FieldId) -> Option<Stmt> {
        let (ty, span) = (self.field_type(field), self.field(field).span);
        let value = self.with_budget(span, |program| match program.field(field).source.clone() {
            FieldSource::Written(decl) => Some(program.check(decl.init.as_ref()?, Target::declared(ty, decl.ty.span))),
            FieldSource::EnumConstant { ordinal, decl } => Some(program.enum_constant(field, ordinal, &decl)),
            FieldSource::RecordComponent(_) => None,
        })?;
        Some(Stmt { kind: StmtKind::InitField { field, value }, span })
    }

    fn check_method(&mut self, method: MethodId, signature: &Signature) -> Option<Body> {
        let (owner, span) = (self.method(method).owner, self.method(method).span);
        let (params, stmts) = match self.method(method).source.clone() {
            MethodSource::Written(decl) => return self.check_written_method(method, &decl, signature),
            MethodSource::DefaultConstructor => (Vec::new(), self.constructor_call(None, span).into_iter().collect()),
            MethodSource::RecordConstructor => {
                let params = self.declare_params(&self.class(owner).decl.clone().components, signature);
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
        let owner = self.class(self.method(method).owner).decl.clone();
        let is_compact = matches!(decl.kind, MethodKind::CompactConstructor);
        let params = self.declare_params(if is_compact { &owner.components } else { &decl.params }, signature);
        let block = match &decl.body {
            ast::Body::Absent => return None,
            ast::Body::Parsed(block) => Cow::Borrowed(block),
            &ast::Body::Skipped(span) => {
                let (block, diagnostics) = jl5_lang::parse_block(span, self.sources.file(span.file).text());
                diagnostics.into_iter().for_each(|diagnostic| self.report(diagnostic));
                Cow::Owned(block)
            }
        };
        self.frame.returns = match &decl.kind {
            MethodKind::Method(result) => Returns::To(Target::declared(signature.result, result.span)),
            MethodKind::Constructor => Returns::To(Target::of(TypeId::VOID)),
            MethodKind::CompactConstructor => Returns::Forbidden,
        };
        let mut stmts = Vec::new();
        let mut rest = &block.stmts[..];
        if self.method(method).is_constructor {
            let call = match rest.split_first() {
                Some((ast::Stmt { kind: ast::StmtKind::ConstructorCall(call), span }, after)) => {
                    rest = after;
                    (Some(&**call), *span)
                }
                _ => (None, Span { end: block.span.start + 1, ..block.span }),
            };
            stmts.extend(self.with_budget(call.1, |program| program.constructor_call(call.0, call.1)));
        }
        self.statements(rest, &mut stmts);
        if is_compact {
            stmts.extend(self.store_components(self.method(method).owner, &params, block.span.last_byte()));
        }
        Some(Body { params, stmts, span: block.span, has_errors: false })
    }

    fn declare_params(&mut self, params: &[ast::Param], signature: &Signature) -> Vec<LocalId> {
        let declare = |(param, &ty): (&ast::Param, _)| {
            self.declare_local(&param.name, &param.modifiers, ty, LocalKind::Parameter)
        };
        params.iter().zip(&signature.params).map(declare).collect()
    }

    fn store_components(&mut self, record: ClassId, params: &[LocalId], span: Span) -> Vec<Stmt> {
        let members = self.members(record);
        let store = |&field: &FieldId| {
            let FieldSource::RecordComponent(index) = self.field(field).source else { return None };
            Some(Stmt { kind: StmtKind::InitField { field, value: self.read_local(*params.get(index)?, span) }, span })
        };
        members.fields.iter().filter_map(store).collect()
    }

    pub(super) fn misplaced_constructor_call(&mut self, span: Span) {
        let message = "`this(…)` or `super(…)` can only be the first statement of a constructor";
        self.report(
            Diagnostic::new(Code::BadConstructorCall, span, message)
                .here("this does not start a constructor")
                .help("move it to the top, and work out its arguments in static methods"),
        );
    }
}
