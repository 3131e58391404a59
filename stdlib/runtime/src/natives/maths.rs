//! The natives of `jl5.internal.Maths`: elementary functions.
//!
//! Invariant: the last bit follows Java's. HotSpot's own `sin`, `exp` and the like are all but exact, as the
//! platform's are; for the rest, and for `StrictMath`, Java prescribes fdlibm's algorithms. The `libm` crate
//! descends from those, and where it has departed from them the older formula is spelled out here.

use super::{Env, Native, native};

macro_rules! unary {
    ($name:literal, $function:expr) => {
        native!($name, |_: &mut Env, x: f64| $function(x))
    };
}

macro_rules! binary {
    ($name:literal, $function:expr) => {
        native!($name, |_: &mut Env, x: f64, y: f64| $function(x, y))
    };
}

pub(super) const NATIVES: &[Native] = &[
    unary!("Maths.sin", f64::sin),
    unary!("Maths.cos", f64::cos),
    unary!("Maths.tan", f64::tan),
    unary!("Maths.exp", f64::exp),
    unary!("Maths.log", f64::ln),
    unary!("Maths.log10", libm::log10),
    binary!("Maths.pow", |x, y| power(f64::powf, x, y)),
    unary!("Maths.strictSin", |x| strict_wave(x, 0).unwrap_or_else(|| libm::sin(x))),
    unary!("Maths.strictCos", |x| strict_wave(x, 1).unwrap_or_else(|| libm::cos(x))),
    unary!("Maths.strictTan", libm::tan),
    unary!("Maths.strictExp", libm::exp),
    unary!("Maths.strictLog", strict_log),
    unary!("Maths.strictLog10", strict_log10),
    binary!("Maths.strictPow", |x, y| power(libm::pow, x, y)),
    unary!("Maths.asin", libm::asin),
    unary!("Maths.acos", libm::acos),
    unary!("Maths.atan", libm::atan),
    binary!("Maths.atan2", libm::atan2),
    unary!("Maths.sinh", sinh),
    unary!("Maths.cosh", cosh),
    unary!("Maths.tanh", tanh),
    unary!("Maths.cbrt", cbrt),
    binary!("Maths.hypot", hypot),
    unary!("Maths.expm1", libm::expm1),
    unary!("Maths.log1p", libm::log1p),
    binary!("Maths.remainder", libm::remainder),
    native!("Maths.scale", |_: &mut Env, x: f64, exponent: i32| libm::scalbn(x, exponent)),
    native!("Maths.fma", |_: &mut Env, x: f64, y: f64, z: f64| x.mul_add(y, z)),
    native!("Maths.fmaFloat", |_: &mut Env, x: f32, y: f32, z: f32| x.mul_add(y, z)),
];

/// C gives 1 for a base of 1 or -1 where Java gives NaN.
fn power(pow: impl Fn(f64, f64) -> f64, x: f64, y: f64) -> f64 {
    if x.abs() == 1.0 && !y.is_finite() { f64::NAN } else { pow(x, y) }
}

fn high_word(x: f64) -> u32 {
    (x.to_bits() >> 32) as u32
}

fn from_high_word(word: u32) -> f64 {
    f64::from_bits(u64::from(word) << 32)
}

fn polynomial(x: f64, coefficients: &[u64]) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, &bits| f64::from_bits(bits) + x * sum)
}

/// The sine of `x` plus some quarter turns, for an `x` that two pieces of `pi / 2` reduce well enough.
fn strict_wave(x: f64, quarter_turns: i64) -> Option<f64> {
    const QUARTER: f64 = f64::from_bits(0x3ff9_21fb_5440_0000);
    const QUARTER_REST: f64 = f64::from_bits(0x3dd0_b461_1a62_6331);
    let turns = (x * std::f64::consts::FRAC_2_PI).round();
    let (near, correction) = (x - turns * QUARTER, turns * QUARTER_REST);
    let head = near - correction;
    if !(x.abs() < 8e5 && head.abs() > x.abs() / 65536.0) {
        return None;
    }
    let tail = (near - head) - correction;
    let quadrant = turns as i64 + quarter_turns;
    let value = if quadrant & 1 == 0 { small_sin(head, tail, turns == 0.0) } else { small_cos(head, tail) };
    Some(if quadrant & 2 == 0 { value } else { -value })
}

