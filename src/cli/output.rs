//! How diagnostics and other messages are written.

use super::{REFUSED, USAGE};
use clap::{Args, ColorChoice, ValueEnum};
use jl5::{Checked, Code, Diagnostic, Format};
use std::cell::OnceCell;
use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};

#[derive(Args, Default)]
pub struct Output {
    /// How to print diagnostics
    #[arg(long, global = true, value_enum, default_value = "human", value_name = "FORMAT")]
    message_format: MessageFormat,
    /// When to use colour
    #[arg(long, global = true, value_enum, default_value = "auto", value_name = "WHEN")]
    color: ColorChoice,
    /// Why a result could not be printed.
    #[arg(skip)]
    loss: OnceCell<io::Error>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum MessageFormat {
    /// With source lines and labels
    #[default]
    Human,
    /// One line each
    Short,
    /// One JSON object a line
    Json,
}

impl Output {
    pub fn format(&self) -> Format {
        let wants_color =
            || io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        match (self.message_format, self.color) {
            (MessageFormat::Short, _) => Format::Short,
            (MessageFormat::Json, _) => Format::Json,
            (MessageFormat::Human, ColorChoice::Always) => Format::Colored,
            (MessageFormat::Human, ColorChoice::Auto) if wants_color() => Format::Colored,
            (MessageFormat::Human, _) => Format::Human,
        }
    }

    /// Prints all diagnostics, and gives the exit status that they call for.
    pub fn diagnostics(&self, checked: &Checked) -> i32 {
        checked.notes().iter().for_each(|note| self.say("note", note));
        to_stderr(&checked.render(self.format()));
        if self.message_format == MessageFormat::Human && checked.has_errors() {
            to_stderr(&summary(checked.diagnostics()));
        }
        match checked.diagnostics().iter().find(|diagnostic| diagnostic.is_error()) {
            Some(first) if first.code == Code::Encoding => USAGE,
            Some(_) => REFUSED,
            None => 0,
        }
    }

    /// Prints an error that has no place in a source file, and hands `status` back.
    pub fn fail(&self, error: &dyn Display, status: i32) -> i32 {
        self.say("error", error);
        status
    }

    pub fn say(&self, severity: &str, message: &dyn Display) {
        to_stderr(&match self.message_format {
            MessageFormat::Json => {
                format!("{}\n", serde_json::json!({ "severity": severity, "message": message.to_string() }))
            }
            MessageFormat::Human | MessageFormat::Short => format!("{severity}: {message}\n"),
        });
    }

    /// Prints a command's result.
    pub fn result(&self, text: &str) {
        self.bytes(text.as_bytes());
    }

    pub fn bytes(&self, bytes: &[u8]) {
        if self.loss.get().is_none() {
            self.note(io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()));
        }
    }

    /// Takes note of how a write to standard output went. A reader that has gone away is no error.
    pub fn note(&self, written: io::Result<()>) {
        if let Some(error) = written.err().filter(|error| error.kind() != ErrorKind::BrokenPipe) {
            self.loss.get_or_init(|| error);
        }
    }

    /// The status to exit with: a command whose results were lost has failed, whatever it says.
    pub fn finish(&self, status: i32) -> i32 {
        self.loss.get().map_or(status, |error| self.fail(&format!("cannot write to standard output: {error}"), USAGE))
    }
}

/// One line of JSON. The controls above U+001F are escaped too, since a terminal would obey them.
pub fn json_line(value: &serde_json::Value) -> String {
    let mut line = String::new();
    for character in value.to_string().chars() {
        if character.is_ascii_graphic() || jl5::printable(character.encode_utf8(&mut [0; 4])).starts_with(character) {
            line.push(character);
        } else {
            line.extend(character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")));
        }
    }
    line + "\n"
}

/// Counts the diagnostics, and points to the guide to the first error.
fn summary(diagnostics: &[Diagnostic]) -> String {
    let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|diagnostic| diagnostic.is_error());
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let warnings =
        if warnings.is_empty() { String::new() } else { format!(" and {}", counted(warnings.len(), "warning")) };
    let hint = errors
        .first()
        .map_or(String::new(), |first| format!(" Run `jl5 explain {}` for the rule and an example.", first.code));
    format!("Found {}{warnings}.{hint}\n", counted(errors.len(), "error"))
}

pub fn to_stderr(text: &str) {
    // With standard error closed there is nowhere left to complain.
    let _ = io::stderr().write_all(text.as_bytes());
}
