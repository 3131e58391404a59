//! Which files make up a program: those that its names lead to, and the main sources of a project.

use crate::command::{Folder, in_main};

const BROKEN: &str = "class {";

fn class(package: &str, name: &str, value: &str) -> String {
    let head = if package.is_empty() { String::new() } else { format!("package {package};") };
    format!("{head} public class {name} {{ public static String get() {{ return {value}; }} }}")
}

fn printing(value: &str) -> String {
    in_main(&format!("System.out.print({value});"))
}

#[test]
fn a_file_finds_the_classes_that_it_names_and_no_others() {
    let folder = Folder::new("siblings");
    folder
        .write("Main.java", format!("import a.*; import static c.C.get; {}", printing("Near.get() + A.get() + get()")))
        .write("Near.jl5", class("", "Near", "\"near \""))
        .write("a/A.java", class("a", "A", "b.deep.B.get()"))
        .write("b/deep/B.java", class("b.deep", "B", "\"far \""))
        .write("c/C.java", class("c", "C", "\"static\""))
        .write("Unrelated.java", BROKEN)
        .write("a/Unrelated.java", BROKEN);
    folder.jl5(&["run", "Main.java"]).printed("near far static");
    folder.jl5(&["check", "Main.java"]).printed("");
}

#[test]
fn the_search_starts_where_the_package_does() {
    let folder = Folder::new("source_root");
    folder.write("src/app/Main.java", format!("package app; {}", printing("util.Text.get()")));
    folder.write("src/util/Text.java", class("util", "Text", "\"found\""));
    folder.jl5(&["run", "src/app/Main.java"]).printed("found");
    folder.shell("cd src/app; jl5 run Main.java").printed("found");
}

#[test]
fn a_sibling_hides_a_class_of_java_lang_but_lends_no_main() {
    let folder = Folder::new("hiding");
    folder.write("Main.java", printing("Math.get()")).write("Math.java", class("", "Math", "\"mine\""));
    folder.jl5(&["run", "Main.java"]).printed("mine");
    folder.write("User.java", "class User { Main main; }");
    folder.jl5(&["run", "User.java"]).failed(1, &["no `main`"]);
}

#[test]
fn faults_of_a_found_file_are_reported_there() {
    let folder = Folder::new("found_faults");
    folder.write("Main.java", printing("Near.get()"));
    folder.write("Near.java", class("", "Near", "1")).jl5(&["check", "Main.java"]).failed(1, &["Near.java:1"]);
    folder.write("Near.java", "class Near {").jl5(&["check", "Main.java"]).failed(1, &["Near.java:1"]);
    folder.write("Main.java", in_main("Near near;")).write("Near.java", class("other", "Near", "null"));
    folder.jl5(&["check", "Main.java"]).failed(1, &["Near.java declares no class `Near` in the unnamed package"]);
}

#[test]
fn a_long_chain_of_files_is_followed() {
    const COUNT: usize = 2000;
    let folder = Folder::new("chain");
    for link in 0..COUNT {
        folder.write(format!("C{link}.java"), format!("class C{link} {{ C{} next; }}", link + 1));
    }
    folder.write(format!("C{COUNT}.java"), format!("class C{COUNT} {{ int last = \"\"; }}"));
    folder.jl5(&["check", "C0.java"]).failed(1, &["C2000.java:1", "Found 1 error"]);
}

#[test]
fn a_maven_project_means_the_main_sources_of_its_modules() {
    let folder = Folder::new("maven");
    let generated = "<project><properties><gen>${project.basedir}/src-gen</gen></properties><build><plugins><plugin>
        <executions><execution><goals><goal>add-source</goal></goals>
        <configuration><sources><source>${gen}/main/java</source></sources></configuration>
        </execution></executions></plugin></plugins></build></project>";
    folder
        .write("pom.xml", "<project><modules><module>app</module><module>core</module></modules></project>")
        .write("app/pom.xml", "<project><build><sourceDirectory>code</sourceDirectory></build></project>")
        .write("app/code/Main.java", printing("a.A.get()"))
        .write("core/pom.xml", generated)
        .write("core/src/main/java/a/A.java", class("a", "A", "Made.get()"))
        .write("core/src-gen/main/java/a/Made.java", class("a", "Made", "\"generated\""));
    for ignored in ["core/src/test/java/T.java", "core/target/T.java", "other/src/main/java/T.java", "T.java"] {
        folder.write(ignored, BROKEN);
    }
    folder.jl5(&["run", "."]).printed("generated");
    folder.write("core/pom.xml", "<project>").jl5(&["check", "."]).failed(2, &["core/pom.xml"]);
}

#[test]
fn a_gradle_project_means_the_main_sources_of_its_modules() {
    let folder = Folder::new("gradle");
    folder
        .write("settings.gradle", "include 'app',\n  'libs:core' // include 'other'")
        .write("app/src/main/java/Main.java", printing("a.A.get()"))
        .write(
            "libs/core/build.gradle.kts",
            "sourceSets {\n main { java.srcDir(\"made\") }\n test { java.srcDir(\"t\") } }",
        )
        .write("libs/core/made/a/A.java", class("a", "A", "\"made\""));
    for ignored in ["app/src/test/java/T.java", "app/build/T.java", "libs/core/t/T.java", "other/src/main/java/T.java"]
    {
        folder.write(ignored, BROKEN);
    }
    folder.jl5(&["run", "."]).printed("made");
}

#[test]
fn the_main_that_runs_is_named_if_there_is_a_choice() {
    let folder = Folder::new("mains");
    folder.write("A.java", printing("1").replace("Main", "A")).write("B.java", printing("2").replace("Main", "B"));
    let ended = folder.jl5(&["run", "."]);
    ended.failed(0, &["the program starts at `A.main`", "`B`"]);
    assert_eq!(ended.output, "1");
    folder.jl5(&["run", ".", "--main", "B"]).printed("2");
}
