//! How to compile a program for the JVM.

use jl5_codegen::jvm;
use std::ops::RangeInclusive;

/// What [`crate::Checked::compile_classes`] writes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClassOptions {
    /// The oldest Java that can load the classes, from 17 to 25. Any other number means the nearest of these.
    pub release: u8,
    /// Records the name of each source file.
    pub source_file: bool,
    /// Records line numbers.
    pub lines: bool,
    /// Records local variables, for debuggers and for the messages of null checks.
    pub variables: bool,
    /// Records the names of parameters, for reflection.
    pub parameters: bool,
    /// Where the program starts.
    pub main: Main,
}

/// Which class's `main` method starts a program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Main {
    /// None does, as in a library.
    #[default]
    None,
    /// The first, if there is one.
    IfAny,
    /// The first; a program without one is refused.
    First,
    /// That of the class with this name.
    Named(String),
}

impl Default for ClassOptions {
    fn default() -> Self {
        ClassOptions {
            release: 17,
            source_file: true,
            lines: true,
            variables: true,
            parameters: false,
            main: Main::None,
        }
    }
}

impl ClassOptions {
    /// The versions of Java that classes can be written for.
    pub const RELEASES: RangeInclusive<u8> = 17..=25;

    pub(crate) fn backend(&self) -> jvm::Options {
        let &ClassOptions { release, source_file, lines, variables, parameters, .. } = self;
        jvm::Options {
            release: release.clamp(*Self::RELEASES.start(), *Self::RELEASES.end()),
            source_file,
            lines,
            variables,
            parameters,
        }
    }
}
