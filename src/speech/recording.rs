//! From the packets of one talk burst to the contents of its file.

use std::collections::BTreeMap;

use super::amr::{Band, Layout, Packing, Payload};
use super::format::Format;
use super::reorder::Reorder;
use super::rtp::RtpPacket;
use super::srtp::{self, Session};
use super::track::Track;
use crate::keys::Keys;
use crate::sip::{self, AudioFormat, Encoding};

/// A DTMF event has this many octets, and comfort noise or a keep-alive usually fewer.
const LONGEST_SIGNAL: usize = 4;
/// A payload type that could not be read is looked at again after so many packets.
const RETRY_AFTER: u32 = 256;
/// Pairs of an SSRC and a payload type whose treatment is remembered.
const MAX_TREATMENTS: usize = 16;

/// What a payload type stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Playable(Format),
    /// DTMF or comfort noise.
    NotSpeech,
    /// A codec that is not written, by name.
    OtherCodec(&'static str),
    /// AMR with `crc`, `robust-sorting` or `interleaving`, which move the bits of a frame. Its
    /// packets may look like those of plain AMR, and would play as noise.
    Rearranged,
}

impl Meaning {
    /// Of each payload type that SDP gives one.
    pub fn of_all(formats: &[AudioFormat]) -> Vec<(u8, Self)> {
        formats.iter().filter_map(|it| Some((it.payload_type, Self::of(it)?))).collect()
    }

    pub fn of(format: &AudioFormat) -> Option<Self> {
        let amr = |band| {
            let packing = match format.packing {
                sip::Packing::BandwidthEfficient => Packing::BandwidthEfficient,
                sip::Packing::OctetAligned => Packing::OctetAligned,
                sip::Packing::Extended => return Self::Rearranged,
            };
            Self::Playable(Format::Amr(Layout { band, packing }))
        };
        Some(match format.encoding {
            Encoding::AmrWb => amr(Band::Wide),
            Encoding::Amr => amr(Band::Narrow),
            Encoding::Pcma => Self::Playable(Format::Pcma),
            Encoding::Pcmu => Self::Playable(Format::Pcmu),
            Encoding::ComfortNoise | Encoding::TelephoneEvent => Self::NotSpeech,
            Encoding::Evs => Self::OtherCodec("EVS"),
            _ => return None,
        })
    }

    /// RFC 3551 6
    fn of_static_type(payload_type: u8) -> Option<Self> {
        Some(Self::OtherCodec(match payload_type {
            0 => return Some(Self::Playable(Format::Pcmu)),
            8 => return Some(Self::Playable(Format::Pcma)),
            13 => return Some(Self::NotSpeech),
            3 => "GSM",
            4 => "G723",
            9 => "G722",
            15 => "G728",
            18 => "G729",
            _ => return None,
        }))
    }
}

/// Why packets are left out of the file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unplayable {
    /// SRTP that no key opens, with its MKI.
    Encrypted(Vec<u8>),
    OtherCodec(&'static str),
    Rearranged,
    /// The packets are not in the codec that their payload type stands for, nor in another.
    NotAsNamed {
        payload_type: u8,
        codec: &'static str,
    },
    UnknownType(u8),
    /// By the snap length.
    Cut,
    /// It does not fit the format of its stream, or its tag does not verify.
    Damaged,
}

/// What is done with the packets of one SSRC and payload type.
#[derive(Clone)]
enum Treatment {
    Write(Format, Option<Session>),
    /// `None` if they hold no speech.
    LeaveOut {
        why: Option<Unplayable>,
        packets: u32,
    },
}

/// One talk burst. It holds a few seconds of packets, and the output until that is taken.
pub(crate) struct Recording {
    /// From SDP.
    meanings: Vec<(u8, Meaning)>,
    reorder: Reorder,
    treatments: Vec<((u32, u8), Treatment)>,
    /// The last packet that was written, and how many have been lost or left out since.
    last: Option<RtpPacket>,
    missing: u32,
    /// One for each codec, so as a rule there is one.
    pub tracks: Vec<Track>,
    /// Counts of packets.
    pub left_out: BTreeMap<Unplayable, u64>,
}

impl Recording {
    pub fn new(meanings: Vec<(u8, Meaning)>) -> Self {
        Self {
            meanings,
            reorder: Reorder::default(),
            treatments: Vec::new(),
            last: None,
            missing: 0,
            tracks: Vec::new(),
            left_out: BTreeMap::new(),
        }
    }

    /// Takes packets as the capture has them, with any copies.
    pub fn add(&mut self, packet: RtpPacket, keys: &Keys) {
        self.reorder.push(packet);
        while self.reorder.is_due()
            && let Some((packet, missing)) = self.reorder.pop()
        {
            self.write(packet, missing, keys);
        }
    }

    pub fn finish(&mut self, keys: &Keys) {
        while let Some((packet, missing)) = self.reorder.pop() {
            self.write(packet, missing, keys);
        }
        self.tracks.iter_mut().for_each(Track::finish);
    }

