//! Compiling and running, again and again and on several threads, gives all memory back.
//!
//! Invariant: this file holds one test, since it counts the memory of the whole process.

use jl5::{Compiler, RunOptions, Streams};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::Barrier;
use std::sync::atomic::{AtomicIsize, Ordering};
use std::{fs, thread};

struct Counting;

static LIVE_BYTES: AtomicIsize = AtomicIsize::new(0);

// SAFETY: every request goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.fetch_add(layout.size() as isize, Ordering::Relaxed);
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size() as isize, Ordering::Relaxed);
        // SAFETY: the caller keeps the contract of `dealloc`.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const PROGRAM: &str = r#"import java.util.*;
class Main {
    static int runs;
    static int dive(int depth) { return dive(depth + 1) + 1; }
    public static void main(String[] args) {
        List<String> kept = new ArrayList<>();
        for (int i = 0; i < 15_000; i++) kept.add("item " + i);
        System.out.print(++runs + " " + kept.size());
        switch (args[0]) {
            case "exit" -> System.exit(7);
            case "throw" -> throw new IllegalStateException();
            case "overflow" -> dive(0);
            default -> {}
        }
    }
}"#;

const ENDINGS: [(&str, i32); 4] = [("return", 0), ("exit", 7), ("throw", 1), ("overflow", 1)];

struct Watcher;

impl jl5::Plugin for Watcher {
    fn name(&self) -> &str {
        "watcher"
    }
}

fn compile_and_run((ending, status): (&str, i32)) {
    assert!(Compiler::new().source("Wrong.jl5", PROGRAM.replace("kept.size", "kept.sise")).check().has_errors());
    let program = Compiler::new().source("Main.jl5", PROGRAM).plugin(Watcher).check().compile(None).unwrap();
    let mut options = RunOptions::default();
    options.args = vec![ending.to_owned()];
    let (streams, output, _) = Streams::captured(Vec::new());
    assert_eq!(program.run(&options, streams).status(), status);
    assert_eq!(output.take(), b"1 15000");
}

/// The bytes that are allocated, and the kilobytes of address space; heaps, stacks and code are in the latter.
fn usage() -> (isize, isize) {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let size = status.lines().find_map(|line| line.strip_prefix("VmSize:")).unwrap();
    let kilobytes = size.trim().trim_end_matches(" kB").parse().unwrap();
    drop(status);
    (LIVE_BYTES.load(Ordering::Relaxed), kilobytes)
}

#[test]
fn runs_leave_nothing_behind() {
    let rounds: isize = std::env::var("JL5_LEAK_ROUNDS").map_or(3, |count| count.parse().unwrap());
    let pause = Barrier::new(ENDINGS.len() + 1);
    let (before, after) = thread::scope(|scope| {
        for ending in ENDINGS {
            let pause = &pause;
            // The first round fills whatever is made once for a process or a thread.
            scope.spawn(move || {
                let outcomes = [1, rounds].map(|count| {
                    let outcome = std::panic::catch_unwind(|| (0..count).for_each(|_| compile_and_run(ending)));
                    pause.wait();
                    pause.wait();
                    outcome
                });
                assert!(outcomes.iter().all(Result::is_ok));
            });
        }
        let measure = || {
            pause.wait();
            let usage = usage();
            pause.wait();
            usage
        };
        (measure(), measure())
    });
    let (bytes, kilobytes) = (after.0 - before.0, after.1 - before.1);
    println!(
        "{} runs: {bytes} more bytes allocated, {kilobytes} kB more address space",
        rounds * ENDINGS.len() as isize
    );
    assert!(bytes <= 0, "{bytes} bytes were leaked");
    // The system's allocator may keep some pages, but one leaked stack, heap or code area is far larger.
    assert!(kilobytes < 32 << 10, "{kilobytes} kB of mappings were leaked");
}
