//! What a class file cannot hold, and the errors that say so.

use jl5_lang::{Code, Diagnostic, Span};

/// The most slots that a method's parameters may take, and the most dimensions of an array.
pub(super) const MAX_BYTE: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Limit {
    Code,
    Slots,
    Constants,
    Text,
    Parameters,
    Dimensions,
    /// Any table whose length is a 16-bit number.
    Entries,
}

impl Limit {
    pub fn exceeded_at(self, span: Span) -> Diagnostic {
        let (what, limit, help) = match self {
            Limit::Code => ("this code", "65,535 bytes in a method", "move some of it into other methods"),
            Limit::Slots => ("this code", "65,535 variables or operands in a method", "split the method"),
            Limit::Constants => ("this class", "65,534 constants in a class", "move some members into another class"),
            Limit::Text => ("this string, name or signature", "65,535 bytes in a constant", "split or shorten it"),
            Limit::Parameters => (
                "this list of parameters",
                "255, counting `this` and captured variables, and each `long` or `double` twice",
                "pass an array or an object",
            ),
            Limit::Dimensions => ("this array type", "255 dimensions", "wrap the inner arrays in a class"),
            Limit::Entries => ("this class", "65,535 entries in each of its tables", "split the class"),
        };
        Diagnostic::new(Code::TooLarge, span, format!("{what} is too large for a class file"))
            .note(format!("the JVM allows {limit}"))
            .help(help)
    }
}

pub(super) fn compound_array(span: Span, shown: &str) -> Diagnostic {
    Diagnostic::new(Code::NotOnJvm, span, format!("the JVM has no array of the type `{shown}`"))
        .note("the component of an array on the JVM is one class, never an intersection, a union or `null`")
        .help("use a `List`, or an array of one class")
}

pub(super) fn hidden_class(span: Span, class: &str) -> Diagnostic {
    Diagnostic::new(Code::NotOnJvm, span, format!("the JVM cannot reach `{class}`, which this needs"))
        .note(format!("`{class}` is not accessible here, and no other class fits the value"))
        .help("test which class the value has, and use it as that class")
}

pub(super) fn same_member(span: Span, name: &str, descriptor: &str) -> Diagnostic {
    Diagnostic::new(Code::NotOnJvm, span, format!("two members would both be `{name}{descriptor}` on the JVM"))
        .help("rename one of them")
}

pub(super) fn same_class(span: Span, name: &str) -> Diagnostic {
    Diagnostic::new(Code::NotOnJvm, span, format!("two classes would both be `{name}` on the JVM"))
        .help("rename one of them")
}

pub(super) fn out_of_reach(span: Span, name: &str) -> Diagnostic {
    Diagnostic::new(Code::StaticContext, span, format!("static code cannot reach `{name}`"))
}
