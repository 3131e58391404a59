//! `jl5 compare`: checks a program under each type system with a plugin, and lists where they disagree.

use super::input::Reader;
use super::output::{json_line, to_stderr};
use super::survey::{Overload, canonical, quote};
use super::{Output, REFUSED, Status};
use clap::Args;
use jl5::inference::{Call, Verdict};
use jl5::plugin::{Flow, Plugin, Reporter, Typed};
use jl5::{Checked, Diagnostic, Format, Span, System, printable};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

const SYSTEMS: [(System, &str); 4] =
    [(System::Union, "union"), (System::Join, "join"), (System::Java5, "java5"), (System::Java, "java")];

#[derive(Args)]
pub struct Compare {
    /// Source files (.jl5 or .java), or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Take each file as a program of its own, and pass over errors that all systems report
    #[arg(long)]
    each: bool,
    #[command(flatten)]
    reader: Reader,
}

/// The kinds of difference, gravest first. A call counts under the first that applies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Difference {
    Verdict,
    Overload,
    TypeArguments,
    /// An error that belongs to no call, such as a union that is written under `join`.
    OtherError,
}

#[derive(Default)]
struct Counts {
    programs: usize,
    calls: usize,
    generic: usize,
    differences: BTreeMap<Difference, usize>,
    /// For each system, the programs that it accepts.
    accepted: [usize; SYSTEMS.len()],
}

/// What one system made of one call.
enum Finding {
    Accepted { overload: Overload, signature: String, canonical: String, choice: String },
    Refused(String),
}

/// Gathers the findings, by the place of each call's name and of the whole call.
#[derive(Default)]
struct Findings {
    calls: BTreeMap<(Span, Span), Finding>,
    generic: BTreeSet<(Span, Span)>,
    is_checked: bool,
}

/// One place, and what each system says there.
struct Row {
    span: Span,
    difference: Difference,
    cells: Vec<String>,
}

impl Compare {
    pub fn execute(self, output: &Output) -> Status {
        let mut counts = Counts::default();
        let mut status = 0;
        for paths in self.programs(output)? {
            let check = |system| {
                let compiler = self.reader.read(&paths, output)?;
                let compiler = if self.each { compiler.source_path([]) } else { compiler };
                Ok(compiler.system(system).without_fixes().plugin(Findings::default()).check())
            };
            let runs = SYSTEMS.iter().map(|&(system, _)| check(system)).collect::<Result<Vec<Checked>, i32>>()?;
            if !self.each && !findings(&runs[0]).is_checked {
                return Err(output.diagnostics(&runs[0]));
            }
            for error in errors(&runs[0]).filter(|error| !self.each && is_common(error, &runs)) {
                to_stderr(&error.render(runs[0].sources(), output.format()));
                status = REFUSED;
            }
            let rows = differences(&runs);
            rows.iter().for_each(|row| output.result(&row.render(&runs[0], output.format())));
            counts.add(&runs, &rows);
        }
        output.result(&counts.render(output.format()));
        Ok(status)
    }

    fn programs(&self, output: &Output) -> Result<Vec<Vec<PathBuf>>, i32> {
        if !self.each {
            return Ok(vec![self.paths.clone()]);
        }
        let listed = self.reader.read(&self.paths, output)?.plugin(OnlyParse).check();
        Ok(listed.inputs().iter().map(|input| vec![listed.sources().file(input.file).name().into()]).collect())
    }
}

struct OnlyParse;

impl Plugin for OnlyParse {
    fn name(&self) -> &str {
        "list"
    }

    fn after_parse(&mut self, _: &mut jl5::plugin::Syntax, _: &mut Reporter) -> Flow {
        Flow::Stop
    }
}

impl Plugin for Findings {
    fn name(&self) -> &str {
        "compare"
    }

