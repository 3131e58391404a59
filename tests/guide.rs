//! Runs the two programs in the guide to each code, as their leading comments say.

use jl5::{Code, CodeGuide};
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

/// The codes that a program gets.
fn codes(program: &str) -> Vec<Code> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("guide-{}.jl5", std::process::id()));
    let bytes = match header(program, "saved as") {
        Some(_) => program.chars().map(|character| u8::try_from(character).unwrap()).collect(),
        None => expand(program).into_bytes(),
    };
    fs::write(&path, bytes).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_jl5"))
        .args([header(program, "command").unwrap_or("check"), "--message-format=json"])
        .args(header(program, "flags").unwrap_or_default().split_whitespace())
        .arg(&path)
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
        if header(guide.wrong, "plugin").is_some() {
            continue;
        }
        assert!(![guide.description, guide.wrong, guide.right].contains(&""), "src/guide has no entry for {code}");
        let (wrong, right) = (codes(guide.wrong), codes(guide.right));
        if wrong != [code] || !right.is_empty() {
            faults.push(format!("{code}: the wrong program gets {wrong:?}, the right one {right:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_manual_lists_every_code() {
    let manual = include_str!("../docs/errors.md");
    for code in Code::ALL {
        let row = format!("| {code} | {} |", code.title());
        assert!(manual.contains(&row), "docs/errors.md lacks the row {row}");
    }
}
