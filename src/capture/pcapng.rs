//! The pcapng format.
//!
//! Blocks are framed here, because pcap-parser 0.17 can panic on a short block, waits for ever on
//! a malformed one, does not know the obsolete Packet Block, and allocates for each packet that
//! has options. It reads the interface descriptions.

use pcap_parser::{
    OptionCode, parse_interfacedescriptionblock_be, parse_interfacedescriptionblock_le,
};

use super::error::ReadFailure;
use super::frame::{Frame, Link, MAX_RECORD};
use super::position::{Position, Sequel};
use crate::text::grouped;
use crate::time::Time;

pub(super) const SECTION: u32 = 0x0a0d_0d0a;
pub(super) const BYTE_ORDER: u32 = 0x1a2b_3c4d;
pub(super) const INTERFACE: u32 = 1;
const OBSOLETE_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
const STATISTICS: u32 = 5;
pub(super) const ENHANCED_PACKET: u32 = 6;
const SECRETS: u32 = 10;
/// The type of secrets that is a TLS key log.
const KEY_LOG: u32 = 0x544c_534b;
/// Journal entries, system calls and custom blocks, all of which Wireshark numbers as frames.
const NUMBERED: [u32; 6] = [9, 0x204, 0x216, 0x221, 0xbad, 0x4000_0bad];
/// The type and the two lengths.
const FRAMING: usize = 12;
const MAX_INTERFACES: usize = 65_536;

const END_OF_OPTIONS: u16 = 0;
const EPB_DROPCOUNT: u16 = 4;
const ISB_IFDROP: u16 = 5;
const ISB_OSDROP: u16 = 7;

pub(super) fn has_magic(data: &[u8]) -> bool {
    data.starts_with(&SECTION.to_le_bytes())
}

#[derive(Clone, Copy)]
struct Interface {
    link: Link,
    snap_length: Option<u32>,
    /// `if_tsresol`: 10^-n seconds, or 2^-n if the top bit is set.
    resolution: u8,
    offset_seconds: i64,
    /// By its latest statistics, which count from the start of the capture.
    dropped: u64,
}

impl Interface {
    #[inline]
    fn time(self, high: u32, low: u32) -> Option<Time> {
        let ticks = i128::from(u64::from(high) << 32 | u64::from(low));
        let nanoseconds = match u32::from(self.resolution) {
            6 => ticks * 1000,
            9 => ticks,
            binary @ 128.. => (ticks * 1_000_000_000) >> (binary - 128),
            decimal => ticks * 1_000_000_000 / 10_i128.checked_pow(decimal)?,
        };
        (nanoseconds + i128::from(self.offset_seconds) * 1_000_000_000).try_into().ok().map(Time)
    }
}

#[derive(Default)]
pub(super) struct PcapngParser {
    big_endian: bool,
    interfaces: Vec<Interface>,
    /// How many interfaces the earlier sections had.
    earlier_interfaces: u32,
    dropped_by_statistics: u64,
    dropped_by_packets: u64,
}

