//! The examples that end each `--help`, and shell completions.

use super::{Output, Status};
use clap::{Args, Command};
use clap_complete::Shell;

/// For each command, its examples and what each does.
const EXAMPLES: &[(&str, &[(&str, &str)])] = &[
    (
        "jl5",
        &[
            ("jl5 run Main.jl5", "Run a program"),
            ("jl5 Main.jl5 one two", "The same, with arguments"),
            ("jl5 check src", "Report the errors in a folder"),
            #[cfg(native)]
            ("jl5 repl", "Try out expressions and types"),
            ("jl5 help run", "Show one command's flags and examples"),
        ],
    ),
    (
        "run",
        &[
            ("jl5 run Main.jl5", "Run the first `main`"),
            ("jl5 run src --main Tool -- in.txt", "Run `Tool.main` with an argument"),
            ("jl5 run --max-heap 64m Main.java", "Run plain Java in a small heap"),
            ("jl5 run --target jvm Main.jl5", "Run on `java`, with all of the JDK"),
        ],
    ),
    (
        "check",
        &[
            ("jl5 check src", "Check all files in a folder"),
            ("jl5 check --system java5 Main.jl5", "Check with the inference of Java 5"),
            ("jl5 check --message-format json src", "Report for an editor or a script"),
        ],
    ),
    (
        "build",
        &[
            ("jl5 build Main.jl5 -o main", "Write ./main, which runs without jl5"),
            ("jl5 build --target jvm src -o app.jar", "Write a jar for `java -jar`"),
            ("jl5 build --target jvm --release 21 src -o classes", "Write a folder of classes for Java 21"),
            ("jl5 build Main.jl5 --emit erased", "Print the program after erasure"),
        ],
    ),
    (
        "explain",
        &[
            ("jl5 explain Main.jl5:12", "Show how the calls on line 12 are inferred"),
            ("jl5 explain Main.jl5:12:20", "Only the call at column 20"),
            ("jl5 explain E0301", "Describe an error code"),
        ],
    ),
    ("compare", &[("jl5 compare src", "List the calls on which union, join, java5 and java differ")]),
    (
        "migrate",
        &[
            ("jl5 migrate Old.java", "Print the file with Java 5's choices written out"),
            ("jl5 migrate --from java --write src", "Keep the choices of today's javac, and replace the files"),
        ],
    ),
    (
        "unify",
        &[
            ("jl5 unify 'Stack<a> <: Vector<? extends Number>'", "Ask what `a` could be"),
            ("jl5 unify --classes Zoo.jl5 'a <: Animal'", "Ask among one file's classes"),
        ],
    ),
    (
        "repl",
        &[
            ("jl5 repl", "Start a session; :help lists its commands"),
            ("jl5 repl Zoo.jl5", "Start with a file loaded"),
            ("echo ':type List.of(1, 2.5)' | jl5 repl", "Ask without a terminal"),
        ],
    ),
    (
        "completions",
        &[
            ("source <(jl5 completions bash)", "In ~/.bashrc"),
            ("source <(jl5 completions zsh)", "In ~/.zshrc, after compinit"),
            ("jl5 completions fish | source", "In config.fish"),
        ],
    ),
];

#[derive(Args)]
pub struct Completions {
    /// The shell that will read the script
    #[arg(value_enum)]
    shell: Shell,
}

impl Completions {
    pub fn execute(self, mut command: Command, output: &Output) -> Status {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "jl5", &mut script);
        output.result(&String::from_utf8_lossy(&script));
        Ok(0)
    }
}

pub fn with_examples(command: Command) -> Command {
    let Some((_, examples)) = EXAMPLES.iter().find(|(name, _)| *name == command.get_name()) else { return command };
    let width = examples.iter().map(|(line, _)| line.len()).max().unwrap_or(0);
    let lines: String = examples.iter().map(|(line, purpose)| format!("\n  {line:<width$}  # {purpose}")).collect();
    let heading = *command.get_styles().get_header();
    command.after_help(format!("{heading}Examples:{heading:#}{lines}")).mut_subcommands(with_examples)
}
