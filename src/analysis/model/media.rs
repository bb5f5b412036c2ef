//! Speech: what each talker sends, and which burst each listener is sent.

use super::History;
use crate::analysis::burst_streams::Attribution;
use crate::analysis::change::Change;
use crate::analysis::correlate::Owner;
use crate::analysis::ids::{BurstId, LegId};
use crate::analysis::leg::{Grant, Spurt};
use crate::analysis::model::Model;
use crate::evidence::{Evidence, Packet, Stamp, StreamId};
use crate::net::Route;
use crate::role::Role;
use crate::time::Time;
use crate::timing::{ANSWER_TIME, GRACE, LONGEST_WAIT, STREAM_RELINK};

#[derive(Clone, Copy, Default)]
pub(super) struct StreamOwner {
    stream: StreamId,
    owner: Owner,
    /// The owner is worked out again if a packet comes after this.
    good_until: Time,
}

/// A packet that the server sends on, as its talker sent it.
#[derive(Clone, Copy)]
pub(super) struct Recognised {
    talker: LegId,
    /// Its timestamp and digest, and its sequence number.
    marks: (u64, u16),
    provenance: Provenance,
}

/// What is known of where a forwarded packet came from.
#[derive(Clone, Copy)]
struct Provenance {
    burst: Option<BurstId>,
    /// When it reached the server.
    arrived: Option<Time>,
}

impl Model {
    #[inline]
    pub fn speech(&mut self, at: &Stamp, packet: &Packet, evidence: &Evidence) -> Attribution {
        self.tidied.1 += 1;
        let slot = packet.stream.slot();
        let is_good =
            |known: &StreamOwner| known.stream == packet.stream && at.time <= known.good_until;
        if !self.owners.get(slot).is_some_and(is_good) {
            self.find_owner(at.time, packet, evidence);
        }
        let known = &mut self.owners[slot];
        match known.owner {
            // These two run out, since the leg that they lack may yet turn up.
            Owner::Nobody => Attribution::NoBurst,
            Owner::Forwarded { listener: None, talker } => {
                self.provenance(talker, at, packet);
                Attribution::Copy
            }
            Owner::Forwarded { listener: Some(listener), talker } => {
                // Only the talker shows which of a host's calls the stream is for. Until that is
                // known, the owner is worked out again.
                if talker.is_some() {
                    known.good_until = at.time + STREAM_RELINK;
                }
                let burst = self.forwarded(listener, talker, at, packet);
                burst.map_or(Attribution::NoBurst, |burst| Attribution::Forwarded(listener, burst))
            }
            Owner::Talker(id) => {
                known.good_until = at.time + STREAM_RELINK;
                self.spoken(id, *at, *packet);
                Attribution::Spoken(id)
            }
        }
    }

    /// ICMP says that the port at the end of this route is closed.
    pub fn unreachable(&mut self, at: Stamp, route: Route) {
        let Some((id, is_speech)) = self.correlator.recipient(route) else { return };
        let Some(leg) = self.correlator.leg_mut(id) else { return };
        let has_just_had_speech =
            is_speech && leg.incoming.is_some_and(|run| at.time - run.last.time <= ANSWER_TIME);
        if let Some(listened) = leg
            .listened_bursts
            .last_mut()
            .filter(|it| has_just_had_speech && it.unreachable < it.packets)
        {
            listened.unreachable += 1;
        }
        if leg.last_unreachable.replace(at.time).is_none_or(|last| at.time - last > LONGEST_WAIT) {
            self.changes.push(Change::Unreachable(id, at, route));
        }
    }

    #[cold]
    fn find_owner(&mut self, now: Time, packet: &Packet, evidence: &Evidence) {
        let stream = evidence.stream(packet.stream);
        let owner =
            stream.map_or(Owner::Nobody, |stream| self.correlator.owner(stream, packet, now));
        self.has_speech |= owner != Owner::Nobody || evidence.has_rtp();
        if let Owner::Forwarded { listener, talker } = owner
            && let Some(leg) = listener.or(talker).and_then(|id| self.leg(id))
        {
            self.forwarding.insert(leg.ends.endpoint(Role::Server).ip(), ());
        }
        let slot = packet.stream.slot();
        if self.owners.len() <= slot {
            self.owners.resize(slot + 1, StreamOwner::default());
        }
        self.owners[slot] =
            StreamOwner { stream: packet.stream, owner, good_until: now + STREAM_RELINK };
    }

