//! Files as people save them.

use crate::{faults, parse};
use jl5_lang::{Code, Encoding, Position, Sources, Unencodable};

const TEXT: &str = "class Café {\r\n}";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_reads_and_writes_back() {
    let marked = format!("\u{FEFF}{TEXT}");
    for (bytes, name) in [
        (TEXT.as_bytes().to_vec(), None),
        (marked.as_bytes().to_vec(), Some("latin1")),
        (utf16(&marked, u16::to_le_bytes), None),
        (utf16(&marked, u16::to_be_bytes), None),
        (utf16(TEXT, u16::to_be_bytes), Some("UTF-16BE")),
        (b"class Caf\xE9 {\r\n}".to_vec(), Some("latin-1")),
    ] {
        let mut sources = Sources::default();
        let (id, encoding) = sources.add_bytes("T", &bytes, name.map(|name| Encoding::named(name).unwrap()));
        assert_eq!(sources.file(id).text(), TEXT);
        assert_eq!(encoding.unwrap().encode(TEXT), Ok(bytes));
    }
    assert_eq!(Encoding::named("latin1").unwrap().encode("aλ"), Err(Unencodable('λ')));
    assert_eq!(Encoding::named("klingon"), None);
}

#[test]
fn undecodable_bytes_are_located() {
    for (bytes, line, column) in [
        (b"//\n// \xC3\xA9 \xE9 x".to_vec(), 2, 6),
        (b"ab\xE2\x82".to_vec(), 1, 3),
        (b"\xFF\xFEa\0\0\xD8b\0".to_vec(), 1, 2),
        (utf16(TEXT, u16::to_le_bytes), 1, 1),
    ] {
        let mut sources = Sources::default();
        let fault = sources.add_bytes("T", &bytes, None).1.unwrap_err();
        assert_eq!((fault.code, sources.position(fault.primary.span)), (Code::Encoding, Position { line, column }));
        assert!(fault.message.contains("--encoding"), "{}", fault.message);
    }
}

#[test]
fn all_line_endings_count_alike() {
    for ending in ["\n", "\r\n", "\r"] {
        let text = ["#!/usr/bin/env jl5", "class A { // note", "int a", "int b; }"].join(ending);
        assert_eq!(faults(&text), [(3, Code::Syntax)]);
    }
}

#[test]
fn names_are_decoded_and_keep_their_place() {
    let (sources, file, diagnostics) =
        parse("cl\\u0061ss \\u0041é\\uD835\\uDC00 {} // \\u000a class in名\u{AD}€1 {}\u{1A}");
    assert_eq!(diagnostics, []);
    let names: Vec<_> =
        file.classes.iter().map(|class| (class.name.name.as_str(), sources.text(class.name.span))).collect();
    assert_eq!(names, [("Aé𝐀", "\\u0041é\\uD835\\uDC00"), ("in名€1", "in名\u{AD}€1")]);
}
