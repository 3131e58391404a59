//! `jl5 migrate`: pins Java 5's choices where the default system would choose otherwise and it matters (§4).
//!
//! Invariant: text is only ever inserted, and nothing is printed or written before it has been checked again.

mod meaning;
mod pins;
mod search;

use super::input::Reader;
use super::output::to_stderr;
use super::{Output, REFUSED, Status, USAGE};
use clap::Args;
use jl5::{Checked, Code, Diagnostic, Format, InputFile, System, printable};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fs, process};

#[derive(Args)]
pub struct Migrate {
    /// Source files (.jl5 or .java), or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Replace the files instead of printing them
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    reader: Reader,
}

impl Migrate {
    pub fn execute(self, output: &Output) -> Status {
        let compiler = self.reader.read(&self.paths, output)?.system(System::Java5);
        let original = compiler.plugin(meaning::Meaning::default()).plugin(pins::Finder::default()).check();
        if original.has_errors() {
            let status = output.diagnostics(&original);
            return Err(output.fail(&"only a program that `--system java5` accepts can be migrated", status));
        }
        let migration = search::migrate(&original);
        let encode = |(input, text): (&InputFile, &String)| {
            self.encode(input, text, &original).map_err(|cause| cannot_write(input, &cause, &original, output))
        };
        let encoded = original.inputs().iter().zip(&migration.texts).map(encode).collect::<Result<Vec<_>, i32>>()?;
        for ((input, text), bytes) in original.inputs().iter().zip(&migration.texts).zip(encoded) {
            let source = original.sources().file(input.file);
            match (self.write, source.text() != text, original.inputs().len()) {
                (true, true, _) => {
                    replace(&input.path, &bytes).map_err(|cause| cannot_write(input, &cause, &original, output))?
                }
                (false, _, 1) => output.bytes(&bytes),
                (false, true, _) => output.result(&format!("==> {} <==\n{text}\n", printable(source.name()))),
                (_, false, _) => {}
            }
        }
        for (span, reason) in &migration.unmended {
            let diagnostic = Diagnostic::new(Code::Plugin, *span, format!("cannot migrate this: {reason}"))
                .note("no type arguments or casts that can be written here keep Java 5's meaning, so it is left alone");
            to_stderr(&diagnostic.render(original.sources(), output.format()));
        }
        if self.write && output.format() != Format::Json {
            to_stderr(&format!("sites changed: {}, left alone: {}\n", migration.pinned, migration.unmended.len()));
        }
        Ok(if migration.unmended.is_empty() { 0 } else { REFUSED })
    }

    /// Some encodings spell a character in two ways, and a file that uses the other would change throughout.
    fn encode(&self, input: &InputFile, text: &str, original: &Checked) -> io::Result<Vec<u8>> {
        let encoding = input.encoding.ok_or_else(|| io::Error::other("its encoding is not known"))?;
        let encode = |text| encoding.encode(text).map_err(io::Error::other);
        let old = original.sources().file(input.file).text();
        if self.write && text != old && encode(old)? != fs::read(&input.path)? {
            return Err(io::Error::other("it has changed meanwhile, or its bytes cannot be reproduced"));
        }
        encode(text)
    }
}

fn cannot_write(input: &InputFile, cause: &io::Error, original: &Checked, output: &Output) -> i32 {
    output.fail(&format!("cannot write {}: {cause}", printable(original.sources().file(input.file).name())), USAGE)
}

/// A reader sees the old file or the new one, never a part.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let permissions = fs::metadata(path)?.permissions();
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let temporary = path.with_file_name(format!(".jl5-migrate-{}", process::id()));
    let mut file = fs::File::create_new(&temporary)?;
    let written = file.set_permissions(permissions).and_then(|()| file.write_all(bytes)).and_then(|()| file.sync_all());
    written.and_then(|()| fs::rename(&temporary, path)).inspect_err(|_| drop(fs::remove_file(&temporary)))
}
