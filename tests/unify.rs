//! `jl5 unify` as a user runs it, and the library behind it.

use jl5::{Unification, UnifyErrorKind};
use std::process::Command;

struct Run {
    status: i32,
    lines: Vec<String>,
    errors: String,
}

/// `table` names a file of `examples/unify`; without one the library's classes are used.
fn unify(table: &str, args: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_jl5"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).arg("unify");
    if !table.is_empty() {
        command.args(["--classes", &format!("examples/unify/{table}.jl5")]);
    }
    let output = command.args(args).output().unwrap();
    let lines = String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect();
    Run { status: output.status.code().unwrap(), lines, errors: String::from_utf8(output.stderr).unwrap() }
}

#[track_caller]
fn assert_unifiers(table: &str, args: &[&str], expected: &[&str]) {
    let run = unify(table, args);
    assert_eq!((run.status, run.errors.as_str()), (0, ""));
    assert_eq!(run.lines, expected);
}

#[track_caller]
fn assert_refused(table: &str, args: &[&str], status: i32, message: &str) {
    let run = unify(table, args);
    assert_eq!((run.status, run.lines.len()), (status, 0), "{}", run.errors);
    assert!(run.errors.contains(message), "{}", run.errors);
}

fn solutions(classes: &str, constraints: &[&str]) -> Vec<String> {
    let problem = Unification::new().classes("Classes.jl5", classes);
    let unifiers = constraints.iter().copied().fold(problem, Unification::constraint).solve().unwrap();
    let mut lines: Vec<String> = unifiers.map_while(Result::ok).map(|unifier| unifier.to_string()).collect();
    lines.sort();
    lines
}

const EXAMPLE_5: [&str; 2] = ["Stack<a> <: Vector<? extends Number>", "AbstractList<Integer> <: List<a>"];

fn twenty_independent() -> Vec<String> {
    (1..=20).map(|index| format!("Vector<x{index}> <: List<? extends Number>")).collect()
}

#[test]
fn example_5_has_three_unifiers() {
    for table in ["collections", ""] {
        assert_unifiers(table, &EXAMPLE_5, &["a = ? extends Integer", "a = ? extends Number", "a = Integer"]);
    }
}

#[test]
fn example_6_has_four_unifiers() {
    let expected = [
        "x = ? extends List<Integer>",
        "x = ? extends myLi<_1, Integer>",
        "x = List<Integer>",
        "x = myLi<_1, Integer>",
    ];
    assert_unifiers("chains", &["List<x> <: List<? extends List<Integer>>"], &expected);
}

#[test]
fn examples_of_the_overview() {
    let above_int = ["a = Int", "a = Object", "a = expr", "a = index"];
    assert_unifiers("ordering", &["nat <: a", "neg <: a"], &above_int);
    assert_unifiers("ordering", &["nat <: a", "Int <: a"], &above_int);
    assert_unifiers("ordering", &["Int <: a", "nat <: a"], &above_int);
    assert_unifiers("chains", &["myLi<Integer, a> <: List<Boolean>"], &["a = Boolean"]);
    assert_refused("chains", &["myLi<Integer, Integer> <: List<Number>"], 1, "needs `Number <: Integer`");
}

#[test]
fn open_pairs_and_recurring_bounds_remain() {
    assert_unifiers("collections", &["a <: b", "Stack<c> <: List<d>"], &["a <: b, c <:? d"]);
    assert_unifiers("collections", &["Stack<a> <: List<a>"], &["(no bindings)"]);
    assert!(unify("", &["Integer <: a"]).lines.contains(&"a = Comparable<? extends _1>, Integer <: _1".to_owned()));
    assert_refused("collections", &["a <: List<? extends a>"], 1, "cannot hold");
}

#[test]
fn declared_bounds_are_respected() {
    assert_unifiers("bounds", &["A<Integer> <: x", "C<x, Integer> <: Object"], &["x = A<Integer>", "x = I<Integer>"]);
    assert_refused("bounds", &["C<J<Integer>, Integer> <: x"], 1, "E0202");
    let classes = "class N {} class I extends N {} interface S {} class Box<t extends N> implements S {}
                   class Low<t super N> {}";
    assert_eq!(solutions(classes, &["a <: S"]), ["a = Box<_1>, _1 <: N", "a = S"]);
    assert_eq!(solutions(classes, &["I <: a", "Low<a> <: Object"]), ["a = N", "a = Object"]);
    assert_eq!(solutions(classes, &["Box<a> <: Box<? super N>", "a <: Object"]), ["a = N"]);
    assert!(solutions(classes, &["Box<a> <: Box<? extends N>"]).contains(&"a = ? super I".to_owned()));
}

/// The counter-examples of `docs/unification.md`.
#[test]
fn mended_rules() {
    assert_refused("collections", &["Matrix<? extends Number> <: Vector<Vector<a>>"], 1, "capture of");
    assert_unifiers("collections", &["Matrix<a> <: Vector<Vector<b>>"], &["a = b"]);
    assert_refused("collections", &["Matrix<a> <: Vector<Vector<a>>", "List<?> <: List<a>"], 1, "cannot hold");
    assert_unifiers("collections", &["List<? super Integer> <: List<a>"], &["a = ?", "a = ? super Integer"]);
    assert_unifiers("collections", &["List<Integer> <: List<? super a>"], &["a = Integer"]);
    assert!(unify("collections", &["List<a> <: a"]).lines.len() > 1);
    let tagged = "class A {} class B {} interface T<t> {} class Both implements T<A>, T<B> {}";
    assert_eq!(solutions(tagged, &["Both <: T<a>", "a <: Object"]), ["a = A", "a = B"]);
    let twins = "class A {} class Pair<s, t> {} class Twin<t> extends Pair<t, t> {}";
    assert_eq!(solutions(twins, &["Twin<A> <: Pair<a, a>", "a <: Object"]), ["a = A"]);
}

