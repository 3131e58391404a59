//! The arguments that name a program and say how to check it.

use super::{Output, USAGE};
use clap::{Args, ValueEnum};
use jl5::{Checked, ClassPath, Compiler, Encoding, System};
use std::ffi::OsString;
use std::mem::ManuallyDrop;
use std::path::PathBuf;

#[derive(Args)]
pub struct Input {
    /// Source files (.jl5 or .java), folders of them, or Maven or Gradle projects
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    system: SystemChoice,
    #[command(flatten)]
    reader: Reader,
}

#[derive(Args)]
pub struct Reader {
    /// The encoding of files that have no byte-order mark, such as windows-1252 [default: UTF-8]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    encoding: Option<Encoding>,
    #[command(flatten)]
    class_path: ClassPathChoice,
}

#[derive(Args)]
pub struct ClassPathChoice {
    /// Jars and folders of classes, separated as in PATH; DIR/* is all jars in DIR. Also -cp
    #[arg(long, visible_alias = "classpath", value_name = "ENTRIES")]
    class_path: Vec<OsString>,
}

impl ClassPathChoice {
    pub fn open(&self, output: &Output) -> Result<ClassPath, i32> {
        ClassPath::open(self.class_path.iter().flat_map(std::env::split_paths))
            .map_err(|error| output.fail(&error, USAGE))
    }
}

#[derive(Args)]
pub struct SystemChoice {
    /// One set of rules for all the program's files [default: union for .jl5; java, then union, for .java]
    #[arg(long, value_enum)]
    system: Option<SystemName>,
}

impl SystemChoice {
    pub fn apply(&self, compiler: Compiler) -> Compiler {
        self.system.map(System::from).into_iter().fold(compiler, Compiler::system)
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SystemName {
    /// Smith and Cartwright's system
    Union,
    /// No unions: the join of Smith's thesis
    Join,
    /// The inference of Java 5, as a baseline
    Java5,
    /// The choices of today's javac
    Java,
}

impl Input {
    /// The result is never freed, since the process ends with the command.
    pub fn check(&self, output: &Output) -> Result<ManuallyDrop<Checked>, i32> {
        self.check_for(None, output)
    }

    /// With a release, the program is for the JVM and sees the JDK as that release has it.
    pub fn check_for(&self, release: Option<u8>, output: &Output) -> Result<ManuallyDrop<Checked>, i32> {
        let compiler = self.system.apply(self.reader.read(&self.paths, output)?);
        Ok(ManuallyDrop::new(release.into_iter().fold(compiler, Compiler::release).check()))
    }
}

impl Reader {
    pub fn read(&self, paths: &[PathBuf], output: &Output) -> Result<Compiler, i32> {
        let compiler = self.encoding.into_iter().fold(Compiler::new(), Compiler::encoding);
        let compiler = compiler.class_path(self.class_path.open(output)?);
        paths.iter().try_fold(compiler, Compiler::path).map_err(|error| output.fail(&error, USAGE))
    }
}

impl From<SystemName> for System {
    fn from(name: SystemName) -> System {
        match name {
            SystemName::Union => System::Union,
            SystemName::Join => System::Join,
            SystemName::Java5 => System::Java5,
            SystemName::Java => System::Java,
        }
    }
}

pub fn parse_encoding(name: &str) -> Result<Encoding, String> {
    Encoding::named(name).ok_or_else(|| "no such encoding; try UTF-8, UTF-16LE, windows-1252 or Shift_JIS".to_owned())
}

/// Spells Java's `-cp` and `-classpath` as the parser knows them. The program's own arguments stay as they are.
pub fn respell_class_path(mut args: Vec<OsString>) -> Vec<OsString> {
    for arg in args.iter_mut().take_while(|arg| *arg != "--").filter(|arg| *arg == "-cp" || *arg == "-classpath") {
        *arg = "--class-path".into();
    }
    args
}
