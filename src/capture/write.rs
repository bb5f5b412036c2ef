//! Writes pcapng: little-endian, one section, times in nanoseconds.

use std::collections::HashMap;
use std::io::{self, Write};

use super::frame::{Frame, Link};
use super::pcapng::{BYTE_ORDER, ENHANCED_PACKET, INTERFACE, SECTION};

const COMMENT: u16 = 1;
const APPLICATION: u16 = 4;
const TIME_RESOLUTION: u16 = 9;

pub(crate) struct Writer<W> {
    out: W,
    /// Our interface for each of the input: its file, its number there and its link type.
    interfaces: HashMap<(usize, u32, u16), u32>,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W) -> io::Result<Self> {
        let mut writer = Self { out, interfaces: HashMap::new() };
        let version_and_unknown_length =
            [1, 0, 0, 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff];
        let application = concat!("mcptt-dissect ", env!("CARGO_PKG_VERSION")).as_bytes();
        writer.block(
            SECTION,
            [&BYTE_ORDER.to_le_bytes()[..], &version_and_unknown_length].concat(),
            [(APPLICATION, application)],
        )?;
        Ok(writer)
    }

    /// Writes a packet of input number `file`. With no time, or one before 1970, it gets time 0.
    pub fn frame(&mut self, file: usize, frame: &Frame<'_>, comments: &[String]) -> io::Result<()> {
        let Link::Type(link) = frame.link else { return Ok(()) };
        let next = self.interfaces.len() as u32;
        let interface = *self.interfaces.entry((file, frame.interface, link)).or_insert(next);
        if interface == next {
            self.block(
                INTERFACE,
                [u32::from(link), 0].map(u32::to_le_bytes).concat(),
                [(TIME_RESOLUTION, &[9][..])],
            )?;
        }
        let time = frame.time.map_or(0, |time| time.0.max(0));
        let header = [
            interface,
            (time >> 32) as u32,
            time as u32,
            frame.data.len() as u32,
            frame.original_length,
        ];
        let body = [header.map(u32::to_le_bytes).as_flattened(), frame.data].concat();
        self.block(
            ENHANCED_PACKET,
            body,
            comments.iter().map(|comment| (COMMENT, comment.as_bytes())),
        )
    }

    pub fn into_inner(self) -> W {
        self.out
    }

    fn block<'a>(
        &mut self,
        kind: u32,
        mut body: Vec<u8>,
        options: impl IntoIterator<Item = (u16, &'a [u8])>,
    ) -> io::Result<()> {
        let end_of_options = (0, &[][..]);
        for (code, value) in options.into_iter().chain([end_of_options]) {
            let length = u16::try_from(value.len()).unwrap_or(u16::MAX);
            body.resize(body.len().next_multiple_of(4), 0);
            body.extend([code, length].map(u16::to_le_bytes).as_flattened());
            body.extend(&value[..length.into()]);
        }
        let length = (body.len() as u32 + 12).to_le_bytes();
        for part in [&kind.to_le_bytes()[..], &length, &body, &length] {
            self.out.write_all(part)?;
        }
        Ok(())
    }
}
