//! Instructions that do not end a block.
//!
//! Invariant: an access assumes that its checks have passed. Whoever moves one keeps it behind them.

use smallvec::SmallVec;

use super::kernel::Kernel;
use super::{Block, Body, ClassId, FieldId, FuncId, Program, SelectorId, StaticId, StringId, Type, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    /// Also `boolean` (0 or 1), `byte`, `char` and `short`.
    Int(i32),
    Long(i64),
    /// The bits, so that constants can be compared and hashed.
    Float(u32),
    Double(u64),
    Null,
    String(StringId),
    /// The `Class` object of a type.
    Class(Type),
}

impl Constant {
    /// What a field of this type starts as.
    pub fn zero(ty: Type) -> Self {
        match ty.promoted() {
            Type::INT => Self::Int(0),
            Type::LONG => Self::Long(0),
            Type::FLOAT => Self::Float(0),
            Type::DOUBLE => Self::Double(0),
            _ => Self::Null,
        }
    }
}

/// Java's operators, on two operands of one promoted type. A shift's count is `int` or `long`, and is masked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    /// An integer divisor must have passed [`Op::DivisorCheck`]. `MIN_VALUE / -1` wraps.
    Div,
    Rem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    UnsignedShr,
}

/// Only `Ne` holds of a NaN. References allow `Eq` and `Ne`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Const(Constant),
    Neg(Value),
    Binary(BinaryOp, Value, Value),
    Compare(Comparison, Value, Value),
    /// Java's cast between any two numeric types.
    Convert(Value, Type),
    Select {
        condition: Value,
        then: Value,
        otherwise: Value,
    },

    /// Throws `NullPointerException`, with the message if there is one.
    NullCheck(Value, Option<StringId>),
    /// Throws `ArrayIndexOutOfBoundsException` unless `0 <= index < length`. `length` is not negative.
    BoundsCheck {
        index: Value,
        length: Value,
    },
    /// Throws `ArithmeticException` if the `int` or `long` is zero.
    DivisorCheck(Value),
    /// Throws `ArrayStoreException` unless the array, which is not null, may hold the reference.
    StoreCheck {
        array: Value,
        value: Value,
    },
    /// Initialises the class, supertypes first, unless that has begun. Costs nothing if none has an initialiser.
    InitClass(ClassId),
    /// The same reference at the given type, or `ClassCastException`. `null` passes.
    Cast(Value, Type),
    /// A cast that is known to pass, and costs nothing. The verifier takes it on trust.
    Refine(Value, Type),
    /// False for `null`.
    InstanceOf(Value, Type),
    /// Whether the object, which is not null, has exactly this class.
    HasClass(Value, ClassId),

    /// An object full of zeros. It neither initialises the class nor calls a constructor.
    New(ClassId),
    /// An array of the given array type. Throws `NegativeArraySizeException` itself.
    NewArray(Type, Value),
    GetField(Value, FieldId),
    SetField {
        object: Value,
        field: FieldId,
        value: Value,
    },
    GetStatic(StaticId),
    SetStatic(StaticId, Value),
    ArrayLength(Value),
    GetElement {
        array: Value,
        index: Value,
    },
    SetElement {
        array: Value,
        index: Value,
        value: Value,
    },
    /// Iterations of a loop over arrays, several at a time. Only the optimiser makes one.
    Vector(Box<Kernel>, Box<[Value]>),

    Call(FuncId, SmallVec<[Value; 4]>),
    /// Dispatches on the first argument, which is not null.
    CallVirtual(SelectorId, SmallVec<[Value; 4]>),
    /// Runs the rest of this function's own body, unoptimised, from a block of that body: an opaque call,
    /// whose arguments must all be kept. Only the JIT makes one, where an optimised loop ends.
    Resume {
        at: Block,
        result: Option<Type>,
        live: SmallVec<[Value; 4]>,
    },
}

