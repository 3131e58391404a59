//! The JVM back end: from the typed tree to class files, one class at a time. `docs/jvm.md` describes them.
//!
//! Invariant: the verifier accepts whatever is written. What the JVM cannot represent is an error.

mod class;
mod code;
mod context;
mod emit;
mod limits;
mod modifiers;
mod pool;

pub use modifiers::MODIFIER_BITS;

use std::cmp::Reverse;

use jl5_lang::{Diagnostic, FileId};
use jl5_typeck::calculus::ClassId;
use jl5_typeck::{Launch, Program};
use rustc_hash::FxHashSet;

use class::ClassWriter;
use context::Context;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The oldest Java that can load the classes.
    pub release: u8,
    pub source_file: bool,
    pub lines: bool,
    pub variables: bool,
    pub parameters: bool,
}

/// One class in the JVM's format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClassFile {
    /// Its path without `.class`, such as `java/util/Map$Entry`.
    pub name: String,
    /// The content of the file.
    pub bytes: Vec<u8>,
    /// The file that declares it. Nothing for a class of `jl5.util`.
    pub source: Option<FileId>,
}

/// A program as class files.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Classes {
    /// The program's classes and those of `jl5.util` that they use, sorted by name.
    pub files: Vec<ClassFile>,
    /// The class to give to `java`, with dots in its name.
    pub main_class: Option<String>,
}

/// Compiles all classes of a program that has no errors.
pub fn compile(source: &mut Program, options: Options, launch: Option<Launch>) -> Result<Classes, Vec<Diagnostic>> {
    let mut classes = source.all_user_classes();
    let (mut cx, mut files, mut names) = (Context::new(source, options), Vec::new(), FxHashSet::default());
    while !classes.is_empty() {
        // An inner class may ask the classes around it for accessors.
        classes.sort_by_cached_key(|&class| (cx.source.outermost(class), Reverse(cx.depth(class))));
        cx.note_nests(&classes);
        for class in classes {
            let file = ClassWriter::declared(&mut cx, class);
            if !names.insert(file.name.clone()) {
                cx.report(limits::same_class(cx.source.class(class).span(), &file.name));
            }
            files.push(file);
        }
        classes = cx.take_bundled();
    }
    for (package, file, annotations) in cx.source.annotated_packages() {
        files.push(ClassWriter::package_info(&mut cx, &package, file, &annotations));
    }
    let main_class = launch.map(|launch| {
        let launcher = ClassWriter::launcher(&mut cx, launch);
        let name = launcher.as_ref().map_or_else(|| cx.internal_name(launch.class), |file| file.name.clone());
        files.extend(launcher);
        name.replace('/', ".")
    });
    files.sort_by(|one, other| one.name.cmp(&other.name));
    cx.finish().map(|()| Classes { files, main_class })
}

/// Whether the JVM lacks this class of the library, so that it has to come with the program.
fn is_bundled(source: &Program, class: ClassId) -> bool {
    let class = source.class(class);
    class.is_library && class.package == "jl5.util"
}
