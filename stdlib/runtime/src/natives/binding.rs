//! Derives a leaf native's Java signature, and the decoding of its arguments, from its Rust type.
//!
//! Invariant: views of the heap last for one call, during which nothing moves, and a mutable view is
//! the only one of its array.

use super::{Env, JavaStr};
use crate::Primitive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    Primitive(Primitive),
    Array(Primitive),
    String,
}

pub(crate) struct Native {
    pub name: &'static str,
    pub call: fn(&mut Env, &dyn Arguments) -> u64,
    pub signature: fn() -> (Vec<ValueKind>, ValueKind),
}

/// Makes an entry of a topic's table: `native!("Class.method", function)`.
macro_rules! native {
    ($name:literal, $function:expr) => {
        $crate::natives::Native {
            name: $name,
            call: |env, arguments| $crate::natives::binding::LeafFn::invoke($function, env, arguments),
            signature: || $crate::natives::binding::LeafFn::signature($function),
        }
    };
}
pub(crate) use native;

/// The arguments of one call.
///
/// # Safety
/// They must have the kinds that the native's signature gives, and `elements` must describe aligned
/// memory that stays put, and is otherwise untouched, until the call returns.
pub(crate) unsafe trait Arguments {
    fn word(&self, index: usize) -> u64;
    /// The address and length of an array.
    fn elements(&self, index: usize) -> (*mut u8, usize);
    /// The address and length in bytes of a string's characters, and whether they are UTF-16.
    fn characters(&self, index: usize) -> (*const u8, usize, bool);
}

pub(crate) trait Argument {
    const KIND: ValueKind;
    const MUTABLE: bool = false;
    fn decode(arguments: &dyn Arguments, index: usize) -> Self;
}

pub(crate) trait Outcome {
    const KIND: Primitive;
    fn encode(self) -> u64;
}

macro_rules! scalars {
    ($($rust:ty, $element:ty, $kind:ident, $decode:expr, $encode:expr;)*) => {$(
        impl Argument for $rust {
            const KIND: ValueKind = ValueKind::Primitive(Primitive::$kind);

            fn decode(arguments: &dyn Arguments, index: usize) -> Self {
                $decode(arguments.word(index))
            }
        }

        impl Outcome for $rust {
            const KIND: Primitive = Primitive::$kind;

            fn encode(self) -> u64 {
                $encode(self)
            }
        }

        impl Argument for &[$element] {
            const KIND: ValueKind = ValueKind::Array(Primitive::$kind);

            fn decode(arguments: &dyn Arguments, index: usize) -> Self {
                let (start, length) = arguments.elements(index);
                // SAFETY: `Arguments` promises an array of this kind.
                unsafe { std::slice::from_raw_parts(start.cast(), length) }
            }
        }

        impl Argument for &mut [$element] {
            const KIND: ValueKind = ValueKind::Array(Primitive::$kind);
            const MUTABLE: bool = true;

            fn decode(arguments: &dyn Arguments, index: usize) -> Self {
                let (start, length) = arguments.elements(index);
                // SAFETY: `Arguments` promises an array of this kind, and `invoke` has ruled out aliases.
                unsafe { std::slice::from_raw_parts_mut(start.cast(), length) }
            }
        }
    )*};
}

scalars! {
    bool, bool, Boolean, |word| word as u8 != 0, u64::from;
    i8, u8, Byte, |word| word as i8, |value| value as u64;
    u16, u16, Char, |word| word as u16, u64::from;
    i16, i16, Short, |word| word as i16, |value| value as u64;
    i32, i32, Int, |word| word as i32, |value| value as u64;
    i64, i64, Long, |word| word as i64, |value| value as u64;
    f32, f32, Float, |word| f32::from_bits(word as u32), |value: f32| u64::from(value.to_bits());
    f64, f64, Double, f64::from_bits, f64::to_bits;
}

impl Outcome for () {
    const KIND: Primitive = Primitive::Void;

    fn encode(self) -> u64 {
        0
    }
}

impl Argument for JavaStr<'_> {
    const KIND: ValueKind = ValueKind::String;

    fn decode(arguments: &dyn Arguments, index: usize) -> Self {
        let (start, bytes, wide) = arguments.characters(index);
        // SAFETY: `Arguments` promises aligned characters of this size.
        unsafe { JavaStr::from_raw(start, bytes, wide) }
    }
}

pub(crate) trait LeafFn<Params> {
    fn invoke(self, env: &mut Env, arguments: &dyn Arguments) -> u64;
    fn signature(self) -> (Vec<ValueKind>, ValueKind);
}

#[inline]
fn forbid_aliases(arguments: &dyn Arguments, params: &[(ValueKind, bool)]) {
    for (index, &(kind, _)) in params.iter().enumerate().filter(|(_, (_, mutable))| *mutable) {
        let same = |other: usize| params[other].0 == kind && arguments.word(other) == arguments.word(index);
        let aliased = (0..params.len()).any(|other| other != index && same(other));
        assert!(!aliased || arguments.elements(index).1 == 0, "a native method was given one array twice");
    }
}

macro_rules! arities {
    ($(($($param:ident $index:literal)*))*) => {$(
        impl<Function, Result: Outcome, $($param: Argument),*> LeafFn<($($param,)*)> for Function
        where
            Function: Fn(&mut Env, $($param),*) -> Result,
        {
            #[inline]
            fn invoke(self, env: &mut Env, arguments: &dyn Arguments) -> u64 {
                forbid_aliases(arguments, &[$(($param::KIND, $param::MUTABLE)),*]);
                self(env, $($param::decode(arguments, $index)),*).encode()
            }

            fn signature(self) -> (Vec<ValueKind>, ValueKind) {
                (vec![$($param::KIND),*], ValueKind::Primitive(Result::KIND))
            }
        }
    )*};
}

arities! {
    ()
    (A 0)
    (A 0 B 1)
    (A 0 B 1 C 2)
    (A 0 B 1 C 2 D 3)
    (A 0 B 1 C 2 D 3 E 4)
    (A 0 B 1 C 2 D 3 E 4 F 5)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
}
