//! The messages in one direction of a WebSocket (RFC 6455) that may carry SIP (RFC 7118).

use flate2::{Decompress, FlushDecompress};
use memchr::memmem;

use super::stream::Framed;

/// For the handshake too.
const MAX_MESSAGE: usize = 128 << 10;
/// Roughly what an inflater takes, with its window.
const INFLATER_COST: usize = 48 << 10;
/// So much of a payload is enough to tell SIP.
const SIGN: usize = 14;

const FINAL: u8 = 0x80;
const COMPRESSED: u8 = 0x40;
const MASKED: u8 = 0x80;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Continuation,
    /// Text or binary.
    Data,
    /// Close, Ping or Pong, which may come between the frames of a message.
    Control,
}

struct Header {
    flags: u8,
    kind: Kind,
    mask: [u8; 4],
    size: usize,
    payload_size: usize,
}

impl Header {
    fn parse(octets: &[u8]) -> Result<Self, Framed> {
        let &[flags, second] = octets.first_chunk().ok_or(Framed::Incomplete)?;
        let kind = match flags & !FINAL {
            0 => Kind::Continuation,
            1 | 2 | 0x41 | 0x42 => Kind::Data,
            8..=10 => Kind::Control,
            _ => return Err(Framed::Invalid),
        };
        let (short, length_end) = match second & !MASKED {
            126 => (0, 4),
            127 => (0, 10),
            short => (short, 2),
        };
        let size = length_end + if second & MASKED == 0 { 0 } else { 4 };
        let (length, mask) =
            octets.get(2..size).ok_or(Framed::Incomplete)?.split_at(length_end - 2);
        let length = length.iter().fold(u64::from(short), |high, &low| high << 8 | u64::from(low));
        let payload_size =
            usize::try_from(length).ok().filter(|&it| it <= MAX_MESSAGE).ok_or(Framed::Invalid)?;
        Ok(Self { flags, kind, mask: mask.try_into().unwrap_or_default(), size, payload_size })
    }

    fn unmask<'a>(&self, payload: &'a [u8]) -> impl Iterator<Item = u8> + use<'a> {
        payload.iter().zip(self.mask.into_iter().cycle()).map(|(octet, mask)| octet ^ mask)
    }
}

/// Whether `octets` start with a frame whose payload is long enough for SIP, and passes the test.
pub(crate) fn starts_frame(octets: &[u8], is_sip: fn(&[u8]) -> bool) -> bool {
    matches!(octets, [0x01 | 0x02 | 0x81 | 0x82, 0x7e | 0xfe, ..])
        && Header::parse(octets).is_ok_and(|header| {
            let start = octets.get(header.size..header.size + SIGN);
            start.is_some_and(|start| is_sip(&header.unmask(start).collect::<Vec<_>>()))
        })
}

/// The first such frame, for a connection whose handshake is missing or that has a gap.
pub(crate) fn find_frame(octets: &[u8], from: usize, is_sip: fn(&[u8]) -> bool) -> Option<usize> {
    memchr::memchr2_iter(0x7e, 0xfe, &octets[from..])
        .filter_map(|at| (from + at).checked_sub(1))
        .find(|&start| starts_frame(&octets[start..], is_sip))
}

/// A place in the Upgrade header, which the request and the response of a handshake both have.
pub(crate) fn find_handshake(octets: &[u8], from: usize) -> Option<usize> {
    const NAME: &[u8] = b"pgrade:";
    memmem::find_iter(&octets[from..], NAME).map(|at| from + at).find(|&at| {
        let value = octets[at + NAME.len()..].trim_ascii_start();
        value.get(..9).is_some_and(|value| value.eq_ignore_ascii_case(b"websocket"))
    })
}

#[derive(Default)]
pub(crate) struct WebSocket {
    /// Until the handshake ends, how much of it has been searched for that end.
    handshake: Option<usize>,
    /// The flags of its first frame, and the payloads so far.
    unfinished: Option<(u8, Vec<u8>)>,
    /// One serves whatever was negotiated: a sender that keeps less just refers to less.
    inflater: Option<Decompress>,
    /// The handshake or a message has shown it.
    pub carries_sip: bool,
}

impl WebSocket {
    pub fn in_handshake() -> Self {
        Self { handshake: Some(0), ..Self::default() }
    }

    pub fn with_sip() -> Self {
        Self { carries_sip: true, ..Self::default() }
    }

    pub fn is_compressed(&self) -> bool {
        self.inflater.is_some()
    }

    pub fn is_in_message(&self) -> bool {
        self.unfinished.is_some()
    }

    pub fn cost(&self) -> usize {
        let held = self.unfinished.as_ref().map_or(0, |(_, message)| message.capacity());
        held + if self.is_compressed() { INFLATER_COST } else { 0 }
    }

