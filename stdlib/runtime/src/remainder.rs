//! Java's `%` on floating-point numbers.

/// The same as `x % y`, which takes a step for each bit of the quotient.
pub(crate) fn remainder(x: f64, y: f64) -> f64 {
    const EXACT_INTEGERS: f64 = (1u64 << 52) as f64;
    let (size, step) = (x.abs(), y.abs());
    let quotient = size / step;
    if quotient < EXACT_INTEGERS && step.is_finite() {
        // Rounding may have made the quotient one too large; either way the fused result is exact.
        let rest = (quotient as i64 as f64).mul_add(-step, size);
        if rest < 0.0 { rest + step } else { rest }.copysign(x)
    } else {
        x % y
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_slow_way() {
        let sizes = [0.0, 5e-324, 1e-310, 0.1, 0.3, 0.7, 1.0, 2.0, 3.0, 6.25, 1e15 + 0.5, 9e15, 1e300, f64::INFINITY];
        let near = sizes.into_iter().flat_map(|x: f64| [x, x.next_up(), x.next_down(), x * 3.0, x * 1e7, f64::NAN]);
        let numbers: Vec<f64> = near.flat_map(|x| [x, -x]).collect();
        for (x, y) in numbers.iter().flat_map(|&x| numbers.iter().map(move |&y| (x, y))) {
            let (fast, slow) = (super::remainder(x, y), x % y);
            assert!(fast.to_bits() == slow.to_bits() || fast.is_nan() && slow.is_nan(), "{x} % {y} gave {fast}");
        }
    }
}
