//! MSRP (RFC 4975): cuts a stream into chunks, and joins those that may hold MCData messages.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use lru::LruCache;
use memchr::memmem;
use rustc_hash::FxBuildHasher;

use super::route::Route;
use super::stream::Framed;

const MAGIC: &[u8] = b"MSRP ";
const MAX_START_LINE: usize = 200;
const MAX_MESSAGE: usize = 128 << 10;
/// Roughly what it takes to keep a chunk, beside its body.
const CHUNK_COST: usize = 64;
const MAX_UNFINISHED: usize = 256;

/// Where the first request or response starts. Its first header is always To-Path.
pub(crate) fn find_start(octets: &[u8], from: usize) -> Option<usize> {
    memmem::find_iter(&octets[from..], MAGIC).map(|at| from + at).find(|&start| {
        let end = octets[start..].iter().take(MAX_START_LINE).position(|&octet| octet == b'\n');
        let name = end.and_then(|end| octets[start + end + 1..].get(..8));
        name.is_some_and(|name| name.eq_ignore_ascii_case(b"To-Path:"))
    })
}

pub(crate) fn may_start(octets: &[u8]) -> bool {
    octets.starts_with(MAGIC)
}

/// The reading of one request or response.
#[derive(Default)]
pub(crate) struct Framer {
    /// Its end-line as far as the flag, once its transaction ID is known.
    end_line: Vec<u8>,
    searched: usize,
    /// It is too large to keep, as the chunk of a file may be, and its start has been passed on.
    is_skipped: bool,
}

impl Framer {
    /// Calls `found` with the chunk that `octets` start with, once its end-line is there.
    pub fn read(&mut self, octets: &[u8], found: impl FnOnce(&Chunk<'_>)) -> Framed {
        if self.end_line.is_empty() {
            let line = &octets[..octets.len().min(MAX_START_LINE)];
            match memchr::memchr_iter(b' ', line).nth(1) {
                _ if !line.iter().zip(MAGIC).all(|(a, b)| a == b) => return Framed::Invalid,
                Some(end) => self.end_line = [b"\r\n-------", &line[MAGIC.len()..end]].concat(),
                None if line.len() == MAX_START_LINE => return Framed::Invalid,
                None => return Framed::Incomplete,
            }
        }
        // With the flag and a line break.
        let size = self.end_line.len() + 3;
        let mut ends = memmem::find_iter(&octets[self.searched..], &self.end_line);
        let end = ends.find_map(|at| match octets[self.searched + at + self.end_line.len()..] {
            [flag @ (b'$' | b'+' | b'#'), b'\r', b'\n', ..] => Some((self.searched + at, flag)),
            _ => None,
        });
        if let Some((end, flag)) = end {
            if !self.is_skipped {
                found(&Chunk::parse(&octets[..end], flag));
            }
            *self = Self::default();
            return Framed::Unit(end + size);
        }
        self.searched = octets.len().saturating_sub(size);
        if self.searched <= 2 * MAX_MESSAGE {
            return Framed::Incomplete;
        }
        if !std::mem::replace(&mut self.is_skipped, true) {
            found(&Chunk::parse(octets, b'+'));
        }
        Framed::Unit(std::mem::take(&mut self.searched))
    }
}

pub(crate) struct Chunk<'a> {
    head: &'a str,
    body: &'a [u8],
    /// `$` for the last, `+` if more follow, and `#` if the sender gives up.
    flag: u8,
}

impl<'a> Chunk<'a> {
    fn parse(octets: &'a [u8], flag: u8) -> Self {
        let end = memmem::find(octets, b"\r\n\r\n").unwrap_or(octets.len());
        let head = octets[..end].utf8_chunks().next().map_or("", |text| text.valid());
        Self { head, body: octets.get(end + 4..).unwrap_or_default(), flag }
    }

    fn header(&self, wanted: &str) -> Option<&'a str> {
        let mut headers = self.head.lines().filter_map(|line| line.split_once(':'));
        headers.find(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(|(_, value)| value.trim())
    }

