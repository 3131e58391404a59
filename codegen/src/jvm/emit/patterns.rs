//! What the checker leaves of patterns: chains of tests, accessors, and `MatchException`.
//!
//! Invariant: no class of a later Java than the release is linked to, so a pattern runs on Java 17 too.

use jl5_typeck::Known;
use jl5_typeck::calculus::TypeId;
use jl5_typeck::symbols::MethodSource;
use jl5_typeck::tree::{Call, CaseLabel, Constant, SelectorKind, Switch};
use ristretto_classfile::attributes::Instruction;

use super::{Emitter, add_helper};
use crate::jvm::class::ClassWriter;
use crate::jvm::code::{Label, Test, Var};
use crate::jvm::context::Shape;
use crate::jvm::pool::HandleKind;

/// The first release that has `MatchException`.
const PATTERNS_RELEASE: u8 = 21;
const MATCH_FAILURE: &str = "$matchFailure";
const WITH_CAUSE: &str = "(Ljava/lang/String;Ljava/lang/Throwable;)V";

/// Adds a method that makes a `MatchException` if the JVM has that class, and else an `IllegalStateException`.
pub(in crate::jvm) fn match_failure(out: &mut ClassWriter<'_, '_>) {
    let shape = failure_shape(out);
    add_helper(out, MATCH_FAILURE, &shape, |this, params| {
        let by_reflection = |this: &mut Emitter<'_, '_, '_>| {
            let class = this.known(Known::Class);
            let types = &mut this.out.cx.source.types;
            let (classes, objects) = (types.array(class), types.array(TypeId::OBJECT));
            this.text("java.lang.MatchException");
            this.invoke_named(
                HandleKind::Static,
                ("java/lang/Class", "forName", "(Ljava/lang/String;)Ljava/lang/Class;"),
                1,
                class,
            );
            this.fill_array(classes, &shape.declared, |this, &ty| this.class_constant(ty));
            let find = ("java/lang/Class", "getConstructor", "([Ljava/lang/Class;)Ljava/lang/reflect/Constructor;");
            this.invoke_named(HandleKind::Virtual, find, 2, TypeId::OBJECT);
            this.fill_array(objects, params, |this, &param| this.code.load(param));
            let make = ("java/lang/reflect/Constructor", "newInstance", "([Ljava/lang/Object;)Ljava/lang/Object;");
            this.invoke_named(HandleKind::Virtual, make, 2, TypeId::OBJECT);
            this.return_top();
        };
        this.on_exception(None, by_reflection, |this, _| {
            this.new_named("java/lang/IllegalStateException", WITH_CAUSE, |this| {
                params.iter().for_each(|&it| this.code.load(it))
            });
            this.return_top();
        });
    });
}

fn failure_shape(out: &mut ClassWriter<'_, '_>) -> Shape {
    let [string, throwable] = [Known::String, Known::Throwable].map(|known| out.cx.source.known_type(known));
    Shape::plain([string, throwable], throwable)
}

impl Emitter<'_, '_, '_> {
    /// Jumps to the body of the first case that fits, or else to `default`.
    pub(super) fn select_pattern(&mut self, switch: &Switch, bodies: &[Label], default: Label) {
        let cases = || switch.cases.iter().zip(bodies.iter().copied());
        self.subject(&switch.selector);
        self.at(switch.span);
        let on_null = cases().find(|(case, _)| case.labels.iter().any(|label| matches!(label, CaseLabel::Null)));
        if on_null.is_none() {
            self.null_check();
        }
        let value = self.code.set_aside();
        if let Some((_, body)) = on_null {
            self.code.load(value);
            self.code.branch(Test::NULL, body);
        }
        for (case, body) in cases() {
            let matched = if case.guard.is_some() { self.code.label() } else { body };
            self.at(case.span);
            for label in &case.labels {
                match label {
                    CaseLabel::Test(test) => self.with_operand(Some(value), |this| this.branch(test, true, matched)),
                    CaseLabel::Constant(Constant::String(text)) => self.branch_on_string(text, value, matched),
                    CaseLabel::Constant(_) | CaseLabel::Enum(_) | CaseLabel::Null => {}
                }
            }
            if let Some(guard) = &case.guard {
                let next = self.code.label();
                self.code.jump(next);
                self.code.place(matched);
                self.branch(guard, true, body);
                self.code.place(next);
            }
        }
        self.code.jump(default);
    }

    pub(super) fn read_component(&mut self, accessor: &Call) {
        let source = &self.out.cx.source;
        let method = source.method(accessor.invocation.method);
        let is_near = source.outermost(method.owner) == source.outermost(self.class);
        if is_near && matches!(method.source, MethodSource::RecordAccessor(_)) {
            return self.call(accessor, None);
        }
        self.on_exception(
            None,
            |this| this.call(accessor, None),
            |this, cause| this.throw_match_exception(Some(cause)),
        );
    }

    /// For a switch that covered every value when it was compiled.
    pub(super) fn throw_unmatched(&mut self, kind: SelectorKind) {
        match kind {
            SelectorKind::Enum(_) if self.out.cx.options.release < PATTERNS_RELEASE => {
                self.throw_new("java/lang/IncompatibleClassChangeError", "()V", |_| {});
            }
            _ => self.throw_match_exception(None),
        }
    }

    fn throw_match_exception(&mut self, cause: Option<Var>) {
        let arguments = |this: &mut Self| match cause {
            Some(cause) => {
                let string = this.known(Known::String);
                this.code.load(cause);
                this.invoke_named(
                    HandleKind::Virtual,
                    ("java/lang/Throwable", "toString", "()Ljava/lang/String;"),
                    1,
                    string,
                );
                this.code.load(cause);
            }
            None => (0..2).for_each(|_| this.null()),
        };
        if self.out.cx.options.release >= PATTERNS_RELEASE {
            return self.throw_new("java/lang/MatchException", WITH_CAUSE, arguments);
        }
        arguments(self);
        self.out.has_match_failure = true;
        let shape = failure_shape(self.out);
        let callee = self.helper(MATCH_FAILURE, &shape);
        self.invoke(callee, 2, shape.result);
        self.code.exit(Instruction::Athrow);
    }
}
