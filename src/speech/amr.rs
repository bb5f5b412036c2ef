//! The RTP payload of AMR and AMR-WB (RFC 4867 4.3 and 4.4), and a frame as it is stored (5.3).

/// The type of a frame that holds nothing.
const NO_DATA: u8 = 15;
/// A stored frame of that type.
pub(super) const STORED_NO_DATA: u8 = NO_DATA << 3 | 1 << 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Band {
    /// AMR-WB
    Wide,
    /// AMR
    Narrow,
}

impl Band {
    /// The bits of each type of frame: the modes of speech, and then SID.
    fn sizes(self) -> &'static [u16] {
        match self {
            Self::Wide => &[132, 177, 253, 285, 317, 365, 397, 461, 477, 40],
            Self::Narrow => &[95, 103, 118, 134, 148, 159, 204, 244, 39],
        }
    }

    /// `None` for a type that does not exist.
    #[inline]
    fn bits(self, frame_type: u8) -> Option<usize> {
        const SPEECH_LOST: u8 = 14;
        match (self, frame_type) {
            (_, NO_DATA) | (Self::Wide, SPEECH_LOST) => Some(0),
            _ => self.sizes().get(usize::from(frame_type)).map(|&bits| bits.into()),
        }
    }

    fn is_speech(self, frame_type: u8) -> bool {
        usize::from(frame_type) < self.sizes().len() - 1
    }

    /// What a file starts with.
    pub(super) fn magic(self) -> &'static [u8] {
        match self {
            Self::Wide => b"#!AMR-WB\n",
            Self::Narrow => b"#!AMR\n",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Packing {
    BandwidthEfficient,
    OctetAligned,
}

impl Packing {
    pub fn name(self) -> &'static str {
        match self {
            Self::BandwidthEfficient => "bandwidth-efficient",
            Self::OctetAligned => "octet-aligned",
        }
    }

    /// The room that a field of so many bits takes.
    #[inline]
    fn padded(self, bits: usize) -> usize {
        if self == Self::OctetAligned { bits.next_multiple_of(8) } else { bits }
    }
}

/// One way to read a payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub band: Band,
    pub packing: Packing,
}

impl Layout {
    pub const ALL: [Self; 4] = [
        Self { band: Band::Wide, packing: Packing::BandwidthEfficient },
        Self { band: Band::Wide, packing: Packing::OctetAligned },
        Self { band: Band::Narrow, packing: Packing::BandwidthEfficient },
        Self { band: Band::Narrow, packing: Packing::OctetAligned },
    ];
}

const MODE_REQUEST_BITS: usize = 4;
const ENTRY_BITS: usize = 6;

/// An entry in a payload's table of contents.
#[derive(Clone, Copy)]
struct Entry {
    another_follows: bool,
    frame_type: u8,
    is_undamaged: bool,
}

/// A payload that fits a layout: its frame types exist, and their sizes add up to its length.
#[derive(Clone, Copy)]
pub(crate) struct Payload<'a> {
    octets: &'a [u8],
    layout: Layout,
    pub frame_count: usize,
    /// A bit for the mode of each frame of speech. SID and empty frames have none.
    pub modes: u16,
    /// It has a frame of speech or a SID.
    pub has_sound: bool,
    /// No frame is marked as damaged, and all padding is zero. A wrong layout may fit a payload,
    /// but hardly ever leaves it clean.
    pub is_clean: bool,
}

/// A frame in the storage format: an octet with its type, and its bits padded with zeros.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct StoredFrame {
    pub octets: Vec<u8>,
    pub is_speech: bool,
}

impl<'a> Payload<'a> {
    /// `None` if `octets` do not fit the layout.
    #[inline]
    pub fn read(octets: &'a [u8], layout: Layout) -> Option<Self> {
        let mut payload =
            Self { octets, layout, frame_count: 0, modes: 0, has_sound: false, is_clean: true };
        let mut frame_bits = 0;
        loop {
            let entry = payload.entry(payload.frame_count)?;
            let bits = layout.band.bits(entry.frame_type)?;
            frame_bits += layout.packing.padded(bits);
            payload.frame_count += 1;
            payload.has_sound |= bits > 0;
            payload.is_clean &= entry.is_undamaged || bits == 0;
            payload.modes |= u16::from(layout.band.is_speech(entry.frame_type)) << entry.frame_type;
            if !entry.another_follows {
                break;
            }
        }
        let end = payload.entry_start(payload.frame_count) + frame_bits;
        if end.div_ceil(8) != octets.len() {
            return None;
        }
        payload.is_clean &= match layout.packing {
            Packing::BandwidthEfficient => payload.is_zero_to_octet(end),
            Packing::OctetAligned => payload.has_zeros_after_each_field(),
        };
        Some(payload)
    }

    /// Each frame, the oldest first. `None` stands for an empty one.
    pub(super) fn frames(self) -> impl Iterator<Item = Option<StoredFrame>> {
        self.places().map(move |(entry, start, bits)| {
            let header = entry.frame_type << 3 | u8::from(entry.is_undamaged) << 2;
            let octet = |at: usize| {
                let unused = (at + 8).saturating_sub(bits);
                self.octet_at(start + at) >> unused << unused
            };
            (bits > 0).then(|| StoredFrame {
                octets: [header].into_iter().chain((0..bits).step_by(8).map(octet)).collect(),
                is_speech: self.layout.band.is_speech(entry.frame_type),
            })
        })
    }

    /// Each entry, with the first bit of its frame and the number of bits.
    fn places(self) -> impl Iterator<Item = (Entry, usize, usize)> {
        let mut next = self.entry_start(self.frame_count);
        (0..self.frame_count).filter_map(move |index| {
            let entry = self.entry(index)?;
            let (start, bits) = (next, self.layout.band.bits(entry.frame_type)?);
            next += self.layout.packing.padded(bits);
            Some((entry, start, bits))
        })
    }

    #[inline]
    fn entry_start(self, index: usize) -> usize {
        let packing = self.layout.packing;
        packing.padded(MODE_REQUEST_BITS) + index * packing.padded(ENTRY_BITS)
    }

    #[inline]
    fn entry(self, index: usize) -> Option<Entry> {
        let start = self.entry_start(index);
        let octet = self.octet_at(start);
        (start + ENTRY_BITS <= 8 * self.octets.len()).then_some(Entry {
            another_follows: octet >> 7 == 1,
            frame_type: octet >> 3 & 0x0f,
            is_undamaged: octet >> 2 & 1 == 1,
        })
    }

    /// The eight bits that start at this one, with zeros for any beyond the end.
    #[inline]
    fn octet_at(self, bit: usize) -> u8 {
        let pair = [bit / 8, bit / 8 + 1].map(|at| self.octets.get(at).copied().unwrap_or(0));
        (u16::from_be_bytes(pair) << (bit % 8) >> 8) as u8
    }

    /// Whether the bits from this one to the next octet boundary are zero.
    #[inline]
    fn is_zero_to_octet(self, bit: usize) -> bool {
        bit.is_multiple_of(8) || self.octets[bit / 8] << (bit % 8) == 0
    }

    fn has_zeros_after_each_field(self) -> bool {
        let entries = (0..self.frame_count).map(|index| self.entry_start(index) + ENTRY_BITS);
        let frames = self.places().map(|(_, start, bits)| start + bits);
        let mut ends = [MODE_REQUEST_BITS].into_iter().chain(entries).chain(frames);
        ends.all(|end| self.is_zero_to_octet(end))
    }
}
