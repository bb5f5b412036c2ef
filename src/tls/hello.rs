//! What the two hellos say about the keys (RFC 8446 4.1).

use sha2::{Digest, Sha256};

use super::key_log::Random;

const CLIENT_HELLO: u8 = 1;
const SERVER_HELLO: u8 = 2;
const ENCRYPT_THEN_MAC: u16 = 22;
const SUPPORTED_VERSIONS: u16 = 43;
/// The type and length of a handshake message, and the version.
const BEFORE_RANDOM: usize = 6;

pub(super) const TLS_1_2: u16 = 0x0303;
pub(super) const TLS_1_3: u16 = 0x0304;

/// The start of a ClientHello is enough.
pub(super) fn client_random(message: &[u8]) -> Option<Random> {
    let random = message.strip_prefix(&[CLIENT_HELLO, 0]).and(message.get(BEFORE_RANDOM..))?;
    random.first_chunk().copied()
}

#[derive(Clone, Copy)]
pub(super) struct ServerHello {
    pub random: Random,
    pub version: u16,
    pub suite: u16,
    /// RFC 7366
    pub encrypts_then_macs: bool,
}

impl ServerHello {
    /// `None` unless `octets` start with a whole one. A HelloRetryRequest does not count.
    pub fn parse(octets: &[u8]) -> Option<Self> {
        let mut body = vector(&mut octets.strip_prefix(&[SERVER_HELLO, 0])?)?;
        let version = number(&mut body)?;
        let random: Random = body.split_off(..32)?.try_into().ok()?;
        let session_id = *body.split_off_first()?;
        body.split_off(..usize::from(session_id))?;
        let suite = number(&mut body)?;
        let _compression = body.split_off_first()?;
        let mut hello = Self { random, version, suite, encrypts_then_macs: false };
        let mut extensions = vector(&mut body).unwrap_or_default();
        while let Some(extension) = number(&mut extensions) {
            let mut value = vector(&mut extensions)?;
            match extension {
                ENCRYPT_THEN_MAC => hello.encrypts_then_macs = true,
                SUPPORTED_VERSIONS => hello.version = number(&mut value)?,
                _ => {}
            }
        }
        (random[..] != Sha256::digest("HelloRetryRequest")[..]).then_some(hello)
    }
}

fn number(rest: &mut &[u8]) -> Option<u16> {
    rest.split_off(..2)?.try_into().ok().map(u16::from_be_bytes)
}

/// A value after a length of two octets.
fn vector<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = number(rest)?;
    rest.split_off(..usize::from(length))
}
