//! Chooses the decimal digits of a binary number, by Steele and White's free-format algorithm.
//!
//! Invariant: the digits are those of Java 17. They are not always the shortest, so a shortest-digits crate
//! will not do; each departure from the textbook is noted where it happens.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{Pow, ToPrimitive};

/// A positive number, `significand * 2^exponent`, whose neighbours lie `2^exponent` away.
#[derive(Clone, Copy)]
pub(super) struct Binary {
    significand: u64,
    exponent: i32,
}

impl Binary {
    pub fn of_double(x: f64) -> Self {
        Self::decode(x.to_bits(), 52, -1074)
    }

    pub fn of_float(x: f32) -> Self {
        Self::decode(x.to_bits().into(), 23, -149)
    }

    fn decode(bits: u64, fraction_bits: u32, least_exponent: i32) -> Self {
        let (biased, fraction) = ((bits >> fraction_bits) as i32, bits & ((1 << fraction_bits) - 1));
        let significand = fraction | u64::from(biased > 0) << fraction_bits;
        Self { significand, exponent: least_exponent + (biased - 1).max(0) }
    }

    /// The place of the leading bit.
    fn magnitude(self) -> i32 {
        self.exponent + self.significand.ilog2() as i32
    }

    /// The floor of the decimal logarithm, or one more: the tangent at 1.5 stands in for the curve.
    fn estimate_log10(self) -> i32 {
        let scaled = self.significand as f64 / (1u64 << self.significand.ilog2()) as f64;
        let per_bit = std::f64::consts::LOG10_2;
        ((scaled - 1.5) * 0.289529654 + 0.176091259 + f64::from(self.magnitude()) * per_bit).floor() as i32
    }
}

/// `0.DIGITS * 10^exponent`.
pub(super) struct Digits {
    digits: [u8; 24],
    count: usize,
    pub exponent: i32,
}

impl Digits {
    pub fn for_printing(number: Binary) -> Self {
        // Scientific notation shows a second digit anyway, so it is a true one.
        Self::new(number, |log10| !(-3..8).contains(&log10))
    }

    pub fn for_format(number: Binary) -> Self {
        Self::new(number, |_| true)
    }

    pub fn ascii(&self) -> &[u8] {
        &self.digits[..self.count]
    }

    fn new(number: Binary, needs_two_digits: fn(i32) -> bool) -> Self {
        if number.exponent + number.significand.trailing_zeros() as i32 >= 0 && number.magnitude() <= 62 {
            return Self::of_integer(number);
        }
        let problem = Problem::new(number);
        match problem.bits() {
            0..32 => problem.solve::<u128>(Some(32), needs_two_digits),
            32..64 => problem.solve::<u128>(Some(64), needs_two_digits),
            64..120 => problem.solve::<u128>(None, needs_two_digits),
            _ => problem.solve::<BigUint>(None, needs_two_digits),
        }
    }

    /// An integer that fits a `long` keeps every digit but those below a quarter of its precision.
    fn of_integer(Binary { significand, exponent }: Binary) -> Self {
        let value = if exponent < 0 { significand >> -exponent } else { significand << exponent };
        let dropped = (1u64 << (exponent - 2).max(0)).ilog10();
        let kept = (value + 10u64.pow(dropped) / 2) / 10u64.pow(dropped);
        let length = kept.ilog10() + 1;
        let mut result = Self { digits: [0; 24], count: 0, exponent: (length + dropped) as i32 };
        (0..length).rev().for_each(|place| result.push((kept / 10u64.pow(place) % 10) as u8));
        while result.ascii().ends_with(b"0") {
            result.count -= 1;
        }
        result
    }

    fn push(&mut self, digit: u8) {
        self.digits[self.count] = b'0' + digit;
        self.count += 1;
    }

    fn round_up(&mut self) {
        for digit in self.digits[..self.count].iter_mut().rev() {
            if *digit < b'9' {
                *digit += 1;
                return;
            }
            *digit = b'0';
        }
        self.digits[0] = b'1';
        self.exponent += 1;
    }
}

