//! The ways that one request took, and the SDP that went each way.
//!
//! A capture in the core shows a request before and after each proxy. A media relay puts its own
//! addresses into the SDP, so an answer belongs to the offer of its own hop.

use super::ids::DialogId;
use super::parsed::SipMessage;
use super::sdp::Sdp;
use crate::net::Route;
use crate::time::Moment;

/// For each list here. What goes beyond it takes the place of the newest entry.
const MAX_ENTRIES: usize = 16;

/// A message, where and when it was captured.
#[derive(Clone, Copy)]
pub(super) struct CapturedSip<'a> {
    pub at: Moment,
    pub route: Route,
    pub sip: &'a SipMessage,
}

/// SDP, and the message that first carried it.
#[derive(Clone, Copy, Debug)]
pub(super) struct StatedSdp {
    pub at: Moment,
    pub route: Route,
    pub sdp: Sdp,
}

/// The SDP in the request of a hop.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::large_enum_variant, reason = "it is copied freely, and an INVITE mostly has one")]
pub(super) enum Offer {
    Made(StatedSdp),
    Absent,
    /// The request is cut short, or was not captured.
    Unknown,
}

struct Hop {
    route: Route,
    via: u64,
    offer: Offer,
}

impl Hop {
    /// How well a message that went the request's way fits. Addresses change at a NAT, and a
    /// response may use other ports (RFC 3261 18.2.2), so either the Via or the hosts will do.
    fn fit(&self, route: Route, via: u64) -> Option<(bool, bool, bool)> {
        let fit = (self.via == via, same_hosts(self.route, route), self.route == route);
        (fit.0 || fit.1).then_some(fit)
    }
}

/// SDP in a response to an INVITE, which a later message settles.
#[derive(Clone, Copy)]
pub(super) struct Held {
    pub dialog: DialogId,
    pub hop: usize,
    pub stated: StatedSdp,
}

#[derive(Default)]
pub(super) struct Hops {
    /// The first is the one nearest to the requester.
    hops: Vec<Hop>,
    sightings: Vec<StatedSdp>,
    held: Vec<Held>,
    /// Dialogs, with digests of the offer and the answer that have been reported for them.
    reported: Vec<(DialogId, Option<u64>, Option<u64>)>,
}

impl Hops {
    /// Notes a request, and returns its offer.
    pub fn request(&mut self, request: CapturedSip<'_>) -> Offer {
        let CapturedSip { route, sip, .. } = request;
        let offer = match self.stated(request) {
            Some(stated) => Offer::Made(stated),
            None if sip.has_gaps() => Offer::Unknown,
            None => Offer::Absent,
        };
        let repeats = |hop: &&mut Hop| {
            hop.via == sip.via
                && match (hop.offer, offer) {
                    (Offer::Made(old), Offer::Made(new)) => old.sdp.digest == new.sdp.digest,
                    _ => true,
                }
        };
        match self.hops.iter_mut().find(repeats) {
            Some(hop @ Hop { offer: Offer::Unknown, .. }) => hop.offer = offer,
            Some(_) => {}
            None => push(&mut self.hops, Hop { route, via: sip.via, offer }),
        }
        offer
    }

    /// The index of the hop that a response came back on.
    pub fn answered_by(&mut self, response: CapturedSip<'_>) -> usize {
        let (route, via) = (response.route.reversed(), response.sip.via);
        self.best_fit(route, via).unwrap_or_else(|| {
            push(&mut self.hops, Hop { route, via, offer: Offer::Unknown });
            self.hops.len() - 1
        })
    }

    /// Of the hops that fit equally well, the first.
    pub fn best_fit(&self, route: Route, via: u64) -> Option<usize> {
        let hops = self.hops.iter().enumerate().rev();
        let fits = hops.filter_map(|(index, hop)| Some((index, hop.fit(route, via)?)));
        fits.max_by_key(|&(_, fit)| fit).map(|(index, _)| index)
    }

    pub fn offer(&self, hop: usize) -> Offer {
        self.hops[hop].offer
    }

    /// The message's SDP. If a proxy has only passed it on, it dates from its first sighting.
    pub fn stated(&mut self, message: CapturedSip<'_>) -> Option<StatedSdp> {
        let sdp = message.sip.sdp()?;
        if let Some(known) = self.sightings.iter().find(|known| known.sdp.digest == sdp.digest) {
            return Some(*known);
        }
        let stated = StatedSdp { at: message.at, route: message.route, sdp };
        push(&mut self.sightings, stated);
        Some(stated)
    }

    pub fn hold(&mut self, held: Held) {
        self.held.retain(|old| (old.dialog, old.hop) != (held.dialog, held.hop));
        push(&mut self.held, held);
    }

    pub fn held(&self, dialog: DialogId, hop: usize) -> Option<StatedSdp> {
        let held = self.held.iter().find(|held| (held.dialog, held.hop) == (dialog, hop));
        held.map(|held| held.stated)
    }

    /// The SDP of a response that this ACK or PRACK may answer, and the INVITE's own offer.
    /// With no Record-Route it passes the proxies by, and answers what reached its sender.
    pub fn awaiting(&self, answer: CapturedSip<'_>) -> (Option<StatedSdp>, Offer) {
        let dialog = answer.sip.dialog_id();
        let hop = self.hops.iter().position(|hop| same_hosts(hop.route, answer.route)).unwrap_or(0);
        (self.held(dialog, hop), self.hops.get(hop).map_or(Offer::Unknown, |hop| hop.offer))
    }

    /// Says whether this offer and answer are new for the dialog, and remembers them.
    pub fn is_new(
        &mut self,
        dialog: DialogId,
        offer: Option<StatedSdp>,
        answer: Option<StatedSdp>,
    ) -> bool {
        let digest = |stated: Option<StatedSdp>| stated.map(|stated| stated.sdp.digest);
        let (offer, answer) = (digest(offer), digest(answer));
        let is_known = self.reported.iter().any(|&(known, known_offer, known_answer)| {
            known == dialog && known_answer == answer && (offer.is_none() || known_offer == offer)
        });
        if !is_known {
            push(&mut self.reported, (dialog, offer, answer));
        }
        !is_known
    }

    pub fn forget_reports(&mut self, dialog: DialogId) {
        self.reported.retain(|&(known, ..)| known != dialog);
    }

    /// A measure of the memory in use.
    pub fn weight(&self) -> usize {
        self.hops.len() + self.sightings.len() + self.held.len()
    }
}

fn push<T>(list: &mut Vec<T>, entry: T) {
    list.truncate(MAX_ENTRIES - 1);
    list.reserve_exact(1);
    list.push(entry);
}

fn same_hosts(a: Route, b: Route) -> bool {
    (a.source.ip(), a.destination.ip()) == (b.source.ip(), b.destination.ip())
}
