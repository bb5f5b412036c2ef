//! The payload formats of the audio in a session description (RFC 8866 6.6, RFC 4867 8.1).

use super::scan;

/// An offer of EVS, AMR-WB and AMR in both packings, G.711 and telephone events has ten.
const MAX_FORMATS: usize = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    AmrWb,
    Amr,
    Evs,
    Pcmu,
    Pcma,
    ComfortNoise,
    TelephoneEvent,
    Other,
    /// A dynamic payload type with no `a=rtpmap`.
    #[default]
    Unstated,
}

/// How the frames of AMR and AMR-WB are laid out in a packet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Packing {
    #[default]
    BandwidthEfficient,
    OctetAligned,
    /// `crc`, `robust-sorting` or `interleaving`, each of which adds to the octet-aligned layout.
    Extended,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct AudioFormat {
    pub payload_type: u8,
    pub encoding: Encoding,
    pub packing: Packing,
    /// Bit n allows mode n. `None` allows all.
    pub mode_set: Option<u16>,
    pub clock_rate: Option<u32>,
}

impl AudioFormat {
    /// With what RFC 3551 6 says of a static payload type.
    fn new(payload_type: u8) -> Self {
        let (encoding, clock_rate) = match payload_type {
            0 => (Encoding::Pcmu, Some(8000)),
            8 => (Encoding::Pcma, Some(8000)),
            13 => (Encoding::ComfortNoise, Some(8000)),
            3..=5 | 7 | 9 | 12 | 15 | 18 => (Encoding::Other, Some(8000)),
            _ => (Encoding::Unstated, None),
        };
        Self { payload_type, encoding, clock_rate, ..Self::default() }
    }

    /// `map` is like `amr-wb/16000/1`.
    fn read_map(&mut self, map: &str) {
        let mut words = scan::split(map, b'/').map(str::trim_ascii);
        self.encoding = match words.next() {
            Some("amr-wb") => Encoding::AmrWb,
            Some("amr") => Encoding::Amr,
            Some("evs") => Encoding::Evs,
            Some("pcmu") => Encoding::Pcmu,
            Some("pcma") => Encoding::Pcma,
            Some("cn") => Encoding::ComfortNoise,
            Some("telephone-event") => Encoding::TelephoneEvent,
            _ => Encoding::Other,
        };
        self.clock_rate = words.next().and_then(|rate| rate.parse().ok()).filter(|&rate| rate != 0);
    }

    fn read_parameters(&mut self, parameters: &str) {
        for (name, value) in
            scan::split(parameters, b';').filter_map(|it| scan::split_once(it, b'='))
        {
            match (name.trim_ascii(), value.trim_ascii()) {
                ("octet-align", "1") if self.packing != Packing::Extended => {
                    self.packing = Packing::OctetAligned;
                }
                ("crc" | "robust-sorting", "1") | ("interleaving", _) => {
                    self.packing = Packing::Extended;
                }
                ("mode-set", modes) => {
                    self.mode_set = scan::split(modes, b',').try_fold(0, |set, mode| {
                        Some(set | 1u16.checked_shl(mode.trim_ascii().parse().ok()?)?)
                    });
                }
                _ => {}
            }
        }
    }
}

/// The formats of an `m=audio` line, the preferred one first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct AudioFormats {
    formats: [AudioFormat; MAX_FORMATS],
    count: u8,
    /// The line lists more than are kept, so a payload type that is not here may still be agreed.
    pub is_truncated: bool,
}

impl AudioFormats {
    pub(super) fn listed<'a>(payload_types: impl Iterator<Item = &'a str>) -> Self {
        let mut all = Self::default();
        for payload_type in payload_types.filter_map(|word| word.parse().ok()) {
            match all.formats.get_mut(usize::from(all.count)) {
                Some(format) => {
                    *format = AudioFormat::new(payload_type);
                    all.count += 1;
                }
                None => all.is_truncated = true,
            }
        }
        all
    }

    pub fn as_slice(&self) -> &[AudioFormat] {
        &self.formats[..self.count.into()]
    }

    pub fn get(&self, payload_type: u8) -> Option<&AudioFormat> {
        self.as_slice().iter().find(|format| format.payload_type == payload_type)
    }

    /// `line` is in lower case.
    pub(super) fn read_attribute(&mut self, line: &str) -> Option<()> {
        let (name, value) = scan::split_once(line, b':')?;
        let read = match name {
            "a=rtpmap" => AudioFormat::read_map,
            "a=fmtp" => AudioFormat::read_parameters,
            _ => return None,
        };
        let (payload_type, value) = scan::split_once(value.trim_ascii_start(), b' ')?;
        let payload_type: u8 = payload_type.parse().ok()?;
        let listed = &mut self.formats[..self.count.into()];
        read(listed.iter_mut().find(|format| format.payload_type == payload_type)?, value);
        Some(())
    }
}
