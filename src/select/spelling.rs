//! Finds what the user meant by a name that is not spelt exactly.

/// In octets. A longer text is no slip, and comparing it would take long.
const TOO_LONG: usize = 100;
/// The least Jaro similarity of two keys that one may be meant for the other.
const ALIKE: f64 = 0.65;

/// Lower case, and without spaces or punctuation.
pub(super) fn plain(text: &str) -> String {
    text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// Ignores case, spaces and punctuation, and the `Floor` that most messages start with.
pub(crate) fn loosely<'a>(
    given: &str,
    words: impl Iterator<Item = &'a str> + Clone,
) -> Option<&'a str> {
    let find = |wanted: &str| words.clone().find(|word| plain(word) == wanted);
    let exact = words.clone().find(|word| *word == given);
    exact.or_else(|| find(&plain(given))).or_else(|| find(&format!("floor{}", plain(given))))
}

/// The choice that `wanted` is most likely a slip for, or a part of.
pub(crate) fn nearest<'a>(
    wanted: &str,
    choices: impl Iterator<Item = &'a str> + Clone,
) -> Option<&'a str> {
    let wanted = plain(wanted);
    if !(1..TOO_LONG).contains(&wanted.len()) {
        return None;
    }
    let slips = |choice: &str| strsim::osa_distance(&wanted, &plain(choice));
    let closest = choices.clone().min_by_key(|choice| slips(choice));
    let within = |limit: usize| closest.filter(|choice| slips(choice) <= limit);
    let holders = choices.filter(|choice| wanted.len() > 2 && plain(choice).contains(&wanted));
    within(1).or(holders.min_by_key(|choice| choice.len())).or(within(wanted.len() / 3))
}

/// Among names that start alike, only the last key tells.
pub(super) fn nearest_ending<'a>(
    wanted: &str,
    choices: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let ending = |text: &str| text.rsplit('.').next().unwrap_or_default().to_lowercase();
    let wanted = Some(ending(wanted)).filter(|ending| ending.len() < TOO_LONG)?;
    let rated = choices.map(|choice| (choice, strsim::jaro(&wanted, &ending(choice))));
    let (best, likeness) = rated.min_by(|(_, a), (_, b)| b.total_cmp(a))?;
    (likeness > ALIKE).then_some(best)
}
