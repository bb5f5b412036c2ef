//! What `speech` says of the files that it wrote and the packets that it left out.

use std::path::PathBuf;

use serde::Serialize;

use super::clock::{Clock, duration, utc};
use super::names::user_name;
use super::records::{InFile, push_line};
use super::style::Look;
use super::table::Align::{Left, Prose, Right};
use super::table::Table;
use crate::analysis::BurstSpeech;
use crate::keys::Keys;
use crate::rtcp::purpose_name;
use crate::speech::{Codec, Unplayable};
use crate::text::{escaped, grouped};
use crate::time::{Interval, Time};

/// A file that has been written.
pub(crate) struct SpeechFile<'a> {
    pub burst: &'a BurstSpeech,
    pub path: PathBuf,
    pub codec: Codec,
    pub duration: Interval,
    pub speech_frames: u64,
    pub lost_frames: u64,
}

/// `call-1_20260105T100001.042Z_engine-7`. Of the talker's name, only what is harmless in a path
/// and a shell on every system is kept.
pub(crate) fn file_stem(burst: &BurstSpeech) -> String {
    let time = match burst.is_timed {
        true => utc(burst.start.time, 3).replace(['-', ':'], ""),
        false => format!("frame-{}", burst.start.frame),
    };
    let harmless = |c: char| if c.is_alphanumeric() || "+-".contains(c) { c } else { '_' };
    format!(
        "call-{}_{time}_{}",
        burst.call,
        talker(burst).chars().map(harmless).collect::<String>()
    )
}

fn talker(burst: &BurstSpeech) -> String {
    let address = || burst.client.map_or("unknown".into(), |client| client.ip().to_string());
    burst.user.as_deref().map_or_else(address, user_name)
}

/// `start` is the time of the capture's first frame.
pub(crate) fn push_table(
    out: &mut String,
    files: &[SpeechFile<'_>],
    clock: &mut Clock,
    start: Option<Time>,
    look: Look,
) {
    let columns = [
        ("Frame", Right),
        ("Time", Right),
        ("Talker", Left),
        ("Codec", Left),
        ("Length", Right),
        ("Lost", Right),
        ("File", Prose),
    ];
    let row = |file: &SpeechFile<'_>| {
        let BurstSpeech { start: at, is_timed, .. } = *file.burst;
        [
            at.frame.to_string(),
            clock.text(is_timed.then_some(at.time), start),
            talker(file.burst),
            file.codec.name().into(),
            duration(file.duration),
            grouped(file.lost_frames),
            escaped(&file.path.file_name().unwrap_or_default().to_string_lossy()),
        ]
    };
    Table::new("", columns, files.iter().map(row)).push(out, look);
}

pub(crate) fn push_json(out: &mut String, input: &str, file: &SpeechFile<'_>) {
    #[derive(Serialize)]
    struct SpeechRecord<'a> {
        path: &'a str,
        call: usize,
        user: Option<&'a str>,
        grant_frame: Option<u64>,
        codec: &'static str,
        duration_s: f64,
        speech_frames: u64,
        lost_frames: u64,
    }
    let record = SpeechRecord {
        path: &file.path.to_string_lossy(),
        call: file.burst.call,
        user: file.burst.user.as_deref(),
        grant_frame: file.burst.grant_frame,
        codec: file.codec.name(),
        duration_s: file.duration.as_seconds(),
        speech_frames: file.speech_frames,
        lost_frames: file.lost_frames,
    };
    push_line(out, &InFile { file: input, record });
}

/// Completes "… were left out: ".
pub(crate) fn why_left_out(why: &Unplayable, keys: &Keys) -> String {
    const WRITTEN: &str = "only AMR-WB, AMR, PCMA and PCMU are written";
    match why {
        Unplayable::Encrypted(mki) => {
            let (kind, id) = (purpose_name(mki).unwrap_or("key"), hex::encode(&mki[..4]));
            let advice = match keys.is_empty() {
                true => "give that key with --keys".into(),
                false => keys.failure_for(mki).to_string(),
            };
            format!("they are SRTP under the {kind} with the ID {id}; {advice}")
        }
        Unplayable::OtherCodec(name) => format!("the codec is {name}, and {WRITTEN}"),
        Unplayable::Rearranged => {
            "SDP agreed on AMR with crc, robust-sorting or interleaving, which is not read".into()
        }
        Unplayable::NotAsNamed { payload_type, codec } => format!(
            "payload type {payload_type} stands for {codec}, and the payloads are not that; if \
             they are SRTP, give its key in --keys"
        ),
        Unplayable::UnknownType(payload_type) => format!(
            "no SDP names the codec of payload type {payload_type}, and {WRITTEN}; if they are \
             SRTP, give its key in --keys"
        ),
        Unplayable::Cut => "the snap length cut them off; capture whole packets".into(),
        Unplayable::Damaged => {
            "they do not fit the format of their stream, or their SRTP tag is wrong".into()
        }
    }
}
