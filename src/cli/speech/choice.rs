//! Which talk bursts the selecting options take.

use std::collections::BTreeSet;

use crate::analysis::{BurstSpeech, LegId};
use crate::cli::follow::FollowArgs;
use crate::follow::Update;
use crate::select::Selection;

pub(super) struct BurstChoice {
    selection: Selection,
    call: Option<u32>,
    /// The legs and frames of the messages that the options select, but for `--user`.
    selected: BTreeSet<(LegId, u64)>,
    /// Those of the errors and warnings.
    flagged: BTreeSet<(LegId, u64)>,
}

impl BurstChoice {
    pub fn new(args: &FollowArgs) -> Self {
        let (selected, flagged) = Default::default();
        Self { selection: args.read.select.selection(), call: args.call, selected, flagged }
    }

    pub fn note(&mut self, update: Update<'_>) {
        match update {
            Update::Message(origin, message, placement)
                if self.selection.is_narrowed()
                    && self.selection.takes_whoever_is_named(&origin, message) =>
            {
                self.selected.extend(placement.leg.map(|leg| (leg, origin.frame)));
            }
            Update::Finding(located) if self.selection.flagged && located.finding.is_fault() => {
                self.flagged.extend(located.leg.map(|leg| (leg, located.anchor.frame)));
            }
            _ => {}
        }
    }

    pub fn is_call(&self, call: usize) -> bool {
        self.call.is_none_or(|wanted| wanted as usize == call)
    }

    pub fn takes(&self, burst: &BurstSpeech) -> bool {
        let selection = &self.selection;
        let has_any = |frames: &BTreeSet<_>| {
            let during = (burst.leg, *burst.frames.start())..=(burst.leg, *burst.frames.end());
            frames.range(during).next().is_some()
        };
        let mut names = burst.user.iter().chain(&burst.sip_identity);
        let is_selected_rtp = || {
            let mut streams = burst.streams.iter();
            streams.any(|it| selection.takes_rtp(it.route, it.ssrc, it.frames.clone()))
        };
        self.is_call(burst.call)
            && (!selection.has_users() || names.any(|name| selection.is_wanted_user(name)))
            && (!selection.flagged || has_any(&self.flagged))
            && (!selection.is_narrowed() || has_any(&self.selected) || is_selected_rtp())
    }
}
