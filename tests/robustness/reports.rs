//! Nothing in a source file or its name can steer the terminal or spoil JSON.

use crate::command::{Folder, in_main};

/// Escape, bell, backspace, null, delete, the one-byte control sequence introducer, and a change of direction.
const HARMFUL: [char; 7] = ['\u{1B}', '\u{7}', '\u{8}', '\0', '\u{7F}', '\u{9B}', '\u{202E}'];

/// In each, `#` is where the character goes.
const PLACES: &[&str] = &[
    "int n = 1 # 2;",
    "int n = \"#[2J\";",
    "int n = \"\"; // #[2J",
    "/* # */ int n = \"\";",
    "String s = \"#[2J;",
    "String s = \"\\#\";",
    "char c = '##';",
    "int n = unknown#name;",
    "switch (\"\") { case \"#\": case \"#\": }",
    "Object o = new Thing</*#*/String>() {};",
    "Runnable r = new Comparable/*#*/<String>() {};",
];

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let folder = Folder::new("controls");
    for harmful in HARMFUL {
        let files: Vec<String> = (0..PLACES.len()).map(|index| format!("{index}\u{1B}[2J\"\\.jl5")).collect();
        for (file, place) in files.iter().zip(PLACES) {
            folder.write(file, in_main(&place.replace('#', &harmful.to_string())));
            for format in ["human", "short", "json"] {
                let ended = folder.jl5(&["check", "--message-format", format, file]);
                ended.failed(1, &["E0"]);
                assert!(!ended.errors.contains(HARMFUL), "{:?}", ended.errors);
                if format == "json" {
                    ended.errors.lines().for_each(assert_is_error_object);
                }
            }
        }
    }
}

#[test]
fn nor_do_those_in_arguments() {
    let folder = Folder::new("arguments");
    folder.write("Main.jl5", in_main(""));
    for args in [&["run", "\u{1B}[2J.jl5"][..], &["run", "Main.jl5", "--main", "\u{1B}[2J"]] {
        let ended = folder.jl5(args);
        ended.failed(2, &["[2J"]);
        assert!(!ended.errors.contains(HARMFUL), "{:?}", ended.errors);
        assert_is_error_object(&folder.jl5(&[args, &["--message-format=json"]].concat()).errors);
    }
}

fn assert_is_error_object(line: &str) {
    let value: serde_json::Value = serde_json::from_str(line).unwrap_or_else(|fault| panic!("{fault}: {line}"));
    assert_eq!(value["severity"], "error");
}
