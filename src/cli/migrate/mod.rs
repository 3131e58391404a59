//! `jl5 migrate`: pins Java's choices where the paper's system would choose otherwise and it matters (§4).
//!
//! Invariant: text is only ever inserted, and nothing is printed or written before it has been checked again.

mod meaning;
mod pins;
mod search;

use super::input::Reader;
use super::output::to_stderr;
use super::{Output, REFUSED, Status, USAGE};
use clap::{Args, ValueEnum};
use jl5::{Checked, Code, Diagnostic, Format, Rewrite, System, printable};
use std::path::PathBuf;

#[derive(Args)]
pub struct Migrate {
    /// Source files (.jl5 or .java), or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Replace the files instead of printing them
    #[arg(long)]
    write: bool,
    /// The system that the program was written for
    #[arg(long, value_enum, default_value = "java5")]
    from: Baseline,
    #[command(flatten)]
    reader: Reader,
}

#[derive(Clone, Copy, ValueEnum)]
enum Baseline {
    /// The inference of Java 5
    Java5,
    /// The choices of today's javac
    Java,
}

impl Baseline {
    fn system(self) -> System {
        match self {
            Baseline::Java5 => System::Java5,
            Baseline::Java => System::Java,
        }
    }

    fn flag(self) -> &'static str {
        match self {
            Baseline::Java5 => "java5",
            Baseline::Java => "java",
        }
    }

    fn language(self) -> &'static str {
        match self {
            Baseline::Java5 => "Java 5",
            Baseline::Java => "Java",
        }
    }
}

impl Migrate {
    pub fn execute(self, output: &Output) -> Status {
        let compiler = self.reader.read(&self.paths, output)?.system(self.from.system());
        let original = compiler.plugin(meaning::Meaning::default()).plugin(pins::Finder::default()).check();
        if original.has_errors() {
            let status = output.diagnostics(&original);
            let flag = self.from.flag();
            return Err(output.fail(&format!("only a program that `--system {flag}` accepts can be migrated"), status));
        }
        let migration = search::migrate(&original, self.from);
        if self.write {
            write(&original, &migration.texts, output)?;
        } else {
            print(&original, &migration.texts, output)?;
        }
        for (span, reason) in &migration.unmended {
            let diagnostic =
                Diagnostic::new(Code::Plugin, *span, format!("cannot migrate this: {reason}")).note(format!(
                    "no type arguments or casts that can be written here keep {}'s meaning, so it is left alone",
                    self.from.language()
                ));
            to_stderr(&diagnostic.render(original.sources(), output.format()));
        }
        if self.write && output.format() != Format::Json {
            to_stderr(&format!("sites changed: {}, left alone: {}\n", migration.pinned, migration.unmended.len()));
        }
        Ok(if migration.unmended.is_empty() { 0 } else { REFUSED })
    }
}

fn write(original: &Checked, texts: &[String], output: &Output) -> Result<(), i32> {
    let files = original.inputs().iter().zip(texts);
    let rewrite = files.fold(Rewrite::new(original.sources()), |all, (input, text)| all.file(input, text));
    rewrite.commit().map_err(|error| output.fail(&error, USAGE))
}

/// One file is printed in its own encoding; of several, those that change are printed as text.
fn print(original: &Checked, texts: &[String], output: &Output) -> Result<(), i32> {
    for (input, text) in original.inputs().iter().zip(texts) {
        let source = original.sources().file(input.file);
        let name = printable(source.name());
        if let ([_], Some(encoding)) = (original.inputs(), input.encoding) {
            let unencodable = |cause| output.fail(&format!("cannot write {name}: {cause}"), USAGE);
            output.bytes(&encoding.encode(text).map_err(unencodable)?);
        } else if source.text() != text {
            output.result(&format!("==> {name} <==\n{text}\n"));
        }
    }
    Ok(())
}
