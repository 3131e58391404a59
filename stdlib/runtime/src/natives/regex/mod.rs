//! The natives of `jl5.internal.Regex`: Java's regular expressions, on a backtracking machine.
//!
//! A pattern goes from `syntax` through `compile` to a `program`, which the `machine` runs.
//!
//! Invariant: nothing is kept between calls. Programs and backtracking state are arrays on the Java heap, and the
//! compiler's own memory is in proportion to the workspace it is given, so the heap's limit bounds them all.

mod chars;
mod compile;
mod machine;
mod program;
mod syntax;
mod words;

use super::fill::fill;
use super::{Env, JavaStr, Native, native};
use machine::{Mode, Search};
use program::Program;
use syntax::{Flags, Refusal};

pub(super) const NATIVES: &[Native] = &[
    native!("Regex.compile", compile),
    native!("Regex.groupNumber", group_number),
    native!("Regex.writeGroupName", write_group_name),
    native!("Regex.search", search),
];

// Outcomes, as the Java side names them.
const NO_ROOM: i32 = -1;
const INVALID: i32 = -2;
const MATCH: i32 = 1;
const HIT_END: i32 = 2;
const REQUIRE_END: i32 = 4;

/// The workspace is too small. The caller tries again with a larger one.
struct NoRoom;

/// The words of workspace that compiling may still stand for.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, words: usize) -> Result<(), NoRoom> {
        self.0 = self.0.checked_sub(words).ok_or(NoRoom)?;
        Ok(())
    }
}

fn compile(_: &mut Env, source: JavaStr, flags: i32, workspace: &mut [i32]) -> i32 {
    let room = workspace.len();
    let program = syntax::parse(source, Flags(flags), Budget(room))
        .and_then(|pattern| Ok(compile::compile(&pattern, Budget(room))?));
    let (length, outcome) = match program {
        Ok(words) => (fill(workspace, words), None),
        Err(Refusal::NoRoom) => return NO_ROOM,
        Err(Refusal::Syntax { description, index }) => {
            let head = [index.map_or(-1, |index| index as i32), description.len() as i32];
            (fill(workspace, head.into_iter().chain(description.into_iter().map(i32::from))), Some(INVALID))
        }
    };
    if length as usize > room { NO_ROOM } else { outcome.unwrap_or(length) }
}

fn group_number(_: &mut Env, program: &[i32], name: JavaStr) -> i32 {
    Program::view(program).group_named(name).map_or(0, |number| number as i32)
}

/// A name is ASCII.
fn write_group_name(_: &mut Env, program: &[i32], group: i32, into: &mut [u16]) -> i32 {
    let program = Program::view(program);
    let named = program.named_groups().find(|&(number, _)| number as i32 == group);
    named.map_or(0, |(_, name)| fill(into, name.iter().map(|&letter| letter as u16)))
}

fn search(_: &mut Env, program: &[i32], text: JavaStr, state: &mut [i32], workspace: &mut [i32]) -> i32 {
    let [region_start, region_end, from, mode, resume, spans @ ..] = state else { return 0 };
    let search = Search {
        program: Program::view(program),
        region: *region_start as usize..*region_end as usize,
        from: *from as usize,
        resume: *resume as usize,
        mode: Mode(*mode),
    };
    let outcome = match text {
        JavaStr::Latin1(units) => search.run(units, spans, workspace),
        JavaStr::Utf16(units) => search.run(units, spans, workspace),
    };
    let Ok(outcome) = outcome else { return NO_ROOM };
    *resume = outcome.resume as i32;
    MATCH * i32::from(outcome.found)
        + HIT_END * i32::from(outcome.hit_end)
        + REQUIRE_END * i32::from(outcome.require_end)
}