fn small_sin(x: f64, tail: f64, exact: bool) -> f64 {
    const CUBIC: f64 = f64::from_bits(0xbfc5_5555_5555_5549);
    const HIGHER: [u64; 5] = [
        0x3f81_1111_1110_f8a6,
        0xbf2a_01a0_19c1_61d5,
        0x3ec7_1de3_57b1_fe7d,
        0xbe5a_e5e6_8a2b_9ceb,
        0x3de5_d93a_5acf_d57c,
    ];
    let (square, cube) = (x * x, x * x * x);
    let higher = polynomial(square, &HIGHER);
    if exact {
        x + cube * (CUBIC + square * higher)
    } else {
        x - ((square * (0.5 * tail - cube * higher) - tail) - cube * CUBIC)
    }
}

fn small_cos(x: f64, tail: f64) -> f64 {
    const HIGHER: [u64; 6] = [
        0x3fa5_5555_5555_554c,
        0xbf56_c16c_16c1_5177,
        0x3efa_01a0_19cb_1590,
        0xbe92_7e4f_809c_52ad,
        0x3e21_ee9e_bdb4_b1c4,
        0xbda8_fae9_be88_38d4,
    ];
    // Moved from both sides of the subtraction, to keep its rounding small.
    let shift = match high_word(x.abs()) {
        ..0x3fd3_3333 => 0.0,
        0x3fe9_0001.. => 0.28125,
        word => from_high_word(word) / 4.0,
    };
    let square = x * x;
    (1.0 - shift) - ((0.5 * square - shift) - (square * (square * polynomial(square, &HIGHER)) - x * tail))
}

/// With `x = 2^k (1 + f)`, a polynomial in `s = f / (2 + f)` gives `ln(1 + f)`.
fn strict_log(x: f64) -> f64 {
    const LN2_HIGH: f64 = f64::from_bits(0x3fe6_2e42_fee0_0000);
    const LN2_LOW: f64 = f64::from_bits(0x3dea_39ef_3579_3c76);
    const ODD: [u64; 4] = [0x3fe5_5555_5555_5593, 0x3fd2_4924_9422_9359, 0x3fc7_4664_96cb_03de, 0x3fc2_f112_df3e_5244];
    const EVEN: [u64; 3] = [0x3fd9_9999_9997_fa04, 0x3fcc_71c5_1d8e_78af, 0x3fc3_9a09_d078_c69f];
    if !(x > 0.0 && x.is_finite()) {
        return libm::log(x);
    }
    let (half, exponent) = libm::frexp(x);
    let fraction = high_word(half) & 0xf_ffff;
    let (f, k) = if fraction < 0x6_a09c { (2.0 * half - 1.0, exponent - 1) } else { (half - 1.0, exponent) };
    let (high, low) = (f64::from(k) * LN2_HIGH, f64::from(k) * LN2_LOW);
    if (fraction + 2) & 0xf_ffff < 3 {
        return high - ((f * f * (0.5 - f * (1.0 / 3.0)) - low) - f);
    }
    let s = f / (2.0 + f);
    let fourth = (s * s) * (s * s);
    let tail = s * s * polynomial(fourth, &ODD) + fourth * polynomial(fourth, &EVEN);
    if (0x6_147a..=0x6_b851).contains(&fraction) {
        let half_square = 0.5 * f * f;
        high - ((half_square - (s * (half_square + tail) + low)) - f)
    } else {
        high - ((s * (f - tail) - low) - f)
    }
}

