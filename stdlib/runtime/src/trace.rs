//! Stack traces.
//!
//! A trace is a `long[]`: the exception's type, then the return offset of each frame. It is turned into
//! methods and lines only when someone looks.

use std::fmt::Write;

use crate::image::Position;
use crate::memory::Ref;
use crate::throw::Attempt;
use crate::{Frame, Runtime};

/// As in Java.
const MAX_DEPTH: usize = 1024;
/// Room for the frames that decoding drops.
const MAX_CAPTURED: usize = MAX_DEPTH + 16;

impl Runtime {
    pub(crate) fn capture_trace(&mut self, thrown: u32) -> Attempt<Ref> {
        let depth = self.roots.frames.return_offsets().take(MAX_CAPTURED).count();
        let trace = self.new_array(self.types.known.long_array, depth as i32 + 1)?;
        let start = self.memory.elements(trace);
        let entries = std::iter::once(thrown).chain(self.roots.frames.return_offsets().take(depth));
        entries.enumerate().for_each(|(index, entry)| self.memory.write(start + index * 8, u64::from(entry)));
        Ok(trace)
    }

    /// The frames of a trace, which may be null, without those that were making the exception.
    pub(crate) fn decode_trace(&self, trace: Ref) -> Vec<Position> {
        if trace.is_null() {
            return Vec::new();
        }
        let frames = &self.roots.frames;
        let entry = |index: usize| self.memory.read::<u32>(self.memory.elements(trace) + index * 8);
        let position = |index: Option<u32>| index.map(|index| frames.positions[index as usize]);
        let inlined = |index| {
            std::iter::successors(position(frames.call_site(entry(index)).position), |inner| position(inner.caller))
        };
        let is_own = |position: &Position, name: &str| {
            let method = &frames.methods[position.method as usize];
            method.name == name && self.types.is_subtype(entry(0), method.class)
        };
        (1..self.memory.length(trace))
            .flat_map(inlined)
            .skip_while(|position| is_own(position, "fillInStackTrace"))
            .skip_while(|position| is_own(position, "<init>"))
            .take(MAX_DEPTH)
            .collect()
    }

    pub(crate) fn frame(&self, position: Position) -> Frame {
        let method = &self.roots.frames.methods[position.method as usize];
        let class = self.types.binary_name(method.class);
        Frame { class, method: method.name.clone(), file: method.file.clone(), line: position.line }
    }

    pub(crate) fn frame_at(&self, trace: Ref, index: usize) -> Frame {
        self.frame(self.decode_trace(trace)[index])
    }

    pub(crate) fn trace_text(&self, trace: Ref, enclosing: Ref, indent: &str) -> String {
        let (own, outer) = (self.decode_trace(trace), self.decode_trace(enclosing));
        let pairs = own.iter().rev().zip(outer.iter().rev());
        let shared = pairs.take_while(|(a, b)| (a.method, a.line) == (b.method, b.line)).count();
        let mut text = String::new();
        for &position in &own[..own.len() - shared] {
            let _ = writeln!(text, "{indent}\tat {}", self.frame(position));
        }
        if shared > 0 {
            let _ = writeln!(text, "{indent}\t... {shared} more");
        }
        text
    }
}
