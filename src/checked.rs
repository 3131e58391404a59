//! A checked program: its diagnostics, and the way on to code.

use crate::inputs::Inputs;
use crate::plugin::Pipeline;
use crate::{
    ClassOptions, ClassPath, Classes, Code, Diagnostic, Format, InputFile, Main, Plugin, Sources, Span, on_deep_stack,
};
use jl5_codegen::jvm;
use jl5_typeck::calculus::ClassId;
use std::fmt;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
#[cfg(native)]
use {
    crate::Program,
    jl5_codegen::erase::{Assertions, EraseError, Eraser},
};

/// The result of [`crate::Compiler::check`].
pub struct Checked {
    program: Analysis,
    diagnostics: Vec<Diagnostic>,
    inputs: Vec<InputFile>,
    notes: Vec<String>,
    class_path: ClassPath,
    plugins: Pipeline,
}

/// The checker's state, which can be dropped on any stack.
pub(crate) struct Analysis(ManuallyDrop<Box<jl5_typeck::Program>>);

/// Why a program could not be compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompileError {
    /// The program has errors; they are in [`Checked::diagnostics`].
    Refused,
    /// No class has the name that was asked for.
    NoSuchClass(String),
    /// The plugin of this name has stopped the run, though it reported no error.
    Stopped(String),
    /// Class files were asked for, but the program was checked without [`crate::Compiler::release`].
    NoRelease,
    /// The program was checked against a [`crate::Compiler::release`], which has no native code.
    ForJvm,
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CompileError::Refused => f.write_str("the program has errors"),
            CompileError::NoRelease => f.write_str("a program for the JVM must be checked against a release of Java"),
            CompileError::ForJvm => f.write_str("a program that is checked for a release of Java needs the JVM target"),
            CompileError::Stopped(name) => write!(f, "the plugin `{}` stopped the run", jl5_lang::printable(name)),
            CompileError::NoSuchClass(name) => write!(f, "the program has no class `{}`", jl5_lang::printable(name)),
        }
    }
}

impl std::error::Error for CompileError {}

impl Checked {
    pub(crate) fn new(
        program: jl5_typeck::Program,
        diagnostics: Vec<Diagnostic>,
        inputs: Inputs,
        class_path: ClassPath,
        plugins: Pipeline,
    ) -> Self {
        let program = Analysis(ManuallyDrop::new(Box::new(program)));
        Checked { program, diagnostics, inputs: inputs.files, notes: inputs.notes, class_path, plugins }
    }

    pub(crate) fn into_analysis(self) -> Analysis {
        self.program
    }

    /// The first plugin of this type, with whatever it has gathered.
    pub fn plugin<P: Plugin>(&self) -> Option<&P> {
        self.plugins.find()
    }

    /// The files that were read from disk, in order.
    pub fn inputs(&self) -> &[InputFile] {
        &self.inputs
    }

    /// The class path that the program was checked against.
    pub fn class_path(&self) -> &ClassPath {
        &self.class_path
    }

    /// Choices that were made for the user and have no place in a file, such as which of several `main` methods runs.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Errors and warnings, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The files that spans refer to: the program's, and those of the library that it needed.
    pub fn sources(&self) -> &Sources {
        &self.program.sources
    }

    /// All diagnostics as text.
    pub fn render(&self, format: Format) -> String {
        let gap = if matches!(format, Format::Human | Format::Colored) { "\n" } else { "" };
        self.diagnostics.iter().map(|diagnostic| diagnostic.render(self.sources(), format) + gap).collect()
    }

    /// Erases all that `main` can reach: the `main` of the class with this name, or else the first.
    #[cfg(native)]
    pub fn compile(&mut self, main_class: Option<&str>) -> Result<Program, CompileError> {
        self.erase(main_class, Assertions::Disabled)
    }

    /// Like [`Checked::compile`], but the program's own `assert` statements run, as under `java -ea`.
    #[cfg(native)]
    pub fn compile_with_assertions(&mut self, main_class: Option<&str>) -> Result<Program, CompileError> {
        self.erase(main_class, Assertions::Enabled)
    }

    /// Compiles every class of the program for the JVM. Calls link to the JDK's own methods, so the program must
    /// have been checked against those, with [`crate::Compiler::release`].
    pub fn compile_classes(&mut self, options: &ClassOptions) -> Result<Classes, CompileError> {
        self.may_go_on()?;
        self.program.release().ok_or(CompileError::NoRelease)?;
        on_deep_stack(|| {
            let reported = self.diagnostics.len();
            let launch = match &options.main {
                Main::None => None,
                Main::IfAny => self.find_main(None).inspect_err(|_| self.diagnostics.truncate(reported)).ok(),
                Main::First => Some(self.find_main(None)?),
                Main::Named(name) => Some(self.find_main(Some(name))?),
            };
            let classes = jvm::compile(&mut self.program, options.backend(), launch);
            // A class file may turn out to be faulty only now.
            self.diagnostics.extend(self.program.take_diagnostics());
            self.may_go_on()?;
            classes.map(|classes| Classes::new(classes, &self.inputs, &self.class_path)).map_err(|errors| {
                self.diagnostics.extend(errors);
                CompileError::Refused
            })
        })
    }

