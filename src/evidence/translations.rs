//! Learns that two routes are one, captured on both sides of a NAT.
//!
//! One packet from two sources shows it. One packet to two destinations is what any server sends,
//! so that shows it only if the two are known to be one host's, or just one of them is private.

use std::collections::VecDeque;
use std::net::{IpAddr, SocketAddr};

use rustc_hash::{FxHashMap, FxHashSet};

use super::copies::{Fingerprint, Payload};
use super::settled::Translation;
use crate::net::Route;
use crate::protocol::is_private;
use crate::recent_map::RecentMap;
use crate::time::Time;
use crate::timing::{IDLE_KEPT, SORT_WINDOW};

/// Of routes, and of pairs of hosts. Further ones are not learnt.
const MAX_LEARNT: usize = 250_000;

#[derive(Default)]
pub(super) struct Translations {
    /// The latest route of each payload and IP ID.
    recent: RecentMap<(u64, Option<u16>), (Time, Route)>,
    /// The sources of packets that were no copies, and their hosts.
    senders: RecentMap<SocketAddr, ()>,
    /// Two addresses of one host: the one that is used, and the other.
    hosts: FxHashSet<(IpAddr, IpAddr)>,
    kept_for: FxHashMap<Route, Route>,
    /// Routes that had a name and get another from this time, as when a client changes its port.
    renamed: VecDeque<(Time, Translation)>,
    /// For the caller to take.
    pub learnt: VecDeque<Translation>,
}

impl Translations {
    /// `id` is the packet's IP ID, if that tells it from others.
    pub fn note(&mut self, fingerprint: &Fingerprint, id: Option<u16>) {
        let key = (fingerprint.digest, fingerprint.sighting.ip_id);
        let earlier = self
            .recent
            .get(&key)
            .filter(|(time, _)| (fingerprint.time - *time).abs() <= SORT_WINDOW);
        // A proxy that sends SIP on adds a Via, so the very same SIP weighs as two signs.
        let signs = if fingerprint.payload == Payload::Unique { 2 } else { u8::from(id.is_some()) };
        match earlier.copied() {
            Some((time, first)) if self.is_translated(first, fingerprint.route, signs) => {
                self.learn(time.min(fingerprint.time), first, fingerprint.route);
            }
            Some((_, first)) if first.source == fingerprint.route.source => {}
            _ => {
                self.senders.insert_for(IDLE_KEPT, fingerprint.time, fingerprint.route.source, ());
                self.senders.insert_for(
                    IDLE_KEPT,
                    fingerprint.time,
                    host(fingerprint.route.source),
                    (),
                );
            }
        }
        self.recent.insert_for(
            SORT_WINDOW,
            fingerprint.time,
            key,
            (fingerprint.time, fingerprint.route),
        );
    }

    /// `signs` is how much speaks for one packet by its payload and its IP ID.
    fn is_translated(&self, first: Route, second: Route, signs: u8) -> bool {
        let are_one_host = |a: SocketAddr, b: SocketAddr| {
            a.ip() != b.ip()
                && (self.hosts.contains(&(a.ip(), b.ip()))
                    || self.hosts.contains(&(b.ip(), a.ip())))
        };
        match (first.source == second.source, first.destination == second.destination) {
            (false, true) => {
                let is_own_sender = self.senders.get(&second.source).is_some();
                signs
                    + u8::from(are_one_host(first.source, second.source))
                    + u8::from(!is_own_sender)
                    >= 2
            }
            (true, false) => {
                let (a, b) = (first.destination, second.destination);
                let are_two_hosts =
                    [a, b].iter().all(|end| self.senders.get(&host(*end)).is_some());
                let may_be_one = is_private(a.ip()) != is_private(b.ip()) && !are_two_hosts;
                signs > 0 && (are_one_host(a, b) || may_be_one)
            }
            _ => false,
        }
    }

