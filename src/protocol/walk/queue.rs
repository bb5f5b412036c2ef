//! The queue that an off-network Floor Granted hands over (8.2.5): after Queue Size, a set of SSRC,
//! Queued User ID and Queue Info for each participant who waits.

use crate::protocol::place::body::{Body, Site};
use crate::protocol::place::octets::big_endian;
use crate::protocol::schema::Together;
use crate::protocol::tables::mcpt;
use crate::protocol::tables::parts::queue::SET;
use crate::protocol::tree::{self, Datum, Gathered, Node, Slot};

pub(crate) const SIZE: u8 = mcpt::QUEUE_SIZE.id;
pub(crate) const SSRC: u8 = mcpt::SSRC.id;
const USER: u8 = mcpt::QUEUED_USER_ID.id;
const INFO: u8 = mcpt::QUEUE_INFO.id;

#[derive(Default)]
pub(crate) struct Queue {
    /// What Queue Size says, once it has been passed.
    size: Option<usize>,
    /// The sets may come before Queue Size, since the order of fields is free.
    size_follows: bool,
    sets: usize,
    /// The node of the set that is being read, and a bit for each ID in it.
    open: Option<(usize, u32)>,
}

impl Queue {
    pub fn of(body: &Body<'_>, start: usize) -> Option<Self> {
        let has_size = || {
            body.fields(start).any(|field| field.definition.is_some_and(|field| field.id == SIZE))
        };
        matches!(body.message?.together, Together::Queue)
            .then(|| Self { size_follows: has_size(), ..Self::default() })
    }

    pub fn set_is_due(&self) -> bool {
        let has_only_ssrc = self.open.is_some_and(|(_, members)| members == 1 << SSRC);
        self.size.is_some_and(|size| self.sets < size) && !has_only_ssrc
    }

    fn lacks_ssrc(&self) -> bool {
        self.open.is_some_and(|(_, members)| members & 1 << SSRC == 0)
    }

    /// Says whether the field belongs to a set, and opens or closes sets to match.
    pub fn admit(
        &mut self,
        body: &Body<'_>,
        field: &Site,
        seen_ssrc: bool,
        nodes: &mut Vec<Node>,
    ) -> bool {
        let id_of = |field: &Site| field.definition.map(|definition| definition.id);
        let leads_set =
            || matches!(body.place(body.after(field)).as_ref().and_then(id_of), Some(USER | INFO));
        let member = match id_of(field) {
            // The granted participant's own SSRC has the same ID.
            Some(SSRC) if self.size.is_some() => {
                leads_set() && self.size != Some(0)
                    || seen_ssrc && (self.lacks_ssrc() || self.set_is_due())
            }
            Some(SSRC) => self.size_follows && !body.ns3 && leads_set(),
            Some(USER | INFO) => self.size.is_some_and(|size| size > 0) || self.open.is_some(),
            Some(SIZE) => {
                let size = body.octets.get(field.value.clone()).filter(|value| value.len() == 2);
                self.size =
                    self.size.or(size.map(|value| big_endian(value) as usize)).or(Some(usize::MAX));
                false
            }
            _ => false,
        };
        match id_of(field).filter(|_| member) {
            Some(id) => self.join(id, field.start, nodes),
            None => self.close(field.start, nodes),
        }
        member
    }

    pub fn join(&mut self, id: u8, start: usize, nodes: &mut Vec<Node>) {
        match &mut self.open {
            Some((_, members)) if *members & 1 << id == 0 => *members |= 1 << id,
            _ => {
                self.close(start, nodes);
                self.sets += 1;
                self.open = Some((nodes.len(), 1 << id));
                nodes.push(
                    Node::public(&SET, start..start, Datum::Object)
                        .slot(Slot::Element(Gathered::UnderItsKey)),
                );
            }
        }
    }

    pub fn close(&mut self, end: usize, nodes: &mut [Node]) {
        if let Some((set, _)) = self.open.take() {
            tree::close(nodes, set, end);
        }
    }
}
