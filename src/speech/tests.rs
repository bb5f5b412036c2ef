//! Payloads are packed here bit by bit, as RFC 4867 draws them.

use hmac::{Hmac, KeyInit, Mac};
use sha1::Sha1;

use super::amr::{Packing, Payload};
use super::srtp::Session;
use super::*;
use crate::keys::{Keys, SrtpKeys};
use crate::rtcp::Suite;
use crate::time::{Interval, Time};
use crate::wire::octets;

const EFFICIENT: Layout = Layout::ALL[0];
const ALIGNED: Layout = Layout::ALL[1];
const SID: u8 = 9;
const NO_DATA: u8 = 15;
const AWB: &[u8] = b"#!AMR-WB\n";

/// Frames of AMR-WB whose bits are all ones.
fn payload(packing: Packing, frame_types: &[u8]) -> Vec<u8> {
    let mut fields = vec!["1111".to_owned()];
    for (index, frame_type) in frame_types.iter().enumerate() {
        fields.push(format!("{}{frame_type:04b}1", u8::from(index + 1 < frame_types.len())));
    }
    let bits = |frame_type: &u8| match *frame_type {
        SID => 40,
        NO_DATA => 0,
        mode => [132, 177, 253, 285, 317, 365, 397, 461, 477][usize::from(mode)],
    };
    fields.extend(frame_types.iter().map(|frame_type| "1".repeat(bits(frame_type))));
    let padded = |bits: String| format!("{bits:0<0$}", bits.len().next_multiple_of(8));
    let bits: String = match packing {
        Packing::OctetAligned => fields.into_iter().map(padded).collect(),
        Packing::BandwidthEfficient => padded(fields.concat()),
    };
    (0..bits.len()).step_by(8).map(|at| u8::from_str_radix(&bits[at..at + 8], 2).unwrap()).collect()
}

fn speech() -> Vec<u8> {
    payload(Packing::BandwidthEfficient, &[0])
}

#[derive(Clone)]
struct Sent {
    second_octet: u8,
    sequence: u16,
    timestamp: u32,
    millis: i64,
    payload: Vec<u8>,
}

/// A packet for each of these 20 ms, numbered alike.
fn stream(frames: impl IntoIterator<Item = u16>, payload: &[u8]) -> Vec<Sent> {
    let sent = |frame: u16| Sent {
        second_octet: 96,
        sequence: frame,
        timestamp: u32::from(frame) * 320,
        millis: i64::from(frame) * 20,
        payload: payload.into(),
    };
    frames.into_iter().map(sent).collect()
}

fn g711(payload_type: u8, frames: impl IntoIterator<Item = u16>, payload: &[u8]) -> Vec<Sent> {
    let slower = |it: Sent| Sent { second_octet: payload_type, timestamp: it.timestamp / 2, ..it };
    stream(frames, payload).into_iter().map(slower).collect()
}

fn record(sent: &[Sent], meanings: Vec<(u8, Meaning)>) -> Recording {
    let (mut recording, keys) = (Recording::new(meanings), &Keys::default());
    for it in sent {
        let (sequence, timestamp) = (it.sequence.to_be_bytes(), it.timestamp.to_be_bytes());
        let octets = [&[0x80, it.second_octet][..], &sequence, &timestamp, &[7; 4], &it.payload];
        let time = Time(0) + Interval::millis(it.millis);
        recording.add(RtpPacket::new(&octets.concat(), Some(time), false).unwrap(), keys);
    }
    recording.finish(keys);
    recording
}

/// Milliseconds, frames of speech and lost frames.
fn figures(sent: &[Sent]) -> (i64, u64, u64) {
    let recording = record(sent, Vec::new());
    let [track] = &recording.tracks[..] else { panic!("{:?}", recording.left_out) };
    (track.duration().0 / 1_000_000, track.speech_frames(), track.lost_frames())
}

fn left_out(sent: &[Sent], meanings: Vec<(u8, Meaning)>) -> Vec<(Unplayable, u64)> {
    let recording = record(sent, meanings);
    assert!(recording.tracks.is_empty());
    recording.left_out.into_iter().collect()
}

/// Gives each packet octets that look random, and then `trailer`.
fn scrambled(mut sent: Vec<Sent>, size: usize, trailer: &[u8]) -> Vec<Sent> {
    let mut state = 1_u32;
    let mut next = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    for it in &mut sent {
        it.payload = (0..size).map(|_| next()).chain(trailer.iter().copied()).collect();
    }
    sent
}

