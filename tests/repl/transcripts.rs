//! Replays each transcript: a line that starts with `>` is typed, and the others are what comes back.
//!
//! A diagnostic appears as its code and place alone. `JL5_BLESS=1` rewrites the files.

use jl5::{Repl, Reply, RunOptions, Streams, System};
use std::{env, fs};

fn replay(transcript: &str) -> String {
    let (streams, output, errors) = Streams::captured(Vec::new());
    let mut options = RunOptions::default();
    (options.verify, options.stress) = (true, true);
    let mut repl = Repl::new(System::Union, &options, streams).unwrap();
    let printed = || {
        let text = String::from_utf8([output.take(), errors.take()].concat()).unwrap();
        text.lines().map(|line| format!("{line}\n")).collect::<String>()
    };
    let (mut replayed, mut input) = (String::new(), String::new());
    for line in transcript.lines().filter(|line| line.starts_with('>')) {
        replayed += &format!("{line}\n");
        input += &format!("{}\n", line.get(2..).unwrap_or_default());
        if Repl::is_incomplete(&input) {
            continue;
        }
        let flow = repl.eval(std::mem::take(&mut input).trim_end(), |reply| {
            replayed += &(printed() + &spell(reply) + "\n");
        });
        replayed += &printed();
        replayed.extend(flow.break_value().map(|status| format!("exit {status}\n")));
    }
    replayed
}

fn spell(reply: Reply<'_>) -> String {
    match reply {
        Reply::Text(text) => text.to_owned(),
        Reply::Error(message) => format!("error: {message}"),
        Reply::Diagnostic(diagnostic, sources) => {
            let span = diagnostic.primary.span;
            let (name, at) = (sources.file(span.file).name(), sources.position(span));
            format!("{} at {name}:{}:{}", diagnostic.code, at.line, at.column)
        }
        other => panic!("unexpected {other:?}"),
    }
}

fn check(name: &str) {
    let path = format!("tests/repl/{name}.txt");
    let expected = fs::read_to_string(&path).unwrap();
    let replayed = replay(&expected);
    if env::var_os("JL5_BLESS").is_some() {
        return fs::write(path, replayed).unwrap();
    }
    assert!(replayed == expected, "{path} now gives:\n{replayed}");
}

#[test]
fn values() {
    check("values");
}

#[test]
fn definitions() {
    check("definitions");
}

#[test]
fn waiting() {
    check("waiting");
}

#[test]
fn faults() {
    check("faults");
}

#[test]
fn commands() {
    check("commands");
}

#[test]
fn load() {
    check("load");
}
