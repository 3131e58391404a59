//! The values of literals.

use crate::{expression, faults, in_method};
use jl5_lang::Code;
use jl5_lang::ast::{ExprKind, Literal};

fn value(text: &str) -> Literal {
    match &expression(text).kind {
        ExprKind::Literal(literal) => literal.clone(),
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn numbers() {
    for (text, expected) in [
        ("2147483647", Literal::Int(i32::MAX)),
        ("0xFFFF_FFFF", Literal::Int(-1)),
        ("0_17", Literal::Int(15)),
        ("0b1__01", Literal::Int(5)),
        ("0x1e", Literal::Int(30)),
        ("0x8000000000000000L", Literal::Long(i64::MIN)),
        ("09.5", Literal::Double(9.5)),
        ("1.e+2d", Literal::Double(100.0)),
        (".1f", Literal::Float(0.1)),
        ("0e999", Literal::Double(0.0)),
        ("4.9e-324", Literal::Double(f64::from_bits(1))),
        ("0x1.8p1", Literal::Double(3.0)),
        ("0x1.fffffffffffffP+1023", Literal::Double(f64::MAX)),
        ("0x0.0000000000001p-1022", Literal::Double(f64::from_bits(1))),
        ("0x0.000002P-126f", Literal::Float(f32::from_bits(1))),
        ("0x1.000001p0f", Literal::Float(1.0)),
        ("0x1.000003p0f", Literal::Float(1.0 + 2.0 * f32::EPSILON)),
        ("0x1.0000010000000000000000000000000001p0f", Literal::Float(1.0 + f32::EPSILON)),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
}

#[test]
fn only_a_minus_sign_admits_the_least_integers() {
    assert_eq!(faults(&in_method("f(-2147483648, - 9223372036854775808L);")), []);
    assert_eq!(crate::shape::expr(&expression("-2147483648")), "(--2147483648)");
}

#[test]
fn strings_and_characters() {
    for (text, expected) in [
        (r#""a\tb\s\0\101\400\\u0041""#, "a\tb \0A 0\\u0041"),
        (r#""é😀\uuu0041\uD83D\uDE00""#, "é😀A😀"),
        (r#"\u0022\u005cn\u0022"#, "\n"),
        ("\"\"\" \r\n    a  \r\n\r\n      b\\s\r\n    \"\"\"", "a\n\n  b \n"),
        ("\"\"\"\n  a \\\n  \"b\\\"\"\"\"", "a \"b\""),
        ("\"\"\"\n  a\n\"\"\"", "  a\n"),
    ] {
        assert_eq!(value(text), Literal::String(expected.encode_utf16().collect()), "{text}");
    }
    assert_eq!(value(r"'\uD800'"), Literal::Char(0xD800));
    assert_eq!(value(r"'\''"), Literal::Char(39));
}

#[test]
fn malformed_literals_are_refused() {
    let numbers = "2147483648 -(2147483648) 1-2147483648 0x100000000 9223372036854775808L 09 0b2 0x 1_ 0x_1 0x1p3_f 1._0 1e 1e400 \
        1e-400 1e39f 0x1.0 0x1p-1075 0x1.ffffffp127f 0x1p99999999999 1.2.3 12abc";
    for text in numbers.split(' ').chain(["''", "'ab'", "'😀'", r#""\q""#, r#""C:\users""#, r#""""a""""#]) {
        assert_eq!(faults(&in_method(&format!("x = {text};"))), [(3, Code::BadLiteral)], "{text}");
    }
}
