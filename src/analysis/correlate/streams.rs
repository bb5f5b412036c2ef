//! Whose an RTP stream is: by SDP, or else by SSRC and address.

use std::cmp::Reverse;
use std::net::SocketAddr;

use super::ends::Mode;
use super::identity::Identity;
use super::legs::LegKey;
use super::link::{Reason, only, strongest};
use super::{Correlator, LegState};
use crate::analysis::ids::LegId;
use crate::evidence::Packet;
use crate::net::Route;
use crate::role::Role;
use crate::time::Time;
use crate::timing::SPEECH_AFTER_END;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Owner {
    #[default]
    Nobody,
    Talker(LegId),
    /// The server sends it, to a listener whose leg may not be known.
    Forwarded {
        listener: Option<LegId>,
        talker: Option<LegId>,
    },
}

/// A stream, and the packet that starts it or follows a pause.
#[derive(Clone, Copy)]
struct Stream<'a> {
    route: Route,
    ssrc: u32,
    packet: &'a Packet,
    now: Time,
}

impl<L: LegState> Correlator<L> {
    pub fn owner(&mut self, (route, ssrc): (Route, u32), packet: &Packet, now: Time) -> Owner {
        let stream = Stream { route, ssrc, packet, now };
        let declared_talker =
            likeliest_talker(self.by_sdp(stream, route), route, Reason::MediaPort);
        // The same packet with one end in common is a copy from the other side of a NAT.
        let speaker = self.speaking.get(&ssrc).and_then(|&id| self.legs.get(id));
        let origin = speaker.filter(|leg| {
            leg.speech.is_some_and(|(own, _)| {
                own.source != route.source && own.destination != route.destination
            })
        });
        let is_known = speaker.is_some_and(|leg| leg.has_sent(packet));
        let is_forwarded = is_known && origin.is_some();
        let declared_listener = self
            .by_sdp(stream, route.reversed())
            .max_by_key(|leg| (self.listens_to(leg, origin), leg.id));
        let by_ssrc = || {
            let legs = self
                .legs
                .with(LegKey::Ssrc(route.source.ip(), ssrc))
                .filter(|leg| may_have_speech(leg, now));
            likeliest_talker(legs, route, Reason::SameSsrc)
                .filter(|_| declared_listener.is_none() && !is_known)
        };
        if let Some((id, reason)) = declared_talker.or_else(by_ssrc) {
            self.start_talking(id, stream, reason);
            return Owner::Talker(id);
        }
        // A dispatcher's port may serve other calls than the one whose SDP has only that port.
        let is_certain = |leg: &&L| {
            origin.is_none() || server_media(leg).is_some() || self.listens_to(leg, origin)
        };
        let listener = declared_listener
            .filter(is_certain)
            .or_else(|| self.listener_on_host(stream, origin))
            .or(declared_listener)
            .map(|leg| leg.id);
        match origin.filter(|_| listener.is_some() || is_forwarded) {
            None if listener.is_none() => Owner::Nobody,
            talker => Owner::Forwarded { listener, talker: talker.map(|leg| leg.id) },
        }
    }

    /// The leg with a dialog whose client is sent speech or messages on this route, and whether it is speech.
    pub fn recipient(&self, route: Route) -> Option<(LegId, bool)> {
        let is_up = |leg: &&L| leg.ended.is_none() && leg.agreement.is_some();
        let by_media = self.legs.with(LegKey::Media(route.destination)).filter(is_up);
        let by_control = self
            .legs
            .on(route)
            .and_then(|(id, _)| self.legs.get(id))
            .filter(is_up)
            .filter(|leg| leg.ends.endpoint(Role::Client) == route.destination);
        only(by_media).map(|leg| (leg.id, true)).or(by_control.map(|leg| (leg.id, false)))
    }

    /// Whether speech to this client would be known as its own.
    pub fn would_see_speech_to(&self, leg: &Identity, has_had_some: bool) -> bool {
        let client = leg.ends.endpoint(Role::Client);
        let declared = leg.agreement.as_ref().and_then(|it| it.declared(Role::Client));
        // Elsewhere on its host, it is told from the others only by the talker's own SSRC.
        declared.is_some_and(|it| it.media.is_some() && it.control == Some(client))
            || !self.translated.contains(&client.ip())
                && (only(self.legs.of_host(client.ip())).is_some()
                    || has_had_some && self.is_distinct_on_host(leg))
    }

