//! Plays a scene to the analysis, for the tests of the rules.

use crate::analysis::{History, Placed};
use crate::fuzzing::calls::follow;
use crate::scene;
use crate::time::{Interval, Time};

/// Looks at the findings with one code.
pub struct Watching(pub &'static str);

impl Watching {
    /// Each is its time in the script and who is at fault, with `?` if it has a doubt.
    #[track_caller]
    pub fn finds(&self, script: &str, expected: &[&str]) {
        let capture = scene::capture(script);
        let earliest = capture.0.iter().map(|&(microseconds, _)| microseconds).min().unwrap();
        for history in [History::Recent, History::Whole] {
            let (findings, followed) = follow(capture.pcap(), history);
            let start = followed.account.tally.first.unwrap() - Interval(1000 * earliest as i64);
            let own = findings.iter().filter(|placed| placed.finding.code() == self.0);
            let found: Vec<_> = own.map(|placed| describe(placed, start)).collect();
            assert_eq!(found, expected, "{script}");
        }
    }

    #[track_caller]
    pub fn is_silent(&self, script: &str) {
        self.finds(script, &[]);
    }
}

fn describe(placed: &Placed, start: Time) -> String {
    let party =
        placed.at_fault.and_then(|culprit| culprit.role).map_or("nobody", |role| role.name());
    let doubt = if placed.finding.doubt().is_some() { "?" } else { "" };
    format!("{} {party}{doubt}", (placed.anchor.time - start).as_seconds())
}
