//! Holds the rendered report of each wrong program in `tests/reports` to its snapshot, `NAME.txt`.
//!
//! Run with `JL5_BLESS=1` to write the snapshots anew, and read the difference before committing it.
//! A last line `// fix: OLD => NEW` is the edit that the report's help asks for; it must mend the program.

use jl5::{Checked, Compiler, Format};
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

#[test]
fn reports_match_their_snapshots() {
    let mut changed = Vec::new();
    for path in programs() {
        let checked = check(&fs::read_to_string(&path).unwrap());
        let (report, snapshot) = (without_library_lines(&checked.render(Format::Human)), path.with_extension("txt"));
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
fn following_the_help_mends_the_program() {
    for path in programs() {
        let text = fs::read_to_string(&path).unwrap();
        if let Some((program, fix)) = text.split_once("// fix: ") {
            let (old, new) = fix.trim_end().split_once(" => ").unwrap();
            assert!(
                check(program).diagnostics().iter().all(|one| !one.help.is_empty()),
                "{} has no help",
                path.display()
            );
            assert_eq!(check(&program.replacen(old, new, 1)).render(Format::Short), "", "{}", path.display());
        }
    }
}

#[test]
fn line_ends_do_not_change_a_report() {
    let text = include_str!("reports/wildcard_two_lists.jl5");
    for end in ["\r\n", "\r"] {
        assert_eq!(check(&text.replace('\n', end)).render(Format::Human), check(text).render(Format::Human));
    }
}
