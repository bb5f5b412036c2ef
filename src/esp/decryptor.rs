//! Finds the association that opens a packet, and counts the packets that none opens.

use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;
use std::sync::Arc;

use super::association::{Association, Cipher};
use crate::recent_map::RecentMap;
use crate::text::counted;

/// How many SPIs a line names.
const MAX_NAMED: usize = 4;
/// Padding of this size is right by chance in one of 2³² packets.
const TELLING_PADDING: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    NoFile,
    NoRow,
    WrongKey,
    Cut,
}

/// What is known of the packets with one SPI and destination.
#[derive(Clone, Copy, Default)]
struct Flow {
    /// The index of the association that last opened one.
    association: Option<usize>,
    /// Packets in a row that it has not opened.
    misses: u64,
    has_row: bool,
}

#[derive(Default)]
pub(crate) struct Decryptor {
    associations: Arc<Vec<Association>>,
    flows: RecentMap<(u32, IpAddr), Flow>,
    /// A count of packets, and their first SPIs.
    unopened: BTreeMap<Cause, (u64, BTreeSet<u32>)>,
}

impl Decryptor {
    pub fn new(associations: Arc<Vec<Association>>) -> Self {
        Self { associations, ..Self::default() }
    }

    /// The next header and the payload. A right integrity value does not prove the cipher's key, so
    /// `has_header` is asked whether a payload starts with a header of that protocol.
    pub fn open(
        &mut self,
        packet: &[u8],
        destination: IpAddr,
        is_cut: bool,
        has_header: fn(u8, &[u8]) -> bool,
    ) -> Option<(u8, Vec<u8>)> {
        let spi = u32::from_be_bytes(*packet.first_chunk()?);
        if self.associations.is_empty() || is_cut {
            self.count(if is_cut { Cause::Cut } else { Cause::NoFile }, spi);
            return None;
        }
        let mut flow = self.flows.get(&(spi, destination)).copied().unwrap_or_default();
        let attempt = |index: usize| {
            let association = &self.associations[index];
            let mut plain = association.open(packet)?;
            let (protocol, payload) = split_trailer(&plain)?;
            let is_proven = matches!(association.cipher, Cipher::Aead { .. })
                || flow.association == Some(index) && association.integrity.hmac.is_some()
                || plain.len() - payload.len() >= TELLING_PADDING + 2
                || has_header(protocol, payload);
            plain.truncate(payload.len());
            is_proven.then_some((index, (protocol, plain)))
        };
        let mut opened = flow.association.and_then(attempt);
        // A long search that has failed will fail again, unless it was the packet that was damaged.
        let is_due = (flow.misses + 1).is_power_of_two() || self.associations.len() <= 16;
        if opened.is_none() && is_due {
            let rows = self.associations.iter().enumerate();
            let mut rows = rows.filter(|(_, row)| row.spi.is_none_or(|own| own == spi));
            opened = rows.find_map(|(index, _)| attempt(index));
            flow.has_row =
                opened.is_some() || self.associations.iter().any(|it| it.spi == Some(spi));
        }
        match opened {
            Some((index, _)) => flow = Flow { association: Some(index), misses: 0, has_row: true },
            None => {
                flow.misses += 1;
                let has_row = flow.has_row || flow.association.is_some();
                self.count(if has_row { Cause::WrongKey } else { Cause::NoRow }, spi);
            }
        }
        self.flows.insert((spi, destination), flow);
        opened.map(|(_, payload)| payload)
    }

    fn count(&mut self, cause: Cause, spi: u32) {
        let (packets, spis) = self.unopened.entry(cause).or_default();
        *packets += 1;
        if spis.len() <= MAX_NAMED {
            spis.insert(spi);
        }
    }

    /// Ends an input, and gives a line for each cause.
    pub fn finish(&mut self) -> Vec<String> {
        let line = |(cause, (packets, spis)): (Cause, (u64, BTreeSet<u32>))| {
            let named: Vec<_> =
                spis.iter().take(MAX_NAMED).map(|it| format!("{it:#010x}")).collect();
            let more = if spis.len() > MAX_NAMED { " and others" } else { "" };
            let why = match cause {
                Cause::NoFile => {
                    "give the IPsec keys, as Wireshark's esp_sa file, with --keys FILE"
                }
                Cause::NoRow => "esp_sa has no row for that SPI; each direction needs its own",
                Cause::WrongKey => {
                    "a key or an algorithm in its row of esp_sa does not fit, or the packet is \
                     damaged"
                }
                Cause::Cut => "cut off by the snap length; capture whole packets",
            };
            let packets = counted(packets, "ESP packet");
            format!("{packets} not decrypted (SPI {}{more}): {why}", named.join(", "))
        };
        std::mem::take(&mut self.unopened).into_iter().map(line).collect()
    }
}

/// The next header, and the payload without its padding. `None` unless that counts up from 1 (RFC
/// 4303 2.4).
pub(crate) fn split_trailer(plain: &[u8]) -> Option<(u8, &[u8])> {
    let (padded, &[size, protocol]) = plain.split_last_chunk()?;
    let (payload, padding) = padded.split_at(padded.len().checked_sub(size.into())?);
    padding.iter().copied().eq(1..=size).then_some((protocol, payload))
}
