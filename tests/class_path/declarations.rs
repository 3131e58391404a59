//! What a class file declares is used as if it were written.

use super::build::*;
use super::{assert_refused, jar_of, reports};
use jl5::{ClassPath, Compiler, Format};

fn library() -> ClassPath {
    let constant = PUBLIC | STATIC | FINAL;
    jar_of(&[
        Class::new(PUBLIC, "lib/Box")
            .implements("java/util/function/Supplier")
            .signature("<T:Ljava/lang/Object;>Ljava/lang/Object;Ljava/util/function/Supplier<TT;>;")
            .nest(PUBLIC, "lib/Box", "Lid")
            .field(constant, "LIMIT", "I")
            .value(7)
            .field(0, "local", "I")
            .method(PUBLIC, "<init>", "(Ljava/lang/Object;)V")
            .signature("(TT;)V")
            .method(PUBLIC, "get", "()Ljava/lang/Object;")
            .signature("()TT;")
            .method(PUBLIC, "lid", "()Llib/Box$Lid;")
            .signature("()Llib/Box<TT;>.Lid;")
            .method(PUBLIC, "orElse", "(Ljava/lang/Object;)Ljava/lang/Object;")
            .signature("(TT;)TT;")
            .extended(1, "<S:Ljava/lang/Object;:-TT;>(TS;)TS;")
            .method(PUBLIC, "either", "()Ljava/lang/Object;")
            .extended(1, "()|TT;Ljava/lang/String;;")
            .method(PUBLIC | STATIC | VARARGS, "sum", "([I)I")
            .method(PROTECTED, "close", "()V")
            .throws("java/io/IOException")
            .method(PUBLIC | BRIDGE, "bridge", "()V")
            .file(),
        Class::new(PUBLIC, "lib/Box$Lid")
            .nest(PUBLIC, "lib/Box", "Lid")
            .method(PUBLIC, "<init>", "(Llib/Box;I)V")
            .method(PUBLIC, "under", "()Ljava/lang/Object;")
            .signature("()TT;")
            .file(),
        Class::new(PUBLIC | FINAL | ENUM, "lib/State")
            .extends("java/lang/Enum")
            .signature("Ljava/lang/Enum<Llib/State;>;")
            .field(constant | ENUM, "EMPTY", "Llib/State;")
            .field(constant | ENUM, "FULL", "Llib/State;")
            .file(),
        Class::new(PUBLIC | INTERFACE, "lib/Shape").permits(&["lib/Dot", "lib/Line"]).file(),
        Class::new(PUBLIC | FINAL, "lib/Dot").implements("lib/Shape").file(),
        Class::new(PUBLIC | FINAL, "lib/Line")
            .implements("lib/Shape")
            .component("length", "I")
            .method(PUBLIC, "length", "()I")
            .file(),
        Class::new(PUBLIC | INTERFACE, "lib/Rule$")
            .method(PUBLIC | ABSTRACT, "holds", "(I)Z")
            .method(PUBLIC, "negated", "()Llib/Rule$;")
            .file(),
        Class::new(0, "lib/Hidden").file(),
        Class::new(PUBLIC, "lib/Odd").nest_as("lib/Odd", PUBLIC | STATIC, "lib/Box", "Even").file(),
    ])
}

#[test]
fn a_class_file_is_used_like_a_source() {
    let members = "
        Box<Integer> box = new Box<>(1);
        Number wider = box.orElse(2.5);
        Integer | String either = box.either();
        java.util.function.Supplier<Integer> supplier = box;
        Integer under = box.lid().under();
        Box<Integer>.Lid lid = box.new Lid(Box.sum(1, 2));
        byte small = Box.LIMIT;
        Odd renamed;
        Rule$ odd = ((Rule$) n -> n % 2 == 0).negated();
        int size(State state) { return switch (state) { case EMPTY -> 0; case FULL -> 1; }; }
        int size(Shape shape) { return switch (shape) { case Dot dot -> 0; case Line(int length) -> length; }; }
        class Text extends Box<String> {
            Text() throws java.io.IOException { super(null); close(); }
            @Override public String get() { return null; }
        }";
    assert_eq!(reports(&library(), members), "");
}

#[test]
fn a_class_file_is_misused_like_a_source() {
    assert_refused(
        &library(),
        &[
            ("Integer exact = new Box<>(1).orElse(2.5);", "E0302"),
            ("Box<String> box = new Box<>();", "E0303"),
            ("int size(State state) { return switch (state) { case EMPTY -> 0; }; }", "E0403"),
            ("int size(Shape shape) { return switch (shape) { case Dot dot -> 0; }; }", "E0403"),
            ("final class Own implements Shape { }", "does not permit"),
            ("class Own extends Box<String> { Own() { super(null); close(); } }", "IOException"),
            ("void use(Box<?> box) throws Exception { box.close(); }", "is protected"),
            ("int use(Box<?> box) { return box.local; }", "is not public"),
            ("void use(Box<?> box) { box.bridge(); }", "has no method `bridge`"),
            ("lib.Hidden hidden;", "is not public"),
            ("Box$Lid lid;", "there is no class"),
        ],
    );
}

#[test]
fn a_source_shares_the_package_of_a_class_file_and_wins_over_it() {
    let text = "package lib;
        public class State { int own; Hidden hidden; int use(Box<?> box, State state) { return box.local + state.own; } }";
    let checked = Compiler::new().class_path(library()).source("State.java", text).check();
    assert_eq!(checked.render(Format::Short), "");
}

#[test]
fn a_report_offers_an_import_from_the_class_path() {
    let checked = Compiler::new().class_path(library()).source("Main.jl5", "class Main { Dot dot; }").check();
    assert_eq!(checked.diagnostics()[0].fixes[0].message, "add `import lib.Dot;`");
}
