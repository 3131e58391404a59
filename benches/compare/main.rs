//! Measures jl5 beside `javac` and `java` 17, which must be on the path, and prints a Markdown table.
//!
//! `cargo bench --bench compare -- [--runs N] [ROW...]` measures the rows whose names contain one of the words.
//!
//! Invariant: a figure is the median over whole processes whose output and exit status were right.

mod generate;
mod measure;
mod rows;

use std::process::ExitCode;

use rows::Bench;

const DEFAULT_RUNS: usize = 5;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let (mut runs, mut words, mut is_wanted) = (DEFAULT_RUNS, Vec::new(), false);
    let mut args = std::env::args().skip(1);
    while let Some(arg) = args.next() {
        match arg.as_str() {
            // Only `cargo bench` passes this, and not `cargo test --all-targets`.
            "--bench" => is_wanted = true,
            "--runs" => {
                let count = args.next().and_then(|count| count.parse().ok()).filter(|&count| count > 0);
                runs = count.ok_or("--runs needs a positive number")?;
            }
            _ => words.push(arg),
        }
    }
    if is_wanted { Bench::new(runs, words)?.run() } else { Ok(()) }
}
