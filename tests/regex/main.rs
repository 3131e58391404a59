//! Compares regular expressions with Java 17's recorded answers for generated patterns and inputs.
//!
//! After a change to the generator, record them again in this folder:
//! `java RegexPairs.java 0 5000 digests > java-17.txt`

#[path = "../harness/process.rs"]
mod process;

use std::process::Command;

const GENERATOR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/regex/RegexPairs.java");
const RECORDED: &str = include_str!("java-17.txt");

fn generate(args: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_jl5"));
    let output = process::finish(command.args(["run", GENERATOR, "--"]).args(args), b"").unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn generated_pairs_get_javas_answers() {
    let patterns = RECORDED.lines().count();
    let digests = generate(&["0", &patterns.to_string(), "digests"]);
    assert_eq!(digests.lines().count(), patterns);
    for (seed, (java, jl5)) in RECORDED.lines().zip(digests.lines()).enumerate() {
        assert!(
            java == jl5 || java == "broke",
            "Java answers otherwise, as `scripts/compare-regex --seed {seed} --patterns 1` shows:\n{}",
            generate(&[&seed.to_string(), "1"]),
        );
    }
}
