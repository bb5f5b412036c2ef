//! What an I_MESSAGE says about the key that it delivers (RFC 3830 6, RFC 6043 6, RFC 6509 4).
//!
//! The tree that shows a whole one is built in `protocol/`, which lies above the keys.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;

use crate::rtcp::{CSK, GMK, purpose_of};

/// The version, and the data type of MIKEY-SAKKE.
const START: [u8; 2] = [1, 26];
/// Real ones have about 700 octets.
const MAX_SIZE: usize = 4096;

const TIMESTAMP: u8 = 5;
const ID: u8 = 6;
const CERTIFICATE: u8 = 7;
const CERTIFICATE_HASH: u8 = 8;
const POLICY: u8 = 10;
const RAND: u8 = 11;
const IDR: u8 = 14;
const EXTENSION: u8 = 21;
const SAKKE: u8 = 26;
/// The extension that holds a copy of the key for the sender (TS 33.180 E.5).
const SAKKE_TO_SELF: u8 = 6;

pub(super) type KeyId = [u8; 4];

/// The initiator or the responder.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Peer {
    /// A URI or a hashed UID each. Their roles do not reliably say which.
    pub names: Vec<Vec<u8>>,
    /// The key, encrypted to this peer.
    pub sakke: Option<Vec<u8>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct IMessage {
    /// The key ID. For a group key, the receiver's GUK-ID.
    pub(super) csb_id: KeyId,
    /// The CSB ID, and the key IDs in the MKIs of its crypto sessions.
    pub(super) ids: Vec<KeyId>,
    pub(super) rand: Vec<u8>,
    /// Since 1900.
    pub(super) seconds: Option<u32>,
    pub(super) initiator: Peer,
    pub(super) responder: Peer,
}

impl IMessage {
    /// Reads binary, base64 or hex, which the first octets tell apart. `None` if it has no RAND.
    /// The signature is not needed, so whatever comes before damage counts.
    pub fn read(coded: &[u8]) -> Option<Self> {
        if coded.trim_ascii_start().starts_with(&START) {
            return Self::parse(coded.trim_ascii_start());
        }
        let text = coded.trim_ascii_start();
        let text = text.strip_prefix(b"mikey").unwrap_or(text);
        let text: Vec<_> = text.iter().copied().filter(u8::is_ascii_graphic).collect();
        Self::parse(&match text.first()? {
            b'A' => STANDARD_PAD_INDIFFERENT.decode(text).ok()?,
            _ => hex::decode(text).ok()?,
        })
    }

    /// Those in the `a=key-mgmt:mikey` lines of a session description (RFC 4567 3.1).
    pub fn in_sdp(sdp: &str) -> impl Iterator<Item = Self> {
        let values = sdp.lines().filter_map(|line| line.strip_prefix("a=key-mgmt:"));
        values.filter_map(|value| Self::read(value.as_bytes()))
    }

    /// The URI of the client, if this uploads a CSK and does not hash it.
    pub fn uploader(&self) -> Option<&str> {
        let names = self.initiator.names.iter().filter(|_| self.is_csk());
        let mut uris = names.filter_map(|name| str::from_utf8(name).ok());
        uris.find(|uri| uri.starts_with("sip:") && !uri.contains(char::is_control))
    }

    pub(super) fn is_csk(&self) -> bool {
        purpose_of(&self.csb_id) == Some(CSK)
    }

    pub(super) fn is_gmk(&self) -> bool {
        purpose_of(&self.csb_id) == Some(GMK)
    }

    fn parse(octets: &[u8]) -> Option<Self> {
        let mut rest = Unparsed(octets[..octets.len().min(MAX_SIZE)].strip_prefix(&START)?);
        let [mut next, _prf] = rest.array()?;
        let csb_id = rest.array()?;
        let mut message = Self { csb_id, ids: vec![csb_id], ..Self::default() };
        message.read_map(&mut rest)?;
        while let Some(following) = message.read_payload(next, &mut rest) {
            next = following;
        }
        Some(message).filter(|message| !message.rand.is_empty())
    }

    fn read_map(&mut self, rest: &mut Unparsed<'_>) -> Option<()> {
        const MAX_IDS: usize = 4;
        let [sessions, map_type] = rest.array()?;
        for _ in 0..sessions {
            match map_type {
                0 => drop(rest.take(9)?),
                1 => {}
                2 => {
                    let [_cs_id, _protocol, policies] = rest.array()?;
                    rest.take((policies & 0x7f).into())?;
                    rest.long()?;
                    for id in rest.short()?.as_chunks().0 {
                        if !self.ids.contains(id) && self.ids.len() < MAX_IDS {
                            self.ids.push(*id);
                        }
                    }
                }
                _ => return None,
            }
        }
        Some(())
    }

    /// Returns the type of the next payload. `None` at the signature, the end, or damage.
    fn read_payload(&mut self, kind: u8, rest: &mut Unparsed<'_>) -> Option<u8> {
        const MAX_NAMES: usize = 4;
        let [next] = rest.array()?;
        match kind {
            TIMESTAMP => {
                let [time_type] = rest.array()?;
                let seconds = u32::from_be_bytes(rest.array()?);
                // Types 0 and 1 have a fraction, and type 2 is a counter.
                rest.take(if time_type < 2 { 4 } else { 0 })?;
                self.seconds = (time_type != 2).then_some(seconds);
            }
            ID | CERTIFICATE => drop((rest.take(1)?, rest.long()?)),
            // SHA-1, MD5 or SHA-256
            CERTIFICATE_HASH => {
                let [function] = rest.array()?;
                rest.take(*[20, 16, 32].get(usize::from(function))?)?;
            }
            POLICY => drop((rest.take(2)?, rest.long()?)),
            RAND => self.rand = rest.short()?.to_vec(),
            IDR => {
                let ([role, _type], name) = (rest.array()?, rest.long()?);
                let names = match role {
                    1 | 8 => &mut self.initiator.names,
                    2 | 9 | 240 => &mut self.responder.names,
                    _ => return Some(next),
                };
                if names.len() < MAX_NAMES {
                    names.push(name.to_vec());
                }
            }
            EXTENSION => {
                if let ([SAKKE_TO_SELF], payload) = (rest.array()?, rest.long()?) {
                    self.initiator.sakke = payload.get(5..).map(<[u8]>::to_vec);
                }
            }
            SAKKE => {
                rest.take(2)?;
                self.responder.sakke = Some(rest.long()?.to_vec());
            }
            _ => return None,
        }
        Some(next)
    }
}

struct Unparsed<'a>(&'a [u8]);

impl<'a> Unparsed<'a> {
    fn take(&mut self, size: usize) -> Option<&'a [u8]> {
        self.0.split_off(..size)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    /// A value after a length of one octet.
    fn short(&mut self) -> Option<&'a [u8]> {
        let [size] = self.array()?;
        self.take(size.into())
    }

    /// A value after a length of two octets.
    fn long(&mut self) -> Option<&'a [u8]> {
        let size = u16::from_be_bytes(self.array()?);
        self.take(size.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::octets;

    #[test]
    fn a_certificate_may_come_before_the_key() {
        // The header, RAND, CERT, CHASH and SAKKE (RFC 3830 6, RFC 6509 4.2).
        let message = format!(
            "011a0b01 20000001 0001  0702abcd  08000003 010203  1a00{}  000101 0002 beef",
            "00".repeat(20)
        );
        let message = IMessage::read(&octets(&message)).unwrap();
        assert_eq!(message.responder.sakke, Some(vec![0xbe, 0xef]));
    }
}
