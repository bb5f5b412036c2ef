//! The messages of a payload or a capture.

use std::collections::VecDeque;
use std::fs::File;
use std::io::Read;
use std::net::SocketAddr;
use std::path::Path;
use std::time::SystemTime;

use super::reading::read_on;
use crate::capture::{Encoding, Error, ReadFailure, Reader};
use crate::events::{Decoding, Dissector, Event, Origin, Scope};
use crate::keys::Keys;
use crate::net::Ending;
use crate::protocol::{Decoder, Depth, Message};
use crate::time::Time;

/// The control messages in one UDP payload: none if it is something else. This never fails, since
/// a fault is a [`Finding`](crate::Finding) of its message.
pub fn decode(payload: &[u8]) -> Vec<Message> {
    Decoder::default().decode(payload, Ending::Whole).to_vec()
}

/// The same, with SRTCP opened where one of these keys fits.
pub fn decode_with_keys(payload: &[u8], keys: &Keys) -> Vec<Message> {
    Decoder::new(keys.clone(), Vec::new(), Depth::Whole).decode(payload, Ending::Whole).to_vec()
}

/// A message of a capture, with where and when it was seen.
#[derive(Clone, Debug)]
pub struct Record {
    origin: Origin,
    message: Message,
}

impl Record {
    /// The frame's number, as in Wireshark. For a fragmented datagram, the frame that completes it.
    pub fn frame(&self) -> u64 {
        self.origin.frame
    }

    /// When it was captured, if the file says.
    pub fn time(&self) -> Option<SystemTime> {
        self.origin.time.map(Time::system_time)
    }

    /// The innermost source address, if the input has addresses.
    pub fn source(&self) -> Option<SocketAddr> {
        self.origin.route.map(|route| route.source)
    }

    /// The innermost destination address, if the input has addresses.
    pub fn destination(&self) -> Option<SocketAddr> {
        self.origin.route.map(|route| route.destination)
    }

    /// The message.
    pub fn message(&self) -> &Message {
        &self.message
    }
}

/// The messages of a pcap or pcapng capture, plain or compressed, read as they are asked for.
///
/// An error comes after every message before it, and is the last item.
///
/// ```
/// for record in mcptt_dissect::Capture::open("samples/group-call.pcap")? {
///     let record = record?;
///     println!("{} {}", record.frame(), record.message().name().unwrap_or("unknown"));
/// }
/// # Ok::<(), mcptt_dissect::Error>(())
/// ```
pub struct Capture {
    /// `None` once the input has ended.
    reader: Option<Reader>,
    dissector: Dissector,
    ready: VecDeque<Result<Record, Error>>,
}

impl Capture {
    /// Opens a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        File::open(path).map(Self::from_reader).map_err(|error| Error(ReadFailure::Io(error)))
    }

    /// Reads from anything, such as a pipe. It needs no buffering.
    pub fn from_reader(input: impl Read + Send + 'static) -> Self {
        Self {
            reader: Some(Reader::new(Box::new(input), Encoding::Capture)),
            dissector: Dissector::new(Scope::Messages, Decoding::default()),
            ready: VecDeque::new(),
        }
    }

    /// Opens SRTCP with these keys, and with the I_MESSAGEs that the capture holds. Call it before
    /// the first message is asked for. A [`Check`](crate::Check) of the capture uses them too.
    ///
    /// ```
    /// use mcptt_dissect::{Capture, Keys};
    ///
    /// let keys = Keys::read(std::fs::File::open("samples/encrypted-call.keys")?)?;
    /// let mut capture = Capture::open("samples/encrypted-call.pcap")?.with_keys(keys);
    ///
    /// assert_eq!(capture.next().unwrap()?.message().name(), Some("Floor Request"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_keys(mut self, keys: Keys) -> Self {
        let decoder = Decoder::new(keys, Vec::new(), Depth::Whole);
        let decoding = Decoding { decoder, ..self.dissector.decoding().clone() };
        self.dissector = Dissector::new(Scope::Messages, decoding);
        self
    }

    /// Gives each SIP message too, with the protocol `SIP` and with its secrets masked. Call it
    /// before the first message is asked for. The MCData in its body follows it, as it does
    /// without this.
    ///
    /// ```
    /// let mut capture = mcptt_dissect::Capture::open("samples/refused-call.pcap")?.with_sip();
    ///
    /// assert_eq!(capture.next().unwrap()?.message().name(), Some("PUBLISH"));
    /// # Ok::<(), mcptt_dissect::Error>(())
    /// ```
    #[must_use]
    pub fn with_sip(mut self) -> Self {
        self.dissector.list_sip();
        self
    }

    pub(super) fn into_parts(self) -> (Option<Reader>, Decoding) {
        (self.reader, self.dissector.decoding().clone())
    }
}

impl std::fmt::Debug for Capture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Capture").finish_non_exhaustive()
    }
}

impl Iterator for Capture {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            let ended = read_on(self.reader.as_mut()?, &mut self.dissector, |event| {
                if let Event::Message { decoded, .. }
                | Event::Data(decoded)
                | Event::SipTree(decoded) = event
                {
                    let record =
                        Record { origin: *decoded.origin, message: decoded.message.clone() };
                    self.ready.push_back(Ok(record));
                }
            });
            if let Some(outcome) = ended {
                self.ready.extend(outcome.err().map(Err));
                self.reader = None;
            }
        }
        self.ready.pop_front()
    }
}
