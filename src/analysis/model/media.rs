//! Speech: whose each RTP stream is, by SDP or else by SSRC and address, and who is sent it.

use std::net::SocketAddr;

use crate::analysis::burst_streams::Attribution;
use crate::analysis::change::Change;
use crate::analysis::correlate::legs::{LegKey, only};
use crate::analysis::ids::{BurstId, LegId};
use crate::analysis::leg::{Leg, Mode, Spurt, UplinkRtp};
use crate::analysis::model::{Model, Owner, Provenance, Recognised, StreamOwner};
use crate::evidence::{Evidence, Packet, Role, Stamp};
use crate::net::Route;
use crate::time::Time;
use crate::timing::{GRACE, SPEECH_AFTER_END, STREAM_RELINK};

const MAX_SPEAKING: usize = 500_000;

impl Model {
    #[inline]
    pub fn speech(&mut self, at: &Stamp, packet: &Packet, evidence: &Evidence) -> Attribution {
        self.tidied.1 += 1;
        let slot = packet.stream.slot();
        let is_good =
            |claim: &StreamOwner| claim.stream == packet.stream && at.time <= claim.good_until;
        if !self.claims.get(slot).is_some_and(is_good) {
            self.claim(at.time, packet, evidence);
        }
        let claim = &mut self.claims[slot];
        match claim.owner {
            // These two claims run out, since the leg that they lack may yet turn up.
            Owner::Nobody => Attribution::NoBurst,
            Owner::Forwarded { listener: None, talker } => {
                self.provenance(talker, at, packet);
                Attribution::Copy
            }
            Owner::Forwarded { listener: Some(listener), talker } => {
                claim.good_until = at.time + STREAM_RELINK;
                let burst = self.forwarded(listener, talker, at, packet);
                burst.map_or(Attribution::NoBurst, |burst| Attribution::Heard(listener, burst))
            }
            Owner::Talker(id) => {
                claim.good_until = at.time + STREAM_RELINK;
                self.rtp(id, *at, *packet);
                Attribution::Spoken(id)
            }
        }
    }

    #[cold]
    fn claim(&mut self, now: Time, packet: &Packet, evidence: &Evidence) {
        self.has_speech = true;
        let stream = evidence.stream(packet.stream);
        let owner =
            stream.map_or(Owner::Nobody, |(route, ssrc)| self.owner(route, ssrc, now, packet));
        match (owner, stream) {
            (Owner::Talker(id), Some((route, ssrc))) => self.start_uplink(id, route, ssrc, packet),
            (Owner::Forwarded { listener, talker }, _) => {
                let leg = listener.or(talker).and_then(|id| self.legs.get(id));
                self.forwarding.extend(leg.map(|leg| leg.ends.endpoint(Role::Server).ip()));
            }
            _ => {}
        }
        let slot = packet.stream.slot();
        if self.claims.len() <= slot {
            self.claims.resize(slot + 1, StreamOwner::default());
        }
        self.claims[slot] =
            StreamOwner { stream: packet.stream, owner, good_until: now + STREAM_RELINK };
    }

    fn start_uplink(&mut self, id: LegId, route: Route, ssrc: u32, packet: &Packet) {
        let Some(leg) = self.legs.get_mut(id) else { return };
        let uplink = leg.uplink.get_or_insert_with(|| Box::new(UplinkRtp::new(route)));
        if uplink.with_header(packet).is_none() {
            uplink.route = route;
        }
        if self.speaking.len() >= MAX_SPEAKING {
            self.speaking.clear();
        }
        self.speaking.insert(ssrc, id);
    }

