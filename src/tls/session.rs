//! One connection: its hellos, the keys of each direction, and which of them opens a record.
//!
//! Neither the number of a record nor its keys show on the wire, so they are found by trial: the
//! number that is due, then the first under the next keys, then those that a gap may have led to.
//! Finished and KeyUpdate therefore need not be read, or even captured.

use super::hello::{self, ServerHello, TLS_1_2};
use super::key_log::{KeyLog, Label, Random, Role};
use super::protection::{Plain, Protection};
use super::record::{APPLICATION_DATA, CHANGE_CIPHER_SPEC, HANDSHAKE, Header};
use super::schedule::expand_label;
use super::shortfall::Cause;
use super::suite::Suite;

/// The most records that one gap may hide.
const MAX_MISSED: u64 = 1024;
/// A header, a tag, and a content type.
const MIN_RECORD: u64 = 22;
/// After so many records in a row that do not open, a direction is given up.
const MAX_FAILURES: u64 = 32;
/// The keys of the handshake are epoch 0 in TLS 1.3, and each KeyUpdate starts another. TLS 1.2 has
/// only this one.
const FIRST_TRAFFIC_EPOCH: u64 = 1;
/// How many epochs' keys are kept, for records that come late.
const MAX_EPOCHS: usize = 4;

/// Where one direction has got to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    /// The position in the stream after the last record.
    end: Option<i64>,
    /// ChangeCipherSpec has passed.
    has_changed_cipher: bool,
    epoch: u64,
    /// Of the next record, if none was missed.
    number: u64,
    /// How many records, at most, were missed since the last that was opened.
    missed: u64,
}

impl Cursor {
    fn pass(&mut self, position: i64, size: usize) {
        match u64::try_from(position - self.end.unwrap_or(position)) {
            Ok(gap) => self.missed += gap.div_ceil(MIN_RECORD),
            Err(_) => *self = Self { missed: MAX_MISSED, ..Self::default() },
        }
        self.end = Some(position + size as i64);
    }

    /// The epochs and numbers that the next record may have, the likeliest first.
    fn candidates(self) -> impl Iterator<Item = (u64, u64)> {
        (0..=self.missed.min(MAX_MISSED))
            .flat_map(move |missed| [(self.epoch, self.number + missed), (self.epoch + 1, missed)])
    }
}

#[derive(Default)]
struct Direction {
    /// The latest epochs, in order.
    keys: Vec<(u64, Protection)>,
    /// That of the last of them, in TLS 1.3.
    traffic_secret: Vec<u8>,
    /// The latest, for a stretch of the stream that has none before it.
    cursor: Cursor,
    /// A record has been opened with traffic keys.
    is_open: bool,
    failures_in_a_row: u64,
    /// Records that did not open, though there were keys for them.
    failures: u64,
}

impl Direction {
    fn keys(&self, epoch: u64) -> Option<&Protection> {
        self.keys.iter().find(|(own, _)| *own == epoch).map(|(_, keys)| keys)
    }

    /// Makes the keys of TLS 1.3 that follow those of `epoch` (RFC 8446 7.2).
    fn prepare_update(&mut self, suite: Suite, epoch: u64) -> Option<()> {
        self.keys.last().filter(|(last, _)| *last == epoch && epoch >= FIRST_TRAFFIC_EPOCH)?;
        let size = suite.hash.size();
        self.traffic_secret = expand_label(suite.hash, &self.traffic_secret, "traffic upd", size)?;
        self.keys.push((epoch + 1, Protection::of_traffic_secret(suite, &self.traffic_secret)?));
        self.keys.drain(..self.keys.len().saturating_sub(MAX_EPOCHS));
        Some(())
    }

    fn open(&mut self, suite: Suite, cursor: &mut Cursor, record: &[u8]) -> Option<Plain> {
        if self.failures_in_a_row < MAX_FAILURES {
            self.prepare_update(suite, cursor.epoch);
            for (epoch, number) in cursor.candidates() {
                if let Some(plain) = self.keys(epoch).and_then(|keys| keys.open(number, record)) {
                    *cursor = Cursor { epoch, number: number + 1, missed: 0, ..*cursor };
                    self.is_open |= epoch >= FIRST_TRAFFIC_EPOCH;
                    self.failures_in_a_row = 0;
                    return Some(plain);
                }
            }
        }
        cursor.missed += 1;
        self.failures_in_a_row += 1;
        self.failures += u64::from(self.keys(cursor.epoch).is_some());
        None
    }
}

/// A side is 0 or 1, whichever of them is the client's.
#[derive(Default)]
pub(crate) struct Session {
    /// With the client's side.
    client_hello: Option<(Random, usize)>,
    server_hello: Option<ServerHello>,
    directions: [Direction; 2],
    /// A protected record has come.
    is_protected: bool,
}

impl Session {
    /// Where to go on from in a stretch of the stream that has no other before it.
    pub fn cursor(&self, side: usize) -> Cursor {
        self.directions[side].cursor
    }

