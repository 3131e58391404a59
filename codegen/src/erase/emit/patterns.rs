//! What the checker leaves of patterns: chains of tests, accessors, and `MatchException`.

use jl5_typeck::symbols::MethodSource;
use jl5_typeck::tree::{Call, CaseLabel, Constant, Switch};

use super::Emitter;
use super::null_checks::Use;
use crate::erase::helpers::Helper;
use crate::ir::{Block, KnownClass, Op, Type, Value};

impl Emitter<'_, '_> {
    /// Jumps to the body of the first case that fits, or else to `default`.
    pub(super) fn select_pattern(&mut self, switch: &Switch, bodies: &[Block], default: Option<Block>) {
        let (value, cases) = (self.subject(&switch.selector), || switch.cases.iter().zip(bodies.iter().copied()));
        self.at(switch.span);
        match cases().find(|(case, _)| case.labels.iter().any(|label| matches!(label, CaseLabel::Null))) {
            Some((_, body)) => {
                let is_object = self.is_not_null(value);
                self.require(is_object, body);
            }
            None => self.null_check(value, &switch.selector, Use::Unexplained),
        }
        for (case, body) in cases() {
            let matched = if case.guard.is_some() { self.code.block() } else { body };
            self.at(case.span);
            case.labels.iter().for_each(|label| self.try_label(label, value, matched));
            if let Some(guard) = &case.guard {
                let next = self.code.block();
                self.code.jump(next);
                self.enter(matched);
                self.branch(guard, body, next);
                self.enter(next);
            }
        }
        match default {
            Some(default) => self.code.jump(default),
            None => {
                self.at(switch.span);
                let cause = self.zero(Type::NULL);
                self.throw_match_exception(cause);
            }
        }
    }

    pub(super) fn read_component(&mut self, accessor: &Call) -> Value {
        let mut value = None;
        if matches!(self.cx.source.method(accessor.invocation.method).source, MethodSource::RecordAccessor(_)) {
            value = self.call(accessor);
        } else {
            let (handler, thrown) = self.guarded(|this| value = this.call(accessor));
            let next = self.code.block();
            self.code.jump(next);
            self.enter(handler);
            self.throw_match_exception(thrown);
            self.enter(next);
        }
        value.unwrap_or_else(|| self.zero(Type::NULL))
    }

    /// Goes on only if the label does not take `value`.
    fn try_label(&mut self, label: &CaseLabel, value: Value, matched: Block) {
        let next = self.code.block();
        match label {
            CaseLabel::Test(test) => {
                let outer = self.operand.replace(value);
                self.branch(test, matched, next);
                self.operand = outer;
            }
            CaseLabel::Constant(Constant::String(text)) if self.code.is_reachable() => {
                let text = self.string(text);
                let is_equal = self.send(self.known_type(KnownClass::String), Helper::Equals, &[text, value]);
                self.code.branch(is_equal, matched, next);
            }
            CaseLabel::Constant(_) | CaseLabel::Enum(_) | CaseLabel::Null => self.code.jump(next),
        }
        self.enter(next);
    }

    fn throw_match_exception(&mut self, cause: Value) {
        if !self.code.is_reachable() {
            return;
        }
        let class = self.cx.library_class(("java.lang", "MatchException"));
        let (erased, constructor) = (self.cx.class(class), self.cx.source.members(class).constructors[0]);
        let string = self.known_type(KnownClass::String);
        let message = match self.code.type_of(cause) {
            Type::NULL => cause,
            ty => self.send(ty, Helper::ToString, &[cause]),
        };
        let message = self.coerce(message, string);
        self.cx.instantiate(erased);
        self.initialize(erased);
        let exception = self.value(Op::New(erased));
        self.construct(exception, constructor, [message, cause][..].into());
        self.code.throw(exception);
    }
}
