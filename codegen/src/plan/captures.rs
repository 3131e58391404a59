//! What a nested class or a lambda takes from the code around it.
//!
//! An inner member class keeps its outer instance, and reaches all else through that. A local class, an
//! anonymous class or a lambda keeps each variable and enclosing instance that its text uses, and
//! those kept by the local classes that it creates or extends.
//!
//! Invariant: instances come before variables, and variables are in the order of their declarations.

use std::collections::BTreeSet;
use std::sync::Arc;

use jl5_typeck::Program;
use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::{LocalId, Nesting};
use jl5_typeck::tree::{ExprKind, Lambda, Node, Stmt, StmtKind};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Capture {
    This(ClassId),
    Local(LocalId),
}

/// When a local or anonymous class keeps the instance around it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum KeepsOuter {
    #[default]
    IfUsed,
    /// Whenever there is one, as reflection expects. It reaches further instances through that one.
    Always,
}

#[derive(Default)]
pub(crate) struct Captures {
    keeps_outer: KeepsOuter,
    classes: FxHashMap<ClassId, Arc<[Capture]>>,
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

impl Captures {
    pub fn new(keeps_outer: KeepsOuter) -> Self {
        Captures { keeps_outer, ..Captures::default() }
    }

    pub fn of_class(&mut self, source: &mut Program, class: ClassId) -> Arc<[Capture]> {
        if let Some(known) = self.classes.get(&class) {
            return known.clone();
        }
        let symbol = source.class(class);
        let mut captures = match symbol.enclosing {
            Some(outer) if symbol.is_inner_member() => vec![Capture::This(outer)],
            _ if is_capturing(source, class) => self.used_by_class(source, class),
            _ => Vec::new(),
        };
        if let Some(outer) = source.class(class).outer_instance().filter(|_| self.keeps_outer == KeepsOuter::Always) {
            captures.retain(|capture| matches!(capture, Capture::Local(_)));
            captures.insert(0, Capture::This(outer));
        }
        self.classes.entry(class).or_insert(captures.into()).clone()
    }

    pub fn of_lambda(&mut self, source: &mut Program, lambda: &Lambda) -> Vec<Capture> {
        let mut mentions = Mentions::default();
        mentions.declare(lambda.params.iter().copied());
        mentions.scan(source, &lambda.body);
        mentions.used.extend(lambda.receiver.iter().map(|&(local, _)| Capture::Local(local)));
        self.free(source, mentions)
    }

    fn used_by_class(&mut self, source: &mut Program, class: ClassId) -> Vec<Capture> {
        let mut mentions = Mentions { classes: vec![class], ..Mentions::default() };
        while let Some(local) = mentions.classes.pop() {
            for inner in source.with_nested(local) {
                mentions.declared.insert(Capture::This(inner));
                mentions.constructed.extend(source.class(inner).superclass);
                let members = source.members(inner);
                for &method in members.constructors.iter().chain(&members.methods) {
                    let Some(body) = source.body(method) else { continue };
                    mentions.declare(body.params.iter().copied());
                    mentions.scan(source, &body.stmts);
                }
                let initializers = source.initializers(inner);
                mentions.scan(source, &initializers.statics);
                mentions.scan(source, &initializers.instance);
            }
        }
        self.free(source, mentions)
    }

    /// A class that is constructed but was not scanned starts earlier in the file, so the recursion ends.
    fn free(&mut self, source: &mut Program, mut mentions: Mentions) -> Vec<Capture> {
        for class in mentions.constructed {
            if is_capturing(source, class) && !mentions.declared.contains(&Capture::This(class)) {
                mentions.used.extend(self.of_class(source, class).iter());
            }
        }
        mentions.used.into_iter().filter(|capture| !mentions.declared.contains(capture)).collect()
    }
}

fn is_capturing(source: &Program, class: ClassId) -> bool {
    let class = source.class(class);
    matches!(class.nesting, Nesting::Local | Nesting::Anonymous) && !class.flags.is_static()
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
