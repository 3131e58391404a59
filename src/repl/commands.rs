//! The commands that start with a colon.
//!
//! Invariant: only `:load` runs code or defines anything.

use super::{Progress, Stop, Turn, pieces};
use crate::{Span, System};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{env, fs};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Type,
    Subtype,
    Explain,
    System,
    Load,
    List,
    Help,
    Quit,
}

struct Command {
    name: &'static str,
    /// In brackets if it may be left out.
    argument: &'static str,
    summary: &'static str,
    action: Action,
}

const fn command(name: &'static str, argument: &'static str, summary: &'static str, action: Action) -> Command {
    Command { name, argument, summary, action }
}

/// A prefix means the first that has it.
const COMMANDS: [Command; 9] = [
    command("type", "EXPR", "Show the type of an expression, without running it", Action::Type),
    command("subtype", "S <: T", "Say whether S is a subtype of T, and by which rules", Action::Subtype),
    command("explain", "EXPR", "Show how each generic call in an expression is inferred", Action::Explain),
    command("system", "[NAME]", "Show or set the type system: union, join, java5 or java", Action::System),
    command("load", "FILE", "Evaluate a file of declarations and statements", Action::Load),
    command("list", "", "List the imports and definitions", Action::List),
    command("help", "", "Show this text", Action::Help),
    command("quit", "", "Leave; so does Ctrl-D", Action::Quit),
    command("exit", "", "The same as :quit", Action::Quit),
];

const SYSTEMS: [(&str, System); 4] =
    [("union", System::Union), ("join", System::Join), ("java5", System::Java5), ("java", System::Java)];

const INTRODUCTION: &str = "Type an expression, a statement, a variable, a method, a class or an import.
The last semicolon is optional, and results are named $1, $2 and so on.
Unfinished input goes on in the next line; Ctrl-C drops it.
";

fn find(prefix: &str) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| !prefix.is_empty() && command.name.starts_with(prefix))
}

pub(super) fn is_known(name: &str) -> bool {
    COMMANDS.iter().any(|command| command.name == name) || name == "q"
}

pub(super) fn takes_code(name: &str) -> bool {
    find(name).is_some_and(|command| matches!(command.action, Action::Type | Action::Explain))
}

impl Turn<'_> {
    pub(super) fn command(&mut self, span: Span) -> Progress {
        let (name, offset) = pieces::command(self.text(span)).unwrap_or_default();
        let argument = self.part(span, offset..self.text(span).len());
        let Some(command) = find(name) else {
            return Err(self.fail(&format!("there is no command `:{name}`; `:help` lists them")));
        };
        let is_given = argument.start < argument.end;
        if !command.argument.starts_with('[') && is_given == command.argument.is_empty() {
            return Err(self.fail(&format!("write `{}`", usage(command))));
        }
        match command.action {
            Action::Type => return self.show_type(argument),
            Action::Subtype => return self.subtype(argument),
            Action::Explain => return self.explain(argument),
            Action::System => return self.choose_system(argument),
            Action::Load => return self.load(argument),
            Action::List => self.list(),
            Action::Help => {
                let lines = COMMANDS.map(|command| format!("\n  {:<16} {}", usage(&command), command.summary));
                self.say(&format!("{INTRODUCTION}{}", lines.concat()));
            }
            Action::Quit => return Err(Stop::Exit(0)),
        }
        Ok(())
    }

    fn choose_system(&mut self, argument: Span) -> Progress {
        let (wanted, current) = (self.text(argument), self.session.program.system());
        let is_meant = |&(name, system): &(&str, System)| name == wanted || (wanted.is_empty() && system == current);
        let Some((name, system)) = SYSTEMS.into_iter().find(is_meant) else {
            return Err(self.fail(&format!("there is no system `{wanted}`; choose union, join, java5 or java")));
        };
        self.session.program.set_system(system);
        self.say(&format!("system: {name}"));
        Ok(())
    }

    fn load(&mut self, argument: Span) -> Progress {
        let written = self.text(argument).trim_matches(['"', '\'']).to_owned();
        let in_home = written.strip_prefix("~/").zip(env::home_dir()).map(|(rest, home)| home.join(rest));
        let path = in_home.unwrap_or_else(|| PathBuf::from(&written));
        let bytes = read(&path).map_err(|error| self.fail(&format!("cannot read {written}: {error}")))?;
        let identity = fs::canonicalize(&path).unwrap_or(path);
        if self.loading.contains(&identity) {
            return Err(self.fail(&format!("{written} loads itself")));
        }
        let (file, decoded) = self.session.program.sources.add_bytes(written, &bytes, None);
        decoded.map_err(|diagnostic| self.refuse(&[*diagnostic]))?;
        self.loading.push(identity);
        let progress = self.evaluate_file(file);
        self.loading.pop();
        progress
    }
}

fn usage(command: &Command) -> String {
    format!(":{} {}", command.name, command.argument).trim_end().to_owned()
}

/// One byte over the limit is enough to be refused for it.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(jl5_lang::limits::MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
