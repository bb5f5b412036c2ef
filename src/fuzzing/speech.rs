//! What must hold for any RTP.

use super::pieces;
use crate::keys::Keys;
use crate::speech::{Codec, Recording, RtpPacket};
use crate::time::{Interval, Time};

/// The octets of a stored frame of AMR-WB and of AMR after its first, by type (RFC 4867 5.3).
const WIDE: &[usize] = &[17, 23, 32, 36, 40, 46, 50, 58, 60, 5];
const NARROW: &[usize] = &[12, 13, 15, 17, 19, 20, 26, 31, 5];

/// Whatever the packets, each file is well formed, and holds what its figures say.
pub fn recording(input: &[u8]) {
    let (mut recording, keys) = (Recording::new(Vec::new()), &Keys::default());
    for (count, packet) in (0..).zip(pieces(input)) {
        if let Some(packet) =
            RtpPacket::new(packet, Some(Time(0) + Interval::millis(20 * count)), false)
        {
            recording.add(packet, keys);
        }
    }
    recording.finish(keys);
    for track in &recording.tracks {
        let (sound, millis) = (&track.output[track.header().len()..], track.duration().as_millis());
        let (frames, with_speech) = match track.codec {
            Codec::AmrWb => stored_frames(sound, WIDE),
            Codec::Amr => stored_frames(sound, NARROW),
            Codec::Pcma | Codec::Pcmu => {
                assert_eq!(sound.len() as f64, millis * 16.0);
                continue;
            }
        };
        assert_eq!((frames as f64 * 20.0, with_speech), (millis, track.speech_frames()));
        assert!(with_speech + track.lost_frames() <= frames);
    }
}

/// How many frames there are, and how many of them have speech.
fn stored_frames(mut file: &[u8], sizes: &[usize]) -> (u64, u64) {
    let (mut frames, mut with_speech) = (0, 0);
    while let Some((&header, rest)) = file.split_first() {
        let frame_type = usize::from(header >> 3);
        assert!(frame_type < sizes.len() || header == 0x7c);
        file = &rest[sizes.get(frame_type).copied().unwrap_or(0)..];
        frames += 1;
        with_speech += u64::from(frame_type + 1 < sizes.len());
    }
    (frames, with_speech)
}