    fn write(&mut self, packet: RtpPacket, missing: u32, keys: &Keys) {
        self.missing = self.missing.saturating_add(missing);
        if let Err(why) = self.try_to_write(packet, keys) {
            self.missing = self.missing.saturating_add(1);
            *self.left_out.entry(why).or_default() += 1;
        }
    }

    fn try_to_write(&mut self, packet: RtpPacket, keys: &Keys) -> Result<(), Unplayable> {
        if packet.is_cut {
            return Err(Unplayable::Cut);
        }
        if packet.body().is_empty() {
            return Ok(());
        }
        let (format, packet) = match self.treatment(&packet, keys) {
            Treatment::LeaveOut { why, packets } => {
                *packets += 1;
                return why.clone().map_or(Ok(()), Err);
            }
            Treatment::Write(format, None) => (*format, packet),
            Treatment::Write(format, Some(session)) => {
                (*format, session.open(&packet).ok_or(Unplayable::Damaged)?)
            }
        };
        if packet.payload().is_empty() || self.last.as_ref().is_some_and(|it| it.repeats(&packet)) {
            return Ok(());
        }
        let at = self.tracks.iter().position(|track| track.codec == format.codec());
        let at = at.unwrap_or_else(|| {
            self.tracks.push(Track::new(format.codec()));
            self.tracks.len() - 1
        });
        if !self.tracks[at].add(&packet, format, self.missing) {
            return Err(Unplayable::Damaged);
        }
        (self.last, self.missing) = (Some(packet), 0);
        Ok(())
    }

    fn treatment(&mut self, packet: &RtpPacket, keys: &Keys) -> &mut Treatment {
        let kind = |packet: &RtpPacket| (packet.ssrc(), packet.payload_type());
        self.treatments
            .retain(|(_, it)| !matches!(it, Treatment::LeaveOut { packets: RETRY_AFTER.., .. }));
        let known = self.treatments.iter().position(|(known, _)| *known == kind(packet));
        if known.is_none() {
            let is_alike =
                |it: &&RtpPacket| kind(it) == kind(packet) && !it.is_cut && !it.body().is_empty();
            let alike: Vec<_> =
                [packet].into_iter().chain(self.reorder.waiting().filter(is_alike)).collect();
            let treatment = decide(&alike, self.meaning(packet.payload_type()), keys);
            self.treatments.truncate(MAX_TREATMENTS - 1);
            self.treatments.insert(0, (kind(packet), treatment));
        }
        &mut self.treatments[known.unwrap_or(0)].1
    }

    fn meaning(&self, payload_type: u8) -> Option<Meaning> {
        let declared = self.meanings.iter().find(|(number, _)| *number == payload_type);
        declared.map(|(_, meaning)| meaning.clone()).or(Meaning::of_static_type(payload_type))
    }
}

/// `packets` have one SSRC and payload type, and there is at least one.
fn decide(packets: &[&RtpPacket], meaning: Option<Meaning>, keys: &Keys) -> Treatment {
    /// One damaged packet does not hide the key.
    const PACKETS_TRIED: usize = 2;
    let leave_out = |why| Treatment::LeaveOut { why, packets: 0 };
    let expected = match meaning {
        Some(Meaning::Rearranged) => return leave_out(Some(Unplayable::Rearranged)),
        Some(Meaning::Playable(format)) => Some(format),
        _ => None,
    };
    if let Some(format) = Format::detect(packets, expected) {
        return Treatment::Write(format, None);
    }
    if meaning == Some(Meaning::NotSpeech) || hold_no_speech(packets) {
        return leave_out(None);
    }
    let session = packets.iter().take(PACKETS_TRIED).find_map(|it| Session::find(keys, it));
    if let Some(session) = session {
        let mut trial = session.clone();
        let opened: Vec<_> = packets.iter().filter_map(|packet| trial.open(packet)).collect();
        let opened: Vec<_> = opened.iter().collect();
        if let Some(format) = Format::detect(&opened, expected) {
            return Treatment::Write(format, Some(session));
        }
        if hold_no_speech(&opened) {
            return leave_out(None);
        }
    } else if let Some(mki) = srtp::common_mki(packets) {
        return leave_out(Some(Unplayable::Encrypted(mki.into())));
    }
    let payload_type = packets[0].payload_type();
    leave_out(Some(match (meaning, expected) {
        (Some(Meaning::OtherCodec(name)), _) => Unplayable::OtherCodec(name),
        (_, Some(format)) => Unplayable::NotAsNamed { payload_type, codec: format.codec().name() },
        _ => Unplayable::UnknownType(payload_type),
    }))
}

fn hold_no_speech(packets: &[&RtpPacket]) -> bool {
    packets.iter().map(|packet| packet.payload()).all(|payload| {
        let mut readings = Layout::ALL.into_iter().filter_map(|it| Payload::read(payload, it));
        payload.len() <= LONGEST_SIGNAL || readings.any(|it| it.is_clean && it.modes == 0)
    })
}
