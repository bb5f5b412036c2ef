//! The table that a report opens with.

use crate::output::finding_summary::{Certainty, FindingGroup, Problem};
use crate::text::counted;

const MAX_HEADLINES: usize = 8;

pub(super) struct Headline<'a> {
    pub who: String,
    pub problem: &'a Problem,
    /// The numbers of its group, and of the problem in that.
    pub place: (usize, usize),
}

/// The weightiest problems, and how many more there are. Mere remarks are not among them.
pub(super) fn headlines(groups: &[FindingGroup]) -> (Vec<Headline<'_>>, usize) {
    let mut lines = Vec::new();
    for (number, group) in groups.iter().enumerate() {
        for (index, problem) in group.problems.iter().enumerate() {
            let who = match (&group.who, problem.who_in_words()) {
                (Some(_), Some(names)) => {
                    format!("{}: {names}", counted(problem.who.len(), group.noun))
                }
                (Some(who), None) => who.clone(),
                (None, _) if problem.certainty == Certainty::Refusal => "nobody is blamed".into(),
                (None, _) => "not known".into(),
            };
            if problem.certainty > Certainty::Remark {
                lines.push(Headline { who, problem, place: (number, index) });
            }
        }
    }
    lines.sort_by_key(|line| std::cmp::Reverse(line.problem.certainty));
    let more = lines.len().saturating_sub(MAX_HEADLINES);
    lines.truncate(MAX_HEADLINES);
    lines.sort_by_key(|line| line.place);
    (lines, more)
}
