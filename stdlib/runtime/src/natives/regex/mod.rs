//! The natives of `jl5.internal.Regex`: Java's regular expressions on `fancy_regex`.
//!
//! Invariant: a handle is never reused, so a pattern that has left the cache is noticed and compiled again.

mod classes;
mod pattern;
mod probe;
mod properties;
mod reader;
mod text;
mod translate;

#[cfg(test)]
mod tests;

use std::collections::HashMap;

use super::{Env, JavaStr, Native, native};
use pattern::{Failure, Mode, Pattern, Search};
use reader::{Flags, SyntaxError};

pub(super) const NATIVES: &[Native] = &[
    native!("Regex.compile", compile),
    native!("Regex.groupCount", group_count),
    native!("Regex.groupNumber", group_number),
    native!("Regex.errorText", error_text),
    native!("Regex.errorIndex", error_index),
    native!("Regex.encodedLength", encoded_length),
    native!("Regex.encode", encode),
    native!("Regex.search", search),
];

// Outcomes, as the Java side names them.
const INVALID: i32 = -1;
const EVICTED: i32 = -2;
const TOO_DEEP: i32 = -3;

const CACHE_CAPACITY: usize = 1024;

#[derive(Default)]
struct Cache {
    /// The handle of `patterns[0]`.
    first_handle: i64,
    patterns: Vec<Pattern>,
    handles: HashMap<(Vec<u16>, Flags), i64>,
    last_error: SyntaxError,
}

impl Cache {
    fn get(&mut self, handle: i64) -> Option<&mut Pattern> {
        self.patterns.get_mut(usize::try_from(handle - self.first_handle).ok()?)
    }

    fn fail(&mut self, error: SyntaxError) -> i32 {
        self.last_error = error;
        INVALID
    }
}

fn compile(env: &mut Env, source: JavaStr, flags: i32) -> i64 {
    let cache = env.state::<Cache>();
    let key = (source.units().collect::<Vec<_>>(), Flags(flags));
    if let Some(&handle) = cache.handles.get(&key) {
        return handle;
    }
    let pattern = match Pattern::new(&key.0, key.1) {
        Ok(pattern) => pattern,
        Err(error) => return cache.fail(error).into(),
    };
    let handle = cache.first_handle + cache.patterns.len() as i64;
    if cache.patterns.len() == CACHE_CAPACITY {
        *cache = Cache { first_handle: handle, ..Cache::default() };
    }
    cache.patterns.push(pattern);
    cache.handles.insert(key, handle);
    handle
}

fn group_count(env: &mut Env, handle: i64) -> i32 {
    env.state::<Cache>().get(handle).map_or(0, |pattern| pattern.outline.groups as i32)
}

fn group_number(env: &mut Env, handle: i64, name: JavaStr) -> i32 {
    let pattern = env.state::<Cache>().get(handle);
    pattern.and_then(|pattern| pattern.outline.names.get(&*name.to_utf8())).map_or(0, |&number| number as i32)
}

fn error_text(env: &mut Env, out: &mut [u16]) -> i32 {
    let units = env.state::<Cache>().last_error.description.encode_utf16();
    for (slot, unit) in out.iter_mut().zip(units.clone()) {
        *slot = unit;
    }
    units.count() as i32
}

fn error_index(env: &mut Env) -> i32 {
    env.state::<Cache>().last_error.index.map_or(-1, |index| index as i32)
}

fn encoded_length(_: &mut Env, text: JavaStr) -> i64 {
    text::encoded_length(text) as i64
}

fn encode(_: &mut Env, text: JavaStr, out: &mut [u8], byte_of_char: &mut [i32], char_of_byte: &mut [i32]) -> i32 {
    if text::encode(text, out, byte_of_char, char_of_byte) { Mode::RARE_BREAKS } else { 0 }
}

#[expect(clippy::too_many_arguments, reason = "a native takes only primitives and arrays")]
fn search(
    env: &mut Env,
    handle: i64,
    text: &[u8],
    start: i32,
    end: i32,
    from: i32,
    mode: i32,
    spans: &mut [i32],
) -> i32 {
    let cache = env.state::<Cache>();
    let Some(pattern) = cache.get(handle) else { return EVICTED };
    let search = Search { text, region: start as usize..end as usize, from: from as usize, mode: Mode(mode) };
    match pattern.search(search, spans) {
        Ok(found) => found.into(),
        Err(Failure::TooDeep) => TOO_DEEP,
        Err(Failure::Syntax(error)) => cache.fail(error),
    }
}
