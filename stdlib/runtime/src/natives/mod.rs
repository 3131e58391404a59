//! Leaf natives: Rust functions behind the `static native` methods of package `jl5.internal`.
//!
//! Invariant: a leaf never allocates on the Java heap, throws or calls back.
//!
//! A leaf is a plain function whose first parameter is `&mut Env`; see `stdio.rs` for examples.
//!
//! | Java | Rust |
//! |---|---|
//! | `boolean byte char short int long float double` | `bool i8 u16 i16 i32 i64 f32 f64` |
//! | an array of those, except `byte[]` | `&[T]` or `&mut [T]` |
//! | `byte[]` | `&[u8]` or `&mut [u8]` |
//! | `String` | [`JavaStr`] |
//!
//! The result is a primitive or `()`. A null array or string arrives empty. Names are not overloaded. To
//! panic, or to pass one array twice when either is `&mut`, ends the program with an internal error.

mod big;
mod binding;
mod bytes;
mod casing;
mod disk;
mod fill;
mod floats;
mod host;
mod java_str;
mod maths;
mod regex;
mod stdio;
mod unicode;
mod unicode_text;
mod zones;

use std::any::Any;

pub use binding::ValueKind;
pub(crate) use binding::{Arguments, Native, native};
pub use java_str::JavaStr;

use crate::Console;

/// Each topic's table, one to a line.
#[rustfmt::skip]
const TOPICS: &[&[Native]] = &[
    big::NATIVES,
    regex::NATIVES,
    stdio::NATIVES,
    bytes::NATIVES,
    casing::NATIVES,
    disk::NATIVES,
    floats::NATIVES,
    host::NATIVES, zones::NATIVES,
    maths::NATIVES,
    unicode::NATIVES, unicode_text::NATIVES,
];

/// What belongs to one running program.
pub struct Env {
    pub console: Console,
    states: Vec<Box<dyn Any + Send>>,
}

impl Env {
    pub(crate) fn new(console: Console) -> Self {
        Self { console, states: Vec::new() }
    }

    /// This program's value of type `T`: made on first use, and dropped when the program is.
    pub fn state<T: Any + Send + Default>(&mut self) -> &mut T {
        let index = self.states.iter().position(|state| state.is::<T>()).unwrap_or_else(|| {
            self.states.push(Box::new(T::default()));
            self.states.len() - 1
        });
        self.states[index].downcast_mut().expect("the state was found by its type")
    }
}

/// Identifies a leaf native.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Leaf {
    topic: u8,
    index: u8,
}

impl Leaf {
    /// Finds `Class.method`.
    pub fn named(name: &str) -> Option<Self> {
        TOPICS.iter().zip(0..=u8::MAX).find_map(|(natives, topic)| {
            let index = natives.iter().position(|native| native.name == name)?;
            Some(Self { topic, index: index.try_into().ok()? })
        })
    }

    /// Its parameters and result.
    pub fn signature(self) -> (Vec<ValueKind>, ValueKind) {
        (self.native().signature)()
    }

    pub fn number(self) -> u16 {
        u16::from_le_bytes([self.topic, self.index])
    }

    pub(crate) fn from_number(number: u16) -> Self {
        let [topic, index] = number.to_le_bytes();
        Self { topic, index }
    }

    pub(crate) fn native(self) -> &'static Native {
        &TOPICS[usize::from(self.topic)][usize::from(self.index)]
    }
}
