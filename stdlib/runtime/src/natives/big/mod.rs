//! The natives of `jl5.internal.Big`: arithmetic on big integers.
//!
//! Invariant: a number is its limbs, lowest first with no zero on top, and their count signed as the number is.
//! Linear operations work on the Java arrays themselves; the others copy into `num_bigint`, for which the
//! caller has made room.

mod bits;

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::Zero;

use super::{Env, Native, native};

pub(super) const NATIVES: &[Native] = &[
    native!("Big.add", add),
    native!("Big.multiply", multiply),
    native!("Big.divide", divide),
    native!("Big.compare", compare),
    native!("Big.gcd", gcd),
    native!("Big.and", bits::and),
    native!("Big.or", bits::or),
    native!("Big.xor", bits::xor),
    native!("Big.shift", bits::shift),
    native!("Big.pow", pow),
    native!("Big.sqrt", sqrt),
    native!("Big.modPow", mod_pow),
    native!("Big.modInverse", mod_inverse),
    native!("Big.hasOddFactor", has_odd_factor),
    native!("Big.parse", parse),
    native!("Big.print", print),
];

/// Up to this many limbs in the shorter factor, long multiplication beats copying for a cleverer method.
const SHORT_FACTOR: usize = 24;

fn used(limbs: &[i64], size: i32) -> &[i64] {
    &limbs[..size.unsigned_abs() as usize]
}

fn wide(limb: i64) -> u128 {
    u128::from(limb as u64)
}

fn size_of(limbs: &[i64], sign: i32) -> i32 {
    sign.signum() * limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top as i32 + 1)
}

fn load(limbs: &[i64], size: i32) -> BigInt {
    let halves = used(limbs, size).iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
    BigInt::new(if size < 0 { Sign::Minus } else { Sign::Plus }, halves.collect())
}

fn store(number: &BigInt, out: &mut [i64]) -> i32 {
    let count = number.iter_u64_digits().len();
    for (slot, limb) in out[..count].iter_mut().zip(number.iter_u64_digits()) {
        *slot = limb as i64;
    }
    if number.sign() == Sign::Minus { -(count as i32) } else { count as i32 }
}

fn compare_magnitudes(a: &[i64], b: &[i64]) -> Ordering {
    let unsigned = |&limb: &i64| limb as u64;
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().map(unsigned).cmp(b.iter().rev().map(unsigned)))
}

fn compare(_: &mut Env, a: &[i64], a_size: i32, b: &[i64], b_size: i32) -> i32 {
    if a_size != b_size {
        return (a_size - b_size).signum();
    }
    a_size.signum() * compare_magnitudes(used(a, a_size), used(b, b_size)) as i32
}

fn add(_: &mut Env, a: &[i64], a_size: i32, b: &[i64], b_size: i32, out: &mut [i64]) -> i32 {
    let (a, b) = (used(a, a_size), used(b, b_size));
    let (larger, smaller, sign) = if compare_magnitudes(a, b).is_lt() { (b, a, b_size) } else { (a, b, a_size) };
    out[larger.len()] = if (a_size < 0) == (b_size < 0) {
        ripple(larger, smaller, out, u64::carrying_add).into()
    } else {
        ripple(larger, smaller, out, u64::borrowing_sub).into()
    };
    size_of(&out[..=larger.len()], sign)
}

/// Combines two magnitudes limb by limb, and returns the last carry.
fn ripple(larger: &[i64], smaller: &[i64], out: &mut [i64], step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let mut carry = false;
    let mut combine = |a: i64, b: i64| {
        let limb;
        (limb, carry) = step(a as u64, b as u64, carry);
        limb as i64
    };
    let (low, high) = out.split_at_mut(smaller.len());
    for ((slot, &a), &b) in low.iter_mut().zip(larger).zip(smaller) {
        *slot = combine(a, b);
    }
    for (slot, &a) in high.iter_mut().zip(&larger[smaller.len()..]) {
        *slot = combine(a, 0);
    }
    carry
}

