//! The queue that an off-network Floor Granted hands over (8.2.5): Queue Size, and a set of SSRC,
//! Queued User ID and Queue Info for each participant who waits. They are kept together, in any
//! order.
//!
//! The granted participant's SSRC has the same ID as a queued one's, so only its place tells.

use super::body::Body;
use super::dialect;
use super::octets::big_endian;
use crate::protocol::schema::Together;
use crate::protocol::tables::mcpt;
use crate::rtcp::WORD;

pub(crate) const SIZE: u8 = mcpt::QUEUE_SIZE.id;
pub(crate) const SSRC: u8 = mcpt::SSRC.id;
pub(crate) const USER: u8 = mcpt::QUEUED_USER_ID.id;
pub(crate) const INFO: u8 = mcpt::QUEUE_INFO.id;

/// The granted participant's SSRC is sought among so many first SSRCs, and in the last.
const CANDIDATES: usize = 16;

/// What has to be known of a queue before its fields are read.
#[derive(Clone, Copy)]
pub(crate) struct QueueLayout {
    /// No set starts before this.
    pub start: usize,
    /// Where the first Queue Size starts.
    pub size_at: usize,
    /// What it says, if it can be read.
    pub size: Option<usize>,
    /// Where the SSRC starts that belongs to no set.
    pub granted_ssrc: Option<usize>,
}

impl QueueLayout {
    /// `None` if the message hands over no queue.
    #[inline]
    pub fn of(body: &Body<'_>) -> Option<Self> {
        if matches!(body.message?.together, Together::Queue) { Self::make(body) } else { None }
    }

    #[inline(never)]
    fn make(body: &Body<'_>) -> Option<Self> {
        let field = body.fields(body.first).find(|field| field.id() == Some(SIZE))?;
        let value = body.octets.get(field.value).filter(|value| value.len() == 2);
        let size = value.map(|value| big_endian(value) as usize);
        // The simulator sends the granted user as a Queued User ID, ahead of its queue.
        let start = if body.ns3 { field.start } else { body.first };
        let mut plan = Self { start, size_at: field.start, size, granted_ssrc: None };
        let fields = plan.outline(body);
        if size == Some(0) && fields.iter().all(|&(_, id)| id != Some(USER)) {
            return None;
        }
        let is_ssrc_field =
            |&&(start, id): &&(usize, Option<u8>)| id == Some(SSRC) && body.octets[start] == SSRC;
        let mut ssrcs = fields.iter().filter(is_ssrc_field).map(|&(start, _)| Some(start));
        let candidates = ssrcs.clone().take(CANDIDATES).chain(ssrcs.next_back()).chain([None]);
        let mut least = None;
        for granted in candidates {
            let found = disorder(&fields, granted);
            if least.is_none_or(|least| found < least) {
                least = Some(found);
                plan.granted_ssrc = granted;
            }
            if found == IN_ORDER {
                break;
            }
        }
        Some(plan)
    }

    /// Whether a set's field that starts here is in a set.
    pub fn takes(&self, start: usize) -> bool {
        start >= self.start && Some(start) != self.granted_ssrc
    }

    /// Whether a set has yet to start, at `start` or after it, when so many have.
    pub fn expects_set(&self, start: usize, sets: usize) -> bool {
        start > self.size_at && self.size.is_none_or(|size| sets < size)
    }

    /// The start and the ID of each field, with bare SSRCs as if they were fields.
    fn outline(&self, body: &Body<'_>) -> Vec<(usize, Option<u8>)> {
        let mut fields: Vec<(usize, Option<u8>)> = Vec::with_capacity(16);
        let (mut start, mut users) = (self.start, 0);
        while let Some(field) = body.place(start) {
            let after_ssrc = fields.last().is_some_and(|&(_, id)| id == Some(SSRC));
            if dialect::is_bare_ssrc(body, start, || self.expects_set(start, users) && !after_ssrc)
            {
                fields.push((start, Some(SSRC)));
                start += WORD;
            } else {
                users += usize::from(field.id() == Some(USER));
                fields.push((start, field.id()));
                start = body.after(&field);
            }
        }
        fields
    }
}

/// The members of one set, as a bit for each ID.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Members(u16);

impl Members {
    pub fn only(id: u8) -> Self {
        Self(1 << id)
    }

    /// `None` if the set has such a member, so that this one starts the next.
    pub fn with(self, id: u8) -> Option<Self> {
        (self.0 & 1 << id == 0).then_some(Self(self.0 | 1 << id))
    }

    pub fn lacking(self) -> u32 {
        3 - self.0.count_ones()
    }
}

const IN_ORDER: (u32, u32, u32) = (0, 1, 0);

/// How far the queue is from 8.2.5 if this SSRC is the granted participant's. Worst first: members
/// that sets lack, fields that part the queue, and Queue Size within a set.
fn disorder(fields: &[(usize, Option<u8>)], granted: Option<usize>) -> (u32, u32, u32) {
    let (mut lacking, mut runs, mut sizes_within) = (0, 0, 0);
    let mut set: Option<Members> = None;
    let mut in_queue = false;
    for &(start, id) in fields {
        let id = id.filter(|id| matches!(*id, SIZE | SSRC | USER | INFO) && Some(start) != granted);
        runs += u32::from(id.is_some() && !in_queue);
        in_queue = id.is_some();
        if id == Some(SIZE) && set.is_some_and(|set| set.lacking() > 0) {
            sizes_within += 1;
            continue;
        }
        let member = id.filter(|&id| id != SIZE);
        match set.zip(member).and_then(|(set, id)| set.with(id)) {
            Some(grown) => set = Some(grown),
            None => {
                lacking += set.map_or(0, Members::lacking);
                set = member.map(Members::only);
            }
        }
    }
    (lacking + set.map_or(0, Members::lacking), runs, sizes_within)
}