impl PcapngParser {
    #[inline(never)]
    pub fn parse(
        &mut self,
        data: &[u8],
        sequel: Sequel,
        at: &mut Position,
        visit: &mut impl FnMut(&Frame<'_>),
    ) -> Result<(), ReadFailure> {
        while let Some(block) =
            self.next_block(&data[at.used..]).map_err(|what| at.damaged(what))?
        {
            if let Some(frame) =
                self.read_block(block, at.frames + 1).map_err(|what| at.damaged(what))?
            {
                at.frames += u64::from(frame.link != Link::Secrets);
                visit(&frame);
            }
            at.used += block.len();
        }
        if sequel == Sequel::Nothing && at.before == 0 && at.used == 0 {
            return Err(at.damaged("the file ends inside its header"));
        }
        Ok(())
    }

    /// The packets lost so far. The two kinds of count are of the same losses.
    pub fn dropped(&self) -> u64 {
        self.dropped_by_statistics.max(self.dropped_by_packets)
    }

    /// The caller has checked that the word is there.
    #[inline]
    fn word(&self, block: &[u8], offset: usize) -> u32 {
        let octets = block[offset..].first_chunk().copied().unwrap_or_default();
        if self.big_endian { u32::from_be_bytes(octets) } else { u32::from_le_bytes(octets) }
    }

    #[inline(always)]
    fn next_block<'a>(&mut self, rest: &'a [u8]) -> Result<Option<&'a [u8]>, String> {
        if rest.len() < FRAMING {
            return Ok(None);
        }
        if has_magic(rest) {
            self.big_endian = rest[8] == BYTE_ORDER.to_be_bytes()[0];
            if self.word(rest, 8) != BYTE_ORDER {
                return Err(
                    "the section header has no byte order mark; was the file copied in text mode?"
                        .into(),
                );
            }
        }
        let length = self.word(rest, 4) as usize;
        if !(FRAMING..=MAX_RECORD).contains(&length) {
            return Err(format!(
                "a block claims {} octets; it must have between 12 and 16 MiB",
                grouped(length as u64)
            ));
        }
        // Some old writers leave the padding out of the length.
        let Some(block) = rest.get(..length.next_multiple_of(4)) else { return Ok(None) };
        match self.word(block, block.len() - 4) as usize {
            closing if closing == length || closing == block.len() => Ok(Some(block)),
            closing => {
                Err(format!("a block starts with length {length} and ends with length {closing}"))
            }
        }
    }

    #[inline(always)]
    fn read_block<'a>(
        &mut self,
        block: &'a [u8],
        number: u64,
    ) -> Result<Option<Frame<'a>>, String> {
        let kind = self.word(block, 0);
        let header = match kind {
            ENHANCED_PACKET | OBSOLETE_PACKET => 28,
            SIMPLE_PACKET => 12,
            SECRETS => return Ok(self.read_secrets(block)),
            _ => return self.read_other_block(kind, block, number),
        };
        let Some(room) = block.get(header..block.len() - 4) else {
            return Err(format!(
                "a packet block of {} octets is shorter than its header",
                block.len()
            ));
        };
        let id = match kind {
            ENHANCED_PACKET => self.word(block, 8),
            // 16 bits, followed by a count of drops.
            OBSOLETE_PACKET => self.halves(block, 8)[0].into(),
            _ => 0,
        };
        let Some(&interface) = self.interfaces.get(id as usize) else {
            return Err(format!(
                "a packet names interface {id}, which its section does not describe"
            ));
        };
        let original_length = self.word(block, header - 4);
        let (captured, time) = match (kind, interface.snap_length) {
            (SIMPLE_PACKET, None) => (original_length.min(room.len() as u32), None),
            (SIMPLE_PACKET, Some(snap_length)) => {
                (original_length.min(snap_length).min(room.len() as u32), None)
            }
            _ => (self.word(block, 20), interface.time(self.word(block, 12), self.word(block, 16))),
        };
        let Some(data) = room.get(..captured as usize) else {
            return Err(format!(
                "a packet claims {captured} octets in a block with room for {}",
                room.len()
            ));
        };
        let dropped = if room.len() - data.len() < 4 && kind != OBSOLETE_PACKET {
            0
        } else {
            self.read_drop_count(block, header + data.len().next_multiple_of(4))
        };
        Ok(Some(Frame {
            number,
            time,
            link: interface.link,
            interface: self.earlier_interfaces.wrapping_add(id),
            original_length,
            dropped,
            data,
        }))
    }

    #[cold]
    fn read_secrets<'a>(&self, block: &'a [u8]) -> Option<Frame<'a>> {
        let room = block.get(16..block.len() - 4).filter(|_| self.word(block, 8) == KEY_LOG)?;
        let data = room.get(..self.word(block, 12) as usize)?;
        let link = Link::Secrets;
        Some(Frame {
            number: 0,
            time: None,
            link,
            interface: 0,
            original_length: 0,
            dropped: 0,
            data,
        })
    }

    #[cold]
    fn read_other_block(
        &mut self,
        kind: u32,
        block: &[u8],
        number: u64,
    ) -> Result<Option<Frame<'static>>, String> {
        match kind {
            SECTION => {
                let major = block.get(12..14).map(|octets| octets[usize::from(self.big_endian)]);
                if block.len() < 28 || major != Some(1) {
                    return Err("the section header is too short, or its version is not 1".into());
                }
                self.earlier_interfaces =
                    self.earlier_interfaces.wrapping_add(self.interfaces.len() as u32);
                self.interfaces.clear();
            }
            INTERFACE if self.interfaces.len() == MAX_INTERFACES => {
                return Err("the section describes more than 65,536 interfaces".into());
            }
            INTERFACE => self
                .interfaces
                .push(self.read_interface(block).ok_or("an interface description is malformed")?),
            STATISTICS => self.read_statistics(block),
            _ if NUMBERED.contains(&kind) => {
                return Ok(Some(Frame {
                    number,
                    time: None,
                    link: Link::NoPacket,
                    interface: 0,
                    original_length: 0,
                    dropped: 0,
                    data: &[],
                }));
            }
            _ => {}
        }
        Ok(None)
    }

    /// The two 16-bit numbers of a word, in the order in which they lie.
    fn halves(&self, block: &[u8], offset: usize) -> [u16; 2] {
        let word = self.word(block, offset);
        let [high, low] = [(word >> 16) as u16, word as u16];
        if self.big_endian { [high, low] } else { [low, high] }
    }

    /// A 64-bit option among those that start at `offset`. All ones stand for "not known".
    fn counter(&self, block: &[u8], mut offset: usize, wanted: u16) -> Option<u64> {
        let block = &block[..block.len() - 4];
        while offset + 12 <= block.len() {
            match self.halves(block, offset) {
                [END_OF_OPTIONS, _] => break,
                [code, 8] if code == wanted => {
                    let read =
                        if self.big_endian { u64::from_be_bytes } else { u64::from_le_bytes };
                    let count = read(*block[offset + 4..].first_chunk()?);
                    return (count != u64::MAX).then_some(count);
                }
                [_, length] => offset += 4 + usize::from(length).next_multiple_of(4),
            }
        }
        None
    }

    #[inline(never)]
    fn read_drop_count(&mut self, block: &[u8], options: usize) -> u32 {
        let count = match self.word(block, 0) {
            ENHANCED_PACKET => self.counter(block, options, EPB_DROPCOUNT),
            OBSOLETE_PACKET => match self.halves(block, 8) {
                [_, u16::MAX] => None,
                [_, count] => Some(count.into()),
            },
            _ => None,
        };
        let count = count.unwrap_or(0);
        self.dropped_by_packets = self.dropped_by_packets.saturating_add(count);
        count.try_into().unwrap_or(u32::MAX)
    }

    /// A malformed block is passed over, since no packet depends on it.
    fn read_statistics(&mut self, block: &[u8]) {
        const OPTIONS: usize = 20;
        let count = |code| self.counter(block, OPTIONS, code).unwrap_or(0);
        let dropped = count(ISB_IFDROP).saturating_add(count(ISB_OSDROP));
        let id = self.word(block, 8) as usize;
        if let Some(interface) = self.interfaces.get_mut(id)
            && dropped > interface.dropped
        {
            self.dropped_by_statistics =
                self.dropped_by_statistics.saturating_add(dropped - interface.dropped);
            interface.dropped = dropped;
        }
    }

    fn read_interface(&self, block: &[u8]) -> Option<Interface> {
        let parse = if self.big_endian {
            parse_interfacedescriptionblock_be
        } else {
            parse_interfacedescriptionblock_le
        };
        let (_, description) = parse(Some(block).filter(|block| block.len() >= 20)?).ok()?;
        // The crate's own helpers refuse binary resolutions and take the offset as little-endian.
        let option = |code| {
            description
                .options
                .iter()
                .find(|option| option.code == code)
                .map(|option| option.value())
        };
        let read = if self.big_endian { i64::from_be_bytes } else { i64::from_le_bytes };
        Some(Interface {
            link: Link::Type(description.linktype.0 as u16),
            snap_length: Some(description.snaplen).filter(|&length| length > 0),
            resolution: option(OptionCode::IfTsresol)
                .and_then(|value| value.first().copied())
                .unwrap_or(6),
            offset_seconds: option(OptionCode::IfTsoffset)
                .and_then(|value| value.first_chunk().copied())
                .map_or(0, read),
            dropped: 0,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::{octets, pcapng_header};

    fn block(kind: u32, body: &str) -> Vec<u8> {
        let body = octets(body);
        let length = (body.len() as u32 + 12).to_le_bytes();
        [&kind.to_le_bytes()[..], &length, &body, &length].concat()
    }

    /// The drops before each frame, and the total.
    fn drops(blocks: &[Vec<u8>]) -> (Vec<u32>, u64) {
        let file = [pcapng_header(1), blocks.concat()].concat();
        let mut parser = PcapngParser::default();
        let mut counts = Vec::new();
        let mut visit = |frame: &Frame<'_>| counts.push(frame.dropped);
        parser.parse(&file, Sequel::Nothing, &mut Position::default(), &mut visit).unwrap();
        (counts, parser.dropped())
    }

    #[test]
    fn drop_counters_of_packets_add_up_and_those_of_statistics_do_not() {
        let packet = |options: &str| {
            block(6, &format!("00000000 00000000 00000000 01000000 01000000 ff000000 {options}"))
        };
        let three = packet("01000100 78000000 04000800 03000000 00000000 00000000");
        let unknown = packet("04000800 ffffffff ffffffff");
        assert_eq!(
            drops(&[three.clone(), packet(""), unknown, three.clone()]),
            (vec![3, 0, 0, 3], 6)
        );

        let statistics = |count: &str| {
            let options = format!("05000800 {count}000000 00000000 07000800 01000000 00000000");
            block(5, &format!("00000000 00000000 00000000 {options}"))
        };
        assert_eq!(
            drops(&[statistics("02"), three, statistics("09"), block(5, "")]),
            (vec![3], 10)
        );
    }
}
