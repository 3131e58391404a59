//! Turns a file's bytes into text, and text back into the same kind of bytes.
//!
//! Invariant: line endings are kept as they are, and a byte-order mark is not part of the text.

use crate::limits::MAX_FILE_BYTES;
use crate::{Code, Diagnostic, FileId, Origin, Sources, Span};
use encoding_rs::{DecoderResult, EncoderResult, UTF_8, UTF_16BE, UTF_16LE};
use std::fmt;

/// A character encoding, with or without a byte-order mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    codec: &'static encoding_rs::Encoding,
    has_mark: bool,
}

/// A character that an encoding cannot hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unencodable(
    /// The character.
    pub char,
);

impl fmt::Display for Unencodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the file's encoding cannot hold the character U+{:04X}", self.0 as u32)
    }
}

impl std::error::Error for Unencodable {}

impl Encoding {
    /// Finds an encoding by a name such as `utf-8`, `latin1`, `windows-1252` or `Shift_JIS`.
    pub fn named(name: &str) -> Option<Self> {
        let find = |name: &str| encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        let codec =
            find(name).or_else(|| find(&name.replace('_', "-"))).or_else(|| find(&name.replace(['-', '_'], "")))?;
        Some(Self { codec, has_mark: false })
    }

    /// The standard name.
    pub fn name(self) -> &'static str {
        self.codec.name()
    }

    /// The bytes of a file that holds `text` in this encoding.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, Unencodable> {
        let text = format!("{}{text}", if self.has_mark { "\u{FEFF}" } else { "" });
        if self.codec == UTF_16LE || self.codec == UTF_16BE {
            let bytes = if self.codec == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(bytes).collect());
        }
        let mut encoder = self.codec.new_encoder();
        let (mut bytes, mut rest) = (Vec::new(), text.as_str());
        loop {
            bytes.reserve(rest.len() + 16);
            match encoder.encode_from_utf8_to_vec_without_replacement(rest, &mut bytes, true) {
                (EncoderResult::InputEmpty, _) => return Ok(bytes),
                (EncoderResult::OutputFull, read) => rest = &rest[read..],
                (EncoderResult::Unmappable(character), _) => return Err(Unencodable(character)),
            }
        }
    }
}

impl Sources {
    /// Decodes and adds a file of the program. A byte-order mark decides the encoding, then `encoding`;
    /// the default is UTF-8.
    ///
    /// Gives the encoding that was used. On failure the file holds what could be read, for showing the report.
    #[doc(hidden)]
    pub fn add_bytes(
        &mut self,
        name: impl Into<String>,
        bytes: &[u8],
        encoding: Option<Encoding>,
    ) -> (FileId, Result<Encoding, Box<Diagnostic>>) {
        let (codec, mark) =
            encoding_rs::Encoding::for_bom(bytes).unwrap_or((encoding.map_or(UTF_8, |given| given.codec), 0));
        let encoding = Encoding { codec, has_mark: mark > 0 };
        let (text, fault) = match unreadable(bytes, encoding) {
            Some(fault) => (String::new(), Some(fault)),
            None => decode(&bytes[mark..], encoding),
        };
        let file = self.add(name, text, Origin::User);
        (file, fault.map_or(Ok(encoding), |fault| Err(Box::new(fault.report(file, encoding)))))
    }
}

enum Fault {
    TooLarge,
    Utf32,
    UnmarkedUtf16 { name: &'static str },
    Malformed { offset: u32, bytes: Vec<u8> },
}

/// What the size and the first bytes alone show to be wrong.
fn unreadable(bytes: &[u8], encoding: Encoding) -> Option<Fault> {
    let is_utf8 = encoding.codec == UTF_8;
    match bytes {
        _ if bytes.len() > MAX_FILE_BYTES => Some(Fault::TooLarge),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some(Fault::Utf32),
        [1..=127, 0, 1..=127, 0, ..] if is_utf8 => Some(Fault::UnmarkedUtf16 { name: "utf-16le" }),
        [0, 1..=127, 0, 1..=127, ..] if is_utf8 => Some(Fault::UnmarkedUtf16 { name: "utf-16be" }),
        _ => None,
    }
}

fn decode(bytes: &[u8], encoding: Encoding) -> (String, Option<Fault>) {
    let mut decoder = encoding.codec.new_decoder_without_bom_handling();
    let (mut text, mut at) = (String::new(), 0);
    loop {
        text.reserve(bytes.len() - at + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(&bytes[at..], &mut text, true);
        at += read;
        match result {
            DecoderResult::InputEmpty => return (text, None),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(length, read_after) => {
                let end = at - usize::from(read_after);
                let fault = Fault::Malformed {
                    offset: text.len() as u32,
                    bytes: bytes[end - usize::from(length)..end].to_vec(),
                };
                return (encoding.codec.decode_without_bom_handling(bytes).0.into_owned(), Some(fault));
            }
        }
    }
}

impl Fault {
    fn report(self, file: FileId, encoding: Encoding) -> Diagnostic {
        let start = Span { file, start: 0, end: 0 };
        match self {
            Fault::TooLarge => crate::limits::file_too_large(start),
            Fault::Utf32 => Diagnostic::new(
                Code::Encoding,
                start,
                "this file is UTF-32, an encoding that `--encoding` does not offer",
            )
            .help("save it as UTF-8"),
            Fault::UnmarkedUtf16 { name } => {
                let message =
                    format!("this file looks like UTF-16 without a byte-order mark; read it with `--encoding {name}`");
                Diagnostic::new(Code::Encoding, start, message).help("or save it as UTF-8")
            }
            Fault::Malformed { offset, bytes } => {
                let span = Span { file, start: offset, end: offset + char::REPLACEMENT_CHARACTER.len_utf8() as u32 };
                let bytes: Vec<String> = bytes.iter().map(|byte| format!("0x{byte:02X}")).collect();
                let name = encoding.name();
                let report = Diagnostic::new(
                    Code::Encoding,
                    span,
                    format!("this file is not valid {name}; name its encoding with `--encoding`"),
                )
                .here(format!("{} is not a character in {name}", bytes.join(" ")));
                if encoding.has_mark {
                    report.note(format!(
                        "its byte-order mark says {name}, and overrides `--encoding` until it is removed"
                    ))
                } else {
                    report.help("try `--encoding windows-1252` for Western European text, or save the file as UTF-8")
                }
            }
        }
    }
}
