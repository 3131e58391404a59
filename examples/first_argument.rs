//! An inference strategy: a type parameter is the type of the first argument that is passed as it.
//!
//! That refuses `same(1, "one")`, which every built-in system accepts by widening. The strategy need
//! not check its own answer, since the compiler does. Run it with `cargo run --example first_argument`.

use jl5::inference::{Problem, Strategy};
use jl5::types::{Type, TypeParameter};
use jl5::{Checked, Compiler, Format};

const SAMPLE: &str = r#"class Main {
    static <T> boolean same(T expected, T actual) { return expected.equals(actual); }

    boolean sensible = same(1, 2);
    boolean mistaken = same(1, "one");
    java.util.List<String> untouched = java.util.Collections.emptyList();
}
"#;

struct FirstArgument;

impl Strategy for FirstArgument {
    fn name(&self) -> &str {
        "first-argument"
    }

    fn infer<'a>(&mut self, problem: &Problem<'a>) -> Option<Vec<Type<'a>>> {
        let arguments = problem.arguments();
        let first = |parameter: TypeParameter<'a>| arguments.iter().find(|one| one.formal == parameter.ty())?.actual;
        // If one parameter has no such argument, this is `None`, and the call is left to the type system.
        problem.parameters().into_iter().map(first).collect()
    }
}

fn check() -> Checked {
    Compiler::new().source("Main.jl5", SAMPLE).strategy(FirstArgument).check()
}

fn main() {
    print!("{}", check().render(Format::Human));
}

#[test]
fn refuses_only_the_mixed_call() {
    let checked = check();
    let lines: Vec<u32> =
        checked.diagnostics().iter().map(|one| checked.sources().position(one.primary.span).line).collect();
    assert_eq!(lines, [5]);
    assert!(!Compiler::new().source("Main.jl5", SAMPLE).check().has_errors());
}
