//! Tells a second capture of a packet from a second sending.
//!
//! A sender that repeats itself does so a timer later, with a new IP ID, and is seen at the same
//! point. A copy keeps its ID, or comes at once, or is seen at another point, or lags as the
//! copies of RTP do.

use std::net::IpAddr;

use crate::net::{Route, Sighting};
use crate::recent_map::RecentMap;
use crate::time::{Interval, Time};
use crate::timing::{
    COPY_AT_OTHER_POINT, COPY_AT_SAME_POINT, COPY_WITH_NEW_ID, COPY_WITH_SAME_ID, IDLE_KEPT,
    SAMPLES_KEPT,
};

/// A packet as this stage compares it.
#[derive(Clone, Copy)]
pub(super) struct Fingerprint {
    pub time: Time,
    pub route: Route,
    pub digest: u64,
    pub sighting: Sighting,
}

/// How far a habit can go, so that one packet does not overturn it. Behind a NAT, two clients that
/// both count may send the same ID one after the other.
const MAX_ID_VARIATION: i8 = 2;

#[derive(Clone, Copy)]
struct Sender {
    /// Above 0 if its IDs vary, and below if they stay the same.
    id_variation: i8,
    last_id: u16,
    last_digest: u64,
}

/// Which senders give each packet an IP ID of its own.
pub(super) struct IpIds {
    senders: RecentMap<IpAddr, Sender>,
}

impl IpIds {
    pub fn new() -> Self {
        Self { senders: RecentMap::default() }
    }

    pub fn note(&mut self, fingerprint: &Fingerprint) {
        let Some(id) = fingerprint.sighting.ip_id else { return };
        let address = fingerprint.route.source.ip();
        let id_variation = match self.senders.get(&address) {
            None => 0,
            Some(sender) if sender.last_id != id => (sender.id_variation + 1).min(MAX_ID_VARIATION),
            Some(sender) if sender.last_digest != fingerprint.digest => {
                (sender.id_variation - 1).max(-MAX_ID_VARIATION)
            }
            Some(sender) => sender.id_variation,
        };
        let sender = Sender { id_variation, last_id: id, last_digest: fingerprint.digest };
        self.senders.insert_for(IDLE_KEPT, fingerprint.time, address, sender);
    }

    /// The packet's ID, if it tells the packet from the others of its sender.
    pub fn usable_id(&self, fingerprint: &Fingerprint) -> Option<u16> {
        let id = fingerprint.sighting.ip_id?;
        match self
            .senders
            .get(&fingerprint.route.source.ip())
            .map_or(0, |sender| sender.id_variation)
        {
            1.. => (id != 0).then_some(id),
            // What a stack or a generator that does not count puts there.
            0 => (id > 1).then_some(id),
            ..0 => None,
        }
    }
}

pub(super) struct Copies {
    by_id: RecentMap<(Route, u64, u16), Time>,
    /// The latest packet that was no copy.
    by_payload: RecentMap<(Route, u64), (Time, Sighting)>,
    /// How long after RTP its copies come, if they are the rule. RTP needs no IP ID to show that.
    lag_of_speech: Interval,
    lag_noted: Time,
}

impl Copies {
    pub fn new() -> Self {
        Self {
            by_id: RecentMap::default(),
            by_payload: RecentMap::default(),
            lag_of_speech: Interval(0),
            lag_noted: Time::EARLIEST,
        }
    }

    /// A packet may have several copies, so the longest of the recent lags counts.
    pub fn note_lag_of_speech(&mut self, now: Time, lag: Interval) {
        if lag >= self.lag_of_speech || now - self.lag_noted > SAMPLES_KEPT {
            (self.lag_of_speech, self.lag_noted) = (lag, now);
        }
    }

    /// If the packet is a copy, how long after the original it came. `id` is its usable IP ID.
    pub fn lag(&mut self, fingerprint: &Fingerprint, id: Option<u16>) -> Option<Interval> {
        let Fingerprint { time, route, digest, sighting } = *fingerprint;
        if let Some(id) = id {
            match self.by_id.get(&(route, digest, id)) {
                Some(&first) if time - first <= COPY_WITH_SAME_ID => return Some(time - first),
                _ => self.by_id.insert_for(COPY_WITH_SAME_ID, time, (route, digest, id), time),
            }
        }
        if let Some(&(first, original)) = self.by_payload.get(&(route, digest)) {
            let has_new_id = original.ip_id != sighting.ip_id;
            let limit = match (original.point == sighting.point, has_new_id) {
                (true, true) => None,
                (true, false) => {
                    Some((self.lag_of_speech + COPY_AT_SAME_POINT).min(COPY_AT_OTHER_POINT))
                }
                (false, true) => Some(COPY_WITH_NEW_ID),
                (false, false) => Some(COPY_AT_OTHER_POINT),
            };
            if limit.is_some_and(|limit| time - first <= limit) {
                return Some(time - first);
            }
        }
        self.by_payload.insert_for(COPY_AT_OTHER_POINT, time, (route, digest), (time, sighting));
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the last of these IDs tells, if each is of another payload.
    fn is_usable(ids: &[u16]) -> bool {
        let end = "192.0.2.1:1".parse().unwrap();
        let mut ip_ids = IpIds::new();
        let fingerprints = (0..).zip(ids).map(|(digest, &id)| Fingerprint {
            time: Time(0),
            route: Route { source: end, destination: end },
            digest,
            sighting: Sighting { ip_id: Some(id), ..Sighting::default() },
        });
        let told = fingerprints.map(|fingerprint| {
            ip_ids.note(&fingerprint);
            ip_ids.usable_id(&fingerprint).is_some()
        });
        told.last().unwrap()
    }

    #[test]
    fn one_coincidence_does_not_make_a_counting_sender_a_constant_one() {
        assert!(is_usable(&[7, 8, 9, 9]));
        assert!(!is_usable(&[7, 8, 9, 9, 9, 9]));
        assert!(!is_usable(&[9, 9]));
    }
}