    /// Takes note of a hello at the start of `octets`. The rest of its record need not be there.
    pub fn read_hello(&mut self, side: usize, octets: &[u8]) {
        let [HANDSHAKE, _, _, _, _, message @ ..] = octets else { return };
        if self.client_hello.is_none() {
            self.client_hello = hello::client_random(message).map(|random| (random, side));
        }
        if self.server_hello.is_none() {
            self.server_hello = ServerHello::parse(message);
        }
    }

    /// The application data of a whole record, which may be none. `None` if it cannot be opened.
    pub fn read(
        &mut self,
        side: usize,
        cursor: &mut Cursor,
        position: i64,
        record: &[u8],
        log: &KeyLog,
    ) -> Option<Vec<u8>> {
        let content_type = Header::parse(record)?.content_type;
        cursor.pass(position, record.len());
        let is_tls_1_2 = self.server_hello.is_some_and(|hello| hello.version == TLS_1_2);
        let data = if content_type == APPLICATION_DATA || is_tls_1_2 && cursor.has_changed_cipher {
            let plain = self.open(side, cursor, record, log);
            plain.map(|it| if it.content_type == APPLICATION_DATA { it.data } else { Vec::new() })
        } else {
            cursor.has_changed_cipher |= content_type == CHANGE_CIPHER_SPEC;
            Some(Vec::new())
        };
        self.directions[side].cursor = *cursor;
        data
    }

    fn open(
        &mut self,
        side: usize,
        cursor: &mut Cursor,
        record: &[u8],
        log: &KeyLog,
    ) -> Option<Plain> {
        self.is_protected = true;
        self.make_keys(1 - side, log);
        let Some(suite) = self.make_keys(side, log) else {
            cursor.missed += 1;
            return None;
        };
        if self.server_hello?.version == TLS_1_2 {
            cursor.epoch = FIRST_TRAFFIC_EPOCH;
        }
        self.directions[side].open(suite, cursor, record)
    }

    /// `None` if the direction still has no keys. A capture may embed its secrets one at a time.
    fn make_keys(&mut self, side: usize, log: &KeyLog) -> Option<Suite> {
        let ((random, client), hello) = (self.client_hello?, self.server_hello?);
        let suite = Suite::of(hello.version, hello.suite)?;
        let role = if side == client { Role::Client } else { Role::Server };
        let Direction { keys, traffic_secret, .. } = &mut self.directions[side];
        for (epoch, label) in [(0, Label::Handshake(role)), (1, traffic_label(hello, role))] {
            if keys.last().is_none_or(|(last, _)| *last < epoch)
                && let Some(secret) = log.secret(random, label)
            {
                let made = if label == Label::Master {
                    Protection::of_master_secret(suite, secret, random, hello, role)
                } else {
                    *traffic_secret = secret.to_vec();
                    Protection::of_traffic_secret(suite, secret)
                };
                keys.extend(made.map(|made| (epoch, made)));
            }
        }
        (!keys.is_empty()).then_some(suite)
    }

    pub fn has_keys(&self) -> bool {
        self.directions.iter().any(|direction| !direction.keys.is_empty())
    }

    /// Whether nothing can be opened until there is another hello or another secret.
    pub fn lacks_keys(&self) -> bool {
        self.is_protected && !self.has_keys()
    }

    /// Whether the latest record of a direction stayed encrypted.
    pub fn is_failing(&self, side: usize) -> bool {
        let direction = &self.directions[side];
        direction.failures_in_a_row > 0 || self.is_protected && direction.keys.is_empty()
    }

    /// Why some or all of it stayed encrypted.
    pub(super) fn cause(&self, log: &KeyLog) -> Option<Cause> {
        let is_shut = |side: &usize| !self.directions[*side].is_open && self.is_failing(*side);
        let Some(side) = (0..2).find(is_shut) else {
            return self.directions.iter().any(|it| it.failures > 0).then_some(Cause::Records);
        };
        let (Some((random, client)), Some(hello)) = (self.client_hello, self.server_hello) else {
            return Some(Cause::NoHandshake);
        };
        let role = if side == client { Role::Client } else { Role::Server };
        let has_handshake =
            hello.version == TLS_1_2 || log.secret(random, Label::Handshake(role)).is_some();
        match log.secret(random, traffic_label(hello, role)).filter(|_| has_handshake) {
            _ if Suite::of(hello.version, hello.suite).is_none() => Some(Cause::Unsupported),
            None if log.lines() == 0 => Some(Cause::NoKeyLog),
            None => Some(Cause::NotInKeyLog),
            Some(_) if self.directions[side].keys(FIRST_TRAFFIC_EPOCH).is_none() => {
                Some(Cause::LateSecret)
            }
            Some(_) => Some(Cause::WrongSecret),
        }
    }
}

fn traffic_label(hello: ServerHello, sender: Role) -> Label {
    if hello.version == TLS_1_2 { Label::Master } else { Label::Traffic(sender) }
}
