//! Diagnostics as data: what is wrong, where, why, and what to try.

use crate::{Code, Edit, Fix, Span};

/// Whether a diagnostic stops the program from running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program is refused.
    Error,
    /// The program runs all the same.
    Warning,
}

/// A remark on one piece of source text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The text that the remark is about.
    pub span: Span,
    /// The remark; may be empty.
    pub message: String,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The stable code, which also gives the severity.
    pub code: Code,
    /// What is wrong, in one line.
    pub message: String,
    /// Where it is wrong.
    pub primary: Label,
    /// Other places that explain it.
    pub secondary: Vec<Label>,
    /// Why it is wrong.
    pub notes: Vec<String>,
    /// What to try.
    pub help: Vec<String>,
    /// The edits behind those lines of `help` that change code. Each fix is an alternative to the others.
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    /// A diagnostic at `span`, with no remarks yet.
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let primary = Label { span, message: String::new() };
        let (secondary, notes, help, fixes) = Default::default();
        Self { code, message: message.into(), primary, secondary, notes, help, fixes }
    }

    /// Sets the remark under the primary span.
    #[must_use]
    pub fn here(mut self, message: impl Into<String>) -> Self {
        self.primary.message = message.into();
        self
    }

    /// Adds a remark on another place.
    #[must_use]
    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.secondary.push(Label { span, message: message.into() });
        self
    }

    /// Adds a reason.
    #[must_use]
    pub fn note(mut self, message: impl Into<String>) -> Self {
        self.notes.push(message.into());
        self
    }

    /// Adds something to try.
    #[must_use]
    pub fn help(mut self, message: impl Into<String>) -> Self {
        self.help.push(message.into());
        self
    }

    /// Adds something to try, with the edits that do it.
    #[must_use]
    pub fn fix(mut self, message: impl Into<String>, edits: Vec<Edit>) -> Self {
        let fix = Fix::new(message, edits);
        self.help.push(fix.message.clone());
        self.fixes.push(fix);
        self
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    /// Whether this stops the program from running.
    pub fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }
}
