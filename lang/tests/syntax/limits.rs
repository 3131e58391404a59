//! Long code passes and endless code is refused, on a small stack.

use crate::{faults, in_method};
use jl5_lang::Code;
use jl5_lang::limits::{MAX_DEPTH, MAX_FILE_BYTES, MAX_NESTING, MAX_SYNTAX_ERRORS, MAX_TOKENS};

/// The codes that parsing and then dropping the tree gives.
fn codes(statement: String) -> Vec<Code> {
    let work = move || faults(&in_method(&statement)).into_iter().map(|(_, code)| code).collect();
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap()
}

/// Each shape is a start, an opening to repeat, a middle, a closing to repeat, and an end.
fn check_limit(limit: usize, shapes: &[[&str; 5]]) {
    for [start, open, middle, close, end] in shapes {
        let build = |count: usize| format!("{start}{}{middle}{}{end}", open.repeat(count), close.repeat(count));
        assert_eq!(codes(build(limit - 10)), [], "{open}{close}");
        assert_eq!(codes(build(limit + 10)), [Code::TooLarge], "{open}{close}");
        assert_eq!(codes(build(limit * 20)), [Code::TooLarge], "{open}{close}");
    }
}

#[test]
fn chains() {
    check_limit(
        MAX_DEPTH,
        &[
            ["s = ", "", "a", " + a * 2", ";"],
            ["", "", "a", ".f(1)", ";"],
            ["", "if (a) f(); else ", "f();", "", ""],
            ["", "a = ", "1", "", ";"],
            ["a = ", "b ? 1 : ", "2", "", ";"],
            ["a = ", "!", "b", "", ";"],
            ["a = ", "(T) ", "b", "", ";"],
            ["a = ", "x -> ", "b", "", ";"],
            ["", "l: ", ";", "", ""],
            ["@A(", "~", "1", "", ") int a, b;"],
        ],
    );
}

#[test]
fn brackets_and_types() {
    check_limit(
        MAX_NESTING,
        &[
            ["a = ", "(", "b", ")", ";"],
            ["", "f(", "", ")", ";"],
            ["", "{", "", "}", ""],
            ["", "class B { ", "", "}", ""],
            ["", "new B() { Object o = ", "1", "; }", ";"],
            ["int[] a = ", "{", "", "}", ";"],
            ["", "L<", "T", ">", " a, b;"],
            ["", "L<? super ", "T", ">", " a;"],
            ["", "(A | ", "B", ")", " a;"],
        ],
    );
}

#[test]
fn depth_adds_up_across_parentheses_and_dimensions() {
    let sum = format!("{})", " + a".repeat(MAX_DEPTH / 4));
    assert_eq!(codes(format!("s = ((((((a{};", sum.repeat(6))), [Code::TooLarge]);
    let layer = format!("{}>", "[]".repeat(250));
    assert_eq!(codes(format!("L<L<L<L<L<T{} a;", layer.repeat(5))), [Code::TooLarge]);
    assert_eq!(codes(format!("int{} a;", "[]".repeat(256))), [Code::TooLarge]);
}

#[test]
fn breadth_is_free() {
    assert_eq!(codes(format!("boolean[] a = {{{}}};", "b < c, ".repeat(100_000))), []);
    assert_eq!(codes("f(a + b);".repeat(50_000)), []);
    assert_eq!(codes(format!("s = a{};", r#" + "b""#.repeat(3 * MAX_DEPTH))), []);
}

#[test]
fn size_repetition_and_errors_are_capped() {
    assert_eq!(codes(";".repeat(MAX_TOKENS)), [Code::TooLarge]);
    assert_eq!(codes(" ".repeat(MAX_FILE_BYTES)), [Code::TooLarge]);
    assert_eq!(codes(format!("{}B {}c;", "A | ".repeat(2_000), "c, ".repeat(2_000))), [Code::TooLarge]);
    assert_eq!(codes("a = ;\n".repeat(10_000)), [Code::Syntax; MAX_SYNTAX_ERRORS]);
}
