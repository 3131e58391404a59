//! Holds the rendered report of each wrong program in `tests/reports` to its snapshot, `NAME.txt`.
//!
//! Run with `JL5_BLESS=1` to write the snapshots anew, and read the difference before committing it.
//! A snapshot ends with the lines that each fix changes.

use jl5::{Checked, Compiler, Fix, Format};
use std::fs;
use std::path::{Path, PathBuf};

fn programs() -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reports")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let programs: Vec<PathBuf> = paths.filter(|path| path.extension().is_some_and(|end| end == "jl5")).collect();
    assert!(programs.len() >= 50);
    programs
}

fn check(text: &str) -> Checked {
    Compiler::new().source("Main.jl5", text).check()
}

/// Hides the places in library files, which move whenever the library is edited.
fn without_library_lines(report: &str) -> String {
    let mut is_library = false;
    let hide = |line: &str| {
        if let Some((margin, place)) = line.split_once("─[ ") {
            is_library = !place.starts_with("Main.jl5");
            return if is_library {
                format!("{margin}─[ {} ]\n", place.split(':').next().unwrap())
            } else {
                format!("{line}\n")
            };
        }
        match line.split_once('│') {
            Some((margin, rest)) if is_library => format!("{}│{rest}\n", " ".repeat(margin.len())),
            _ => format!("{line}\n"),
        }
    };
    report.trim_end().lines().map(hide).collect()
}

/// For each fix, the lines that the program has only after it.
fn changed_lines(checked: &Checked) -> String {
    let show = |fix: &Fix| {
        let file = fix.edits[0].span.file;
        let before = checked.sources().file(file).text();
        let after = fix.apply(file, before);
        let new = after.lines().filter(|line| before.lines().all(|old| old != *line));
        new.fold(format!("\nfix: {}\n", fix.message), |text, line| format!("{text}>{line}\n"))
    };
    checked.diagnostics().iter().flat_map(|one| &one.fixes).map(show).collect()
}

#[test]
fn reports_match_their_snapshots() {
    let mut changed = Vec::new();
    for path in programs() {
        let checked = check(&fs::read_to_string(&path).unwrap());
        let (report, snapshot) = (
            without_library_lines(&checked.render(Format::Human)) + &changed_lines(&checked),
            path.with_extension("txt"),
        );
        if std::env::var_os("JL5_BLESS").is_some() {
            fs::write(&snapshot, &report).unwrap();
        }
        if !checked.has_errors() || fs::read_to_string(&snapshot).ok().as_ref() != Some(&report) {
            changed.push(format!("{} now gives:\n{report}", path.display()));
        }
    }
    assert!(changed.is_empty(), "{}", changed.join("\n"));
}

#[test]
fn line_ends_do_not_change_a_report() {
    let text = include_str!("reports/wildcard_two_lists.jl5");
    for end in ["\r\n", "\r"] {
        assert_eq!(check(&text.replace('\n', end)).render(Format::Human), check(text).render(Format::Human));
    }
}

#[test]
fn a_fix_keeps_the_line_ends_of_its_file() {
    let text = include_str!("reports/fixes_of_statements.jl5").replace('\n', "\r\n");
    let checked = check(&text);
    let fixes: Vec<&Fix> = checked.diagnostics().iter().flat_map(|one| &one.fixes).collect();
    assert!(fixes.iter().any(|fix| fix.edits.iter().any(|edit| edit.text.contains('\n'))));
    for fix in fixes {
        assert!(!fix.apply(fix.edits[0].span.file, &text).replace("\r\n", "").contains('\n'), "{fix:?}");
    }
}

#[test]
fn json_gives_the_edits_of_a_fix() {
    let json = check("class Main {\n  Double d = 010;\n}").render(Format::Json);
    let report: serde_json::Value = serde_json::from_str(&json).unwrap();
    let edit = serde_json::json!({ "file": "Main.jl5", "line": 2, "column": 14, "end_line": 2, "end_column": 17, "text": "8.0" });
    assert_eq!(report["fixes"], serde_json::json!([{ "message": "write `8.0`", "edits": [edit] }]));
}

#[test]
fn a_change_that_would_break_other_code_is_not_offered() {
    let fixes = |value: &str| {
        let checked = check(&format!("class Main {{ int size = {value}; static int f() {{ return size; }} }}"));
        checked.diagnostics()[0].fixes.len()
    };
    assert_eq!((fixes("1"), fixes("hashCode()")), (1, 0));
}
