//! Recognises a message by its first three words (8.1.2).

use std::ops::Range;

use crate::protocol::schema::Protocol;
use crate::protocol::tables::mcmc::{ANNOUNCEMENT, MCMC};
use crate::protocol::tables::mcsc::MCSC;
use crate::protocol::tables::mcv3::MCV3;
use crate::protocol::tables::mcv5::MCV5;
use crate::protocol::tables::{self};
use crate::rtcp::{self, Header, WORD};

pub(crate) const LENGTH: Range<usize> = 2..4;
pub(crate) const NAME: usize = 8;
pub(crate) const HEADER_SIZE: usize = 12;
/// What early Release 13 calls MCMC.
pub(crate) const FORMER_NAME: &[u8; 4] = b"MCCP";

/// The header of a message that was recognised by its packet type and name.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    pub header: Header,
    pub protocol: &'static Protocol,
    /// The size of the header, which ends with the name.
    pub size: usize,
}

impl Start {
    #[inline(always)]
    pub fn of(octets: &[u8]) -> Option<Self> {
        let header = Header::of(octets).filter(|header| header.packet_type() == rtcp::APP)?;
        let name = octets.get(NAME..).and_then(<[u8]>::first_chunk);
        let usual = name.and_then(|name| tables::by_name(name).or_else(|| former_name(name)));
        match usual {
            Some(protocol) => Some(Self { header, protocol, size: HEADER_SIZE }),
            None => announcement_without_ssrc(header, octets).map(|protocol| Self {
                header,
                protocol,
                size: NAME,
            }),
        }
    }
}

fn former_name(name: &[u8; 4]) -> Option<&'static Protocol> {
    (name == FORMER_NAME).then_some(&MCMC)
}

/// The figure in 8.4.7 has the name straight after the length.
fn announcement_without_ssrc(header: Header, octets: &[u8]) -> Option<&'static Protocol> {
    let name = octets.get(WORD..NAME).filter(|_| header.subtype() == ANNOUNCEMENT)?;
    [&MCMC, &MCSC, &MCV3, &MCV5].into_iter().find(|protocol| protocol.name.as_bytes() == name)
}