    fn after_check(&mut self, typed: &Typed<'_>, _: &mut Reporter) -> Flow {
        // A call that fits its method is refused all the same if its result does not fit its place.
        let mut misplaced: BTreeMap<_, Vec<&Diagnostic>> = BTreeMap::new();
        let refused = typed.calls().iter().filter(|call| matches!(call.verdict(), Verdict::Refused(_)));
        let blamed: BTreeSet<Span> = refused.flat_map(Call::arguments).map(|argument| argument.span).collect();
        for error in typed.diagnostics().iter().filter(|one| one.is_error() && !blamed.contains(&one.primary.span)) {
            misplaced.entry((error.primary.span.file, error.primary.span.end)).or_default().push(error);
        }
        for call in typed.calls() {
            let (key, span) = ((call.name_span(), call.span()), call.span());
            let mut errors = misplaced.get(&(span.file, span.end)).into_iter().flatten();
            let error = errors.find(|error| (span.start..=key.0.start).contains(&error.primary.span.start));
            if let Some(finding) = Finding::of(call, error.copied()) {
                self.calls.entry(key).or_insert(finding);
            }
            self.generic.extend(call.inference().map(|_| key));
        }
        self.is_checked = true;
        Flow::Continue
    }
}

impl Finding {
    /// Nothing if an error elsewhere has left the call undecided.
    fn of(call: &Call<'_>, error: Option<&Diagnostic>) -> Option<Finding> {
        let unknowns = call.inference().map(|inference| inference.unknowns()).unwrap_or_default();
        let values = unknowns.iter().filter_map(|unknown| Some(format!("{} = {}", unknown.parameter, unknown.value?)));
        let choice = values.collect::<Vec<_>>().join(", ");
        let refused = |reason: &str| {
            let chosen = if choice.is_empty() { String::new() } else { format!(" with {choice}") };
            Some(Finding::Refused(format!("refused{chosen}: {}", printable(reason))))
        };
        match (call.verdict(), error) {
            (Verdict::Refused(reason), _) => refused(&reason),
            (Verdict::Accepted, Some(error)) => refused(&error.message),
            (Verdict::Accepted, None) => Some(Finding::Accepted {
                overload: Overload::of(call),
                signature: format!("{}, in {}", call.method(), call.method().owner()),
                canonical: canonical(&call.type_arguments())?,
                choice,
            }),
            _ => None,
        }
    }

    fn difference(&self, other: &Finding) -> Option<Difference> {
        match (self, other) {
            (Finding::Refused(_), Finding::Refused(_)) => None,
            (
                Finding::Accepted { overload, canonical, .. },
                Finding::Accepted { overload: theirs, canonical: chosen, .. },
            ) => {
                let of_arguments = (canonical != chosen).then_some(Difference::TypeArguments);
                if overload.is_same(theirs) { of_arguments } else { Some(Difference::Overload) }
            }
            _ => Some(Difference::Verdict),
        }
    }

    fn cell(&self, difference: Difference) -> String {
        match (self, difference) {
            (Finding::Refused(reason), _) => reason.clone(),
            (Finding::Accepted { signature, choice, .. }, Difference::Overload) if choice.is_empty() => {
                signature.clone()
            }
            (Finding::Accepted { signature, choice, .. }, Difference::Overload) => {
                format!("{signature}, with {choice}")
            }
            (Finding::Accepted { choice, .. }, _) if choice.is_empty() => "accepted".to_owned(),
            (Finding::Accepted { choice, .. }, _) => choice.clone(),
        }
    }
}

fn findings(run: &Checked) -> &Findings {
    run.plugin().expect("each run has the plugin")
}

fn errors(run: &Checked) -> impl Iterator<Item = &Diagnostic> {
    run.diagnostics().iter().filter(|diagnostic| diagnostic.is_error())
}

/// The systems may point at different parts of one mistake.
fn error_at(run: &Checked, span: Span) -> Option<&Diagnostic> {
    errors(run).find(|error| error.primary.span.contains(span) || span.contains(error.primary.span))
}

fn is_common(error: &Diagnostic, runs: &[Checked]) -> bool {
    runs.iter().all(|run| error_at(run, error.primary.span).is_some())
}

