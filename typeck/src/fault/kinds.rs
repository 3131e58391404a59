//! The kinds of fault. Each is logged with the span of the text at fault.

use super::{Argument, Failure, FunctionKind, PatternFault, Rejection, SignatureChange, Target, Worded};
use crate::calculus::java::LaxStep;
use crate::calculus::{ClassId, IllFormed, Name, Side, TypeId, TypeList, VarId};
use crate::declare::{Candidate, FalseDowncast};
use crate::env::{Env, Instance};
use crate::symbols::{FieldId, LocalId, MethodId};
use jl5_lang::Span;
use jl5_lang::ast::{Ident, Import, ImportKind, Modifier};

macro_rules! faults {
    ($($variant:ident($kind:ty),)*) => {
        pub(crate) enum Fault {
            /// From the parser, or from a rule for declarations or for flow, which word their own.
            Worded(Box<Worded>),
            $($variant($kind),)*
        }

        $(impl From<$kind> for Fault {
            fn from(fault: $kind) -> Fault {
                Fault::$variant(fault)
            }
        })*
    };
}

faults! {
    Name(NameFault),
    Value(ValueFault),
    Expr(ExprFault),
    Call(CallFault),
    Creation(CreationFault),
    Stmt(StmtFault),
    Pattern(PatternFault),
 Unchecked(Unchecked),
 MixedBoxes(MixedBoxes),
    Unsound(Unsound),
}

impl Fault {
    pub fn is_error(&self) -> bool {
        match self {
            Fault::Worded(worded) => worded.diagnostic.is_error(),
            fault => !matches!(fault, Fault::Unchecked(_) | Fault::MixedBoxes(_) | Fault::Unsound(_)),
        }
    }

    /// Whether flow analysis may miss a part of the code that has this fault.
    pub(super) fn leaves_hole(&self) -> bool {
        self.is_error() && !matches!(self, Fault::Pattern(PatternFault::NotExhaustive(_)))
    }
}