    fn owner(&self, route: Route, ssrc: u32, now: Time, packet: &Packet) -> Owner {
        let is_live = |leg: &&Leg| {
            leg.ends.mode() == Mode::OnNetwork
                && leg.ended.is_none_or(|it| now - it.time <= SPEECH_AFTER_END)
        };
        let by_sdp = |own: SocketAddr, other: SocketAddr| {
            let fits = move |leg: &&Leg| {
                server_media(leg).is_none_or(|it| it.port() == other.port()) || uses(leg, ssrc)
            };
            self.legs.with(LegKey::Media(own)).filter(is_live).filter(fits)
        };
        if let Some(leg) = likeliest_talker(by_sdp(route.source, route.destination), route) {
            return Owner::Talker(leg.id);
        }
        // The same packet with one end in common is a copy from the other side of a NAT.
        let talker = self.speaking.get(&ssrc).and_then(|&id| self.legs.get(id)).filter(|leg| {
            leg.uplink.as_ref().is_some_and(|uplink| {
                uplink.route.source != route.source && uplink.route.destination != route.destination
            })
        });
        let has_sent_it =
            |leg: &Leg| leg.uplink.as_ref().is_some_and(|it| it.with_header(packet).is_some());
        let is_of_talker =
            |leg: &&Leg| talker.is_some_and(|it| it.id != leg.id && it.call() == leg.call());
        let declared =
            by_sdp(route.destination, route.source).max_by_key(|leg| (is_of_talker(leg), leg.id));
        if declared.is_none() && !talker.is_some_and(has_sent_it) {
            let by_ssrc = self.legs.with(LegKey::Ssrc(route.source.ip(), ssrc)).filter(is_live);
            if let Some(leg) = likeliest_talker(by_ssrc, route) {
                return Owner::Talker(leg.id);
            }
        }
        let on_host = || self.legs.of_host(route.destination.ip()).filter(is_live);
        let is_from_server = |leg: &&Leg| leg.ends.endpoint(Role::Server).ip() == route.source.ip();
        let listener = declared
            .or_else(|| on_host().find(is_of_talker).filter(|leg| self.is_distinct_on_host(leg)))
            .or_else(|| only(on_host()).filter(is_from_server).filter(|_| talker.is_none()))
            .map(|leg| leg.id);
        match talker.filter(|leg| listener.is_some() || has_sent_it(leg)) {
            None if listener.is_none() => Owner::Nobody,
            talker => Owner::Forwarded { listener, talker: talker.map(|leg| leg.id) },
        }
    }

    #[inline(never)]
    fn rtp(&mut self, id: LegId, at: Stamp, packet: Packet) {
        let Some(leg) = self.legs.get_mut(id) else { return };
        let rate = leg.agreement.as_ref().and_then(|it| it.clock_rate());
        let Some(uplink) = &mut leg.uplink else { return };
        self.recognised = None;
        if !uplink.add(at.time, packet) {
            return;
        }
        leg.last_seen = at;
        if let Some(grant) = leg.grants.all.last_mut() {
            grant.rtp.add(at, packet, rate);
            if grant.is_held() {
                grant.rtp.last_held = Some(at);
            }
        }
        let Some(notice) = leg.permission.notice() else { return };
        if at.time - notice.at.time <= GRACE || leg.requests.is_waiting() {
            return;
        }
        let is_same_notice = uplink.disregarded.is_some_and(|old| old.at == notice.at);
        // One lasting run is enough to show it, for each time that the client is told.
        let is_shown = is_same_notice && uplink.stray.is_some_and(|run| run.is_sustained());
        if !is_same_notice {
            uplink.disregarded = Some(notice);
            uplink.stray = None;
        }
        if !is_shown && Spurt::extend(&mut uplink.stray, at) {
            uplink.is_stray_forwarded = false;
            self.changes.push(Change::MediaWithoutFloor(id, at));
        }
    }

    #[inline]
    fn forwarded(
        &mut self,
        listener: LegId,
        likely: Option<LegId>,
        at: &Stamp,
        packet: &Packet,
    ) -> Option<BurstId> {
        let Provenance { burst, arrived } = match self.provenance(likely, at, packet) {
            Some(provenance) => provenance,
            None => self.search_talkers(listener, *at, packet).unwrap_or_else(|| Provenance {
                burst: self.burst_going_on(listener),
                arrived: None,
            }),
        };
        let leg = self.legs.get_mut(listener)?;
        leg.last_seen = *at;
        Spurt::extend(&mut leg.incoming, *at);
        let burst = burst?;
        // Only the story tells of transit times.
        let arrived = arrived.filter(|_| self.archive.is_some());
        leg.listened_mut(burst, at.time).add(at, packet, arrived.map(|arrived| at.time - arrived));
        Some(burst)
    }