fn differences(runs: &[Checked]) -> Vec<Row> {
    let mut rows = Vec::new();
    let keys: BTreeSet<_> = runs.iter().flat_map(|run| findings(run).calls.keys()).collect();
    for key @ (name, call) in keys {
        let found: Vec<_> = runs.iter().map(|run| findings(run).calls.get(key)).collect();
        let pairs = (0..found.len())
            .flat_map(|a| (0..a).map(move |b| (a, b)))
            .filter_map(|(a, b)| found[a]?.difference(found[b]?));
        rows.extend(pairs.min().map(|difference| Row {
            span: name.to(*call),
            difference,
            cells: found.iter().map(|one| one.map_or("not reached".to_owned(), |one| one.cell(difference))).collect(),
        }));
    }
    for run in runs {
        let is_in_refused_call = |span| {
            findings(run)
                .calls
                .iter()
                .any(|((_, call), finding)| call.contains(span) && matches!(finding, Finding::Refused(_)))
        };
        for span in errors(run).filter(|error| !is_common(error, runs)).map(|error| error.primary.span) {
            let is_listed = rows.iter().any(|row| row.difference == Difference::OtherError && row.span == span);
            if !is_in_refused_call(span) && !is_listed {
                let cell = |error: &Diagnostic| format!("refused: {}", printable(&error.message));
                let cells = runs.iter().map(|run| error_at(run, span).map_or("no error".to_owned(), cell)).collect();
                rows.push(Row { span, difference: Difference::OtherError, cells });
            }
        }
    }
    rows.sort_by_key(|row| row.span);
    rows
}

impl Difference {
    fn name(self) -> &'static str {
        ["verdict", "overload", "type arguments", "other error"][self as usize]
    }
}

impl Row {
    fn render(&self, run: &Checked, format: Format) -> String {
        let sources = run.sources();
        let (file, position) = (sources.file(self.span.file).name(), sources.position(self.span));
        let (text, kind) = (quote(sources.text(self.span)), self.difference.name());
        let cells = SYSTEMS.iter().map(|&(_, name)| name).zip(&self.cells);
        let heading = format!("{}:{}:{}: {kind}: {text}", printable(file), position.line, position.column);
        match format {
            Format::Json => {
                let mut object: Value = cells.map(|(name, cell)| (name, cell.as_str())).collect();
                (object["file"], object["line"], object["column"]) =
                    (json!(file), json!(position.line), json!(position.column));
                (object["text"], object["difference"]) = (json!(text), json!(kind));
                json_line(&object)
            }
            Format::Short => cells.fold(heading, |line, (name, cell)| format!("{line}; {name}: {cell}")) + "\n",
            _ => cells.fold(heading, |lines, (name, cell)| format!("{lines}\n  {name:<5}  {cell}")) + "\n\n",
        }
    }
}

impl Counts {
    fn add(&mut self, runs: &[Checked], rows: &[Row]) {
        self.programs += 1;
        self.calls += runs.iter().flat_map(|run| findings(run).calls.keys()).collect::<BTreeSet<_>>().len();
        self.generic += runs.iter().flat_map(|run| &findings(run).generic).collect::<BTreeSet<_>>().len();
        rows.iter().for_each(|row| *self.differences.entry(row.difference).or_default() += 1);
        runs.iter().zip(&mut self.accepted).for_each(|(run, count)| *count += usize::from(!run.has_errors()));
    }

    fn render(&self, format: Format) -> String {
        let Counts { programs, calls, generic, accepted: [union, join, java5, java], .. } = self;
        let [verdict, overload, arguments, other] =
            [Difference::Verdict, Difference::Overload, Difference::TypeArguments, Difference::OtherError]
                .map(|difference| self.differences.get(&difference).copied().unwrap_or(0));
        let differing = verdict + overload + arguments;
        if format == Format::Json {
            return json_line(&json!({
                "programs": programs, "calls": calls, "inferring": generic, "differing": differing,
                "verdict": verdict, "overload": overload, "type_arguments": arguments, "other_errors": other,
                "accepted": { "union": union, "join": join, "java5": java5, "java": java },
            }));
        }
        format!(
            "programs: {programs} (union accepts {union}, join {join}, java5 {java5}, java {java})\n\
             calls: {calls} ({generic} infer type arguments)\n\
             other errors that differ: {other}\n\
             calls that differ: {differing} ({verdict} in verdict, {overload} in overload, {arguments} in type arguments)\n"
        )
    }
}
