//! Mends what a later packet shows of a NAT: two legs are one client's, or a dialog was another's.

use crate::analysis::correlate::dialogs::{MAX_CANDIDATES, Match};
use crate::analysis::correlate::legs::{LegKey, only};
use crate::analysis::ids::LegId;
use crate::analysis::leg::{BurstEnd, Leg};
use crate::analysis::model::Model;
use crate::evidence::{Role, Stamp, Translation};
use crate::net::Route;

impl Model {
    /// A leg may have begun under the name that is now given up, because the copy of its first
    /// message was lost or could not be recognised. It takes the other name, unless a twin has
    /// that.
    pub fn translate(&mut self, Translation { other, kept }: Translation, at: Stamp) {
        let live = |route| {
            let (id, source) = self.legs.on(route)?;
            Some((self.legs.get(id).filter(|leg| leg.ended.is_none())?, source))
        };
        let Some((leg, source)) = live(other) else { return };
        let upward = if leg.ends.role(source) == Role::Client { kept } else { kept.reversed() };
        let (id, twin) = (leg.id, live(kept).map(|(twin, _)| twin.id));
        match twin {
            Some(twin) if twin == id => return,
            Some(twin) => self.supersede(id, twin, at),
            None => self.rename(id, upward),
        }
        let survivor = self.legs.get(twin.unwrap_or(id)).filter(|leg| leg.agreement.is_none());
        if let Some(id) = survivor.map(|leg| leg.id)
            && let Some((hop, client)) = self.dialog_for(upward)
        {
            self.bind(hop, id, client);
        }
    }

    /// Takes in the first message that a client sends on a leg. If the capture lacks the one that
    /// opened a new port in a NAT, the server's answer has begun a leg, and the SSRC now shows
    /// whose.
    pub(super) fn review_new_port(&mut self, id: LegId, at: Stamp) {
        let Some(leg) = self.legs.get(id).filter(|leg| leg.agreement.is_none()) else { return };
        let Route { source: client, destination: server } = leg.ends.route();
        let Some((ssrc, (began, _))) = leg.ends.ssrc(Role::Client).zip(leg.frames) else { return };
        // A dispatcher may have one SSRC on several ports, so only a leg that would mislead is
        // ended: one that holds the floor, or whose SDP would go on claiming the speech.
        let is_forerunner = |old: &&Leg| {
            old.ended.is_none()
                && (old.grants.held().is_some() || old.agreement.is_some())
                && old.ends.endpoint(Role::Server) == server
                && old.ends.ssrc(Role::Client) == Some(ssrc)
                && old.frames.is_some_and(|(_, last)| last < began)
        };
        let forerunner =
            only(self.legs.with(LegKey::Ssrc(client.ip(), ssrc)).filter(is_forerunner));
        if let Some(old) = forerunner.map(|old| old.id) {
            self.supersede(old, id, at);
        }
    }

    /// Ends a leg whose client goes on in another, which gets its dialogs if it has none.
    fn supersede(&mut self, old: LegId, new: LegId, at: Stamp) {
        let needs_dialogs = self.legs.get(new).is_some_and(|leg| leg.agreement.is_none());
        let Some(leg) = self.legs.get_mut(old) else { return };
        let client = leg.agreement.as_ref().map(|it| it.client).filter(|_| needs_dialogs);
        let hops = std::mem::take(&mut leg.hops);
        self.end_leg(old, BurstEnd::Unknown, at);
        for hop in hops {
            match client {
                Some(client) => self.bind(hop, new, client),
                None => self.hops.set_leg(hop, None),
            }
        }
    }

    /// A leg behind a NAT was given a dialog because each was the only one. If more legs than
    /// dialogs turn up there, somebody's SIP is missing, and it may be that leg's.
    pub(super) fn review_matches_behind_nat(&mut self, upward: Route) {
        let (client, server) = (upward.source.ip(), upward.destination);
        let legs = || self.legs.with(LegKey::Hosts(client, server)).filter(|it| it.ended.is_none());
        let dialogs = self.hops.matching(Match::Hidden(client, server)).count();
        if dialogs == 0 || dialogs == MAX_CANDIDATES || legs().count() <= dialogs {
            return;
        }
        let guessed: Vec<_> = legs().filter(|it| it.is_matched_by_host()).map(|it| it.id).collect();
        for id in guessed {
            self.unbind(id);
        }
    }
}