/// `factor * 2^twos * 5^fives`.
#[derive(Clone, Copy)]
struct Term {
    factor: u64,
    twos: u32,
    fives: u32,
}

impl Term {
    fn value<N: Natural>(self) -> N {
        N::from(self.factor) * N::from(5).pow(self.fives) * N::from(2).pow(self.twos)
    }
}

trait Natural: Integer + Clone + From<u64> + Pow<u32, Output = Self> + ToPrimitive {}
impl Natural for u128 {}
impl Natural for BigUint {}

/// The number is `rest / unit * 10^log10`, and digits may stop once they are within `margin / unit` of it.
struct Problem {
    rest: Term,
    unit: Term,
    margin: Term,
    log10: i32,
}

impl Problem {
    fn new(number: Binary) -> Self {
        let log10 = number.estimate_log10();
        let zeros = number.significand.trailing_zeros();
        let odd = number.significand >> zeros;
        // The gap below a power of two is half as wide, and Java uses that narrower one on both sides.
        let margin_twos = number.exponent - if odd == 1 { 2 } else { 1 };
        let least = margin_twos.min(log10);
        let term =
            |factor, twos: i32, fives: i32| Term { factor, twos: (twos - least) as u32, fives: fives.max(0) as u32 };
        Self {
            rest: term(odd, number.exponent + zeros as i32, -log10),
            unit: term(1, log10, log10),
            margin: term(1, margin_twos, -log10),
            log10,
        }
    }

    /// A bound on the size of the arithmetic. Java picks its integer type by this, which shows in the result.
    fn bits(&self) -> u32 {
        let of_fives = |fives: u32| match fives {
            0 => 0,
            1..27 => 5u64.pow(fives).ilog2() + 1,
            _ => 3 * fives,
        };
        let rest = self.rest.factor.ilog2() + 1 + self.rest.twos + of_fives(self.rest.fives);
        rest.max(self.unit.twos + 1 + of_fives(self.unit.fives + 1))
    }

    /// `word` is the width of the signed integers in which Java would work, if they are wide enough.
    fn solve<N: Natural>(&self, word: Option<u32>, needs_two_digits: fn(i32) -> bool) -> Digits {
        let (mut rest, mut margin, unit) = (self.rest.value::<N>(), self.margin.value::<N>(), self.unit.value::<N>());
        let whole = unit.clone() * N::from(10);
        let mut result = Digits { digits: [0; 24], count: 0, exponent: self.log10 + 1 };
        let mut first = true;
        loop {
            let (digit, remainder) = rest.div_rem(&unit);
            (rest, margin) = (remainder * N::from(10), margin * N::from(10));
            let (may_stop, may_round_up) = match word {
                None => (rest < margin, rest.clone() + margin.clone() >= whole),
                Some(width) => stops_in_word(width, [&rest, &margin, &whole].map(|n| n.to_i128().unwrap_or(0))),
            };
            if first && digit.is_zero() && !may_round_up {
                result.exponent -= 1;
            } else {
                result.push(digit.to_u8().unwrap_or(0));
            }
            if std::mem::take(&mut first) && needs_two_digits(result.exponent - 1) || !(may_stop || may_round_up) {
                continue;
            }
            let upper_is_nearer = match (rest * N::from(2)).cmp(&whole) {
                Ordering::Equal => result.ascii().last().is_some_and(|last| last % 2 == 1),
                order => order.is_gt(),
            };
            if may_round_up && (!may_stop || upper_is_nearer) {
                result.round_up();
            }
            return result;
        }
    }
}

/// Whether the digits so far, and those plus one, are near enough, as judged by integers that wrap.
fn stops_in_word(width: u32, [rest, margin, whole]: [i128; 3]) -> (bool, bool) {
    let wrap = |value: i128| value << (128 - width) >> (128 - width);
    if wrap(margin) <= 0 { (true, true) } else { (rest < wrap(margin), wrap(rest + margin) > whole) }
}
