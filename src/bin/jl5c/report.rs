//! Diagnostics in javac's form, which Maven, Gradle and editors parse.
//!
//! Invariant: a report is `PATH:LINE: error: MESSAGE`, the source line and a caret; whatever follows is indented.

use crate::lint::Lint;
use jl5::{Checked, Diagnostic, Sources, printable};

/// The text, and whether the build has failed.
pub fn render(checked: &Checked, lint: &Lint) -> (String, bool) {
    let shown = checked.diagnostics().iter().filter(|it| it.is_error() || lint.shows(it.code));
    let (mut text, mut errors, mut warnings) = (String::new(), 0, 0);
    for diagnostic in shown {
        text += &one(diagnostic, checked.sources());
        *if diagnostic.is_error() { &mut errors } else { &mut warnings } += 1;
    }
    if errors == 0 && checked.diagnostics().iter().any(|warning| lint.fails(warning.code)) {
        text += "error: warnings found and -Werror specified\n";
        errors += 1;
    }
    for (count, noun) in [(errors, "error"), (warnings, "warning")].into_iter().filter(|&(count, _)| count > 0) {
        text += &format!("{count} {noun}{}\n", if count == 1 { "" } else { "s" });
    }
    (text, errors > 0)
}

fn one(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let Diagnostic { code, message, primary, .. } = diagnostic;
    let place = |span: jl5::Span| format!("{}:{}", sources.file(span.file).name(), sources.position(span).line);
    let severity = if diagnostic.is_error() { "error" } else { "warning" };
    let (source, start) = (sources.file(primary.span.file).text(), primary.span.start as usize);
    let before = source[..start].rsplit(['\n', '\r']).next().unwrap_or_default();
    let after = source[start..].split(['\n', '\r']).next().unwrap_or_default();
    let mut lines = vec![
        format!("{}: {severity}: [{code}] {message}", place(primary.span)),
        format!("{before}{after}").replace('\t', " "),
        format!("{}^", " ".repeat(before.chars().count())),
    ];
    lines.extend(Some(&primary.message).filter(|label| !label.is_empty()).map(|label| format!("  {label}")));
    lines.extend(diagnostic.secondary.iter().map(|label| format!("  {} ({})", label.message, place(label.span))));
    lines.extend(diagnostic.notes.iter().map(|note| format!("  note: {note}")));
    lines.extend(diagnostic.help.iter().map(|help| format!("  help: {help}")));
    lines.iter().map(|line| printable(line) + "\n").collect()
}
