//! From events to updates.

use std::collections::HashSet;

use crate::analysis::{Analyser, LegId, LegStory, Options, Placed, Seen};
use crate::capture::Frame;
use crate::events::{Account, Decoded, Event, Origin, Pause};
use crate::net::Skip;
use crate::protocol::Message;
use crate::text::counted;

/// What a view is told, which is only of what is selected.
pub(crate) enum Update<'a> {
    /// The frame of a message as it is read, with the frames of its fragments if it had any.
    Frame(&'a Frame<'a>, &'a [u64]),
    /// A frame that is held for reassembly.
    Fragment(&'a Frame<'a>),
    Message(Origin, &'a Message, Seen),
    /// In frame order, unless the follower hurries.
    Finding(Placed),
    /// The last update of an input.
    End(Box<Followed>),
}

/// What is known of an input once it has been read.
pub(crate) struct Followed {
    pub account: Account,
    /// The selected ones.
    pub legs: Vec<LegStory>,
    /// Limits that were reached.
    pub cautions: Vec<String>,
    /// Selected messages that stayed encrypted.
    pub encrypted: u64,
}

/// Which of the findings and legs are passed on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Keep {
    /// Not every message is selected.
    pub narrowed: bool,
    /// Only errors and warnings, and their legs.
    pub flagged: bool,
    /// On a live pipe, findings come at once rather than in order.
    pub hurries: bool,
}

pub(crate) struct Follower {
    analyser: Analyser,
    keep: Keep,
    /// The selected legs. `None` if no history is kept, so that memory does not grow.
    legs: Option<HashSet<LegId>>,
    encrypted: u64,
}

impl Follower {
    pub fn new(options: Options, keep: Keep) -> Self {
        let legs = options.history.then(HashSet::new);
        Self { analyser: Analyser::new(options), keep, legs, encrypted: 0 }
    }

    #[inline(always)]
    pub fn event(&mut self, event: Event<'_>, tell: &mut impl FnMut(Update<'_>)) {
        match event {
            Event::Time(time) => self.analyser.advance(time),
            Event::Rtp(rtp) if self.analyser.wants_rtp() => {
                self.analyser.rtp(rtp.frame, rtp.source, rtp.packet);
            }
            Event::Message { decoded, frame, fragments } => {
                if decoded.selected {
                    tell(Update::Frame(frame, fragments));
                }
                self.message(decoded, tell);
            }
            Event::Sip { frame, signal } => self.analyser.signal(frame, signal.clone()),
            Event::Skipped(frame, Skip::Fragment) => tell(Update::Fragment(frame)),
            Event::Pause(Pause::Live) if self.keep.hurries => {
                self.pass_findings(Analyser::any_finding, tell);
            }
            Event::Pause(_) => self.pass_findings(Analyser::next_finding, tell),
            Event::Rtp(_) | Event::Skipped(..) | Event::Undecoded(..) => {}
        }
    }

    fn message(&mut self, decoded: Decoded<'_>, tell: &mut dyn FnMut(Update<'_>)) {
        let Decoded { origin, message, selected } = decoded;
        let seen = self.analyser.message(&origin, message, selected);
        if selected {
            self.encrypted += u64::from(message.protocol.is_none());
            if !self.keep.flagged {
                self.select_leg(seen.leg);
            }
            tell(Update::Message(origin, message, seen));
        }
        self.pass_findings(Analyser::next_finding, tell);
    }

    fn select_leg(&mut self, leg: Option<LegId>) {
        if let Some(legs) = &mut self.legs {
            legs.extend(leg);
        }
    }

    fn pass_findings(
        &mut self,
        next: fn(&mut Analyser) -> Option<Placed>,
        tell: &mut dyn FnMut(Update<'_>),
    ) {
        while let Some(placed) = next(&mut self.analyser) {
            let Keep { narrowed, flagged, .. } = self.keep;
            if narrowed && !placed.anchor.selected || flagged && !placed.finding.is_fault() {
                continue;
            }
            if flagged {
                self.select_leg(placed.leg);
            }
            tell(Update::Finding(placed));
        }
    }

    /// Tells of the last findings, and returns what goes into [`Update::End`].
    pub fn finish(mut self, account: Account, tell: &mut dyn FnMut(Update<'_>)) -> Followed {
        let mut legs = self.analyser.finish();
        self.pass_findings(Analyser::any_finding, tell);
        if let Some(selected) = self.legs.filter(|_| self.keep.narrowed || self.keep.flagged) {
            legs.retain(|leg| selected.contains(&leg.id));
        }
        let mut cautions = account.tally.cautions.clone();
        if self.analyser.refused() > 0 {
            cautions.push(format!(
                "{} not followed, because more than 500,000 legs were open; split the capture",
                counted(self.analyser.refused(), "message")
            ));
        }
        Followed { account, legs, cautions, encrypted: self.encrypted }
    }
}
