//! The REPL: transcripts through the library, and pipes through the command.

#[path = "../harness/process.rs"]
mod process;
mod terminal;
mod transcripts;

use std::process::Command;

struct Ended {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

fn piped(args: &[&str], input: impl AsRef<[u8]>) -> Ended {
    let output =
        process::finish(Command::new(env!("CARGO_BIN_EXE_jl5")).arg("repl").args(args), input.as_ref()).unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ended { status: output.status.code(), stdout, stderr }
}

#[test]
fn a_pipe_gets_replies_and_no_prompts() {
    let ended = piped(&[], "\u{FEFF}int x = 1 +\r\n  2\r\n\nSystem.out.print(x); x");
    assert_eq!((ended.status, &*ended.stdout, &*ended.stderr), (Some(0), "x: int = 3\n3\nx: int = 3\n", ""));
}

#[test]
fn code_reads_only_the_lines_that_it_asks_for() {
    let input = "Scanner in = null\n{ in = new Scanner(System.in); }\nin.nextInt() + in.nextInt()\n20\n22\n\
                 new BufferedReader(new InputStreamReader(System.in)).readLine()\n:quit\n$1 + 1\n";
    let expected = "in: Scanner = null\n$1: int = 42\n$2: String = \":quit\"\n$3: int = 43\n";
    assert_eq!(piped(&[], input).stdout, expected);
}

#[test]
fn reports_quote_the_input_as_typed() {
    let ended = piped(&[], b"int x = \"one\"\n\xFF\nList.of(1,");
    assert_eq!((ended.status, &*ended.stdout), (Some(0), ""));
    for part in ["input 1:1:9", "1 │ int x = \"one\"\n", "not UTF-8", "1 │ List.of(1,\n"] {
        assert!(ended.stderr.contains(part), "{part} is not in {}", ended.stderr);
    }
}

#[test]
fn assertions_run_only_when_enabled() {
    let input = "void positive(int n) { assert n > 0 : n; }\npositive(-7)\nassert 1 > 2 : \"typed\"\n1";
    assert_eq!(piped(&[], input).stderr, "");
    let ended = piped(&["-e"], input);
    assert!(ended.stderr.contains("AssertionError: -7") && ended.stderr.contains("AssertionError: typed"));
    assert!(ended.stdout.ends_with("$1: int = 1\n"), "{}", ended.stdout);
}

#[test]
fn a_union_is_read_and_taken_apart() {
    let input = "import module java.base\nList<String> | List<Integer> xs = List.of(7)\nxs.get(0)\n\
                 switch ($1) { case String s -> 0; case Integer n -> n + 1; }\nvar wide = xs.get(0)";
    let ended = piped(&[], input);
    assert_eq!(ended.stderr, "");
    assert!(ended.stdout.contains("$1: String | Integer = 7\n$2: int = 8\nwide: Serializable"), "{}", ended.stdout);
}

#[test]
fn exit_and_quit_end_the_session() {
    for (input, status) in [("System.exit(3)\n1", 3), (":quit\n1", 0)] {
        let ended = piped(&[], input);
        assert_eq!((ended.status, &*ended.stdout), (Some(status), ""));
    }
}

#[test]
fn definitions_outlive_a_full_stack_and_a_full_heap() {
    let input = "var kept = List.of(\"kept\")\nint down(int n) { return down(n + 1) + 1; }\ndown(0)\n\
                 { var all = new ArrayList<long[]>(); while (true) all.add(new long[1000]); }\nkept.get(0)";
    let ended = piped(&["--max-heap", "16m"], input);
    assert!(ended.stderr.contains("StackOverflowError") && ended.stderr.contains("OutOfMemoryError"));
    assert!(ended.stdout.ends_with("$1: String = \"kept\"\n"), "{}", ended.stdout);
}

#[test]
fn optimised_code_sees_a_subclass_that_comes_later() {
    let input = "class A { int get() { return 1; } }\n\
                 int sum(A a) { int n = 0; for (int i = 0; i < 1000000; i++) n += a.get(); return n; }\n\
                 sum(new A()) + sum(new A())\nsum(new A() { int get() { return 3; } })";
    assert!(piped(&[], input).stdout.ends_with("$1: int = 2000000\n$2: int = 3000000\n"));
}

#[test]
fn flags_choose_the_system_and_load_files() {
    let ended = piped(&["--system", "join", "examples/lower_bounds.jl5"], ":system");
    assert!(ended.stdout.ends_with("defined class LowerBounds\nsystem: join\n"), "{}", ended.stdout);
    assert_eq!(piped(&["missing.jl5"], "").status, Some(2));
}

#[test]
fn explain_shows_the_choice_or_the_conflict() {
    let input = "class Cat {} class Dog {} <T> T pick(T a, T b) { return a; } <T extends Cat> void feed(T pet) {}\n\
                 :explain pick(new Cat(), new Dog())\nList.of(1)\n:explain feed(new Dog())";
    let ended = piped(&[], input);
    for part in ["signature: <T> T pick(T, T)\n", "T = Cat | Dog\n", "Dog <: T", "failed: "] {
        assert!(ended.stdout.replace("static ", "").contains(part), "{part} is not in {}", ended.stdout);
    }
    assert_eq!(ended.stdout.matches("signature:").count(), 2);
    assert!(ended.stderr.contains("input 4:1:"), "{}", ended.stderr);
}

#[test]
fn the_manual_s_sessions_are_true() {
    let manual = std::fs::read_to_string("docs/repl.md").unwrap();
    let sessions: Vec<&str> = manual.split("```text\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(!sessions.is_empty());
    for session in sessions {
        let (mut input, mut expected) = (String::new(), String::new());
        for line in session.split_inclusive('\n') {
            match line.strip_prefix("jl5> ").or(line.strip_prefix("...> ")) {
                Some(typed) => input += typed,
                None => expected += line,
            }
        }
        assert_eq!(piped(&[], input).stdout, expected);
    }
}

#[test]
fn a_long_value_is_cut_short() {
    let shown = piped(&[], "new int[1000000]").stdout;
    assert!(shown.len() < 2100 && shown.ends_with("…\n"));
}

#[test]
fn files_are_deleted_on_exit() {
    let input = "var file = File.createTempFile(\"repl\", null)\nfile.deleteOnExit()\nfile.exists()";
    let shown = piped(&[], input).stdout;
    let path = shown.strip_prefix("file: File = ").and_then(|rest| rest.strip_suffix("\n$1: boolean = true\n"));
    assert!(!std::path::Path::new(path.expect(&shown)).exists());
}
