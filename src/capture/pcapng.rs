//! The pcapng format.
//!
//! Blocks are framed here, because pcap-parser 0.17 can panic on a short block, waits for ever on
//! a malformed one, does not know the obsolete Packet Block, and allocates for each packet that
//! has options. It reads the interface descriptions.

use pcap_parser::{
    OptionCode, parse_interfacedescriptionblock_be, parse_interfacedescriptionblock_le,
};

use super::error::Cause;
use super::frame::{Frame, Link, MAX_RECORD};
use super::position::{Position, Sequel};
use crate::text::grouped;
use crate::time::Time;

pub(super) const SECTION: u32 = 0x0a0d_0d0a;
pub(super) const BYTE_ORDER: u32 = 0x1a2b_3c4d;
pub(super) const INTERFACE: u32 = 1;
const OBSOLETE_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
pub(super) const ENHANCED_PACKET: u32 = 6;
/// Journal entries, system calls and custom blocks, all of which Wireshark numbers as frames.
const NUMBERED: [u32; 6] = [9, 0x204, 0x216, 0x221, 0xbad, 0x4000_0bad];
/// The type and the two lengths.
const FRAMING: usize = 12;
const MAX_INTERFACES: usize = 65_536;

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
}

impl PcapngParser {
    #[inline(never)]
    pub fn parse(
        &mut self,
        data: &[u8],
        sequel: Sequel,
        at: &mut Position,
        visit: &mut impl FnMut(&Frame<'_>),
    ) -> Result<(), Cause> {
        while let Some(block) =
            self.next_block(&data[at.used..]).map_err(|what| at.damaged(what))?
        {
            if let Some(frame) =
                self.read_block(block, at.frames + 1).map_err(|what| at.damaged(what))?
            {
                at.frames += 1;
                visit(&frame);
            }
            at.used += block.len();
        }
        if sequel == Sequel::Nothing && at.before == 0 && at.used == 0 {
            return Err(at.damaged("the file ends inside its header"));
        }
        Ok(())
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
            OBSOLETE_PACKET if self.big_endian => self.word(block, 8) >> 16,
            OBSOLETE_PACKET => self.word(block, 8) & 0xffff,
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
        Ok(Some(Frame {
            number,
            time,
            link: interface.link,
            interface: self.earlier_interfaces.wrapping_add(id),
            original_length,
            data,
        }))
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
            _ if NUMBERED.contains(&kind) => {
                return Ok(Some(Frame {
                    number,
                    time: None,
                    link: Link::NoPacket,
                    interface: 0,
                    original_length: 0,
                    data: &[],
                }));
            }
            _ => {}
        }
        Ok(None)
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
        })
    }
}
