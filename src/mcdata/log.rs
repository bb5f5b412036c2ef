//! Every sighting of an MCData message or of a notification for it, by their IDs.

use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::body::{Body, DataId};
use super::message::{DataMessage, Recipient, Sighting, Sightings};
use crate::net::Route;
use crate::protocol::Message;
use crate::recent_map::RecentMap;
use crate::role::Role;
use crate::sip::{CallId, Service, Transaction};
use crate::time::{Moment, Time};
use crate::user_ids::UserIds;

/// Beyond this many sightings in all, or of one message, further ones are only counted.
const MAX_SIGHTINGS: usize = 2_000_000;
const MAX_OF_ONE_MESSAGE: usize = 30_000;

/// A SIP message, by its frame and its Call-ID, since one frame of TCP may hold several.
type Carrier = (u64, CallId);

#[derive(Default)]
pub(crate) struct DataLog {
    by_id: FxHashMap<DataId, Sightings>,
    /// The sightings in each SIP request: the ID, and the index.
    by_carrier: FxHashMap<Carrier, Vec<(DataId, usize)>>,
    /// The last SIP message. Its bodies follow it.
    carrier: Option<Carrier>,
    /// The latest INVITE of MCData, by the address of its client. It names the parties of MSRP.
    sessions: RecentMap<IpAddr, Arc<Transaction>, 50_000>,
    /// The route and the IDs of the last offer, whose text comes in a body of its own.
    last_offer: Option<(Route, DataId)>,
    users: UserIds,
    count: usize,
    /// Sightings beyond the limit.
    pub refused: u64,
    /// Signalling bodies whose IDs could not be read, and when the last came.
    pub unreadable: u64,
    pub last_unreadable: Option<Time>,
}

impl DataLog {
    #[inline]
    pub fn begin_sip(&mut self, frame: u64, call: CallId) {
        self.carrier = Some((frame, call));
    }

    /// Takes a body of the last SIP message, or from MSRP.
    pub fn add(&mut self, at: Moment, route: Route, message: &Message, selected: bool) {
        let call = self.carrier.filter(|&(frame, _)| frame == at.frame).map(|(_, call)| call);
        let (id, offer, disposition, named) = match Body::of(message) {
            Body::Offer(id, offer, named) => (id, Some(offer), None, named),
            Body::Notification(id, disposition, named) => (id, None, Some(disposition), named),
            Body::Payload(text) => return self.add_text(route, text),
            Body::Unreadable => {
                self.unreadable += 1;
                (self.last_unreadable, self.last_offer) = (Some(at.time), None);
                return;
            }
            Body::Other => return,
        };
        self.last_offer = offer.is_some().then(|| (route, id.clone()));
        let known = self.by_id.get(&id).map_or(0, |sightings| sightings.all.len());
        if self.count == MAX_SIGHTINGS || known == MAX_OF_ONE_MESSAGE {
            self.refused += 1;
            return;
        }
        self.count += 1;
        let mut sighting =
            Sighting { at, route, call, disposition, named, selected, sip: None, sender: None };
        let sightings = self.by_id.entry(id.clone()).or_default();
        match call {
            Some(call) => {
                self.by_carrier
                    .entry((at.frame, call))
                    .or_default()
                    .push((id, sightings.all.len()));
            }
            None => {
                let ends = [(route.source, Role::Client), (route.destination, Role::Server)];
                let session = |(end, sender): (SocketAddr, _)| {
                    Some((self.sessions.get(&end.ip())?.clone(), sender))
                };
                (sighting.sip, sighting.sender) = ends.into_iter().find_map(session).unzip();
            }
        }
        sightings.offer = sightings.offer.take().or(offer);
        sightings.all.push(sighting);
        sightings.summary.take();
    }

    fn add_text(&mut self, route: Route, text: Option<String>) {
        let last = self.last_offer.take().filter(|(last, _)| *last == route);
        if let Some(offer) = last.and_then(|(_, id)| self.by_id.get_mut(&id)?.offer.as_mut()) {
            offer.text = offer.text.take().or(text);
        }
    }

    /// Gives the bodies of a request its parties and its outcome.
    pub fn add_transaction(&mut self, transaction: &Arc<Transaction>) {
        if transaction.service != Service::Mcdata {
            return;
        }
        self.users.add(transaction.sip_identity.as_deref(), transaction.user.as_ref());
        if transaction.method.name() == "INVITE" {
            let Route { source, destination } = transaction.route;
            let is_incoming = transaction.requester == Some(Role::Server);
            self.sessions
                .insert(if is_incoming { destination } else { source }.ip(), transaction.clone());
        }
        let carrier = (transaction.request.frame, transaction.own_call);
        for (id, index) in self.by_carrier.get(&carrier).into_iter().flatten() {
            let Some(sightings) = self.by_id.get_mut(id) else { continue };
            let Some(sighting) = sightings.all.get_mut(*index) else { continue };
            (sighting.sip, sighting.sender) = (Some(transaction.clone()), transaction.requester);
            sightings.summary.take();
        }
    }

    /// The message that this request brought to a recipient, as far as it is known yet.
    pub fn delivery(&self, request: &Arc<Transaction>) -> Option<(&DataMessage, &Recipient)> {
        let (id, _) = self.by_carrier.get(&(request.request.frame, request.own_call))?.first()?;
        let sightings = self.by_id.get(id).filter(|_| self.refused == 0)?;
        let message = sightings
            .summary
            .get_or_init(|| sightings.summarise(id, &self.users).map(Box::new))
            .as_deref()?;
        let is_brought =
            |it: &&Recipient| it.request.as_ref().is_some_and(|it| Arc::ptr_eq(it, request));
        Some((message, message.recipients.iter().find(is_brought)?))
    }

    /// Forgets the messages of which nothing has been seen since.
    pub fn forget_before(&mut self, time: Time) {
        self.by_id.retain(|_, it| it.all.last().is_some_and(|last| last.at.time >= time));
        self.by_carrier
            .retain(|_, places| places.iter().any(|(id, _)| self.by_id.contains_key(id)));
        self.count = self.by_id.values().map(|sightings| sightings.all.len()).sum();
    }

    pub fn finish(self) -> DataResults {
        let mut messages: Vec<_> =
            self.by_id.iter().filter_map(|(id, it)| it.summarise(id, &self.users)).collect();
        messages
            .sort_by(|a, b| (a.first.frame, &a.id.message).cmp(&(b.first.frame, &b.id.message)));
        let only_notified = self.by_id.len() - messages.len();
        DataResults { messages, only_notified, unreadable: self.unreadable }
    }
}

#[derive(Default)]
pub(crate) struct DataResults {
    /// In the order of their frames.
    pub messages: Vec<DataMessage>,
    /// Messages of which the capture has only notifications.
    pub only_notified: usize,
    /// Signalling bodies whose IDs could not be read.
    pub unreadable: u64,
}
