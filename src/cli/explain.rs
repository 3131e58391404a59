//! `jl5 explain`: an error code, or the inference at a place. The latter is a plugin.

use super::input::{Reader, SystemChoice};
use super::output::{json_line, to_stderr};
use super::{Output, REFUSED, Status, USAGE};
use clap::Args;
use jl5::inference::{Bound, Inference, Origin, Side, Verdict};
use jl5::plugin::{Flow, Plugin, Reporter, Typed};
use jl5::types::{Location, Queries, Truth};
use jl5::{Code, CodeGuide, Format, Position, Span};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(Args)]
pub struct Explain {
    /// The place of a generic call, or an error code such as E0301
    #[arg(value_name = "FILE:LINE[:COL]|CODE", value_parser = parse_subject)]
    subject: Subject,
    /// The program's other files, or folders of them
    #[arg(value_name = "PATH")]
    others: Vec<PathBuf>,
    #[command(flatten)]
    system: SystemChoice,
    #[command(flatten)]
    reader: Reader,
}

#[derive(Clone)]
enum Subject {
    Code(Code),
    Place(Place),
}

#[derive(Clone)]
struct Place {
    file: String,
    line: u32,
    column: Option<u32>,
}

fn parse_subject(text: &str) -> Result<Subject, String> {
    fn number(text: &str) -> Option<(&str, u32)> {
        text.rsplit_once(':').and_then(|(rest, last)| Some((rest, last.parse().ok()?)))
    }
    if let Some(code) = Code::parse(text) {
        return Ok(Subject::Code(code));
    }
    let (file, line, column) = match number(text) {
        Some((rest, last)) => number(rest).map_or((rest, last, None), |(file, line)| (file, line, Some(last))),
        None if text.len() == 5 && text.bytes().skip(1).all(|byte| byte.is_ascii_digit()) => {
            return Err("no diagnostic has this code".to_owned());
        }
        None => return Err("write a file and a line, such as Main.jl5:12, or a code, such as E0301".to_owned()),
    };
    if line == 0 || column == Some(0) {
        return Err("lines and columns count from 1".to_owned());
    }
    Ok(Subject::Place(Place { file: file.to_owned(), line, column }))
}

impl Explain {
    pub fn execute(self, output: &Output) -> Status {
        match self.subject.clone() {
            Subject::Code(code) => Ok(describe_code(code, output)),
            Subject::Place(place) => self.explain_place(place, output),
        }
    }

    fn explain_place(&self, place: Place, output: &Output) -> Status {
        let file = PathBuf::from(&place.file);
        if file.is_dir() {
            return Err(output.fail(&format!("{} is a folder, not a file", jl5::printable(&place.file)), USAGE));
        }
        let explainer = Explainer { place: place.clone(), is_json: output.format() == Format::Json, found: None };
        let compiler = self.reader.read(&[&[file], &self.others[..]].concat(), output)?;
        let checked = self.system.apply(compiler).plugin(explainer).check();
        let Some(found) = checked.plugin::<Explainer>().and_then(|explainer| explainer.found.as_ref()) else {
            return Err(output.diagnostics(&checked));
        };
        if found.texts.is_empty() {
            output.diagnostics(&checked);
            let column = place.column.map_or(String::new(), |column| format!(":{column}"));
            let hint = found.nearest_line.map_or(String::new(), |line| format!("; the nearest is on line {line}"));
            let (file, line) = (jl5::printable(&place.file), place.line);
            return Err(output.fail(&format!("no call infers type arguments at {file}:{line}{column}{hint}"), REFUSED));
        }
        output.result(&found.texts.join(if output.format() == Format::Json { "" } else { "\n" }));
        let is_relevant = |span: Span| found.spans.iter().any(|call| call.contains(span));
        for diagnostic in checked.diagnostics().iter().filter(|one| one.is_error() && is_relevant(one.primary.span)) {
            to_stderr(&diagnostic.render(checked.sources(), output.format()));
        }
        Ok(0)
    }
}

fn describe_code(code: Code, output: &Output) -> i32 {
    let guide @ CodeGuide { description, wrong, right, .. } = CodeGuide::of(code);
    output.result(&match output.format() {
        Format::Json => json_line(&json!({ "code": code.as_str(), "title": code.title(), "description": description, "wrong": wrong, "right": right })),
        _ => guide.to_string(),
    });
    0
}

struct Explainer {
    place: Place,
    is_json: bool,
    /// Nothing unless the program was checked.
    found: Option<Found>,
}

struct Found {
    texts: Vec<String>,
    spans: Vec<Span>,
    nearest_line: Option<u32>,
}

impl Plugin for Explainer {
    fn name(&self) -> &str {
        "explain"
    }

