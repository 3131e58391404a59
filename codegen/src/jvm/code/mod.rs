//! Assembles the bytes of one method, and follows the types that the verifier will find.
//!
//! Instructions are encoded one at a time, since the frames and tables need their byte offsets.
//!
//! Invariant: code that control cannot reach is never written, so every frame describes a real state.

mod frames;
mod labels;
mod variables;

use std::io::Cursor;

use jl5_typeck::calculus::{Primitive, TypeId};
use ristretto_classfile::attributes::{ExceptionTableEntry, Instruction, LineNumber};

pub(super) use frames::{Frame, stack_map};
pub(super) use labels::{Label, Reach, Test};
pub(super) use variables::{Assigned, Lifetime, Var};

use super::limits::Limit;

const MAX_CODE: usize = u16::MAX as usize;

/// The type of an operand or a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    /// An erased type.
    Of(TypeId),
    /// Made by the `new` at this offset, and not constructed yet.
    Fresh(u16),
    FreshThis,
    Unusable,
}

/// The families of instructions that differ only in their operands' type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Int,
    Long,
    Float,
    Double,
    Reference,
}

impl Family {
    pub fn of(ty: TypeId) -> Family {
        match ty.as_primitive() {
            None => Family::Reference,
            Some(Primitive::Long) => Family::Long,
            Some(Primitive::Float) => Family::Float,
            Some(Primitive::Double) => Family::Double,
            Some(_) => Family::Int,
        }
    }

    pub fn slots(self) -> usize {
        if matches!(self, Family::Long | Family::Double) { 2 } else { 1 }
    }

    /// The member of a group of instructions that are listed in the order of the families.
    pub fn pick<T, const N: usize>(self, group: [T; N]) -> T {
        group.into_iter().nth((self as usize).min(N - 1)).expect("a group is not empty")
    }
}

impl Value {
    fn family(self) -> Family {
        if let Value::Of(ty) = self { Family::of(ty) } else { Family::Reference }
    }
}

pub(super) struct Assembler {
    bytes: Cursor<Vec<u8>>,
    is_reachable: bool,
    stack: Vec<Value>,
    depth: usize,
    max_stack: usize,
    variables: variables::Variables,
    labels: labels::Labels,
    frames: Vec<Frame>,
    handlers: Vec<ExceptionTableEntry>,
    lines: Vec<LineNumber>,
    /// The line of the next instruction.
    line: u32,
}

pub(super) struct Assembled {
    pub bytes: Vec<u8>,
    pub max_stack: u16,
    pub max_locals: u16,
    /// The first is the state on entry.
    pub frames: Vec<Frame>,
    pub handlers: Vec<ExceptionTableEntry>,
    pub lines: Vec<LineNumber>,
    pub lifetimes: Vec<Lifetime>,
}

pub(super) enum Unfinished {
    /// It has to be assembled again, with [`Reach::Far`].
    JumpTooFar,
    Exceeds(Limit),
}

impl Assembler {
    pub fn new(reach: Reach) -> Self {
        Assembler {
            bytes: Cursor::default(),
            is_reachable: true,
            stack: Vec::new(),
            depth: 0,
            max_stack: 0,
            variables: variables::Variables::default(),
            labels: labels::Labels::new(reach),
            frames: Vec::new(),
            handlers: Vec::new(),
            lines: Vec::new(),
            line: 0,
        }
    }

    /// The variables so far are the parameters.
    pub fn begin(&mut self) {
        self.frames.push(Frame { offset: 0, locals: self.variables.frame(), stack: Vec::new() });
    }

    pub fn is_reachable(&self) -> bool {
        self.is_reachable
    }

    pub fn set_line(&mut self, line: u32) {
        self.line = line;
    }

    /// The offset of the next instruction.
    pub fn offset(&mut self) -> u16 {
        self.flush_jump();
        self.bytes.get_ref().len().min(MAX_CODE) as u16
    }

    /// Writes an instruction that takes `taken` operands and leaves one of type `result`, unless that is `void`.
    pub fn op(&mut self, instruction: Instruction, taken: usize, result: TypeId) {
        self.write(&instruction);
        self.drop_operands(taken);
        if result != TypeId::VOID {
            self.push(Value::Of(result));
        }
    }

    /// Writes a return or `athrow`.
    pub fn exit(&mut self, instruction: Instruction) {
        self.write(&instruction);
        self.stop();
    }

    pub fn new_object(&mut self, class: u16) {
        let offset = self.offset();
        self.write(&Instruction::New(class));
        self.push(Value::Fresh(offset));
        self.dup();
    }

