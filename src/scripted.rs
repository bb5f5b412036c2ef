//! Plays a scene to the analysis, for the tests of the rules.

use crate::analysis::{History, LocatedFinding};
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
            let own = findings.iter().filter(|located| located.finding.code() == self.0);
            let found: Vec<_> = own.map(|located| describe(located, start)).collect();
            assert_eq!(found, expected, "{script}");
        }
    }

    #[track_caller]
    pub fn is_silent(&self, script: &str) {
        self.finds(script, &[]);
    }
}

fn describe(located: &LocatedFinding, start: Time) -> String {
    let party = located
        .at_fault
        .and_then(|party_at_fault| party_at_fault.role)
        .map_or("nobody", |role| role.name());
    let doubt = if located.finding.doubt().is_some() { "?" } else { "" };
    format!("{} {party}{doubt}", (located.anchor.time - start).as_seconds())
}
