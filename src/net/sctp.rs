//! The messages in the DATA chunks of SCTP (RFC 9260), each given once.

use lru::LruCache;
use rustc_hash::FxBuildHasher;

use super::content::{Ending, trimmed};
use super::octets::{be16, be32};
use crate::recent_map::RecentMap;

const COMMON_HEADER: usize = 12;
const DATA_HEADER: usize = 16;
const DATA: u8 = 0;
const BEGINS: u8 = 2;
const ENDS: u8 = 1;

/// Of all associations. Beyond it, the oldest is dropped.
const MAX_WAITING: usize = 1_024;
const MAX_FRAGMENTS: u32 = 128;
const MAX_MESSAGE: usize = 128 << 10;
const MAX_REMEMBERED: usize = 65_536;

/// The ports with the verification tag, which name a direction whatever addresses it uses; and the
/// transmission sequence number.
type ChunkId = ([u8; 8], u32);

pub(crate) struct Associations {
    /// Tells by its start whether a message is of interest.
    is_wanted: fn(&[u8]) -> bool,
    /// The flags and the data of the fragments of unfinished messages.
    waiting: LruCache<ChunkId, (u8, Vec<u8>), FxBuildHasher>,
    seen: RecentMap<ChunkId, (), MAX_REMEMBERED>,
    lost: u64,
}

impl Associations {
    pub fn new(is_wanted: fn(&[u8]) -> bool) -> Self {
        let waiting = LruCache::unbounded_with_hasher(FxBuildHasher);
        Self { is_wanted, waiting, seen: RecentMap::default(), lost: 0 }
    }

    /// Calls `found` with each message that the packet completes.
    pub fn add(&mut self, packet: &[u8], found: &mut dyn FnMut(&[u8], Ending)) {
        let Some(&direction) = packet.first_chunk() else { return };
        let mut rest = packet.get(COMMON_HEADER..).unwrap_or_default();
        while let Ok(size @ 4..) = be16(rest, 2).map(usize::from) {
            let (chunk, ending) = trimmed(rest, size);
            if let (&[DATA, flags, ..], Ok(number), Some(data)) =
                (chunk, be32(chunk, 4), chunk.get(DATA_HEADER..))
            {
                self.add_chunk((direction, number), flags, data, ending, found);
            }
            rest = rest.get(size.next_multiple_of(4)..).unwrap_or_default();
        }
    }

    fn add_chunk(
        &mut self,
        id: ChunkId,
        flags: u8,
        data: &[u8],
        ending: Ending,
        found: &mut dyn FnMut(&[u8], Ending),
    ) {
        let begins = flags & BEGINS != 0;
        let is_useful = if begins { (self.is_wanted)(data) } else { ending == Ending::Whole };
        if !is_useful || self.seen.get(&id).is_some() {
            return;
        }
        self.seen.insert(id, ());
        if begins && (flags & ENDS != 0 || ending != Ending::Whole) {
            return found(data, ending);
        }
        self.waiting.put(id, (flags, data.to_vec()));
        if let Some(message) = self.take_message(id) {
            if message.len() <= MAX_MESSAGE {
                found(&message, Ending::Whole);
            } else {
                self.lost += 1;
            }
        } else if self.waiting.len() > MAX_WAITING {
            self.drop_oldest();
        }
    }

    /// The message that this fragment belongs to, if all its fragments are there.
    fn take_message(&mut self, (direction, number): ChunkId) -> Option<Vec<u8>> {
        let nearest = |flag: u8, step: fn(u32, u32) -> u32| {
            (0..MAX_FRAGMENTS)
                .map_while(|count| self.waiting.peek(&(direction, step(number, count))))
                .position(|(flags, _)| flags & flag != 0)
        };
        let (before, after) =
            (nearest(BEGINS, u32::wrapping_sub)?, nearest(ENDS, u32::wrapping_add)?);
        let first = number.wrapping_sub(before as u32);
        let fragments = (0..=(before + after) as u32)
            .filter_map(|count| self.waiting.pop(&(direction, first.wrapping_add(count))));
        Some(fragments.flat_map(|(_, data)| data).collect())
    }

    fn drop_oldest(&mut self) {
        if let Some((_, (flags, _))) = self.waiting.pop_lru() {
            self.lost += u64::from(flags & BEGINS != 0);
        }
    }

    /// How many messages of interest began and were not given.
    pub fn finish(mut self) -> u64 {
        while !self.waiting.is_empty() {
            self.drop_oldest();
        }
        self.lost
    }
}
