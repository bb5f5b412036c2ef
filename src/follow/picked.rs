//! Selects by call and by the user of a leg, which are certain only after a first pass.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::update::AnalysisResult;
use crate::analysis::{LegSummary, LinkedTransaction};
use crate::events::{Choice, Origin};
use crate::net::Route;
use crate::select::Selection;
use crate::uri::UriKey;

/// Where and when some legs were captured, and the frames of their SIP.
#[derive(Default)]
struct FrameSet {
    /// A route may serve another leg, or another call, at another time.
    routes: HashMap<Route, Vec<RangeInclusive<u64>>>,
    sip_frames: HashSet<u64>,
}

impl FrameSet {
    fn add_leg(&mut self, leg: &LegSummary, frames: RangeInclusive<u64>) {
        for &source in &leg.client_addresses {
            for &destination in &leg.peer_addresses {
                let route = Route { source, destination };
                for route in [route, route.reversed()] {
                    self.routes.entry(route).or_default().push(frames.clone());
                }
            }
        }
    }

    fn add_exchange(&mut self, exchange: &LinkedTransaction) {
        let transaction = &exchange.transaction;
        self.sip_frames.insert(transaction.request.frame);
        self.sip_frames.extend(transaction.answer.map(|answer| answer.frame));
    }

    fn has_message(&self, origin: &Origin) -> bool {
        let times = origin.route.and_then(|route| self.routes.get(&route));
        times.is_some_and(|times| times.iter().any(|frames| frames.contains(&origin.frame)))
    }
}

/// What the first pass has picked.
#[derive(Default)]
pub(crate) struct Picked {
    /// `None` if no call was asked for.
    of_call: Option<FrameSet>,
    of_users: FrameSet,
}

impl Picked {
    pub fn pick_call(&mut self, followed: &AnalysisResult, call: usize) {
        let picked = self.of_call.insert(FrameSet::default());
        for leg in &followed.legs {
            for frames in leg.frames_of_call(call) {
                picked.add_leg(leg, frames);
            }
        }
        for exchange in followed.transactions.iter().filter(|it| it.call == Some(call)) {
            picked.add_exchange(exchange);
        }
    }

    pub fn pick_users(&mut self, followed: &AnalysisResult, selection: &Selection) {
        let is_wanted = |user: &Option<Arc<str>>| {
            user.as_deref().is_some_and(|user| selection.is_wanted_user(user))
        };
        let mut legs = HashSet::new();
        for leg in
            followed.legs.iter().filter(|it| is_wanted(&it.user) || is_wanted(&it.sip_identity))
        {
            self.of_users.add_leg(leg, leg.frames.clone());
            legs.insert(leg.id);
        }
        // A client registers before anything names its user.
        let transactions = followed.transactions.iter().map(|exchange| &exchange.transaction);
        let identities: HashSet<_> = transactions
            .filter(|it| is_wanted(&it.user))
            .filter_map(|it| it.sip_identity.as_deref().map(UriKey::of))
            .collect();
        for exchange in &followed.transactions {
            let it = &exchange.transaction;
            let is_named = [&it.user, &it.sip_identity, &it.caller, &it.functional_alias]
                .into_iter()
                .any(is_wanted)
                || it.called_users.iter().any(|user| selection.is_wanted_user(user));
            let is_theirs = it.user.is_none()
                && it
                    .sip_identity
                    .as_deref()
                    .is_some_and(|own| identities.contains(&UriKey::of(own)));
            if is_named || is_theirs || exchange.leg.is_some_and(|leg| legs.contains(&leg)) {
                self.of_users.add_exchange(exchange);
            }
        }
    }

    pub fn has_call(&self) -> bool {
        self.of_call.as_ref().is_some_and(|picked| !picked.routes.is_empty())
    }

    /// What the selection takes of the picked call, and the whole leg of a picked user.
    pub fn choice(self, selection: Selection) -> Choice {
        Arc::new(move |origin, message| {
            let is_in = |picked: &FrameSet| match message {
                Some(message) if message.is_control() => picked.has_message(origin),
                _ => picked.sip_frames.contains(&origin.frame),
            };
            let is_users = is_in(&self.of_users);
            let taken = match message {
                None => selection.takes_frame(origin) && (!selection.has_users() || is_users),
                Some(message) if is_users => selection.takes_whoever_is_named(origin, message),
                Some(message) => selection.takes(origin, message),
            };
            taken && self.of_call.as_ref().is_none_or(is_in)
        })
    }
}
