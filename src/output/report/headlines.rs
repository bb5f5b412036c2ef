//! The table that a report opens with.

use crate::output::verdict::{Accusation, Indictment, Problem};
use crate::text::counted;

const MAX_HEADLINES: usize = 8;

pub(super) struct Headline<'a> {
    pub who: String,
    pub problem: &'a Problem,
    /// The numbers of its indictment, and of the problem in that.
    pub place: (usize, usize),
}

/// The weightiest problems, and how many more there are. Mere remarks are not among them.
pub(super) fn headlines(indictments: &[Indictment]) -> (Vec<Headline<'_>>, usize) {
    let mut lines = Vec::new();
    for (number, indictment) in indictments.iter().enumerate() {
        for (index, problem) in indictment.problems.iter().enumerate() {
            let who = match (&indictment.who, problem.who_in_words()) {
                (Some(_), Some(names)) => {
                    format!("{}: {names}", counted(problem.who.len(), indictment.noun))
                }
                (Some(who), None) => who.clone(),
                (None, _) if problem.accusation == Accusation::Refusal => "nobody is blamed".into(),
                (None, _) => "not known".into(),
            };
            if problem.accusation > Accusation::Remark {
                lines.push(Headline { who, problem, place: (number, index) });
            }
        }
    }
    lines.sort_by_key(|line| std::cmp::Reverse(line.problem.accusation));
    let more = lines.len().saturating_sub(MAX_HEADLINES);
    lines.truncate(MAX_HEADLINES);
    lines.sort_by_key(|line| line.place);
    (lines, more)
}