/// `out` must arrive zeroed, as a new Java array is.
fn multiply(_: &mut Env, a: &[i64], a_size: i32, b: &[i64], b_size: i32, out: &mut [i64]) -> i32 {
    let (a, b) = (used(a, a_size), used(b, b_size));
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.len() > SHORT_FACTOR {
        return store(&(load(a, a_size) * load(b, b_size)), out);
    }
    for (row, &factor) in short.iter().enumerate() {
        let mut carry = 0;
        for (slot, &limb) in out[row..].iter_mut().zip(long) {
            let sum = wide(limb) * wide(factor) + wide(*slot) + carry;
            *slot = sum as i64;
            carry = sum >> 64;
        }
        out[row + long.len()] = carry as i64;
    }
    size_of(out, a_size.signum() * b_size.signum())
}

fn divide(_: &mut Env, a: &[i64], a_size: i32, b: &[i64], b_size: i32, quotient: &mut [i64], rest: &mut [i64]) -> i64 {
    let (quotient_size, rest_size) = if let &[divisor] = used(b, b_size) {
        for (slot, &limb) in quotient.iter_mut().zip(used(a, a_size)).rev() {
            *slot = ((wide(rest[0]) << 64 | wide(limb)) / wide(divisor)) as i64;
            rest[0] = limb.wrapping_sub(slot.wrapping_mul(divisor));
        }
        (size_of(quotient, a_size * b_size), size_of(rest, a_size))
    } else {
        let (whole, left) = load(a, a_size).div_rem(&load(b, b_size));
        (store(&whole, quotient), store(&left, rest))
    };
    i64::from(quotient_size) << 32 | i64::from(rest_size as u32)
}

fn gcd(_: &mut Env, a: &[i64], a_size: i32, b: &[i64], b_size: i32, out: &mut [i64]) -> i32 {
    let (mut a, mut b) = (load(a, a_size.abs()), load(b, b_size.abs()));
    // The crate's binary method sheds one bit at a time, which is slow while the sizes differ.
    while !b.is_zero() && a.bits().abs_diff(b.bits()) > 64 {
        let rest = a % &b;
        (a, b) = (b, rest);
    }
    store(&a.gcd(&b), out)
}

fn pow(_: &mut Env, a: &[i64], size: i32, exponent: i32, out: &mut [i64]) -> i32 {
    let base = load(a, size);
    let twos = base.trailing_zeros().unwrap_or(0);
    store(&((base >> twos).pow(exponent as u32) << (twos * exponent as u64)), out)
}

fn sqrt(_: &mut Env, a: &[i64], size: i32, out: &mut [i64]) -> i32 {
    store(&load(a, size).sqrt(), out)
}

#[expect(clippy::too_many_arguments, reason = "each of three numbers takes two")]
fn mod_pow(
    _: &mut Env,
    a: &[i64],
    a_size: i32,
    e: &[i64],
    e_size: i32,
    m: &[i64],
    m_size: i32,
    out: &mut [i64],
) -> i32 {
    if m_size > 1 || e_size > 1 {
        return store(&load(a, a_size).modpow(&load(e, e_size), &load(m, m_size)), out);
    }
    let (mut square, mut exponent, modulus) = (wide(a[0]), e[0] as u64, wide(m[0]));
    let mut power = 1 % modulus;
    while exponent != 0 {
        if exponent & 1 != 0 {
            power = power * square % modulus;
        }
        square = square * square % modulus;
        exponent >>= 1;
    }
    out[0] = power as i64;
    (power != 0).into()
}

fn mod_inverse(_: &mut Env, a: &[i64], a_size: i32, m: &[i64], m_size: i32, out: &mut [i64]) -> i32 {
    load(a, a_size).modinv(&load(m, m_size)).map_or(0, |inverse| store(&inverse, out))
}

fn has_odd_factor(_: &mut Env, a: &[i64], size: i32, limit: i32) -> bool {
    (3..=limit as u128)
        .step_by(2)
        .any(|factor| used(a, size).iter().rev().fold(0, |rest, &limb| (rest << 64 | wide(limb)) % factor) == 0)
}

fn parse(_: &mut Env, digits: &[u8], radix: i32, out: &mut [i64]) -> i32 {
    store(&BigUint::from_radix_be(digits, radix as u32).unwrap_or_default().into(), out)
}

fn print(_: &mut Env, a: &[i64], size: i32, radix: i32, out: &mut [u16]) -> i32 {
    let text = load(a, size).to_str_radix(radix as u32);
    for (slot, byte) in out[..text.len()].iter_mut().zip(text.bytes()) {
        *slot = byte.into();
    }
    text.len() as i32
}
