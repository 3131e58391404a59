//! A program that runs out of stack, heap or readers ends as in Java, or quietly.

use crate::command::{Folder, JL5, in_main};
use std::io::{BufRead, BufReader};
use std::process::Stdio;

/// Its argument chooses the trouble.
const TROUBLES: &str = r#"
import java.util.*;

class Main {
    record Link(Link next, long[] load) {}

    static int descend(int depth) { return descend(depth + 1) + 1; }

    public static void main(String[] args) {
        List<Object> kept = new ArrayList<>();
        switch (args[0]) {
            case "recursion" -> descend(0);
            case "library-recursion" -> { kept.add(List.of(kept)); kept.hashCode(); }
            case "small-objects" -> { for (Link all = null; ; ) all = new Link(all, new long[4]); }
            case "large-objects" -> { while (true) kept.add(new byte[1 << 20]); }
            case "long-text" -> { for (String text = "ab"; ; ) text += text; }
            case "huge-array" -> kept.add(new long[Integer.MAX_VALUE]);
            case "huge-matrix" -> kept.add(new int[100_000][100_000]);
            case "huge-number" -> kept.add(java.math.BigInteger.ONE.shiftLeft(40_000_000).toString(16));
            case "many-interned" -> { for (int i = 0; ; i++) kept.add(("text" + i).intern()); }
            case "negative-array" -> kept.add(new int[1][-1]);
            case "endless-output" -> { while (true) System.out.println("y"); }
            default -> System.out.print("well");
        }
    }
}"#;

const ENDS: &[(&str, &str)] = &[
    ("recursion", "StackOverflowError"),
    ("library-recursion", "StackOverflowError"),
    ("small-objects", "OutOfMemoryError"),
    ("large-objects", "OutOfMemoryError"),
    ("long-text", "OutOfMemoryError"),
    ("huge-array", "OutOfMemoryError"),
    ("huge-matrix", "OutOfMemoryError"),
    ("huge-number", "OutOfMemoryError"),
    ("many-interned", "OutOfMemoryError"),
    ("negative-array", "NegativeArraySizeException"),
];

#[test]
fn under_run() {
    let folder = Folder::new("run");
    folder.write("Main.jl5", TROUBLES);
    ends_well(&folder, &[JL5, "run", "Main.jl5", "--max-heap=32m", "--"]);
}

#[test]
fn in_an_executable() {
    let folder = Folder::new("built");
    folder.write("Main.jl5", TROUBLES).jl5(&["build", "Main.jl5", "--max-heap=32m", "-o", "main"]).printed("");
    ends_well(&folder, &["./main"]);
}

#[test]
fn the_default_heap_fits_a_capped_address_space() {
    let folder = Folder::new("default-heap");
    let hoard = "var kept = new java.util.ArrayList<byte[]>(); while (true) kept.add(new byte[1 << 24]);";
    folder.write("Main.jl5", in_main(hoard)).jl5(&["run", "Main.jl5"]).failed(1, &["java.lang.OutOfMemoryError"]);
}

#[test]
fn reports_to_a_closed_pipe_are_dropped() {
    let folder = Folder::new("closed-errors");
    for statement in ["int n = \"\";", "throw new Error();"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut jl5 = folder.write("Main.jl5", in_main(statement)).command(&[JL5, "run", "Main.jl5"]);
        assert_eq!(jl5.stderr(writer).status().unwrap().code(), Some(1));
    }
}

fn ends_well(folder: &Folder, start: &[&str]) {
    let with = |argument| [start, &[argument]].concat();
    folder.execute(&with("none")).printed("well");
    for (trouble, thrown) in ENDS {
        folder.execute(&with(trouble)).failed(1, &[&format!("Exception in thread \"main\" java.lang.{thrown}")]);
    }

    let mut command = folder.command(&with("endless-output"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "y");
    let done = child.wait_with_output().unwrap();
    assert!(done.status.code().is_some() && done.stderr.is_empty(), "{done:?}");
}
