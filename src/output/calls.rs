//! The tables of `calls`: legs, talk bursts, requests, sessions and access times.

use std::collections::HashMap;

use super::clock::{Clock, duration};
use super::diagnostic::Counts;
use super::names::client_names;
use super::style::{self, Look, Margin};
use super::table::Align::{Left, Prose, Right};
use super::table::Table;

use crate::analysis::{AccessTimes, Burst, LegStory, Moment, Outcome, Request, Session, Spread};
use crate::select::Hosts;
use crate::text::{counted, escaped, grouped};
use crate::time::{Interval, Time};

pub(super) const LOWER_BOUND: &str = "A capture sees neither the button nor the tone, so each \
    access time is a lower bound: it can show that KPI 1 was missed, but not that it was met.";

pub(crate) struct CallTables<'a> {
    pub legs: &'a [LegStory],
    /// The time of the file's first frame.
    pub start: Option<Time>,
    pub max_access: Interval,
    pub hosts: Hosts,
}

/// An entry of a leg's history, with the leg and the name of its client.
type OnLeg<'a, T> = (&'a LegStory, &'a str, &'a T);

impl CallTables<'_> {
    pub fn push(&self, out: &mut String, clock: &mut Clock, findings: &Counts, look: Look) {
        let margin = Margin::hanging("", "");
        look.line(out, style::STRONG, &self.in_words());
        out.push('\n');
        for (table, _) in self.tables(clock, usize::MAX) {
            table.push(out, look);
        }
        let access = self.access();
        if !access.rows.is_empty() {
            access.push(out, look);
            look.paragraph(out, &margin, (style::FAINT, usize::MAX), LOWER_BOUND);
            out.push('\n');
        }
        for remark in self.remarks() {
            look.paragraph(out, &margin, (style::PLAIN, 0), &remark);
            out.push('\n');
        }
        findings.table("Findings ('check' shows where)").push(out, look);
    }

    pub(super) fn in_words(&self) -> String {
        let calls: std::collections::HashSet<_> = self.legs.iter().map(|leg| leg.call).collect();
        let total = |count: fn(&LegStory) -> usize| self.legs.iter().map(count).sum::<usize>();
        let (bursts, requests) = (total(|leg| leg.bursts.len()), total(|leg| leg.requests.len()));
        format!(
            "{}, {}, {}, {}",
            counted(calls.len(), "call"),
            counted(self.legs.len(), "leg"),
            counted(bursts, "talk burst"),
            counted(requests, "request")
        )
    }

    /// What the tables cannot show, and why.
    pub(super) fn remarks(&self) -> Vec<String> {
        let mut sizes: HashMap<usize, usize> = HashMap::new();
        for leg in self.legs {
            *sizes.entry(leg.call).or_default() += 1;
        }
        let is_alone = |leg: &&LegStory| {
            sizes.len() > 1
                && sizes[&leg.call] == 1
                && leg.sessions.is_empty()
                && leg.group.is_none()
        };
        let alone = self.legs.iter().filter(is_alone).count();
        let count = |test: fn(&LegStory) -> bool| self.legs.iter().filter(|leg| test(leg)).count();
        [
            (
                count(|leg| leg.off_network),
                "Off-network, with no server, so no requests or bursts are worked out \
                 ('flow' draws the messages)",
            ),
            (
                count(|leg| leg.encrypted > 0),
                "With encrypted messages that could not be followed (see --keys)",
            ),
            (
                count(|leg| !leg.off_network && !leg.requests.is_empty() && leg.to_client == 0),
                "With no message from the server in the capture, so answers are unknown",
            ),
            (
                alone,
                "Not tied to any other leg, for lack of evidence, so perhaps one call \
                 is counted as several",
            ),
            (
                count(|leg| !leg.timed),
                "With messages that have no time, so no rule across messages is applied",
            ),
        ]
        .into_iter()
        .filter(|&(legs, _)| legs > 0)
        .map(|(legs, text)| format!("{text}: {}.", counted(legs, "leg")))
        .collect()
    }

    /// Each table with its first `limit` rows, and the number of rows left out.
    pub(super) fn tables(&self, clock: &mut Clock, limit: usize) -> [(Table, usize); 4] {
        let names = client_names(self.legs, self.hosts);
        let mut time = |leg: &LegStory, moment: Moment| {
            clock.text(leg.timed.then_some(moment.time), self.start)
        };

        let mut legs: Vec<_> = self.legs.iter().collect();
        legs.sort_by_key(|leg| leg.call);
        let columns = [
            ("Call", Right),
            ("Client", Left),
            ("Server", Left),
            ("User", Prose),
            ("Group", Prose),
            ("Msgs", Right),
        ];
        let legs = (
            Table::new(
                "Legs",
                columns,
                legs.iter().take(limit).map(|leg| leg_row(leg, self.hosts)),
            ),
            legs.len().saturating_sub(limit),
        );

        let (bursts, more) =
            self.in_order(&names, limit, |leg| &leg.bursts, |burst| Some(burst.grant));
        let columns = [
            ("Call", Right),
            ("Frame", Right),
            ("Time", Right),
            ("Talker", Left),
            ("Held", Right),
            ("Limit", Right),
            ("RTP", Right),
            ("Ended", Prose),
        ];
        let bursts = (
            Table::new(
                "Talk bursts",
                columns,
                bursts.into_iter().map(|entry| burst_row(entry, time(entry.0, entry.2.grant))),
            ),
            more,
        );

        let (requests, more) =
            self.in_order(&names, limit, |leg| &leg.requests, |request| Some(request.sent));
        let columns = [
            ("Call", Right),
            ("Frame", Right),
            ("Time", Right),
            ("From", Left),
            ("Priority", Right),
            ("Waited", Right),
            ("Outcome", Prose),
        ];
        let requests = (
            Table::new(
                "Requests",
                columns,
                requests.into_iter().map(|entry| request_row(entry, time(entry.0, entry.2.sent))),
            ),
            more,
        );

        let (sessions, more) = self.in_order(
            &names,
            limit,
            |leg| &leg.sessions,
            |session| session.connect.or(session.disconnect),
        );
        let columns = [
            ("Call", Right),
            ("Connect", Right),
            ("Client", Left),
            ("Session", Prose),
            ("Answer", Prose),
            ("Lasted", Right),
            ("Disconnect", Prose),
        ];
        [
            legs,
            bursts,
            requests,
            (
                Table::new(
                    "Pre-established sessions",
                    columns,
                    sessions.into_iter().map(session_row),
                ),
                more,
            ),
        ]
    }

    fn in_order<'a, T>(
        &'a self,
        names: &'a [String],
        limit: usize,
        of: fn(&LegStory) -> &Vec<T>,
        when: fn(&T) -> Option<Moment>,
    ) -> (Vec<OnLeg<'a, T>>, usize) {
        let mut entries: Vec<_> = self
            .legs
            .iter()
            .zip(names)
            .flat_map(|(leg, name)| of(leg).iter().map(move |entry| (leg, name.as_str(), entry)))
            .collect();
        entries.sort_by_key(|(leg, _, entry)| (leg.call, when(entry).map(|moment| moment.frame)));
        let more = entries.len().saturating_sub(limit);
        entries.truncate(limit);
        (entries, more)
    }

    pub(super) fn access(&self) -> Table {
        let AccessTimes { direct, queued } = AccessTimes::of(self.legs);
        let row = |name: &str, spread: &Spread, verdict: String| {
            let [median, high, most] =
                [spread.median()?, spread.percentile(95)?, spread.percentile(100)?].map(duration);
            Some([name.into(), grouped(spread.all().len() as u64), median, high, most, verdict])
        };
        let over = format!(
            "{} over {} ms",
            grouped(direct.over(self.max_access) as u64),
            self.max_access.as_millis()
        );
        let columns = [
            ("Requests", Left),
            ("Granted", Right),
            ("Median", Right),
            ("95th percentile", Right),
            ("Maximum", Right),
            ("KPI 1", Prose),
        ];
        Table::new(
            "Access time",
            columns,
            [row("not queued", &direct, over), row("queued", &queued, "does not apply".into())]
                .into_iter()
                .flatten(),
        )
    }
}

