//! Long code runs, and code past a limit is refused by name.
//!
//! In a shape, `«3|x#=x@;»` stands for `x0=x1; x1=x2; x2=x3;`. With `--nocapture` each test shows its time.

use crate::command::{Ended, Folder, in_main};
use std::time::Instant;

fn expand(shape: &str) -> String {
    let Some((before, rest)) = shape.split_once('«') else { return shape.to_owned() };
    let (repeated, after) = rest.split_once('»').expect("a closed repetition");
    let (count, part) = repeated.split_once('|').expect("a count");
    let copy = |index: usize| part.replace('#', &index.to_string()).replace('@', &(index + 1).to_string()) + "\n";
    let copies: String = (0..count.parse().expect("a count")).map(copy).collect();
    [before, &copies, &expand(after)].concat()
}

fn run(name: &str, classes: &str, statements: &str) -> Ended {
    let folder = Folder::new(name);
    folder.write("Main.jl5", format!("import java.util.*; {} {}", expand(classes), in_main(&expand(statements))));
    let start = Instant::now();
    let ended = folder.jl5(&["run", "Main.jl5"]);
    eprintln!("{name}: {:.2?}", start.elapsed());
    ended
}

/// Each entry has classes, statements that set `result`, and its value.
macro_rules! runs {
    ($($name:ident: $classes:literal, $statements:literal => $result:literal;)*) => {$(
        #[test]
        fn $name() {
            let statements = concat!("int one = 1 + args.length, result = 0; ", $statements, " System.out.print(result);");
            run(stringify!($name), $classes, statements).printed(stringify!($result));
        }
    )*};
}

/// Each entry has classes, statements, and a text that the report must hold.
macro_rules! refused {
    ($($name:ident: $classes:literal, $statements:literal => $text:literal;)*) => {$(
        #[test]
        fn $name() {
            run(stringify!($name), $classes, $statements).failed(1, &[$text]);
        }
    )*};
}

runs! {
    long_concatenation: "", r#"result = (""«5000|+ one»).length();"# => 5000;
    long_else_if: "", "int n = 999 * one; «1000|if (n == #) result = @; else» result = -1;" => 1000;
    long_call_chain: "", "result = new StringBuilder()«500|.append(one)».length();" => 500;
    long_generic_chain: "", "result = Optional.of(0)«500|.map(n -> n + 1)».get();" => 500;
    long_array_literal: "", "int[] all = {«10000|#,»}; result = all[9999];" => 9999;
    many_locals: "", "«10000|int v# = # * one;» result = v0 + v9999;" => 9999;
    many_live_locals: "", "«500|int v# = one; if (v# > 0) v#++;» «500|result += v#;»" => 1000;
    many_cases: "", "switch (4999 * one) { «5000|case # -> result = @;» }" => 5000;
    many_constants: "enum E { «3000|A#,» }", "result = switch (E.A2999) { «3000|case A# -> @;» };" => 3000;
    many_member_classes: "class A { «5000|static class C# { C@ next; }» static class C5000 { static int n = 1; } }",
        "result = A.C5000.n;" => 1;
    many_overloads: "«300|class C# {}» class A { «300|static int f(C# c) { return @; }» }", "result = A.f(new C299());" => 300;
    chain_of_constants: "class A { «20000|static final int F# = A.F@ + 1;» static final int F20000 = 0; }",
        "switch (20000 * one) { case A.F0: result = 1; }" => 1;
    chain_of_bounds: "«20000|class C#<T extends C@<?>> {}» class C20000<T> {}", "result = one;" => 1;
    deep_inheritance: "«500|class C# extends C@ {}» class C500 { int n = 7; }", "result = new C0().n;" => 7;
    deep_generic_inheritance: "«300|class C#<T> extends C@<T> { int f(T t) { return @; } }» class C300<T> {}",
        "result = new C0<String>().f(null);" => 1;
    stacked_diamonds:
        "interface I0 { default int f() { return 1; } } interface J {} «60|interface A# extends I# {} interface B# extends I# {} interface I@ extends A#, B# {}» class C implements I60 { static int n = 1; }",
        "Object o = new C(); result = o instanceof J || (Object) new I60[0] instanceof J[] ? 0 : ((I0) o).f() + C.n;" => 2;
    chain_of_initialisers: "«8000|class C# { static int n = C@.n + 1; }» class C8000 { static int n; }",
        "try { result = C0.n / 8000; } catch (StackOverflowError e) { result = 1; }" => 1;
    nested_overloaded_lambdas:
        "interface F { int f(); } interface G { String g(); } class Q { static int f(F f) { return f.f() + 1; } static String f(G g) { return g.g(); } }",
        "result = «40|Q.f(() ->» 0 «40|)»;" => 40;
}