#[test]
fn each_mode_is_clean_in_its_own_layout_only() {
    for layout in [EFFICIENT, ALIGNED] {
        for mode in 0..9 {
            let octets = payload(layout.packing, &[mode, SID, NO_DATA, 8]);
            let is_clean = |it: &Layout| Payload::read(&octets, *it).is_some_and(|it| it.is_clean);
            assert_eq!(Vec::from_iter(Layout::ALL.into_iter().filter(is_clean)), [layout]);
            assert_eq!(Payload::read(&octets, layout).unwrap().modes, 1 << mode | 1 << 8);
            assert!(Payload::read(&octets[..octets.len() - 1], layout).is_none());
        }
    }
}

#[test]
fn both_packings_give_the_same_file() {
    let frames = [&[0x04][..], &[0xff; 16], &[0xf0, 0x7c, 0x4c], &[0xff; 5]].concat();
    for packing in [Packing::BandwidthEfficient, Packing::OctetAligned] {
        let mut sent = stream([0, 3], &payload(packing, &[0, NO_DATA, SID]));
        sent[1].sequence = 1;
        assert_eq!(record(&sent, Vec::new()).tracks[0].output, [AWB, &frames, &frames].concat());
    }
}

#[test]
fn loss_keeps_its_time_and_copies_and_late_packets_add_none() {
    assert_eq!(figures(&stream([0, 1, 2, 6, 7], &speech())), (160, 5, 3));
    assert_eq!(figures(&stream([1, 0, 2, 2, 4, 3, 1], &speech())), (100, 5, 0));
    assert_eq!(figures(&stream((0..700).filter(|it| it % 100 != 50), &speech())), (14_000, 693, 7));
}

#[test]
fn redundancy_makes_up_for_loss() {
    let sent = stream([0, 1, 3, 4], &payload(Packing::BandwidthEfficient, &[0, 0]));
    assert_eq!(figures(&sent), (120, 6, 0));
}

#[test]
fn a_pause_keeps_its_time_and_is_no_loss() {
    let mut sent = stream([0, 1, 100, 101], &speech());
    (sent[2].sequence, sent[3].sequence) = (2, 3);
    assert_eq!(figures(&sent), (2040, 4, 0));
    // The timestamp stands still, and the marker says that there was a pause.
    (sent[2].timestamp, sent[3].timestamp, sent[2].second_octet) = (640, 960, 0x80 | 96);
    assert_eq!(figures(&sent), (2040, 4, 0));
}

#[test]
fn numbers_that_wrap_or_restart_change_nothing() {
    for (sequence_leap, timestamp_leap) in [(20_000, 0), (0, 1 << 30), (65_526, 3 << 30)] {
        let mut sent = stream(0..20, &speech());
        for (index, it) in sent.iter_mut().enumerate() {
            let leaps = u16::from(index >= 10);
            it.sequence = it.sequence.wrapping_sub(5).wrapping_add(leaps * sequence_leap);
            it.timestamp =
                it.timestamp.wrapping_sub(1000).wrapping_add(u32::from(leaps) * timestamp_leap);
        }
        assert_eq!(figures(&sent), (400, 20, 0), "{sequence_leap} {timestamp_leap}");
    }
}

#[test]
fn a_pause_of_many_minutes_is_shortened() {
    let mut sent = stream([0, 1, 60_000], &speech());
    sent[2].sequence = 2;
    assert_eq!(figures(&sent), (30_060, 3, 0));
    assert_eq!(record(&sent, Vec::new()).tracks[0].shortened_pauses(), 1);
}

#[test]
fn a_digit_uses_a_sequence_number_and_is_no_loss() {
    let mut sent = stream(0..6, &speech());
    (sent[2].second_octet, sent[2].payload) = (101, vec![5, 10, 0, 160]);
    assert_eq!(figures(&sent), (120, 5, 0));
    assert!(record(&sent, Vec::new()).left_out.is_empty());
}