    #[inline(never)]
    fn spoken(&mut self, id: LegId, at: Stamp, packet: Packet) {
        let Some(leg) = self.correlator.leg_mut(id) else { return };
        // Only the results have the jitter.
        let agreement = leg.agreement.as_ref().filter(|_| self.history == History::Whole);
        let rate = agreement.and_then(|it| it.clock_rate(packet.payload_type));
        let uplink = leg.uplink.get_or_insert_default();
        self.recognised = None;
        if !uplink.add(at, packet) {
            return;
        }
        leg.last_seen = at;
        if let Some(grant) = leg.grants.all.last_mut().filter(|it| packet.is_speech || it.is_held())
        {
            grant.rtp.add(at, packet, rate);
            if grant.is_held() && packet.is_speech {
                grant.rtp.last_held = Some(at);
            }
        }
        let Some(notice) = leg.permission.notice().filter(|_| packet.is_speech) else { return };
        if at.time - notice.at.time <= GRACE || leg.requests.is_waiting() {
            return;
        }
        let is_same_notice = uplink.disregarded.is_some_and(|old| old.at == notice.at);
        // One lasting run is enough to show it, for each time that the client is told.
        let is_shown = is_same_notice && uplink.without_floor.is_some_and(|run| run.is_sustained());
        if !is_same_notice {
            uplink.disregarded = Some(notice);
            uplink.without_floor = None;
        }
        if !is_shown && Spurt::extend(&mut uplink.without_floor, at) {
            uplink.was_allowed = false;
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
                burst: self.burst_going_on(listener, packet),
                arrived: None,
            }),
        };
        let leg = self.correlator.leg_mut(listener)?;
        if leg.is_replaced() {
            // The leg that has taken its place gets the speech from now on.
            self.owners[packet.stream.slot()].good_until = Time::EARLIEST;
        }
        if packet.is_speech {
            Spurt::extend(&mut leg.incoming, *at);
        } else {
            leg.last_seen = *at;
        }
        let Some(burst) = burst else {
            if packet.is_speech {
                Spurt::extend(&mut leg.unannounced, *at);
            }
            return None;
        };
        // Only the results have transit times.
        let arrived = arrived.filter(|_| self.history == History::Whole);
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

    /// If this talker sent the packet: in which burst, and when.
    #[inline(never)]
    fn recognise(&mut self, id: LegId, at: Stamp, packet: &Packet) -> Option<Provenance> {
        let leg = self.correlator.leg_mut(id)?;
        let uplink = leg.uplink.as_mut()?;
        let likeness = uplink.recognise(packet, at.time)?;
        if packet.is_speech {
            uplink.note_forwarded(at, likeness);
        }
        // The server sends on only what it has allowed.
        if let Some((arrived, request)) = likeness.arrival().zip(leg.requests.current())
            && packet.is_speech
            && arrived > request.sent.time
            && leg
                .grants
                .all
                .last()
                .is_none_or(|it| it.end.is_some_and(|end| arrived - end.time > GRACE))
        {
            self.infer_grant(id, at);
        }
        let is_of = |grant: &&Grant| {
            packet.is_speech
                || grant.end.is_none_or(|end| likeness.arrival().is_some_and(|it| it <= end.time))
        };
        let burst = self.leg(id)?.grants.all.last().filter(is_of).map(|grant| grant.burst);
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
        for back in 0..self.call_now(listener)?.talkers.len() {
            let talker = *self.call_now(listener)?.talkers.iter().rev().nth(back)?;
            if talker != listener
                && let Some(found) = self.recognise(talker, at, packet)
            {
                return Some(found);
            }
        }
        None
    }

    /// For a packet that is known from nowhere, as when the server transcodes.
    fn burst_going_on(&self, listener: LegId, packet: &Packet) -> Option<BurstId> {
        let (_, floor) = self.call_now(listener)?.floor()?;
        let burst = floor.holder().filter(|holder| holder.leg != Some(listener))?.burst;
        // Comfort noise alone is the server's own keep-alive.
        (packet.is_speech || self.leg(listener)?.listened(burst)?.packets > 0).then_some(burst)
    }
}

fn marks(packet: &Packet) -> (u64, u16) {
    (u64::from(packet.timestamp) << 32 | u64::from(packet.digest), packet.sequence)
}
