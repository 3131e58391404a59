//! Reports for people, drawn by ariadne.
//!
//! Ariadne sees only an [`Excerpt`] of each file, so the file's own line numbers and columns are put
//! into the margin afterwards.

use super::excerpt::Excerpt;
use super::{heading, location, printable};
use crate::{Diagnostic, Label, SourceFile, Sources};
use ariadne::{Color, Config, Report, ReportKind, Source};

/// Parameters of the terminal's escape sequence for styles.
const ERROR_STYLE: &str = "1;31";
const WARNING_STYLE: &str = "1;33";
const MESSAGE_STYLE: &str = "1";
const REMARK_STYLE: &str = "1;36";
const MARGIN_STYLE: &str = "38;5;246";

const RESET: &str = "\x1b[0m";

/// Remarks are broken so that a report fits this many columns, as far as the source allows.
const PAGE_WIDTH: usize = 100;
const NARROWEST_REMARK: usize = 24;

pub fn render(diagnostic: &Diagnostic, sources: &Sources, is_colored: bool) -> String {
    let mut files = vec![vec![&diagnostic.primary]];
    for label in &diagnostic.secondary {
        match files.iter_mut().find(|labels| labels[0].span.file == label.span.file) {
            Some(labels) => labels.push(label),
            None => files.push(vec![label]),
        }
    }
    let last_line = files
        .iter()
        .flatten()
        .map(|label| sources.file(label.span.file).line(label.span.end.max(label.span.start)))
        .max();
    let mut page = Page { text: String::new(), margin: last_line.unwrap_or(1).to_string().len(), is_colored };
    let (style, color) = if diagnostic.is_error() { (ERROR_STYLE, Color::Red) } else { (WARNING_STYLE, Color::Yellow) };
    page.text = page.paint(style, &heading(diagnostic))
        + &page.paint(MESSAGE_STYLE, &format!(": {}", printable(&diagnostic.message)))
        + "\n";
    for (index, labels) in files.iter().enumerate() {
        let corner = if index == 0 { "╭─[" } else { "├─[" };
        if index > 0 {
            page.row(0, "│", "");
        }
        page.row(0, corner, &format!(" {} {}", location(sources, labels[0].span), page.paint(MARGIN_STYLE, "]")));
        page.row(0, "│", "");
        page.source(sources.file(labels[0].span.file), labels, if index == 0 { color } else { Color::Blue });
    }
    page.remarks(diagnostic);
    let foot = page.paint(MARGIN_STYLE, &format!("{}╯", "─".repeat(page.margin + 2)));
    page.text + &foot + "\n"
}

/// Ariadne styles each character on its own, and greys the unlabelled ones. This styles whole runs and
/// leaves the rest in the terminal's own colour.
fn merge_styles(row: &str) -> String {
    const GREY: &str = "\x1b[38;5;249m";
    let (mut merged, mut current) = (String::new(), "");
    for piece in row.split(RESET) {
        let (plain, styled) = piece.split_at(piece.find('\x1b').unwrap_or(piece.len()));
        let (style, text) = styled.split_at(styled.find('m').map_or(0, |end| end + 1));
        for (style, text) in [("", plain), (if style == GREY { "" } else { style }, text)] {
            if !text.is_empty() && style != current {
                merged += if style.is_empty() { RESET } else { style };
                current = style;
            }
            merged += text;
        }
    }
    merged + if current.is_empty() { "" } else { RESET }
}

/// What stands before a row's arrow, and its message; nothing if the arrow crosses another.
fn split_arrow(row: &str) -> Option<(&str, &str)> {
    let (before, arrow) = row.split_once('╰')?;
    Some((before, arrow.trim_start_matches('─').trim_start_matches(RESET).strip_prefix(' ')?))
}

/// Breaks a remark into lines at spaces, but never inside a piece of code.
fn wrap(text: &str, most: usize) -> Vec<&str> {
    let (mut lines, mut start, mut is_code) = (Vec::new(), 0, false);
    let (mut width, mut space) = (0, None);
    for (at, character) in text.char_indices() {
        is_code ^= character == '`';
        width += 1;
        if character == ' ' && !is_code {
            space = Some(at);
        }
        if let Some(end) = space.take_if(|_| width > most) {
            lines.push(&text[start..end]);
            start = end + 1;
            width = text[start..at + character.len_utf8()].chars().count();
        }
    }
    lines.push(&text[start..]);
    lines
}

struct Page {
    text: String,
    /// The number of digits in the largest line number.
    margin: usize,
    is_colored: bool,
}

