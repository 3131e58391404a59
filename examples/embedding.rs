//! An embedding: compiles a program once, and runs it on several threads, each with its own streams.
//!
//! Run it with `cargo run --example embedding`.

use jl5::{Compiler, Format, Outcome, Program, RunOptions, Streams};
use std::thread;

const SOURCE: &str = r#"import java.util.Scanner;

class Divide {
    public static void main(String[] args) {
        if (args[0].equals("quit")) System.exit(3);
        int divisor = Integer.parseInt(args[0]);
        System.out.print(new Scanner(System.in).nextInt() / divisor);
    }
}
"#;

fn compile() -> Result<Program, String> {
    let mut checked = Compiler::new().source("Divide.jl5", SOURCE).check();
    checked.compile(None).map_err(|error| format!("{}{error}", checked.render(Format::Human)))
}

fn run(program: &Program, argument: &str) -> String {
    let mut options = RunOptions::default();
    (options.args, options.max_heap) = (vec![argument.to_owned()], Some(16 << 20));
    let (streams, output, _errors) = Streams::captured(b"84".to_vec());
    match program.run(&options, streams) {
        Outcome::Returned => format!("printed {}", String::from_utf8_lossy(&output.take())),
        Outcome::Uncaught(exception) => format!("threw {} at {}", exception.class, exception.trace[0]),
        other => format!("ended with status {}", other.status()),
    }
}

fn run_all(program: &Program) -> [String; 3] {
    thread::scope(|scope| {
        let threads = ["2", "0", "quit"].map(|argument| scope.spawn(move || run(program, argument)));
        threads.map(|thread| thread.join().expect("a run does not panic"))
    })
}

fn main() -> Result<(), String> {
    run_all(&compile()?).iter().for_each(|line| println!("{line}"));
    Ok(())
}

#[test]
fn each_run_has_its_own_outcome() {
    assert_eq!(
        run_all(&compile().unwrap()),
        ["printed 42", "threw java.lang.ArithmeticException at Divide.main(Divide.jl5:7)", "ended with status 3"]
    );
}
