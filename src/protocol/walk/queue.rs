//! Gathers the fields of each queued participant under one node (8.2.5).

use crate::protocol::place::body::Site;
use crate::protocol::place::queue::{INFO, Members, QueueLayout, SIZE, SSRC, USER};
use crate::protocol::tables::parts::queue::SET;
use crate::protocol::tree::{self, Datum, Gathered, Node, Slot};

pub(crate) struct Queue {
    plan: QueueLayout,
    sets: usize,
    /// How often Queue Size has come.
    sizes: usize,
    /// The node of the set that is being read, and its members so far.
    open: Option<(usize, Members)>,
}

impl Queue {
    pub fn new(plan: QueueLayout) -> Self {
        Self { plan, sets: 0, sizes: 0, open: None }
    }

    pub fn set_is_due(&self, start: usize) -> bool {
        let has_only_ssrc = self.open.is_some_and(|(_, members)| members == Members::only(SSRC));
        self.plan.expects_set(start, self.sets) && !has_only_ssrc
    }

    /// 8.2.5 can be read as putting Queue Size into every set.
    pub fn may_repeat_size(&self) -> bool {
        self.plan.size.is_none_or(|size| self.sizes <= size)
    }

    /// Says whether the field belongs to a set, and opens or closes sets to match.
    pub fn admit(&mut self, field: &Site, nodes: &mut Vec<Node>) -> bool {
        match field.id() {
            Some(id @ (SSRC | USER | INFO)) if self.plan.takes(field.start) => {
                self.join(id, field.start, nodes);
                return true;
            }
            Some(SIZE) => {
                self.sizes += 1;
                if self.open.is_some_and(|(_, members)| members.lacking() > 0) {
                    return false;
                }
            }
            _ => {}
        }
        self.close(nodes);
        false
    }

    pub fn join(&mut self, id: u8, start: usize, nodes: &mut Vec<Node>) {
        if let Some((_, members)) = &mut self.open
            && let Some(grown) = members.with(id)
        {
            *members = grown;
            return;
        }
        self.close(nodes);
        self.sets += 1;
        self.open = Some((nodes.len(), Members::only(id)));
        let set = Node::public(&SET, start..start, Datum::Object);
        nodes.push(set.slot(Slot::Element(Gathered::UnderItsKey)));
    }

    /// Moves the last field, whose node is at `field`, in front of a set that it came in the midst
    /// of. Only Queue Size can, and it is the message's and not the set's.
    pub fn step_out(&mut self, field: usize, nodes: &mut [Node]) {
        if let Some((set, _)) = &mut self.open {
            let size = nodes.len() - field;
            nodes[*set..].rotate_right(size);
            *set += size;
        }
    }

    pub fn close(&mut self, nodes: &mut [Node]) {
        if let Some((set, _)) = self.open.take() {
            let ends = tree::siblings(&nodes[set + 1..]).map(|member| member[0].span.range().end);
            let end = ends.last().unwrap_or(nodes[set].span.range().start);
            tree::close(nodes, set, end);
        }
    }
}