impl Page {
    fn paint(&self, style: &str, text: &str) -> String {
        if self.is_colored { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }

    /// Writes one line; a `number` of 0 leaves the margin blank.
    fn row(&mut self, number: u32, rule: &str, content: &str) {
        let number = if number == 0 { String::new() } else { number.to_string() };
        let margin = self.paint(MARGIN_STYLE, &format!(" {number:>width$} {rule}", width = self.margin));
        self.text.extend([&margin, content.trim_end(), "\n"]);
    }

    /// Draws the labels of one file, the first of them in `color`.
    fn source(&mut self, file: &SourceFile, labels: &[&Label], color: Color) {
        let (excerpt, ranges) = Excerpt::new(file, labels.iter().map(|label| label.span));
        let mut order: Vec<usize> = (0..labels.len()).collect();
        // Out of line order, ariadne would start a new frame. Within a line, this order keeps arrows from crossing.
        let last_line =
            |index: usize| excerpt.text.chars().take(ranges[index].end - 1).filter(|&next| next == '\n').count();
        order.sort_by_cached_key(|&index| {
            (last_line(index), std::cmp::Reverse(ranges[index].start + ranges[index].end))
        });
        let drawn = order.iter().zip(0..).map(|(&index, rank)| {
            let message = Some(printable(&labels[index].message)).filter(|message| !message.is_empty());
            let label = ariadne::Label::new(ranges[index].clone())
                .with_order(rank)
                .with_message(message.as_deref().unwrap_or("here"));
            label.with_color(if index == 0 { color } else { Color::Blue })
        });
        let report =
            Report::build(ReportKind::Error, ranges[0].clone()).with_config(Config::new().with_color(self.is_colored));
        let mut drawing = Vec::new();
        report
            .with_labels(drawn)
            .finish()
            .write(Source::from(&excerpt.text), &mut drawing)
            .expect("a vector takes any bytes");
        // The first three rows are the heading, the place and a spacer.
        for row in String::from_utf8_lossy(&drawing).lines().skip(3) {
            let Some((at, rule)) = row.match_indices(['│', '┆']).next() else { continue };
            let digits = row[..at].trim_end().rsplit([' ', 'm']).next().unwrap_or_default();
            let number = digits.parse().map_or(0, |line: usize| excerpt.line_numbers[line - 1]);
            let content = merge_styles(&row[at + rule.len()..]);
            let is_gap = number == 0 && content.trim().is_empty();
            // Ariadne leaves a row between two arrows, which only makes a report taller.
            if number == 0 && !is_gap && !content.contains(['─', '┬', '▲']) {
                continue;
            }
            match split_arrow(&content).filter(|_| number == 0) {
                Some((before, message)) => self.arrow(before, message),
                None => self.row(number, if is_gap { "┆" } else { rule }, &content),
            }
        }
    }

    /// Ariadne leads every arrow past the last label of its line, and so off a narrow screen.
    fn arrow(&mut self, before: &str, message: &str) {
        let pieces = before.split('\x1b').enumerate();
        let shown =
            pieces.map(|(index, piece)| piece.split_once('m').filter(|_| index > 0).map_or(piece, |(_, text)| text));
        let room = self.room(shown.map(|text| text.chars().count()).sum::<usize>() + 3);
        let reset = if self.is_colored { RESET } else { "" };
        for (index, line) in wrap(message, room).into_iter().enumerate() {
            self.row(0, "│", &format!("{before}{}{reset} {line}", if index == 0 { "╰─" } else { "  " }));
        }
    }

    /// The columns that are left after the margin and `indent` more.
    fn room(&self, indent: usize) -> usize {
        PAGE_WIDTH.saturating_sub(self.margin + 3 + indent).max(NARROWEST_REMARK)
    }

    fn remarks(&mut self, diagnostic: &Diagnostic) {
        let notes = diagnostic.notes.iter().map(|note| ("note", note));
        for (index, (kind, remark)) in notes.chain(diagnostic.help.iter().map(|help| ("help", help))).enumerate() {
            if index == 0 {
                self.row(0, "│", "");
            }
            let room = self.room(kind.len() + 3);
            let mut prefix = self.paint(REMARK_STYLE, &format!("{kind}:"));
            for line in remark.lines().flat_map(|line| wrap(line, room)) {
                self.row(0, "│", &format!(" {prefix} {}", printable(line)));
                prefix = " ".repeat(kind.len() + 1);
            }
        }
    }
}