refused! {
    deep_parentheses: "", "int n = «100000|(» 1 «100000|)»;" => "E0008";
    deep_blocks: "", "«100000|{» «100000|}»" => "E0008";
    deep_written_type: "", "«5000|List<» String «5000|>» list;" => "E0008";
    endless_sum: "", "int n = 0 «100000|+ args.length»;" => "E0008";
    inheritance_too_deep: "«5000|class C# extends C@ {}» class C5000 {}", "" => "more than 1000 levels";
    inheritance_too_deep_downwards: "class C0 {} «1500|class C@ extends C# {}»", "" => "more than 1000 levels";
    too_many_overloads: "«1100|class C# {}» class A { «1100|void f(C# c) {}» }", "" => "more than 1000 overloads";
    too_many_parameters: "class A { void f(«300|int p#,» int last) {} }", "" => "more than 255 parameters";
    too_many_components: "record R(«300|int p#,» int last) {}", "" => "more than 255 parameters";
    too_wide_union: "«3000|class C# {}»", "var all = List.of(«3000|new C#(),» 0);" => "E0313";
    too_many_errors: "", r#"«20000|int v# = "";»"# => "stops reporting here";
    too_many_unknown_names: "", "«5000|int v# = w#;»" => "stops reporting here";
    doubling_calls: "class P<A, B> { static <T> P<T, T> twice(T t) { return null; } }", "var x = «60|P.twice(» 1 «60|)»;" => "E0313";
    doubling_variables: "class P<A, B> { static <T> P<T, T> twice(T t) { return null; } }",
        "var x0 = 1; «5000|var x@ = P.twice(x#);»" => "E0313";
    doubling_supertypes: "class P<A, B> {} class C0<T> { T t; } «60|class C@<T> extends C#<P<T, T>> {}»",
        "var x = new C60<String>().t;" => "E0313";
    doubling_instantiations: "class A<T> {} class B<T> {} interface I0<T> {} «60|interface I@<T> extends I#<A<T>>, I#<B<T>> {}»",
        "I60<String> many = null; I0<String> one = many;" => "E0313";
    ever_deeper_variables: "class B<T> { B<B<T>> wrap() { return null; } }", "var x0 = new B<String>(); «3000|var x@ = x#.wrap();»" => "E0313";
    expansive_wildcards: "interface N<T> {} class C<X> implements N<N<? super C<C<X>>>> {}",
        "N<? super C<String>> n = new C<String>();" => "E0206";
    mutually_expansive_wildcards:
        "interface N<T> {} class C<X> implements N<N<? super D<C<X>>>> {} class D<X> implements N<N<? super C<D<X>>>> {}",
        "N<? super D<String>> n = new C<String>();" => "E0206";
    goal_that_depends_on_itself: "interface N<T> {} class C implements N<N<? super C>> {}", "N<? super C> n = new C();" => "E0301";
    mutually_recursive_wildcards: "interface N<T> {} class C implements N<N<? super D>> {} class D implements N<N<? super C>> {}",
        "N<? super C> n = new D();" => "E0301";
    mutually_recursive_bounds: "class A<S extends T, T extends S> {}", "" => "E0204";
}

#[test]
fn endless_file() {
    Folder::new("endless").jl5(&["check", "/dev/zero"]).failed(1, &["E0008", "64 MiB"]);
}
