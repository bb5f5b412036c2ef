//! Tells a second capture of a packet from a second sending.
//!
//! A sender that repeats itself does so a timer later, with a new IP ID, and is seen at the same
//! point. A copy keeps its ID, or comes at once, or is seen at another point, or lags as the
//! copies of other packets do.

use std::net::IpAddr;

use super::lag::RecurringLag;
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
    pub payload: Payload,
}

/// Whether the same payload could be sent twice by chance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Payload {
    Common,
    /// Not by one sender, since it has a Message Sequence Number.
    Numbered(u16),
    /// SIP, which has random tags.
    Unique,
}

/// How far the count of varying or equal IDs can go, so that one packet does not overturn it.
const MAX_ID_VARIATION: i8 = 2;

#[derive(Clone, Copy)]
struct Sender {
    /// Above 0 if its IDs vary, and below if they stay the same.
    id_variation: i8,
    last_id: u16,
    last_digest: u64,
    last_port: u16,
}

/// Which senders give each packet an IP ID of its own.
#[derive(Default)]
pub(super) struct IpIds {
    senders: RecentMap<IpAddr, Sender>,
}

impl IpIds {
    pub fn note(&mut self, fingerprint: &Fingerprint) {
        let Some(id) = fingerprint.sighting.ip_id else { return };
        let (address, port) = (fingerprint.route.source.ip(), fingerprint.route.source.port());
        let id_variation = match self.senders.get(&address) {
            None => 0,
            Some(sender) if sender.last_id != id => (sender.id_variation + 1).min(MAX_ID_VARIATION),
            // Behind a NAT, two clients that both count may send the same ID one after the other.
            Some(sender) if sender.id_variation > 0 && sender.last_port != port => {
                sender.id_variation
            }
            Some(sender) if sender.last_digest != fingerprint.digest => {
                (sender.id_variation - 1).max(-MAX_ID_VARIATION)
            }
            Some(sender) => sender.id_variation,
        };
        let sender =
            Sender { id_variation, last_id: id, last_digest: fingerprint.digest, last_port: port };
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

#[derive(Default)]
pub(super) struct Copies {
    by_id: RecentMap<(Route, u64, u16), Time>,
    /// The latest packet that was no copy.
    by_payload: RecentMap<(Route, u64), (Time, Sighting)>,
    /// How long after RTP its copies come, if they are the rule. RTP needs no IP ID to show that.
    lag_of_speech: Interval,
    lag_noted: Time,
    second_tap: SecondTap,
}

/// Finds a second tap with no RTP and no IP IDs to go by: questions and their answers come again
/// by one and the same delay. So do those of a test that runs in a loop, but then the numbered
/// ones do not, or their number stands still.
#[derive(Default)]
struct SecondTap {
    lag: RecurringLag,
    /// Where the last packet that came again was going.
    last_receiver: Option<IpAddr>,
    /// Of the numbered packets and SIP.
    came_first: u64,
    came_again: u64,
    /// A bit for each number that came again, modulo 64.
    numbers: u64,
}

impl SecondTap {
    const ENOUGH_ANSWERS: u64 = 6;
    const ENOUGH_NUMBERS: u32 = 4;

    fn note_again(
        &mut self,
        &Fingerprint { route, payload, digest, .. }: &Fingerprint,
        lag: Interval,
    ) {
        if lag <= COPY_AT_SAME_POINT {
            return;
        }
        self.came_again += u64::from(payload != Payload::Common);
        self.numbers |= match payload {
            Payload::Common => 0,
            Payload::Numbered(number) => 1 << (number % 64),
            Payload::Unique => 1 << (digest % 64),
        };
        if self.last_receiver.replace(route.destination.ip()) == Some(route.source.ip()) {
            self.lag.note(lag);
        }
    }

    fn lag(&self) -> Option<Interval> {
        let is_the_rule = 2 * self.came_again > self.came_first
            && self.numbers.count_ones() >= Self::ENOUGH_NUMBERS;
        self.lag.leading_by(Self::ENOUGH_ANSWERS).filter(|_| is_the_rule)
    }
}

impl Copies {
    /// A packet may have several copies, so the longest of the recent lags counts.
    pub fn note_lag_of_speech(&mut self, now: Time, lag: Interval) {
        if lag >= self.lag_of_speech || now - self.lag_noted > SAMPLES_KEPT {
            (self.lag_of_speech, self.lag_noted) = (lag, now);
        }
    }

    /// If the packet is a copy, how long after the original it came. `id` is its usable IP ID.
    pub fn lag(&mut self, fingerprint: &Fingerprint, id: Option<u16>) -> Option<Interval> {
        let Fingerprint { time, route, digest, sighting, payload } = *fingerprint;
        if let Some(id) = id {
            match self.by_id.get(&(route, digest, id)) {
                Some(&first) if time - first <= COPY_WITH_SAME_ID => return Some(time - first),
                _ => self.by_id.insert_for(COPY_WITH_SAME_ID, time, (route, digest, id), time),
            }
        }
        let recent = self
            .by_payload
            .get(&(route, digest))
            .filter(|(first, _)| time - *first <= COPY_AT_OTHER_POINT);
        if let Some(&(first, original)) = recent {
            let lag = time - first;
            let is_copy = match (original.point == sighting.point, original.ip_id == sighting.ip_id)
            {
                (true, false) => false,
                (true, true) => self.is_copy_at_same_point(fingerprint, lag),
                (false, false) => lag <= COPY_WITH_NEW_ID,
                (false, true) => true,
            };
            if is_copy {
                return Some(lag);
            }
        } else {
            self.second_tap.came_first += u64::from(payload != Payload::Common);
        }
        self.by_payload.insert_for(COPY_AT_OTHER_POINT, time, (route, digest), (time, sighting));
        None
    }

    fn is_copy_at_same_point(&mut self, fingerprint: &Fingerprint, lag: Interval) -> bool {
        self.second_tap.note_again(fingerprint, lag);
        lag <= self.second_tap.lag().unwrap_or_default().max(self.lag_of_speech)
            + COPY_AT_SAME_POINT
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the last of these IDs is usable. Each has another payload, and the ports take turns.
    fn is_usable(ids: &[u16], ports: u64) -> bool {
        let end = |count: u64| std::net::SocketAddr::from(([192, 0, 2, 1], (count % ports) as u16));
        let mut ip_ids = IpIds::default();
        let fingerprints = (0..).zip(ids).map(|(digest, &id)| Fingerprint {
            time: Time(0),
            route: Route { source: end(digest), destination: end(0) },
            digest,
            sighting: Sighting { ip_id: Some(id), ..Sighting::default() },
            payload: Payload::Common,
        });
        let told = fingerprints.map(|fingerprint| {
            ip_ids.note(&fingerprint);
            ip_ids.usable_id(&fingerprint).is_some()
        });
        told.last().unwrap()
    }

    #[test]
    fn one_coincidence_does_not_make_a_counting_sender_a_constant_one() {
        assert!(is_usable(&[7, 8, 9, 9], 1));
        assert!(!is_usable(&[7, 8, 9, 9, 9, 9], 1));
        assert!(!is_usable(&[9, 9], 1));
    }

    #[test]
    fn equal_ids_of_several_clients_behind_a_nat_stay_usable() {
        assert!(is_usable(&[7, 8, 9, 9, 9, 9], 4));
        assert!(!is_usable(&[9, 9], 2));
    }

    /// Of forty exchanges, a second apart, those that `again` picks come twice. Counts the copies.
    fn copies(payload: fn(u16) -> Payload, again: impl Fn(i64, bool) -> bool) -> usize {
        let [source, destination] = ["192.0.2.10:1", "192.0.2.1:1"].map(|it| it.parse().unwrap());
        let mut packets = Vec::new();
        for (second, is_answer) in (0..40).flat_map(|second| [(second, false), (second, true)]) {
            let route = Route { source, destination };
            let route = if is_answer { route.reversed() } else { route };
            let time = Time(0) + Interval::millis(1000 * second + 10 * i64::from(is_answer));
            let packet = Fingerprint {
                time,
                route,
                digest: second.cast_unsigned(),
                sighting: Sighting::default(),
                payload: payload(second as u16),
            };
            packets.push(packet);
            packets.extend(
                again(second, is_answer)
                    .then(|| Fingerprint { time: time + Interval::millis(700), ..packet }),
            );
        }
        packets.sort_by_key(|packet| packet.time);
        let mut copies = Copies::default();
        packets.iter().filter_map(|packet| copies.lag(packet, None)).count()
    }

    #[test]
    fn what_both_sides_do_with_most_packets_is_a_second_tap() {
        assert_eq!(copies(Payload::Numbered, |_, _| true), 80 - SecondTap::ENOUGH_ANSWERS as usize);
        assert_eq!(copies(|_| Payload::Common, |_, _| true), 0);
        assert_eq!(copies(|_| Payload::Numbered(1), |_, _| true), 0);
        assert_eq!(copies(Payload::Numbered, |_, is_answer| !is_answer), 0);
        assert_eq!(copies(Payload::Numbered, |second, _| second % 4 == 3), 0);
    }
}