    /// If the talker that the packet's SSRC points to has sent it.
    #[inline]
    fn provenance(
        &mut self,
        likely: Option<LegId>,
        at: &Stamp,
        packet: &Packet,
    ) -> Option<Provenance> {
        let talker = likely?;
        match &self.recognised {
            Some(last) if last.talker == talker && last.marks == marks(packet) => {
                Some(last.provenance)
            }
            _ => self.recognise(talker, *at, packet),
        }
    }

    /// If this talker sent the packet: in which turn, and when.
    #[inline(never)]
    fn recognise(&mut self, id: LegId, at: Stamp, packet: &Packet) -> Option<Provenance> {
        let leg = self.legs.get_mut(id)?;
        let uplink = leg.uplink.as_mut()?;
        let likeness = uplink.recognise(packet, at.time)?;
        uplink.note_forwarded(at, likeness);
        // The server sends on only what it has allowed.
        if let Some((arrived, request)) = likeness.arrival().zip(leg.requests.current())
            && arrived > request.sent.time
            && leg
                .grants
                .all
                .last()
                .is_none_or(|it| it.end.is_some_and(|end| arrived - end.time > GRACE))
        {
            self.infer_grant(id, at);
        }
        let burst = self.legs.get(id)?.grants.all.last().map(|grant| grant.burst);
        let provenance = Provenance { burst, arrived: likeness.arrival() };
        self.recognised = Some(Recognised { talker: id, marks: marks(packet), provenance });
        Some(provenance)
    }

    /// Where the server has rewritten the SSRC, any recent talker of the call may be the source.
    #[cold]
    fn search_talkers(
        &mut self,
        listener: LegId,
        at: Stamp,
        packet: &Packet,
    ) -> Option<Provenance> {
        let call = self.legs.get(listener)?.call()?;
        for back in 0..self.calls.get(call)?.talkers.len() {
            let talker = *self.calls.get(call)?.talkers.iter().rev().nth(back)?;
            if talker != listener
                && let Some(found) = self.recognise(talker, at, packet)
            {
                return Some(found);
            }
        }
        None
    }

    /// For a packet that is known from nowhere, as when the server transcodes.
    fn burst_going_on(&self, listener: LegId) -> Option<BurstId> {
        let (_, floor) = self.calls.get(self.legs.get(listener)?.call()?)?.floor()?;
        floor.holder().filter(|holder| holder.leg != Some(listener)).map(|holder| holder.burst)
    }
}

fn marks(packet: &Packet) -> (u16, u32, u32) {
    (packet.sequence, packet.timestamp, packet.digest)
}

fn server_media(leg: &Leg) -> Option<SocketAddr> {
    leg.agreement.as_ref()?.declared(Role::Server)?.media
}

fn uses(leg: &Leg, ssrc: u32) -> bool {
    let assigned = leg.grants.all.last().and_then(|grant| grant.ssrc);
    leg.ends.ssrc(Role::Client) == Some(ssrc) || assigned == Some(ssrc)
}

/// Of the legs that a stream may belong to, as when a dispatcher is in several calls.
fn likeliest_talker<'a>(legs: impl Iterator<Item = &'a Leg>, route: Route) -> Option<&'a Leg> {
    legs.max_by_key(|leg| {
        let control = leg.ends.route();
        let distance = u32::from(control.source.port().abs_diff(route.source.port()))
            + u32::from(control.destination.port().abs_diff(route.destination.port()));
        let is_declared = server_media(leg) == Some(route.destination);
        (
            leg.ended.is_none(),
            is_declared,
            leg.grants.held().is_some(),
            std::cmp::Reverse(distance),
            leg.id,
        )
    })
}
