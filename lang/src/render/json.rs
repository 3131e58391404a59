//! Diagnostics as JSON. Lines and columns count from 1, and an end is the place just past the text.

use super::{severity, stand_in};
use crate::{Diagnostic, Edit, Fix, Label, Sources, Span};
use serde_json::{Value, json};

pub fn render(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let label = |label: &Label, is_primary: bool| {
        let mut object = place(sources, label.span);
        object["message"] = json!(label.message);
        object["primary"] = json!(is_primary);
        object
    };
    let secondary = diagnostic.secondary.iter().map(|other| label(other, false));
    let mut object = place(sources, diagnostic.primary.span);
    object["severity"] = json!(severity(diagnostic));
    object["code"] = json!(diagnostic.code.as_str());
    object["message"] = json!(diagnostic.message);
    object["labels"] = std::iter::once(label(&diagnostic.primary, true)).chain(secondary).collect();
    object["notes"] = json!(diagnostic.notes);
    object["help"] = json!(diagnostic.help);
    object["fixes"] = diagnostic.fixes.iter().map(|one| fix(sources, one)).collect();
    escape_controls(&object.to_string()) + "\n"
}

fn fix(sources: &Sources, fix: &Fix) -> Value {
    let edit = |edit: &Edit| {
        let mut object = place(sources, edit.span);
        object["text"] = json!(edit.text);
        object
    };
    json!({ "message": fix.message, "edits": fix.edits.iter().map(edit).collect::<Value>() })
}

fn place(sources: &Sources, span: Span) -> Value {
    let file = sources.file(span.file);
    let (start, end) = (file.position(span.start), file.position(span.end));
    json!({
        "file": file.name(),
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
    })
}

/// JSON lets the controls above U+001F stand as they are, but a terminal would obey them.
fn escape_controls(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        if stand_in(character) == character {
            escaped.push(character);
        } else {
            escaped.extend(character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")));
        }
    }
    escaped
}
