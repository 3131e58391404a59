//! The lines of one file that a report points at, made fit for a terminal.
//!
//! Invariant: an excerpt holds no tab or control character, and its size does not depend on the file's.

use super::stand_in;
use crate::{SourceFile, Span};
use std::collections::BTreeMap;
use std::ops::Range;

/// A line of more bytes than this is cut down to the neighbourhood of its labels.
const LONG_LINE: usize = 120;
const NEIGHBOURHOOD: usize = 20;
const TAB_WIDTH: usize = 4;

#[derive(Default)]
pub struct Excerpt {
    pub text: String,
    /// For each line of `text`, its number in the file; 0 for a gap.
    pub line_numbers: Vec<u32>,
    /// For the first and last character of each span, by offset in the file: the characters of `text` that show it.
    cells: BTreeMap<usize, Range<usize>>,
    length: usize,
}

impl Excerpt {
    /// Also gives where each span lies in the excerpt, in characters. An empty span gets one.
    pub fn new(file: &SourceFile, spans: impl Iterator<Item = Span>) -> (Self, Vec<Range<usize>>) {
        let ends: Vec<[usize; 2]> = spans.map(|span| first_and_last(file.text(), span)).collect();
        let mut lines = BTreeMap::<u32, Vec<usize>>::new();
        for &point in ends.iter().flatten() {
            lines.entry(file.line(point as u32)).or_default().push(point);
        }
        let mut excerpt = Self::default();
        for (number, mut points) in lines {
            if excerpt.line_numbers.last().is_some_and(|last| last + 1 < number) {
                excerpt.end_line(0);
            }
            points.sort_unstable();
            excerpt.add_line(file, number, &points);
        }
        let ranges = ends.iter().map(|[first, last]| excerpt.cells[first].start..excerpt.cells[last].end).collect();
        (excerpt, ranges)
    }

    fn add_line(&mut self, file: &SourceFile, number: u32, points: &[usize]) {
        let (text, starts) = (file.text(), file.line_starts());
        let start = starts[number as usize - 1] as usize;
        let next = starts.get(number as usize).map_or(text.len(), |&next| next as usize);
        let end = start + text[start..next].trim_end_matches(['\r', '\n']).len();
        let reach = if end - start > LONG_LINE { NEIGHBOURHOOD } else { LONG_LINE };
        let (mut shown, origin) = (start, self.length);
        for &point in points {
            let from = text.floor_char_boundary(point.saturating_sub(reach)).clamp(shown, end);
            let to = text.ceil_char_boundary(point + reach + 1).clamp(from, end);
            if from > shown {
                self.push('…');
            }
            for (offset, character) in text[from..to].char_indices() {
                let first = self.length;
                match character {
                    '\t' => (0..TAB_WIDTH - (first - origin) % TAB_WIDTH).for_each(|_| self.push(' ')),
                    _ => self.push(stand_in(character)),
                }
                if points.binary_search(&(from + offset)).is_ok() {
                    self.cells.insert(from + offset, first..self.length);
                }
            }
            shown = to;
        }
        if shown < end {
            self.push('…');
        }
        for &point in points.iter().filter(|&&point| point >= end) {
            self.cells.insert(point, self.length..self.length + 1);
        }
        self.push(' ');
        self.end_line(number);
    }

    fn push(&mut self, character: char) {
        self.text.push(character);
        self.length += 1;
    }

    fn end_line(&mut self, number: u32) {
        self.push('\n');
        self.line_numbers.push(number);
    }
}

/// The offsets of a span's first and last characters. Tolerates any span, since plugins make them too.
fn first_and_last(text: &str, span: Span) -> [usize; 2] {
    let first = text.floor_char_boundary(span.start as usize);
    [first, text.floor_char_boundary((span.end as usize).saturating_sub(1)).max(first)]
}
