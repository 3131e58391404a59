//! The edits that syntax errors carry.

use crate::{in_method, parse};
use jl5_lang::{Origin, Sources, Span, parse_block};

/// The text after each fix of each error.
fn mended(text: &str) -> Vec<String> {
    let (_, file, diagnostics) = parse(text);
    assert_ne!(diagnostics, [], "{text}");
    assert!(diagnostics.iter().all(|fault| fault.fixes.iter().all(|fix| fault.help.contains(&fix.message))));
    diagnostics.iter().flat_map(|fault| &fault.fixes).map(|fix| fix.apply(file.id, text)).collect()
}

fn check(program: fn(&str) -> String, cases: &[(&str, &str)]) {
    for (wrong, right) in cases {
        assert_eq!(mended(&program(wrong)), [program(right)]);
        assert_eq!(parse(&program(right)).2, []);
    }
}

#[test]
fn statements_are_mended() {
    check(
        in_method,
        &[
            ("int x = 1 // one", "int x = 1; // one"),
            ("f(1, 2;", "f(1, 2);"),
            ("x = a[1;", "x = a[1];"),
            ("if (a > 0 { f(); }", "if (a > 0) { f(); }"),
            ("f(1,);", "f(1);"),
            ("x = a === b;", "x = a == b;"),
            ("retrun 5;", "return 5;"),
            ("finl String s = t;", "final String s = t;"),
            ("x = new A;", "x = new A();"),
            ("x = new int[2] {1, 2};", "x = new int[] {1, 2};"),
            ("x = List<String>.class;", "x = List.class;"),
            ("final final int x = 1;", "final  int x = 1;"),
        ],
    );
}

#[test]
fn characters_and_literals_are_mended() {
    check(
        in_method,
        &[
            ("f(“a”, “b”);", r#"f("a", "b");"#),
            ("c = ‘a’;", "c = 'a';"),
            ("s = \"a”;", r#"s = "a";"#),
            ("int\u{A0}a\u{A0}= 1;", "int a = 1;"),
            ("a = \u{200B}b;", "a = b;"),
            ("a = b – c;", "a = b - c;"),
            ("f()；", "f();"),
            (r#"f("abc);"#, r#"f("abc");"#),
            (r#"s = "C:\";"#, r#"s = "C:\\";"#),
            (r#"s = "\d+";"#, r#"s = "\\d+";"#),
            (r"// C:\users", r"// C:\\users"),
            (r"\u0061 = 09;", r"\u0061 = 9;"),
            ("long x = -3000000000;", "long x = -3000000000L;"),
        ],
    );
}

#[test]
fn declarations_are_mended() {
    check(
        str::to_owned,
        &[
            ("import a.B\nclass A {}", "import a.B;\nclass A {}"),
            ("clas A {}", "class A {}"),
            ("class A {}}", "class A {}"),
            ("enum E { A B }", "enum E { A, B }"),
            ("interface I implements J {}", "interface I extends J {}"),
            ("class A { void f() throw E {} }", "class A { void f() throws E {} }"),
            ("record R(final int x) {}", "record R( int x) {}"),
        ],
    );
}

#[test]
fn a_fix_that_would_leave_an_error_is_not_offered() {
    for statement in ["c = ‘ab’;", "f(g(1;", "x + 1", "int x = 3000000000;", "A b c = d;"] {
        assert_eq!(mended(&in_method(statement)), [""; 0], "{statement}");
    }
    assert_eq!(parse(&in_method("x + 1")).2[0].help, [""; 0]);
}

#[test]
fn each_of_several_errors_has_its_own_fix() {
    let text = in_method("f()\n g(1,);");
    assert_eq!(mended(&text), [in_method("f();\n g(1,);"), in_method("f()\n g(1);")]);
}

#[test]
fn a_body_that_is_parsed_alone_is_mended_in_its_file() {
    let text = "class A { void f() { g() } }";
    let file = Sources::default().add("T", text, Origin::User);
    let (_, diagnostics) = parse_block(Span { file, start: 19, end: 26 }, text);
    assert_eq!(diagnostics[0].fixes[0].apply(file, text), "class A { void f() { g(); } }");
}