    fn start_talking(&mut self, id: LegId, stream: Stream<'_>, reason: Reason) {
        // A second route with the same packets is the other side of a NAT.
        if let Some(leg) = self.legs.get_mut(id).filter(|leg| !leg.has_sent(stream.packet)) {
            leg.identity_mut().speech = Some((stream.route, reason));
        }
        self.speaking.insert(stream.ssrc, id);
    }

    /// The legs whose SDP has the source of `upward` as the client's media port.
    fn by_sdp(&self, stream: Stream<'_>, upward: Route) -> impl Iterator<Item = &L> {
        let Stream { ssrc, now, .. } = stream;
        self.legs.with(LegKey::Media(upward.source)).filter(move |leg| {
            let uses_ssrc = [leg.ends.ssrc(Role::Client), leg.granted_ssrc].contains(&Some(ssrc));
            may_have_speech(leg, now)
                && (uses_ssrc
                    || server_media(leg).is_none_or(|it| it.port() == upward.destination.port()))
        })
    }

    fn listener_on_host(&self, stream: Stream<'_>, talker: Option<&L>) -> Option<&L> {
        let on_host = || {
            self.legs
                .of_host(stream.route.destination.ip())
                .filter(|leg| may_have_speech(leg, stream.now))
        };
        match talker {
            _ if self.translated.contains(&stream.route.destination.ip()) => None,
            Some(_) => on_host()
                .find(|leg| self.listens_to(leg, talker))
                .filter(|leg| self.is_distinct_on_host(leg)),
            None => only(on_host())
                .filter(|leg| leg.ends.endpoint(Role::Server).ip() == stream.route.source.ip()),
        }
    }

    fn listens_to(&self, leg: &Identity, talker: Option<&L>) -> bool {
        talker.is_some_and(|it| it.id != leg.id && self.call_now(it) == self.call_now(leg))
    }

    /// Whether no other leg of its call, or on its server's port, has the client's address.
    fn is_distinct_on_host(&self, leg: &Identity) -> bool {
        let Route { source: client, destination: server } = leg.ends.route();
        let is_alike = |other: &L| {
            other.ended.is_none()
                && other.id != leg.id
                && (other.ends.endpoint(Role::Server) == server
                    || self.call_now(other) == self.call_now(leg))
        };
        !self
            .legs
            .with(LegKey::Hosts(client.ip(), server))
            .chain(self.legs.of_host(client.ip()))
            .any(is_alike)
    }
}

fn may_have_speech(leg: &Identity, now: Time) -> bool {
    leg.ends.mode() == Mode::OnNetwork
        && leg.ended.is_none_or(|it| now - it.time <= SPEECH_AFTER_END)
}

fn server_media(leg: &Identity) -> Option<SocketAddr> {
    leg.agreement.as_ref()?.declared(Role::Server)?.media
}

/// Of the legs that fit a stream for this reason, as when a dispatcher is in several calls.
fn likeliest_talker<'a, L: LegState + 'a>(
    legs: impl Iterator<Item = &'a L>,
    route: Route,
    reason: Reason,
) -> Option<(LegId, Reason)> {
    let rank = |leg: &L| {
        (leg.ended.is_none(), server_media(leg) == Some(route.destination), leg.is_talking())
    };
    let distance = |leg: &L| {
        let control = leg.ends.route();
        u32::from(control.source.port().abs_diff(route.source.port()))
            + u32::from(control.destination.port().abs_diff(route.destination.port()))
    };
    let ranked: Vec<_> = legs.map(|leg| (rank(leg), Reverse(distance(leg)), leg.id)).collect();
    let certain = strongest(ranked.iter(), |it| it.0).map(|&(.., id)| (id, reason));
    certain.or_else(|| ranked.iter().max().map(|&(.., id)| (id, Reason::NearestPort)))
}