/// A name that means nothing, two things, or something out of reach.
pub(crate) enum NameFault {
    Duplicate {
        kind: NameKind,
        name: Name,
        first: Span,
    },
    AmbiguousClass {
        name: Name,
        first: ClassId,
        second: ClassId,
    },
    AmbiguousField(FieldId, FieldId),
    TypeArity {
        class: ClassId,
        given: usize,
    },
    Inaccessible(Symbol),
    /// A type name or import of which no prefix is a class, or whose member class is missing.
    UnknownPath {
        path: Vec<Ident>,
        kind: PathKind,
        scope: Env,
    },
    /// The part before a dot in an expression, which is neither a variable nor a class.
    UnknownQualifier(Vec<Ident>),
    UnknownMemberClass {
        outer: ClassId,
        name: Name,
    },
    UnknownStaticMember {
        class: ClassId,
        name: Name,
    },
    UnknownVariable(Name),
    UnknownMember(MissingMember),
    /// A member of a primitive, or of `null`.
    NoMembers {
        ty: TypeId,
        name: Name,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum NameKind {
    Class,
    TypeParameter,
    Field,
    Variable,
}

#[derive(Clone, Copy)]
pub(crate) enum Symbol {
    Class(ClassId),
    Field(FieldId),
    Method(MethodId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PathKind {
    Class,
    /// Or a class whose members are imported.
    Package,
}

impl PathKind {
    pub fn of(import: &Import) -> PathKind {
        if import.kind == ImportKind::AllClasses { PathKind::Package } else { PathKind::Class }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MemberKind {
    Field,
    Method,
}

pub(crate) struct MissingMember {
    pub name: Name,
    pub kind: MemberKind,
    /// Nothing for a method that is called by its simple name.
    pub receiver: Option<TypeId>,
    /// The types in which it was looked for.
    pub sites: TypeList,
    /// A method of this name that may not be called from here.
    pub hidden: Option<MethodId>,
}

/// A value or type argument that does not have the type that its place needs.
pub(crate) enum ValueFault {
    /// `value` is the whole expression, of which only the last call may be at fault.
    Mismatch {
        value: Span,
        found: TypeId,
        target: Target,
    },
    /// The elements of what a `for` runs over do not fit its variable.
    Element {
        found: TypeId,
        target: Target,
    },
    /// The result of a compound assignment does not fit its variable.
    Update {
        found: TypeId,
        wanted: TypeId,
    },
    Void,
    NotIterable(TypeId),
    Operands {
        symbol: &'static str,
        operands: Vec<(Span, TypeId)>,
    },
    NeverSame([(Span, TypeId); 2]),
    ImpossibleCast {
        found: TypeId,
        wanted: TypeId,
    },
    ImpossibleTest {
        found: TypeId,
        wanted: TypeId,
    },
    PrimitiveTested(TypeId),
    Untestable {
        found: TypeId,
        tested: TypeId,
        written: Span,
    },

    OutOfBounds {
        param: VarId,
        arg: TypeId,
        side: Side,
        bound: TypeId,
    },
}

pub(crate) enum ExprFault {
    NotAValue,
    ArrayInitWithoutType,
    ArrayInitOfOtherType(TypeId),
    GenericArray(TypeId),
    NotIndexable(TypeId),
    NoClassLiteral(TypeId),
    ValueAssigned,
    LengthAssigned,
    ForwardReference(FieldId),
    EnumStaticTooEarly(FieldId),
    VarInOwnInitializer(LocalId),
    LocalInStaticContext(LocalId),
    NoInstance(InstanceUser, Instance),
    NotEnclosing(ClassId),
    SuperSkips { named: ClassId, skipped: ClassId },
    SuperOfInterface,
    NotDirectInterface(ClassId),
}

/// What needs an object.
#[derive(Clone, Copy)]
pub(crate) enum InstanceUser {
    This,
    Super,
    Member(Symbol),
}

pub(crate) enum CallFault {
    /// A generic call that has no answer. The span runs from its name to its end.
    Inference {
        failure: Failure,
        callee: Box<Candidate>,
        name: Span,
        target: Option<Target>,
    },
    /// A lambda or method reference that does not fit its target.
    Function {
        failure: Failure,
        target: Option<Target>,
    },
    FunctionWithoutTarget(FunctionKind),
    Ambiguous(Box<[Candidate; 2]>),
    /// The nearest candidate comes first, and `changes` to it would each let it take the arguments.
    Rejected {
        rejections: Vec<Rejection>,
        args: Vec<Argument>,
        changes: Vec<SignatureChange>,
    },
    InterfaceStaticOnObject(MethodId),
    AbstractSuper(MethodId),
    NewOfValue,
    StaticOfValue(MethodId),
    StrategyGaveNoType {
        strategy: Name,
        value: TypeId,
    },
    StrategyMiscounted {
        strategy: Name,
        given: usize,
        wanted: usize,
    },
}

pub(crate) enum CreationFault {
    NotAClass(TypeId),
    TypeParameter(TypeId),
    Wildcard(TypeId),
    Enum(ClassId),
    Abstract(ClassId),
    LocalFromStaticCode(ClassId),
    NeedlessOuter(ClassId),
    MissingOuter { class: ClassId, outer: ClassId },
    SuperInEnum,
    MisplacedConstructorCall,
}

pub(crate) enum StmtFault {
    LocalModifier(Modifier),
    PromptModifier(Modifier),
    VarWithoutInitializer(Name),
    VarOfNull(Name),
    LockNotObject(TypeId),
    ResourceNotVariable,
    CaughtAlready { narrow: TypeId, wide: TypeId, place: Span },
    NotCatchable(TypeId),
    NotThrowable(TypeId),
    LabelInUse(Name),
    LabelNotOfLoop(Name),
    UnknownLabel(Name),
    Outside(Jump),
    LeavesSwitch(Jump),
    ReturnInInitializer,
    ReturnAtPrompt,
    ReturnInPrologue,
    NeedlessResult(Target),
    MissingResult(Target),
    SwitchWithoutValue,
    MixedCases { first: Span },
}

#[derive(Clone, Copy)]
pub(crate) enum Jump {
    Break,
    Continue,
    Yield,
    Return,
}

/// A warning about what erasure leaves unchecked.
pub(crate) enum Unchecked {
    Cast { found: TypeId, wanted: TypeId },
    Conversion(TypeId),
    Store { found: TypeId, wanted: TypeId },
    VarargsArray { method: MethodId, array: TypeId },
    RawCall(MethodId),
    Inheritance(FalseDowncast),
}

/// A warning about a lower-bounded parameter of the library that became a union of number classes unasked.
pub(crate) struct MixedBoxes {
    pub method: MethodId,
    /// The one class that Java would take.
    pub own: TypeId,
    pub inferred: TypeId,
    /// The argument that is of another class.
    pub argument: Option<Span>,
}

/// A warning about what system `java` accepts only by one of Java's unsound rules.
pub(crate) enum Unsound {
    /// A written type whose arguments are within their bounds only without capture.
    Arguments {
        ty: TypeId,
        fault: IllFormed,
    },
    Supertype(LaxStep),
    /// A test for this inner class type, which says nothing of the outer class's arguments.
    OuterArguments(TypeId),
}
