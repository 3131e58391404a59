//! Shifts and bitwise operations, straight from one Java array into another.
//!
//! Invariant: `out` arrives zeroed, and has a limb to spare.

use std::iter;

use super::{Env, size_of, used};

pub(super) fn and(_: &mut Env, a: &[i64], a_size: i32, b: &[i64], b_size: i32, out: &mut [i64]) -> i32 {
    combine((a, a_size), (b, b_size), out, |a, b| a & b)
}

pub(super) fn or(_: &mut Env, a: &[i64], a_size: i32, b: &[i64], b_size: i32, out: &mut [i64]) -> i32 {
    combine((a, a_size), (b, b_size), out, |a, b| a | b)
}

pub(super) fn xor(_: &mut Env, a: &[i64], a_size: i32, b: &[i64], b_size: i32, out: &mut [i64]) -> i32 {
    combine((a, a_size), (b, b_size), out, |a, b| a ^ b)
}

fn combine(a: (&[i64], i32), b: (&[i64], i32), out: &mut [i64], operator: impl Fn(i64, i64) -> i64) -> i32 {
    let sign = operator(a.1.into(), b.1.into()) >> 63;
    let [a, b] = [a, b].map(|(limbs, size)| with_sign(endless(used(limbs, size)), i64::from(size) >> 63));
    let magnitude = with_sign(a.zip(b).map(|(a, b)| operator(a, b)), sign);
    out.iter_mut().zip(magnitude).for_each(|(slot, limb)| *slot = limb);
    size_of(out, sign as i32 | 1)
}

fn endless(limbs: &[i64]) -> impl Iterator<Item = i64> {
    limbs.iter().copied().chain(iter::repeat(0))
}

/// Negates in two's complement if `sign` is -1, and changes nothing if it is 0.
fn with_sign(limbs: impl Iterator<Item = i64>, sign: i64) -> impl Iterator<Item = i64> {
    let mut carry = sign != 0;
    limbs.map(move |limb| {
        let sum;
        (sum, carry) = ((limb ^ sign) as u64).overflowing_add(carry.into());
        sum as i64
    })
}

pub(super) fn shift(_: &mut Env, a: &[i64], size: i32, distance: i64, out: &mut [i64]) -> i32 {
    let a = used(a, size);
    let (whole, part) = ((distance.unsigned_abs() / 64) as usize, (distance.unsigned_abs() % 64) as u32);
    if distance >= 0 {
        shift_right(iter::once(0).chain(endless(a)), 64 - part, &mut out[whole..]);
        return size_of(out, size);
    }
    let (dropped, kept) = a.split_at(whole.min(a.len()));
    shift_right(endless(kept), part, out);
    let loses_ones =
        || dropped.iter().any(|&limb| limb != 0) || kept.first().is_some_and(|low| low.trailing_zeros() < part);
    if size < 0 && loses_ones() {
        increment(out);
    }
    size_of(out, size)
}

/// By at most 64 bits.
fn shift_right(mut limbs: impl Iterator<Item = i64>, distance: u32, out: &mut [i64]) {
    let mut low = limbs.next().unwrap_or(0);
    for (slot, high) in out.iter_mut().zip(limbs) {
        *slot = ((super::wide(high) << 64 | super::wide(low)) >> distance) as i64;
        low = high;
    }
}

fn increment(limbs: &mut [i64]) {
    for limb in limbs {
        *limb = limb.wrapping_add(1);
        if *limb != 0 {
            break;
        }
    }
}
