//! Definite assignment in statements (JLS §16.2).

use super::state::{Slot, State};
use super::{Captor, Capture, Exit, Target, Variable, Walk, errors};
use crate::symbols::{LocalId, LocalKind};
use crate::tree::{Expr, ExprKind, ForEach, Loop, Node, Resource, Stmt, StmtKind, Switch, Try};
use jl5_lang::Span;
use std::mem::{replace, take};

/// How things stood when a loop was entered.
struct LoopEntry {
    state: State,
    slot_count: Slot,
    exits: usize,
    first_stores: usize,
}

impl Walk<'_> {
    pub(super) fn stmts(&mut self, stmts: &[Stmt]) {
        stmts.iter().for_each(|stmt| self.stmt(stmt));
    }

    pub(super) fn stmt(&mut self, stmt: &Stmt) {
        let mark = self.frame.exits.len();
        match &stmt.kind {
            StmtKind::Local { local, init } => {
                let slot = self.local(*local, init.as_ref());
                if init.is_some() {
                    self.release(Variable::Local(*local), slot);
                }
            }
            StmtKind::Block(stmts) => {
                let outer = self.slot_count;
                self.stmts(stmts);
                self.slot_count = outer;
            }
            StmtKind::InitField { field, value } => {
                self.expr(value);
                if let Some(slot) = self.slot(Variable::Field(*field)) {
                    self.state.assign(slot);
                }
            }
            StmtKind::If { condition, then, otherwise } => {
                let branches = self.condition(condition);
                self.state = branches.when_true;
                self.stmt(then);
                let after_then = replace(&mut self.state, branches.when_false);
                otherwise.iter().for_each(|otherwise| self.stmt(otherwise));
                self.state.join(&after_then);
            }
            StmtKind::Loop(it) => self.repeat(it),
            StmtKind::ForEach(it) => self.for_each(it),
            StmtKind::Labeled { id, body } => {
                self.stmt(body);
                self.land(Target::Break(*id), mark);
            }
            StmtKind::Switch(switch) => {
                let unmatched = self.cases(switch);
                if !switch.is_exhaustive {
                    self.state.join(&unmatched);
                }
                self.land(Target::Break(switch.id), mark);
            }
            StmtKind::Break(id) => self.leave(Target::Break(*id), stmt.span),
            StmtKind::Continue(id) => self.leave(Target::Continue(*id), stmt.span),
            StmtKind::Yield { target, value } => {
                let branches = self.condition(value);
                for (value, state) in [(true, branches.when_true), (false, branches.when_false)] {
                    self.state = state;
                    self.leave(Target::Yield(*target, value), stmt.span);
                }
            }
            StmtKind::Return(value) => {
                value.iter().for_each(|value| self.expr(value));
                self.leave(Target::Return, stmt.span);
            }
            StmtKind::Throw(value) => {
                self.expr(value);
                self.state = State::default();
            }
            StmtKind::Try(it) => self.attempt(it),
            StmtKind::Assert { condition, message } => {
                let mut disabled = self.state.clone();
                let branches = self.condition(condition);
                disabled.may_be_set.add_all(&branches.when_true.may_be_set);
                self.state = branches.when_false;
                message.iter().for_each(|message| self.expr(message));
                self.state = disabled;
            }
            _ => self.in_order(Node::Stmt(stmt)),
        }
    }

    /// Follows the selector and all cases. Gives the state in which no case has matched.
    pub(super) fn cases(&mut self, switch: &Switch) -> State {
        self.expr(&switch.selector);
        let mut entry = take(&mut self.state);
        for case in &switch.cases {
            let fallen = replace(&mut self.state, entry.clone());
            if let Some(guard) = &case.guard {
                let outer = self.frame.closure.replace((Captor::Guard, guard.span));
                self.state = self.condition(guard).when_true;
                self.frame.closure = outer;
            }
            self.state.join(&fallen);
            for stmt in &case.body {
                match &stmt.kind {
                    // Later cases have the variable in scope, but skip its initialiser.
                    StmtKind::Local { local, init } if self.decls.local(*local).constant.is_none() => {
                        entry.declare(self.local(*local, init.as_ref()));
                    }
                    _ => self.stmt(stmt),
                }
            }
            if case.is_arrow && self.state.is_live {
                self.leave(Target::Break(switch.id), case.span);
            }
        }
        entry
    }

    /// Control arrives here from each such jump made since `mark`.
    pub(super) fn land(&mut self, target: Target, mark: usize) {
        for exit in self.frame.exits.extract_if(mark.., |exit| exit.target == target) {
            self.state.join(&exit.state);
        }
    }

    fn leave(&mut self, target: Target, span: Span) {
        self.frame.exits.push(Exit { target, state: take(&mut self.state), span });
    }

    fn local(&mut self, local: LocalId, init: Option<&Expr>) -> Slot {
        let slot = self.declare(Variable::Local(local));
        if let Some(init) = init {
            self.expr(init);
            if self.state.may_be_set.contains(slot) {
                self.mark_reassigned(local, init.span);
            }
            self.state.assign(slot);
        }
        slot
    }

    fn repeat(&mut self, it: &Loop) {
        self.stmts(&it.init);
        let entry = self.enter_loop();
        let mut done = State::default();
        if it.tests_first {
            done = self.test(it.condition.as_ref());
        }
        self.stmt(&it.body);
        self.land(Target::Continue(it.id), entry.exits);
        it.update.iter().for_each(|update| self.expr(update));
        if !it.tests_first {
            done = self.test(it.condition.as_ref());
        }
        self.close_loop(&entry, done);
        self.land(Target::Break(it.id), entry.exits);
    }

    fn for_each(&mut self, it: &ForEach) {
        self.expr(&it.iterable);
        let entry = self.enter_loop();
        self.stmt(&it.body);
        self.land(Target::Continue(it.id), entry.exits);
        self.close_loop(&entry, entry.state.clone());
        self.land(Target::Break(it.id), entry.exits);
    }

    /// Goes on as if a loop's condition held, and gives the state in which it does not.
    fn test(&mut self, condition: Option<&Expr>) -> State {
        let Some(condition) = condition else { return State::default() };
        let branches = self.condition(condition);
        self.state = branches.when_true;
        branches.when_false
    }

    fn enter_loop(&self) -> LoopEntry {
        let (exits, first_stores) = (self.frame.exits.len(), self.frame.first_stores.len());
        LoopEntry { state: self.state.clone(), slot_count: self.slot_count, exits, first_stores }
    }

    /// Control goes back to the top from the present state, and on from `done`. The body was
    /// followed as in the first round; what one round assigns may be set in every later one.
    fn close_loop(&mut self, entry: &LoopEntry, done: State) {
        let mut carried = replace(&mut self.state, done).may_be_set;
        carried.remove_all(&entry.state.may_be_set);
        carried.keep_below(entry.slot_count);
        let repeated = self.frame.first_stores.extract_if(entry.first_stores.., |store| carried.contains(store.slot));
        for store in repeated.collect::<Vec<_>>() {
            self.overwrite(store.variable, store.span, true);
        }
        let ways_out = self.frame.exits[entry.exits..].iter_mut().map(|exit| &mut exit.state).chain([&mut self.state]);
        ways_out.filter(|state| state.is_live).for_each(|state| state.may_be_set.add_all(&carried));
    }

    fn attempt(&mut self, it: &Try) {
        let (mark, outer) = (self.frame.exits.len(), take(&mut self.frame.set_in_try));
        // An exception can come at any point, after any of the assignments so far.
        let mut abrupt = self.state.clone();
        it.resources.iter().for_each(|resource| self.resource(resource));
        self.stmt(&it.body);
        abrupt.may_be_set.add_all(&self.frame.set_in_try);
        abrupt.may_be_set.add_all(&self.state.may_be_set);
        for catch in &it.catches {
            let so_far = replace(&mut self.state, abrupt.clone());
            self.stmt(&catch.body);
            self.state.join(&so_far);
        }
        if let Some(finally) = &it.finally {
            abrupt.may_be_set.add_all(&self.frame.set_in_try);
            let (mut normal, passing) = (replace(&mut self.state, abrupt), mark..self.frame.exits.len());
            self.stmt(finally);
            let ways_out = self.frame.exits[passing].iter_mut().map(|exit| &mut exit.state).chain([&mut normal]);
            ways_out.for_each(|state| state.pass_through(&self.state));
            self.state = normal;
        }
        self.frame.set_in_try.add_all(&outer);
    }

    fn resource(&mut self, resource: &Resource) {
        if self.decls.local(resource.local).kind != LocalKind::Hidden {
            let slot = self.local(resource.local, Some(&resource.init));
            return self.release(Variable::Local(resource.local), slot);
        }
        let span = resource.init.span;
        self.expr(&resource.init);
        match resource.init.kind {
            ExprKind::Local(local) => {
                self.captures.push(Capture { local, span, captor: Captor::Resource, is_store: false })
            }
            ExprKind::Field { field, .. } if !self.decls.field(field).flags.is_final() => {
                self.report(errors::changeable_resource_field(self.decls, field, span));
            }
            _ => {}
        }
    }
}
