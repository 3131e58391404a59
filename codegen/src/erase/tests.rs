//! What the cases cannot see: how much is reached, the parts of the library that no case runs, and growth.

use jl5_lang::{Bodies, Origin, Sources};
use jl5_runtime::{Outcome, Streams};
use jl5_stdlib::library;
use jl5_typeck::calculus::System;
use jl5_typeck::{Library, LibraryFile, Program};

use super::{EraseError, Eraser};
use crate::Options;
use crate::ir::{self, FuncId};
use crate::jit::Machine;

/// Adds a file, and erases the `main` of its last class.
fn add_main(source: &mut Program, eraser: &mut Eraser, text: &'static str) -> Result<FuncId, EraseError> {
    let id = source.sources.add("Main.jl5", text, Origin::User);
    source.add_file(&jl5_lang::parse_file(id, text, Bodies::Parse).0);
    source.check_files();
    assert!(!source.has_errors(), "{:?}", source.take_diagnostics());
    let class = *source.user_classes().last().unwrap();
    let launch = source.launches(&[class])[0];
    eraser.launch(source, launch)
}

fn start(library: Library, closed_world: bool) -> (Program, Eraser) {
    let mut source = Program::new(Sources::default(), library, System::Union);
    let eraser = Eraser::new(&mut source, closed_world, super::Assertions::Disabled);
    (source, eraser)
}

#[test]
fn the_whole_library_erases_to_valid_code() {
    let (mut source, mut eraser) = start(library(), true);
    let mut cx = eraser.context(&mut source);
    for file in jl5_stdlib::FILES {
        let top_level = cx.library_class((file.package, file.class));
        for class in cx.source.with_nested(top_level) {
            let (members, erased) = (cx.source.members(class), cx.class(class));
            if !cx.source.class(class).flags.is_abstract() {
                cx.instantiate(erased);
            }
            for &method in members.constructors.iter().chain(&members.methods) {
                if !cx.source.method(method).flags.is_abstract() && !cx.source.method(method).lacks_native_code() {
                    cx.function(method);
                }
            }
            for &field in &members.fields {
                if cx.source.field(field).flags.is_static() && !cx.source.field(field).lacks_native_code() {
                    cx.static_slot(field);
                }
            }
            cx.finish_tasks();
        }
    }
    assert_eq!(eraser.tables.error, None);
    assert_eq!(ir::verify(eraser.program()), Ok(()));
}

#[test]
fn only_what_can_run_is_erased() {
    let (mut source, mut eraser) = start(library(), true);
    let text = "interface Shape { int area(); int edges(); }
        class Made implements Shape { public int area() { return 1; } public int edges() { return 4; } }
        final class NeverMade implements Shape { public int area() { return 2; } public int edges() { return 3; } }
        class Main {
            static void ruledOut() { }
            public static void main(String[] args) {
                Shape shape = new Made();
                Runnable neverRun = () -> shape.edges();
                if (false) ruledOut();
                if (shape instanceof NeverMade other) other.edges();
                shape.area();
            }
        }";
    add_main(&mut source, &mut eraser, text).unwrap();
    let program = eraser.program();
    let is_users = |function: &ir::Function| !program.classes[function.class].flags.is_library;
    let erased = program.functions.iter().filter(|(_, function)| is_users(function) && function.code().is_some());
    let names: Vec<String> = erased.map(|(id, _)| program.function_name(id)).collect();
    assert_eq!(names, ["Main.<entry>", "Main.main", "Made.area"]);
}

#[test]
fn a_program_that_has_run_can_grow() {
    let (mut source, mut eraser) = start(library(), false);
    let mut machine = Machine::new(Options::default(), Streams::captured(Vec::new()).0).unwrap();
    let first =
        "class Counter { int early = 1, late; int next() { return early; } int unused() { return late += 20; } }
        class First {
            static Counter kept = new Counter();
            static int twice(Counter counter) { return 2 * counter.next(); }
            public static void main(String[] args) { kept.early += twice(kept); }
        }";
    let entry = add_main(&mut source, &mut eraser, first).unwrap();
    assert_eq!(machine.run(eraser.program(), entry, &[]), Outcome::Returned);
    let second = "class Second {
            public static void main(String[] args) {
                Counter other = new Counter() { int next() { return 50; } };
                System.exit(First.twice(other) + First.kept.unused() + First.kept.next());
            }
        }";
    let entry = add_main(&mut source, &mut eraser, second).unwrap();
    assert_eq!(ir::verify(eraser.program()), Ok(()));
    assert_eq!(machine.run(eraser.program(), entry, &[]), Outcome::Exited(123));
}

#[test]
fn a_faulty_library_body_is_an_error_only_once_it_is_reached() {
    let text =
        "package extra; public class Lib { public static void good() { } public static int bad() { return true; } }";
    let files = [&[LibraryFile { package: "extra", class: "Lib", text }], jl5_stdlib::FILES].concat();
    let library = Library { files: files.into(), ..library() };
    let (mut source, mut eraser) = start(library, false);
    let good = "class Good { public static void main(String[] args) { extra.Lib.good(); } }";
    assert!(add_main(&mut source, &mut eraser, good).is_ok());
    let bad = "class Bad { public static void main(String[] args) { extra.Lib.bad(); } }";
    assert_eq!(add_main(&mut source, &mut eraser, bad), Err(EraseError::Unchecked));
}