fn strict_log10(x: f64) -> f64 {
    const LOG2_HIGH: f64 = f64::from_bits(0x3fd3_4413_509f_6000);
    const LOG2_LOW: f64 = f64::from_bits(0x3d59_fef3_11f1_2b36);
    if !(x > 0.0 && x.is_finite()) {
        return libm::log10(x);
    }
    let (half, exponent) = libm::frexp(x);
    let (reduced, k) = if exponent > 0 { (2.0 * half, f64::from(exponent - 1)) } else { (half, f64::from(exponent)) };
    k * LOG2_LOW + std::f64::consts::LOG10_E * strict_log(reduced) + k * LOG2_HIGH
}

/// Past this, `e^-x` is lost beside `e^x`.
const ONE_SIDED: f64 = 22.0;

/// `e^x / 2`, which is still finite a little past where `e^x` is not.
fn half_exp(x: f64) -> f64 {
    if high_word(x) < 0x4086_2e42 { 0.5 * libm::exp(x) } else { 0.5 * libm::exp(0.5 * x) * libm::exp(0.5 * x) }
}

fn sinh(x: f64) -> f64 {
    let t = libm::expm1(x.abs());
    let magnitude = match x.abs() {
        size if size < 1.0 / 268_435_456.0 => size,
        size if size < 1.0 => 0.5 * (2.0 * t - t * t / (t + 1.0)),
        size if size < ONE_SIDED => 0.5 * (t + t / (t + 1.0)),
        size => half_exp(size),
    };
    magnitude.copysign(x)
}

fn cosh(x: f64) -> f64 {
    match x.abs() {
        size if high_word(size) < 0x3fd6_2e43 => {
            let t = libm::expm1(size);
            1.0 + t * t / (2.0 * (1.0 + t))
        }
        size if size < ONE_SIDED => 0.5 * libm::exp(size) + 0.5 / libm::exp(size),
        size => half_exp(size),
    }
}

fn tanh(x: f64) -> f64 {
    let magnitude = match x.abs() {
        size if size >= ONE_SIDED => 1.0,
        size if size >= 1.0 => 1.0 - 2.0 / (libm::expm1(2.0 * size) + 2.0),
        size => {
            let t = libm::expm1(-2.0 * size);
            -t / (t + 2.0)
        }
    };
    magnitude.copysign(x)
}

/// A guess from the exponent, a rational step to 23 bits, then one of Newton's.
fn cbrt(x: f64) -> f64 {
    if x == 0.0 || !x.is_finite() {
        return x;
    }
    let size = x.abs();
    let guess = from_high_word(if size.is_normal() {
        high_word(size) / 3 + 715_094_163
    } else {
        high_word(libm::scalbn(size, 54)) / 3 + 696_219_795
    });
    let s = 19.0 / 35.0 + guess * guess / size * guess;
    let better = guess * (5.0 / 14.0 + 45.0 / 28.0 / (s + 99.0 / 70.0 - 864.0 / 1225.0 / s));
    let root = from_high_word(high_word(better) + 1);
    let quotient = size / (root * root);
    (root + root * ((quotient - root) / (root + root + quotient))).copysign(x)
}

/// Splits the operands in halves, so that the larger products are exact.
fn hypot(x: f64, y: f64) -> f64 {
    if x == 0.0 || y == 0.0 || !x.is_finite() || !y.is_finite() {
        return libm::hypot(x, y);
    }
    let (long, short) = (x.abs().max(y.abs()), x.abs().min(y.abs()));
    let scale = if long > 1e150 || short < 1e-150 { libm::ilogb(long) } else { 0 };
    let (a, b) = (libm::scalbn(long, -scale), libm::scalbn(short, -scale));
    let head = |value: f64| from_high_word(high_word(value));
    let square = if a - b > b {
        head(a) * head(a) + (b * b + (a - head(a)) * (a + head(a)))
    } else {
        let twice = a + a;
        head(twice) * head(b) + ((a - b) * (a - b) + (head(twice) * (b - head(b)) + (twice - head(twice)) * b))
    };
    libm::scalbn(square.sqrt(), scale)
}
