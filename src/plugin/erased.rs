//! The view of an erased program.

use jl5_codegen::ir;

/// The classes and functions that `main` can reach, with generics, lambdas and inner classes gone.
pub struct Erased<'a>(pub(super) &'a ir::Program);

impl Erased<'_> {
    /// The binary name of each class that is needed, the library's too: `java.util.Map$Entry`.
    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.0.classes.values().map(|class| class.name.as_str())
    }

    /// The class and the name of each function that can run, as a stack trace would show them.
    pub fn functions(&self) -> impl Iterator<Item = (&str, &str)> {
        let shown = self.0.functions.values().filter(|one| !one.hidden && !matches!(one.body, ir::Body::Missing));
        shown.map(|function| (self.0.classes[function.class].name.as_str(), function.name.as_str()))
    }

    /// The whole program as text, for reading. Its form may change.
    pub fn text(&self) -> String {
        self.0.to_string()
    }
}
