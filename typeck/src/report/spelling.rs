//! Finds the name that a misspelled one was meant to be.

/// Longer names are not compared, since the cost grows with the square.
const MAX_LENGTH: usize = 100;

/// The known name that is closest to `written`, if any is close.
pub(super) fn closest<S: AsRef<str> + Ord>(written: &str, known: impl IntoIterator<Item = S>) -> Option<S> {
    let lower = written.to_lowercase();
    let is_comparable =
        |name: &str| name != written && name.len().abs_diff(written.len()) <= 3 && name.len() < MAX_LENGTH;
    let scored = known.into_iter().filter(|name| is_comparable(name.as_ref())).map(|name| {
        let distance = strsim::damerau_levenshtein(&name.as_ref().to_lowercase(), &lower);
        (distance, strsim::levenshtein(name.as_ref(), written), name)
    });
    scored.min().filter(|(distance, ..)| *distance <= written.chars().count() / 3).map(|(.., name)| name)
}

pub(super) fn did_you_mean(name: impl AsRef<str>) -> String {
    format!("did you mean `{}`?", name.as_ref())
}
