//! All the tables of one input, in order, and the words that go with them.

use std::collections::{HashMap, HashSet};

use super::rows::{Excerpt, Rows};
use super::{floor, legs, signalling, speech};
use crate::analysis::{KpiFigures, KpiLimits, LegSummary, LinkedTransaction};
use crate::mcdata::DataMessage;
use crate::output::clock::Clock;
use crate::output::names::client_addresses;
use crate::output::refusals::Refusals;
use crate::output::table::Table;
use crate::output::{data, kpi};
use crate::select::Hosts;
use crate::text::counted;
use crate::time::Time;

const SPEECH: &str = "Delay runs from the grant to the first speech. Transit is the median time \
    through the server, a lower bound of mouth-to-ear time. 'Heard' means sent to the listener.";

pub(crate) struct CallTables<'a> {
    pub legs: &'a [LegSummary],
    pub exchanges: &'a [LinkedTransaction],
    pub data: &'a [DataMessage],
    /// The time of the file's first frame.
    pub start: Option<Time>,
    pub limits: KpiLimits,
    pub hosts: Hosts,
}

impl CallTables<'_> {
    /// `1 call, 3 legs, 3 talk bursts, 3 requests`
    pub fn in_words(&self) -> String {
        let calls: HashSet<_> = self.legs.iter().flat_map(LegSummary::calls).collect();
        let total = |count: fn(&LegSummary) -> usize| self.legs.iter().map(count).sum::<usize>();
        let mut parts = Vec::new();
        let Refusals { calls: refused, invitations } = Refusals::of(self.exchanges);
        for (count, what) in [(refused, "refused call"), (invitations, "refused invitation")] {
            parts.extend((count > 0).then(|| counted(count, what)));
        }
        if self.legs.is_empty() {
            parts.push(counted(self.exchanges.len(), "SIP transaction"));
            parts.push("no floor control".into());
        } else {
            parts.push(counted(calls.len(), "call"));
            parts.push(counted(self.legs.len(), "leg"));
            parts.push(counted(total(|leg| leg.bursts.len()), "talk burst"));
            parts.push(counted(total(|leg| leg.requests.len()), "request"));
        }
        parts.join(", ")
    }

    /// The tables that have rows, each with its first `limit`, and with a remark if it needs one.
    /// What went wrong comes first.
    pub fn tables(&self, clock: &Clock, limit: usize) -> Vec<(Excerpt, Option<&'static str>)> {
        let Self { legs, exchanges, start, hosts, .. } = *self;
        let names = &client_addresses(legs, hosts);
        let rows = Rows { legs, names, exchanges, hosts, clock, start, limit };
        let mut tables = vec![
            signalling::refused(rows),
            (speech::not_reached(rows), None),
            (legs::legs(rows), None),
            (legs::users(rows), None),
            (floor::bursts(rows), None),
            (speech::speech(rows), Some(SPEECH)),
            (floor::requests(rows), None),
            (legs::sessions(rows), None),
            (self.data_messages(clock, limit), Some(data::FOOTNOTE)),
            (signalling::set_up(rows), None),
            signalling::transactions(rows),
        ];
        tables.retain(|(excerpt, _)| !excerpt.table.rows.is_empty());
        tables
    }

    fn data_messages(&self, clock: &Clock, limit: usize) -> Excerpt {
        let shown = self.data.iter().take(limit);
        let table = data::table(data::TITLE, shown, &mut clock.clone(), self.start, self.hosts);
        Excerpt { table, left_out: self.data.len().saturating_sub(limit) }
    }

    pub(in crate::output) fn access(&self) -> Table {
        kpi::table(
            "KPIs",
            KpiFigures::of(self.legs, self.limits).iter().filter(|it| it.count() > 0),
        )
    }

    /// What the tables cannot show, and why.
    pub fn remarks(&self) -> Vec<String> {
        let mut sizes: HashMap<usize, usize> = HashMap::new();
        for leg in self.legs {
            *sizes.entry(leg.call).or_default() += 1;
        }
        let is_alone = |leg: &LegSummary| {
            sizes.len() > 1
                && sizes[&leg.call] == 1
                && leg.sessions.is_empty()
                && leg.group.is_none()
        };
        let mut remarks = Vec::new();
        let mut remark = |applies: &dyn Fn(&LegSummary) -> bool, text: &str| {
            let count = self.legs.iter().filter(|leg| applies(leg)).count();
            if count > 0 {
                remarks.push(format!("{text}: {}.", counted(count, "leg")));
            }
        };
        remark(
            &|leg| leg.off_network,
            "Off-network, with no server, so no requests or bursts are worked out ('flow' draws \
             the messages)",
        );
        remark(
            &|leg| leg.encrypted > 0,
            "With encrypted messages that could not be followed (see --keys)",
        );
        remark(
            &is_alone,
            "Not tied to any other leg, for lack of evidence, so perhaps one call is counted as \
             several",
        );
        remark(
            &|leg| !leg.timed,
            "With messages that have no time, so no rule across messages is applied",
        );
        remarks
    }
}
