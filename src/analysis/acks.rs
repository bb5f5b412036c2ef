//! Messages that asked for an acknowledgement. An acknowledgement has no transaction ID, so it is
//! matched by direction and type.

use super::facts::{Facts, Kind};
use super::roles::Side;
use super::{Anchor, PATIENCE, Placed};
use crate::finding::Code;
use crate::time::Time;

/// On one leg. Any further ones are not followed.
const MAX_WAITING: usize = 32;
const MAX_FRAMES_NAMED: usize = 10;

struct Waiting {
    anchor: Anchor,
    sender: Side,
    call_control: bool,
    subtype: u8,
    content: u64,
    last_sent: Time,
    repeats: Vec<u64>,
}

#[derive(Default)]
pub(super) struct Acks(Vec<Waiting>);

impl Acks {
    pub fn message(&mut self, sender: Side, facts: &Facts<'_>, anchor: Anchor, repeat: bool) {
        let call_control = facts.kind.is_call_control();
        match facts.kind {
            Kind::Closed => self.0.retain(|waiting| waiting.sender == sender),
            Kind::Ack | Kind::Acknowledge => {
                let answers = |waiting: &Waiting| {
                    waiting.sender != sender
                        && waiting.call_control == call_control
                        && facts.acknowledged.is_none_or(|subtype| subtype == waiting.subtype)
                };
                self.0
                    .iter()
                    .rposition(answers)
                    .into_iter()
                    .for_each(|latest| drop(self.0.remove(latest)));
            }
            _ if facts.asks_ack => {
                // Taken, Idle and Connect state what holds, so the same again is a repeat whatever came between.
                let numbered = facts.has_sequence_number || call_control;
                let same = |waiting: &&mut Waiting| {
                    (waiting.sender, waiting.call_control, waiting.subtype)
                        == (sender, call_control, facts.subtype)
                        && (repeat || numbered && waiting.content == facts.content)
                };
                if let Some(waiting) = self.0.iter_mut().rev().find(same) {
                    waiting.last_sent = anchor.time;
                    waiting
                        .repeats
                        .extend((waiting.repeats.len() < MAX_FRAMES_NAMED).then_some(anchor.frame));
                } else if self.0.len() < MAX_WAITING {
                    self.0.push(Waiting {
                        anchor,
                        sender,
                        call_control,
                        subtype: facts.subtype,
                        content: facts.content,
                        last_sent: anchor.time,
                        repeats: Vec::new(),
                    });
                }
            }
            _ => {}
        }
    }

    pub fn compact(&mut self) {
        super::compact(&mut self.0);
    }

    /// The session is over, so nobody owes an answer.
    pub fn forgive(&mut self) {
        self.0.clear();
    }

    pub fn settle(&mut self, now: Time, last: bool, found: &mut Vec<Placed>) {
        let overdue = |waiting: &mut Waiting| {
            now - if last { waiting.anchor.time } else { waiting.last_sent } >= PATIENCE
        };
        for waiting in self.0.extract_if(.., overdue) {
            let answer = if waiting.call_control { "Acknowledge" } else { "Floor Ack" };
            let repeats =
                if waiting.repeats.is_empty() { "" } else { " for it or for its repeats" };
            let text = format!(
                "{} asks for an acknowledgement, but no {answer} came{repeats} within 6 s",
                waiting.anchor.message.unwrap_or_default()
            );
            found.push(Placed::across(waiting.anchor, Code::AckMissing, text, &waiting.repeats));
        }
    }

    /// The frame of each, and when it will be overdue.
    pub fn pending(&self) -> impl Iterator<Item = (u64, Time)> {
        self.0.iter().map(|waiting| (waiting.anchor.frame, waiting.last_sent + PATIENCE))
    }
}
