//! Bodies on recovered trees, their tables, and checks that leave no trace.

use super::{check, declare};
use jl5_lang::{Code, Span};
use jl5_typeck::{Inspection, Meant, Program};

struct Inspected {
    program: Program,
    file: Span,
    result: Inspection,
}

impl Inspected {
    /// The method `f` of the first class.
    fn of(text: &str) -> Inspected {
        let (mut program, file) = declare(text);
        let class = program.user_classes()[0];
        let method = program.members(class).methods_named("f")[0];
        Inspected { result: program.inspect_method(method), program, file }
    }

    /// The last place that has this text.
    fn at(&self, text: &str) -> Span {
        let start = self.program.sources.text(self.file).rfind(text).unwrap() as u32;
        Span { start, end: start + text.len() as u32, ..self.file }
    }

    fn type_of(&self, text: &str) -> String {
        let (span, ty) = self.result.tables.type_at(self.at(text)).unwrap();
        assert_eq!(span, self.at(text));
        self.program.types.show(ty)
    }

    fn name(&self, meant: Meant) -> String {
        match meant {
            Meant::Local(local) => format!("local {}", self.program.local(local).name),
            Meant::Field(field) => format!("field {}", self.program.field(field).name),
            Meant::Method(method) => format!("method {}", self.program.method(method).name),
            Meant::Class(class) => format!("class {}", self.program.class(class).name),
            Meant::TypeParameter(var) => format!("parameter {}", self.program.types.var_def(var).name),
        }
    }

    fn scope_at(&self, text: &str) -> String {
        let scope = self.result.tables.scope_at(self.at(text).start);
        scope.into_iter().map(|meant| self.name(meant)).collect::<Vec<_>>().join(", ")
    }
}

#[test]
fn tables_give_types_definitions_and_scopes() {
    let body = Inspected::of(
        "import java.util.*;
        class Main { int size; <T> void f(T first) {
            T same = first;
            var both = List.of(1, 2.0);
            { int inner = size; /*within*/ }
            /*after*/ both.forEach(each -> each.intValue());
        } }",
    );
    assert_eq!(body.type_of("List.of(1, 2.0)"), "List<Integer | Double>");
    assert_eq!(body.type_of("each.intValue()"), "int");
    let meanings = ["first", "size", "forEach", "List"]
        .map(|name| body.name(body.result.tables.definition_at(body.at(name)).unwrap()));
    assert_eq!(meanings, ["local first", "field size", "method forEach", "class List"]);
    let outer = "local both, local same, local first, parameter T, class Main";
    assert_eq!(body.scope_at("/*within*/"), format!("local inner, {outer}"));
    assert_eq!(body.scope_at("/*after*/"), outer);
    assert_eq!(body.scope_at("each.intValue"), format!("local each, {outer}"));
}

#[test]
fn a_selection_without_a_name_keeps_its_receiver() {
    for (statement, receiver, ty) in [
        ("words.get(0).;", "words.get(0)", "String"),
        ("int length = words.", "words", "List<String>"),
        ("words.stream().map(word -> word.);", "word", "String"),
        ("Runnable r = words::;", "words", "List<String>"),
    ] {
        let body = Inspected::of(&format!("class Main {{ void f(java.util.List<String> words) {{ {statement} }} }}"));
        assert_eq!(body.type_of(receiver), ty, "{statement}");
        assert_eq!(body.result.diagnostics, [], "{statement}");
    }
}

#[test]
fn the_rest_of_a_broken_body_is_checked() {
    let body = Inspected::of("class Main { int f() { int a = 1; int b = ; g(1 2); String s = a; } void g(int x) {} }");
    let faults: Vec<_> = body.result.diagnostics.iter().map(|one| (one.code, one.primary.span)).collect();
    assert_eq!(faults, [(Code::Mismatch, Span { end: body.at("a; }").start + 1, ..body.at("a; }") })]);
}

#[test]
fn every_beginning_of_a_program_can_be_checked() {
    let text = include_str!("../../examples/unions.jl5");
    let cuts = text.match_indices(['.', '(', '<', '{', ';']).map(|(at, _)| at + 1);
    let with_bodies = cuts.filter(|&cut| {
        let (mut program, _) = declare(&text[..cut]);
        check(&mut program);
        let classes = program.all_user_classes();
        classes
            .into_iter()
            .any(|class| program.members(class).methods.iter().any(|&method| program.body(method).is_some()))
    });
    assert!(with_bodies.count() >= 20);
}

#[test]
fn a_dropped_check_leaves_no_class_and_no_fault() {
    let text = "class Main { Object f() { int wrong = true; return new Object() {}; } }";
    let Inspected { mut program, result, .. } = Inspected::of(text);
    assert_eq!(result.diagnostics.len(), 1);
    assert!(!program.has_errors());
    assert_eq!(check(&mut program).lines().count(), 1);
    let names: Vec<_> =
        program.all_user_classes().into_iter().map(|class| program.class(class).binary_name.clone()).collect();
    assert_eq!(names, ["Main", "Main$1"]);
}
