//! How a run ends.

use std::fmt;

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// `main` returned.
    Returned,
    /// By `System.exit`, or with status 0 because standard output was closed.
    Exited(i32),
    /// Its stack trace has already gone to the program's standard error.
    Uncaught(Uncaught),
    /// The program could not go on, for a reason that is no Java exception. Nothing has been printed.
    Failed(String),
}

impl Outcome {
    /// The exit status of a process that ends this way.
    pub fn status(&self) -> i32 {
        match self {
            Self::Returned => 0,
            Self::Exited(status) => *status,
            Self::Uncaught(_) | Self::Failed(_) => 1,
        }
    }
}

/// An exception that nothing caught.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uncaught {
    /// The binary name of the exception's class.
    pub class: String,
    /// Its message.
    pub message: Option<String>,
    /// Innermost first.
    pub trace: Vec<Frame>,
}

/// One line of a stack trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The binary name of the class.
    pub class: String,
    /// The method's name; `<init>` for a constructor.
    pub method: String,
    /// The source file, without folders.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Frame { class, method, file, line } = self;
        // Code typed at a prompt has no class, and a statement there no method.
        match (class.is_empty(), method.is_empty()) {
            (true, true) => write!(f, "{file}:{line}"),
            (true, false) => write!(f, "{method}({file}:{line})"),
            (false, _) => write!(f, "{class}.{method}({file}:{line})"),
        }
    }
}
