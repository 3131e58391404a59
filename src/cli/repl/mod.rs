//! `jl5 repl`: gathers lines into inputs, and prints the replies.

mod lines;
mod streams;
mod terminal;

use super::input::{ClassPathChoice, SystemName};
use super::output::to_stderr;
use super::run::parse_size;
use super::{Output, REFUSED, Status, USAGE};
use clap::Args;
use jl5::{Repl, Reply, RunOptions};
use lines::{Line, Lines};
use std::ops::ControlFlow;
use std::path::PathBuf;
use streams::Screen;

#[derive(Args)]
pub struct Prompt {
    /// Files to load first
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The rules of inference
    #[arg(long, value_enum, default_value = "union")]
    system: SystemName,
    /// The most memory that objects may take, such as 64m or 2g [default: a quarter of the memory, as in Java]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_heap: Option<u64>,
    /// Run `assert` statements
    #[arg(short, long)]
    enable_assertions: bool,
    #[command(flatten)]
    class_path: ClassPathChoice,
}

impl Prompt {
    pub fn execute(self, output: &Output) -> Status {
        let screen = Screen::default();
        let status = self.converse(&screen, output);
        output.note(screen.outcome());
        status
    }

    fn converse(self, screen: &Screen, output: &Output) -> Status {
        let mut options = RunOptions::default();
        options.max_heap = self.max_heap;
        let class_path = self.class_path.open(output)?;
        let start = if self.enable_assertions { Repl::with_assertions } else { Repl::new };
        let repl = start(self.system.into(), &options, screen.streams().owning_process(terminal::restorer()));
        let mut repl = repl.map_err(|reason| output.fail(&reason, REFUSED))?.class_path(&class_path);
        let mut lines = Lines::open();
        if lines.is_terminal() {
            screen.say(concat!("jl5 ", env!("CARGO_PKG_VERSION"), ". Type :help for help, and :quit to leave."));
        }
        let mut evaluate = |input: &str| {
            let flow = repl.eval(input, |reply| print(reply, screen, output));
            screen.end_line();
            match flow {
                ControlFlow::Break(status) => Err(status),
                ControlFlow::Continue(()) if screen.has_failed() => Err(0),
                ControlFlow::Continue(()) => Ok(()),
            }
        };
        for file in &self.files {
            let unreadable = |error| output.fail(&format!("cannot read {file:?}: {error}"), USAGE);
            file.metadata().map_err(unreadable)?;
            evaluate(&format!(":load {}", file.display()))?;
        }
        let mut input = String::new();
        loop {
            match lines.next(input.is_empty()).map_err(|error| output.fail(&error, USAGE))? {
                Line::Text(line) => input += &(line + "\n"),
                Line::Dropped => input.clear(),
                Line::Undecodable => {
                    output.fail(&"a line of the input is not UTF-8", USAGE);
                    input.clear();
                }
                Line::End => return evaluate(input.trim_end()).map(|()| 0),
            }
            if !Repl::is_incomplete(&input) {
                let whole = std::mem::take(&mut input);
                lines.remember(whole.trim_end());
                evaluate(whole.trim_end())?;
            }
        }
    }
}

fn print(reply: Reply<'_>, screen: &Screen, output: &Output) {
    screen.end_line();
    match reply {
        Reply::Text(text) => screen.say(text),
        Reply::Diagnostic(diagnostic, sources) => to_stderr(&diagnostic.render(sources, output.format())),
        Reply::Error(message) => drop(output.fail(&message, REFUSED)),
        _ => {}
    }
}
