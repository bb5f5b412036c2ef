//! Removes personal data from a decoded message, leaving its lengths, offsets and findings.
//!
//! Everything is masked unless the tree marks it as public. Pseudonyms are numbers in order of
//! appearance, so they hold nothing of what they stand for.

use std::collections::HashMap;
use std::hash::Hasher;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::sync::Arc;

use rustc_hash::FxHasher;

use super::message::{Masked, Message};
use super::place::syntax::is_anonymous;
use super::redact_sdp;
use super::schema::{Party, Privacy};
use super::tree::{Datum, Node, NodeRole};
use crate::finding::{Code, Finding};
use crate::net::Route;
use crate::uri::UriKey;

/// `*`
pub(crate) const MASK: u8 = 0x2a;
/// Of identities, and of addresses. Any further ones share the number 0.
const MAX_PSEUDONYMS: usize = 1_000_000;
/// The networks of the pseudonyms of private addresses. They are reserved too, so that none can be
/// taken for a real host.
const PRIVATE_IPV4: u8 = 241;
const PRIVATE_IPV6: Ipv6Addr = Ipv6Addr::new(0x100, 0, 0, 0, 1, 0, 0, 0);

#[derive(Clone, Default)]
pub(crate) struct Redactor {
    pseudonyms: HashMap<UriKey, Arc<str>>,
    /// For each `Party`.
    counts: [u32; 4],
    addresses: HashMap<IpAddr, IpAddr>,
}

impl Redactor {
    /// `user-1`, `group-2`, the same for all spellings of a URI. The prefix is that of the field in
    /// which the identity was first met.
    pub fn identity(&mut self, party: Party, identity: &[u8]) -> Arc<str> {
        let key = match party {
            Party::Session => UriKey::of_session(identity),
            // The simulator ns-3 numbers its groups and its users apart.
            Party::Group if identity.iter().all(u8::is_ascii_digit) => {
                UriKey::of([b"group:", identity].concat())
            }
            _ => UriKey::of(identity),
        };
        if let Some(known) = self.pseudonyms.get(&key) {
            return known.clone();
        }
        let prefix = match party {
            Party::User => "user",
            Party::Group => "group",
            Party::Alias => "alias",
            Party::Session => "session",
        };
        if names_nobody(identity) {
            return if identity.len() > 1 {
                "anonymous".into()
            } else {
                String::from_utf8_lossy(identity).into()
            };
        }
        if self.pseudonyms.len() == MAX_PSEUDONYMS {
            return format!("{prefix}-0").into();
        }
        self.counts[party as usize] += 1;
        let pseudonym: Arc<str> = format!("{prefix}-{}", self.counts[party as usize]).into();
        self.pseudonyms.insert(key, pseudonym.clone());
        pseudonym
    }

    /// An address from a reserved range. It is multicast, [private](is_private) or ends in 255 if
    /// the original is or does.
    pub fn address(&mut self, address: IpAddr) -> IpAddr {
        if let Some(&known) = self.addresses.get(&address) {
            return known;
        }
        let number =
            if self.addresses.len() < MAX_PSEUDONYMS { self.addresses.len() as u32 + 1 } else { 0 };
        let pseudonym = match address {
            IpAddr::V4(Ipv4Addr::BROADCAST) => address,
            IpAddr::V4(original) => {
                let network = match original {
                    _ if original.is_multicast() => 225,
                    _ if is_private(address) => PRIVATE_IPV4.into(),
                    _ => 240,
                };
                let host = if original.octets()[3] == 255 {
                    number % 0x1_0000 * 256 + 255
                } else {
                    number / 255 * 256 + number % 255
                };
                Ipv4Addr::from(network << 24 | host).into()
            }
            IpAddr::V6(original) => {
                let network = match original {
                    _ if original.is_multicast() => 0xff0f << 112,
                    _ if is_private(address) => PRIVATE_IPV6.to_bits(),
                    _ => 0x100 << 112,
                };
                Ipv6Addr::from(network | u128::from(number)).into()
            }
        };
        if number != 0 {
            self.addresses.insert(address, pseudonym);
        }
        pseudonym
    }

    pub fn endpoint(&mut self, endpoint: SocketAddr) -> SocketAddr {
        SocketAddr::new(self.address(endpoint.ip()), endpoint.port())
    }

    pub fn route(&mut self, route: Route) -> Route {
        Route { source: self.endpoint(route.source), destination: self.endpoint(route.destination) }
    }

    /// A word with a colon before its end is a URI, less the punctuation that follows it.
    fn sentence(&mut self, text: &[u8]) -> Vec<u8> {
        let words = text.split(|&octet| octet == b' ').map(|word| {
            let uri = word.strip_suffix(b",").or(word.strip_suffix(b";")).unwrap_or(word);
            match word.split_last() {
                Some((_, start)) if start.contains(&b':') => {
                    [self.identity(Party::User, uri).as_bytes(), &word[uri.len()..]].concat()
                }
                _ => word.to_vec(),
            }
        });
        words.collect::<Vec<_>>().join(&b' ')
    }

