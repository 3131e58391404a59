//! What generated code asks of the runtime.
//!
//! Invariant: only a service that may throw may collect garbage.

macro_rules! services {
    ($($(#[$doc:meta])* $name:ident $(= $method:literal)?,)*) => {
        /// Those with a name are native methods of `jl5.internal.Vm`, and are documented there.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Service {
            $($(#[$doc])* $name,)*
        }

        impl Service {
            pub(crate) const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn named(method: &str) -> Option<Self> {
                match method {
                    $($($method => Some(Self::$name),)?)*
                    _ => None,
                }
            }
        }
    };
}

services! {
    /// `(type) -> object`
    New,
    /// `(type, length) -> array`
    NewArray,
    /// `(throwable)`
    Throw,
    /// `(message or null)`
    NullPointer,
    /// `(index, length)`
    OutOfBounds,
    DivideByZero,
    StackOverflow,
    Unreachable,
    /// `(object, type)`: throws unless the cast succeeds.
    CheckCast,
    /// `(array, object)`: throws unless the store is allowed.
    CheckStore,
    /// `(object, type) -> boolean`
    IsInstance,
    /// `(type)`
    Initialize,
    /// `(double, double) -> double`
    Remainder,
    /// `(request) -> address`: asks the host for code.
    Compile,
    /// The arguments of a leaf native, whose number is above the service's.
    Leaf,
    IdentityHash = "identityHash",
    ShallowCopy = "shallowCopy",
    ArrayCopy = "arraycopy",
    NewArrayLike = "newArrayLike",
    NewArrayOf = "newArrayOf",
    Intern = "intern",
    Exit = "exit",
    CollectGarbage = "collectGarbage",
    MakeRoom = "makeRoom",
    MaxMemory = "maxMemory",
    TotalMemory = "totalMemory",
    FreeMemory = "freeMemory",
    ClassName = "className",
    ClassFlags = "classFlags",
    Superclass = "superclass",
    Interface = "interfaceAt",
    ComponentType = "componentType",
    IsSubtype = "isSubtype",
    EnumValues = "enumValues",
    Describe = "describe",
    CaptureTrace = "captureTrace",
    TraceDepth = "traceDepth",
    FrameName = "frameName",
    FrameLine = "frameLine",
    TraceText = "traceText",
    RecordUncaught = "recordUncaught",
}

impl Service {
    pub fn may_throw(self) -> bool {
        !matches!(
            self,
            Self::IsInstance
                | Self::Remainder
                | Self::Compile
                | Self::Leaf
                | Self::Unreachable
                | Self::IdentityHash
                | Self::Intern
                | Self::Exit
                | Self::MaxMemory
                | Self::TotalMemory
                | Self::FreeMemory
                | Self::ClassFlags
                | Self::Superclass
                | Self::Interface
                | Self::ComponentType
                | Self::IsSubtype
                | Self::TraceDepth
                | Self::FrameLine
                | Self::RecordUncaught
        )
    }
}
