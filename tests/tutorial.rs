//! Follows `docs/tutorial.md` as a reader would, and compares what `jl5` prints with what the page shows.
//!
//! A `java` block is saved under the name in its first line, a `diff` block edits that file, and a
//! `console` block runs its command. Run with `JL5_BLESS=1` to write the shown output anew.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const FENCE: &str = "```";

struct Reader {
    folder: PathBuf,
    file: PathBuf,
    commands_run: usize,
}

impl Reader {
    /// Acts on a fenced block, and gives the block as it should read.
    fn follow(&mut self, block: &str) -> String {
        let (language, body) = block.split_once('\n').unwrap();
        match language {
            "java" => self.save(body),
            "diff" => self.edit(body),
            "console" => return format!("console\n{}", self.run(body.lines().next().unwrap())),
            // What javac prints; the tests do not need a JDK.
            "text" => {}
            _ => panic!("the tutorial has an untested `{language}` block"),
        }
        block.to_owned()
    }

    fn save(&mut self, source: &str) {
        let name = source.lines().next().and_then(|line| line.strip_prefix("// ")).expect("a file name");
        self.file = self.folder.join(name);
        fs::write(&self.file, source).unwrap();
    }

    fn edit(&self, diff: &str) {
        let side = |dropped: char| -> String {
            diff.split_inclusive('\n').filter(|line| !line.starts_with(dropped)).map(|line| &line[1..]).collect()
        };
        let (source, old, new) = (fs::read_to_string(&self.file).unwrap(), side('+'), side('-'));
        assert_eq!(source.matches(&old).count(), 1, "this edit must fit in one place:\n{diff}");
        fs::write(&self.file, source.replace(&old, &new)).unwrap();
    }

    fn run(&mut self, line: &str) -> String {
        if let Some((old, new)) = line.strip_prefix("$ mv ").and_then(|names| names.split_once(' ')) {
            self.file = self.folder.join(new);
            fs::rename(self.folder.join(old), &self.file).unwrap();
            return format!("{line}\n");
        }
        let arguments = line.strip_prefix("$ jl5 ").expect("a jl5 command").split_whitespace();
        let mut jl5 = Command::new(env!("CARGO_BIN_EXE_jl5"));
        let done = jl5.args(arguments).current_dir(&self.folder).output().unwrap();
        self.commands_run += 1;
        let printed = String::from_utf8([done.stdout, done.stderr].concat()).unwrap();
        [line].into_iter().chain(printed.lines()).flat_map(|line| [line.trim_end(), "\n"]).collect()
    }
}

#[test]
fn the_tutorial_shows_what_jl5_prints() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/tutorial.md");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tutorial");
    fs::create_dir_all(&folder).unwrap();
    let mut reader = Reader { folder, file: PathBuf::new(), commands_run: 0 };
    let page = fs::read_to_string(&path).unwrap();
    let follow = |(index, piece): (usize, &str)| if index % 2 == 1 { reader.follow(piece) } else { piece.to_owned() };
    let pieces: Vec<String> = page.split(FENCE).enumerate().map(follow).collect();
    assert!(reader.commands_run > 0, "the tutorial runs nothing");
    if env::var_os("JL5_BLESS").is_some() {
        return fs::write(&path, pieces.join(FENCE)).unwrap();
    }
    for (shown, printed) in page.split(FENCE).zip(&pieces) {
        assert!(shown == printed, "the tutorial shows:\n{shown}\nbut jl5 prints:\n{printed}");
    }
}
