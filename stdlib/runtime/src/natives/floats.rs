//! The natives of `jl5.internal.Floats`: floating-point numbers to text and back.
//!
//! Invariant: what is printed parses back to the same number.

mod digits;
mod parse;

use self::digits::{Binary, Digits};
use super::fill::fill;
use super::{Env, JavaStr, Native, native};

pub(super) const NATIVES: &[Native] = &[
    native!("Floats.printDouble", print_double),
    native!("Floats.printFloat", print_float),
    native!("Floats.digits", write_digits),
    native!("Floats.parseDouble", parse_double),
    native!("Floats.parseFloat", parse_float),
];

fn print_double(_: &mut Env, x: f64, into: &mut [u8]) -> i32 {
    fill(into, text(x, Binary::of_double))
}

fn print_float(_: &mut Env, x: f32, into: &mut [u8]) -> i32 {
    fill(into, text(x.into(), |x| Binary::of_float(x as f32)))
}

fn write_digits(_: &mut Env, x: f64, into: &mut [u8]) -> i32 {
    let digits = Digits::for_format(Binary::of_double(x));
    digits.exponent << 8 | fill(into, digits.ascii().iter().copied())
}

fn parse_double(_: &mut Env, text: JavaStr) -> f64 {
    text.as_ascii().and_then(parse::double).unwrap_or(f64::NAN)
}

fn parse_float(_: &mut Env, text: JavaStr) -> f32 {
    text.as_ascii().and_then(parse::float).unwrap_or(f32::NAN)
}

/// As `Double.toString` lays it out.
fn text(x: f64, binary: impl Fn(f64) -> Binary) -> Vec<u8> {
    let mut out = Vec::with_capacity(32);
    if x.is_sign_negative() && !x.is_nan() {
        out.push(b'-');
    }
    if x == 0.0 || !x.is_finite() {
        let word = if x.is_nan() { "NaN" } else { "Infinity" };
        out.extend(if x == 0.0 { "0.0" } else { word }.bytes());
        return out;
    }
    let digits = Digits::for_printing(binary(x.abs()));
    let plain = (-2..=7).contains(&digits.exponent);
    let point = if plain { digits.exponent } else { 1 };
    let digit = |index: i32| digits.ascii().get(index as usize).copied().unwrap_or(b'0');
    out.extend((0.min(point - 1)..point).map(digit));
    out.push(b'.');
    out.extend((point..(digits.ascii().len() as i32).max(point + 1)).map(digit));
    if !plain {
        out.extend(format!("E{}", digits.exponent - 1).bytes());
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(x: f64) -> String {
        String::from_utf8(text(x, Binary::of_double)).unwrap()
    }

    #[test]
    fn prints_as_java_17_does() {
        let cases = [
            (-0.0, "-0.0"),
            (0.001, "0.001"),
            (0.0001, "1.0E-4"),
            (1234567.0, "1234567.0"),
            (1e7, "1.0E7"),
            (0.1 + 0.2, "0.30000000000000004"),
            (2e23, "1.9999999999999998E23"),
            (5e-324, "4.9E-324"),
            (f64::MAX, "1.7976931348623157E308"),
            (f64::NEG_INFINITY, "-Infinity"),
        ];
        for (x, expected) in cases {
            assert_eq!(printed(x), expected);
        }
    }

    #[test]
    fn printed_numbers_parse_back() {
        let mut bits = 1u64;
        for _ in 0..5000 {
            bits = bits.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            let x = f64::from_bits(bits);
            assert_eq!(parse::double(&printed(x)), Some(x).filter(|x| !x.is_nan()));
        }
    }
}
