//! What became of one short message or file offer, worked out from its sightings.

use std::cell::OnceCell;
use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::body::{DataId, Disposition, Offer};
use crate::net::Route;
use crate::role::Role;
use crate::sip::{self, CallId, Transaction};
use crate::time::Moment;
use crate::uri::UriKey;
use crate::user_ids::UserIds;

/// One body with the message's IDs: the message on its way to the server or to a recipient, or a
/// notification.
pub(super) struct Sighting {
    pub at: Moment,
    pub route: Route,
    /// `None` in MSRP.
    pub call: Option<CallId>,
    /// `None` for the message itself.
    pub disposition: Option<Disposition>,
    /// The body's Sender ID.
    pub named: Option<Arc<str>>,
    pub selected: bool,
    /// The transaction that it began, or the INVITE of its MSRP session. A retransmission, and the
    /// same request after a proxy, have none.
    pub sip: Option<Arc<Transaction>>,
    pub sender: Option<Role>,
}

#[derive(Default)]
pub(super) struct Sightings {
    pub offer: Option<Offer>,
    /// In order of time.
    pub all: Vec<Sighting>,
    /// Of all the sightings so far, if it has been asked for since the last.
    pub summary: OnceCell<Option<Box<DataMessage>>>,
}

#[derive(Clone, Debug)]
pub(crate) struct DataMessage {
    pub id: DataId,
    pub offer: Offer,
    pub first: Moment,
    pub sender: Option<Arc<str>>,
    /// The sender's address and its request, if the capture has the message on its way up.
    pub client: Option<SocketAddr>,
    pub request: Option<Arc<Transaction>>,
    /// Its requests that the server refused, which may be besides one that it accepted.
    pub refusals: Vec<Arc<Transaction>>,
    pub group: Option<Arc<str>>,
    /// First those that it was seen to be sent to, in that order.
    pub recipients: Vec<Recipient>,
    /// The frames of all its sightings and their responses, and whether the selection takes any.
    pub frames: Vec<u64>,
    pub selected: bool,
    /// A notification names a party that is none of the recipients, and may be one by another name.
    pub has_unmatched_notification: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Recipient {
    pub user: Option<Arc<str>>,
    /// The last hop that the capture has of the message on its way to the recipient.
    pub route: Option<Route>,
    /// The latest MESSAGE that brought it.
    pub request: Option<Arc<Transaction>>,
    /// The first sight of each kind of notification.
    pub delivered: Option<Moment>,
    pub read: Option<Moment>,
    /// The latest notification of another kind, such as `undelivered`.
    pub other: Option<&'static str>,
}

impl Recipient {
    pub fn has_notified(&self) -> bool {
        self.delivered.is_some() || self.read.is_some() || self.other.is_some()
    }

    fn notify(&mut self, at: Moment, disposition: Disposition) {
        if matches!(disposition, Disposition::Delivered | Disposition::DeliveredAndRead) {
            self.delivered.get_or_insert(at);
        }
        if matches!(disposition, Disposition::Read | Disposition::DeliveredAndRead) {
            self.read.get_or_insert(at);
        }
        if let Disposition::Other(name) = disposition {
            self.other = Some(name);
        }
    }
}

impl Sighting {
    /// A retransmission, or a request after a proxy, says nothing new.
    fn is_original(&self) -> bool {
        self.call.is_none() || self.sip.is_some()
    }

    fn frames(&self) -> impl Iterator<Item = u64> {
        let answer = self.sip.as_ref().filter(|_| self.call.is_some()).and_then(|sip| sip.answer);
        [self.at].into_iter().chain(answer).map(|at| at.frame)
    }

    /// The names of the client at one end, its MCPTT or MCData ID first.
    fn client_names(&self) -> impl Iterator<Item = &Arc<str>> {
        self.sip.iter().flat_map(|sip| sip.user.iter().chain(&sip.sip_identity))
    }

