//! Java's primitive types.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Boolean,
    Byte,
    Char,
    Short,
    Int,
    Long,
    Float,
    Double,
    Void,
}

impl Primitive {
    pub const ALL: [Self; 9] = {
        use Primitive::*;
        [Boolean, Byte, Char, Short, Int, Long, Float, Double, Void]
    };

    /// The base-2 logarithm of its size in bytes.
    pub fn shift(self) -> u32 {
        match self {
            Self::Boolean | Self::Byte | Self::Void => 0,
            Self::Char | Self::Short => 1,
            Self::Int | Self::Float => 2,
            Self::Long | Self::Double => 3,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        ["boolean", "byte", "char", "short", "int", "long", "float", "double", "void"][self as usize]
    }

    /// The letter that stands for it in the name of an array class.
    pub(crate) fn letter(self) -> char {
        ['Z', 'B', 'C', 'S', 'I', 'J', 'F', 'D', 'V'][self as usize]
    }
}