/// Visits the operands of `$op`, by shared or by mutable reference as `$op` is.
macro_rules! operands {
    ($op:expr, $visit:expr) => {
        match $op {
            Op::Const(_) | Op::InitClass(_) | Op::New(_) | Op::GetStatic(_) => {}
            Op::Neg(a)
            | Op::Convert(a, _)
            | Op::NullCheck(a, _)
            | Op::DivisorCheck(a)
            | Op::Cast(a, _)
            | Op::Refine(a, _)
            | Op::InstanceOf(a, _)
            | Op::HasClass(a, _)
            | Op::NewArray(_, a)
            | Op::GetField(a, _)
            | Op::SetStatic(_, a)
            | Op::ArrayLength(a) => $visit(a),
            Op::Binary(_, a, b)
            | Op::Compare(_, a, b)
            | Op::BoundsCheck { index: a, length: b }
            | Op::StoreCheck { array: a, value: b }
            | Op::SetField { object: a, value: b, .. }
            | Op::GetElement { array: a, index: b } => [a, b].into_iter().for_each($visit),
            Op::Select { condition: a, then: b, otherwise: c } | Op::SetElement { array: a, index: b, value: c } => {
                [a, b, c].into_iter().for_each($visit)
            }
            Op::Vector(_, operands) => IntoIterator::into_iter(operands).for_each($visit),
            Op::Call(_, args) | Op::CallVirtual(_, args) | Op::Resume { live: args, .. } => {
                args.into_iter().for_each($visit)
            }
        }
    };
}

impl Op {
    pub fn for_each_operand(&self, mut visit: impl FnMut(Value)) {
        let mut visit = |value: &Value| visit(*value);
        operands!(self, &mut visit)
    }

    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Value)) {
        operands!(self, &mut visit)
    }

    /// Whether control may go from here to the block's handler.
    pub fn may_throw(&self, program: &Program) -> bool {
        match self {
            Op::Call(callee, _) => match program.functions[*callee].body {
                Body::Native(native) => native.may_throw(),
                Body::Missing | Body::Code(_) => true,
            },
            _ => matches!(
                self,
                Op::NullCheck(..)
                    | Op::BoundsCheck { .. }
                    | Op::DivisorCheck(_)
                    | Op::StoreCheck { .. }
                    | Op::InitClass(_)
                    | Op::Cast(..)
                    | Op::New(_)
                    | Op::NewArray(..)
                    | Op::CallVirtual(..)
                    | Op::Resume { .. }
            ),
        }
    }

    /// The type of the result, given the types of values. An instruction's result may have a supertype of it.
    pub fn result_type(&self, program: &Program, type_of: impl Fn(Value) -> Type) -> Option<Type> {
        use super::KnownClass;
        Some(match *self {
            Op::Const(Constant::Int(_)) | Op::ArrayLength(_) => Type::INT,
            Op::Const(Constant::Long(_)) => Type::LONG,
            Op::Const(Constant::Float(_)) => Type::FLOAT,
            Op::Const(Constant::Double(_)) => Type::DOUBLE,
            Op::Const(Constant::Null) => Type::NULL,
            Op::Const(Constant::String(_)) => program.known_type(KnownClass::String),
            Op::Const(Constant::Class(_)) => program.known_type(KnownClass::Class),
            Op::Neg(a) | Op::Binary(_, a, _) => type_of(a).promoted(),
            Op::Compare(..) | Op::InstanceOf(..) | Op::HasClass(..) => Type::BOOLEAN,
            Op::Select { then, otherwise, .. } => match (type_of(then).promoted(), type_of(otherwise).promoted()) {
                (a, b) if program.is_subtype(a, b) => b,
                (a, b) if program.is_subtype(b, a) => a,
                _ => program.known_type(KnownClass::Object),
            },
            Op::Convert(_, ty) | Op::Cast(_, ty) | Op::Refine(_, ty) | Op::NewArray(ty, _) => ty,
            Op::New(class) => program.class_type(class),
            Op::GetField(_, field) => program.fields[field].ty,
            Op::GetStatic(field) => program.statics[field].ty,
            // An array operand of the null type never gets past its null check.
            Op::GetElement { array, .. } => program.component(type_of(array)).unwrap_or(Type::NULL),
            Op::Call(callee, _) => program.functions[callee].signature.result?,
            Op::CallVirtual(selector, _) => program.selectors[selector].signature.result?,
            Op::Resume { result, .. } => result?,
            Op::Vector(ref kernel, _) => kernel.reduction.map(|_| kernel.component)?,
            Op::NullCheck(..)
            | Op::BoundsCheck { .. }
            | Op::DivisorCheck(_)
            | Op::StoreCheck { .. }
            | Op::InitClass(_)
            | Op::SetField { .. }
            | Op::SetStatic(..)
            | Op::SetElement { .. } => return None,
        })
    }
}
