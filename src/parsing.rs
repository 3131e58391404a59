//! Parses many files at once, on several threads where there is enough text to pay for them.

use crate::{DEEP_STACK, Diagnostic, FileId};
use jl5_lang::{Bodies, ast};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

/// Each thread builds a grammar of its own, which costs as much as a few thousand bytes of text.
const BYTES_PER_THREAD: usize = 64 << 10;

/// Each needs the address space of a deep stack.
const MAX_THREADS: usize = 4;

type Parsed = (ast::File, Vec<Diagnostic>);

/// The results are in the order of `texts`.
pub(crate) fn parse_files(texts: &[(FileId, &str)]) -> Vec<Parsed> {
    let next = AtomicUsize::new(0);
    let parse_some = || {
        let mine = std::iter::from_fn(|| texts.get(next.fetch_add(1, Ordering::Relaxed)));
        mine.map(|&(id, text)| jl5_lang::parse_file(id, text, Bodies::Parse)).collect::<Vec<Parsed>>()
    };
    let mut parsed = thread::scope(|scope| {
        // A thread that the system refuses leaves its share to the others.
        let spawn = |_| thread::Builder::new().stack_size(DEEP_STACK).spawn_scoped(scope, parse_some).ok();
        let others: Vec<_> = (1..thread_count(texts)).map_while(spawn).collect();
        let mut all = parse_some();
        all.extend(others.into_iter().flat_map(|it| it.join().unwrap_or_else(|cause| panic::resume_unwind(cause))));
        all
    });
    parsed.sort_by_key(|(file, _)| file.id);
    parsed
}

fn thread_count(texts: &[(FileId, &str)]) -> usize {
    let bytes: usize = texts.iter().map(|(_, text)| text.len()).sum();
    match (bytes / BYTES_PER_THREAD).min(texts.len()).min(MAX_THREADS) {
        0 | 1 => 1,
        useful => thread::available_parallelism().map_or(1, |cores| useful.min(cores.get())),
    }
}
