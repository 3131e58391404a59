//! Runs hand-written IR through the back end and the runtime, in every tier.

mod fixture;

use fixture::{Fixture, Writer, machine};
use jl5_codegen::Options;
use jl5_codegen::ir::*;
use jl5_runtime::Outcome;

fn stress() -> Options {
    Options { stress: true, ..Options::default() }
}

fn small_heap() -> Options {
    Options { max_heap: Some(16 << 20), ..Options::default() }
}

fn is_fault(w: &mut Writer, thrown: Value, fault: Fault) -> Value {
    w.value(Op::InstanceOf(thrown, w.program.known_type(KnownClass::Fault(fault))))
}

/// Pushes numbered nodes on the lists of a table, drops each list now and then, and sums the heads.
fn churn(rounds: i32, lists: i32) -> (Fixture, FuncId, i32) {
    let mut fixture = Fixture::new(true);
    let node = fixture.class("Node");
    let ty = fixture.program.class_type(node);
    let (number, next) = (fixture.field(node, "number", Type::INT), fixture.field(node, "next", ty));
    let table_type = fixture.program.array_of(ty);
    let main = fixture.main(|w| {
        let length = w.int(lists);
        let (array, sum) = (w.value(Op::NewArray(table_type, length)), w.out.variable(Type::INT));
        w.repeat(rounds, |w, round| {
            w.repeat(lists, |w, index| {
                let (first, second) = (w.value(Op::New(node)), w.value(Op::New(node)));
                w.effect(Op::SetField { object: second, field: number, value: round });
                w.effect(Op::SetField { object: first, field: next, value: second });
                w.effect(Op::StoreCheck { array, value: first });
                w.effect(Op::SetElement { array, index, value: first });
            });
            w.repeat(lists, |w, index| {
                let first = w.value(Op::GetElement { array, index });
                let second = w.value(Op::GetField(first, next));
                let found = w.value(Op::GetField(second, number));
                w.add(sum, found);
            });
        });
        w.out.get(sum)
    });
    (fixture, main, rounds * (rounds - 1) / 2 * lists)
}

#[test]
fn objects_survive_a_collection_at_every_allocation() {
    let (fixture, main, sum) = churn(20, 300);
    assert_eq!(fixture.run(main, stress()), Outcome::Exited(sum));
}

#[test]
fn garbage_far_larger_than_the_heap_is_collected() {
    let (fixture, main, sum) = churn(40, 200_000);
    assert_eq!(fixture.run(main, small_heap()), Outcome::Exited(sum));
}

#[test]
fn machines_run_side_by_side() {
    let (fixture, main, sum) = churn(10, 50_000);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(fixture.run(main, small_heap()), Outcome::Exited(sum)));
        }
    });
}

#[test]
fn a_handler_sees_variables_as_they_were_at_the_throw() {
    let mut fixture = Fixture::new(true);
    let holder = fixture.class("Holder");
    let field = fixture.field(holder, "value", Type::INT);
    let divide = fixture.declare("divide", &[Type::INT], None);
    fixture.define(divide, |w, params| {
        w.effect(Op::DivisorCheck(params[0]));
        None
    });
    let main = fixture.main(|w| {
        let (sum, object, hundred) = (w.out.variable(Type::INT), w.value(Op::New(holder)), w.int(100));
        w.effect(Op::SetField { object, field, value: hundred });
        w.repeat(50, |w, index| {
            let one = w.int(1);
            let body = |w: &mut Writer| {
                w.add(sum, one);
                let odd = w.value(Op::Binary(BinaryOp::And, index, one));
                w.call(divide, &[odd]);
                w.add(sum, one);
            };
            w.try_catch(body, |w, _| {
                let bonus = w.value(Op::GetField(object, field));
                w.add(sum, bonus);
            });
        });
        w.out.get(sum)
    });
    assert_eq!(fixture.run(main, stress()), Outcome::Exited(25 * 2 + 25 * 101));
}

#[test]
fn an_uncaught_exception_is_returned_with_its_trace() {
    let mut fixture = Fixture::new(true);
    let check = fixture.declare("check", &[Type::INT, Type::INT], None);
    fixture.define(check, |w, params| {
        w.out.set_line(7);
        w.effect(Op::BoundsCheck { index: params[0], length: params[1] });
        None
    });
    let main = fixture.main(|w| {
        let length = w.int(40);
        w.out.set_line(3);
        w.repeat(50, |w, index| assert!(w.call(check, &[index, length]).is_none()));
        length
    });
    let Outcome::Uncaught(uncaught) = fixture.run(main, Options::default()) else { panic!("nothing was thrown") };
    assert_eq!(uncaught.class, "java.lang.ArrayIndexOutOfBoundsException");
    assert_eq!(uncaught.message.as_deref(), Some("Index 40 out of bounds for length 40"));
    let trace: Vec<_> = uncaught.trace.iter().map(ToString::to_string).collect();
    assert_eq!(trace, ["Main.check(Main.jl5:7)", "Main.main(Main.jl5:3)"]);
}

