//! What is too large for a class file, or cannot be said in one, is refused where it is written.

use crate::{compile_text, jdk, run};

#[track_caller]
fn is_refused(text: &str, line: usize, code: &str, words: &str) {
    let report = compile_text(text).expect_err("it is refused");
    let is_right = report.starts_with(&format!("Main.jl5:{line}:")) && report.contains(code) && report.contains(words);
    assert!(is_right && report.lines().count() == 1, "{report}");
}

fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[test]
fn a_method_has_only_so_much_code() {
    is_refused(
        &format!("class Main {{\nvoid big(long n) {{ {} }} }}", "n *= n;".repeat(17_000)),
        2,
        "E0008",
        "this code",
    );
    let lambda = format!(
        "class Main {{ void small() {{\n\njava.util.function.LongConsumer it = n -> {{ {} }}; }} }}",
        "n *= n;".repeat(17_000)
    );
    is_refused(&lambda, 3, "E0008", "this code");
}

#[test]
fn copies_of_finally_blocks_stop_at_the_limit() {
    let nested = format!("{}n++;{}", "try { n++; } finally { ".repeat(40), "}".repeat(40));
    is_refused(&format!("class Main {{\nvoid big(int n) {{ {nested} }} }}"), 2, "E0008", "this code");
}

#[test]
fn a_class_has_only_so_many_constants() {
    let fields = numbered(23_000, |n| format!("static final long F{n} = {n}_000L;"));
    is_refused(&format!("\nclass Main {{\n{fields} }}"), 2, "E0008", "this class");
}

#[test]
fn a_string_is_measured_in_encoded_bytes() {
    let with = |text: String| format!("class Main {{ Object get() {{\nreturn \"{text}\"; }} }}");
    assert!(compile_text(&with("a".repeat(65_535))).is_ok());
    is_refused(&with("a".repeat(65_536)), 2, "E0008", "this string");
    is_refused(&with("é".repeat(32_768)), 2, "E0008", "this string");
    is_refused(&format!("class Main {{\nint {}; }}", "n".repeat(65_536)), 2, "E0008", "name");
}

#[test]
fn hidden_parameters_count_too() {
    let longs = numbered(127, |n| format!(", long p{n}"));
    assert!(compile_text(&format!("class Main {{ static void wide(int first{longs}) {{ }} }}")).is_ok());
    is_refused(&format!("class Main {{\nvoid wide(int first{longs}) {{ }} }}"), 2, "E0008", "parameters");
    let (locals, sum) = (numbered(128, |n| format!("long v{n} = seed;")), numbered(128, |n| format!(" + v{n}")));
    let captures = format!(
        "class Main {{ static java.util.function.LongSupplier make(long seed) {{ {locals}\nreturn () -> 0{sum}; }} }}"
    );
    is_refused(&captures, 2, "E0008", "parameters");
}

#[test]
fn an_array_has_only_so_many_dimensions() {
    let text = format!(
        "class Main {{ @SafeVarargs static <T> void pack(T... all) {{ }}\nvoid deep(int{} cells) {{ pack(cells, cells); }} }}",
        "[]".repeat(255)
    );
    is_refused(&text, 2, "E0008", "this array type");
}

#[test]
fn what_the_jvm_lacks_is_refused() {
    let with = |code: &str| {
        format!("class Main {{ interface A {{ }} interface B {{ }} Object get(Object it) {{\n{code} }} }}")
    };
    for code in [
        "return new (A & B)[1];",
        "return new null[1][];",
        "(A | B)[] all = {}; return all;",
        "return it instanceof (A | B)[];",
    ] {
        is_refused(&with(code), 2, "E0603", "no array");
    }
    is_refused(
        "class Main { B[] second((A & B)[] both) {\nreturn both; } } interface A { } interface B { }",
        2,
        "E0603",
        "no array",
    );
    is_refused(
        "class Main { int room(StringBuilder | StringBuffer text) {\nreturn text.capacity(); } }",
        2,
        "E0603",
        "cannot reach",
    );
    is_refused(
        "class Main { void take(Void it) { }\nvoid take(null it) { } }",
        2,
        "E0603",
        "`take(Ljava/lang/Void;)V`",
    );
}

#[test]
fn far_jumps_wide_variables_and_long_concatenations_run() {
    let (locals, steps) = (numbered(300, |n| format!("int v{n} = {n};")), "sum = sum * 31 + v299;".repeat(3_500));
    let (pieces, text) = (" + v1 + 'c'".repeat(250), "é".repeat(30_000));
    let program = format!(
        r#"class Main {{ public static void main(String[] args) {{ {locals} int sum = 0;
            for (int i = 0; i < 3; i++) {{ if (i != 1) {{ {steps} }} v299 += 1000; }}
            System.out.print(sum + " " + (""{pieces}).length() + " " + (v1 + "{text}" + "{text}" + v2).length());
        }} }}"#
    );
    let classes = compile_text(&program).unwrap();
    let sum = [299, 2299]
        .into_iter()
        .flat_map(|added| [added; 3_500])
        .fold(0i32, |sum, added| sum.wrapping_mul(31).wrapping_add(added));
    if jdk::has_java() {
        assert_eq!(run("far_jumps", &classes), format!("{sum} 500 60002"));
    }
}
