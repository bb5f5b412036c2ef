//! Finds the legs that were just told of the same talker, which is what ties legs without SIP.

use std::collections::VecDeque;
use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::talker::Talker;
use crate::analysis::ids::LegId;
use crate::time::Time;
use crate::timing::{CROSSING, FAN_OUT};
use crate::uri::UriKey;

const MAX_MENTIONS: usize = 65_536;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::analysis) enum AnnouncedBy {
    Granted,
    Taken,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum TalkerSign {
    /// The server, and a digest of its whole Floor Taken.
    Verbatim(IpAddr, u64),
    Ssrc(u32),
    Name(UriKey),
    /// Some servers put the talker's SSRC in the header of Floor Taken.
    HeaderSsrc(u32),
}

/// A message that tells a leg who has the floor.
#[derive(Clone)]
pub(in crate::analysis) struct TalkerAnnouncement {
    pub told: AnnouncedBy,
    pub time: Time,
    pub leg: LegId,
    pub server: SocketAddr,
    pub header_ssrc: Option<u32>,
    pub digest: u64,
    /// The talker's SSRC in the message.
    pub ssrc: Option<u32>,
    pub talker: Talker,
}

impl TalkerAnnouncement {
    pub fn is_verbatim(&self, other: &Self) -> bool {
        (self.told, self.server.ip(), self.digest) == (other.told, other.server.ip(), other.digest)
    }

    /// Whether it is sent as if in another call: from another port, under another SSRC.
    pub fn looks_foreign_to(&self, other: &Self) -> bool {
        self.server != other.server && self.header_ssrc != other.header_ssrc
    }

    fn signs(&self) -> [Option<TalkerSign>; 4] {
        let names_somebody = self.ssrc.is_some() || self.talker.name().is_some();
        let verbatim = self.told == AnnouncedBy::Taken && names_somebody;
        let in_header = match self.told {
            AnnouncedBy::Granted => self.ssrc.filter(|_| self.ssrc != self.header_ssrc),
            AnnouncedBy::Taken => self.header_ssrc,
        };
        [
            verbatim.then(|| TalkerSign::Verbatim(self.server.ip(), self.digest)),
            self.talker.ssrc().map(TalkerSign::Ssrc),
            self.talker.name().map(TalkerSign::Name),
            in_header.map(TalkerSign::HeaderSsrc),
        ]
    }
}

#[derive(Default)]
pub(in crate::analysis) struct Talkers {
    latest: FxHashMap<(AnnouncedBy, TalkerSign), Arc<TalkerAnnouncement>>,
    by_age: VecDeque<Arc<TalkerAnnouncement>>,
}

impl Talkers {
    /// Takes in a mention, and returns those that seem to be of the same grant, the surest first.
    pub fn mention(
        &mut self,
        new: TalkerAnnouncement,
    ) -> (Arc<TalkerAnnouncement>, Vec<Arc<TalkerAnnouncement>>) {
        self.forget(new.time);
        let new = Arc::new(new);
        let mut same = Vec::new();
        for sign in new.signs().into_iter().flatten() {
            let partners: &[AnnouncedBy] = match (new.told, &sign) {
                (AnnouncedBy::Granted, _) | (AnnouncedBy::Taken, TalkerSign::Verbatim(..)) => {
                    &[AnnouncedBy::Taken]
                }
                (AnnouncedBy::Taken, TalkerSign::HeaderSsrc(_)) => &[AnnouncedBy::Granted],
                (AnnouncedBy::Taken, _) => &[AnnouncedBy::Granted, AnnouncedBy::Taken],
            };
            for &partner in partners {
                let Some(old) = self.latest.get(&(partner, sign.clone())) else { continue };
                let is_sure = matches!(sign, TalkerSign::Verbatim(..))
                    || partner != new.told && matches!(sign, TalkerSign::Ssrc(_));
                let window = if is_sure { FAN_OUT } else { CROSSING };
                if new.time - old.time <= window && !old.talker.differs_from(&new.talker) {
                    same.push(old.clone());
                }
            }
            self.latest.insert((new.told, sign), new.clone());
        }
        self.by_age.push_back(new.clone());
        (new, same)
    }

    fn forget(&mut self, now: Time) {
        let excess = self.by_age.len().saturating_sub(MAX_MENTIONS);
        let expired = self.by_age.partition_point(|old| now - old.time > FAN_OUT);
        for old in self.by_age.drain(..expired.max(excess)) {
            for sign in old.signs().into_iter().flatten() {
                let key = (old.told, sign);
                if self.latest.get(&key).is_some_and(|latest| Arc::ptr_eq(latest, &old)) {
                    self.latest.remove(&key);
                }
            }
        }
    }
}
