//! Reachability (JLS §14.22): statements that can never run, and ends that must not be reached.

mod errors;

use super::code::{ClassCode, truth};
use crate::Declarations;
use crate::calculus::TypeId;
use crate::tree::{Expr, ExprKind, JumpId, Lambda, Loop, Node, Stmt, StmtKind, Switch, Try};
use errors::{Fault, Hint, Stop, keyword};
use jl5_lang::Span;

pub(super) fn check(decls: &mut Declarations, code: &ClassCode) {
    let mut faults = Vec::new();
    if code.has_whole_initializers {
        for stmt in code.initializers.statics.iter().chain(&code.initializers.instance) {
            if let Reach::Dead(_) = follow(std::slice::from_ref(stmt), &mut faults) {
                faults.push(Fault::EndlessInitializer(stmt.span));
            }
        }
    }
    for (method, body) in code.whole_bodies() {
        if follow(&body.stmts, &mut faults) == Reach::Live && decls.signature(method).result != TypeId::VOID {
            faults.push(Fault::MissingReturn { method, body: body.span, last: body.stmts.last().and_then(Hint::of) });
        }
    }
    for stmt in code.spoilt_code() {
        // What a lambda returns is a matter of types too, so it is worth telling beside other type errors.
        let mut doubtful = Vec::new();
        follow(std::slice::from_ref(stmt), &mut doubtful);
        faults.extend(doubtful.into_iter().filter(
            |fault| matches!(*fault, Fault::LambdaWithoutResult { lambda, .. } if !decls.log().has_error_within(lambda)),
        ));
    }
    for fault in faults {
        let diagnostic = fault.describe(decls);
        decls.report(diagnostic);
    }
}

/// Whether control can pass the end of `stmt`.
pub(super) fn can_complete(stmt: &Stmt) -> bool {
    !matches!(follow(std::slice::from_ref(stmt), &mut Vec::new()), Reach::Dead(_))
}

fn follow(stmts: &[Stmt], faults: &mut Vec<Fault>) -> Reach {
    let mut walk = Walk { reach: Reach::Live, jumps: Vec::new(), faults };
    walk.stmts(stmts);
    walk.reach
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Dead(Stop),
    /// Dead code that has been reported, and so counts as neither.
    Excused,
    Live,
}

