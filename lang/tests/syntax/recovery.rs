//! What a tree keeps of text that has errors.

use crate::{in_method, parse, shape};
use jl5_lang::ast::{Body, ExprKind, File, Member, Stmt, StmtKind};

/// The statements of the first method.
fn statements(file: &File) -> &[Stmt] {
    match &file.classes[0].members[0] {
        Member::Method(method) if let Body::Parsed(block) = &method.body => &block.stmts,
        other => panic!("{other:?}"),
    }
}

/// Parses `text`, where a name is missing at `§`, and checks that this is the one error and is in the tree.
fn with_gap(text: &str) -> File {
    let gap = text.find('§').unwrap();
    let (_, file, diagnostics) = parse(&text.replace('§', ""));
    assert!(
        matches!(&diagnostics[..], [fault] if fault.message.starts_with("expected a name")),
        "{text}\n{diagnostics:?}"
    );
    let missing = format!("Ident {{ name: \"\", span: Span {{ file: {:?}, start: {gap}, end: {gap} }} }}", file.id);
    assert!(format!("{file:?}").contains(&missing), "{text}\n{file:?}");
    file
}

#[test]
fn a_selection_with_no_name_keeps_its_receiver() {
    let file = with_gap(&in_method("a.f(1).§;"));
    let StmtKind::Expr(expr) = &statements(&file)[0].kind else { panic!("{file:?}") };
    let ExprKind::Field { target, name } = &expr.kind else { panic!("{expr:?}") };
    assert_eq!((shape::expr(target).as_str(), name.is_missing()), ("a.f(1)", true));
}

#[test]
fn the_statements_around_a_missing_name_are_kept() {
    let statements_with_gap = [
        "a.§",
        "this.§;",
        "super.§",
        "a::§",
        "List<A>::§;",
        "int x = a.b.§",
        "x = a.§ + 1;",
        "f(a.§, b);",
        "f(a.§)",
        "f(g(a.§",
        "f(a.§;",
        "x[a.§] = 1;",
        "int[] x = {a.§};",
        "return a.§",
        "a.§ return;",
        "x = b ? a.§;",
        "f(x -> x.§);",
        "f(() -> { a.§ });",
        "if (a.§) f();",
        "for (A x : a.§) f();",
        "for (int i = 0; i < a.§) f();",
        "switch (a.§)",
        "switch (a) { case B.§ -> f(); }",
        "try (A x = a.§)",
        "synchronized (a.§)",
    ];
    for statement in statements_with_gap {
        let file = with_gap(&in_method(statement));
        let [_, last] = statements(&file) else { panic!("{statement}\n{file:?}") };
        assert_eq!(shape::stmt(last), "next: int", "{statement}");
    }
}

#[test]
fn the_next_line_does_not_supply_a_missing_name() {
    for next in ["String s = t;", "List<A> s = t;", "A s;", "this.b = 1;", "return;", "class B {}", "if (b) f();"] {
        assert_eq!(statements(&with_gap(&in_method(&format!("f().§\n{next}")))).len(), 3, "{next}");
    }
    for next in ["String g() {}", "@Override void g() {}", "class B {}", "B b;"] {
        assert_eq!(with_gap(&format!("class A {{\n int x = a.§\n {next}\n}}")).classes[0].members.len(), 2, "{next}");
    }
    assert_eq!(parse(&in_method("x = a.\n b < c | d > e; f(a.\n b < c, d > e); x = A.\n class;")).2, []);
}

#[test]
fn the_text_may_end_at_a_missing_name() {
    for start in ["int x = a.§", "void f() { a.§", "void f() {\n if (b) {\n g(h(a::§"] {
        with_gap(&format!("class A {{ {start}"));
    }
}

#[test]
fn a_broken_label_does_not_make_a_default() {
    let (_, file, _) = parse(&in_method("x = switch (a) { case 1, 2 + -> 3; case -> 4; };"));
    assert_eq!(shape::stmt(&statements(&file)[0]), "(x = switch(1, ERROR; ERROR))");
}

/// Alternatives that parsed their common start again would take 2^200 steps here.
#[test]
fn an_error_deep_inside_is_met_once() {
    for open in ["(", "(A) (", "(a) -> (", "f(a + ", "a[", "b ? ", "new A(", "x = ", "L<"] {
        let (_, _, diagnostics) = parse(&in_method(&format!("x = {} *;", open.repeat(200))));
        assert_eq!(diagnostics.len(), 1, "{open}");
    }
}
