//! The natives of `jl5.internal.Host`: the clock, the environment and the machine.
//!
//! Invariant: these only look; a program cannot change its host's environment.

use std::env;
use std::hash::{BuildHasher, RandomState};
use std::time::{Instant, SystemTime};

use super::fill::fill;
use super::{Env, JavaStr, Native, native};

pub(super) const NATIVES: &[Native] = &[
    native!("Host.currentTimeMillis", current_time_millis),
    native!("Host.nanoTime", nano_time),
    native!("Host.unguessable", unguessable),
    native!("Host.processors", processors),
    native!("Host.writeEnvironment", write_environment),
    native!("Host.writeProperty", write_property),
];

fn current_time_millis(_: &mut Env) -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_millis() as i64)
}

/// A steady clock that starts at the time of day, since programs seed generators with its first reading.
struct Clock {
    start: Instant,
    start_nanos: i64,
}

impl Default for Clock {
    fn default() -> Self {
        let since_epoch = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        Self { start: Instant::now(), start_nanos: (since_epoch.as_nanos() % (1 << 50)) as i64 }
    }
}

fn nano_time(env: &mut Env) -> i64 {
    let clock = env.state::<Clock>();
    clock.start_nanos + clock.start.elapsed().as_nanos() as i64
}

/// The hasher's keys come from the system's source of random bytes, and differ at each call.
fn unguessable(_: &mut Env) -> i64 {
    RandomState::new().hash_one(()) as i64
}

fn processors(_: &mut Env) -> i32 {
    std::thread::available_parallelism().map_or(1, |count| count.get() as i32)
}

fn write_environment(_: &mut Env, into: &mut [u16]) -> i32 {
    let entries = env::vars_os().map(|(name, value)| format!("{}={}\0", name.display(), value.display()));
    fill(into, entries.collect::<String>().encode_utf16())
}

fn write_property(_: &mut Env, name: JavaStr, into: &mut [u16]) -> i32 {
    name.as_ascii().and_then(property).map_or(-1, |value| fill(into, value.encode_utf16()))
}

fn property(name: &str) -> Option<String> {
    let variable = |name| env::var_os(name).map_or("?".into(), |value| value.display().to_string());
    let fixed = match name {
        "user.dir" => return Some(env::current_dir().ok()?.display().to_string()),
        "user.home" => return Some(variable("HOME")),
        "user.name" => return Some(variable("USER")),
        "java.io.tmpdir" => return Some(env::temp_dir().display().to_string()),
        "java.version" | "java.specification.version" => "17",
        "java.vendor" | "java.vm.name" => "jl5",
        "line.separator" => "\n",
        "file.separator" => "/",
        "path.separator" => ":",
        "file.encoding" | "native.encoding" => "UTF-8",
        "user.language" => "en",
        "os.name" if cfg!(target_os = "linux") => "Linux",
        "os.name" => env::consts::OS,
        "os.arch" if cfg!(target_arch = "x86_64") => "amd64",
        "os.arch" => env::consts::ARCH,
        _ => return None,
    };
    Some(fixed.into())
}
