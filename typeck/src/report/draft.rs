//! A report whose help has not been tried yet.
//!
//! Invariant: help that changes code reaches a diagnostic only through [`Draft::finish`], after its trial.

use jl5_lang::{Code, Diagnostic, Edit, Fix, Sources, Span};

/// The best ideas come first, and a long list would hide them.
const MAX_HELP: usize = 3;

/// One idea of what to try.
pub(super) enum Help {
    /// It takes a decision or new code, so no edits could carry it out.
    Advice(String),
    /// The first of `ways` that passes its trial is offered. If none does, the report gets the note `otherwise`.
    Change { ways: Vec<Fix>, otherwise: Option<String> },
}

impl Help {
    pub fn fix(message: impl Into<String>, edits: Vec<Edit>) -> Help {
        Help::first_of([Fix::new(message, edits)])
    }

    pub fn first_of(ways: impl IntoIterator<Item = Fix>) -> Help {
        Help::Change { ways: ways.into_iter().collect(), otherwise: None }
    }

    /// Keeps a fact that is worth knowing even where the change is not enough.
    pub fn or_note(self, note: impl Into<String>) -> Help {
        match self {
            Help::Change { ways, .. } => Help::Change { ways, otherwise: Some(note.into()) },
            advice => advice,
        }
    }

    pub fn prefixed(mut self, prefix: &str) -> Help {
        match &mut self {
            Help::Advice(text) => text.insert_str(0, prefix),
            Help::Change { ways, .. } => ways.iter_mut().for_each(|way| way.message.insert_str(0, prefix)),
        }
        self
    }
}

pub(crate) struct Draft {
    /// Has no help yet.
    diagnostic: Diagnostic,
    help: Vec<Help>,
}

impl From<Diagnostic> for Draft {
    fn from(mut diagnostic: Diagnostic) -> Draft {
        let mut fixes = std::mem::take(&mut diagnostic.fixes).into_iter().peekable();
        let idea = |text: String| {
            fixes.next_if(|fix| fix.message == text).map_or(Help::Advice(text), |fix| Help::first_of([fix]))
        };
        Draft { help: std::mem::take(&mut diagnostic.help).into_iter().map(idea).collect(), diagnostic }
    }
}

impl Draft {
    pub(super) fn new(code: Code, span: Span, message: impl Into<String>) -> Draft {
        Draft { diagnostic: Diagnostic::new(code, span, message), help: Vec::new() }
    }

    pub fn span(&self) -> Span {
        self.diagnostic.primary.span
    }

    pub fn code(&self) -> Code {
        self.diagnostic.code
    }

    /// Fits the edits to the layout of the text around them, which no report can see.
    pub fn tidied(mut self, sources: &Sources) -> Draft {
        for help in &mut self.help {
            if let Help::Change { ways, .. } = help {
                ways.iter_mut().for_each(|way| way.tidy(sources));
            }
        }
        self
    }

    /// Keeps the changes that `passes` their trial.
    pub fn finish(self, mut passes: impl FnMut(&Fix) -> bool) -> Diagnostic {
        let mut diagnostic = self.diagnostic;
        for help in self.help {
            match help {
                _ if diagnostic.help.len() == MAX_HELP => break,
                Help::Advice(text) => diagnostic.help.push(text),
                Help::Change { ways, otherwise } => {
                    match ways.into_iter().find(|way| !way.edits.is_empty() && passes(way)) {
                        Some(way) if diagnostic.fixes.iter().any(|other| other.edits == way.edits) => {}
                        Some(way) => diagnostic = diagnostic.fix(way.message, way.edits),
                        None => diagnostic.notes.extend(otherwise),
                    }
                }
            }
        }
        diagnostic
    }

    pub(super) fn here(self, message: impl Into<String>) -> Draft {
        Draft { diagnostic: self.diagnostic.here(message), ..self }
    }

    pub(super) fn label(self, span: Span, message: impl Into<String>) -> Draft {
        Draft { diagnostic: self.diagnostic.label(span, message), ..self }
    }

    pub(super) fn labels(self, labels: impl IntoIterator<Item = (Span, String)>) -> Draft {
        labels.into_iter().fold(self, |draft, (span, message)| draft.label(span, message))
    }

    pub(super) fn note(self, message: impl Into<String>) -> Draft {
        Draft { diagnostic: self.diagnostic.note(message), ..self }
    }

    pub(super) fn notes(self, notes: impl IntoIterator<Item = String>) -> Draft {
        notes.into_iter().fold(self, Draft::note)
    }

    pub(super) fn advise(self, advice: impl Into<String>) -> Draft {
        self.with([Help::Advice(advice.into())])
    }

    pub(super) fn fix(self, message: impl Into<String>, edits: Vec<Edit>) -> Draft {
        self.with([Help::fix(message, edits)])
    }

    pub(super) fn with(mut self, help: impl IntoIterator<Item = Help>) -> Draft {
        self.help.extend(help);
        self
    }

    pub(super) fn with_first(mut self, help: impl IntoIterator<Item = Help>) -> Draft {
        self.help.splice(..0, help);
        self
    }
}
