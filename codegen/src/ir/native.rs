//! Native methods: the `static native` methods of package `jl5.internal`.
//!
//! Invariant: a leaf native's declaration has been checked against its Rust signature.

use std::fmt;

use jl5_runtime::Service;
use jl5_runtime::natives::{Leaf, ValueKind};

use super::{KnownClass, Program, Signature, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Native {
    /// A few machine instructions: a function of its arguments alone, which never throws.
    Intrinsic(Intrinsic),
    /// Needs the collector or the type tables. It may allocate, throw and write to the heap.
    Service(Service),
    /// Never allocates or throws; of the heap, it writes only to primitive arrays that it is given.
    Leaf(Leaf),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Intrinsic {
    Sqrt,
    Floor,
    Ceil,
    Rint,
    Abs,
    Min,
    Max,
    /// The same bits as the other kind of number.
    Reinterpret,
    BitCount,
    LeadingZeros,
    TrailingZeros,
    RotateLeft,
    ReverseBytes,
    MultiplyHigh,
    /// Its argument must not be null.
    ClassOf,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NativeError {
    Unknown(String),
    WrongSignature(String),
}

impl fmt::Display for NativeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown(name) => write!(f, "the runtime has no native method `{name}`"),
            Self::WrongSignature(name) => write!(f, "native method `{name}` has another signature in the runtime"),
        }
    }
}

impl std::error::Error for NativeError {}

impl Native {
    /// Finds a native method by the simple name of its class.
    pub fn resolve(program: &Program, class: &str, method: &str, signature: &Signature) -> Result<Self, NativeError> {
        let name = format!("{class}.{method}");
        if matches!(class, "Vm" | "Intrinsics") {
            let native = Intrinsic::named(method).map(Self::Intrinsic);
            return native.or_else(|| Service::named(method).map(Self::Service)).ok_or(NativeError::Unknown(name));
        }
        let Some(leaf) = Leaf::named(&name) else { return Err(NativeError::Unknown(name)) };
        let (params, result) = leaf.signature();
        let declared = signature.params.iter().map(|&ty| value_kind(program, ty));
        let matches = declared.eq(params.into_iter().map(Some))
            && value_kind(program, signature.result.unwrap_or(Type::VOID)) == Some(result);
        if matches { Ok(Self::Leaf(leaf)) } else { Err(NativeError::WrongSignature(name)) }
    }

    /// Whether it calls [`Class::enum_values`](super::Class::enum_values) of whichever enum it is given.
    pub fn needs_enum_values(self) -> bool {
        self == Self::Service(Service::EnumValues)
    }

    pub fn may_throw(self) -> bool {
        matches!(self, Self::Service(service) if service.may_throw())
    }
}

impl Intrinsic {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "sqrt" => Self::Sqrt,
            "floor" => Self::Floor,
            "ceil" => Self::Ceil,
            "rint" => Self::Rint,
            "abs" => Self::Abs,
            "min" => Self::Min,
            "max" => Self::Max,
            "doubleBits" | "doubleOfBits" | "floatBits" | "floatOfBits" => Self::Reinterpret,
            "bitCount32" | "bitCount64" => Self::BitCount,
            "leadingZeros32" | "leadingZeros64" => Self::LeadingZeros,
            "trailingZeros32" | "trailingZeros64" => Self::TrailingZeros,
            "rotateLeft" => Self::RotateLeft,
            "reverseBytes" => Self::ReverseBytes,
            "multiplyHigh" => Self::MultiplyHigh,
            "classOf" => Self::ClassOf,
            _ => return None,
        })
    }
}

fn value_kind(program: &Program, ty: Type) -> Option<ValueKind> {
    use jl5_runtime::Primitive;
    let primitive = |ty: Type| Primitive::ALL.get(super::Id::index(ty)).copied();
    match program.component(ty) {
        Some(component) => primitive(component).map(ValueKind::Array),
        None if ty == program.known_type(KnownClass::String) => Some(ValueKind::String),
        None => primitive(ty).map(ValueKind::Primitive),
    }
}