    /// Reads one frame. Also gives the message that it completes.
    pub fn read(&mut self, octets: &[u8]) -> (Framed, Option<Vec<u8>>) {
        if let Some(searched) = self.handshake {
            return (self.read_handshake(octets, searched), None);
        }
        match self.read_frame(octets) {
            Ok((size, message)) => (Framed::Unit(size), message),
            Err(framed) => (framed, None),
        }
    }

    fn read_handshake(&mut self, octets: &[u8], searched: usize) -> Framed {
        let from = searched.saturating_sub(3);
        let Some(end) = memmem::find(&octets[from..], b"\r\n\r\n").map(|at| from + at + 4) else {
            self.handshake = Some(octets.len());
            return if octets.len() > MAX_MESSAGE { Framed::Invalid } else { Framed::Incomplete };
        };
        self.handshake = None;
        self.carries_sip = memmem::find(&octets[..end], b"rotocol: sip").is_some();
        Framed::Unit(end)
    }

    fn read_frame(&mut self, octets: &[u8]) -> Result<(usize, Option<Vec<u8>>), Framed> {
        let header = Header::parse(octets)?;
        let size = header.size + header.payload_size;
        let payload = octets.get(header.size..size).ok_or(Framed::Incomplete)?;
        if header.kind == Kind::Control {
            return Ok((size, None));
        }
        let (flags, mut message) = match (header.kind, self.unfinished.take()) {
            (Kind::Data, None) => (header.flags, Vec::new()),
            (Kind::Continuation, Some(unfinished)) => unfinished,
            _ => return Err(Framed::Invalid),
        };
        message.extend(header.unmask(payload));
        if message.len() > MAX_MESSAGE {
            return Err(Framed::Invalid);
        }
        if header.flags & FINAL == 0 {
            self.unfinished = Some((flags, message));
            return Ok((size, None));
        }
        if flags & COMPRESSED != 0 {
            message = self.inflate(message).ok_or(Framed::Invalid)?;
        }
        Ok((size, Some(message)))
    }

    /// RFC 7692 7.2.2.
    fn inflate(&mut self, mut message: Vec<u8>) -> Option<Vec<u8>> {
        let inflater = self.inflater.get_or_insert_with(|| Decompress::new(false));
        message.extend([0, 0, 0xff, 0xff]);
        let (before, mut plain) = (inflater.total_in(), Vec::new());
        while plain.len() <= MAX_MESSAGE {
            plain.reserve_exact(plain.len().max(4 << 10));
            let rest = &message[(inflater.total_in() - before) as usize..];
            let status = inflater.decompress_vec(rest, &mut plain, FlushDecompress::Sync).ok()?;
            let is_last_block = status == flate2::Status::StreamEnd;
            if is_last_block {
                inflater.reset(false);
            }
            if is_last_block || plain.len() < plain.capacity() {
                return Some(plain).filter(|plain| plain.len() <= MAX_MESSAGE);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::octets;

    fn messages(frames: &str) -> Vec<String> {
        let (mut socket, stream, mut found) = (WebSocket::default(), octets(frames), Vec::new());
        let mut rest = &stream[..];
        while let (Framed::Unit(size), message) = socket.read(rest) {
            found.extend(message.map(|it| String::from_utf8(it).unwrap()));
            rest = &rest[size..];
        }
        found
    }

    /// The examples of RFC 6455 5.7 and RFC 7692 7.2.3.
    #[test]
    fn masks_fragments_and_compression() {
        for (frames, count) in [
            ("818537fa213d7f9f4d5158", 1),
            ("010348656c 890548656c6c6f 80026c6f", 1),
            ("4103f248cd 8004c9c90700", 1),
            ("c107f248cdc9c90700 c105f200110000", 2),
            ("c10b000500faff48656c6c6f00", 1),
            ("c108f348cdc9c9070000 c107f248cdc9c90700", 2),
            // It refers to a message that is missing.
            ("c105f200110000", 0),
            ("80026c6f", 0),
        ] {
            assert_eq!(messages(&frames.replace(' ', "")), vec!["Hello"; count], "{frames}");
        }
    }

    #[test]
    fn a_message_inflates_to_the_limit_and_no_further() {
        for (size, is_read) in [(MAX_MESSAGE, true), (MAX_MESSAGE + 1, false)] {
            let mut packed = Vec::with_capacity(4 << 10);
            let mut deflater = flate2::Compress::new(flate2::Compression::best(), false);
            deflater
                .compress_vec(&vec![0; size], &mut packed, flate2::FlushCompress::Sync)
                .unwrap();
            packed.truncate(packed.len() - 4);
            assert_eq!(
                WebSocket::default().inflate(packed).map(|it| it.len()),
                is_read.then_some(size)
            );
        }
    }
}
