//! The stable codes of diagnostics.
//!
//! Invariant: a code keeps its number and its meaning for ever.

use crate::Severity;
use std::fmt;

macro_rules! codes {
    ($($name:ident = $text:literal, $title:literal;)*) => {
        /// The kind of a diagnostic. `E` codes are errors and `W` codes warnings.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!($text, ": ", $title, ".")] $name,)*
        }

        impl Code {
            /// Every code, in order.
            pub const ALL: &[Code] = &[$(Code::$name),*];

            /// The code as reports print it, such as `E0301`.
            pub fn as_str(self) -> &'static str {
                match self { $(Code::$name => $text),* }
            }

            /// What the code means, in a few words.
            pub fn title(self) -> &'static str {
                match self { $(Code::$name => $title),* }
            }
        }
    };
}

codes! {
    // Text and syntax.
    Syntax = "E0001", "the text does not follow the grammar";
    StrayCharacter = "E0002", "a character is not part of the language";
    BadLiteral = "E0003", "a literal or escape is malformed or out of range";
    Unclosed = "E0004", "a string, comment or brace is never closed";
    NotAStatement = "E0005", "an expression cannot stand alone as a statement";
    NotAllowed = "E0006", "the grammar does not allow this form here";
    Encoding = "E0007", "a file's bytes are not text in the expected encoding";
    TooLarge = "E0008", "a file is too large or too deeply nested";
    BadClassFile = "E0009", "a class on the class path cannot be used";

    // Names.
    UnknownType = "E0101", "no type has this name";
    UnknownVariable = "E0102", "no variable or field has this name";
    UnknownMethod = "E0103", "no method has this name";
    AmbiguousName = "E0104", "a name has two meanings";
    Duplicate = "E0105", "a name is declared twice";
    Inaccessible = "E0106", "a class or member is not accessible here";
    StaticContext = "E0107", "an instance is needed where there is none";
    ForwardReference = "E0108", "a variable is used before its declaration";
    NotProvided = "E0109", "jl5 does not provide this part of Java";

    // Written types.
    TypeArity = "E0201", "the number of type arguments is wrong";
    OutOfBounds = "E0202", "a type argument lies outside its parameter's bounds";
    CrossedBounds = "E0203", "a lower bound is not below its upper bound";
    CyclicBound = "E0204", "a type parameter is bounded by itself";
    CyclicInheritance = "E0205", "a class inherits from itself";
    ExpansiveInheritance = "E0206", "a class's supertypes grow without end";
    MisplacedType = "E0207", "this kind of type cannot stand here";
    NotReifiable = "E0208", "a type is needed at run time but is erased";
    NotInSystem = "E0209", "the chosen type system lacks this form";

    // Expressions and inference.
    Mismatch = "E0301", "a value does not have the expected type";
    InferenceFailed = "E0302", "no type arguments fit a generic call";
    NoApplicableMethod = "E0303", "no overload takes these arguments";
    AmbiguousCall = "E0304", "several overloads fit equally well";
    BadOperand = "E0305", "an operator does not apply to its operands";
    BadCast = "E0306", "a cast or test can never succeed";
    NotAssignable = "E0307", "this cannot be assigned to";
    BadInstantiation = "E0308", "this class cannot be instantiated in this way";
    BadLambda = "E0309", "a lambda or method reference does not fit its target";
    CannotInferVar = "E0310", "`var` has no type to take";
    NoMembers = "E0311", "a value of this type has no members";
    BadConstructorCall = "E0312", "`this` or `super` is misused";
    TooComplex = "E0313", "a type or an inference outgrew its limit";

    // Statements and flow.
    BadJump = "E0401", "`break`, `continue`, `yield` or `return` has no proper target";
    BadSwitch = "E0402", "a switch has a wrong selector or label";
    NotExhaustive = "E0403", "a switch misses a case";
    NotConstant = "E0404", "a constant expression is needed";
    Unreachable = "E0405", "a statement can never run";
    MissingResult = "E0406", "code can end without giving its value";
    Unassigned = "E0407", "a variable may have no value";
    FinalAssigned = "E0408", "a final variable is assigned again";
    NotEffectivelyFinal = "E0409", "a captured variable changes";
    UnhandledException = "E0410", "a checked exception is neither caught nor declared";
    UselessCatch = "E0411", "a `catch` clause can never run";

    // Declarations.
    BadModifier = "E0501", "a modifier is not allowed here";
    BadSupertype = "E0502", "a class cannot extend or implement this type";
    BadBody = "E0503", "a method lacks a body, or has one that it cannot have";
    BadOverride = "E0504", "a method cannot take the place of an inherited one";
    ErasureClash = "E0505", "two methods are the same after erasure";
    Unimplemented = "E0506", "an abstract method is not implemented";
    InheritedConflict = "E0507", "a class inherits methods that do not agree";
    BadSealing = "E0508", "a sealed class and its subclasses do not agree";
    BadRecord = "E0509", "a member of a record breaks the rules for records";
    BadAnnotation = "E0510", "an annotation is misused";

    // Whole programs.
    NoMain = "E0601", "the program has no `main` method";
    Plugin = "E0602", "a plugin refused the program";
    NotOnJvm = "E0603", "the JVM cannot represent this";

    Unchecked = "W0001", "an operation cannot be checked because of erasure";
    PluginWarning = "W0002", "a plugin has a remark";
    MixedBoxes = "W0003", "a call gives numbers of two classes where Java would give one";
    Unsound = "W0004", "Java accepts this by an unsound rule";
}

impl Code {
    /// Finds a code by its printed form, in either case.
    pub fn parse(text: &str) -> Option<Code> {
        Self::ALL.iter().copied().find(|code| code.as_str().eq_ignore_ascii_case(text))
    }

    /// Whether diagnostics with this code are errors or warnings.
    pub fn severity(self) -> Severity {
        if self.as_str().starts_with('W') { Severity::Warning } else { Severity::Error }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
