//! A TCP connection with TLS: two streams of records, which give two streams of plain text.

use super::content::Segment;
use super::stream::{Framed, Framing, FramingState, Stream};
use crate::tls::{self, Cursor, Header, KeyLog, Session};

/// Roughly what the keys of a session take.
const KEYS_COST: usize = 8 << 10;

pub(super) struct TlsConnection<S> {
    session: Session,
    records: [Stream<Cursor>; 2],
    /// A record's plain text has the record's place, so a lost record leaves a gap here too.
    plain: [Stream<S>; 2],
    /// The size of the key log when the session last found no keys in it.
    lacked_keys_at: Option<u64>,
}

impl<S: FramingState> TlsConnection<S> {
    pub fn new() -> Self {
        Self {
            session: Session::default(),
            records: Default::default(),
            plain: Default::default(),
            lacked_keys_at: None,
        }
    }

    /// Says whether the segment stays encrypted.
    pub fn add(
        &mut self,
        side: usize,
        segment: &Segment<'_>,
        log: &KeyLog,
        framing: &mut impl Framing<State = S>,
    ) -> bool {
        if self.lacked_keys_at == Some(log.lines()) && !tls::starts_hello(segment.payload) {
            return true;
        }
        let (session, plain) = (&mut self.session, &mut self.plain[side]);
        let mut records = Records { session, side, log, plain, framing };
        let stream = &mut self.records[side];
        let span = stream.span_of(segment.sequence, segment.payload.len());
        stream.add(span, segment.payload, &mut records);
        self.lacked_keys_at = self.session.lacks_keys().then(|| log.lines());
        self.session.is_failing(side)
    }

    pub fn close(self, framing: &mut impl Framing<State = S>) -> Session {
        for (records, mut plain) in self.records.iter().zip(self.plain) {
            // This makes a gap of a last record that was unfinished, or did not open.
            plain.add(records.span_of(None, 0), &[], framing);
            plain.close(framing);
        }
        self.session
    }

    pub fn cost(&self) -> usize {
        let keys = if self.session.has_keys() { KEYS_COST } else { 0 };
        let records = self.records.iter().map(Stream::cost);
        keys + records.chain(self.plain.iter().map(Stream::cost)).sum::<usize>()
    }
}

impl FramingState for Cursor {}

/// Opens the records of one direction.
struct Records<'a, F: Framing> {
    session: &'a mut Session,
    side: usize,
    log: &'a KeyLog,
    plain: &'a mut Stream<F::State>,
    framing: &'a mut F,
}

impl<F: Framing> Framing for Records<'_, F> {
    type State = Cursor;

    fn seek(
        &mut self,
        earlier: Option<&Cursor>,
        octets: &[u8],
        from: usize,
    ) -> Option<(usize, Cursor)> {
        let cursor = earlier.copied().unwrap_or_else(|| self.session.cursor(self.side));
        Some((tls::find_record(octets, from)?, cursor))
    }

    fn read(&mut self, cursor: &mut Cursor, position: i64, octets: &[u8]) -> Framed {
        let Some(header) = Header::parse(octets) else {
            return if octets.len() < Header::SIZE { Framed::Incomplete } else { Framed::Invalid };
        };
        self.session.read_hello(self.side, octets);
        let Some(record) = octets.get(..header.record_size()) else { return Framed::Incomplete };
        if let Some(data) = self.session.read(self.side, cursor, position, record, self.log) {
            self.plain.add(position..position + record.len() as i64, &data, self.framing);
        }
        Framed::Unit(record.len())
    }
}
