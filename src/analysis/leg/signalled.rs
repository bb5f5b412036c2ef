//! What a leg knows only when the capture has its SIP: its media, and a floor negotiated in SDP.

use std::net::SocketAddr;
use std::rc::Rc;

use super::Leg;
use crate::analysis::dialogs::Announcement;
use crate::analysis::floor::{BurstEnd, Lost, Moment, Outcome};
use crate::analysis::roles::Side;
use crate::analysis::{Anchor, Options, Placed};
use crate::finding::Code;
use crate::net::Route;
use crate::sip::DialogId;

impl Leg {
    /// Takes in the SDP of the end `control`. Says whether it starts another call than before.
    pub fn announce(&mut self, control: SocketAddr, announcement: Rc<Announcement>) -> bool {
        let client = self.client_mut(Side(control != self.ends[0]));
        let new_call =
            client.announcement.as_ref().is_some_and(|old| old.dialog != announcement.dialog);
        if new_call {
            client.bursts.end(BurstEnd::Unknown, announcement.anchor, None, &mut Vec::new());
        }
        client.user = announcement.user.clone().or(client.user.take());
        client.bursts.media_known = announcement.media.is_some();
        // The leg's first message can be the grant.
        if let Some(burst) =
            client.bursts.all.last_mut().filter(|burst| {
                burst.end.is_none() && burst.grant.frame >= announcement.anchor.frame
            })
        {
            burst.rtp_packets = burst.rtp_packets.or(announcement.media.map(|_| 0));
        }
        client.announcement = Some(announcement);
        new_call
    }

    /// Whoever asks for the floor in SDP is the client, unless the messages say otherwise.
    pub fn expect_client(&mut self, side: Side) {
        self.roles.hint(side);
    }

    /// The floor was requested or granted in SDP.
    pub fn negotiated(
        &mut self,
        side: Side,
        request: Option<Anchor>,
        grant: Option<Anchor>,
        options: &Options,
    ) {
        let client = self.client_mut(side);
        // Floor Granted can overtake the SIP answer.
        let overtaken = |request: &Anchor| {
            client.bursts.all.last().is_some_and(|burst| burst.grant.frame > request.frame)
        };
        if let Some(request) = request.filter(|request| !overtaken(request)) {
            client.requests.add(request, None, true, options);
        }
        if let Some(grant) = grant {
            client.requests.close(Outcome::Granted, grant, None);
            client.bursts.grant(grant, None, options.history);
        }
    }

    /// A SIP BYE. Says whether it was for this leg's call.
    pub fn hang_up(&mut self, dialog: DialogId, anchor: Anchor, found: &mut Vec<Placed>) -> bool {
        if self.announcement().is_none_or(|announcement| announcement.dialog != dialog) {
            return false;
        }
        let (client, mut own) = (self.client_mut(self.client_side()), Vec::new());
        client.requests.close(Outcome::Cancelled, anchor, None);
        client.bursts.end(BurstEnd::Bye, anchor, None, &mut own);
        self.acks.forgive();
        self.pass_on(own, found);
        true
    }

    /// Counts a packet from the media port of `side`. If it is sent without the floor, says how that was lost.
    #[inline]
    pub fn rtp(&mut self, side: Side, at: Moment, packet: &[u8]) -> Option<Lost> {
        self.last_seen = at.time;
        self.clients[side.index()].as_mut()?.bursts.rtp(at, packet)
    }

    pub fn media_without_floor(
        &self,
        Moment { frame, time }: Moment,
        lost: Lost,
    ) -> Option<Placed> {
        let (client, server) = (self.client()?, self.client_side().other());
        // A grant may have gone unseen, if the server's direction is missing or a request is open.
        let media =
            client.announcement.as_ref()?.media.filter(|_| !client.requests.is_waiting())?;
        (self.sent[server.index()] > 0 && self.is_judged()).then(|| {
            let (seconds, name) = ((time - lost.time).as_seconds(), lost.message.unwrap_or_default());
            let text = format!(
                "the client should be silent after the {name} in frame {}, but sends RTP {seconds:.1} s later",
                lost.frame
            );
            let route = Some(Route { source: media, destination: self.endpoint(server) });
            let anchor =
                Anchor { serial: None, frame, time, route, protocol: "RTP", message: None, selected: lost.selected };
            Placed::across(anchor, Code::MediaWithoutFloor, text, &[lost.frame])
        })
    }
}