    fn is_send(&self) -> bool {
        self.head.split_ascii_whitespace().nth(2) == Some("SEND")
    }

    /// Of its body in the message, from 0.
    fn offset(&self) -> Option<usize> {
        let first = self.header("Byte-Range").map_or("1", |it| it.split('-').next().unwrap_or(it));
        first.parse::<usize>().ok()?.checked_sub(1)
    }
}

/// Whether a message of this type is, or may hold, an MCData message. A file is none.
fn is_wanted(kind: &str) -> bool {
    let kind = kind.to_ascii_lowercase();
    kind.starts_with("multipart/") || kind.contains("mcdata") && !kind.contains("mcdata-file")
}

#[derive(Default)]
struct Unfinished {
    kind: String,
    /// What has come with no gap, from the start on.
    start: Vec<u8>,
    /// What has come beyond a gap, by its offset.
    later: BTreeMap<usize, Vec<u8>>,
    /// Once the last chunk has come.
    size: Option<usize>,
    cost: usize,
}

impl Unfinished {
    /// Says whether the message is now whole.
    fn add(&mut self, offset: usize, chunk: &Chunk<'_>) -> bool {
        self.cost += chunk.body.len() + CHUNK_COST;
        if self.cost > MAX_MESSAGE {
            return false;
        }
        if chunk.flag == b'$' {
            self.size = Some(offset.saturating_add(chunk.body.len()));
        }
        self.later.insert(offset, chunk.body.to_vec());
        while let Some(next) = self.later.first_entry()
            && let Some(overlap) = self.start.len().checked_sub(*next.key())
        {
            self.start.extend(next.remove().into_iter().skip(overlap));
        }
        self.size == Some(self.start.len())
    }
}

/// The chunks of all connections.
pub(crate) struct Messages {
    /// By their route, and a digest of their Message-ID.
    unfinished: LruCache<(Option<Route>, u64), Unfinished, FxBuildHasher>,
    has_mcdata: bool,
    has_lost: bool,
}

impl Default for Messages {
    fn default() -> Self {
        let unfinished = LruCache::unbounded_with_hasher(FxBuildHasher);
        Self { unfinished, has_mcdata: false, has_lost: false }
    }
}

impl Messages {
    /// Gives the type and the body of the message that the chunk completes.
    pub fn add(&mut self, route: Option<Route>, chunk: &Chunk<'_>) -> Option<(String, Vec<u8>)> {
        let key = (route, FxBuildHasher.hash_one(chunk.header("Message-ID")));
        // A last chunk that is empty has no type.
        let kind = chunk.header("Content-Type").unwrap_or_default();
        if !chunk.is_send() || !is_wanted(kind) && !self.unfinished.contains(&key) {
            return None;
        }
        self.notice(kind.as_bytes());
        self.notice(chunk.body);
        if chunk.flag == b'#' {
            self.unfinished.pop(&key);
            return None;
        }
        let message = (self.unfinished)
            .get_or_insert_mut(key, || Unfinished { kind: kind.into(), ..Unfinished::default() });
        if chunk.offset().is_some_and(|offset| message.add(offset, chunk)) {
            return self.unfinished.pop(&key).map(|message| (message.kind, message.start));
        }
        if self.unfinished.len() > MAX_UNFINISHED {
            self.has_lost |= self.unfinished.pop_lru().is_some();
        }
        None
    }

    /// At least one chunk will never be read. `octets` are what there is of the first.
    pub fn lose(&mut self, octets: &[u8]) {
        self.notice(octets);
        self.has_lost = true;
    }

    fn notice(&mut self, octets: &[u8]) {
        self.has_mcdata = self.has_mcdata || memmem::find(octets, b"mcdata").is_some();
    }

    /// At the end of the input: whether some that may have been MCData was never whole.
    pub fn lacks_mcdata(&self) -> bool {
        self.has_mcdata && (self.has_lost || !self.unfinished.is_empty())
    }
}