#[test]
fn a_full_stack_can_be_caught() {
    let mut fixture = Fixture::new(true);
    let recurse = fixture.declare("recurse", &[Type::INT; 9], None);
    fixture.define(recurse, |w, params| w.call(recurse, params));
    let main = fixture.main(|w| {
        let count = w.out.variable(Type::INT);
        w.repeat(2, |w, index| {
            let body = |w: &mut Writer| assert!(w.call(recurse, &[index; 9]).is_none());
            w.try_catch(body, |w, thrown| {
                let overflowed = is_fault(w, thrown, Fault::StackOverflow);
                w.add(count, overflowed);
            });
        });
        w.out.get(count)
    });
    assert_eq!(fixture.run(main, Options::default()), Outcome::Exited(2));
}

#[test]
fn a_large_frame_must_fit_above_the_stack_limit() {
    let mut fixture = Fixture::new(true);
    let globals: Vec<_> = (0..1000).map(|_| fixture.global(Type::LONG)).collect();
    let (refusals, wide, recurse) =
        (fixture.global(Type::INT), fixture.declare("wide", &[], None), fixture.declare("recurse", &[], None));
    // It calls nothing. Reversing the statics keeps their values in its frame.
    fixture.define(wide, |w, _| {
        let values: Vec<_> = globals.iter().map(|&global| w.value(Op::GetStatic(global))).collect();
        globals.iter().rev().zip(values).for_each(|(&global, value)| w.effect(Op::SetStatic(global, value)));
        None
    });
    // Each level that finds no room for the wide frame passes the overflow on.
    fixture.define(recurse, |w, _| {
        let refused = |w: &mut Writer, thrown| {
            let (old, one) = (w.value(Op::GetStatic(refusals)), w.int(1));
            let new = w.value(Op::Binary(BinaryOp::Add, old, one));
            w.effect(Op::SetStatic(refusals, new));
            w.out.throw(thrown);
        };
        w.try_catch(|w| _ = w.call(recurse, &[]), |w, _| w.try_catch(|w| _ = w.call(wide, &[]), refused));
        None
    });
    let main = fixture.main(|w| {
        w.call(recurse, &[]);
        let (count, none) = (w.value(Op::GetStatic(refusals)), w.int(0));
        w.value(Op::Compare(Comparison::Gt, count, none))
    });
    assert_eq!(fixture.run(main, Options::default()), Outcome::Exited(1));
}

#[test]
fn a_full_heap_can_be_caught() {
    let mut fixture = Fixture::new(true);
    let node = fixture.class("Node");
    let ty = fixture.program.class_type(node);
    let (field, head) = (fixture.field(node, "next", ty), fixture.global(ty));
    let main = fixture.main(|w| {
        let count = w.out.variable(Type::INT);
        let fill = |w: &mut Writer| {
            w.repeat(i32::MAX, |w, _| {
                let (object, value) = (w.value(Op::New(node)), w.value(Op::GetStatic(head)));
                w.effect(Op::SetField { object, field, value });
                w.effect(Op::SetStatic(head, object));
            });
        };
        w.repeat(2, |w, _| {
            w.try_catch(fill, |w, thrown| {
                let (null, full) = (w.value(Op::Const(Constant::Null)), is_fault(w, thrown, Fault::OutOfMemory));
                w.effect(Op::SetStatic(head, null));
                w.add(count, full);
            });
        });
        w.out.get(count)
    });
    assert_eq!(fixture.run(main, small_heap()), Outcome::Exited(2));
}

#[test]
fn a_program_grows_on_the_same_heap() {
    let mut fixture = Fixture::new(false);
    let object = fixture.program.known_type(KnownClass::Object);
    let signature = Signature { params: vec![object], result: Some(Type::INT) };
    let selector = fixture.program.selectors.push(Selector { name: "rank".to_owned(), signature });
    let (previous, mut machine) = (fixture.global(object), machine(stress()));
    for rank in 1..=3 {
        let (class, method) = (fixture.class("Ranked"), fixture.declare("rank", &[object], Some(Type::INT)));
        fixture.define(method, |w, _| Some(w.int(rank)));
        fixture.program.classes[class].methods.insert(selector, method);
        let main = fixture.main(|w| {
            let (new, old) = (w.value(Op::New(class)), w.value(Op::GetStatic(previous)));
            w.effect(Op::SetStatic(previous, new));
            w.value(Op::CallVirtual(selector, [if rank == 1 { new } else { old }][..].into()))
        });
        assert_eq!(machine.run(&fixture.program, main, &[]), Outcome::Exited((rank - 1).max(1)));
    }
}

#[test]
fn the_verifier_refuses_a_use_at_the_wrong_type() {
    let mut fixture = Fixture::new(true);
    let (owner, other) = (fixture.class("Owner"), fixture.class("Other"));
    let field = fixture.field(owner, "value", Type::INT);
    fixture.main(|w| {
        let object = w.value(Op::New(other));
        w.value(Op::GetField(object, field))
    });
    assert!(verify(&fixture.program).unwrap_err().message.contains("expected Owner, found Other"));
}

#[test]
#[cfg(feature = "executables")]
fn an_executable_runs_by_itself() {
    let (fixture, main, sum) = churn(23, 100_001);
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("churn");
    jl5_codegen::object::build(&fixture.program, main, &small_heap(), &path).unwrap();
    let status = std::process::Command::new(&path).env_clear().status().unwrap();
    assert_eq!(status.code(), Some(sum & 0xFF));
}
