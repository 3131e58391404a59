//! The rendered forms of diagnostics.

use jl5_lang::{Code, Diagnostic, FileId, Format, Origin, Sources, Span};

fn find(sources: &Sources, file: FileId, part: &str) -> Span {
    let start = sources.file(file).text().find(part).unwrap() as u32;
    Span { file, start, end: start + part.len() as u32 }
}

fn sample() -> (Sources, Diagnostic) {
    let mut sources = Sources::default();
    let main = sources.add("Main.jl5", "class A<T> {\r\n\r\n\r\n\r\n\r\r\r\r\r\r\t名前 = wrong;\r\n}", Origin::User);
    let library = sources.add("List.jl5", "interface List<E> {}", Origin::Library);
    let report = Diagnostic::new(Code::Mismatch, find(&sources, main, "wrong"), "no fit")
        .label(find(&sources, library, "E"), "a bound")
        .label(find(&sources, main, "T"), "a variable")
        .note("why\nand more")
        .help("what next");
    (sources, report)
}

#[test]
fn human() {
    let (sources, report) = sample();
    let expected = "\
error[E0301]: no fit
    ╭─[ Main.jl5:11:7 ]
    │
  1 │ class A<T> {
    │         ┬
    │         ╰─ a variable
    ┆
 11 │     名前 = wrong;
    │            ──┬──
    │              ╰─ here
    │
    ├─[ List.jl5:1:16 ]
    │
  1 │ interface List<E> {}
    │                ┬
    │                ╰─ a bound
    │
    │ note: why
    │       and more
    │ help: what next
────╯
";
    assert_eq!(report.render(&sources, Format::Human), expected);
    let colored = report.render(&sources, Format::Colored);
    assert!(colored.contains("\x1b[31mwrong\x1b[0m"), "{colored}");
    let uncolored: String =
        colored.split('\x1b').map(|piece| piece.split_once('m').map_or("", |(_, text)| text)).collect();
    assert_eq!(uncolored, expected);
}

#[test]
fn short_and_json() {
    let (sources, report) = sample();
    assert_eq!(report.render(&sources, Format::Short), "Main.jl5:11:7: error[E0301]: no fit\n");
    let line = report.render(&sources, Format::Json);
    assert_eq!(line.lines().count(), 1);
    let json: serde_json::Value = serde_json::from_str(&line).unwrap();
    assert_eq!((&json["code"], &json["line"], &json["end_column"]), (&"E0301".into(), &11.into(), &12.into()));
    assert_eq!(json["labels"][1]["file"], "List.jl5");
}

#[test]
fn control_characters_are_never_written() {
    const NASTY: &str = "a\x1b[2J\x07\x0B\x0C\x7F\u{85}\u{9B}\u{202E}\u{2028}z";
    let mut sources = Sources::default();
    let file = sources.add(NASTY, NASTY, Origin::User);
    let report = Diagnostic::new(Code::Syntax, find(&sources, file, "z"), NASTY).here(NASTY).note(NASTY).help(NASTY);
    for format in [Format::Human, Format::Short, Format::Json] {
        let text = report.render(&sources, format);
        assert!(
            !text.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202E}' || c == '\u{2028}'),
            "{text:?}"
        );
    }
    let json: serde_json::Value = serde_json::from_str(&report.render(&sources, Format::Json)).unwrap();
    assert_eq!(json["message"], NASTY);
}

#[test]
fn a_long_line_is_cut_around_its_label() {
    let mut sources = Sources::default();
    let file = sources.add("T", format!("{0}needle{0}", "é".repeat(50_000)), Origin::User);
    let text = Diagnostic::new(Code::Syntax, find(&sources, file, "needle"), "m").render(&sources, Format::Human);
    assert!(
        text.len() < 1_000 && text.contains("T:1:50001") && text.contains("éneedleé") && text.contains("é…"),
        "{text}"
    );
}

#[test]
fn every_pair_of_spans_is_drawn() {
    for text in ["", "a\n", "\té\r\n\n名\r"] {
        let mut sources = Sources::default();
        let file = sources.add("T", text, Origin::User);
        let ends = 0..text.len() as u32 + 2;
        let spans: Vec<_> =
            ends.clone().flat_map(|start| (start..ends.end).map(move |end| Span { file, start, end })).collect();
        for (first, second) in spans.iter().flat_map(|first| spans.iter().map(move |second| (*first, *second))) {
            let drawn = Diagnostic::new(Code::Syntax, first, "m")
                .here("one")
                .label(second, "two")
                .render(&sources, Format::Human);
            assert!(drawn.contains("─ one") && drawn.contains("─ two"), "{first:?} {second:?}\n{drawn}");
        }
    }
}

#[test]
fn long_remarks_are_broken_outside_code() {
    let mut sources = Sources::default();
    let file = sources.add("T", format!("first{}second", " ".repeat(50)), Origin::User);
    let long = "some words and `a piece of code` ".repeat(8);
    let report = Diagnostic::new(Code::Syntax, find(&sources, file, "second"), "m").here(&long).note(&long);
    let text = report.label(find(&sources, file, "first"), "left").render(&sources, Format::Human);
    assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
    assert_eq!(text.matches("`a piece of code`").count(), 16, "{text}");
}
