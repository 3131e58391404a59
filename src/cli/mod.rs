//! The command line: what it accepts, and which part does each command.

mod input;
mod output;
mod run;
mod unify;

use clap::{Parser, Subcommand};
use input::Input;
use output::Output;

/// The program, or the question about it, has errors.
const REFUSED: i32 = 1;
/// The command line is wrong, or its input unreadable.
const USAGE: i32 = 2;

/// An exit status either way; an error has been reported already.
type Status = Result<i32, i32>;

#[derive(Parser)]
#[command(name = "jl5", version, about = "Java with lower bounds, intersections, unions and sound inference")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    output: Output,
}

#[derive(Subcommand)]
enum Command {
    /// Check, compile and run a program
    Run(run::Run),
    /// Report all errors in a program
    Check(Input),
    /// Write a stand-alone executable
    Build(run::Build),
    /// Print all general unifiers of subtype constraints
    Unify(unify::Unify),
}

pub fn run() -> i32 {
    let Cli { command, output } = Cli::parse();
    let status = match command {
        Command::Run(run) => run.execute(&output),
        Command::Check(input) => input.check(&output).map(|checked| output.diagnostics(&checked)),
        Command::Build(build) => build.execute(&output),
        Command::Unify(unify) => unify.execute(&output),
    };
    status.unwrap_or_else(|status| status)
}
