//! Writes each stack-map frame as its difference from the one before (JVMS §4.7.4).

use jl5_typeck::calculus::TypeId;
use ristretto_classfile::attributes::{StackFrame, VerificationType};

use super::{Family, Value};

const ONE_OPERAND: u8 = 64;
const ONE_OPERAND_EXTENDED: u8 = 247;
/// Frames that drop or add up to three variables lie on either side of this.
const SAME_EXTENDED: u8 = 251;
const FULL: u8 = 255;

pub(in crate::jvm) struct Frame {
    pub(super) offset: u16,
    pub(super) locals: Vec<Value>,
    pub(super) stack: Vec<Value>,
}

/// The first of `frames` is the implicit one. `class` gives a type's place in the constant pool.
pub(in crate::jvm) fn stack_map(frames: &[Frame], mut class: impl FnMut(TypeId) -> u16) -> Vec<StackFrame> {
    let mut types = |values: &[Value]| values.iter().map(|&value| verified(value, &mut class)).collect();
    let mut difference = |index: usize, before: &Frame, frame: &Frame| {
        let offset_delta = if index == 0 { frame.offset } else { frame.offset - before.offset - 1 };
        let common = before.locals.iter().zip(&frame.locals).take_while(|(old, new)| old == new).count();
        let (dropped, added) = (before.locals.len() - common, frame.locals.len() - common);
        let short = u8::try_from(offset_delta).ok().filter(|&delta| delta < ONE_OPERAND);
        match (dropped, added, frame.stack.len(), short) {
            (0, 0, 0, Some(frame_type)) => StackFrame::SameFrame { frame_type },
            (0, 0, 0, None) => StackFrame::SameFrameExtended { frame_type: SAME_EXTENDED, offset_delta },
            (0, 0, 1, Some(delta)) => {
                StackFrame::SameLocals1StackItemFrame { frame_type: ONE_OPERAND + delta, stack: types(&frame.stack) }
            }
            (0, 0, 1, None) => StackFrame::SameLocals1StackItemFrameExtended {
                frame_type: ONE_OPERAND_EXTENDED,
                offset_delta,
                stack: types(&frame.stack),
            },
            (1..=3, 0, 0, _) => StackFrame::ChopFrame { frame_type: SAME_EXTENDED - dropped as u8, offset_delta },
            (0, 1..=3, 0, _) => StackFrame::AppendFrame {
                frame_type: SAME_EXTENDED + added as u8,
                offset_delta,
                locals: types(&frame.locals[common..]),
            },
            _ => StackFrame::FullFrame {
                frame_type: FULL,
                offset_delta,
                locals: types(&frame.locals),
                stack: types(&frame.stack),
            },
        }
    };
    frames.windows(2).enumerate().map(|(index, pair)| difference(index, &pair[0], &pair[1])).collect()
}

fn verified(value: Value, class: &mut impl FnMut(TypeId) -> u16) -> VerificationType {
    match value {
        Value::Unusable => VerificationType::Top,
        Value::FreshThis => VerificationType::UninitializedThis,
        Value::Fresh(offset) => VerificationType::Uninitialized { offset },
        Value::Of(TypeId::NULL) => VerificationType::Null,
        Value::Of(ty) => match Family::of(ty) {
            Family::Int => VerificationType::Integer,
            Family::Long => VerificationType::Long,
            Family::Float => VerificationType::Float,
            Family::Double => VerificationType::Double,
            Family::Reference => VerificationType::Object { cpool_index: class(ty) },
        },
    }
}
