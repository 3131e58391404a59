//! `jl5 explain`.

use crate::Project;
use serde_json::json;

#[test]
fn shows_signature_constraints_rules_disjuncts_and_choice() {
    let members = "interface Tag<T> {} static class Both implements Tag<String>, Tag<Integer> {}
static <T extends Number> T tag(Tag<T> tag) { return null; }
Object tagged = tag(new Both()).intValue();";
    let expected = "\
Main.jl5:13:17: tag(new Both())
signature: <T extends Number> T tag(Tag<T>), in Main

constraints:
  1. T <: Number, from the declared bound `T extends Number` at 12:9
  2. Both <: Tag<T>, from the argument `new Both()` at 13:21
       Both <: Tag<T>  [CLASS-SUP]
         Tag<String> <: Tag<T>  [CLASS-EQUIV]
           String <: T  [bound]
           T <: String  [bound]
         Tag<Integer> <: Tag<T>  [CLASS-EQUIV]
           Integer <: T  [bound]
           T <: Integer  [bound]
     reduces to (String <: T and T <: String) or (Integer <: T and T <: Integer)

disjuncts:
  from the argument `new Both()` at 13:21
    1. String <: T and T <: String  (tried, fails)
    2. Integer <: T and T <: Integer  (taken)

bounds:
  Integer <: T, from the argument `new Both()` at 13:21
  T <: Number, from the declared bound `T extends Number` at 12:9
  T <: Integer, from the argument `new Both()` at 13:21

choice:
  T = Integer

result: Integer
";
    assert_eq!(Project::new("disjuncts", members).jl5("explain Main.jl5:13").output, expected);
}

#[test]
fn follows_the_system() {
    let project =
        Project::new("systems", "int size = two(new Cat(), new Dog()).size();\nList<Number> numbers = two(1, 2);");
    project.jl5("explain Main.jl5:11").says(0, &["\n  T = Cat | Dog\n"]);
    project.jl5("explain Main.jl5:11 --system join").says(0, &["\n  T = Pet\n"]);
    project.jl5("explain Main.jl5:12").says(0, &["from the expected type `List<Number>`", "\n  T = Number\n"]);
    project
        .jl5("explain Main.jl5:12 --system java5")
        .says(0, &["inferred by: java5", "\n  T = Integer\n", "\nfailed: "]);
}

#[test]
fn shows_a_call_that_fails_at_its_arguments_or_at_its_target() {
    let project = Project::new("fails", "Object a = Collections.max(List.of(new Dog()));\nList<String> b = two(1, 2);");
    project
        .jl5("explain Main.jl5:11:24")
        .says(0, &["declared bound", "java/util/Collections.jl5:", "choice: none", "\nfailed: "]);
    project
        .jl5("explain Main.jl5:12")
        .says(0, &["Integer <: T, from the argument `1`", "T <: String, from the expected", "E0302"]);
}

#[test]
fn a_column_picks_the_innermost_call_and_a_line_all() {
    let project = Project::new("columns", "Object o = two(List.of(1), new HashSet<>(two(\"a\",\n\"b\")));");
    let classes = |place: &str| {
        let objects = project.jl5(&format!("explain Main.jl5:{place} --message-format json")).json();
        objects.iter().map(|object| object["class"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(classes("11"), ["Main", "java.util.List", "java.util.HashSet", "Main"]);
    assert_eq!(classes("11:24"), ["java.util.List"]);
    assert_eq!(classes("11:28"), ["java.util.HashSet"]);
    assert_eq!(classes("12"), ["Main"]);
}

#[test]
fn json_holds_the_same_facts_and_no_control_character() {
    let project = Project::new("json", "int size = two(new Cat(), \"\u{9b}\").size();");
    let run = project.jl5("explain Main.jl5:11 --message-format json");
    let [object] = &run.json()[..] else { panic!("{}", run.output) };
    assert_eq!((&object["verdict"], &object["parameters"][0]["value"]), (&json!("accepted"), &json!("Cat | String")));
    assert_eq!(object["constraints"][0]["origin"]["text"], "new Cat()");
    assert_eq!(object["constraints"][0]["disjuncts"], json!([[{ "parameter": "T", "side": "lower", "type": "Cat" }]]));
    assert!(!run.output.contains('\u{9b}') && !project.jl5("explain Main.jl5:11").output.contains('\u{9b}'));
}

#[test]
fn takes_the_other_files_of_a_program() {
    let project = Project::new("files", "");
    project.write("Other.jl5", "class Other { int size = Main.two(new Cat(), 1).size(); }");
    project.jl5("explain Other.jl5:1 .").says(0, &["T = Cat | Integer"]);
}

#[test]
fn describes_a_code_and_refuses_bad_places() {
    let project = Project::new("usage", "");
    project.jl5("explain e0301").says(0, &["E0301: ", "Wrong:", "Right:"]);
    project.jl5("explain E9999").says(2, &["no diagnostic has this code"]);
    project.jl5("explain Main.jl5").says(2, &["write a file and a line"]);
    project.jl5("explain Main.jl5:0").says(2, &["count from 1"]);
    project.jl5("explain Missing.jl5:1").says(2, &["cannot read Missing.jl5"]);
    project.jl5("explain Main.jl5:900").says(1, &["no call infers type arguments at Main.jl5:900", "line 7"]);
    project.write("Broken.jl5", "class {");
    project.jl5("explain Broken.jl5:1").says(1, &["error[E00"]);
}
