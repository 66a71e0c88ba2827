/// The candidate that `misspelt` is closest to, with the number of edits between them.
/// Ties go to the earlier candidate.
pub fn nearest<'a>(
    misspelt: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<(&'a str, usize)> {
    candidates
        .into_iter()
        // A distance takes time in the product of the lengths.
        .filter(|candidate| candidate.len().max(misspelt.len()) < 100)
        .map(|candidate| (candidate, strsim::osa_distance(misspelt, candidate)))
        .min_by_key(|&(_, edits)| edits)
}
