//! A program as class files: writes them out, and starts `java` on them.

mod installed;
mod jar;
mod options;

pub use installed::installed_release;
pub use options::{ClassOptions, Main};

use crate::{BuildError, ClassFile, ClassPath, InputFile};
use jl5_codegen::destination::{Scratch, spare_sources, unwritable, write_whole};
use jl5_codegen::jvm;
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

/// The result of [`crate::Checked::compile_classes`].
#[derive(Clone, Debug)]
pub struct Classes {
    /// The program's classes, and those of `jl5.util` that it uses.
    pub files: Vec<ClassFile>,
    /// The binary name of the class that `java` starts. It is a generated one if Java 17 could not start the `main`.
    pub main_class: Option<String>,
    sources: Vec<PathBuf>,
    class_path: Vec<PathBuf>,
}

/// A [`Command`] that starts a program on the JVM. Its classes stay on disk until this is dropped.
pub struct JavaCommand {
    command: Command,
    _classes: Scratch,
}

impl Classes {
    pub(crate) fn new(compiled: jvm::Classes, inputs: &[InputFile], class_path: &ClassPath) -> Self {
        let sources = inputs.iter().map(|input| input.path.clone()).collect();
        Classes {
            files: compiled.files,
            main_class: compiled.main_class,
            sources,
            class_path: class_path.paths().map(Path::to_owned).collect(),
        }
    }

    /// Writes a jar, whose manifest names the main class and the class path. The same classes give the same bytes.
    ///
    /// It appears whole or not at all, and never in the place of a source file.
    pub fn write_jar(&self, path: impl AsRef<Path>) -> Result<(), BuildError> {
        let path = path.as_ref();
        spare_sources(path, &self.sources)?;
        let write = || {
            // A library leaves its dependencies to the build that uses it.
            let linked = if self.main_class.is_some() { &self.class_path[..] } else { &[] };
            let links = linked.iter().map(|entry| jar::link(&path.with_file_name("."), entry));
            let links = links.collect::<io::Result<Vec<_>>>()?;
            write_whole(path, &jar::pack(&self.files, self.main_class.as_deref(), &links)?)
        };
        write().map_err(unwritable(path))
    }

    /// Writes each class to `folder/a/b/C.class`, and makes the folders. Other files there are left alone.
    pub fn write_folder(&self, folder: impl AsRef<Path>) -> Result<(), BuildError> {
        let folder = folder.as_ref();
        spare_sources(folder, &self.sources)?;
        fs::create_dir_all(folder).map_err(unwritable(folder))?;
        for class in &self.files {
            let path = folder.join(format!("{}.class", class.name));
            let write = || fs::write(&path, &class.bytes);
            let written = write().or_else(|_| fs::create_dir_all(path.with_file_name("")).and_then(|()| write()));
            written.map_err(unwritable(&path))?;
        }
        Ok(())
    }

    /// Prepares `java FLAGS -cp … MAIN`, to which the program's arguments can be added. It is the `java` of
    /// `JAVA_HOME`, or else of the `PATH`.
    pub fn java(&self, flags: &[String]) -> Result<JavaCommand, BuildError> {
        let main_class = self.main_class.as_ref().ok_or(BuildError::Compile("no main class was chosen".into()))?;
        let scratch = Scratch::temporary()?;
        let jar = scratch.path().join("program.jar");
        jar::pack(&self.files, None, &[]).and_then(|bytes| fs::write(&jar, bytes)).map_err(unwritable(&jar))?;
        let class_path = env::join_paths([&jar].into_iter().chain(&self.class_path));
        let class_path = class_path.map_err(|error| BuildError::Compile(format!("in the class path, a {error}")))?;
        let mut command = Command::new(installed::launcher());
        // As on the native target, whatever the locale. The console of Windows keeps its own encoding.
        let streams: &[&str] = if cfg!(windows) { &["file"] } else { &["file", "stdout", "stderr"] };
        command.args(streams.iter().map(|stream| format!("-D{stream}.encoding=UTF-8")));
        command.args(flags).arg("-cp").arg(class_path).arg(main_class);
        Ok(JavaCommand { command, _classes: scratch })
    }
}

impl Deref for JavaCommand {
    type Target = Command;

    fn deref(&self) -> &Command {
        &self.command
    }
}

impl DerefMut for JavaCommand {
    fn deref_mut(&mut self) -> &mut Command {
        &mut self.command
    }
}
