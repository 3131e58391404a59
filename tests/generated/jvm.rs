//! Runs programs on the JVM, many in one process.

use crate::jdk;
use jl5::{ClassOptions, Classes, Code, Compiler, Format, Main};
use std::io::{self, BufWriter, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, Mutex};

static HAS_JAVA: LazyLock<bool> = LazyLock::new(jdk::has_java);
/// Those that are free. Each ends when its input does.
static RUNNERS: Mutex<Vec<Child>> = Mutex::new(Vec::new());

/// Fails unless the program prints `expected`. False if there is no JVM, or it cannot represent the program.
pub fn prints(text: &str, expected: &str) -> Result<bool, String> {
    let mut options = ClassOptions::default();
    options.main = Main::First;
    let mut checked = Compiler::new().release(options.release).source("Main.jl5", text).check();
    let classes = match checked.compile_classes(&options) {
        Ok(classes) if *HAS_JAVA => classes,
        Err(_) if checked.diagnostics().iter().any(|report| report.code != Code::NotOnJvm) => {
            return Err(format!("for the JVM, reported:\n{}", checked.render(Format::Short)));
        }
        _ => return Ok(false),
    };
    match run(&classes).map_err(|error| format!("the JVM is lost: {error}"))? {
        output if output == expected => Ok(true),
        output => Err(format!("the JVM printed\n{output}and not\n{expected}")),
    }
}

fn run(classes: &Classes) -> io::Result<String> {
    let free = RUNNERS.lock().unwrap().pop();
    let mut runner = free.map_or_else(start, Ok)?;
    let mut input = BufWriter::new(runner.stdin.as_mut().expect("piped"));
    let mut send =
        |bytes: &[u8]| input.write_all(&(bytes.len() as u32).to_be_bytes()).and_then(|()| input.write_all(bytes));
    send(classes.main_class.as_deref().unwrap_or_default().as_bytes())?;
    classes.files.iter().try_for_each(|file| send(file.name.as_bytes()).and_then(|()| send(&file.bytes)))?;
    send(b"")?;
    input.flush()?;
    drop(input);
    let (pipe, mut length, mut output) = (runner.stdout.as_mut().expect("piped"), [0; 4], String::new());
    pipe.read_exact(&mut length)?;
    pipe.take(u32::from_be_bytes(length).into()).read_to_string(&mut output)?;
    RUNNERS.lock().unwrap().push(runner);
    Ok(output)
}

fn start() -> io::Result<Child> {
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/generated/Runner.java");
    let mut java = Command::new("java");
    java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx256m", source]);
    java.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()
}
