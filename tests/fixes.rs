//! Applies each fix of each report in the test suite, and checks the program again.

use jl5::{Checked, Code, Compiler, Diagnostic, Fix, Format, System};
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The files of one program, by name.
struct Program {
    files: Vec<(String, String)>,
    system: System,
}

impl Program {
    /// A source file, or a folder of them.
    fn read(path: &Path) -> Program {
        let read = |file: PathBuf| Some((file.display().to_string(), fs::read_to_string(file).ok()?));
        let files: Vec<_> = sources(path).into_iter().filter_map(read).collect();
        let has_flag = |name: &str| files.iter().any(|(_, text)| text.contains(&format!("// flags: --system {name}")));
        let named = [("join", System::Join), ("java5", System::Java5)].into_iter().find(|(name, _)| has_flag(name));
        Program { system: named.map_or(System::Union, |(_, system)| system), files }
    }

    fn compiler(&self) -> Compiler {
        self.files.iter().fold(Compiler::new().system(self.system), |all, (name, text)| all.source(name, text))
    }

    fn after(&self, fix: &Fix, checked: &Checked) -> Program {
        let own = checked.sources().files().take(self.files.len());
        let files = own.map(|(id, file)| (file.name().to_owned(), fix.apply(id, file.text()))).collect();
        Program { files, ..*self }
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path())
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.extension() {
        Some(extension) if extension == "jl5" || extension == "java" => vec![path.to_owned()],
        _ => entries(path).flat_map(|entry| sources(&entry)).collect(),
    }
}

fn counts(diagnostics: &[Diagnostic]) -> HashMap<Code, usize> {
    let mut counts = HashMap::new();
    diagnostics.iter().for_each(|one| *counts.entry(one.code).or_default() += 1);
    counts
}

/// Gives the number of fixes.
fn apply_all(program: &Program) -> usize {
    let checked = program.compiler().check();
    let fixes = checked.diagnostics().iter().flat_map(|report| report.fixes.iter().map(move |fix| (report, fix)));
    let apply = |(report, fix): (&Diagnostic, &Fix)| {
        let (mut allowed, again) =
            (counts(checked.diagnostics()), program.after(fix, &checked).compiler().without_fixes().check());
        allowed.entry(report.code).and_modify(|count| *count -= 1);
        let is_mended =
            counts(again.diagnostics()).iter().all(|(code, count)| count <= allowed.get(code).unwrap_or(&0));
        let shown = report.render(checked.sources(), Format::Short);
        assert!(is_mended, "{shown}after `{}`:\n{}", fix.message, again.render(Format::Short));
        assert!(report.help.contains(&fix.message), "{shown}has a fix without its help");
    };
    fixes.map(apply).count()
}

#[test]
fn each_fix_removes_its_report_and_adds_none() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let cases = entries(&tests.join("cases")).flat_map(|folder| entries(&folder));
    let wrong = cases.filter(|case| !case.with_extension("out").exists()).chain(entries(&tests.join("reports")));
    let programs = wrong.map(|path| Program::read(&path)).filter(|program| !program.files.is_empty());
    let applied: usize = programs.map(|program| apply_all(&program)).sum();
    assert!(applied >= 200, "only {applied} fixes were offered");
}
