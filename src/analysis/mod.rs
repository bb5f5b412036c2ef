//! Follows the messages of each client: legs, calls, requests, talk bursts, and the findings that
//! span messages.
//!
//! A false accusation is worse than a miss, so every rule asks for the evidence it needs.

mod acks;
mod calls;
mod dialogs;
mod facts;
mod floor;
mod leg;
mod legs;
mod ordered;
mod roles;
mod session;
mod story;

use std::net::SocketAddr;
use std::rc::Rc;

use calls::Calls;
use dialogs::{Dialogs, News};
pub(crate) use facts::Cause;
use facts::{Facts, Kind};
pub(crate) use floor::{Burst, Moment, Outcome, Request};
pub(crate) use legs::LegId;
use legs::Legs;
use ordered::Ordered;
use roles::Side;
pub(crate) use session::Session;
pub(crate) use story::{AccessTimes, LegStory, Spread};

use crate::events::Origin;
use crate::finding::{Code, Finding};
use crate::net::Route;
use crate::protocol::Message;
use crate::sip::Signal;
use crate::time::{Interval, Time};

/// How long an answer may take, repeats included, before it counts as missing.
const PATIENCE: Interval = Interval::seconds(6);

/// A vector starts with room for four, and most of a leg's hold one entry or none.
fn compact<T>(entries: &mut Vec<T>) {
    if entries.len() <= 1 {
        entries.shrink_to_fit();
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub max_access: Interval,
    pub allowed: Vec<Code>,
    /// Keep every leg, request and burst, for `finish` to return.
    pub history: bool,
}

/// The message, or other frame, that a finding hangs on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor {
    /// Counts the messages of the input from 1. `None` for RTP and SIP.
    pub serial: Option<u64>,
    pub frame: u64,
    pub time: Time,
    pub route: Option<Route>,
    pub protocol: &'static str,
    pub message: Option<&'static str>,
    /// The user's selection takes it in. That decides what is shown, never what is found.
    pub selected: bool,
}

/// A finding with its place in the capture.
#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub anchor: Anchor,
    pub finding: Finding,
    /// The frames that show it, in order.
    pub frames: Vec<u64>,
    /// The octets of the message, for a finding that points at some.
    pub octets: Option<Rc<[u8]>>,
    pub leg: Option<LegId>,
}

impl Placed {
    fn across(anchor: Anchor, code: Code, text: String, others: &[u64]) -> Self {
        let mut frames = [&[anchor.frame], others].concat();
        frames.sort_unstable();
        frames.dedup();
        Self { anchor, finding: Finding::new(code, 0..0, text), frames, octets: None, leg: None }
    }
}

/// What became of a message.
#[derive(Clone, Copy)]
pub(crate) struct Seen {
    pub serial: u64,
    pub leg: Option<LegId>,
}

pub(crate) struct Analyser {
    options: Options,
    legs: Legs,
    calls: Calls,
    dialogs: Dialogs,
    findings: Ordered,
    now: Time,
    messages: u64,
}

impl Analyser {
    pub fn new(options: Options) -> Self {
        let (legs, calls) = (Legs::new(options.history), Calls::new(options.history));
        Self {
            options,
            legs,
            calls,
            dialogs: Dialogs::default(),
            findings: Ordered::default(),
            now: Time::default(),
            messages: 0,
        }
    }

    /// Called for every frame before its content, since any frame shows that time has passed.
    #[inline]
    pub fn advance(&mut self, now: Time) {
        self.now = now;
        if now > self.legs.next_due() {
            self.settle_due();
        }
    }

    #[cold]
    fn settle_due(&mut self) {
        while let Some(id) = self.legs.take_due(self.now) {
            let idle = self.legs.is_idle(id, self.now);
            self.settle(id, idle);
            if idle {
                self.legs.remove(id);
                self.calls.leave(id);
            }
        }
    }

    fn settle(&mut self, id: LegId, last: bool) {
        let (now, mut found) = (self.now, Vec::new());
        let Some(leg) = self.legs.get_mut(id) else { return };
        if leg.settle(now, last, &mut found) {
            let rivals = self.calls.other_holders(id).filter_map(|other| self.legs.get(other));
            found.extend(
                self.legs.get(id).and_then(|leg| {
                    rivals.filter_map(|rival| leg.conflict_with(rival, now)).next()
                }),
            );
        }
        self.conclude(id, found);
    }

    /// After anything has happened to a leg: passes on its findings and brings the indexes up to date.
    fn conclude(&mut self, id: LegId, found: Vec<Placed>) {
        let Some(leg) = self.legs.get_mut(id) else { return };
        leg.compact();
        self.calls.set_holding(id, leg.holds_floor());
        for placed in
            found.into_iter().filter(|placed| !self.options.allowed.contains(&placed.finding.code))
        {
            self.findings.push(Placed { leg: Some(id), ..placed });
        }
        self.legs.reindex(id);
    }

    pub fn message(&mut self, origin: &Origin, message: &Message, selected: bool) -> Seen {
        self.messages += 1;
        let anchor = Anchor {
            serial: Some(self.messages),
            frame: origin.frame,
            time: self.now,
            route: origin.route,
            protocol: message.protocol(),
            message: message.name(),
            selected,
        };
        let leg = origin.route.and_then(|route| self.legs.find_or_add(route, self.now));
        if let Some((id, sender)) = leg {
            self.follow(id, sender, anchor, message, origin.time.is_some());
        }
        let leg = leg.map(|(id, _)| id);
        if !message.findings.is_empty() {
            let octets: Rc<[u8]> = message.octets[..].into();
            for finding in message.findings.iter().cloned() {
                self.findings.push(Placed {
                    anchor,
                    finding,
                    frames: vec![anchor.frame],
                    octets: Some(octets.clone()),
                    leg,
                });
            }
        }
        Seen { serial: self.messages, leg }
    }

