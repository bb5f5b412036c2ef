//! Notices files that continue each other, which are better merged than read one by one.

use crate::events::Tally;
use crate::time::{Interval, Time};

/// Frames are stored a little out of order, also across a rotation.
const OVERLAP: Interval = Interval::millis(100);
/// A longer silence between two files counts only if one of them spans as much.
const GAP: Interval = Interval::seconds(60);

struct FileTimes {
    file: String,
    first: Time,
    last: Time,
}

impl FileTimes {
    fn continues(&self, earlier: &Self) -> bool {
        let longest_gap = GAP.max(self.last - self.first).max(earlier.last - earlier.first);
        self.first > earlier.first
            && earlier.last - self.first <= OVERLAP
            && self.first - earlier.last <= longest_gap
    }
}

#[derive(Default)]
pub(in crate::cli) struct Succession {
    files: Vec<FileTimes>,
    hinted: bool,
}

impl Succession {
    /// Takes note of a file that was read. The hint is given once.
    pub fn hint(&mut self, file: &str, tally: &Tally) -> Option<String> {
        if self.hinted {
            return None;
        }
        let new = FileTimes { file: file.into(), first: tally.first?, last: tally.last? };
        let pair = self
            .files
            .iter()
            .flat_map(|old| [(old, &new), (&new, old)])
            .find(|(earlier, later)| later.continues(earlier));
        let hint = pair.map(|(earlier, later)| {
            format!(
                "{} seems to continue {}; --merge reads them as one capture, so that no call is \
                 cut in two",
                later.file, earlier.file
            )
        });
        self.hinted = hint.is_some();
        self.files.push(new);
        hint
    }
}
