//! Reads the numerals that `Double.parseDouble` takes, other than `NaN`.
//!
//! Invariant: a numeral is rounded once, straight to the type asked for.

use std::ops::Neg;
use std::str::FromStr;

pub(super) fn double(text: &str) -> Option<f64> {
    numeral(text, |digits| hexadecimal(digits, 53, -1074))
}

pub(super) fn float(text: &str) -> Option<f32> {
    numeral(text, |digits| hexadecimal(digits, 24, -149).map(|exact| exact as f32))
}

fn numeral<F: FromStr + Neg<Output = F>>(text: &str, hexadecimal: impl Fn(&str) -> Option<F>) -> Option<F> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let bare = unsigned.strip_suffix(['d', 'D', 'f', 'F']).unwrap_or(unsigned);
    let magnitude = if let Some(digits) = bare.strip_prefix("0x").or_else(|| bare.strip_prefix("0X")) {
        hexadecimal(digits)?
    } else if unsigned == "Infinity" || bare.starts_with(|c: char| c == '.' || c.is_ascii_digit()) {
        bare.parse().ok()?
    } else {
        return None;
    };
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

/// Rounds, half to even, to `precision` bits of which none is below `2^least_exponent`.
fn hexadecimal(text: &str, precision: i64, least_exponent: i64) -> Option<f64> {
    let (digits, power) = text.split_once(['p', 'P'])?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.len() + fraction.len() == 0 || !power.trim_start_matches(['+', '-']).bytes().all(|b| b.is_ascii_digit()) {
        return None;
    }
    let mut exponent = power.parse::<f64>().ok()?.clamp(-1e12, 1e12) as i64 - 4 * fraction.len() as i64;
    let mut significand = 0u128;
    for c in whole.chars().chain(fraction.chars()) {
        let digit = u128::from(c.to_digit(16)?);
        if significand >> 64 == 0 {
            significand = significand << 4 | digit;
        } else {
            // Digits this far down can only break a tie.
            significand |= u128::from(digit != 0);
            exponent += 4;
        }
    }
    let length = i64::from(128 - significand.leading_zeros());
    let dropped = (length - precision).max(least_exponent - exponent).clamp(0, 100);
    if dropped > 0 {
        significand = (significand + (1 << (dropped - 1)) - 1 + (significand >> dropped & 1)) >> dropped;
    }
    Some(libm::scalbn(significand as f64, (exponent + dropped).clamp(-5000, 5000) as i32))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_java_numerals() {
        assert_eq!(["1.", "-.5e1d", "+0x1.8p1f", "-Infinity"].map(double), [1.0, -5.0, 3.0, -f64::INFINITY].map(Some));
        assert_eq!(double("0x1.8p-1074"), Some(1e-323));
        assert_eq!(float("0x1.000001000000000000000001p0"), Some(1.0 + f32::EPSILON));
    }

    #[test]
    fn refuses_others() {
        for text in ["", ".", "inf", "infinity", "Infinityd", "1e", "0x1", "0xp1", "1_0", "--1", "1dd", "0x1p1.5"] {
            assert_eq!(double(text), None, "{text}");
        }
    }
}
