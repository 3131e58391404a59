//! A program means the same, and its errors have the same place, however its file was saved.

use crate::command::{Folder, JL5, in_main};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

const RIGHT: &str = r#"// Grüße aus Köln
class Main {
    public static void main(String[] args) {
        int größe = 3;
        System.out.print(größe + """
            café
              £5""");
    }
}
"#;
const PRINTED: &str = "3café\n  £5";

const WRONG: &str = "// Grüße aus Köln\nclass Main {\n/* é */ int größe = \"drei\";\n}\n";
const PLACE: &str = "Main.jl5:3:21: error[E0301]";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Only right for the characters that Latin-1 and windows-1252 share.
fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).expect("Latin-1")).collect()
}

/// Each way to save a text, with the arguments that it then needs.
fn savings(text: &str) -> Vec<(Vec<u8>, &'static [&'static str])> {
    let mut all: Vec<(Vec<u8>, &[&str])> = Vec::new();
    for text in [text.to_owned(), text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.trim_end().to_owned()] {
        let marked = format!("\u{FEFF}{text}");
        all.extend([utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes)].map(|bytes| (bytes, &[][..])));
        all.push((latin1(&text), &["--encoding", "windows-1252"]));
        all.push((utf16(&text, u16::to_le_bytes), &["--encoding", "UTF-16LE"]));
        all.extend([marked, text].map(|text| (text.into_bytes(), &[][..])));
    }
    all.push((text.replace("    ", "\t").into_bytes(), &[]));
    all
}

#[test]
fn every_saving_runs_alike() {
    let folder = Folder::new("savings");
    for (bytes, flags) in savings(RIGHT) {
        folder.write("Main.jl5", bytes).jl5(&[&["run", "Main.jl5"], flags].concat()).printed(PRINTED);
    }
}

#[test]
fn every_saving_gives_the_same_line_and_column() {
    let folder = Folder::new("places");
    for (bytes, flags) in savings(WRONG) {
        folder.write("Main.jl5", bytes);
        folder.jl5(&[&["check", "--message-format=short", "Main.jl5"], flags].concat()).failed(1, &[PLACE]);
        folder.jl5(&[&["check", "Main.jl5"], flags].concat()).failed(1, &["Main.jl5:3:21", "int größe = \"drei\";"]);
    }
}

#[test]
fn stack_traces_count_every_kind_of_line_end() {
    let folder = Folder::new("traces");
    for end in ["\n", "\r\n", "\r"] {
        folder.write("Main.jl5", in_main(&format!("{end}{end}throw new Error();")));
        folder.jl5(&["run", "Main.jl5"]).failed(1, &["at Main.main(Main.jl5:3)"]);
    }
}

#[test]
fn unicode_escapes_stand_for_their_characters() {
    let escape = |c: char| if c.is_ascii() && c != 'i' { c.to_string() } else { format!("\\u{:04x}", c as u32) };
    let folder = Folder::new("escapes");
    folder.write("Main.jl5", RIGHT.chars().map(escape).collect::<String>()).jl5(&["run", "Main.jl5"]).printed(PRINTED);
    // A column counts what the editor shows, and an escaped line end starts no line.
    folder.write("Main.jl5", "class Main {\\u000a\nint \\u0061 = \"\"; }");
    folder.jl5(&["check", "--message-format=short", "Main.jl5"]).failed(1, &["Main.jl5:2:14: error[E0301]"]);
}

#[test]
fn paths_need_not_be_ascii() {
    let folder = Folder::new("paths");
    folder.write("mes données/程序.jl5", RIGHT).jl5(&["run", "mes données"]).printed(PRINTED);
    folder.write("ошибка/Main.jl5", WRONG);
    folder.jl5(&["check", "--message-format=short", "ошибка"]).failed(1, &[&format!("ошибка/{PLACE}")]);
    let not_utf8 = OsStr::from_bytes(b"caf\xe9.jl5");
    let done = folder.write(not_utf8, RIGHT).command(&[JL5.as_ref(), "run".as_ref(), not_utf8]).output().unwrap();
    assert_eq!(done.stdout, PRINTED.as_bytes());
}

#[test]
fn other_encodings_are_named_with_the_option_that_reads_them() {
    let folder = Folder::new("encodings");
    let check = |bytes: Vec<u8>| folder.write("Main.jl5", bytes).jl5(&["check", "--message-format=short", "Main.jl5"]);
    check(latin1(RIGHT)).failed(2, &["Main.jl5:1:6: error[E0007]", "UTF-8", "--encoding"]);
    check(utf16(RIGHT, u16::to_be_bytes)).failed(2, &["UTF-16", "--encoding utf-16be"]);
    folder.jl5(&["check", "--encoding=klingon", "Main.jl5"]).failed(2, &["no such encoding"]);
}

#[test]
fn pasted_typography_is_named() {
    let folder = Folder::new("typography");
    for (statement, name) in
        [("String s = “hi”;", "curly quote"), ("char c = ‘x’;", "curly quote"), ("int\u{A0}n;", "no-break space")]
    {
        let ended = folder.write("Main.jl5", in_main(statement)).jl5(&["check", "--message-format=short", "Main.jl5"]);
        ended.failed(1, &[name]);
        assert_eq!(ended.errors.lines().count(), 1, "{ended:?}");
    }
}
