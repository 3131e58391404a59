//! Switch statements and expressions, and the tables that select on integers, enums and strings.

use std::rc::Rc;

use jl5_typeck::Known;
use jl5_typeck::calculus::{ClassId, TypeId};
use jl5_typeck::tree::{Node, SelectorKind, Stmt, StmtKind, Switch};

use super::Emitter;
use super::jumps::{Ending, Jump, Scope, Yield};
use crate::jvm::code::{Label, Test, Var};
use crate::jvm::context::Shape;
use crate::jvm::pool::HandleKind;
use crate::plan;

impl Emitter<'_, '_, '_> {
    pub(super) fn switch_stmt(&mut self, switch: &Switch) {
        let done = self.code.label();
        self.in_scope(|this| {
            _ = this.within(Scope::Target(Jump::Break(switch.id), done), |this| this.switch(switch, done))
        });
        self.code.place(done);
    }

    pub(super) fn switch_expr(&mut self, switch: &Switch, ty: TypeId) {
        let (ty, done) = (self.held_type(ty), self.code.label());
        self.yielding(switch, Ending::Value { ty, done }, done);
    }

    pub(super) fn branch_on_switch(&mut self, switch: &Switch, outcome: bool, target: Label) {
        let done = self.code.label();
        let (if_true, if_false) = if outcome { (target, done) } else { (done, target) };
        self.yielding(switch, Ending::Condition { if_true, if_false }, done);
    }

    fn yielding(&mut self, switch: &Switch, ending: Ending, done: Label) {
        self.at(switch.span);
        self.in_scope(|this| {
            // A handler starts with an empty stack.
            let count = if this.code.height() > 0 && has_try(switch) { this.code.height() } else { 0 };
            let mut saved: Vec<Var> = (0..count).map(|_| this.code.set_aside()).collect();
            saved.reverse();
            let scope = Scope::SwitchExpression(switch.id, Yield { ending, saved: Rc::from(saved) });
            this.within(scope, |this| this.switch(switch, done));
        });
        self.code.place(done);
    }

    fn switch(&mut self, switch: &Switch, done: Label) {
        let bodies: Vec<Label> = switch.cases.iter().map(|_| self.code.label()).collect();
        let cases = || switch.cases.iter().zip(bodies.iter().copied());
        let (written, missed) = (cases().find(|(case, _)| case.is_default).map(|(_, body)| body), self.code.label());
        let default = written.unwrap_or(if switch.is_exhaustive { missed } else { done });
        match switch.kind {
            SelectorKind::Int => {
                self.expr(&switch.selector);
                self.code.switch(plan::number_labels(switch, &bodies), default);
            }
            SelectorKind::String => {
                let string = self.known(Known::String);
                self.expr_as(&switch.selector, string);
                self.select_string(&plan::string_labels(switch, &bodies), default);
            }
            SelectorKind::Enum(class) => self.select_constant(switch, class, &bodies, default),
            SelectorKind::Patterns => self.select_pattern(switch, &bodies, default),
        }
        self.code.place(missed);
        if self.code.is_reachable() {
            self.at(switch.span);
            self.throw_unmatched(switch.kind);
        }
        for (case, body) in cases() {
            self.code.place(body);
            self.stmts(&case.body);
            if case.is_arrow {
                self.code.jump(done);
            }
        }
    }

    /// An enum of another file may be changed and compiled anew, so only the names of its constants are relied on.
    fn select_constant(&mut self, switch: &Switch, class: ClassId, bodies: &[Label], default: Label) {
        let source = &mut *self.out.cx.source;
        let (is_near, members) = (source.outermost(class) == source.outermost(self.class), source.members(class));
        let base = source.known(Known::Enum);
        let through = self.out.cx.qualifier(self.class, base, "ordinal", Some(switch.selector.ty));
        self.receiver(&switch.selector, through);
        let labels = plan::number_labels(switch, bodies);
        let ordinal = self.out.callee_by_shape(HandleKind::Virtual, through, "ordinal", &Shape::plain([], TypeId::INT));
        if is_near {
            self.invoke(ordinal, 1, TypeId::INT);
            return self.code.switch(labels, default);
        }
        // With this call, null fails with the message that Java gives.
        self.code.dup();
        self.invoke(ordinal, 1, TypeId::INT);
        self.code.pop();
        let string = self.known(Known::String);
        self.invoke_named(HandleKind::Virtual, ("java/lang/Enum", "name", "()Ljava/lang/String;"), 1, string);
        let name =
            |ordinal: i32| self.out.cx.source.field(members.enum_constants[ordinal as usize]).name.encode_utf16();
        let names: Vec<(Vec<u16>, Label)> = labels.into_iter().map(|(key, body)| (name(key).collect(), body)).collect();
        self.select_string(&names.iter().map(|(name, body)| (&name[..], *body)).collect::<Vec<_>>(), default);
    }

    /// Selects on the top operand.
    pub(super) fn select_string(&mut self, labels: &[(&[u16], Label)], default: Label) {
        let (buckets, text) = (plan::by_hash(labels), self.code.set_aside());
        let cases: Vec<(i32, Label)> = buckets.keys().map(|&hash| (hash, self.code.label())).collect();
        self.code.load(text);
        self.invoke_named(HandleKind::Virtual, ("java/lang/String", "hashCode", "()I"), 1, TypeId::INT);
        self.code.switch(cases.clone(), default);
        for (bucket, (_, start)) in buckets.values().zip(cases) {
            self.code.place(start);
            bucket.iter().for_each(|&(label, body)| self.branch_on_string(label, text, body));
            self.code.jump(default);
        }
    }

    pub(super) fn branch_on_string(&mut self, label: &[u16], value: Var, matched: Label) {
        self.string(label);
        self.code.load(value);
        self.invoke_named(
            HandleKind::Virtual,
            ("java/lang/String", "equals", "(Ljava/lang/Object;)Z"),
            2,
            TypeId::BOOLEAN,
        );
        self.code.branch(Test::TRUE, matched);
    }
}

fn has_try(switch: &Switch) -> bool {
    let mut found = false;
    for stmt in switch.cases.iter().flat_map(|case| &case.body) {
        Node::Stmt(stmt).walk(&mut |node| found |= matches!(node, Node::Stmt(Stmt { kind: StmtKind::Try(_), .. })));
    }
    found
}
