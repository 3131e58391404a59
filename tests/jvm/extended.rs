//! Lower bounds, intersections and unions in class files.
//!
//! `Shelf.class` was compiled from `Shelf.jl5` with version 1 of the attribute. It stays as it is, since every
//! later jl5 has to read it.

use crate::{HERE, compile, for_jvm, jdk, run, save, tool};
use jl5::{ClassPath, Classes};
use std::fs;
use std::path::Path;

/// Each line is refused, by jl5 and by javac.
const MISUSES: [&str; 6] = [
    "Shelf.describe(1.5);",
    "Shelf.measure(new StringBuilder());",
    "Shelf.count(new ArrayList<Double>());",
    "Shelf.fill(new ArrayList<String>());",
    "Shelf.keys().add(1.5);",
    "new Shelf<>(1).label = 1.5;",
];

fn client(statements: &str) -> String {
    format!(
        "import java.util.*; import lib.*; class Main {{ public static void main(String[] args) throws Exception {{\n{statements}\n}} }}"
    )
}

fn library() -> Classes {
    compile(for_jvm().path(format!("{HERE}/extended/Shelf.jl5")).unwrap(), |_| {}).unwrap()
}

fn against(library: &Path, statements: &str) -> Result<Classes, String> {
    compile(for_jvm().class_path(ClassPath::open([library]).unwrap()).source("Main.jl5", client(statements)), |_| {})
}

fn serves_jl5(name: &str, library: Classes) {
    let uses = r#"Shelf<Integer> none = new Shelf<>(null);
        Integer | String either = none.orElse("other");
        Shelf<? extends Double> empty = Shelf.EMPTY;
        List<String | Integer> keys = Shelf.keys();
        Shelf.fill(keys);
        none.label = 3;
        System.out.print(either + " " + Shelf.describe(keys.get(0)) + " " + Shelf.first(List.of(1), "") + keys + none.label);
        try { String never = Shelf.fail(); } catch (java.io.IOException | InterruptedException e) { System.out.print(" " + e.getMessage()); }"#;
    let folder = save(name, &library);
    let mut classes = against(&folder, uses).unwrap();
    for misuse in MISUSES.into_iter().chain([r#"String text = new Shelf<>(1).orElse("");"#]) {
        let report = against(&folder, misuse).expect_err(misuse);
        assert!(report.starts_with("Main.jl5:2:") && report.contains("error[E03"), "{report}");
    }
    classes.files.extend(library.files);
    if jdk::has_java() {
        assert_eq!(run(name, &classes), "other text a 1[a, 1, 1]3 failed");
    }
}

#[test]
fn jl5_reads_back_what_it_writes() {
    serves_jl5("written_shelf", library());
}

#[test]
fn jl5_reads_the_first_version_of_its_attribute() {
    let mut kept = library();
    kept.files[0].bytes = fs::read(format!("{HERE}/extended/Shelf.class")).unwrap();
    serves_jl5("kept_shelf", kept);
}

#[test]
fn javac_sees_a_sound_view() {
    if !jdk::has_java() {
        return;
    }
    let folder = save("shelf_for_javac", &library());
    let javac = |statements: &str| {
        fs::write(folder.join("Main.java"), client(statements)).unwrap();
        tool(&folder, &["javac", "-J-Duser.language=en", "-cp", ".", "Main.java"])
    };
    let uses = r#"int sum = new Shelf<Integer>(null).orElse(2) + Shelf.first(List.of(3), 0);
        System.out.print(sum + Shelf.describe("a") + Shelf.describe(1) + Shelf.measure("b") + Shelf.keys().get(0));
        System.out.print(Shelf.count(new ArrayList<Number>()));"#;
    javac(uses).unwrap();
    assert_eq!(tool(&folder, &["java", "-cp", ".", "Main"]).unwrap(), "5text anumber2a1");
    let report = javac(&MISUSES.join("\n")).unwrap_err();
    assert!((2..).take(MISUSES.len()).all(|line| report.contains(&format!("Main.java:{line}: error"))), "{report}");
}

#[test]
fn old_callers_link_to_a_method_that_has_been_widened() {
    let narrow = "package lib; public class Shelf<T extends Number> { public Shelf(T item) { } public T orElse(T other) { return null; } }";
    let before = save("narrow_shelf", &compile(for_jvm().source("Shelf.java", narrow), |_| {}).unwrap());
    let mut classes = against(&before, "System.out.print(new Shelf<Integer>(null).orElse(4) + 1);").unwrap();
    classes.files.extend(library().files);
    if jdk::has_java() {
        assert_eq!(run("widened_shelf", &classes), "5");
    }
}
