//! Switch statements and expressions, and the tables that select on integers, enums and strings.

use jl5_typeck::Known;
use jl5_typeck::calculus::TypeId;
use jl5_typeck::tree::{SelectorKind, Switch};

use super::jumps::Jump;
use super::null_checks::Use;
use super::{Emitter, Slot};
use crate::erase::helpers::Helper;
use crate::ir::{Block, KnownClass, Op, Value};
use crate::plan;

/// With no more labels than this, comparing each is cheaper than hashing.
const FEW_STRINGS: usize = 3;

impl Emitter<'_, '_> {
    pub(super) fn switch_expr(&mut self, switch: &Switch, ty: TypeId) -> Value {
        let ty = self.cx.erase(ty);
        let result = self.slot(ty);
        self.at(switch.span);
        self.switch(switch, Some(result));
        self.code.get(result.var)
    }

    pub(super) fn switch(&mut self, switch: &Switch, result: Option<Slot>) {
        let (bodies, done): (Vec<Block>, _) =
            (switch.cases.iter().map(|_| self.code.block()).collect(), self.code.block());
        let cases = || switch.cases.iter().zip(bodies.iter().copied());
        let written = cases().find(|(case, _)| case.is_default).map(|(_, body)| body);
        // An expression without a default covers every constant of its enum.
        let default = written.or(result.and(bodies.last().copied())).unwrap_or(done);

        match switch.kind {
            SelectorKind::Patterns => self.select_pattern(switch, &bodies, written),
            _ => self.select(switch, &bodies, default),
        }
        self.with_target(Jump::Break(switch.id), done, result, |this| {
            for (case, body) in cases() {
                this.fall_into(body);
                this.stmts(&case.body);
                if case.is_arrow {
                    this.code.jump(done);
                }
            }
        });
        self.fall_into(done);
    }

    fn select(&mut self, switch: &Switch, bodies: &[Block], default: Block) {
        let source = &switch.selector;
        let key = match switch.kind {
            SelectorKind::Int | SelectorKind::Patterns => self.expr(source),
            SelectorKind::Enum(class) => {
                let ty = self.cx.class_type(class);
                let constant = self.expr_as(source, ty);
                self.null_check(constant, source, Use::Ordinal(ty));
                let ordinal = self.cx.library_field(Known::Enum, "ordinal");
                self.value(Op::GetField(constant, ordinal))
            }
            SelectorKind::String => {
                let ty = self.known_type(KnownClass::String);
                let text = self.expr_as(source, ty);
                self.null_check(text, source, Use::StringSwitch);
                return self.select_string(text, &plan::string_labels(switch, bodies), default);
            }
        };
        self.code.switch(key, plan::number_labels(switch, bodies), default);
    }

    fn select_string(&mut self, text: Value, labels: &[(&[u16], Block)], default: Block) {
        if labels.len() <= FEW_STRINGS {
            return self.compare_strings(text, labels, default);
        }
        let buckets = plan::by_hash(labels);
        let cases: Vec<(i32, Block)> = buckets.keys().map(|&hash| (hash, self.code.block())).collect();
        let hash = self.send(self.known_type(KnownClass::String), Helper::HashCode, &[text]);
        self.code.switch(hash, cases.iter().copied(), default);
        for (bucket, (_, block)) in buckets.values().zip(cases) {
            self.enter(block);
            self.compare_strings(text, bucket, default);
        }
    }

    fn compare_strings(&mut self, text: Value, labels: &[(&[u16], Block)], default: Block) {
        for &(label, body) in labels {
            let (label, next) = (self.string(label), self.code.block());
            let is_equal = self.send(self.known_type(KnownClass::String), Helper::Equals, &[text, label]);
            self.code.branch(is_equal, body, next);
            self.enter(next);
        }
        self.code.jump(default);
    }
}
