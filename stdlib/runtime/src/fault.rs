//! The exceptions that the runtime itself throws.
//!
//! Invariant: they are made without a constructor, so their classes keep no state beyond `Throwable`'s.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    NullPointer,
    ArrayIndex,
    Arithmetic,
    ClassCast,
    ArrayStore,
    NegativeArraySize,
    StackOverflow,
    OutOfMemory,
    Initializer,
    NoClassDefFound,
}

impl Fault {
    pub const ALL: [Self; 10] = [
        Self::NullPointer,
        Self::ArrayIndex,
        Self::Arithmetic,
        Self::ClassCast,
        Self::ArrayStore,
        Self::NegativeArraySize,
        Self::StackOverflow,
        Self::OutOfMemory,
        Self::Initializer,
        Self::NoClassDefFound,
    ];

    /// The simple name of its class in `java.lang`.
    pub fn class_name(self) -> &'static str {
        match self {
            Self::NullPointer => "NullPointerException",
            Self::ArrayIndex => "ArrayIndexOutOfBoundsException",
            Self::Arithmetic => "ArithmeticException",
            Self::ClassCast => "ClassCastException",
            Self::ArrayStore => "ArrayStoreException",
            Self::NegativeArraySize => "NegativeArraySizeException",
            Self::StackOverflow => "StackOverflowError",
            Self::OutOfMemory => "OutOfMemoryError",
            Self::Initializer => "ExceptionInInitializerError",
            Self::NoClassDefFound => "NoClassDefFoundError",
        }
    }
}