    #[cfg(native)]
    fn erase(&mut self, main_class: Option<&str>, assertions: Assertions) -> Result<Program, CompileError> {
        self.may_go_on()?;
        if self.program.release().is_some() {
            return Err(CompileError::ForJvm);
        }
        on_deep_stack(|| {
            let launch = self.find_main(main_class)?;
            let mut eraser = Eraser::new(&mut self.program, true, assertions);
            let entry = eraser.launch(&mut self.program, launch);
            self.diagnostics.extend(self.program.take_diagnostics());
            match entry {
                Ok(entry) => {
                    let erased = eraser.into_program();
                    self.plugins.after_erase(&erased);
                    self.plugins.hand_over(&self.program.sources, &mut self.diagnostics);
                    self.may_go_on().map(|()| Program::new(erased, entry, &self.inputs))
                }
                Err(EraseError::NoCode(reports)) => {
                    self.diagnostics.extend(reports);
                    Err(CompileError::Refused)
                }
                Err(EraseError::Unchecked) if self.has_errors() => Err(CompileError::Refused),
                Err(error) => Err(self.refuse(Diagnostic::new(
                    Code::StaticContext,
                    self.program.class(launch.class).span(),
                    error.to_string(),
                ))),
            }
        })
    }

    fn may_go_on(&self) -> Result<(), CompileError> {
        match self.plugins.stopped_by() {
            _ if self.has_errors() => Err(CompileError::Refused),
            Some(name) => Err(CompileError::Stopped(name.to_owned())),
            None => Ok(()),
        }
    }

    fn find_main(&mut self, name: Option<&str>) -> Result<jl5_typeck::Launch, CompileError> {
        let program = &mut *self.program;
        let top_level = program.user_classes().to_vec();
        let nested: Vec<ClassId> =
            top_level.iter().flat_map(|&class| program.with_nested(class).split_off(1)).collect();
        let mut classes = [top_level, nested].concat();
        if let Some(name) = name {
            classes.retain(|&class| {
                let class = program.class(class);
                class.name == name || class.binary_name == name || class.binary_name.replace('$', ".") == name
            });
            classes.first().ok_or_else(|| CompileError::NoSuchClass(name.to_owned()))?;
        } else if let Some(first_found) = self.inputs.iter().find(|input| input.is_found) {
            classes.retain(|&class| program.class(class).span().file < first_found.file);
        }
        let launches = program.launches(&classes);
        if let Some(&first) = launches.first() {
            let names: Vec<String> = launches.iter().map(|launch| program.qualified_name(launch.class)).collect();
            self.notes.extend(choice_of_main(&names).filter(|note| !self.notes.contains(note)));
            return Ok(first);
        }
        let near_miss = classes.iter().find_map(|&class| program.members(class).methods_named("main").first().copied());
        let start = program.sources.files().next().map(|(file, _)| Span { file, start: 0, end: 0 });
        let span = near_miss
            .map(|method| program.method(method).span)
            .or(classes.first().map(|&class| program.class(class).span()));
        let diagnostic =
            span.or(start).map(|span| Diagnostic::new(Code::NoMain, span, "there is no `main` method to run"));
        let diagnostic = diagnostic.ok_or(CompileError::Refused)?;
        Err(self.refuse(diagnostic.help("declare `void main()` or `public static void main(String[] args)`")))
    }

    fn refuse(&mut self, diagnostic: Diagnostic) -> CompileError {
        self.diagnostics.push(diagnostic);
        CompileError::Refused
    }
}

/// Says that the first of these classes is started, if there is a choice.
fn choice_of_main(classes: &[String]) -> Option<String> {
    const LISTED: usize = 4;
    let (first, others) = classes.split_first().filter(|(_, others)| !others.is_empty())?;
    let listed: Vec<String> = others.iter().take(LISTED).map(|name| format!("`{name}`")).collect();
    let more = if others.len() > LISTED { format!(" or {} more", others.len() - LISTED) } else { String::new() };
    let note = format!("the program starts at `{first}.main`; `--main CLASS` can choose {}{more}", listed.join(", "));
    Some(jl5_lang::printable(&note).to_string())
}

impl Deref for Analysis {
    type Target = jl5_typeck::Program;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Analysis {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl Drop for Analysis {
    fn drop(&mut self) {
        // SAFETY: the field is never used again. Typed trees are dropped by recursion, hence the stack.
        on_deep_stack(|| unsafe { ManuallyDrop::drop(&mut self.0) });
    }
}
