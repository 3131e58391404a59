//! What a nested class or a lambda takes from the code around it.
//!
//! An inner member class keeps its outer instance, and reaches all else through that. A local class, an
//! anonymous class or a lambda keeps each variable and enclosing instance that its text uses, and
//! those kept by the local classes that it creates or extends.
//!
//! Invariant: these fields are set before the class's constructor is called, by whoever calls it.

use std::collections::BTreeSet;
use std::sync::Arc;

use jl5_typeck::Program;
use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::{LocalId, Nesting};
use jl5_typeck::tree::{ExprKind, Lambda, Node, Stmt, StmtKind};
use rustc_hash::FxHashSet;

use super::Context;
use crate::ir;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Capture {
    This(ClassId),
    Local(LocalId),
}

/// What some text mentions.
#[derive(Default)]
struct Mentions {
    used: BTreeSet<Capture>,
    declared: FxHashSet<Capture>,
    /// Created or extended.
    constructed: BTreeSet<ClassId>,
    /// Declared by a statement or an expression, and not scanned yet.
    classes: Vec<ClassId>,
}

impl Context<'_> {
    pub(super) fn capture_fields(&mut self, class: ClassId) -> Arc<[(Capture, ir::FieldId)]> {
        if let Some(fields) = self.tables.captures.get(&class) {
            return fields.clone();
        }
        let symbol = self.source.class(class);
        let captures = match symbol.enclosing {
            Some(outer) if symbol.is_inner_member() => vec![Capture::This(outer)],
            _ if self.is_capturing(class) => self.class_captures(class),
            _ => Vec::new(),
        };
        let id = self.class(class);
        let fields: Arc<[_]> = captures.into_iter().map(|it| (it, self.add_capture_field(id, it))).collect();
        self.tables.captures.insert(class, fields.clone());
        fields
    }

    pub(super) fn add_capture_field(&mut self, class: ir::ClassId, capture: Capture) -> ir::FieldId {
        let ty = match capture {
            Capture::This(outer) => self.class_type(outer),
            Capture::Local(local) => self.erase(self.source.local(local).ty),
        };
        self.ir.add_field(ir::Field { name: self.capture_name(capture), class, ty, is_final: true })
    }

    pub(super) fn capture_name(&self, capture: Capture) -> String {
        match capture {
            Capture::This(outer) => format!("{}.this", self.source.class(outer).name),
            Capture::Local(local) => self.source.local(local).name.to_string(),
        }
    }

    pub(super) fn lambda_captures(&mut self, lambda: &Lambda) -> Vec<Capture> {
        let mut mentions = Mentions::default();
        mentions.declare(lambda.params.iter().copied());
        mentions.scan(self.source, &lambda.body);
        mentions.used.extend(lambda.receiver.iter().map(|&(local, _)| Capture::Local(local)));
        self.free(mentions)
    }

    fn is_capturing(&self, class: ClassId) -> bool {
        let class = self.source.class(class);
        matches!(class.nesting, Nesting::Local | Nesting::Anonymous) && !class.flags.is_static()
    }

    fn class_captures(&mut self, class: ClassId) -> Vec<Capture> {
        let mut mentions = Mentions { classes: vec![class], ..Mentions::default() };
        while let Some(local) = mentions.classes.pop() {
            for inner in self.source.with_nested(local) {
                mentions.declared.insert(Capture::This(inner));
                mentions.constructed.extend(self.source.class(inner).superclass);
                let members = self.source.members(inner);
                for &method in members.constructors.iter().chain(&members.methods) {
                    let Some(body) = self.source.body(method) else { continue };
                    mentions.declare(body.params.iter().copied());
                    mentions.scan(self.source, &body.stmts);
                }
                let initializers = self.source.initializers(inner);
                mentions.scan(self.source, &initializers.statics);
                mentions.scan(self.source, &initializers.instance);
            }
        }
        self.free(mentions)
    }

    /// A class that is constructed but was not scanned starts earlier in the file, so the recursion ends.
    fn free(&mut self, mut mentions: Mentions) -> Vec<Capture> {
        for class in mentions.constructed {
            if self.is_capturing(class) && !mentions.declared.contains(&Capture::This(class)) {
                mentions.used.extend(self.capture_fields(class).iter().map(|&(capture, _)| capture));
            }
        }
        mentions.used.into_iter().filter(|capture| !mentions.declared.contains(capture)).collect()
    }
}

impl Mentions {
    fn declare(&mut self, locals: impl IntoIterator<Item = LocalId>) {
        self.declared.extend(locals.into_iter().map(Capture::Local));
    }

    fn scan(&mut self, source: &Program, stmts: &[Stmt]) {
        stmts.iter().for_each(|stmt| Node::Stmt(stmt).walk(&mut |node| self.note(source, node)));
    }

    fn note(&mut self, source: &Program, node: Node<'_>) {
        match node {
            Node::Stmt(stmt) => match &stmt.kind {
                StmtKind::Local { local, .. } => self.declare([*local]),
                StmtKind::ForEach(each) => self.declare([each.local]),
                StmtKind::Try(it) => {
                    self.declare(it.resources.iter().map(|resource| resource.local));
                    self.declare(it.catches.iter().map(|catch| catch.local));
                }
                StmtKind::Class(class) => self.classes.push(*class),
                _ => {}
            },
            Node::Expr(expr) => match &expr.kind {
                ExprKind::Local(local) => _ = self.used.insert(Capture::Local(*local)),
                ExprKind::This(class) => _ = self.used.insert(Capture::This(*class)),
                ExprKind::Bind { local, .. } => self.declare([*local]),
                ExprKind::InstanceOf { binding, .. } => self.declare(*binding),
                ExprKind::Lambda(lambda) => {
                    self.declare(lambda.params.iter().copied().chain(lambda.receiver.iter().map(|&(local, _)| local)));
                }
                ExprKind::New(new) => {
                    self.constructed.insert(new.class);
                    if source.class(new.class).nesting == Nesting::Anonymous {
                        self.classes.push(new.class);
                    }
                }
                _ => {}
            },
        }
    }
}
