//! Runs the two programs in the guide to each code, as their leading comments say.

use jl5::plugin::{Flow, NodeKind, Reporter, Syntax};
use jl5::{Code, CodeGuide, Compiler, Plugin};
use std::fs;
use std::path::Path;
use std::process::Command;

fn header<'a>(program: &'a str, key: &str) -> Option<&'a str> {
    program.lines().find_map(|line| line.strip_prefix("// ")?.strip_prefix(key)?.strip_prefix(": "))
}

/// Writes out each `⟨COUNT × TEXT⟩`.
fn expand(program: &str) -> String {
    let pieces = program.split(['⟨', '⟩']);
    pieces
        .map(|piece| {
            piece.split_once(" × ").map_or(piece.to_owned(), |(count, text)| text.repeat(count.parse().unwrap()))
        })
        .collect()
}

/// Objects to a class whose name starts in lower case.
struct Capitals {
    is_strict: bool,
}

impl Plugin for Capitals {
    fn name(&self) -> &str {
        "capitals"
    }

    fn after_parse(&mut self, syntax: &mut Syntax, reporter: &mut Reporter) -> Flow {
        let classes = syntax.nodes().filter(|node| node.kind() == NodeKind::Class);
        for class in classes.filter(|class| class.name().is_some_and(|name| name.starts_with(char::is_lowercase))) {
            let report = if self.is_strict { Reporter::error } else { Reporter::warning };
            report(reporter, class.span(), "a class's name starts in upper case");
        }
        Flow::Continue
    }
}

/// The codes that a program gets.
fn codes(program: &str) -> Vec<Code> {
    if let Some(job) = header(program, "plugin") {
        let checked = Compiler::new()
            .plugin(Capitals { is_strict: job.starts_with("refuses") })
            .source("Main.jl5", program)
            .check();
        return checked.diagnostics().iter().map(|diagnostic| diagnostic.code).collect();
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("guide-{}.jl5", std::process::id()));
    let bytes = match header(program, "saved as") {
        Some(_) => program.chars().map(|character| u8::try_from(character).unwrap()).collect(),
        None => expand(program).into_bytes(),
    };
    fs::write(&path, bytes).unwrap();
    if let Some(empty) = header(program, "empty file").map(|name| path.with_file_name(name)) {
        fs::create_dir_all(empty.parent().unwrap()).and_then(|()| fs::write(empty, "")).unwrap();
    }
    let output = Command::new(env!("CARGO_BIN_EXE_jl5"))
        .args([header(program, "command").unwrap_or("check"), "--message-format=json"])
        .args(header(program, "flags").unwrap_or_default().split_whitespace())
        .arg(&path)
        .current_dir(env!("CARGO_TARGET_TMPDIR"))
        .output()
        .unwrap();
    fs::remove_file(path).unwrap();
    let code = |line| {
        Code::parse(serde_json::from_str::<serde_json::Value>(line).expect(line)["code"].as_str().expect(line)).unwrap()
    };
    String::from_utf8(output.stderr).unwrap().lines().map(code).collect()
}

#[test]
fn every_code_has_a_wrong_and_a_right_program() {
    let mut faults = Vec::new();
    for &code in Code::ALL {
        let guide = CodeGuide::of(code);
        assert!(![guide.description, guide.wrong, guide.right].contains(&""), "src/guide has no entry for {code}");
        let (wrong, right) = (codes(guide.wrong), codes(guide.right));
        if wrong != [code] || !right.is_empty() {
            faults.push(format!("{code}: the wrong program gets {wrong:?}, the right one {right:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_report_ends_with_a_command_that_prints_the_guide() {
    let jl5 = |args: &[&str]| {
        Command::new(env!("CARGO_BIN_EXE_jl5")).args(args).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap()
    };
    let report = String::from_utf8(jl5(&["check", "tests/reports/operators.jl5"]).stderr).unwrap();
    assert!(report.ends_with("\nFound 2 errors. Run `jl5 explain E0305` for the rule and an example.\n"), "{report}");
    assert_eq!(jl5(&["explain", "E0305"]).stdout, CodeGuide::of(Code::BadOperand).to_string().into_bytes());
}

#[test]
fn the_manual_lists_every_code() {
    let manual = include_str!("../docs/errors.md");
    for code in Code::ALL {
        let row = format!("| {code} | {} |", code.title());
        assert!(manual.contains(&row), "docs/errors.md lacks the row {row}");
    }
}
