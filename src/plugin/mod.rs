//! Hooks into a compilation.
//!
//! Each hook sees only what its phase has produced. Within a phase, plugins run in the order in which
//! they were added.

#[cfg(native)]
mod erased;
mod outline;
mod pipeline;
mod syntax;
mod typed;

#[cfg(native)]
pub use erased::Erased;
pub(crate) use pipeline::Pipeline;
pub use syntax::{Node, NodeKind, Syntax};
pub use typed::{Expression, ExpressionKind, Typed, Variable, Visitor};

use crate::inference::Inference;
use crate::{Code, Diagnostic, Span};
use std::any::Any;

/// Watches, rewrites or refuses a program; see [`crate::Compiler::plugin`]. Every hook is optional.
///
/// ```
/// use jl5::inference::Inference;
/// use jl5::plugin::{Flow, Plugin, Reporter};
/// use jl5::types::TypeKind;
///
/// struct NoUnions;
///
/// impl Plugin for NoUnions {
///     fn name(&self) -> &str {
///         "no-unions"
///     }
///
///     fn on_inference(&mut self, inference: &Inference<'_>, reporter: &mut Reporter) -> Flow {
///         for ty in inference.call().type_arguments() {
///             if let TypeKind::Union(_) = ty.kind() {
///                 reporter.warning(inference.call().span(), format!("`{ty}` is inferred here"));
///             }
///         }
///         Flow::Continue
///     }
/// }
///
/// let text = r#"class Main { Object mixed = java.util.List.of(1, "two"); }"#;
/// let checked = jl5::Compiler::new().source("Main.jl5", text).plugin(NoUnions).check();
/// assert_eq!(checked.diagnostics()[0].message, "`Integer | String` is inferred here");
/// ```
#[allow(unused_variables)]
pub trait Plugin: Any {
    /// The name that its reports carry.
    fn name(&self) -> &str;

    /// Sees one of the program's files, and may rewrite it. Runs only if all files have parsed.
    fn after_parse(&mut self, syntax: &mut Syntax, reporter: &mut Reporter) -> Flow {
        Flow::Continue
    }

    /// Whether the plugin uses [`Plugin::on_inference`] or [`Typed::calls`]. If no plugin does, the
    /// checker keeps no record of calls.
    fn watches_calls(&self) -> bool {
        true
    }

    /// Sees one inference, successful or not. They come in source order, once all bodies are checked.
    fn on_inference(&mut self, inference: &Inference<'_>, reporter: &mut Reporter) -> Flow {
        Flow::Continue
    }

    /// Sees the typed program, even if it has type errors.
    fn after_check(&mut self, typed: &Typed<'_>, reporter: &mut Reporter) -> Flow {
        Flow::Continue
    }

    /// Sees what [`crate::Checked::compile`] has made, before any of it can run.
    #[cfg(native)]
    fn after_erase(&mut self, erased: &Erased<'_>, reporter: &mut Reporter) -> Flow {
        Flow::Continue
    }
}

/// What a hook wants to happen next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// Go on. If the hook reported an error, the program is still checked, but is not compiled.
    Continue,
    /// Run no other hook and no other phase.
    Stop,
}

/// Takes a plugin's diagnostics, which then stand among the compiler's own.
#[derive(Debug)]
pub struct Reporter {
    diagnostics: Vec<Diagnostic>,
}

impl Reporter {
    /// Refuses the program, with [`Code::Plugin`].
    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::new(Code::Plugin, span, message));
    }

    /// Warns, with [`Code::PluginWarning`].
    pub fn warning(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::new(Code::PluginWarning, span, message));
    }

    /// Adds a diagnostic with labels, notes or help.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }
}
