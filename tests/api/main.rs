//! The library as another crate uses it.

mod calculus;
mod plugins;
mod strategies;

use jl5::{Checked, Compiler, RunOptions, Streams};

fn source(text: &str) -> Compiler {
    Compiler::new().source("Main.jl5", text)
}

fn messages(checked: &Checked) -> Vec<&str> {
    checked.diagnostics().iter().map(|diagnostic| diagnostic.message.as_str()).collect()
}

/// What the program prints.
fn run(checked: &mut Checked) -> String {
    let program = checked.compile(None).unwrap_or_else(|error| panic!("{error}: {:?}", messages(checked)));
    let (streams, output, _) = Streams::captured(Vec::new());
    assert_eq!(program.run(&RunOptions::default(), streams).status(), 0);
    String::from_utf8(output.take()).unwrap()
}
