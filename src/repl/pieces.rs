//! Cuts a text into the pieces that are evaluated one after another.
//!
//! Invariant: a text that is pasted or loaded means what it would mean if typed line by line, except that
//! declarations which are parsed together see each other.

use jl5_lang::ast::{Name, Snippet, SnippetItem, StmtKind};
use jl5_lang::{Origin, Sources};
use std::ops::Range;

/// The name of the command that starts `text`, and the offset of its argument.
pub(super) fn command(text: &str) -> Option<(&str, usize)> {
    // A slash is how jshell's commands start.
    let in_jshell_style = || text.trim_start().strip_prefix('/').filter(|rest| rest.starts_with(char::is_alphabetic));
    let rest = text.trim_start().strip_prefix(':').or_else(in_jshell_style)?;
    let name = rest.split(char::is_whitespace).next().unwrap_or_default();
    Some((name, text.len() - rest[name.len()..].trim_start().len()))
}

pub(super) fn is_incomplete(text: &str) -> bool {
    sections(text).pop().is_some_and(|last| is_cut_short(&text[last]))
}

/// Each command, and each stretch of code between commands.
pub(super) fn sections(text: &str) -> Vec<Range<usize>> {
    let mut sections = Vec::new();
    let (mut start, mut end) = (0, 0);
    for line in text.split_inclusive('\n') {
        let before = &text[start..end];
        let follows_command = command(before).is_some() && !is_cut_short(before);
        if follows_command || (starts_command(line) && !is_in_quotation(before)) {
            sections.push(start..end);
            start = end;
        }
        end += line.len();
    }
    sections.push(start..end);
    sections.retain(|section| !text[section.clone()].trim().is_empty());
    sections
}

/// The inputs that typing `text` line by line would give.
pub(super) fn typed_inputs(text: &str) -> Vec<Range<usize>> {
    let mut inputs = Vec::new();
    let (mut start, mut end) = (0, 0);
    for line in text.split_inclusive('\n') {
        end += line.len();
        if end == text.len() || !is_cut_short(&text[start..end]) {
            inputs.push(start..end);
            start = end;
        }
    }
    inputs
}

/// Cuts a snippet wherever it declares something for the second time.
pub(super) fn rounds(snippet: Snippet, sources: &Sources) -> Vec<Snippet> {
    let (mut rounds, mut items) = (Vec::new(), Vec::new());
    let mut declared = std::collections::HashSet::new();
    for item in snippet.items {
        let keys = keys(&item, sources);
        if keys.iter().any(|key| declared.contains(key)) {
            rounds.push(Snippet { items: std::mem::take(&mut items), result: None });
            declared.clear();
        }
        declared.extend(keys);
        items.push(item);
    }
    rounds.push(Snippet { items, result: snippet.result });
    rounds
}

/// What tells one declaration from another before any name is resolved.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key {
    Class(Name),
    /// With its parameter types as written.
    Method(Name, Vec<String>),
    Variable(Name),
}

pub(super) fn keys(item: &SnippetItem, sources: &Sources) -> Vec<Key> {
    match item {
        SnippetItem::Import(_) => Vec::new(),
        SnippetItem::Class(class) => vec![Key::Class(class.name.name.clone())],
        SnippetItem::Method(method) => {
            let params = method.params.iter().map(|param| sources.text(param.ty.span).to_owned()).collect();
            vec![Key::Method(method.name.name.clone(), params)]
        }
        SnippetItem::Stmt(stmt) => match &stmt.kind {
            StmtKind::Locals(all) => all.iter().map(|variable| Key::Variable(variable.name.name.clone())).collect(),
            _ => Vec::new(),
        },
    }
}

/// A colon that carries on a conditional expression is indented, or followed by no command's name.
fn starts_command(line: &str) -> bool {
    line.starts_with(':') && command(line).is_some_and(|(name, _)| super::commands::is_known(name))
}

/// Whether the text ends within a text block or a comment.
fn is_in_quotation(text: &str) -> bool {
    text.matches("\"\"\"").count() % 2 == 1 || (text.rfind("/*") > text.rfind("*/") && is_cut_short(text))
}

fn is_cut_short(text: &str) -> bool {
    let code = match command(text) {
        Some((name, argument)) if super::commands::takes_code(name) => &text[argument..],
        Some(_) => return false,
        None => text,
    };
    let file = Sources::default().add("", "", Origin::User);
    jl5_lang::parse_snippet(file, code).is_err_and(|error| error.is_incomplete)
}
