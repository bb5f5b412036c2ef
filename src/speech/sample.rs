//! Finds the format of one RTP packet in eight, for the finding `speech-format`.

use super::amr::{Layout, Payload};
use super::format::has_g711_size;
use super::rtp::{self, RtpPacket};
use super::srtp::Session;
use crate::events::Rtp;
use crate::keys::Keys;
use crate::net::PackedRoute;
use crate::recent_map::RecentMap;

/// A packet is sampled if its sequence number is a multiple of this.
pub(crate) const SAMPLE_STEP: u16 = 8;
/// A sample waits in one of so many slots while its packet is sorted. In a very busy capture a later
/// one may take the slot first, which only thins the samples.
const SLOTS: usize = 1 << 14;

/// The format of a packet of speech.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sample {
    pub payload_type: u8,
    /// The layout of AMR in which the payload is clean. `None` for G.711.
    pub layout: Option<Layout>,
    /// A bit for the mode of each frame of AMR.
    pub modes: u16,
    pub frame_count: u8,
}

impl Sample {
    /// `None` for SID, DTMF, a keep-alive, ciphertext or another codec.
    #[inline]
    fn of(packet: &[u8]) -> Option<Self> {
        let (payload_type, payload) = (packet.get(1)? & 0x7f, rtp::payload_of(packet));
        for layout in Layout::ALL {
            if let Some(read) = Payload::read(payload, layout).filter(|it| it.is_clean) {
                let (modes, frame_count) = (read.modes, read.frame_count.min(255) as u8);
                let sample = Self { payload_type, layout: Some(layout), modes, frame_count };
                return (modes != 0).then_some(sample);
            }
        }
        let is_g711 = matches!(payload_type, 0 | 8) && has_g711_size(payload);
        is_g711.then_some(Self { payload_type, layout: None, modes: 0, frame_count: 1 })
    }
}

/// The search for the key of one stream.
#[derive(Default)]
struct KeySearch {
    session: Option<Session>,
    misses: u32,
}

/// Samples packets as they are read, and keeps each sample until the analysis comes to its packet.
#[derive(Default)]
pub(crate) struct Sampler {
    /// By frame. Each has the low bits of its frame number, and its sequence number.
    slots: Vec<Option<(u16, u16, Sample)>>,
    /// The last packet and its sample. A server sends the same to one listener after another.
    last: (Vec<u8>, Option<Sample>),
    /// `None` if the user has given none.
    keys: Option<Keys>,
    /// By route and SSRC.
    searches: RecentMap<(PackedRoute, u32), KeySearch, 50_000>,
}

impl Sampler {
    pub fn use_keys(&mut self, keys: &Keys) {
        self.keys = (!keys.is_empty()).then(|| keys.clone());
    }

    #[inline(always)]
    pub fn add(&mut self, rtp: &Rtp<'_>) {
        if let &[_, _, high, low, ..] = rtp.packet
            && u16::from(low).is_multiple_of(SAMPLE_STEP)
        {
            self.sample(&Rtp { ..*rtp }, u16::from_be_bytes([high, low]));
        }
    }

    /// `None` unless the packet was sampled, and is speech.
    #[inline(always)]
    pub fn get(&self, frame: u64, sequence: u16) -> Option<Sample> {
        if !sequence.is_multiple_of(SAMPLE_STEP) {
            return None;
        }
        let (own_frame, own_sequence, sample) = (*self.slots.get(frame as usize % SLOTS)?)?;
        ((own_frame, own_sequence) == (frame as u16, sequence)).then_some(sample)
    }

    #[inline(never)]
    fn sample(&mut self, rtp: &Rtp<'_>, sequence: u16) {
        if self.last.0 != rtp.packet {
            rtp.packet.clone_into(&mut self.last.0);
            self.last.1 = Sample::of(rtp.packet);
        }
        let sample = self.last.1.or_else(|| self.decrypted(rtp));
        if let Some(sample) = sample.filter(|_| rtp.missing == 0) {
            if self.slots.is_empty() {
                self.slots = vec![None; SLOTS];
            }
            self.slots[rtp.frame as usize % SLOTS] = Some((rtp.frame as u16, sequence, sample));
        }
    }

    fn decrypted(&mut self, rtp: &Rtp<'_>) -> Option<Sample> {
        let keys = self.keys.as_ref()?;
        let packet = RtpPacket::new(rtp.packet, None, false)?;
        let stream = (rtp.route, packet.ssrc());
        let mut search = self.searches.remove(&stream).unwrap_or_default();
        let mut opened = search.session.as_mut().and_then(|session| session.open(&packet));
        search.misses = if opened.is_some() { 0 } else { search.misses.saturating_add(1) };
        // A search that has failed will fail again, unless an I_MESSAGE has come since.
        if search.misses.is_power_of_two() {
            search.session = Session::find(keys, &packet).or(search.session);
            opened = search.session.as_mut().and_then(|session| session.open(&packet));
        }
        self.searches.insert(stream, search);
        Sample::of(opened?.octets())
    }
}