fn shown(value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| escaped(&value.to_string()))
}

fn leg_row(leg: &LegStory, hosts: Hosts) -> [String; 6] {
    let (server, group) = match leg.off_network {
        true => ("(off-network)".into(), hosts.endpoint(leg.peer)),
        false => (hosts.endpoint(leg.peer), shown(leg.group.as_deref())),
    };
    [
        leg.call.to_string(),
        hosts.endpoint(leg.client),
        server,
        shown(leg.user.as_deref()),
        group,
        grouped(leg.from_client + leg.to_client),
    ]
}

/// `revoked (Media burst too long), frame 2077`
pub(super) fn burst_end(burst: &Burst) -> String {
    let parts = [
        Some(burst.ended.describe().to_owned()),
        burst.cause.map(|cause| format!(" ({cause})")),
        burst.end.map(|end| format!(", frame {}", end.frame)),
        burst.implicit.then(|| "; granted in SDP".into()),
        burst.shared.then(|| "; shared floor".into()),
    ];
    parts.into_iter().flatten().collect()
}

fn burst_row((leg, name, burst): OnLeg<'_, Burst>, time: String) -> [String; 8] {
    let (held, limit) = (
        burst.length().filter(|_| leg.timed).map(duration),
        burst.limit.map(|seconds| format!("{seconds} s")),
    );
    [
        leg.call.to_string(),
        burst.grant.frame.to_string(),
        time,
        name.into(),
        shown(held),
        shown(limit),
        shown(burst.rtp_packets.map(grouped)),
        burst_end(burst),
    ]
}

