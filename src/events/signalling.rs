//! From datagrams and TCP segments to SIP messages.

use crate::net::{Ending, Segment};
use crate::protocol::Redactor;
use crate::sip::{Signal, Streams, may_start};
use crate::text::counted;

#[derive(Default)]
pub(super) struct Signalling {
    streams: Streams,
    /// SIP datagrams that were cut short.
    snapped: u64,
}

impl Signalling {
    pub fn datagram(
        &mut self,
        payload: &[u8],
        ending: Ending,
        redactor: Option<&mut Redactor>,
        mut found: impl FnMut(&Signal),
    ) {
        // A cut could fall inside a port number.
        if let Ending::Cut(_) = ending {
            self.snapped += u64::from(may_start(payload));
        } else if let Some(signal) = read(payload, redactor) {
            found(&signal);
        }
    }

    pub fn segment(
        &mut self,
        segment: &Segment<'_>,
        mut redactor: Option<&mut Redactor>,
        mut found: impl FnMut(&Signal),
    ) {
        self.streams.add(segment, &mut |octets: &[u8]| {
            if let Some(signal) = read(octets, redactor.as_deref_mut()) {
                found(&signal);
            }
        });
    }

    /// Ends an input, and says what of its SIP could not be read.
    pub fn finish(&mut self) -> Vec<String> {
        let Self { streams, snapped } = std::mem::take(self);
        let on_tcp = "TCP: a segment is missing, it is over 128 KiB, or the buffers were full";
        [(snapped, "UDP: cut off by the snap length"), (streams.lost(), on_tcp)]
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .map(|(count, why)| format!("{} skipped on {why}", counted(count, "SIP message")))
            .collect()
    }
}

fn read(octets: &[u8], redactor: Option<&mut Redactor>) -> Option<Signal> {
    let mut signal = Signal::read(octets)?;
    if let Some(redactor) = redactor {
        signal.redact(redactor);
    }
    Some(signal)
}
