//! Which connections stayed encrypted, why, and what the user can do.

use std::collections::BTreeMap;

use super::key_log::KeyLog;
use super::session::Session;
use crate::text::counted;

/// RFC 3261 18.2.1
pub(crate) const SIP_PORT: u16 = 5061;
const HTTPS_PORT: u16 = 443;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    NoKeyLog,
    NoHandshake,
    NotInKeyLog,
    LateSecret,
    WrongSecret,
    Unsupported,
    /// Some records opened, and others did not.
    Records,
}

impl Cause {
    fn words(self) -> &'static str {
        match self {
            Self::NoKeyLog => {
                "not decrypted: there is no key log; have the client or the server write one \
                 (SSLKEYLOGFILE), and give it with --keys FILE"
            }
            Self::NoHandshake => {
                "not decrypted: the handshake was not captured; capture from before the client \
                 connects, and give the key log with --keys FILE"
            }
            Self::NotInKeyLog => {
                "not decrypted: the key log lacks the session's secrets; give the log that was \
                 written while this capture was made"
            }
            Self::LateSecret => {
                "not decrypted: the capture embeds the secrets only after the packets; give the \
                 key log with --keys FILE"
            }
            Self::WrongSecret => {
                "not decrypted: the key log names the session, but its secret does not fit; give \
                 the log as it was written"
            }
            Self::Unsupported => {
                "not decrypted: the version or the cipher is not supported; use TLS 1.2 or 1.3 \
                 with AES-GCM, AES-CBC or ChaCha20"
            }
            Self::Records => {
                "decrypted only in part: records are damaged, are early data, or follow a \
                 renegotiation or a long gap in the capture"
            }
        }
    }
}

/// How likely it is that a connection carries SIP, by its port.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Service {
    Https,
    Unknown,
    Sip,
}

/// Counts of connections.
#[derive(Default)]
pub(crate) struct Shortfall(BTreeMap<(Cause, Service), u64>);

impl Shortfall {
    pub fn count(&mut self, session: &Session, ports: [u16; 2], log: &KeyLog) {
        let service = match ports {
            [SIP_PORT, _] | [_, SIP_PORT] => Service::Sip,
            [HTTPS_PORT, _] | [_, HTTPS_PORT] => Service::Https,
            _ => Service::Unknown,
        };
        if let Some(cause) = session.cause(log) {
            *self.0.entry((cause, service)).or_default() += 1;
        }
    }

    /// A line for each cause. Most captures have TLS that is not SIP, so other ports are named only
    /// if SIP is sought and none was found, or if the user has shown interest with a key log.
    pub fn lines(&self, lacks_sip: bool, log: &KeyLog) -> Vec<String> {
        let least = match log.lines() {
            _ if lacks_sip => Service::Https,
            0 => Service::Sip,
            _ => Service::Unknown,
        };
        let mut counts = BTreeMap::<Cause, u64>::new();
        for (&(cause, _), count) in self.0.iter().filter(|((_, service), _)| *service >= least) {
            *counts.entry(cause).or_default() += count;
        }
        let line = |(cause, count): (Cause, u64)| {
            format!("{} {}", counted(count, "TLS connection"), cause.words())
        };
        counts.into_iter().map(line).collect()
    }
}