impl Reach {
    fn or(self, other: Reach) -> Reach {
        match (self, other) {
            (Reach::Live, _) | (Reach::Excused, Reach::Dead(_)) => self,
            _ => other,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Jump {
    Break(JumpId),
    Continue(JumpId),
}

struct Walk<'f> {
    reach: Reach,
    /// The jumps whose targets have not ended yet.
    jumps: Vec<Jump>,
    faults: &'f mut Vec<Fault>,
}

impl Walk<'_> {
    fn stmts(&mut self, stmts: &[Stmt]) {
        stmts.iter().for_each(|stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, stmt: &Stmt) {
        if let Reach::Dead(stop) = self.reach {
            // The stores that end a compact constructor were not written by anyone.
            if matches!(stmt.kind, StmtKind::InitField { .. }) {
                return;
            }
            self.faults.push(Fault::Unreachable { stmt: stmt.span, stop });
            self.reach = Reach::Excused;
        }
        let mark = self.jumps.len();
        match &stmt.kind {
            StmtKind::If { condition, then, otherwise } => {
                self.expr(condition);
                self.stmt(then);
                let after_then = std::mem::replace(&mut self.reach, Reach::Live);
                if let Some(otherwise) = otherwise {
                    self.stmt(otherwise);
                    self.reach = self.reach.or(after_then);
                    self.blame_branches(stmt);
                }
            }
            StmtKind::Loop(it) => self.repeat(it, stmt.span),
            StmtKind::ForEach(it) => {
                self.expr(&it.iterable);
                self.stmt(&it.body);
                self.land(Jump::Continue(it.id), mark);
                self.land(Jump::Break(it.id), mark);
                self.reach = Reach::Live;
            }
            StmtKind::Labeled { id, body } => {
                self.stmt(body);
                self.land(Jump::Break(*id), mark);
            }
            StmtKind::Switch(switch) => {
                self.switch_statement(switch);
                self.land(Jump::Break(switch.id), mark);
                self.blame_branches(stmt);
            }
            StmtKind::Try(it) => {
                self.attempt(it);
                self.blame_branches(stmt);
            }
            kind => {
                self.children(Node::Stmt(stmt));
                match kind {
                    StmtKind::Break(target) => self.jumps.push(Jump::Break(*target)),
                    StmtKind::Continue(target) => self.jumps.push(Jump::Continue(*target)),
                    StmtKind::Yield { .. } | StmtKind::Return(_) | StmtKind::Throw(_) => {}
                    _ => return,
                }
                self.reach = Reach::Dead(Stop::Jump(stmt.span));
            }
        }
    }

    fn children(&mut self, node: Node<'_>) {
        node.for_each_child(&mut |child| match child {
            Node::Stmt(stmt) => self.stmt(stmt),
            Node::Expr(expr) => self.expr(expr),
        });
    }

    fn expr(&mut self, expr: &Expr) {
        let before = self.reach;
        match &expr.kind {
            ExprKind::Switch(switch) => self.switch_expression(switch),
            ExprKind::Lambda(lambda) => self.lambda(lambda, expr.span),
            _ => self.children(Node::Expr(expr)),
        }
        self.reach = before;
    }

    fn repeat(&mut self, it: &Loop, span: Span) {
        let mark = self.jumps.len();
        let constant = it.condition.as_ref().map_or(Some(true), truth);
        let condition = it.condition.as_ref().map_or(keyword(span), |condition| condition.span);
        self.stmts(&it.init);
        it.condition.iter().chain(&it.update).for_each(|expr| self.expr(expr));
        if it.tests_first {
            self.reach =
                if constant == Some(false) { Reach::Dead(Stop::FalseCondition(condition)) } else { Reach::Live };
        }
        self.stmt(&it.body);
        self.land(Jump::Continue(it.id), mark);
        if constant == Some(true) {
            self.reach = Reach::Dead(Stop::EndlessLoop(condition));
        } else if it.tests_first {
            self.reach = Reach::Live;
        }
        self.land(Jump::Break(it.id), mark);
    }

    fn switch_statement(&mut self, switch: &Switch) {
        self.expr(&switch.selector);
        for (index, case) in switch.cases.iter().enumerate() {
            self.enter_case(switch, index);
            self.stmts(&case.body);
            if case.is_arrow && !matches!(self.reach, Reach::Dead(_)) {
                self.jumps.push(Jump::Break(switch.id));
            }
        }
        if !switch.is_exhaustive || switch.cases.is_empty() {
            self.reach = Reach::Live;
        }
    }

    fn switch_expression(&mut self, switch: &Switch) {
        self.expr(&switch.selector);
        for (index, case) in switch.cases.iter().enumerate() {
            self.enter_case(switch, index);
            self.stmts(&case.body);
            let end = match case.body.last() {
                Some(block) if case.is_arrow => block.span,
                _ if index + 1 == switch.cases.len() => switch.span,
                _ => continue,
            };
            if self.reach == Reach::Live {
                self.faults.push(Fault::MissingYield { case: case.span, end: end.last_byte() });
            }
        }
    }

    fn enter_case(&mut self, switch: &Switch, index: usize) {
        let (case, before) = (&switch.cases[index], switch.cases[..index].last());
        if let Some(before) = before.filter(|_| !case.is_arrow && self.reach == Reach::Live) {
            if case.has_bindings {
                self.faults.push(Fault::SharedBindings { case: case.span, other: before.span });
            } else if before.has_bindings
                && before.body.is_empty()
                && switch.cases[index..].iter().any(|it| !it.body.is_empty())
            {
                self.faults.push(Fault::SharedBindings { case: before.span, other: case.span });
            }
        }
        self.reach = Reach::Live;
        case.guard.iter().for_each(|guard| self.expr(guard));
    }

    fn attempt(&mut self, it: &Try) {
        let mark = self.jumps.len();
        it.resources.iter().for_each(|resource| self.expr(&resource.init));
        self.stmt(&it.body);
        for catch in &it.catches {
            let so_far = std::mem::replace(&mut self.reach, Reach::Live);
            self.stmt(&catch.body);
            self.reach = self.reach.or(so_far);
        }
        if let Some(finally) = &it.finally {
            let (so_far, passing) = (std::mem::replace(&mut self.reach, Reach::Live), self.jumps.len());
            self.stmt(finally);
            match self.reach {
                Reach::Dead(_) => drop(self.jumps.drain(mark..passing)),
                _ => self.reach = so_far,
            }
        }
    }

    fn lambda(&mut self, lambda: &Lambda, span: Span) {
        if let Some((_, receiver)) = &lambda.receiver {
            self.expr(receiver);
        }
        if !lambda.is_method_ref && follow(&lambda.body, self.faults) == Reach::Live && lambda.result != TypeId::VOID {
            self.faults.push(Fault::LambdaWithoutResult { lambda: span, result: lambda.result });
        }
    }

    /// Control arrives here from each such jump made since `mark`.
    fn land(&mut self, jump: Jump, mark: usize) {
        if self.jumps.extract_if(mark.., |pending| *pending == jump).count() > 0 {
            self.reach = Reach::Live;
        }
    }

    fn blame_branches(&mut self, stmt: &Stmt) {
        if let Reach::Dead(stop) = &mut self.reach {
            *stop = Stop::AllBranches(keyword(stmt.span));
        }
    }
}
