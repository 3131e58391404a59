//! Gathers the typed code of one class.

use crate::Declarations;
use crate::calculus::ClassId;
use crate::symbols::{FieldId, FieldSource, MethodId, Nesting};
use crate::tree::{Body, Code, Expr, ExprKind, Initializers, Node, Stmt, StmtKind};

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
    pub fn of(decls: &mut Declarations, checked: &Code, class: ClassId) -> ClassCode {
        let (members, initializers) = (decls.members(class), checked.initializers(class).unwrap_or_default());
        let has_whole_initializers = !initializers.has_errors
            && !has_holes(decls, &initializers.statics)
            && !has_holes(decls, &initializers.instance);
        let [constructors, methods] = [&members.constructors, &members.methods].map(|all| {
            let code = |&method: &MethodId| {
                let body = checked.body(method)?;
                Some(MethodCode { method, is_whole: !body.has_errors && !has_holes(decls, &body.stmts), body })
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
    pub fn local_classes(&self, decls: &Declarations) -> Vec<ClassId> {
        let bodies = self.constructors.iter().chain(&self.methods).flat_map(|code| &code.body.stmts);
        let mut classes = Vec::new();
        for stmt in self.initializers.statics.iter().chain(&self.initializers.instance).chain(bodies) {
            Node::Stmt(stmt).walk(&mut |node| classes.extend(declared_class(decls, node)));
        }
        classes
    }
}

/// Whether an error elsewhere, such as a field of an unknown type, has spoilt some expression.
fn has_holes(decls: &Declarations, stmts: &[Stmt]) -> bool {
    let mut is_spoilt = false;
    for stmt in stmts.iter().filter(|_| decls.has_errors()) {
        Node::Stmt(stmt).walk(&mut |node| is_spoilt |= matches!(node, Node::Expr(Expr { kind: ExprKind::Error, .. })));
    }
    is_spoilt
}

/// The local or anonymous class that this very node declares.
pub(super) fn declared_class(decls: &Declarations, node: Node<'_>) -> Option<ClassId> {
    match node {
        Node::Stmt(Stmt { kind: StmtKind::Class(class), .. }) => Some(*class),
        Node::Expr(Expr { kind: ExprKind::New(new), .. }) => {
            Some(new.class).filter(|&class| decls.class(class).nesting == Nesting::Anonymous)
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

/// Whether a constructor calls `this(…)`, and so leaves the initialisers to another.
pub(super) fn delegates(body: &Body) -> bool {
    body.stmts.iter().any(|stmt| matches!(stmt.kind, StmtKind::ConstructorCall { is_super: false, .. }))
}

/// Whether the field is final and gets its value from a constructor or initialiser block.
pub(super) fn is_blank_final(decls: &Declarations, field: FieldId) -> bool {
    let field = decls.field(field);
    field.flags.is_final()
        && match &field.source {
            FieldSource::Written(decl) => decl.init.is_none(),
            FieldSource::RecordComponent(_) => true,
            FieldSource::EnumConstant { .. } | FieldSource::Described(_) => false,
        }
}

/// The value of a constant condition.
pub(super) fn truth(condition: &Expr) -> Option<bool> {
    match condition.constant() {
        Some(&crate::tree::Constant::Boolean(value)) => Some(value),
        _ => None,
    }
}
