//! A command never writes over its input, leaves nothing half made, and says when its results were lost.

use crate::command::{Folder, in_main};

fn project(name: &str) -> Folder {
    let folder = Folder::new(name);
    folder.write("src/Main.java", in_main("System.out.print(1);")).write("script", "class Other {}");
    folder
}

#[test]
fn an_executable_never_takes_the_place_of_a_source() {
    let folder = project("own-source");
    folder.shell("ln -s src/Main.java soft; ln src/Main.java hard; ln -s src alias").printed("");
    for output in ["src/Main.java", "./src/../src/Main.java", "alias/Main.java", "soft", "hard", "script"] {
        folder.jl5(&["build", "src", "script", "-o", output]).failed(2, &[output, "it is the source file"]);
    }
    folder.jl5(&["build", "soft", "-o", "hard"]).failed(2, &["it is the source file"]);
    folder.shell("jl5 build src -o /dev/fd/1 >> hard").failed(2, &["it is the source file"]);
    folder.write("Spare.java", "class Spare {}");
    folder.jl5(&["build", "-o", "Spare.java", "src"]).failed(2, &["the name of a source file"]);
    let sources = in_main("System.out.print(1);") + "class Other {}class Spare {}";
    folder.shell("cat soft script Spare.java").printed(&sources);
}

#[test]
fn an_open_descriptor_is_written_to() {
    let script = "ln -s /dev/fd/1 out; jl5 build src -o out > main; test -L out; chmod +x main; ./main";
    project("descriptor").shell(script).printed("1");
}

#[test]
fn a_failed_or_interrupted_build_leaves_the_old_executable_and_nothing_else() {
    let folder = project("interrupted");
    folder.write("main", "old").write("fail", "echo broken >&2; exit 1").write("hang", "kill $PPID; exec sleep 600");
    folder.shell("CC='sh fail' jl5 build src -o main").failed(2, &["broken"]);
    folder.shell("CC='sh hang' jl5 build src -o main || exit $?").failed(143, &[]);
    folder.shell("ulimit -f 8; jl5 build src -o main").failed(2, &["cannot write main: File too large"]);
    folder.shell("cat main; ls -A").printed("oldfail\nhang\nmain\nscript\nsrc\n");
}

#[test]
fn results_that_cannot_be_written_are_an_error() {
    let folder = project("full-results");
    for words in ["migrate script", "build src --emit erased", "explain E0301", "completions bash", "--help", "repl"] {
        let ended = folder.shell(&format!("echo 1 | jl5 {words} > /dev/full"));
        ended.failed(2, &["cannot write to standard output: No space left on device"]);
    }
}
