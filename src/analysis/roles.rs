//! Which end of a leg is the client, by the direction that the specification gives each message.

use super::facts::{Facts, Kind};
use super::{Anchor, Placed};
use crate::finding::Code;
use crate::time::{Interval, Time};

/// How long a message waits for the roles to become clear.
const DOUBT: Interval = Interval::seconds(60);
const MAX_SUSPECTS: usize = 8;

/// One of the two ends of a leg.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Side(pub bool);

impl Side {
    pub fn other(self) -> Self {
        Self(!self.0)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// The messages which say that one side is the client.
#[derive(Clone, Copy, Default)]
struct Votes {
    sent: u32,
    received: u32,
    /// How many of them had a User ID.
    with_user: u32,
    weak: u32,
    first_frame: Option<u64>,
}

impl Votes {
    fn total(self) -> u32 {
        self.sent.saturating_add(self.received)
    }
}

struct Suspect {
    anchor: Anchor,
    /// The side that would be the client if the message were right.
    client: Side,
    from_client: bool,
    with_user: bool,
}

#[derive(Default)]
pub(super) struct Roles {
    votes: [Votes; 2],
    suspects: Vec<Suspect>,
}

impl Roles {
    /// With no evidence at all, the sender of the first message.
    pub fn client(&self) -> Side {
        let [first, second] = self
            .votes
            .map(|votes| (votes.total(), votes.weak, std::cmp::Reverse(votes.first_frame)));
        Side(second > first)
    }

    pub fn hint(&mut self, client: Side) {
        self.votes[client.index()].weak = self.votes[client.index()].weak.saturating_add(1);
    }

    /// Returns the side that the message takes for the client. A repeat does not vote again.
    pub fn count(&mut self, sender: Side, facts: &Facts<'_>, anchor: Anchor, repeat: bool) -> Side {
        let client_if = |from_client| if from_client { sender } else { sender.other() };
        let Some(from_client) = facts.from_client else {
            facts
                .probably_from_client
                .into_iter()
                .for_each(|from_client| self.hint(client_if(from_client)));
            return self.client();
        };
        let (client, with_user) = (client_if(from_client), facts.user.is_some());
        if repeat {
            return client;
        }
        let votes = &mut self.votes[client.index()];
        let count = if from_client { &mut votes.sent } else { &mut votes.received };
        *count = count.saturating_add(1);
        votes.with_user = votes.with_user.saturating_add(with_user.into());
        votes.first_frame.get_or_insert(anchor.frame);
        if facts.kind != Kind::Foreign
            && self.clear_client() != Some(client)
            && self.suspects.len() < MAX_SUSPECTS
        {
            self.suspects.push(Suspect { anchor, client, from_client, with_user });
        }
        client
    }

    /// Both ends have played their parts, and at most a quarter of the messages say otherwise.
    fn clear_client(&self) -> Option<Side> {
        let client = self.client();
        let (votes, against) = (self.votes[client.index()], self.votes[client.other().index()]);
        (votes.sent > 0 && votes.received > 0 && votes.total() / 3 >= against.total().max(1))
            .then_some(client)
    }

    pub fn settle(&mut self, now: Time, found: &mut Vec<Placed>) {
        let Some(client) = self.clear_client() else {
            return self.suspects.retain(|suspect| now <= suspect.anchor.time + DOUBT);
        };
        let votes = self.votes[client.index()];
        // In an off-network private call the roles do change, and every message has a User ID.
        let may_swap = |suspect: &Suspect| suspect.with_user && votes.with_user == votes.total();
        for suspect in
            self.suspects.drain(..).filter(|suspect| suspect.client != client && !may_swap(suspect))
        {
            let (proper, actual) =
                if suspect.from_client { ("client", "server") } else { ("server", "client") };
            let name = suspect.anchor.message.unwrap_or_default();
            let text = format!(
                "{name} should come from the {proper}, but comes from the side that {} other messages show to be the {actual}",
                votes.total()
            );
            found.push(Placed::across(
                suspect.anchor,
                Code::WrongDirection,
                text,
                votes.first_frame.as_slice(),
            ));
        }
    }

    pub fn compact(&mut self) {
        super::compact(&mut self.suspects);
    }

    /// The oldest undecided message, and when it will be given up.
    pub fn pending(&self) -> Option<(u64, Time)> {
        self.suspects.first().map(|suspect| (suspect.anchor.frame, suspect.anchor.time + DOUBT))
    }
}
