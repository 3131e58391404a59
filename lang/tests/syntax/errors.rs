//! One mistake gives one error, on the line where `javac` reports it.

use crate::{faults, in_method, parse};
use jl5_lang::Code;

/// Each line of `table` is a code and a mistake, which `program` puts on line 3.
fn check(table: &str, program: fn(&str) -> String) {
    for line in table.lines() {
        let (code, mistake) = line.split_once(' ').unwrap();
        assert_eq!(faults(&program(mistake)), [(3, Code::parse(code).unwrap())], "{mistake}");
    }
}

#[test]
fn mistakes_in_statements() {
    check(include_str!("mistakes/statements.txt"), in_method);
}

#[test]
fn mistakes_in_members() {
    check(include_str!("mistakes/members.txt"), |member| {
        format!("class A {{\n  int a;\n  {member}\n  int b = 1;\n  void g() {{\n  }}\n}}\n")
    });
}

#[test]
fn mistakes_outside_classes() {
    check(include_str!("mistakes/top.txt"), |text| format!("\n\n{text}\nclass A {{\n}}\n"));
}

#[test]
fn one_run_reports_every_mistake() {
    let text = "import java.util.List // error
        class A {
          int a = ; // error
          void f(int) { // error
            g(1, 2; // error
            if (a b) { // error
              a + 1; // error
            } else a = 1 // error
            Runnable r = () -> {
              g(\"open); // error
            };
            List<List<String> rows = null; // error
            switch (a) {
              case 1 g(); // error
              case 2: int b = 09; // error
            }
          }
          enum E { X Y } // error
          void g() {
          } // error";
    let marked: Vec<u32> =
        (1..).zip(text.lines()).filter(|(_, line)| line.ends_with("// error")).map(|(at, _)| at).collect();
    assert_eq!(faults(text).iter().map(|&(line, _)| line).collect::<Vec<_>>(), marked);
}

#[test]
fn a_lost_brace_is_one_error_that_points_at_its_partner() {
    let (sources, file, diagnostics) = parse(&in_method("if (a) {"));
    let [fault] = &diagnostics[..] else { panic!("{diagnostics:?}") };
    assert_eq!((sources.position(fault.primary.span).line, sources.position(fault.secondary[0].span).line), (6, 3));
    assert_eq!(file.classes[0].members.len(), 2);
    assert_eq!(faults(&in_method("}")), [(6, Code::Syntax)]);
}

#[test]
fn pasted_characters_are_named() {
    for (statement, name) in [
        ("f(“a”, “b”);", "curly quote"),
        ("c = ‘a’;", "curly quote"),
        ("int\u{A0}a\u{A0}= 1;", "no-break space"),
        ("a = b – c;", "dash"),
    ] {
        let (_, _, diagnostics) = parse(&in_method(statement));
        assert!(matches!(&diagnostics[..], [fault] if fault.message.contains(name)), "{diagnostics:?}");
    }
}

#[test]
fn module_declarations_are_parsed() {
    let directives = "requires static transitive c; requires transitive; exports d to e, f; opens d; uses d.G; provides d.G with d.H;";
    assert_eq!(faults(&format!("import d.G; @Deprecated open module a.b {{ {directives} }}")), []);
    assert_eq!(faults("module a { provides d.G; }"), [(1, Code::Syntax)]);
    assert_eq!(faults("module a { needs b; }"), [(1, Code::Syntax)]);
}

#[test]
fn a_compact_file_has_no_package() {
    assert_eq!(faults("package a;\nvoid main() {}"), [(2, Code::NotAllowed)]);
}
