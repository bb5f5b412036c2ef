//! Mends what a later packet shows of a NAT: two legs are one client's, or a dialog was another's.

use crate::analysis::hops::{MAX_CANDIDATES, Match};
use crate::analysis::leg::BurstEnd;
use crate::analysis::legs::Clue;
use crate::analysis::model::Model;
use crate::evidence::{Role, Stamp, Translation};
use crate::net::Route;

impl Model {
    /// A leg may have begun under the name that is now given up, because the copy of its first
    /// message was lost or could not be recognised. It takes the other name, unless a twin has that.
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
            Some(_) => {
                self.unbind(id);
                self.end_leg(id, BurstEnd::Unknown, at);
            }
            None => self.rename(id, upward),
        }
        let survivor = self.legs.get(twin.unwrap_or(id)).filter(|leg| leg.agreement.is_none());
        if let Some(id) = survivor.map(|leg| leg.id)
            && let Some((hop, client)) = self.dialog_for(upward)
        {
            self.bind(hop, id, client);
        }
    }

    /// A leg behind a NAT was given a dialog because each was the only one. If more legs than dialogs
    /// turn up there, somebody's SIP is missing, and it may be that leg's.
    pub(super) fn review_matches_behind_nat(&mut self, upward: Route) {
        let (client, server) = (upward.source.ip(), upward.destination);
        let legs = || self.legs.with(Clue::Hosts(client, server)).filter(|it| it.ended.is_none());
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
