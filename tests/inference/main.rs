//! `jl5 explain`, `jl5 compare` and `jl5 migrate`, as a user runs them.

mod compare;
mod explain;
mod migrate;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// A program's first lines; what a test adds starts on line 11.
const PRELUDE: &str = r#"import java.util.*;
class Pet { String name = "pet"; void speak() {} }
class Cat extends Pet implements Runnable { String name = "cat"; public void run() {} void speak() {} }
class Dog extends Pet {}
interface Gauge<N extends Cat> { N read(); }
class Main {
    static <T> List<T> two(T a, T b) { return new ArrayList<T>(Arrays.asList(a, b)); }
    static <T> T first(List<? extends Gauge<? extends T>> all) { return all.get(0).read(); }
    static String describe(Object value) { return "object"; }
    static String describe(Runnable value) { return "runnable"; }
"#;

/// A folder of its own that holds `Main.jl5`.
struct Project(PathBuf);

struct Run {
    status: i32,
    output: String,
    errors: String,
}

impl Project {
    fn new(name: &str, members: &str) -> Project {
        let project = Project(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("inference").join(name));
        fs::remove_dir_all(&project.0).ok();
        fs::create_dir_all(&project.0).unwrap();
        project.write("Main.jl5", format!("{PRELUDE}{members}\n}}\n"));
        project
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.join(name)).unwrap()
    }

    fn jl5(&self, arguments: &str) -> Run {
        let done =
            Command::new(env!("CARGO_BIN_EXE_jl5")).current_dir(&self.0).args(arguments.split(' ')).output().unwrap();
        let [output, errors] = [done.stdout, done.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Run { status: done.status.code().unwrap(), output, errors }
    }
}

impl Run {
    #[track_caller]
    fn says(&self, status: i32, parts: &[&str]) {
        let all = format!("{}{}", self.output, self.errors);
        assert!(self.status == status && parts.iter().all(|part| all.contains(part)), "status {}:\n{all}", self.status);
    }

    fn json(&self) -> Vec<serde_json::Value> {
        self.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
