//! `jl5 migrate`.

use crate::{PRELUDE, Project};
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::process::Command;

/// Each line is a statement before migration, and after it unless it stays.
const STATEMENTS: &str = r#"
two(new Cat(), new Dog()).add(new Pet()); // why => Main.<Pet>two(new Cat(), new Dog()).add(new Pet()); // why
two(new Cat(), new Dog()).add(new Dog());
Arrays.asList(new Cat(), new Dog()).set(0, new Pet()); => Arrays.<Pet>asList(new Cat(), new Dog()).set(0, new Pet());
say(describe(first(gauges))); => say(describe(Main.<Object>first(gauges)));
pet(gauges).speak();
say(pet(gauges).name); => say(Main.<Pet>pet(gauges).name);
say(sink(flag ? objects : strings)); => say(sink((List<?>) (flag ? objects : strings)));
Pet[] pets = array(new Cat(), new Dog()); pets[0] = new Pet(); => Pet[] pets = Main.<Pet>array(new Cat(), new Dog()); pets[0] = new Pet();
Number[] mixed = array(1, 2.0); mixed[0] = 3L; => Number[] mixed = Main.<Number & Comparable<? extends Number & Comparable<?>>>array(1, 2.0); mixed[0] = 3L;
var either = flag ? new Cat() : new Dog(); either = new Pet(); => var either = (Pet) (flag ? new Cat() : new Dog()); either = new Pet();
say(same(two("a", "b"), objects)); => say(same(Main.<String>two("a", "b"), objects));
new Object() { void go() { mine(new Cat(), new Dog()).add(new Pet()); } }.go(); => new Object() { void go() { Main.this.<Pet>mine(new Cat(), new Dog()).add(new Pet()); } }.go();"#;

const HELPERS: &str = r#"
static <T extends Pet> T pet(List<? extends Gauge<? extends T>> all) { return all.get(0).read(); }
@SafeVarargs static <T> T[] array(T... items) { return items; }
<T> List<T> mine(T a, T b) { return two(a, b); }
static String sink(List<? super String> value) { return "sink"; }
static String sink(Object value) { return "object"; }
static <T> String same(List<T> a, List<T> b) { return "lists"; }
static String same(Object a, Object b) { return "objects"; }
static void say(String text) { System.out.println(text); }
public static void main(String[] args) {
    Gauge<?> gauge = () -> new Cat();
    new Main().use(true, Arrays.<Gauge<?>>asList(gauge), new ArrayList<Object>(), new ArrayList<String>());
}
void use(boolean flag, List<Gauge<?>> gauges, List<Object> objects, List<String> strings) {"#;

const FAILING: &str = "void use() { two(new Cat(), new Dog()).add(new Pet()); } // café";
const MENDED: &str = "void use() { Main.<Pet>two(new Cat(), new Dog()).add(new Pet()); } // café";

fn program(members: &str) -> String {
    format!("{PRELUDE}{members}\n}}\n")
}

#[test]
fn pins_only_what_matters_and_keeps_the_meaning() {
    let pairs = || STATEMENTS.lines().map(|line| line.split_once(" => ").unwrap_or((line, line)));
    let members = |lines: Vec<&str>| format!("{HELPERS}{}\n}}", lines.join("\n"));
    let [before, after] = [pairs().map(|pair| pair.0).collect(), pairs().map(|pair| pair.1).collect()].map(members);
    let project = Project::new("pins", &before);
    let (old, printed) = (project.jl5("run Main.jl5 --system java5"), project.jl5("migrate Main.jl5"));
    old.says(0, &["object\npet\nobject\nobjects\n"]);
    assert_eq!((printed.status, printed.errors.as_str()), (0, ""));
    assert_eq!(printed.output, program(&after));
    assert_eq!(project.read("Main.jl5"), program(&before).as_bytes());

    project.write("Main.jl5", &printed.output);
    assert_eq!(project.jl5("run Main.jl5").output, old.output);
    assert_eq!(project.jl5("migrate Main.jl5").output, printed.output);
}

#[test]
fn from_java_pins_todays_choices_also_around_lambdas() {
    let members = |pin: &str| {
        format!(
            "static <T> Set<T> all(List<? extends T> items) {{
                var sets = items.stream().map(item -> Collections.{pin}singleton(item)).toList();
                return sets.get(0);
            }}
            {FAILING}"
        )
    };
    let project = Project::new("from-java", &members(""));
    project.jl5("check Main.jl5").says(1, &["E0301"]);
    let printed = project.jl5("migrate --from java Main.jl5");
    assert_eq!((printed.status, printed.errors.as_str()), (0, ""));
    assert_eq!(printed.output, program(&members("<T>").replace(FAILING, MENDED)));

    project.write("Main.jl5", &printed.output);
    project.jl5("check Main.jl5").says(0, &[]);
    assert_eq!(project.jl5("migrate --from java Main.jl5").output, printed.output);
}

#[test]
fn casts_arguments_where_a_new_overload_would_fit() {
    let members = r#"static <T> String has(List<? extends List<? extends T>> lists, T item) { return "generic"; }
static String has(Object lists, Object item) { return "plain"; }
String use(List<List<? super String>> sinks) { return has(sinks, "x"); }"#;
    let run = Project::new("casts", members).jl5("migrate Main.jl5");
    assert_eq!(run.output, program(&members.replace("has(sinks", "has((Object) sinks")));
}