#[test]
fn g711_becomes_a_wav_with_silence_for_loss() {
    // The codes of the least and the greatest magnitudes, in G.711 tables 1 and 2.
    for (payload_type, codes, samples) in [
        (8, [0xd5, 0x55, 0xaa, 0x2a], [8_i16, -8, 32_256, -32_256]),
        (0, [0xff, 0xfe, 0x80, 0x00], [0, 8, 32_124, -32_124]),
    ] {
        let sent = g711(payload_type, [0, 1, 3], &codes.repeat(40));
        assert_eq!(figures(&sent), (80, 3, 1));
        let track = record(&sent, Vec::new()).tracks.remove(0);
        let frame = samples.map(i16::to_le_bytes).concat().repeat(40);
        assert_eq!(track.output[44..], [&frame[..], &frame, &[0; 320], &frame].concat());
        let header = "52494646 24050000 57415645 666d7420 10000000 0100 0100 401f0000 803e0000 \
                      0200 1000 64617461 00050000";
        assert_eq!(track.header(), octets(header));
    }
}

#[test]
fn ciphertext_is_never_written_and_its_key_is_named() {
    for (trailer, mki) in [
        ("1a2b3c4d", "1a2b3c4d"),
        ("1a2b3c4d 00000001", "1a2b3c4d"),
        ("0a2b3c4d 0f0e0d0c 00000000", "0a2b3c4d 0f0e0d0c"),
    ] {
        let expected = [(Unplayable::Encrypted(octets(mki)), 50)];
        let amr = scrambled(stream(0..50, &[]), 33 + 16, &octets(trailer));
        assert_eq!(left_out(&amr, Vec::new()), expected);
        let pcma = scrambled(g711(8, 0..50, &[]), 160 + 16, &octets(trailer));
        assert_eq!(left_out(&pcma, Vec::new()), expected);
    }
    let with_no_mki = scrambled(g711(0, 0..50, &[]), 160 + 10, &[]);
    let expected = Unplayable::NotAsNamed { payload_type: 0, codec: "PCMU" };
    assert_eq!(left_out(&with_no_mki, Vec::new()), [(expected, 50)]);
}

#[test]
fn other_codecs_are_named() {
    let sent = scrambled(stream(0..50, &[]), 33, &[]);
    assert_eq!(left_out(&sent, Vec::new()), [(Unplayable::UnknownType(96), 50)]);
    let evs = vec![(96, Meaning::OtherCodec("EVS"))];
    assert_eq!(left_out(&sent, evs), [(Unplayable::OtherCodec("EVS"), 50)]);
    let sorted = stream(0..50, &payload(Packing::OctetAligned, &[2, 2]));
    let meanings = vec![(96, Meaning::Rearranged)];
    assert_eq!(left_out(&sorted, meanings), [(Unplayable::Rearranged, 50)]);
}

fn opened(keys: SrtpKeys, suite: Suite, packet: &[u8]) -> Option<Vec<u8>> {
    let packet = RtpPacket::new(packet, None, false)?;
    Some(Session::of(keys, suite).open(&packet)?.payload().into())
}

#[test]
fn srtp_of_rfc_7714_16_1() {
    let keys = SrtpKeys {
        key: std::array::from_fn(|index| index as u8),
        authentication_key: [0; 20],
        salt: *b"Quid pro quo\0\0",
    };
    let mut packet = octets(
        "8040f17b8041f8d35501a0b2f24de3a3fb34de6cacba861c9d7e4bcabe633bd50d294e6f42a5f47a51c7d19b\
         36de3adf8833899d7f27beb16a9152cf765ee4390cce",
    );
    let plain = b"Gallia est omnis divisa in partes tres";
    assert_eq!(opened(keys.clone(), Suite::Gcm, &packet).unwrap(), plain);
    packet[20] ^= 1;
    assert_eq!(opened(keys, Suite::Gcm, &packet), None);
}

#[test]
fn srtp_with_the_key_stream_of_rfc_3711_b2() {
    let keys = SrtpKeys {
        key: octets("2b7e151628aed2a6abf7158809cf4f3c").try_into().unwrap(),
        authentication_key: [1; 20],
        salt: std::array::from_fn(|index| 0xf0 + index as u8),
    };
    let mut packet = octets("80600000 00000000 00000000 e03ead0935c95e80e166b16dd92b4eb4");
    let mac = Hmac::<Sha1>::new_from_slice(&[1; 20]).unwrap();
    packet.extend(&mac.chain_update(&packet).chain_update([0; 4]).finalize().into_bytes()[..10]);
    assert_eq!(opened(keys.clone(), Suite::CounterMode, &packet).unwrap(), [0; 16]);
    packet[20] ^= 1;
    assert_eq!(opened(keys, Suite::CounterMode, &packet), None);
}