    /// The names of the user whom the body is from.
    fn author_names(&self) -> Vec<&Arc<str>> {
        let caller = self.sip.as_ref().and_then(|sip| sip.caller.as_ref());
        match self.sender {
            Some(Role::Server) => self.named.iter().chain(caller).collect(),
            _ => self.named.iter().chain(self.client_names()).collect(),
        }
    }
}

impl Sightings {
    /// `None` if the capture has only notifications for the message.
    pub fn summarise(&self, id: &DataId, users: &UserIds) -> Option<DataMessage> {
        let sendings = || self.all.iter().filter(|it| it.disposition.is_none() && it.is_original());
        let first = sendings().next()?;
        let is_upload = |it: &&Sighting| {
            first.sender != Some(Role::Server)
                && it.sender != Some(Role::Server)
                && it.route.source.ip() == first.route.source.ip()
                && it.client_names().last() == first.client_names().last()
        };
        // A client sends the message again after a challenge, and may do so after a refusal.
        let outcome = |it: &Sighting| it.sip.as_ref().and_then(|sip| sip.disposition());
        let uploads = || sendings().filter(is_upload);
        let accepted = uploads().find(|it| outcome(it) == Some(sip::Disposition::Accepted));
        let upload = accepted.or(uploads().next_back());
        let refusals = uploads().filter(|it| outcome(it) == Some(sip::Disposition::Failed));
        let refusals = refusals.filter_map(|it| it.sip.clone()).collect();
        let request = upload.and_then(|it| it.sip.clone());
        let group = sendings().find_map(|it| it.sip.as_ref()?.group.clone());

        let mut recipients = Recipients::default();
        let last_hops = self.last_hops();
        for delivery in sendings().filter(|it| !is_upload(it)) {
            let last_hop = delivery.call.and_then(|call| last_hops.get(&call));
            recipients.add_delivery(
                delivery,
                last_hop.copied().unwrap_or(delivery.route),
                group.as_ref(),
            );
        }
        // At the sender's handset, the request alone names the recipient of a private message.
        if let Some(request) = request.as_ref().filter(|it| it.status.is_none_or(|it| it < 300))
            && recipients.all.is_empty()
        {
            for user in &request.called_users {
                recipients.add(&[user]);
            }
        }
        let mut has_unmatched_notification = false;
        for notification in self.all.iter().filter(|it| it.disposition.is_some()) {
            has_unmatched_notification |= !recipients.add_notification(notification);
        }
        for user in recipients.all.iter_mut().filter_map(|it| it.user.as_mut()) {
            *user = users.get(user).clone();
        }
        let callers = sendings().filter(|it| it.sender == Some(Role::Server));
        let named = sendings().find_map(|it| it.named.as_ref());
        let sender = (callers.chain([first]).flat_map(Sighting::author_names)).next();
        Some(DataMessage {
            id: id.clone(),
            offer: self.offer.clone()?,
            first: first.at,
            sender: named.or(sender).map(|name| users.get(name).clone()),
            client: upload.map(|it| it.route.source),
            request,
            refusals,
            group,
            recipients: recipients.all,
            frames: self.all.iter().flat_map(Sighting::frames).collect(),
            selected: self.all.iter().any(|it| it.selected),
            has_unmatched_notification,
        })
    }

    /// For each request, the hop that it took last: from a proxy, if the capture has both sides.
    fn last_hops(&self) -> FxHashMap<CallId, Route> {
        let mut hops: FxHashMap<CallId, Route> = FxHashMap::default();
        for (call, route) in self.all.iter().filter_map(|it| Some((it.call?, it.route))) {
            let last = hops.entry(call).or_insert(route);
            if last.destination.ip() == route.source.ip() {
                *last = route;
            }
        }
        hops
    }
}

#[derive(Default)]
struct Recipients {
    all: Vec<Recipient>,
    /// Indexes into `all`, by any of a recipient's names.
    by_name: FxHashMap<UriKey, usize>,
    /// The same by address. `None` where several recipients are behind one, as with a proxy.
    by_address: FxHashMap<IpAddr, Option<usize>>,
}

impl Recipients {
    fn find(&self, names: &[&Arc<str>]) -> Option<usize> {
        names.iter().find_map(|name| self.by_name.get(&UriKey::of(name.as_bytes())).copied())
    }

    fn add(&mut self, names: &[&Arc<str>]) -> usize {
        let index = self.find(names).unwrap_or_else(|| {
            self.all
                .push(Recipient { user: names.first().copied().cloned(), ..Recipient::default() });
            self.all.len() - 1
        });
        self.by_name.extend(names.iter().map(|name| (UriKey::of(name.as_bytes()), index)));
        index
    }

    fn add_delivery(&mut self, delivery: &Sighting, route: Route, group: Option<&Arc<str>>) {
        // If SIP does not show that a server sent it, its names are the sender's.
        let names = delivery.client_names().filter(|_| delivery.sender == Some(Role::Server));
        let names: Vec<_> = names.collect();
        // Between two servers, the message is still addressed to the group.
        if group.is_some() && names.first().copied() == group {
            return;
        }
        let address = route.destination.ip();
        let nameless =
            self.by_address.get(&address).copied().flatten().filter(|_| names.is_empty());
        let index = nameless.unwrap_or_else(|| self.add(&names));
        let known = self.by_address.entry(address).or_insert(Some(index));
        *known = known.filter(|&known| known == index);
        self.all[index].route = Some(route);
        self.all[index].request = delivery.sip.clone().filter(|_| delivery.call.is_some());
    }

    /// Says whether it is known whose the notification is.
    fn add_notification(&mut self, notification: &Sighting) -> bool {
        let Some(disposition) = notification.disposition else { return true };
        let names = notification.author_names();
        let by_address = self.by_address.get(&notification.route.source.ip()).copied().flatten();
        // Behind a proxy, one address that the capture shows once may serve other users too.
        let is_credible =
            |&index: &usize| notification.named.is_none() || self.all[index].user.is_none();
        let index = match self.find(&names).or(by_address.filter(is_credible)) {
            Some(index) => index,
            None if !notification.is_original() => return true,
            // With deliveries in sight, the server relays what a recipient was seen to send.
            None if names.is_empty() => return notification.sender == Some(Role::Server),
            None => self.add(&names),
        };
        self.by_name.extend(names.iter().map(|name| (UriKey::of(name.as_bytes()), index)));
        let recipient = &mut self.all[index];
        recipient.user = recipient.user.take().or(names.first().copied().cloned());
        recipient.notify(notification.at, disposition);
        recipient.route.is_some()
    }
}
