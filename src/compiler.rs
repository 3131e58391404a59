//! Gathers sources and settings, and checks them.

use crate::inference::{Adapter, Strategy};
use crate::inputs::{Inputs, Search};
use crate::parsing::parse_files;
use crate::plugin::Pipeline;
use crate::{Checked, ClassPath, Diagnostic, Encoding, Plugin, ReadError, System, on_deep_stack};
use jl5_lang::{Origin, ast};
use jl5_typeck::Library;
use jl5_typeck::description::{FIRST_RELEASE, LAST_RELEASE};

use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The sources of one program, and how to check them.
#[derive(Default)]
pub struct Compiler {
    inputs: Inputs,
    plugins: Pipeline,
    strategy: Option<Box<dyn Strategy>>,
    system: Option<System>,
    class_path: ClassPath,
    release: Option<u8>,
    skips_fixes: bool,
}

impl Compiler {
    /// A compiler with no sources, for the default type system.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses one type system for all the program's own files. Without this, a `.jl5` file has
    /// [`System::Union`], and a `.java` file [`System::Java`], with a second try under the former for each body.
    #[must_use]
    pub fn system(self, system: System) -> Self {
        Self { system: Some(system), ..self }
    }

    /// Adds a plugin. [`Checked::plugin`] shows it again afterwards.
    #[must_use]
    pub fn plugin(mut self, plugin: impl Plugin) -> Self {
        self.plugins.add(Box::new(plugin));
        self
    }

    /// Sets the strategy that is asked first about each generic call in the program's own files.
    #[must_use]
    pub fn strategy(self, strategy: impl Strategy + 'static) -> Self {
        Self { strategy: Some(Box::new(strategy)), ..self }
    }

    /// Leaves out the help that changes code. Each such fix costs a further check, which is wasted on a
    /// caller that only wants the verdict.
    #[must_use]
    pub fn without_fixes(self) -> Self {
        Self { skips_fixes: true, ..self }
    }

    /// Sets the encoding of the files that [`Compiler::path`] reads from now on. The default is
    /// UTF-8, and a byte-order mark overrides either.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.inputs.encoding = Some(encoding);
        self
    }

    /// Sets the folders in which the class `a.B` is sought as `a/B.jl5` and `a/B.java`, if no file of the program
    /// declares it. The default is the folder in which the package starts, for each file that [`Compiler::path`] is
    /// given by name. With no folder, nothing is sought.
    #[must_use]
    pub fn source_path(mut self, roots: impl IntoIterator<Item = PathBuf>) -> Self {
        self.inputs.source_path = Some(roots.into_iter().collect());
        self
    }

    /// Sets the jars and folders in which a class is sought if no source declares it.
    #[must_use]
    pub fn class_path(self, class_path: ClassPath) -> Self {
        Self { class_path, ..self }
    }

    /// Shows `java.base` and multi-release jars as one release of Java has them, from 8 to 25; any other number
    /// means the nearest of those. Such a program is for the JVM: [`Checked::compile`] refuses it.
    #[must_use]
    pub fn release(self, release: u8) -> Self {
        Self { release: Some(release.clamp(FIRST_RELEASE, LAST_RELEASE)), ..self }
    }

    /// Adds a file from memory. Reports and stack traces call it `name`.
    #[must_use]
    pub fn source(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.inputs.sources.add(name, text.into(), Origin::User);
        self
    }

    /// Adds a file, or the `.jl5` and `.java` files in a folder and below it. Of a Maven or Gradle project it adds
    /// only the main sources.
    pub fn path(mut self, path: impl AsRef<Path>) -> Result<Self, ReadError> {
        self.inputs.add(path.as_ref())?;
        Ok(self)
    }

    /// Parses and checks the program. One with syntax errors is only parsed.
    pub fn check(mut self) -> Checked {
        on_deep_stack(|| {
            let (mut files, mut diagnostics) = (Vec::new(), Vec::new());
            let mut strategy = self.strategy.take().map(|strategy| Box::new(Adapter(strategy)) as _);
            let library = self.class_path.library(self.release);
            let program = loop {
                self.parse_new_files(&mut files, &mut diagnostics);
                let mut program = self.empty_program(library.clone());
                if diagnostics.iter().any(Diagnostic::is_error) || self.plugins.stopped_by().is_some() {
                    break program;
                }
                let search = self.inputs.search(&files).map(Rc::new);
                search.iter().for_each(|search| program.set_source_path(search.clone()));
                strategy.into_iter().for_each(|strategy| program.set_strategy(strategy));
                files.iter().for_each(|file| program.add_file(file));
                program.check_files();
                let found = search.as_deref().map(Search::take_found).unwrap_or_default();
                if found.is_empty() {
                    diagnostics.extend(program.take_diagnostics());
                    search.iter().for_each(|search| search.explain(&mut diagnostics, &program.sources));
                    self.class_path.explain(&mut diagnostics);
                    self.plugins.after_check(&mut program, &diagnostics);
                    break program;
                }
                found.iter().for_each(|path| self.inputs.add_found(path));
                strategy = program.take_strategy();
            };
            self.plugins.hand_over(&program.sources, &mut diagnostics);
            Checked::new(program, diagnostics, self.inputs, self.class_path, self.plugins)
        })
    }

    /// Parses the files that were read since the last call, and shows them to the plugins.
    fn parse_new_files(&mut self, files: &mut Vec<ast::File>, diagnostics: &mut Vec<Diagnostic>) {
        if !self.inputs.faults.is_empty() {
            return diagnostics.append(&mut self.inputs.faults);
        }
        let known = files.len();
        let texts: Vec<_> = self.inputs.sources.files().skip(known).map(|(id, file)| (id, file.text())).collect();
        for (file, faults) in parse_files(&texts) {
            files.push(file);
            diagnostics.extend(faults);
        }
        if !diagnostics.iter().any(Diagnostic::is_error) {
            diagnostics.extend(self.plugins.after_parse(&mut self.inputs.sources, &mut files[known..]));
        }
    }

    fn empty_program(&self, library: Library) -> jl5_typeck::Program {
        let mut program = jl5_typeck::Program::new(self.inputs.sources.clone(), library, self.system);
        if self.skips_fixes {
            program.skip_fixes();
        }
        if self.plugins.watches_calls() {
            program.record_calls();
        }
        program
    }
}
