//! Writes statements, one to a line.
//!
//! Invariant: every statement can complete normally, and every loop is short.

use crate::exprs::Target;
use crate::model::{Generic, Ty};
use crate::program::{EXPECTED, Generator, Local};

const TYPE_DEPTH: u32 = 2;
const VALUE_DEPTH: u32 = 2;

impl Generator {
    pub fn statements(&mut self, count: usize, depth: u32) {
        for _ in 0..count {
            self.gaps.push(self.lines.len());
            self.statement(depth);
        }
    }

    /// Makes the output depend on the variables that have been declared since the first `start`.
    pub fn observe(&mut self, start: usize) {
        for local in self.locals.clone().split_off(start) {
            self.line(format!("Lib.emit(Lib.digest({}));", local.name));
        }
    }

    fn statement(&mut self, depth: u32) {
        let mutable: Vec<Local> = self.locals.iter().filter(|local| local.is_mutable).cloned().collect();
        let (ty, name) = (self.any_type(TYPE_DEPTH), self.fresh_name());
        let consumer = Ty::wild(Generic::Sink, Ty::Object, ty.clone());
        let line = match (self.rng.u8(..18), self.choose(&mutable), self.choose(&self.methods.clone())) {
            (0..4, ..) if depth > 0 => return self.compound_statement(depth - 1),
            (4..7, Some(local), _) => {
                format!("{} = {};", local.name, self.value(&local.ty, Target::Exact, VALUE_DEPTH))
            }
            (7, ..) => format!("{}.put({});", self.receiver(&consumer, 1), self.value(&ty, Target::Loose, 1)),
            (8, ..) => {
                let from = self.value(&Ty::wild(Generic::Source, ty, Ty::Null), Target::Loose, 1);
                format!("Lib.copy({from}, {});", self.value(&consumer, Target::Loose, 1))
            }
            (9, ..) if self.can_be_component(&ty) => {
                let array = self.typed(&Ty::Array(ty.clone().into()), 1);
                format!("{array}[1] = {};", self.value(&ty, Target::Exact, 1))
            }
            (10, ..) => self.tight_loops(&name),
            (11, ..) => format!("sum += {};", self.int(VALUE_DEPTH)),
            (12 | 13, _, Some(method)) => {
                let arg = self.between(&method.upper, &method.lower, 1);
                let (ty, call) = (method.result.subst(&arg), self.call(&method, &arg, 1));
                self.locals.push(Local::fixed(&name, &ty));
                format!("{ty} {name} = {call};")
            }
            (14, ..) if self.has_added_forms => {
                let other = self.any_type(1);
                let either = Ty::Or(ty.clone().into(), other.clone().into());
                let read = self.read_through_union(ty, other, 1);
                self.locals.push(Local::fixed(&name, &either));
                format!("{either} {name} = {read};")
            }
            _ => {
                let value = self.value(&ty, Target::Exact, VALUE_DEPTH);
                let is_mutable = self.rng.bool();
                self.locals.push(Local { is_mutable, ..Local::fixed(&name, &ty) });
                format!("{ty} {name} = {value};")
            }
        };
        self.line(line);
    }

    fn compound_statement(&mut self, depth: u32) {
        let (name, condition) = (self.fresh_name(), self.condition(1));
        let component = self.any_type(TYPE_DEPTH);
        match self.rng.u8(..6) {
            0 => {
                self.block(format!("if ({condition}) {{"), None, depth);
                self.block("} else {".to_owned(), None, depth);
            }
            1 | 2 => {
                let jump = self.pick(&["break", "continue"]);
                let rounds = self.rng.u8(2..7);
                self.ints.push(Local { is_mutable: true, ..Local::fixed(&name, &Ty::Object) });
                let head = format!("for (int {name} = 0; {name} < {rounds}; {name}++) {{ Lib.tick();");
                self.block(head, None, depth);
                self.ints.pop();
                self.line(format!("if ({condition}) {jump}; sum ^= {name};"));
            }
            3 if self.can_be_component(&component) => {
                let array = self.typed(&Ty::Array(component.clone().into()), 1);
                let head = format!("for ({component} {name} : {array}) {{");
                self.block(head, Some(Local::fixed(&name, &component)), depth);
            }
            _ => {
                self.block("try {".to_owned(), None, depth);
                self.line(format!("if ({condition}) throw new Failure();"));
                self.block(format!("}} catch ({EXPECTED} {name}) {{"), None, 0);
                if self.rng.bool() {
                    self.line("} finally { Lib.emit(sum++);".to_owned());
                }
            }
        }
        self.line("}".to_owned());
    }

    /// Loops with no call in them, which the optimiser rotates, unrolls and frees of bounds checks.
    fn tight_loops(&mut self, array: &str) -> String {
        let (length, start, step) = (self.int(0), self.rng.u8(..3), self.rng.u8(1..4));
        let heads = [
            format!("for (int i = {start}; i < {array}.length; i += {step})"),
            format!("for (int i = {array}.length - 1; i >= {start}; i -= {step})"),
            format!("for (int i = 0, end = {array}.length; i != end; i++)"),
        ];
        let reads = [
            format!("sum = sum * 31 + {array}[i];"),
            format!("if ({array}[i] > sum) sum = {array}[i]; else sum -= i;"),
            format!("{{ if ({array}[i] % 7 == 1) break; sum += {array}[i / 2]; }}"),
        ];
        let (fill, walk, read) = (self.pick(&heads), self.pick(&heads), self.pick(&reads));
        format!("int[] {array} = new int[{length} & 31]; {fill} {array}[i] = sum ^ i; {walk} {read}")
    }

    /// The caller closes the block.
    fn block(&mut self, head: String, variable: Option<Local>, depth: u32) {
        let start = self.locals.len();
        self.line(head);
        self.locals.extend(variable);
        let count = self.rng.usize(1..3);
        self.statements(count, depth);
        self.observe(start);
        self.locals.truncate(start);
    }
}
