//! The class library as a whole, and the JDK's signatures under it.

mod compare;
mod spell;

use jl5_lang::ast::Modifier;
use jl5_lang::{Format, Sources};
use jl5_typeck::calculus::System;
use jl5_typeck::description::{BASELINE, FIRST_RELEASE, LAST_RELEASE, split_name};
use jl5_typeck::{Library, Program};
use std::path::Path;

fn start(library: Library) -> Program {
    Program::new(Sources::default(), library, System::Union)
}

fn assert_no_reports(program: &mut Program) {
    let reports: String =
        program.take_diagnostics().iter().map(|one| one.render(&program.sources, Format::Short)).collect();
    assert!(reports.is_empty() && !program.has_errors(), "\n{reports}");
}

/// A run checks only the library code that it reaches.
#[test]
fn the_whole_library_checks() {
    let mut program = start(jl5_stdlib::library());
    program.check_library();
    assert_no_reports(&mut program);
}

#[test]
fn every_signature_resolves_and_has_a_descriptor() {
    let releases = [FIRST_RELEASE, BASELINE, LAST_RELEASE].map(jl5_stdlib::library_of_release);
    for library in releases.into_iter().chain([jl5_stdlib::library()]) {
        let (names, mut program, mut count) = (library.base.names(), start(library), 0);
        for (package, name) in names.iter().filter(|name| !name.contains('$')).map(|name| split_name(name)) {
            let Some(top) = program.find_class(&package.replace('/', "."), name) else { continue };
            for class in program.with_nested(top) {
                if program.class(class).flags.has(Modifier::Sealed) {
                    program.permitted_subclasses(class);
                }
                let members = program.members(class);
                for &field in &members.fields {
                    program.field_type(field);
                }
                for &method in members.constructors.iter().chain(&members.methods) {
                    let is_described = program.method(method).lacks_native_code();
                    program.signature(method);
                    assert!(!is_described || program.method_descriptor(method).is_some());
                    count += 1;
                }
            }
        }
        // A stand-in for a class that was not found has no file's name. An older release has some, outside its API.
        let files = program.sources.files().map(|(_, file)| file.name());
        let absent: Vec<&str> = files.filter(|name| !name.ends_with(".class)") && !name.ends_with(".jl5")).collect();
        assert!(absent.is_empty() || program.release().is_some_and(|it| it < LAST_RELEASE), "{absent:?}");
        assert!(count > 10_000, "only {count} methods");
        assert_no_reports(&mut program);
    }
}

#[test]
fn a_descriptor_is_the_jdks_whether_the_method_is_written_or_described() {
    for library in [jl5_stdlib::library(), jl5_stdlib::library_of_release(LAST_RELEASE)] {
        let mut program = start(library);
        for (package, class, name, descriptor) in [
            ("java.util", "Collections", "max", "(Ljava/util/Collection;)Ljava/lang/Object;"),
            ("java.util", "EnumMap", "put", "(Ljava/lang/Enum;Ljava/lang/Object;)Ljava/lang/Object;"),
            (
                "java.util.stream",
                "Stream",
                "reduce",
                "(Ljava/lang/Object;Ljava/util/function/BinaryOperator;)Ljava/lang/Object;",
            ),
            ("java.lang", "Object", "wait", "(JI)V"),
        ] {
            let class = program.find_class(package, class).unwrap();
            let members = program.members(class);
            let found: Vec<_> =
                members.methods_named(name).iter().filter_map(|&it| program.method_descriptor(it)).collect();
            assert!(found.iter().any(|it| it == descriptor), "{name}: {found:?}");
        }
    }
}

/// `JL5_BLESS=1` writes both files anew.
#[test]
fn the_library_differs_from_the_jdk_only_as_listed() {
    let compare::Comparison { gaps, differences } = compare::compare();
    let mut stale = Vec::new();
    for (path, found) in [("stdlib/signatures/gaps.txt", gaps), ("tests/library/differences.txt", differences)] {
        let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
        let listed = std::fs::read_to_string(&file).unwrap_or_default();
        if listed != found && std::env::var_os("JL5_BLESS").is_some() {
            std::fs::write(file, found).unwrap();
        } else if listed != found {
            let only = |one: &str, other: &str, mark| -> Vec<String> {
                let other: std::collections::HashSet<&str> = other.lines().collect();
                one.lines().filter(|line| !other.contains(line)).map(|line| format!("{mark}{line}")).collect()
            };
            stale.extend([vec![format!("{path} is stale")], only(&listed, &found, '-'), only(&found, &listed, '+')]);
        }
    }
    assert!(stale.is_empty(), "\n{}", stale.concat().join("\n"));
}
