//! What a rule is, what it is given, and what it may answer.

use std::net::SocketAddr;

use super::candidate::Candidate;
use crate::analysis::{Call, Change, Grant, Leg, LegId, LegMessage, Model, NewGrant};
use crate::evidence::Period;
use crate::finding::{Code, Definition};
use crate::role::Role;
use crate::select::Hosts;
use crate::text::escaped;
use crate::time::{Interval, Time};
use crate::timing::LONGEST_WAIT;

pub(super) struct Rule {
    pub definition: Definition,
    /// Picks the changes that it wants to see again. It is asked of every one, so it is quick.
    pub trigger: fn(&Change) -> bool,
    /// How long after the change it sees it.
    pub wait: Interval,
    /// Returns `None` as soon as there is nothing to say, so that it can use `?`.
    pub check: fn(&RuleContext<'_>, &mut RuleOutput) -> Option<()>,
}

impl Rule {
    pub fn code(&'static self) -> Code {
        Code::Across(&self.definition)
    }
}

/// A change, and the model as it is now.
pub(super) struct RuleContext<'a> {
    pub change: &'a Change,
    pub model: &'a Model,
    /// The limit behind `slow-access`.
    pub max_access: Interval,
    pub hosts: Hosts,
    /// The capture has ended, perhaps before the rule's wait had.
    pub is_last: bool,
}

impl<'a> RuleContext<'a> {
    /// The message and its leg, if the rules of the floor apply. What follows from a message in the
    /// wrong direction would be a second finding for one cause.
    pub fn message(&self) -> Option<(&'a LegMessage, &'a Leg)> {
        let message = self.change.message()?;
        let leg = self.model.leg(message.leg)?;
        (leg.is_checked() && !leg.is_wrong_direction(message.sender, &message.fields))
            .then_some((message, leg))
    }

    /// The same for a grant, with what has become of it.
    pub fn grant(&self) -> Option<(&'a NewGrant, &'a Leg, &'a Grant)> {
        let Change::Granted(new) = self.change else { return None };
        let leg = self.model.leg(new.leg).filter(|leg| leg.is_checked())?;
        Some((new, leg, leg.grants.all.iter().rfind(|grant| grant.burst == new.burst)?))
    }

    /// The call that the leg of the change was in at the time.
    pub fn call(&self) -> Option<&'a Call> {
        self.model.call_of(self.model.leg(self.change.leg()?)?, self.change.stamp().time)
    }

    /// The legs that were in the call at the time of the change, or have joined it since.
    pub fn members(&self, call: &'a Call) -> impl Iterator<Item = &'a Leg> + use<'a> {
        self.model.members(call, self.change.stamp().time)
    }

    /// What a finding calls a leg's client: its user, or else its host.
    pub fn client(&self, leg: &Leg) -> String {
        let endpoint = self.hosts.endpoint(leg.ends.endpoint(Role::Client));
        match leg.user.name().filter(|_| !leg.has_guessed_dialog()) {
            Some(user) => format!("{} at {endpoint}", escaped(user)),
            None => endpoint,
        }
    }

    /// The period, if the capture goes on to its end.
    pub fn whole(&self, from: Time, length: Interval) -> Option<Period> {
        Some(Period::after(from, length)).filter(|period| period.to <= self.model.now())
    }

    /// Whether it is still worth waiting for something that began with the change.
    pub fn can_wait(&self) -> bool {
        !self.is_last && self.model.now() - self.change.stamp().time < LONGEST_WAIT
    }
}

#[derive(Default)]
pub(super) struct RuleOutput {
    pub candidates: Vec<Candidate>,
    /// Who did what was due. One miss among many of those is loss, and a run of misses is not.
    pub passed: Vec<(LegId, Role)>,
    /// The same for clients that are on no leg, as in MCData.
    pub passed_clients: Vec<SocketAddr>,
    /// When the rule wants to see the change again.
    pub again: Option<Time>,
}

impl RuleOutput {
    pub fn report(&mut self, candidate: Candidate) -> Option<()> {
        self.candidates.push(candidate);
        Some(())
    }

    pub fn passed(&mut self, role: Role, leg: &Leg) -> Option<()> {
        self.passed.push((leg.id, role));
        Some(())
    }

    pub fn again(&mut self, time: Time) -> Option<()> {
        self.again = Some(time);
        Some(())
    }
}

/// Goes on only if the condition holds.
pub(super) fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}
