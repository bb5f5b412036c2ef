//! Links legs that were just told of the same talker, which is what makes a call without SIP.

use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use super::ends::Mode;
use super::identity::Identity;
use super::legs::LegKey;
use super::link::{Link, Reason};
use super::talker::Talker;
use super::{Correlator, LegState};
use crate::analysis::ids::{LegId, Member};
use crate::evidence::{FloorFields, Kind, Stamp};
use crate::recent_map::RecentMap;
use crate::role::Role;
use crate::time::Time;
use crate::timing::{CROSSING, FAN_OUT};
use crate::uri::UriKey;

/// What two announcements of one grant may have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sign {
    /// The server, and a digest of its whole Floor Taken.
    Identical(IpAddr, u64),
    Ssrc(u32),
    /// Some servers put the talker's SSRC in the header of Floor Taken.
    HeaderSsrc(u32),
    Name(UriKey),
}

/// A Floor Granted or a Floor Taken, which tells a leg who has the floor.
struct Announcement {
    is_grant: bool,
    time: Time,
    member: Member,
    server: SocketAddr,
    header_ssrc: Option<u32>,
    digest: u64,
    /// The talker's SSRC in the message.
    ssrc: Option<u32>,
    talker: Talker,
}

impl Announcement {
    fn of(leg: &Identity, time: Time, fields: &FloorFields) -> Option<Self> {
        let (is_grant, talker) = match fields.kind {
            Kind::Granted => (true, leg.talker(fields.ssrc)),
            Kind::Taken => (false, Talker::taken(fields)),
            _ => return None,
        };
        let FloorFields { header_ssrc, digest, ssrc, .. } = *fields;
        let member = leg.member().filter(|_| leg.ends.mode() != Mode::OffNetwork)?;
        let server = leg.ends.endpoint(Role::Server);
        Some(Self { is_grant, time, member, server, header_ssrc, digest, ssrc, talker })
    }

    /// The strongest first.
    fn signs(&self) -> impl Iterator<Item = Sign> + use<> {
        let names_somebody = self.ssrc.is_some() || self.talker.name().is_some();
        let in_header = match self.is_grant {
            true => self.ssrc.filter(|_| self.ssrc != self.header_ssrc),
            false => self.header_ssrc,
        };
        let signs = [
            (!self.is_grant && names_somebody)
                .then(|| Sign::Identical(self.server.ip(), self.digest)),
            self.talker.ssrc().map(Sign::Ssrc),
            in_header.map(Sign::HeaderSsrc),
            self.talker.name().map(Sign::Name),
        ];
        signs.into_iter().flatten()
    }

    /// The link to an earlier announcement with the same sign, if they can be of one grant.
    fn link(&self, old: &Self, sign: Sign) -> Option<Reason> {
        let has_grant = self.is_grant || old.is_grant;
        let (reason, window) = match sign {
            Sign::Identical(..) => (Reason::IdenticalTaken, FAN_OUT),
            Sign::Ssrc(_) => (Reason::TalkerSsrc, if has_grant { FAN_OUT } else { CROSSING }),
            Sign::HeaderSsrc(_) if has_grant => (Reason::HeaderSsrc, CROSSING),
            Sign::HeaderSsrc(_) => return None,
            Sign::Name(_) => (Reason::TalkerName, CROSSING),
        };
        (self.time - old.time <= window && !old.talker.differs_from(&self.talker)).then_some(reason)
    }

    /// Whether it is sent as if in another call: from another port, under another SSRC.
    fn looks_foreign_to(&self, other: &Self) -> bool {
        self.server != other.server && self.header_ssrc != other.header_ssrc
    }
}

/// The latest grant and the latest Floor Taken with each sign.
#[derive(Default)]
pub(super) struct Announcements(RecentMap<(bool, Sign), Arc<Announcement>, 65_536>);

impl<L: LegState> Correlator<L> {
    pub(super) fn link_by_talker(&mut self, id: LegId, at: Stamp, fields: &FloorFields) {
        let Some(new) = self.legs.get(id).and_then(|leg| Announcement::of(leg, at.time, fields))
        else {
            return;
        };
        // The first of a server's identical messages stands for them all.
        let first = new
            .signs()
            .next()
            .filter(|sign| matches!(sign, Sign::Identical(..)))
            .and_then(|sign| self.announcements.0.get(&(false, sign)));
        if let Some(first) = first
            .filter(|first| new.time - first.time <= CROSSING && first.member != new.member)
            .map(|first| first.member)
            && self.link_members(new.member, first, Link::new(Reason::IdenticalTaken, at.frame))
        {
            return;
        }
        let new = Arc::new(new);
        for sign in new.signs() {
            // Two grants are never of one burst.
            for &is_grant in if new.is_grant { &[false][..] } else { &[true, false] } {
                let Some(old) = self.announcements.0.get(&(is_grant, sign)) else { continue };
                let Some(reason) = new.link(old, sign).filter(|_| old.member != new.member) else {
                    continue;
                };
                let other = old.member;
                if reason == Reason::IdenticalTaken || !self.is_coincidence(&new, old) {
                    self.link_members(new.member, other, Link::new(reason, at.frame));
                }
            }
            self.announcements.0.insert_for(FAN_OUT, at.time, (new.is_grant, sign), new.clone());
        }
    }

    /// Says whether they are then in one call.
    fn link_members(&mut self, a: Member, b: Member, link: Link) -> bool {
        if self.legs.get(b.leg).is_none_or(|leg| leg.member() != Some(b)) {
            return false;
        }
        if !self.calls.are_certainly_together(a, b) {
            self.calls.join(a, b, link);
            if self.call_of(a) != self.call_of(b) {
                return false;
            }
        }
        if link.reason == Reason::IdenticalTaken
            && let Some(call) = self.calls.of_mut(a)
        {
            call.is_uniform = true;
        }
        true
    }

    /// The veto: whether two calls are more likely to have one talker at once, as a dispatcher may be.
    fn is_coincidence(&self, a: &Announcement, b: &Announcement) -> bool {
        let calls = self.calls.of(a.member).zip(self.calls.of(b.member));
        let Some((one, other)) = calls.filter(|&(one, other)| !std::ptr::eq(one, other)) else {
            return false;
        };
        let are_established = one.present.len() > 1 && other.present.len() > 1;
        let have_two_sessions = one.session().zip(other.session()).is_some_and(|(a, b)| a != b);
        // A name alone does not link two ports that each serve several legs, as that of a call does.
        let is_shared = |server| self.legs.with(LegKey::Server(server)).nth(1).is_some();
        let is_by_name = a.talker.ssrc().is_none() || a.talker.ssrc() != b.talker.ssrc();
        let would_be_identical = one.is_uniform || other.is_uniform;
        have_two_sessions && are_established
            || is_by_name && a.looks_foreign_to(b) && is_shared(a.server) && is_shared(b.server)
            || would_be_identical
                && (a.is_grant == b.is_grant || are_established || a.looks_foreign_to(b))
    }
}
