//! Searches with one Java pattern.
//!
//! Invariant: an engine is built at the first search that needs it, since building costs far more than parsing.

use std::ops::Range;

use fancy_regex::{Regex, RegexBuilder, RegexInput};

use super::probe::{Probe, SENTINEL};
use super::reader::{Flags, SyntaxError};
use super::translate::{Lines, Outline, PREVIOUS_END, translate};

/// Keeps a pattern such as `(a{1000}){1000}` from taking all memory.
const ENGINE_SIZE_LIMIT: usize = 64 << 20;

/// The bits that `jl5.internal.Regex` describes.
#[derive(Clone, Copy)]
pub(super) struct Mode(pub i32);

impl Mode {
    pub const FROM_START: i32 = 1;
    pub const TO_END: i32 = 2;
    pub const TRANSPARENT: i32 = 4;
    pub const NOT_ANCHORING: i32 = 8;
    pub const AFTER_EMPTY: i32 = 16;
    pub const RARE_BREAKS: i32 = 32;
    pub const HIT_END: i32 = 64;
    pub const REQUIRE_END: i32 = 128;

    fn has(self, bit: i32) -> bool {
        self.0 & bit != 0
    }
}

pub(super) struct Search<'a> {
    pub text: &'a [u8],
    pub region: Range<usize>,
    pub from: usize,
    pub mode: Mode,
}

#[derive(Debug)]
pub(super) enum Failure {
    Syntax(SyntaxError),
    TooDeep,
}

#[derive(Clone, Copy)]
enum Goal {
    AnyMatch,
    ReachEnd,
    /// Start after the place of `\G`.
    MoveOn,
}

pub(super) struct Pattern {
    pub outline: Outline,
    source: Vec<u16>,
    flags: Flags,
    /// By probe, then by kind of lines, then by goal.
    engines: [[[Option<Box<Regex>>; 3]; 2]; 3],
}

impl Pattern {
    pub fn new(source: &[u16], flags: Flags) -> Result<Self, SyntaxError> {
        let (_, outline) = translate(source, flags, Lines::Any, usize::MAX, None)?;
        Ok(Self { outline, source: source.to_vec(), flags, engines: Default::default() })
    }

    fn engine(&mut self, lines: Lines, goal: Goal, probe: Option<Probe>) -> Result<&Regex, SyntaxError> {
        let slot = &mut self.engines[probe.map_or(0, |probe| probe as usize + 1)][lines as usize][goal as usize];
        if let Some(engine) = slot {
            return Ok(engine);
        }
        let (body, _) = translate(&self.source, self.flags, lines, self.outline.groups, probe)?;
        let regex = match goal {
            Goal::AnyMatch => body,
            Goal::ReachEnd if probe.is_some() => format!(r"(?:{body})(?=(?s:.)?\z)"),
            Goal::ReachEnd => format!(r"(?:{body})\z"),
            Goal::MoveOn => format!("(?!{PREVIOUS_END})(?:{body})"),
        };
        let built = RegexBuilder::new(&regex)
            .backtrack_limit(usize::MAX)
            .delegate_size_limit(ENGINE_SIZE_LIMIT)
            .build()
            .map_err(|cause| SyntaxError {
                description: format!("jl5 does not support this pattern: {cause}"),
                index: None,
            })?;
        Ok(slot.insert(Box::new(built)))
    }

    /// Repeats a search, to see whether it looks at the end of the region.
    fn probe(&mut self, search: Search, probe: Probe) -> Result<bool, Failure> {
        let Search { text, region, from, mode } = search;
        let text = [&text[region.clone()], &[SENTINEL]].concat();
        let goal = if mode.has(Mode::TO_END) { Goal::ReachEnd } else { Goal::AnyMatch };
        let engine = self.engine(Lines::Any, goal, Some(probe)).map_err(Failure::Syntax)?;
        let input = RegexInput::new(&text[..]).from_pos(from - region.start).anchored(mode.has(Mode::FROM_START));
        let found = engine.find_input(input).map_err(|_| Failure::TooDeep)?.map(|found| found.start()..found.end());
        // A search that runs out of places to start has hit the end, unless its pattern could only start at the first.
        let is_anchored =
            ["^", r"\A"].iter().any(|anchor| self.source.starts_with(&anchor.encode_utf16().collect::<Vec<_>>()));
        let ran_out_counts = probe == Probe::HitEnd && !is_anchored;
        Ok(found.is_some_and(|found| found.end == text.len() && (found.start < text.len() || ran_out_counts)))
    }

    /// On a match, fills `spans` with the start and end of as many groups as it has room for.
    pub fn search(&mut self, search: Search, spans: &mut [i32]) -> Result<bool, Failure> {
        if search.mode.has(Mode::HIT_END | Mode::REQUIRE_END) {
            let probe = if search.mode.has(Mode::HIT_END) { Probe::HitEnd } else { Probe::RequireEnd };
            return self.probe(search, probe);
        }
        let Search { text, region, from, mode } = search;
        // The engine's anchors and look-around share one pair of bounds, where Java has two.
        let sees_outside = mode.has(Mode::NOT_ANCHORING) || mode.has(Mode::TRANSPARENT) && self.outline.looks_around;
        let start = if sees_outside { 0 } else { region.start };
        let end = if sees_outside && !mode.has(Mode::TO_END) { text.len() } else { region.end };
        let visible = &text[start..end];
        let simple = !mode.has(Mode::RARE_BREAKS) && visible.last().is_some_and(|&last| last != b'\n');
        let lines = if simple || !self.outline.has_line_anchor { Lines::Simple } else { Lines::Any };
        let (goal, from) = if mode.has(Mode::AFTER_EMPTY) && self.outline.continues {
            let is_char_start = |&byte: &u8| byte & 0xC0 != 0x80;
            (Goal::MoveOn, text[..from].iter().rposition(is_char_start).unwrap_or(0).max(region.start))
        } else {
            (if mode.has(Mode::TO_END) { Goal::ReachEnd } else { Goal::AnyMatch }, from)
        };
        let engine = self.engine(lines, goal, None).map_err(Failure::Syntax)?;
        let input = RegexInput::new(visible)
            .range(region.start - start..region.end - start)
            .from_pos(from - start)
            .anchored(mode.has(Mode::FROM_START));
        let span = |from: usize, to: usize| [(start + from) as i32, (start + to) as i32];
        if spans.len() == 2 {
            let Some(found) = engine.find_input(input).map_err(|_| Failure::TooDeep)? else { return Ok(false) };
            spans.copy_from_slice(&span(found.start(), found.end()));
        } else {
            let Some(groups) = engine.captures_input(input).map_err(|_| Failure::TooDeep)? else { return Ok(false) };
            for (number, slots) in spans.chunks_exact_mut(2).enumerate() {
                slots.copy_from_slice(&groups.get(number).map_or([-1, -1], |group| span(group.start(), group.end())));
            }
        }
        Ok(true)
    }
}