    fn learn(&mut self, since: Time, first: Route, second: Route) {
        if self.kept_for.len() + self.renamed.len() >= MAX_LEARNT
            || self.canonical_route(first) == self.canonical_route(second)
        {
            return;
        }
        let (a, b) = if first.source == second.source {
            (first.destination.ip(), second.destination.ip())
        } else {
            (first.source.ip(), second.source.ip())
        };
        // A client's SDP has its private address.
        let keeps_second = match (is_private(a), is_private(b)) {
            (false, true) => true,
            (true, false) => false,
            _ => a != b && self.hosts.contains(&(b, a)),
        };
        let (kept, other) = if keeps_second { (second, first) } else { (first, second) };
        self.hosts.insert(if keeps_second { (b, a) } else { (a, b) });
        let translation = Translation { other, kept: self.canonical_route(kept) };
        if self.kept_for.contains_key(&other) {
            self.renamed.push_back((since, translation));
        } else {
            self.apply(translation);
        }
    }

    /// A translation is learnt as packets come in, while earlier ones still wait for their turn.
    /// Those keep the name that their route had.
    pub fn advance(&mut self, now: Time) {
        while let Some((_, translation)) = self.renamed.pop_front_if(|(since, _)| *since <= now) {
            self.apply(translation);
        }
    }

    fn apply(&mut self, Translation { other, kept }: Translation) {
        self.kept_for.insert(other, kept);
        self.kept_for.insert(other.reversed(), kept.reversed());
        self.learnt.push_back(Translation { other, kept });
    }

    pub fn canonical_route(&self, route: Route) -> Route {
        self.kept_for.get(&route).copied().unwrap_or(route)
    }

    /// In both directions.
    pub fn all(&self) -> impl Iterator<Item = Translation> {
        self.kept_for.iter().map(|(&other, &kept)| Translation { other, kept })
    }
}

/// Stands for any port of the address.
fn host(endpoint: SocketAddr) -> SocketAddr {
    SocketAddr::new(endpoint.ip(), 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::Sighting;
    use crate::wire::address;

    fn from(client: &str) -> Route {
        Route { source: address(client), destination: address("192.0.2.1:6002") }
    }

    fn capture_on(
        translations: &mut Translations,
        second: u16,
        routes: &[Route],
        payload: Payload,
    ) {
        for &route in routes {
            let sighting = Sighting { ip_id: Some(second), ..Sighting::default() };
            let time = Time(i64::from(second) * 1_000_000_000);
            let packet = Fingerprint { time, route, digest: 1, sighting, payload };
            translations.note(&packet, Some(second));
        }
    }

    #[test]
    fn the_private_address_names_the_route_whichever_side_is_captured_first() {
        let (inside, outside) = (from("10.0.0.1:4000"), from("203.0.113.7:2000"));
        for routes in [[inside, outside], [outside, inside]] {
            let mut translations = Translations::default();
            capture_on(&mut translations, 5, &routes, Payload::Common);
            assert_eq!(routes.map(|it| translations.canonical_route(it)), [inside; 2]);
        }
    }

    #[test]
    fn a_route_gets_a_new_name_only_from_the_packet_that_shows_it() {
        let [old, new, outside] = ["10.0.0.1:4000", "10.0.0.1:5000", "203.0.113.7:2000"].map(from);
        let mut translations = Translations::default();
        capture_on(&mut translations, 5, &[old, outside], Payload::Common);
        capture_on(&mut translations, 9, &[new, outside], Payload::Common);
        for (time, name) in [(8_999_999_999, old), (9_000_000_000, new)] {
            translations.advance(Time(time));
            assert_eq!(translations.canonical_route(outside), name);
        }
    }

    #[test]
    fn the_same_sip_from_two_sources_is_one_packet_although_each_has_sent_before() {
        let (inside, outside) = (from("10.0.0.1:5060"), from("203.0.113.7:2000"));
        for (payload, name) in [(Payload::Unique, inside), (Payload::Common, outside)] {
            let mut translations = Translations::default();
            capture_on(&mut translations, 5, &[outside], payload);
            capture_on(&mut translations, 6, &[inside, outside], payload);
            assert_eq!(translations.canonical_route(outside), name);
        }
    }
}
