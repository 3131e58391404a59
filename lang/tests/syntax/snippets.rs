//! Input typed at a prompt.

use crate::snippet;
use jl5_lang::ast::SnippetItem;

#[test]
fn items_come_in_any_order() {
    let parsed =
        snippet("import a.*; int x = 1; <T> T id(T t) { return t; } record R() {} x++; static void f() {} x + 1")
            .unwrap();
    use SnippetItem::*;
    assert!(matches!(parsed.items[..], [Import(_), Stmt(_), Method(_), Class(_), Stmt(_), Method(_)]));
    assert!(parsed.result.is_some());
}

#[test]
fn a_last_expression_is_the_result() {
    for text in ["1", "f();", "a < b", "(A) b", "a & b", "null", "int.class", "switch (a) { default -> 1; }"] {
        assert!(snippet(text).unwrap().result.is_some(), "{text}");
    }
    for text in
        ["", "// note", "int a", "import a.B", "if (a) f()", "switch (a) { default -> f(); }", "l: for (;;) break l"]
    {
        assert!(snippet(text).unwrap().result.is_none(), "{text}");
    }
}

#[test]
fn only_text_that_ends_too_early_is_incomplete() {
    let open = [
        "1 +",
        "f(a,",
        "a.",
        "int a =",
        "class A",
        "class A {\n void f() {\n",
        "void f()",
        "void f(int a,",
        "if (a)",
        "try {}",
    ];
    let more = [
        "/* a",
        "s = \"\"\"\n a",
        "f(() -> {\n g();",
        "int[] a = {1,",
        "switch (a) { case 1:",
        "do {}",
        "enum E { A,",
        "f(g(1",
        "class A { int 1;",
    ];
    for text in open.into_iter().chain(more) {
        assert!(snippet(text).unwrap_err().is_incomplete, "{text}");
    }
    for text in ["1 + ;", "f())", "}", "\"open", "1; 2", "class A { int 1; }", "a b c", "09"] {
        let error = snippet(text).unwrap_err();
        assert!(!error.is_incomplete && !error.diagnostics.is_empty(), "{text}");
    }
}
