//! Two legs of one call that both hold the floor.

use super::Leg;
use crate::analysis::{PATIENCE, Placed};
use crate::finding::Code;
use crate::time::{Interval, Time};

impl Leg {
    /// The finding, if `rival` was granted the floor of the same call earlier and still holds it.
    pub fn conflict_with(&self, rival: &Leg, now: Time) -> Option<Placed> {
        let (client, other) = (self.client()?, rival.client()?);
        let held = client.bursts.exclusive(client.bursts.held.as_ref()?.anchor.time)?;
        let earlier = other
            .bursts
            .exclusive(now.min(held.anchor.time + PATIENCE))
            .filter(|earlier| earlier.anchor.frame < held.anchor.frame)?;
        // One talker's grant can be seen on two hops, or on both sides of a NAT.
        let ends = |leg: &Leg| {
            [leg.client_side(), leg.client_side().other()].map(|side| leg.endpoint(side).ip())
        };
        let ([own_client, own_server], [other_client, other_server]) = (ends(self), ends(rival));
        let relayed = own_server != other_server
            && (own_client == other_server || other_client == own_server);
        let together = held.anchor.time - earlier.anchor.time <= Interval::millis(50);
        let same_talker = client.user.is_some() && client.user == other.user
            || together
                && (held.ssrc.is_some() && held.ssrc == earlier.ssrc
                    || client.ssrc.is_some() && client.ssrc == other.ssrc);
        (self.is_judged() && rival.is_judged() && !relayed && !same_talker).then(|| {
            let holder = rival.endpoint(rival.client_side());
            let text = format!(
                "the floor is granted although {holder} has held it since frame {}, and both keep it for more than 3 s",
                earlier.anchor.frame
            );
            Placed::across(held.anchor, Code::FloorConflict, text, &[earlier.anchor.frame])
        })
    }
}