/// `queued, then granted, frame 488`
pub(super) fn request_outcome(request: &Request) -> String {
    let parts = [
        request.implicit.then(|| "asked in SDP, ".to_owned()),
        (request.repeats > 0).then(|| format!("sent {} times, ", request.repeats + 1)),
        request.queued.then(|| "queued, then ".into()),
        Some(request.outcome.name().into()),
        request.cause.map(|cause| format!(" ({cause})")),
        (request.outcome == Outcome::Denied && request.cause.is_none())
            .then(|| " (no cause given)".into()),
        request.answer.map(|answer| format!(", frame {}", answer.frame)),
    ];
    parts.into_iter().flatten().collect()
}

fn request_row((leg, name, request): OnLeg<'_, Request>, time: String) -> [String; 7] {
    let waited = request.wait().filter(|_| leg.timed).map(duration);
    [
        leg.call.to_string(),
        request.sent.frame.to_string(),
        time,
        name.into(),
        shown(request.priority),
        shown(waited),
        request_outcome(request),
    ]
}

fn session_row((leg, name, session): OnLeg<'_, Session>) -> [String; 7] {
    let what = [
        shown(session.kind),
        shown(session.identity.as_deref()),
        shown(session.inviter.as_deref().map(|inviter| format!("from {inviter}"))),
    ];
    let lasted = session
        .connect
        .zip(session.disconnect)
        .filter(|_| leg.timed)
        .map(|(start, end)| duration(end.time - start.time));
    let ended = session.disconnect.map(|end| {
        format!("frame {}{}", end.frame, shown(session.cause.map(|cause| format!(" ({cause})"))))
    });
    let connect = shown(session.connect.map(|connect| connect.frame));
    [
        leg.call.to_string(),
        connect,
        name.into(),
        what.join(" ").trim().into(),
        shown(session.answer),
        shown(lasted),
        ended.unwrap_or("not seen".into()),
    ]
}
