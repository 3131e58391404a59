//! What a back end asks about the annotations of a program without errors.

use super::Program;
use crate::Declarations;
use crate::annotation::{self, Annotation, Declaration, TypeAnnotation, Value};
use crate::calculus::Name;
use crate::env::Env;
use crate::symbols::MethodId;
use jl5_lang::FileId;

impl Program {
    /// Those that apply to the declaration itself, with repeated ones in their container. The members that are made
    /// for a record's component get those of the component that can stand on them.
    pub fn annotations(&mut self, declaration: Declaration) -> Vec<Annotation> {
        again(&mut self.decls, |decls| annotation::applied_to(decls, declaration))
    }

    /// Those on the types in a class's header, a variable's type, or a method's signature with its parameters.
    pub fn type_annotations(&mut self, declaration: Declaration) -> Vec<TypeAnnotation> {
        again(&mut self.decls, |decls| annotation::in_signature(decls, declaration))
    }

    /// What follows `default` in an element of an annotation interface.
    pub fn element_default(&mut self, element: MethodId) -> Option<Value> {
        again(&mut self.decls, |decls| annotation::element_default(decls, element))
    }

    /// Each package with annotations, and the file that holds them.
    pub fn annotated_packages(&mut self) -> Vec<(Name, FileId, Vec<Annotation>)> {
        let describe = |&(index, unit): &(usize, _)| {
            let (file, env) = (&self.files[index], Env::new(unit, true));
            let annotations = again(&mut self.decls, |decls| annotation::applied_to_package(decls, file, &env));
            (self.decls.unit(unit).package.clone(), file.id, annotations)
        };
        self.annotated_files.iter().map(describe).collect()
    }
}

/// Repeats work whose warnings have been given.
fn again<T>(decls: &mut Declarations, work: impl FnOnce(&mut Declarations) -> T) -> T {
    decls.with_log(decls.log().branch(), work).0
}
