//! `jl5 compare`.

use crate::Project;

const MEMBERS: &str = "void use(List<Gauge<?>> gauges) {
two(new Cat(), new Dog()).add(new Pet());
describe(first(gauges));
two(new Cat(), new Cat()).get(0).speak();
}";

#[test]
fn lists_each_kind_of_difference_and_counts_them() {
    let run = Project::new("kinds", MEMBERS).jl5("compare Main.jl5");
    run.says(0, &[
        "Main.jl5:12:1: type arguments: two(new Cat(), new Dog())\n  union  T = Cat | Dog\n  join   T = Pet\n  java5  T = Pet\n  java   T = Pet\n",
        "Main.jl5:12:27: verdict: add(new Pet())\n  union  refused: ",
        "Main.jl5:13:1: overload: describe(first(gauges))\n  union  String describe(Runnable), in Main\n",
    ]);
    assert!(!run.output.contains("Main.jl5:14"), "{}", run.output);
    assert!(
        run.output.ends_with("calls that differ: 4 (1 in verdict, 1 in overload, 2 in type arguments)\n"),
        "{}",
        run.output
    );
}

#[test]
fn writes_json() {
    let objects = Project::new("compare-json", MEMBERS).jl5("compare . --message-format json").json();
    assert_eq!((&objects[0]["line"], &objects[0]["join"]), (&12.into(), &"T = Pet".into()));
    assert_eq!((objects.len(), &objects[4]["differing"]), (5, &4.into()));
}

#[test]
fn an_override_is_the_same_overload() {
    let run = Project::new(
        "override",
        "String text(List<Gauge<?>> all) { return first(all).toString(); }
static <T extends Pet> T pet(List<? extends Gauge<? extends T>> all) { return null; }
void use(List<Gauge<?>> all) { pet(all).speak(); }",
    );
    run.jl5("compare Main.jl5").says(0, &["(0 in verdict, 0 in overload, 2 in type arguments)"]);
}

#[test]
fn an_error_in_all_systems_is_reported_unless_each_file_stands_alone() {
    let project = Project::new("errors", "int wrong = \"text\";\nCat | Dog either;");
    project.jl5("compare Main.jl5").says(1, &["E0301", "Main.jl5:12:1: other error", "calls that differ: 0"]);
    project.write("Twin.jl5", "class Main {");
    project.jl5("compare .").says(1, &["Twin.jl5"]);
    project.jl5("compare --each .").says(0, &["programs: 2 (union accepts 0, join 0, java5 0, java 0)"]);
    project.jl5("compare Missing.jl5").says(2, &["cannot read"]);
}

#[test]
fn a_call_that_rests_on_an_error_is_no_difference() {
    let members = "static <T extends Comparable<T>> T best(T one) { return one; }
static class Player implements Comparable<Player> { public int compareTo(Player other) { return 0; } }
static class Captain extends Player {}
String text = describe(best(new Captain()));";
    Project::new("knock-on", members).jl5("compare Main.jl5").says(0, &["differ: 1 (1 in verdict, 0 in overload"]);
}
