//! What is told of each leg once the capture has ended.

use std::net::SocketAddr;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::Calls;
use super::floor::{Burst, Moment, Request};
use super::leg::{Client, Leg};
use super::roles::Side;
use super::{LegId, Session};
use crate::sip::Parameters;
use crate::time::{Interval, Time};

#[derive(Clone, Debug)]
pub(crate) struct LegStory {
    pub id: LegId,
    /// 1, 2, … in the order of the calls' first messages.
    pub call: usize,
    pub client: SocketAddr,
    /// The server, or where an off-network client sends to.
    pub peer: SocketAddr,
    pub off_network: bool,
    pub user: Option<Arc<str>>,
    pub group: Option<Arc<str>>,
    pub media: Option<SocketAddr>,
    pub parameters: Option<Parameters>,
    pub first: Moment,
    pub last: Time,
    pub timed: bool,
    pub from_client: u64,
    pub to_client: u64,
    pub encrypted: u64,
    pub requests: Vec<Request>,
    pub bursts: Vec<Burst>,
    pub sessions: Vec<Session>,
}

pub(super) fn tell(legs: impl Iterator<Item = (LegId, Leg)>, calls: &mut Calls) -> Vec<LegStory> {
    let legs: Vec<_> = legs.collect();
    // A party that only ever grants the floor is off-network too, if others on its address are.
    let groups: FxHashSet<_> = legs.iter().filter_map(|(_, leg)| leg.off_network_group()).collect();
    let mut stories: Vec<_> = legs
        .into_iter()
        .filter_map(|(id, leg)| {
            let group = leg.group_address().filter(|group| groups.contains(group));
            group
                .into_iter()
                .for_each(|group| calls.join(id, super::calls::Identity::OffNetwork(group)));
            story(id, leg, group.is_some())
        })
        .collect();
    stories.sort_by_key(|story| (story.first.frame, story.id));
    let mut numbers = FxHashMap::default();
    for story in &mut stories {
        let next = numbers.len() + 1;
        story.call = *numbers.entry(calls.representative(story.id)).or_insert(next);
    }
    stories
}

fn story(id: LegId, mut leg: Leg, off_network: bool) -> Option<LegStory> {
    let side = if off_network { Side(false) } else { leg.client_side() };
    let Client { user, announcement, requests, bursts, sessions, .. } = leg.take_client(side);
    let (requests, bursts) =
        if off_network { (Vec::new(), Vec::new()) } else { (requests.all, bursts.all) };
    // A leg with no message is told only if SDP gave it the floor.
    let first = leg.first.or(bursts.first().map(|burst| burst.grant))?;
    let announcement = announcement.as_deref();
    Some(LegStory {
        id,
        call: 0,
        client: leg.endpoint(side),
        peer: leg.endpoint(side.other()),
        off_network,
        user,
        group: sessions
            .0
            .iter()
            .find_map(|session| session.group.clone())
            .or(announcement.and_then(|sdp| sdp.group.clone())),
        media: announcement.and_then(|sdp| sdp.media),
        parameters: announcement.map(|sdp| sdp.parameters),
        first,
        last: leg.last_seen,
        timed: !leg.untimed,
        from_client: leg.sent[side.index()],
        to_client: leg.sent[side.other().index()],
        encrypted: leg.encrypted,
        requests,
        bursts,
        sessions: sessions.0,
    })
}

/// Some access times, in order.
#[derive(Debug, Default)]
pub(crate) struct Spread(Vec<Interval>);

impl Spread {
    pub fn all(&self) -> &[Interval] {
        &self.0
    }

    /// By nearest rank, so it is always a time that was measured.
    pub fn percentile(&self, percent: usize) -> Option<Interval> {
        self.0.get((self.0.len() * percent).div_ceil(100).checked_sub(1)?).copied()
    }

    pub fn median(&self) -> Option<Interval> {
        Some(Interval(self.percentile(50)?.0.midpoint(self.0[self.0.len() / 2].0)))
    }

    pub fn over(&self, limit: Interval) -> usize {
        self.0.len() - self.0.partition_point(|&access| access <= limit)
    }
}

/// From the first Floor Request to Floor Granted. Requests made in SDP are left out, since they
/// also wait for the call to be set up.
#[derive(Debug, Default)]
pub(crate) struct AccessTimes {
    pub direct: Spread,
    pub queued: Spread,
}

impl AccessTimes {
    pub fn of(legs: &[LegStory]) -> Self {
        let mut times = Self::default();
        for request in legs
            .iter()
            .filter(|leg| leg.timed)
            .flat_map(|leg| &leg.requests)
            .filter(|request| !request.implicit)
        {
            if request.queued { &mut times.queued } else { &mut times.direct }
                .0
                .extend(request.access());
        }
        times.direct.0.sort_unstable();
        times.queued.0.sort_unstable();
        times
    }
}
