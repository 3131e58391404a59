//! The `jl5c` command: jl5's JVM target behind javac's command line, for build tools.

mod arguments;
mod lint;
#[path = "../../cli/memory.rs"]
mod memory;
mod processors;
mod report;
mod words;

use arguments::Arguments;
use jl5::{Checked, ClassOptions, ClassPath, Classes, CompileError, Compiler, ReadError};
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::Path;

/// The sources have errors.
const REFUSED: i32 = 1;
/// The command line is wrong, or a file cannot be read or written.
const USAGE: i32 = 2;

/// Build tools read the first number as the version of Java.
const VERSION: &str = concat!("javac 25 (jl5c ", env!("CARGO_PKG_VERSION"), ")\n");

fn main() {
    memory::prefer_large_pages();
    let status = run().unwrap_or_else(|message| {
        to_stderr(&format!("error: {}\n", jl5::printable(&message)));
        USAGE
    });
    std::process::exit(status);
}

fn run() -> Result<i32, String> {
    let arguments = Arguments::parse(words::expand(std::env::args_os().skip(1))?)?;
    let asked = [(arguments.wants_version, VERSION), (arguments.wants_help, include_str!("help.txt"))];
    for (_, text) in asked.iter().filter(|(is_asked, _)| *is_asked) {
        io::stdout().write_all(text.as_bytes()).map_err(|error| format!("cannot write to standard output: {error}"))?;
    }
    if !arguments.files.is_empty() {
        return compile(&arguments);
    }
    match arguments.wants_version || arguments.wants_help {
        true => Ok(0),
        false => Err("no source files; `jl5c --help` lists the options".to_owned()),
    }
}

fn compile(arguments: &Arguments) -> Result<i32, String> {
    let class_path = ClassPath::open(arguments.class_path()).map_err(|error| error.to_string())?;
    processors::refuse(arguments, &class_path)?;
    // The process ends with the command, so nothing is freed.
    let mut checked = ManuallyDrop::new(compiler(arguments, class_path).map_err(|error| error.to_string())?.check());
    let mut options = ClassOptions::default();
    let (release, warning) = arguments.written_release();
    to_stderr(&warning.unwrap_or_default());
    (options.release, options.parameters) = (release, arguments.parameters);
    (options.source_file, options.lines, options.variables) =
        (arguments.debug.source_file, arguments.debug.lines, arguments.debug.variables);
    let compiled = checked.compile_classes(&options);
    let (text, is_refused) = report::render(&checked, &arguments.lint);
    to_stderr(&text);
    match compiled {
        Ok(classes) if !is_refused => write(classes, &checked, arguments).map(|()| 0),
        Ok(_) | Err(CompileError::Refused) => Ok(REFUSED),
        Err(error) => Err(error.to_string()),
    }
}

fn compiler(arguments: &Arguments, class_path: ClassPath) -> Result<Compiler, ReadError> {
    let folders = || class_path.paths().filter(|entry| entry.is_dir()).map(Path::to_owned).collect();
    let compiler = Compiler::new().source_path(arguments.source_path.clone().unwrap_or_else(folders));
    let release = arguments.release.or_else(jl5::installed_release).unwrap_or(*ClassOptions::RELEASES.end());
    let compiler = arguments.encoding.into_iter().fold(compiler, Compiler::encoding);
    arguments.files.iter().try_fold(compiler.class_path(class_path).release(release), Compiler::path)
}

fn write(mut classes: Classes, checked: &Checked, arguments: &Arguments) -> Result<(), String> {
    let input = |file| checked.inputs().binary_search_by_key(&file, |input| input.file).map(|at| &checked.inputs()[at]);
    if !arguments.writes_found {
        classes.files.retain(|class| class.source.is_none_or(|file| !input(file).is_ok_and(|input| input.is_found)));
    }
    if let Some(folder) = &arguments.output {
        return classes.write_folder(folder).map_err(|error| error.to_string());
    }
    // Without `-d` a class lies beside its source.
    for class in classes.files.extract_if(.., |class| class.source.is_some()) {
        let source = class.source.map_or("", |file| checked.sources().file(file).name());
        let name = class.name.rsplit('/').next().unwrap_or_default();
        let path = Path::new(source).with_file_name(format!("{name}.class"));
        std::fs::write(&path, &class.bytes).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    classes.write_folder(".").map_err(|error| error.to_string())
}

fn to_stderr(text: &str) {
    // With standard error closed there is nowhere left to complain.
    let _ = io::stderr().write_all(text.as_bytes());
}