    fn follow(&mut self, id: LegId, sender: Side, anchor: Anchor, message: &Message, timed: bool) {
        let facts = Facts::of(message);
        let Some(leg) = self.legs.get_mut(id) else { return };
        if !leg.is_new(sender, &facts, anchor, timed) {
            return;
        }
        let mut found = Vec::new();
        let client = leg.message(sender, &facts, anchor, &self.options, &mut found);
        let endpoint = leg.endpoint(leg.client_side());
        if leg.announcement().is_none() {
            self.apply_sdp(id, endpoint);
        }
        self.tie(id, client, &facts);
        if facts.kind == Kind::Granted {
            self.legs.claim_media(id);
        }
        self.conclude(id, found);
    }

    /// Looks for evidence that the leg shares a call with others.
    fn tie(&mut self, id: LegId, client: Side, facts: &Facts<'_>) {
        let Some(leg) = self.legs.get_mut(id) else { return };
        if let Some(group) = leg.off_network_group() {
            return self.calls.join(id, calls::Identity::OffNetwork(group));
        }
        if client != leg.client_side() {
            return;
        }
        let learnt = match facts.kind {
            Kind::Granted => self.calls.granted(id, self.now, leg.user(), facts, leg.client_ssrc()),
            Kind::Taken => self.calls.taken(id, self.now, facts),
            Kind::Connect => return self.calls.connect(id, facts),
            Kind::Disconnect => return self.calls.leave(id),
            _ => None,
        };
        if let Some((talker, user)) = learnt {
            self.legs.get_mut(talker).into_iter().for_each(|leg| leg.learn_user(user.clone()));
        }
    }

    fn apply_sdp(&mut self, id: LegId, client: SocketAddr) {
        let Some((announcement, leg)) =
            self.dialogs.announcement(client).zip(self.legs.get_mut(id))
        else {
            return;
        };
        if leg.announce(client, announcement.clone()) {
            self.calls.leave(id);
        }
        if let Some(group) = &announcement.group {
            self.calls.join(id, calls::Identity::Uri(group.clone()));
        }
        self.legs.claim_media(id);
    }

    pub fn signal(&mut self, frame: u64, signal: Signal) {
        let anchor = Anchor {
            serial: None,
            frame,
            time: self.now,
            route: None,
            protocol: "SIP",
            message: None,
            selected: false,
        };
        for news in self.dialogs.read(signal, anchor) {
            match news {
                News::Announced(endpoint) => {
                    let user = self
                        .dialogs
                        .announcement(endpoint)
                        .and_then(|announcement| announcement.user.clone());
                    if let Some(id) = self.legs.of_client(endpoint, user.as_deref()) {
                        self.apply_sdp(id, endpoint);
                        self.conclude(id, Vec::new());
                    }
                }
                News::Floor { route, request, granted } => {
                    let Some((id, client)) = self.legs.find_or_add(route, self.now) else {
                        continue;
                    };
                    let Some(leg) = self.legs.get_mut(id) else { continue };
                    leg.expect_client(client);
                    self.apply_sdp(id, route.source);
                    let Some(leg) = self.legs.get_mut(id) else { continue };
                    leg.negotiated(client, request, granted.then_some(anchor), &self.options);
                    self.conclude(id, Vec::new());
                }
                News::Ended { endpoint, dialog } => {
                    let Some(id) = self.legs.of_client(endpoint, None) else { continue };
                    let mut found = Vec::new();
                    if self
                        .legs
                        .get_mut(id)
                        .is_some_and(|leg| leg.hang_up(dialog, anchor, &mut found))
                    {
                        self.calls.leave(id);
                    }
                    self.conclude(id, found);
                }
            }
        }
    }

    #[inline]
    pub fn wants_rtp(&self) -> bool {
        self.legs.has_media()
    }

    #[inline]
    pub fn rtp(&mut self, frame: u64, source: SocketAddr, packet: &[u8]) {
        let Some((id, leg, side)) = self.legs.by_media(source) else { return };
        let at = Moment { frame, time: self.now };
        if let Some(lost) = leg.rtp(side, at, packet) {
            let found = leg.media_without_floor(at, lost);
            self.conclude(id, found.into_iter().collect());
        }
    }

    /// The next finding in frame order, once no earlier one can still come.
    pub fn next_finding(&mut self) -> Option<Placed> {
        self.findings.pop_before(self.legs.oldest_undecided_frame())
    }

    /// The next finding without waiting for earlier ones, for a reader who is watching.
    pub fn any_finding(&mut self) -> Option<Placed> {
        self.findings.pop_before(u64::MAX)
    }

    /// Messages that were not followed, because there were too many legs.
    pub fn refused(&self) -> u64 {
        self.legs.refused()
    }

    /// Ends the capture. `any_finding` then has the rest of the findings.
    pub fn finish(&mut self) -> Vec<LegStory> {
        for id in self.legs.ids() {
            self.settle(id, true);
        }
        story::tell(self.legs.take_history(), &mut self.calls)
    }
}