    fn after_check(&mut self, typed: &Typed<'_>, _: &mut Reporter) -> Flow {
        let queries = typed.queries();
        let in_file = typed.calls().iter().filter(|call| queries.location(call.span()).file == self.place.file);
        let all: Vec<Inference<'_>> = in_file.filter_map(|call| call.inference()).collect();
        let chosen = self.place.select(&all, queries);
        let lines = all.iter().map(|one| queries.location(one.call().name_span()).position.line);
        let write = |one: &&Inference<'_>| if self.is_json { json_line(&to_json(one)) } else { one.to_string() };
        self.found = Some(Found {
            texts: chosen.iter().map(write).collect(),
            spans: chosen.iter().map(|one| one.call().span()).collect(),
            nearest_line: lines.min_by_key(|line| line.abs_diff(self.place.line)),
        });
        Flow::Continue
    }
}

impl Place {
    /// The calls that are named on the line; with a column, or if there are none, the innermost around the place.
    fn select<'i, 'a>(&self, all: &'i [Inference<'a>], queries: Queries<'a>) -> Vec<&'i Inference<'a>> {
        let is_named_here = |one: &&Inference<'_>| queries.location(one.call().name_span()).position.line == self.line;
        let named: Vec<_> = all.iter().filter(is_named_here).collect();
        if self.column.is_none() && !named.is_empty() {
            return named;
        }
        let covers = |span: &Span| {
            let [start, end] = [span.start, span.end].map(|start| queries.location(Span { start, ..*span }).position);
            match self.column {
                Some(column) => (start..end).contains(&Position { line: self.line, column }),
                None => (start.line..=end.line).contains(&self.line),
            }
        };
        let innermost = all.iter().map(|one| one.call().span()).filter(covers).min_by_key(|span| span.end - span.start);
        all.iter().filter(|one| Some(one.call().span()) == innermost).collect()
    }
}

fn to_json(inference: &Inference<'_>) -> Value {
    let (queries, call) = (inference.queries(), inference.call());
    let place = |span| {
        let Location { file, position, .. } = queries.location(span);
        json!({ "file": file, "line": position.line, "column": position.column })
    };
    let origin = |origin: Origin| {
        let mut object = place(origin.span);
        (object["role"], object["text"]) = (json!(origin.role.to_string()), json!(queries.text(origin.span)));
        object
    };
    let bound = |bound: &Bound<'_>| {
        let side = if bound.side == Side::Lower { "lower" } else { "upper" };
        json!({ "parameter": bound.parameter.to_string(), "side": side, "type": bound.ty.to_string() })
    };
    let formula = |disjuncts: &Vec<Vec<Bound<'_>>>| -> Value {
        disjuncts.iter().map(|bounds| bounds.iter().map(bound).collect::<Value>()).collect()
    };
    let truth = |truth| match truth {
        Truth::Holds => "holds",
        Truth::Fails => "fails",
        _ => "depends",
    };
    let constraints = inference.constraints().into_iter().map(|one| {
        let steps = one.derivation.steps().iter().map(|step| {
            let (sub, sup) = (step.sub.to_string(), step.sup.to_string());
            json!({ "depth": step.depth, "rule": step.rule, "sub": sub, "sup": sup, "truth": truth(step.truth) })
        });
        json!({
            "sub": one.sub.to_string(),
            "sup": one.sup.to_string(),
            "origin": origin(one.origin),
            "rules": steps.collect::<Value>(),
            "disjuncts": formula(&one.disjuncts),
        })
    });
    let disjunctions = inference.disjunctions().into_iter().map(|one| {
        let alternatives: Value = one.alternatives.iter().map(formula).collect();
        json!({ "origin": origin(one.origin), "alternatives": alternatives, "taken": one.taken })
    });
    let parameters = inference.unknowns().into_iter().map(|unknown| {
        let bounds = unknown.bounds.iter().map(|one| {
            let mut object = bound(one);
            object["origin"] = origin(one.origin);
            object
        });
        let value = unknown.value.map(|value| value.to_string());
        json!({ "name": unknown.parameter.name(), "bounds": bounds.collect::<Value>(), "value": value })
    });
    let (verdict, reason) = match call.verdict() {
        Verdict::Accepted => ("accepted", None),
        Verdict::Refused(reason) => ("refused", Some(reason)),
        _ => ("undecided", None),
    };
    let mut object = place(call.name_span());
    object["call"] = json!(queries.text(call.span()));
    object["signature"] = json!(call.method().to_string());
    object["class"] = json!(call.method().owner().to_string());
    object["strategy"] = json!(inference.strategy());
    object["constraints"] = constraints.collect();
    object["disjunctions"] = disjunctions.collect();
    object["parameters"] = parameters.collect();
    (object["verdict"], object["reason"]) = (json!(verdict), json!(reason));
    object["result"] = json!(call.result().map(|result| result.to_string()));
    object
}
