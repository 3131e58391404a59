//! Hands text back to Java through the caller's array.
//!
//! Invariant: the result is the length of the whole text, so a caller whose array was too short can try again.

pub(super) fn fill<T>(into: &mut [T], items: impl IntoIterator<Item = T>) -> i32 {
    let mut count = 0;
    for item in items {
        if let Some(slot) = into.get_mut(count) {
            *slot = item;
        }
        count += 1;
    }
    i32::try_from(count).unwrap_or(i32::MAX)
}
