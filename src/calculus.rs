//! The type calculus by itself: questions about types, with no program to run.

use crate::checked::Analysis;
use crate::inference::{Call, Inference};
use crate::types::{Method, Queries, TextError, Type, ask};
use crate::{Checked, Compiler};
use jl5_typeck::Program;
use std::cell::RefCell;
use std::rc::Rc;

/// A class table that answers questions.
///
/// ```
/// let calculus = jl5::Calculus::new(
///     "import java.util.*;
///      class Pet { static <T> List<T> two(T a, T b) { return null; } }
///      class Cat extends Pet {}
///      class Dog extends Pet {}",
/// )?;
/// let queries = calculus.queries();
/// assert!(queries.parse("ArrayList<Cat>")?.is_subtype_of(queries.parse("List<? extends Pet>")?));
///
/// let two = queries.class("Pet").and_then(|pet| pet.method("two")).unwrap();
/// let inference = calculus.infer(two, &[queries.parse("Cat")?, queries.parse("Dog")?], None).unwrap();
/// assert_eq!(inference.call().type_arguments()[0].to_string(), "Cat | Dog");
/// # Ok::<(), jl5::types::TextError>(())
/// ```
pub struct Calculus(RefCell<Analysis>);

impl Calculus {
    /// The library's classes and those of `source`, whose imports also apply to the types asked about.
    pub fn new(source: &str) -> Result<Self, TextError> {
        Self::of(Compiler::new().source("classes", source).check())
    }

    /// The classes of a checked program, under its type system and strategy.
    pub fn of(checked: Checked) -> Result<Self, TextError> {
        if checked.has_errors() {
            return Err(TextError::new(checked.diagnostics().to_vec(), checked.sources()));
        }
        Ok(Calculus(RefCell::new(checked.into_analysis())))
    }

    /// For finding types, and through them subtyping, derivations and joins.
    pub fn queries(&self) -> Queries<'_> {
        Queries::new(&self.0)
    }

    /// Infers the type arguments for a call of `method` on values of these types, whose result is
    /// assigned to `expected`. Nothing if the method has no type parameters.
    pub fn infer<'a>(
        &'a self,
        method: Method<'a>,
        args: &[Type<'a>],
        expected: Option<Type<'a>>,
    ) -> Option<Inference<'a>> {
        let queries = self.queries();
        queries.id_of(method.result());
        let args: Vec<_> = args.iter().map(|&ty| queries.id_of(ty)).collect();
        let expected = expected.map(|ty| queries.id_of(ty));
        let record = ask(&self.0, |program: &mut Program| program.ask_call(method.id, &args, expected))?;
        Call::new(queries, Rc::new(record)).inference()
    }
}
