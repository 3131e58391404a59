//! Edits of source text, and the fixes that are made of them.

use crate::{FileId, Sources, Span};

/// One level of indentation in new lines.
const INDENT: &str = "    ";

/// One change to source text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The text to take out; empty for an insertion.
    pub span: Span,
    /// The text to put in its place.
    pub text: String,
}

impl Edit {
    /// Puts `text` in the place of `span`.
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    /// Inserts `text` just before `span`.
    pub fn before(span: Span, text: impl Into<String>) -> Self {
        Self::replace(Span { end: span.start, ..span }, text)
    }

    /// Inserts `text` just after `span`.
    pub fn after(span: Span, text: impl Into<String>) -> Self {
        Self::replace(Span { start: span.end, ..span }, text)
    }

    /// Grows no further than `limit`.
    fn tidy(&mut self, text: &str, limit: u32) {
        let (Some(before), Some(after)) = (text.get(..self.span.start as usize), text.get(self.span.end as usize..))
        else {
            return;
        };
        let is_blank = |character: char| character == ' ' || character == '\t';
        let line = &before[before.rfind(['\n', '\r']).map_or(0, |end| end + 1)..];
        let (indent, starts_line) =
            (&line[..line.len() - line.trim_start_matches(is_blank).len()], line.chars().all(is_blank));
        if self.text.is_empty() && (starts_line || line.ends_with([' ', '\t', '('])) {
            // What follows on the next line moves up into the indentation of a line that has become empty.
            let rest = if starts_line { after.trim_start() } else { after.trim_start_matches(is_blank) };
            self.span.end = limit.min((text.len() - rest.len()) as u32).max(self.span.end);
        } else if self.text.contains('\n') {
            let line_end = text
                .find(['\n', '\r'])
                .map_or("\n", |at| if text[at..].starts_with("\r\n") { "\r\n" } else { &text[at..=at] });
            self.text = match (after.starts_with('}'), starts_line) {
                // Before a brace on a line of its own, the new lines lie one level deeper.
                (true, true) => self.text.lines().map(|new| format!("{INDENT}{new}{line_end}{indent}")).collect(),
                (true, false) => self.text.replace('\n', " "),
                (false, _) => self.text.replace('\n', &format!("{line_end}{indent}")),
            };
        }
    }
}

/// Edits that together mend one error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// The line of [`Diagnostic::help`](crate::Diagnostic::help) that these edits carry out.
    pub message: String,
    /// In source order. They do not overlap, and their spans are those of the text before any edit.
    pub edits: Vec<Edit>,
}

impl Fix {
    /// Sorts the edits. Insertions at one place keep their order.
    pub fn new(message: impl Into<String>, mut edits: Vec<Edit>) -> Self {
        edits.sort_by_key(|edit| edit.span);
        Self { message: message.into(), edits }
    }

    /// `text`, which is that of `file`, after the edits.
    pub fn apply(&self, file: FileId, text: &str) -> String {
        let mut edited = String::with_capacity(text.len());
        let mut done = 0;
        for edit in self.edits.iter().filter(|edit| edit.span.file == file) {
            edited.push_str(text.get(done..edit.span.start as usize).unwrap_or_default());
            edited.push_str(&edit.text);
            done = done.max(edit.span.end as usize);
        }
        edited + text.get(done..).unwrap_or_default()
    }

    /// Where the start of `edited`, a place in the text after the edits, was before them. New text comes from
    /// the start of its edit.
    #[doc(hidden)]
    pub fn original_offset(&self, edited: Span) -> u32 {
        let (mut old_end, mut new_end) = (0, 0);
        for edit in self.edits.iter().filter(|edit| edit.span.file == edited.file) {
            let new_start = new_end + edit.span.start.saturating_sub(old_end);
            if edited.start < new_start {
                break;
            }
            (old_end, new_end) = (edit.span.end, new_start + edit.text.len() as u32);
            if edited.start < new_end {
                return edit.span.start;
            }
        }
        old_end + (edited.start - new_end)
    }

    /// Fits edits that were built from syntax nodes to the text around them. A removed word takes its space
    /// along, or its line if it was alone there. New lines get the file's line end and the indentation of their place.
    #[doc(hidden)]
    pub fn tidy(&mut self, sources: &Sources) {
        let starts: Vec<Span> = self.edits.iter().map(|edit| edit.span).collect();
        for (index, edit) in self.edits.iter_mut().enumerate() {
            let next = starts.get(index + 1).filter(|next| next.file == edit.span.file);
            edit.tidy(sources.file(edit.span.file).text(), next.map_or(u32::MAX, |next| next.start));
        }
    }
}
