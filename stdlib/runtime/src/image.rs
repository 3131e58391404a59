//! What the runtime must know about a program, as plain data.
//!
//! Types, strings and statics are named by their index in the regions of [`abi`](crate::abi), and code by
//! its offset from the start of the program's code.

use crate::Primitive;
use crate::encoding::encoded;

encoded! {
    /// A program's types and constants. One that grows is described again, and keeps its indices.
    pub struct Image {
        pub types: Vec<TypeInfo>,
        /// The literals that no earlier image has listed.
        pub new_strings: Vec<Vec<u16>>,
        /// The statics that hold references.
        pub static_roots: Vec<u32>,
        pub known: KnownLayout,
    }

    pub struct KnownLayout {
        pub null: u32,
        pub object: u32,
        pub class: u32,
        pub string: u32,
        pub error: u32,
        pub byte_array: u32,
        pub long_array: u32,
        /// `None` if the program has no such type, and so takes no arguments.
        pub string_array: Option<u32>,
        /// The interfaces that arrays implement.
        pub array_interfaces: Vec<u32>,
        /// In the order of [`Fault::ALL`](crate::Fault::ALL).
        pub faults: Vec<u32>,
        pub string_value: u32,
        pub string_coder: u32,
        pub throwable_message: u32,
        pub throwable_cause: u32,
        pub throwable_trace: u32,
        /// `(Throwable) -> void`
        pub report_uncaught: Option<u32>,
    }

    pub struct ClassInfo {
        pub name: String,
        pub simple_name: String,
        pub canonical_name: Option<String>,
        /// Of [`flags`].
        pub flags: u32,
        pub superclass: Option<u32>,
        pub interfaces: Vec<u32>,
        /// Of an instance, in bytes.
        pub size: u32,
        pub reference_offsets: Vec<u32>,
        /// By dispatch slot.
        pub methods: Vec<u32>,
        pub initializer: Option<u32>,
        pub enum_values: Option<u32>,
    }

    /// Describes code that lies after all the code described before. Each table continues its forerunner.
    pub struct CodeTables {
        pub calls: Vec<CallSite>,
        /// How far below the frame pointer each root is.
        pub roots: Vec<u32>,
        pub positions: Vec<Position>,
        pub methods: Vec<MethodInfo>,
        pub tests: Vec<TypeTest>,
    }

    #[derive(Copy)]
    pub struct CallSite {
        pub return_offset: u32,
        pub first_root: u32,
        pub root_count: u32,
        /// `None` if the frame is hidden.
        pub position: Option<u32>,
        pub handler: Option<u32>,
        /// The distance from the stack pointer to the frame pointer.
        pub frame_size: u32,
    }

    #[derive(Copy)]
    pub struct Position {
        pub method: u32,
        pub line: u32,
        /// Where the method was inlined.
        pub caller: Option<u32>,
    }

    pub struct MethodInfo {
        pub class: u32,
        pub name: String,
        pub file: String,
    }

    /// Asks for a bit in each type's record that says whether it is below `target`.
    #[derive(Copy)]
    pub struct TypeTest {
        pub target: u32,
        pub admits_null: bool,
    }
}

#[derive(Clone, Debug)]
pub enum TypeInfo {
    Primitive(Primitive),
    Null,
    Class(Box<ClassInfo>),
    Array(u32),
    Intersection(Vec<u32>),
    Union(Vec<u32>),
}

/// The bits of [`ClassInfo::flags`], which `java.lang.Class` also knows.
pub mod flags {
    pub const INTERFACE: u32 = 1;
    pub const ENUM: u32 = 2;
    pub const RECORD: u32 = 4;
    pub const MEMBER: u32 = 8;
    pub const LOCAL: u32 = 16;
    pub const ANONYMOUS: u32 = 32;
    pub const SYNTHETIC: u32 = 64;
    pub const LIBRARY: u32 = 128;
    pub(crate) const PRIMITIVE: u32 = 256;
    pub const DEFAULT_METHODS: u32 = 512;
    pub const INSTANTIATED: u32 = 1024;
    pub const ASSERTIONS: u32 = 2048;
}