#[test]
fn arrays_intersections_and_unions_may_be_written() {
    assert_unifiers("collections", &["a <: Number[]"], &["a = Integer[]", "a = Number[]"]);
    assert_unifiers("ordering", &["a <: index & expr"], &["a = Int", "a = nat", "a = neg"]);
    assert_unifiers("ordering", &["a <: nat | neg"], &["a = nat", "a = neg"]);
    assert_unifiers("collections", &["? extends a <: ? super Number"], &["a = Integer", "a = Number"]);
}

#[test]
fn a_failure_names_the_constraints_behind_it() {
    let message = "`List<Integer> <: a` cannot hold together with `a <: Number`\n";
    assert_refused("collections", &["a <: Number", "b <: a", "List<Integer> <: a", "a <: c"], 1, message);
    let mut constraints = twenty_independent();
    constraints.push("Stack<z> <: Number".to_owned());
    let constraints: Vec<&str> = constraints.iter().map(String::as_str).collect();
    assert_refused("collections", &constraints, 1, "`Stack<z> <: Number` cannot hold");
}

#[test]
fn bad_input_is_reported() {
    assert_refused("collections", &["a <: List<"], 1, "constraint 1:1:11");
    assert_refused("collections", &["a <: Number", "a Number"], 1, "expected `<:`");
    assert_refused("collections", &["a <: String"], 1, "the class table has no class `String`");
    assert_refused("collections", &["a <: List<b, c>"], 1, "E0201");
    assert_refused("", &["int <: a"], 1, "primitive");
    assert_refused("missing", &["a <: b"], 2, "cannot read examples/unify/missing.jl5");
    assert_refused("collections", &["--message-format", "json", "a <:"], 1, r#""code":"E0001""#);
    let outside = Unification::new().classes("A.jl5", "class A implements Runnable {}").constraint("a <: A").solve();
    assert_eq!(outside.err().map(|error| error.kind()), Some(UnifyErrorKind::Malformed));
}

#[test]
fn the_trace_names_the_rules() {
    let run = unify("collections", &[&["--trace"], &EXAMPLE_5[..]].concat());
    assert_eq!(run.lines.len(), 3);
    assert!(run.errors.starts_with("reduce1: Stack<a> <: Vector<? extends Number>  =>  a <:? ? extends Number\n"));
    assert!(["smArg", "reduceEq", "swap", "subst", "erase1"].iter().all(|rule| run.errors.contains(rule)));
}

#[test]
fn the_limit_cuts_the_list_and_says_so() {
    let run = unify("collections", &[&["--limit", "2"], &EXAMPLE_5[..]].concat());
    assert_eq!((run.status, run.lines.join("; ").as_str()), (0, "a = ? extends Integer; a = ? extends Number"));
    assert!(run.errors.contains("limit of 2"));
    assert_eq!(unify("collections", &[&["--limit", "3"], &EXAMPLE_5[..]].concat()).errors, "");
}

#[test]
fn json_has_one_unifier_a_line() {
    let expected = [r#"{"bindings":{"a":"Integer"},"remaining":["b <: c"]}"#];
    assert_unifiers("collections", &["--message-format", "json", "a <: Integer", "b <: c"], &expected);
}

#[test]
fn the_search_is_lazy_and_has_a_budget() {
    let classes = include_str!("../examples/unify/collections.jl5");
    let problem = Unification::new().classes("collections.jl5", classes).budget(50_000);
    let found: Vec<_> =
        twenty_independent().into_iter().fold(problem, Unification::constraint).solve().unwrap().collect();
    let (last, unifiers) = found.split_last().unwrap();
    assert!(unifiers.len() > 100 && unifiers.iter().all(|unifier| unifier.as_ref().unwrap().bindings.len() == 20));
    assert_eq!(last.as_ref().unwrap_err().kind(), UnifyErrorKind::Exhausted);
    assert_refused("collections", &[&["--budget", "5"], &EXAMPLE_5[..]].concat(), 1, "budget of 5 steps");
}

#[test]
fn the_budget_may_run_out_at_any_step() {
    let classes = include_str!("../examples/unify/collections.jl5");
    let unifiers = |budget| {
        let problem = Unification::new().classes("collections.jl5", classes).budget(budget);
        problem.constraint("Matrix<a> <: List<? extends List<? extends Number>>").solve().unwrap()
    };
    let all: Vec<_> = unifiers(Unification::DEFAULT_BUDGET).map(Result::unwrap).collect();
    for budget in 0.. {
        let found: Vec<_> = unifiers(budget).collect();
        assert!(found.iter().flatten().eq(&all[..found.iter().flatten().count()]));
        match found.last().unwrap() {
            Ok(_) => return assert_eq!(found.len(), all.len()),
            Err(error) => assert_eq!(error.kind(), UnifyErrorKind::Exhausted),
        }
    }
}

#[test]
fn a_dead_end_is_not_retried_for_every_unrelated_choice() {
    let mut args: Vec<String> = (1..=20).map(|index| format!("Vector<x{index}> <: List<? extends z>")).collect();
    let rest = ["z <: Number", "Stack<x20> <: List<? super List<z>>", "--budget", "500000"];
    args.extend(rest.map(str::to_owned));
    assert_refused("collections", &args.iter().map(String::as_str).collect::<Vec<_>>(), 1, "cannot hold");
}
