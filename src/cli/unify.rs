//! `jl5 unify`.

use super::input::parse_encoding;
use super::output::to_stderr;
use super::{Output, REFUSED, Status, USAGE};
use clap::Args;
use jl5::{Code, Encoding, Format, Unification, Unifier, UnifyError};
use jl5_lang::limits::MAX_FILE_BYTES;
use jl5_lang::printable;
use std::io::Read;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// With `--limit`, this many unifiers are sorted all the same, so that a short list is cut and not sampled.
const LOOK_AHEAD: usize = 1_000;

#[derive(Args)]
pub struct Unify {
    /// Constraints `S <: T`; a lower-case name that is not a class is an unknown
    #[arg(required = true, value_name = "CONSTRAINT")]
    constraints: Vec<String>,
    /// Use the classes of this file and Object, instead of the library's
    #[arg(long, value_name = "FILE")]
    classes: Option<PathBuf>,
    /// The encoding of that file if it has no byte-order mark [default: UTF-8]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    encoding: Option<Encoding>,
    /// Print at most this many unifiers
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// The most steps that the search may take
    #[arg(long, value_name = "STEPS", default_value_t = Unification::DEFAULT_BUDGET)]
    budget: u32,
    /// Show the rules applied, on standard error
    #[arg(long)]
    trace: bool,
}

impl Unify {
    pub fn execute(self, output: &Output) -> Status {
        let mut unifiers = self.problem(output)?.solve().map_err(|error| report(&error, output))?;
        let limit = self.limit.map_or(usize::MAX, NonZeroUsize::get);
        let (mut lines, mut failure) = (Vec::new(), None);
        for found in unifiers.by_ref().take(limit.saturating_add(1).max(LOOK_AHEAD)) {
            match found {
                Ok(unifier) => lines.push((unifier.to_string(), json_if_wanted(&unifier, output))),
                Err(error) => failure = Some(error),
            }
        }
        lines.sort();
        lines.dedup();
        note(&unifiers.trace(), "trace", output);
        let shown = lines.iter().take(limit).flat_map(|(text, json)| [json.as_ref().unwrap_or(text), "\n"]);
        output.result(&shown.collect::<String>());
        if lines.len() > limit {
            note(&format!("note: stopped at the limit of {limit}; there are more unifiers\n"), "note", output);
            return Ok(0);
        }
        failure.map_or(Ok(0), |error| Err(report(&error, output)))
    }

    fn problem(&self, output: &Output) -> Result<Unification, i32> {
        let problem = Unification::new().budget(self.budget).traced(self.trace);
        let problem = self.constraints.iter().fold(problem, Unification::constraint);
        let Some(path) = &self.classes else { return Ok(problem) };
        let name = path.to_string_lossy();
        let bytes =
            read(path).map_err(|cause| output.fail(&format!("cannot read {}: {cause}", printable(&name)), USAGE))?;
        Ok(match self.encoding {
            Some(encoding) => problem.encoded_classes(name, &bytes, encoding),
            None => problem.classes(name, bytes),
        })
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    // One byte over the limit is enough to be refused for it.
    fs::File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn json_if_wanted(unifier: &Unifier, output: &Output) -> Option<String> {
    (output.format() == Format::Json).then(|| {
        let bindings = serde_json::Value::from_iter(unifier.bindings.iter().cloned());
        serde_json::json!({ "bindings": bindings, "remaining": unifier.remaining }).to_string()
    })
}

/// Prints lines that are neither results nor errors.
fn note(text: &str, severity: &str, output: &Output) {
    let as_json = |line: &str| {
        format!("{}\n", serde_json::json!({ "severity": severity, "message": line.trim_start_matches("note: ") }))
    };
    if output.format() == Format::Json {
        to_stderr(&text.lines().map(as_json).collect::<String>())
    } else {
        to_stderr(text)
    }
}

fn report(error: &UnifyError, output: &Output) -> i32 {
    to_stderr(&error.render(output.format()));
    if error.diagnostics().iter().any(|diagnostic| diagnostic.code == Code::Encoding) { USAGE } else { REFUSED }
}