    pub fn message(&mut self, message: &mut Message) {
        let (masked_octets, masked_annex) =
            (vec![MASK; message.octets.len()], vec![MASK; message.annex.len()]);
        let octets = std::mem::replace(&mut message.octets, masked_octets);
        let annex = std::mem::replace(&mut message.annex, masked_annex);
        let mut masked = Masked::default();
        message.unmasked.clear();
        for index in 0..message.nodes.len() {
            let node = message.nodes[index];
            if node.privacy == Privacy::Public && node.descendants == 0 && !node.encoded {
                reveal(&node, &octets, &mut message.octets);
            }
            message.nodes[index].datum = match (node.privacy, node.datum) {
                (Privacy::Public, Datum::Text(span)) if span.is_in_annex() => {
                    message.annex_text(span.resolve(&octets, &annex))
                }
                (Privacy::Public | Privacy::Sentence, datum) => datum,
                (Privacy::Identity(party), Datum::Text(span)) => {
                    let sent = span.resolve(&octets, &annex);
                    let pseudonym = self.identity(party, sent);
                    let number = str::from_utf8(sent).ok().and_then(|text| text.parse().ok());
                    masked.numbers.extend(number.map(|number| (pseudonym.clone(), number)));
                    message.annex_text(pseudonym.as_bytes())
                }
                (Privacy::Streams, Datum::Text(span)) => {
                    let sent = span.resolve(&octets, &annex);
                    let streams = redact_sdp::streams(sent, |address| self.address(address));
                    message.annex_text(streams.as_bytes())
                }
                (_, Datum::Unread { value, .. }) => Datum::Unread { id: MASK, value },
                // These show their children or the masked octets.
                (
                    _,
                    datum @ (Datum::Object
                    | Datum::List
                    | Datum::Single
                    | Datum::Blob(_)
                    | Datum::Octets(_)),
                ) => datum,
                (_, Datum::Address(address)) => Datum::Address(self.address(address)),
                (_, Datum::Text(_)) => Datum::MaskedText,
                _ => Datum::Masked,
            };
            // Zeros say nothing, and show which of the padding was right.
            if matches!(node.role, NodeRole::Padding) {
                for at in node.span.range().filter(|&at| octets[at] == 0) {
                    message.octets[at] = 0;
                }
            }
        }
        let mut hasher = FxHasher::default();
        for (sent, _) in octets.iter().zip(&message.octets).filter(|(sent, shown)| sent != shown) {
            hasher.write_u8(*sent);
        }
        message.masked = Masked { digest: hasher.finish(), ..masked };
        // After the fields, which know whether a URI is a user's or a group's.
        for index in 0..message.nodes.len() {
            if let Node { privacy: Privacy::Sentence, datum: Datum::Text(span), .. } =
                message.nodes[index]
            {
                let sentence = self.sentence(span.resolve(&octets, &annex));
                message.nodes[index].datum = message.annex_text(&sentence);
            }
        }
        if let Some(srtcp) = &mut message.srtcp {
            srtcp.mki.fill(MASK);
        }
        for finding in &mut message.findings {
            if message.octets.get(finding.octets.clone()) != octets.get(finding.octets.clone()) {
                withhold_values(finding);
            }
        }
    }
}

/// For a finding whose octets are masked.
fn withhold_values(finding: &mut Finding) {
    let whole = finding.text.len();
    finding.drop_quote();
    let states_them = matches!(
        finding.code,
        Code::ReservedValue | Code::UnknownField | Code::FieldOverrun | Code::FieldLength
    );
    if states_them && finding.text.len() == whole {
        let (first, rest) = finding.code.title().split_at(1);
        finding.text = first.to_lowercase() + rest;
    }
}

/// Whether a NAT may stand before the address, or before the one that it is a pseudonym of.
pub(crate) fn is_private(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(address) => address.is_private() || address.octets()[0] == PRIVATE_IPV4,
        IpAddr::V6(address) => {
            address.is_unique_local() || address.segments()[..6] == PRIVATE_IPV6.segments()[..6]
        }
    }
}

/// An empty identity, the simulator's 0 for none, and the anonymous identities.
pub(crate) fn names_nobody(identity: &[u8]) -> bool {
    matches!(identity, b"" | b"0" | b"anonymous") || is_anonymous(identity)
}

/// Copies the bits of a leaf.
fn reveal(node: &Node, original: &[u8], masked: &mut [u8]) {
    for (at, bits) in node.bits() {
        masked[at] = masked[at] & !bits | original[at] & bits;
    }
}
