//! The trees that ambiguous-looking text gives.

use crate::{expression, parse, shape, snippet};
use jl5_lang::ast::{Member, MethodKind, SnippetItem};
use jl5_lang::{Origin, Sources, parse_constraint, parse_type};

fn check_expressions(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(shape::expr(&expression(text)), *expected, "{text}");
    }
}

#[test]
fn operators_bind_as_in_java() {
    check_expressions(&[
        (
            "a || b && c | d ^ e & f == g < h << i + j * k",
            "(a || (b && (c | (d ^ (e & (f == (g < (h << (i + (j * k))))))))))",
        ),
        ("a * b + c >> d >= e != f", "(((((a * b) + c) >> d) >= e) != f)"),
        ("a - b - c", "((a - b) - c)"),
        ("a = b += c >>>= d >>= e", "(a = (b += (c >>>= (d >>= e))))"),
        ("a ? b = 1 : c ? d : e", "(a ? (b = 1) : (c ? d : e))"),
        ("-a++ - --b", "((-(a++)) - (--b))"),
        ("!a instanceof B b && c", "(((!a) is B b) && c)"),
        ("non-sealed", "(non - sealed)"),
    ]);
}

#[test]
fn added_type_forms_change_no_expression() {
    check_expressions(&[
        ("(a & b) - c", "(paren((a & b)) - c)"),
        ("(a | b)[0]", "paren((a | b))[0]"),
        ("(null) + s", "(paren(Null) + s)"),
        ("x instanceof A & b | c", "(((x is A) & b) | c)"),
        ("f(a < b, c > d)", "f((a < b), (c > d))"),
        ("(a < b | c > d)", "paren(((a < b) | (c > d)))"),
        ("(a & b)::f", "paren((a & b))::f"),
    ]);
}

#[test]
fn casts_lambdas_and_type_operands() {
    check_expressions(&[
        ("(int) -a + b", "(cast(int; (-a)) + b)"),
        ("(A & B | C) (x)", "cast(or(and(A, B), C); paren(x))"),
        ("((A | B)[]) x.y", "cast(or(A, B)[]; x.y)"),
        ("(null) x", "cast(null; x)"),
        ("(A & B) () -> 1 + 2", "cast(and(A, B); lambda0((1 + 2)))"),
        ("c ? x -> y -> x : (A | B a, int... b) -> { a(); }", "(c ? lambda1(lambda1(x)) : lambda2{a()})"),
        ("x instanceof (A | B) y", "(x is or(A, B) y)"),
        ("new (A & B)[1][]", "array(and(A, B)[][]; 1)"),
        ("new null[] {null,}", "array(null[]; {Null})"),
        ("new a.B<>(1).<T>f()", "new(a.B<>; 1).<T>f()"),
        (
            "f(a.B<C>::g, int[]::new, (A & B)[]::new, a.b::c)",
            "f(type(a.B<C>)::g, type(int[])::new, type(and(A, B)[])::new, a.b::c)",
        ),
        ("f(a.B[].class, void.class, A.this.x, A.super.g())", "f(class(a.B[]), class(void), A.this.x, A.super.g())"),
        ("x instanceof A | B y && y", "((x is or(A, B) y) && y)"),
        ("x instanceof A | b < c | d > e", "(((x is A) | (b < c)) | (d > e))"),
        ("x instanceof P(var a, Q(_, int[] _))", "(x is P(VAR a, Q(_, int[] _)))"),
        ("switch (x) { case A | B -> 1; case A | B when when when -> 2; }", "switch((A | B); or(A, B) when when when)"),
        (
            "switch (x) { case (int) A -> 1; case P() when f(y -> y) -> 2; }",
            "switch(cast(int; A); P() when f(lambda1(y)))",
        ),
        ("switch (x) { case A, (B) -> 1; default -> 2; }", "switch(A, paren(B); default)"),
    ]);
}

#[test]
fn declarations_are_told_from_expressions() {
    for (text, expected) in [
        ("A & B | C x = y;", "x: or(and(A, B), C)"),
        ("(A | B) & C x;", "x: and(or(A, B), C)"),
        ("(A | B)[] y, z[];", "y: or(A, B)[], z: or(A, B)[][]"),
        ("A & B[] x;", "x: and(A, B[])"),
        ("null z = null;", "z: null"),
        ("a<b<c>>d;", "d: a<b<c>>"),
        ("List<? extends A super B & C> x;", "x: List<?[and(B, C)..A]>"),
        ("var var = 1;", "var: VAR"),
        ("(a).b = c;", "(paren(a).b = c)"),
        ("a[i] |= b;", "(a[i] |= b)"),
        ("record = yield;", "(record = yield)"),
        ("record R() {}", "Record R"),
        ("yield++;", "(yield++)"),
        ("yield (1) + 2;", "yield (paren(1) + 2)"),
        ("for (final A | B x : xs) f();", "each x: or(A, B)"),
        ("if (a) if (b) f(); else g();", "if(if(f(); g()); )"),
        ("a.b().<T>super(1);", "construct(a.b())"),
    ] {
        let parsed = snippet(&format!("{text} 0")).unwrap_or_else(|error| panic!("{text}: {error:?}"));
        let [item] = &parsed.items[..] else { panic!("{text}: {parsed:?}") };
        let found = match item {
            SnippetItem::Stmt(stmt) => shape::stmt(stmt),
            SnippetItem::Class(class) => format!("{:?} {}", class.kind, class.name.name),
            other => panic!("{text}: {other:?}"),
        };
        assert_eq!(found, expected);
    }
}

#[test]
fn parentheses_after_an_annotation_may_be_the_result_type() {
    let (_, file, faults) = parse("class A { @Override (B | C)[] f(A this, int... n) {} @Flags (B | C) int g() {} }");
    assert_eq!(faults, []);
    let summary = |member: &Member| match member {
        Member::Method(method) => match &method.kind {
            MethodKind::Method(result) => {
                (shape::ty(result), method.modifiers.annotations[0].exprs().len(), method.params.len())
            }
            other => panic!("{other:?}"),
        },
        other => panic!("{other:?}"),
    };
    let found: Vec<_> = file.classes[0].members.iter().map(summary).collect();
    assert_eq!(found, [("or(B, C)[]".to_owned(), 0, 1), ("int".to_owned(), 1, 0)]);
}

#[test]
fn types_and_constraints_parse_alone() {
    let id = Sources::default().add("argument", "", Origin::User);
    assert_eq!(shape::ty(&parse_type(id, "Map<K, ?>.Entry | null").unwrap()), "or(Map<K, ?[..]>.Entry, null)");
    for (text, expected) in
        [("a<:List<b>", "a List<b>"), ("S<a><:? super T", "S<a> ?[T..]"), ("? extends A <: b", "?[..A] b")]
    {
        let (sub, sup) = parse_constraint(id, text).unwrap();
        assert_eq!(format!("{} {}", shape::ty(&sub), shape::ty(&sup)), expected);
    }
    for text in ["", "A B", "?", "A<", "A <: B"] {
        assert_eq!(parse_type(id, text).unwrap_err().len(), 1, "{text}");
    }
    for text in ["", "A", "A < B", "A <:", "A <: B <: C"] {
        assert_eq!(parse_constraint(id, text).unwrap_err().len(), 1, "{text}");
    }
}
