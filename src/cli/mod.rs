//! The command line: what it accepts, and which part does each command.

mod compare;
mod explain;
mod help;
mod input;
mod memory;
mod migrate;
mod output;
#[cfg(native)]
mod repl;
mod run;
mod script;
mod survey;
mod unify;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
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
    /// Write a stand-alone executable, or a jar
    Build(run::Build),
    /// Show how a generic call was inferred, or describe an error code
    Explain(explain::Explain),
    /// List the calls on which the four type systems differ
    Compare(compare::Compare),
    /// Pin Java 5's choices, so that a program keeps its meaning
    Migrate(migrate::Migrate),
    /// Print all general unifiers of subtype constraints
    Unify(unify::Unify),
    #[cfg(native)]
    /// Evaluate declarations and expressions, and show their types
    Repl(repl::Prompt),
    /// Print a script that completes jl5's arguments in a shell
    Completions(help::Completions),
}

pub fn run() -> i32 {
    #[cfg(unix)]
    // SAFETY: it touches no memory. A file that outgrows its limit is then an error that can be reported and undone.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN)
    };
    memory::prefer_large_pages();
    let mut grammar = help::with_examples(Cli::command());
    let is_command = |word: &std::ffi::OsStr| word == "help" || grammar.find_subcommand(word).is_some();
    let args = input::respell_class_path(script::as_run(std::env::args_os().collect(), is_command));
    let parsed = grammar.try_get_matches_from_mut(args).and_then(|matches| Cli::from_arg_matches(&matches));
    let Cli { command, output } = match parsed {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() => error.exit(),
        Err(help) => {
            let output = Output::default();
            output.note(help.print());
            return output.finish(0);
        }
    };
    let status = match command {
        Command::Run(run) => run.execute(&output),
        Command::Check(input) => input.check(&output).map(|checked| output.diagnostics(&checked)),
        Command::Build(build) => build.execute(&output),
        Command::Explain(explain) => explain.execute(&output),
        Command::Compare(compare) => compare.execute(&output),
        Command::Migrate(migrate) => migrate.execute(&output),
        Command::Unify(unify) => unify.execute(&output),
        #[cfg(native)]
        Command::Repl(prompt) => prompt.execute(&output),
        Command::Completions(completions) => completions.execute(Cli::command(), &output),
    };
    output.finish(status.unwrap_or_else(|status| status))
}
