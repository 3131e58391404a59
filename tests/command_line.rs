//! What an installed `jl5` offers besides its commands: help, completions and scripts.

#[path = "harness/process.rs"]
mod process;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

const JL5: &str = env!("CARGO_BIN_EXE_jl5");

fn outcome(command: &mut Command) -> (Option<i32>, String) {
    let output = process::finish(command, b"").unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn jl5(args: &[&str]) -> String {
    let (status, text) = outcome(Command::new(JL5).args(args));
    assert_eq!(status, Some(0), "{args:?}: {text}");
    text
}

fn commands() -> Vec<String> {
    let help = jl5(&["--help"]);
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<String> = listed.filter_map(|line| line.split_whitespace().next()).map(str::to_owned).collect();
    assert!(names.contains(&"run".to_owned()));
    names.into_iter().filter(|name| name != "help").collect()
}

fn flags(help: &str) -> impl Iterator<Item = &str> {
    help.split(|c: char| c != '-' && !c.is_ascii_alphanumeric()).filter(|word| word.starts_with("--") && word.len() > 2)
}

#[test]
fn version_is_the_package_s() {
    assert_eq!(jl5(&["--version"]), concat!("jl5 ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn every_command_has_examples_that_use_its_own_flags() {
    assert!(jl5(&["--help"]).contains("Examples:"));
    for command in commands() {
        let help = jl5(&[&command, "--help"]);
        let (options, examples) = help.split_once("Examples:").unwrap_or_else(|| panic!("{command} has no examples"));
        assert!(examples.contains(&format!("jl5 {command}")));
        flags(examples).for_each(|flag| assert!(flags(options).any(|known| known == flag), "{command} {flag}"));
    }
}

#[test]
fn the_manual_has_every_command_and_flag() {
    let manual = fs::read_to_string("docs/cli.md").unwrap();
    for command in commands() {
        assert!(manual.contains(&format!("`jl5 {command}")), "docs/cli.md lacks {command}");
        for flag in flags(&jl5(&[&command, "--help"])) {
            assert!(flags(&manual).any(|known| known == flag), "docs/cli.md lacks {flag}");
        }
    }
}

#[test]
fn completions_know_every_command() {
    let commands = commands();
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = jl5(&["completions", shell]);
        assert!(commands.iter().all(|command| script.contains(command)) && script.contains("max-heap"), "{shell}");
    }
}

fn script(name: &str, first_line: &str, mode: u32) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let main = r#"class Main { public static void main(String[] args) { System.out.print(String.join(",", args)); } }"#;
    fs::write(&path, format!("{first_line}\n{main}")).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(mode)).unwrap();
    path
}

#[test]
fn a_script_gets_all_its_arguments() {
    let search = format!("{}:/usr/bin:/bin", Path::new(JL5).parent().unwrap().display());
    for (index, words) in ["jl5", "-S jl5 run", "-S jl5 run --max-heap 64m"].into_iter().enumerate() {
        let path = script(&format!("script{index}"), &format!("#!/usr/bin/env {words}"), 0o755);
        // Another test's child may still hold the new file open, and then the system refuses to start it.
        let run = || Command::new(&path).args(["one", "--help", "two words"]).env("PATH", &search).output();
        let is_busy = |error: &std::io::Error| error.kind() == std::io::ErrorKind::ExecutableFileBusy;
        let output = std::iter::repeat_with(run).find(|tried| !tried.as_ref().is_err_and(is_busy)).unwrap().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), "one,--help,two words", "{words}");
    }
}

#[test]
fn a_file_alone_is_run_and_flags_after_run_stay_ours() {
    let path = script("Plain.jl5", "#!/usr/bin/env -S jl5 run", 0o644);
    let path = path.to_str().unwrap();
    assert_eq!(jl5(&[path, "a", "-b"]), "a,-b");
    assert_eq!(jl5(&[path, "--", "a"]), "a");
    assert_eq!(jl5(&["run", path, "--max-heap", "64m", "--", "a"]), "a");
}

#[test]
fn a_misspelled_command_is_not_taken_for_a_file() {
    let (status, text) = outcome(Command::new(JL5).arg("chek"));
    assert!(status == Some(2) && text.contains("'check'"), "{text}");
    let (status, text) = outcome(Command::new(JL5).arg("Missing.jl5"));
    assert!(status == Some(2) && text.contains("cannot read Missing.jl5"), "{text}");
}