#[test]
fn write_keeps_encoding_line_ends_permissions_and_links() {
    let utf16 = |text: String| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let latin1 = |text: String| text.chars().map(|character| character as u8).collect::<Vec<u8>>();
    let encoders = [("", utf16 as fn(String) -> Vec<u8>), (" --encoding latin1", latin1)];
    for (flag, encode) in encoders {
        let project = Project::new("write", "");
        let path = project.0.join("Main.jl5");
        project.write("Main.jl5", encode(program(FAILING).replace('\n', "\r\n")));
        fs::set_permissions(&path, fs::Permissions::from_mode(0o750)).unwrap();
        symlink("Main.jl5", project.0.join("Link.jl5")).unwrap();
        project.jl5(&format!("migrate --write Link.jl5{flag}")).says(0, &["sites changed: 1"]);
        assert_eq!(project.read("Main.jl5"), encode(program(MENDED).replace('\n', "\r\n")));
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o750);
        assert!(project.0.join("Link.jl5").is_symlink());
        assert_eq!(fs::read_dir(&project.0).unwrap().count(), 2);
        project.jl5(&format!("migrate --write Main.jl5{flag}")).says(0, &["sites changed: 0"]);
    }
}

/// Three files need a change, of which `Twin.jl5` has a second name. Returns what each holds.
fn three_files(name: &str) -> (Project, [(&'static str, Vec<u8>); 3]) {
    let project = Project::new(name, FAILING);
    let class = |name: &str| format!("class {name} {{ boolean b = Main.two(new Cat(), new Dog()).add(new Pet()); }}");
    project.write("Twin.jl5", class("Twin"));
    project.write("Zoo.jl5", class("Zoo"));
    fs::hard_link(project.0.join("Twin.jl5"), project.0.join("twin.txt")).unwrap();
    let files = ["Main.jl5", "Twin.jl5", "Zoo.jl5"].map(|name| (name, project.read(name)));
    (project, files)
}

#[test]
fn write_keeps_owners_and_hard_links() {
    let (project, files) = three_files("owners");
    let facts = |name| {
        // Only root can give a file away; for others the owner to keep is their own.
        let _ = chown(project.0.join(name), Some(1234), Some(5678));
        fs::metadata(project.0.join(name)).map(|it| (it.uid(), it.gid(), it.mode(), it.nlink())).unwrap()
    };
    let before = files.each_ref().map(|(name, _)| facts(name));
    project.jl5("migrate --write .").says(0, &["sites changed: 3"]);
    for ((name, old), before) in files.into_iter().zip(before) {
        let after = fs::metadata(project.0.join(name)).unwrap();
        assert_eq!((after.uid(), after.gid(), after.mode(), after.nlink()), before);
        assert!(project.read(name).len() > old.len());
    }
    assert_eq!(project.read("twin.txt"), project.read("Twin.jl5"));
    assert_eq!(fs::read_dir(&project.0).unwrap().count(), 4);
}

#[test]
fn one_read_only_file_leaves_all_as_they_were() {
    let (project, files) = three_files("read-only");
    fs::set_permissions(project.0.join("Zoo.jl5"), fs::Permissions::from_mode(0o444)).unwrap();
    project.jl5("migrate --write .").says(2, &["cannot write ./Zoo.jl5: it is read-only; no file was changed"]);
    assert!(files.iter().all(|(name, old)| project.read(name) == *old));
    assert_eq!(fs::read_dir(&project.0).unwrap().count(), 4);
}

#[test]
fn a_write_that_fails_midway_undoes_the_earlier_ones() {
    let (project, [main, twin, (name, mut last)]) = three_files("midway");
    // The last file is overwritten, and has no room to grow.
    last.resize(4096, b' ');
    project.write(name, &last);
    fs::hard_link(project.0.join(name), project.0.join("zoo.txt")).unwrap();
    let script = ["-c", r#"ulimit -f 8 && exec "$0" migrate --write ."#, env!("CARGO_BIN_EXE_jl5")];
    let done = Command::new("sh").args(script).current_dir(&project.0).output().unwrap();
    let errors = String::from_utf8_lossy(&done.stderr);
    assert!(done.status.code() == Some(2) && errors.contains("Zoo.jl5: File too large"), "{errors}");
    assert!([main, twin, (name, last)].iter().all(|(name, old)| project.read(name) == *old));
    assert_eq!(fs::read_dir(&project.0).unwrap().count(), 5);
}

#[test]
fn qualifies_a_type_that_is_not_imported_and_prints_only_changed_files() {
    let project = Project::new(
        "qualified",
        "static ArrayList<Pet> list; static LinkedList<Pet> queue; static Vector<Pet> vector;",
    );
    project.write("Other.jl5", "class Other { boolean added = Main.two(Main.list, Main.queue).add(Main.vector); }");
    let run = project.jl5("migrate .");
    run.says(0, &["==> ./Other.jl5 <==", "Main.<java.util.AbstractList<Pet> & "]);
    assert!(!run.output.contains("Main.jl5"));
}

#[test]
fn reports_a_site_that_it_cannot_mend_and_mends_the_rest() {
    let stuck = "\nvoid hidden() { two(Zoo.left(), Zoo.right()).add(Zoo.any()); }";
    let project = Project::new("stuck", &format!("{FAILING}{stuck}"));
    project.write(
        "Zoo.jl5",
        "class Zoo { private static class A {} static class L extends A {} static class R extends A {}
         static A any() { return null; } static L left() { return null; } static R right() { return null; } }",
    );
    project
        .jl5("migrate --write . --message-format short")
        .says(1, &["Main.jl5:12:", "cannot migrate this", "left alone: 1"]);
    assert_eq!(project.read("Main.jl5"), program(&format!("{MENDED}{stuck}")).as_bytes());
}

#[test]
fn refuses_a_program_that_java5_refuses() {
    let project = Project::new("invalid", "List<Number> numbers = two(1, 2);");
    let run = project.jl5("migrate Main.jl5");
    run.says(1, &["E0301", "only a program that `--system java5` accepts"]);
    assert_eq!(run.output, "");
}
