//! Classes that come from no syntax tree.

use super::{check, declare};
use jl5_lang::ast::{ClassKind, Modifier, Primitive};
use jl5_typeck::description::TypeDescription::{self, Parameter};
use jl5_typeck::description::{
    BoundsDescription, ClassDescription, FieldDescription, FieldValue, MethodDescription, ParameterDescription,
};
use jl5_typeck::symbols::Flags;
use jl5_typeck::tree::Constant;
use std::sync::Arc;

fn class_type(package: &str, path: &[&str], args: Vec<TypeDescription>) -> TypeDescription {
    TypeDescription::Class { package: package.into(), path: path.iter().map(|&name| name.into()).collect(), args }
}

fn class(name: &str, kind: ClassKind, flags: &[Modifier]) -> ClassDescription {
    let (type_params, supertypes, fields, methods, nested) = Default::default();
    ClassDescription {
        name: name.into(),
        kind,
        flags: Flags::of(flags.iter().copied()),
        type_params,
        supertypes,
        fields,
        methods,
        nested,
    }
}

fn method(name: Option<&str>, params: Vec<TypeDescription>, result: TypeDescription) -> MethodDescription {
    let (name, flags) = (name.map(Into::into), Flags::of([Modifier::Public]));
    MethodDescription { name, flags, type_params: Vec::new(), params, is_varargs: false, result, throws: Vec::new() }
}

fn constant(name: &str, ty: TypeDescription, value: FieldValue) -> Arc<FieldDescription> {
    let flags = Flags::of([Modifier::Public, Modifier::Static, Modifier::Final]);
    Arc::new(FieldDescription { name: name.into(), flags, ty, value })
}

/// `lib.Box<T> implements Supplier<T>`, with `<S super T> S orElse(S)`, a constant and an enum.
fn described_box() -> ClassDescription {
    let (t, s) = (|| Parameter("T".into()), || Parameter("S".into()));
    let wider = ParameterDescription {
        name: "S".into(),
        bounds: BoundsDescription { upper: None, lower: Some(Box::new(t())) },
    };
    let state = || class_type("lib", &["Box", "State"], Vec::new());
    let states = ClassDescription {
        supertypes: vec![class_type("java.lang", &["Enum"], vec![state()])],
        fields: ["EMPTY", "FULL"].map(|name| constant(name, state(), FieldValue::EnumConstant)).into(),
        ..class("State", ClassKind::Enum, &[Modifier::Public, Modifier::Static, Modifier::Final])
    };
    let methods = [
        method(None, vec![t()], TypeDescription::Void),
        method(Some("get"), Vec::new(), t()),
        method(Some("state"), Vec::new(), state()),
        method(Some("broken"), Vec::new(), class_type("lib", &["Gone"], Vec::new())),
        MethodDescription { type_params: vec![wider], ..method(Some("orElse"), vec![s()], s()) },
    ];
    ClassDescription {
        type_params: vec![ParameterDescription { name: "T".into(), bounds: BoundsDescription::default() }],
        supertypes: vec![class_type("java.util.function", &["Supplier"], vec![t()])],
        fields: vec![constant(
            "LIMIT",
            TypeDescription::Primitive(Primitive::Int),
            FieldValue::Constant(Constant::Int(7)),
        )],
        methods: methods.map(Arc::new).into(),
        nested: vec![Arc::new(states)],
        ..class("Box", ClassKind::Class, &[Modifier::Public])
    }
}

fn reports(members: &str) -> String {
    let (mut program, _) = declare(&format!("import lib.Box; class Main {{ {members} }}"));
    program.add_described("lib", Arc::new(described_box()), "lib/Box.class");
    check(&mut program)
}

#[test]
fn a_described_class_is_used_like_a_written_one() {
    let members = "
        Box<Integer> box = new Box<>(1);
        Number either = box.orElse(2.5);
        java.util.function.Supplier<Integer> supplier = box;
        byte small = Box.LIMIT;
        int size = switch (box.state()) { case EMPTY -> 0; case FULL -> 1; };
        class Text extends Box<String> { Text() { super(null); } @Override public String get() { return null; } }";
    assert_eq!(reports(members), "");
}

#[test]
fn a_described_class_is_misused_like_a_written_one() {
    for (members, code) in [
        ("Integer exact = new Box<>(1).orElse(2.5);", "E0302"),
        ("int size(Box.State state) { return switch (state) { case EMPTY -> 0; }; }", "E0403"),
        ("Box<String> box = new Box<>();", "E0303"),
    ] {
        assert!(reports(members).contains(&format!("error[{code}]")), "{}", reports(members));
    }
}

#[test]
fn a_missing_class_is_reported_where_it_is_needed() {
    let report = reports("Object o = new Box<>(1).broken();");
    assert!(report.starts_with("lib/Box.class:") && report.contains("needs `lib.Gone`, which is missing"), "{report}");
}