    /// Calls a constructor of the object below its `arguments`, which is a `ty` from now on.
    pub fn construct(&mut self, constructor: u16, arguments: usize, ty: TypeId) {
        self.op(Instruction::Invokespecial(constructor), arguments, TypeId::VOID);
        match self.pop_value() {
            Value::FreshThis => self.variables.initialize_this(ty),
            _ => self.assume(ty),
        }
    }

    /// The type of the top operand. Where there is none, as in unreachable code, it is the null type.
    pub fn top(&self) -> TypeId {
        if let Some(&Value::Of(ty)) = self.stack.last() { ty } else { TypeId::NULL }
    }

    /// Gives the top operand a type that it is known to have.
    pub fn assume(&mut self, ty: TypeId) {
        self.drop_operands(1);
        self.push(Value::Of(ty));
    }

    pub fn height(&self) -> usize {
        self.stack.len()
    }

    /// How many slots the top operands take.
    pub fn slots_of(&self, operands: usize) -> usize {
        self.stack.iter().rev().take(operands).map(|value| value.family().slots()).sum()
    }

    pub fn pop(&mut self) {
        let is_wide = Family::of(self.top()).slots() == 2;
        self.op(if is_wide { Instruction::Pop2 } else { Instruction::Pop }, 1, TypeId::VOID);
    }

    pub fn dup(&mut self) {
        self.dup_under(0);
    }

    /// Copies the top operand below up to two narrow ones.
    pub fn dup_under(&mut self, count: usize) {
        use Instruction::{Dup, Dup_x1, Dup_x2, Dup2, Dup2_x1, Dup2_x2};
        let Some(&top) = self.stack.last() else { return };
        let forms = if top.family().slots() == 2 { [Dup2, Dup2_x1, Dup2_x2] } else { [Dup, Dup_x1, Dup_x2] };
        self.write(&forms[count]);
        self.push(top);
        if let Some(start) = self.stack.len().checked_sub(count + 2) {
            self.stack[start..].rotate_right(1);
        }
    }

    /// Copies up to two narrow operands.
    pub fn dup_several(&mut self, count: usize) {
        match (count, &self.stack[..]) {
            (1, _) => self.dup(),
            (2, &[.., first, second]) => {
                self.write(&Instruction::Dup2);
                self.push(first);
                self.push(second);
            }
            _ => {}
        }
    }

    pub fn finish(mut self) -> Result<Assembled, Unfinished> {
        let end = self.offset();
        if self.is_full() {
            return Err(Unfinished::Exceeds(Limit::Code));
        }
        let mut bytes = self.bytes.into_inner();
        self.labels.resolve(&mut bytes).ok_or(Unfinished::JumpTooFar)?;
        let narrow = |count: usize| u16::try_from(count).map_err(|_| Unfinished::Exceeds(Limit::Slots));
        narrow(self.handlers.len())?;
        Ok(Assembled {
            bytes,
            max_stack: narrow(self.max_stack)?,
            max_locals: narrow(self.variables.max_slots())?,
            frames: self.frames,
            handlers: self.handlers,
            lines: self.lines,
            lifetimes: self.variables.finish(end),
        })
    }

    /// Nothing more is written then, which also bounds the copies of nested `finally` blocks.
    fn is_full(&self) -> bool {
        self.bytes.get_ref().len() > MAX_CODE
    }

    fn write(&mut self, instruction: &Instruction) {
        if self.start_instruction() {
            instruction.to_bytes(&mut self.bytes).expect("only jumps can fail to be encoded");
        }
    }

    /// Tells whether the instruction is to be written.
    fn start_instruction(&mut self) -> bool {
        if self.is_full() {
            self.stop();
        }
        if !self.is_reachable {
            return false;
        }
        let start_pc = self.offset();
        self.variables.note_lifetimes(start_pc);
        if let Ok(line_number @ 1..) = u16::try_from(self.line)
            && self.lines.last().is_none_or(|last| last.line_number != line_number)
        {
            self.lines.push(LineNumber { start_pc, line_number });
        }
        true
    }

    fn stop(&mut self) {
        (self.is_reachable, self.depth) = (false, 0);
        self.stack.clear();
    }

    fn push(&mut self, value: Value) {
        if self.is_reachable {
            self.stack.push(value);
            self.depth += value.family().slots();
            self.max_stack = self.max_stack.max(self.depth);
        }
    }

    fn pop_value(&mut self) -> Value {
        self.stack.pop().inspect(|value| self.depth -= value.family().slots()).unwrap_or(Value::Unusable)
    }

    fn drop_operands(&mut self, count: usize) {
        (0..count).for_each(|_| _ = self.pop_value());
    }
}
