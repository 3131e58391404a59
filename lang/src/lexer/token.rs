//! The tokens of the language.
//!
//! Invariant: `>` is always a token of its own, so that it can close type arguments; the grammar
//! joins adjacent ones into `>>`, `>=` and the like.

use crate::ast::Primitive;
use logos::Logos;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    /// Offsets into [`Text::as_str`](super::Text::as_str).
    pub start: u32,
    pub end: u32,
    /// For `(`, `[`, `{` and a `<` that could open type arguments: the index of the closing token, else 0.
    pub closer: u32,
}

macro_rules! kinds {
    ($($name:ident = $text:literal,)*) => {
        /// Names come first and reserved words next, so that each class is a range.
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[logos(skip r"[ \t\r\n\x0C]+")]
        pub enum Kind {
            #[regex("[A-Za-z$][A-Za-z0-9_$]*|_[A-Za-z0-9_$]+", priority = 1)]
            Name,
            $(#[token($text)] $name,)*
            // Logos finds where these start, and the lexer's loop finds where they end.
            #[regex(r"\.?[0-9]")]
            Number,
            #[token("'")]
            CharLiteral,
            #[token("\"")]
            StringLiteral,
            #[token("\"\"\"")]
            TextBlock,
            #[token("//")]
            LineComment,
            #[token("/*")]
            BlockComment,
            /// A method body, from brace to brace, that was not split into tokens.
            SkippedBody,
            /// Text that the lexer has already complained about.
            Invalid,
            End,
        }

        impl Kind {
            /// How a word or symbol is written; empty for other tokens.
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Kind::$name => $text,)*
                    _ => "",
                }
            }
        }
    };
}

kinds! {
    // Words that are names except in certain places.
    Var = "var", Yield = "yield", Record = "record", Sealed = "sealed", Permits = "permits", Underscore = "_",

    // Reserved words.
    Abstract = "abstract", Assert = "assert", Boolean = "boolean", Break = "break", Byte = "byte", Case = "case",
    Catch = "catch", Char = "char", Class = "class", Const = "const", Continue = "continue", Default = "default",
    Do = "do", Double = "double", Else = "else", Enum = "enum", Extends = "extends", False = "false",
    Final = "final", Finally = "finally", Float = "float", For = "for", Goto = "goto", If = "if",
    Implements = "implements", Import = "import", Instanceof = "instanceof", Int = "int", Interface = "interface",
    Long = "long", Native = "native", New = "new", Null = "null", Package = "package", Private = "private",
    Protected = "protected", Public = "public", Return = "return", Short = "short", Static = "static",
    Strictfp = "strictfp", Super = "super", Switch = "switch", Synchronized = "synchronized", This = "this",
    Throw = "throw", Throws = "throws", Transient = "transient", True = "true", Try = "try", Void = "void",
    Volatile = "volatile", While = "while",

    LParen = "(", RParen = ")", LBracket = "[", RBracket = "]", LBrace = "{", RBrace = "}", Semi = ";", Comma = ",",
    Dot = ".", Ellipsis = "...", At = "@", ColonColon = "::", Colon = ":", Question = "?", Arrow = "->", Eq = "=",
    EqEq = "==", BangEq = "!=", Lt = "<", LtEq = "<=", Gt = ">", Bang = "!", Tilde = "~", AmpAmp = "&&",
    BarBar = "||", PlusPlus = "++", MinusMinus = "--", Plus = "+", Minus = "-", Star = "*", Slash = "/",
    Percent = "%", Amp = "&", Bar = "|", Caret = "^", Shl = "<<", PlusEq = "+=", MinusEq = "-=", StarEq = "*=",
    SlashEq = "/=", PercentEq = "%=", AmpEq = "&=", BarEq = "|=", CaretEq = "^=", ShlEq = "<<=",
}

impl Kind {
    pub fn is_name(self) -> bool {
        self <= Kind::Underscore
    }

    /// Whether this may name anything but a type.
    pub fn is_restricted(self) -> bool {
        (Kind::Var..=Kind::Permits).contains(&self)
    }

    pub fn is_reserved(self) -> bool {
        (Kind::Abstract..=Kind::While).contains(&self)
    }

    pub fn primitive(self) -> Option<Primitive> {
        Some(match self {
            Kind::Boolean => Primitive::Boolean,
            Kind::Byte => Primitive::Byte,
            Kind::Short => Primitive::Short,
            Kind::Char => Primitive::Char,
            Kind::Int => Primitive::Int,
            Kind::Long => Primitive::Long,
            Kind::Float => Primitive::Float,
            Kind::Double => Primitive::Double,
            _ => return None,
        })
    }

    /// Whether an operand can start with this, other than with a sign, `++` or `--`.
    pub fn starts_operand(self) -> bool {
        use Kind::*;
        self.is_name()
            || self.primitive().is_some()
            || matches!(self, Number | CharLiteral | StringLiteral | TextBlock | True | False | Null | Invalid)
            || matches!(self, LParen | Bang | Tilde | This | Super | New | Switch | Void)
    }
}
