//! Gathers the typed code of one class.

use crate::Program;
use crate::calculus::ClassId;
use crate::symbols::{FieldId, FieldSource, MethodId, Nesting};
use crate::tree::{Body, Expr, ExprKind, Initializers, Node, Stmt, StmtKind};
use jl5_lang::Span;
use std::sync::Arc;

pub(super) struct ClassCode {
    pub class: ClassId,
    pub initializers: Arc<Initializers>,
    pub has_whole_initializers: bool,
    pub constructors: Vec<MethodCode>,
    pub methods: Vec<MethodCode>,
}

pub(super) struct MethodCode {
    pub method: MethodId,
    pub body: Arc<Body>,
    /// No error has left a hole in it.
    pub is_whole: bool,
}

impl ClassCode {
    pub fn of(program: &mut Program, class: ClassId) -> ClassCode {
        let (members, initializers) = (program.members(class), program.initializers(class));
        let has_whole_initializers = !initializers.has_errors
            && !has_holes(program, &initializers.statics)
            && !has_holes(program, &initializers.instance);
        let [constructors, methods] = [&members.constructors, &members.methods].map(|all| {
            let code = |&method: &MethodId| {
                let body = program.body(method)?;
                Some(MethodCode { method, is_whole: !body.has_errors && !has_holes(program, &body.stmts), body })
            };
            all.iter().filter_map(code).collect()
        });
        ClassCode { class, initializers, has_whole_initializers, constructors, methods }
    }

    pub fn whole_bodies(&self) -> impl Iterator<Item = (MethodId, &Body)> {
        self.constructors
            .iter()
            .chain(&self.methods)
            .filter(|code| code.is_whole)
            .map(|code| (code.method, &*code.body))
    }

    /// The statements of all code that is not whole.
    pub fn spoilt_code(&self) -> impl Iterator<Item = &Stmt> {
        let initializers = self.initializers.statics.iter().chain(&self.initializers.instance);
        let bodies = self.constructors.iter().chain(&self.methods).filter(|code| !code.is_whole);
        initializers.filter(|_| !self.has_whole_initializers).chain(bodies.flat_map(|code| &code.body.stmts))
    }

    /// The local and anonymous classes that this code itself declares.
    pub fn local_classes(&self, program: &Program) -> Vec<ClassId> {
        let bodies = self.constructors.iter().chain(&self.methods).flat_map(|code| &code.body.stmts);
        let mut classes = Vec::new();
        for stmt in self.initializers.statics.iter().chain(&self.initializers.instance).chain(bodies) {
            Node::Stmt(stmt).walk(&mut |node| classes.extend(declared_class(program, node)));
        }
        classes
    }
}

pub(super) fn has_error_within(program: &Program, span: Span) -> bool {
    program.diagnostics.iter().any(|diagnostic| diagnostic.is_error() && span.contains(diagnostic.primary.span))
}

/// Whether an error elsewhere, such as a field of an unknown type, has spoilt some expression.
fn has_holes(program: &Program, stmts: &[Stmt]) -> bool {
    let mut is_spoilt = false;
    for stmt in stmts.iter().filter(|_| program.has_errors()) {
        Node::Stmt(stmt).walk(&mut |node| is_spoilt |= matches!(node, Node::Expr(Expr { kind: ExprKind::Error, .. })));
    }
    is_spoilt
}

/// The local or anonymous class that this very node declares.
pub(super) fn declared_class(program: &Program, node: Node<'_>) -> Option<ClassId> {
    match node {
        Node::Stmt(Stmt { kind: StmtKind::Class(class), .. }) => Some(*class),
        Node::Expr(Expr { kind: ExprKind::New(new), .. }) => {
            Some(new.class).filter(|&class| program.class(class).nesting == Nesting::Anonymous)
        }
        _ => None,
    }
}

/// The variable that this very node stores into.
pub(super) fn assigned_target(node: Node<'_>) -> Option<&Expr> {
    match node {
        Node::Expr(Expr { kind: ExprKind::Assign { target, .. } | ExprKind::Update { target, .. }, .. }) => {
            Some(target)
        }
        _ => None,
    }
}

/// Whether a constructor starts with `this(…)`, and so leaves the initialisers to another.
pub(super) fn delegates(body: &Body) -> bool {
    matches!(body.stmts.first(), Some(Stmt { kind: StmtKind::ConstructorCall { is_super: false, .. }, .. }))
}

/// Whether the field is final and gets its value from a constructor or initialiser block.
pub(super) fn is_blank_final(program: &Program, field: FieldId) -> bool {
    let field = program.field(field);
    field.flags.is_final()
        && match &field.source {
            FieldSource::Written(decl) => decl.init.is_none(),
            FieldSource::RecordComponent(_) => true,
            FieldSource::EnumConstant { .. } => false,
        }
}

/// The value of a constant condition.
pub(super) fn truth(condition: &Expr) -> Option<bool> {
    match condition.constant() {
        Some(&crate::tree::Constant::Boolean(value)) => Some(value),
        _ => None,
    }
}
