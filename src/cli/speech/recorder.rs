//! The second reading of an input: gives each RTP packet to its burst, and writes the files.

use std::collections::BTreeMap;
use std::io::SeekFrom;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::folder::{Folder, write_at};
use crate::analysis::BurstSpeech;
use crate::cli::status::Failure;
use crate::events::{Event, Rtp};
use crate::keys::Keys;
use crate::net::PackedRoute;
use crate::output::speech::{SpeechFile, file_stem};
use crate::speech::{Meaning, Recording, RtpPacket, Unplayable};
use crate::time::Time;

/// A burst's output is written once this much has gathered.
const BATCH: usize = 32 << 10;

#[derive(Default)]
pub(super) struct LeftOut {
    pub packets: u64,
    pub bursts: u64,
}

#[derive(Default)]
pub(super) struct Recorded<'a> {
    /// In the order of their bursts.
    pub files: Vec<SpeechFile<'a>>,
    pub left_out: BTreeMap<Unplayable, LeftOut>,
    /// Bursts with no RTP, or with no speech in it.
    pub silent_bursts: u64,
    pub shortened_pauses: u64,
}

/// A burst whose packets are being read.
struct OpenBurst<'a> {
    burst: &'a BurstSpeech,
    recording: Recording,
    /// The file of each track, by its index, once that has been made.
    paths: BTreeMap<usize, PathBuf>,
}

/// A burst's last frame of RTP, and a count that tells it from others with the same.
type BurstKey = (u64, usize);

pub(super) struct Recorder<'a, 'b> {
    /// The bursts that have not begun, with their first and last frames of RTP. The next is last.
    coming: Vec<(u64, u64, &'a BurstSpeech)>,
    open: BTreeMap<BurstKey, OpenBurst<'a>>,
    /// The open bursts that have packets in a stream, by its route and SSRC.
    by_stream: FxHashMap<(PackedRoute, u32), Vec<BurstKey>>,
    /// The last frame that had a time, and that time.
    timed: Option<(u64, Time)>,
    folder: &'b mut Folder,
    keys: &'b Keys,
    recorded: Recorded<'a>,
    /// Nothing more is written after it.
    failure: Option<Failure>,
}

impl<'a, 'b> Recorder<'a, 'b> {
    pub fn new(bursts: &[&'a BurstSpeech], folder: &'b mut Folder, keys: &'b Keys) -> Self {
        let with_frames = |&burst: &&'a BurstSpeech| {
            let frames = burst.streams.iter().map(|stream| &stream.frames);
            let first = frames.clone().map(|frames| *frames.start()).min()?;
            Some((first, frames.map(|frames| *frames.end()).max()?, burst))
        };
        let mut coming: Vec<_> = bursts.iter().filter_map(with_frames).collect();
        coming.sort_by_key(|&(first, ..)| std::cmp::Reverse(first));
        let silent_bursts = (bursts.len() - coming.len()) as u64;
        Self {
            coming,
            open: BTreeMap::new(),
            by_stream: FxHashMap::default(),
            timed: None,
            folder,
            keys,
            recorded: Recorded { silent_bursts, ..Recorded::default() },
            failure: None,
        }
    }

    pub fn event(&mut self, event: &Event<'_>) {
        match *event {
            Event::Time { frame, time, .. } => self.timed = Some((frame, time)),
            Event::Rtp(ref rtp) if self.failure.is_none() => self.failure = self.packet(rtp).err(),
            _ => {}
        }
    }

    pub fn finish(mut self) -> Result<Recorded<'a>, Failure> {
        self.failure.take().map_or(Ok(()), Err)?;
        self.close_before(u64::MAX)?;
        self.recorded.files.sort_by_key(|file| (file.burst.start.time, file.burst.start.frame));
        Ok(self.recorded)
    }

    fn packet(&mut self, rtp: &Rtp<'_>) -> Result<(), Failure> {
        self.open_until(rtp.frame);
        self.close_before(rtp.frame)?;
        let Some(ssrc) = RtpPacket::ssrc_of(rtp.packet) else { return Ok(()) };
        let time = self.timed.filter(|&(frame, _)| frame == rtp.frame).map(|(_, time)| time);
        for key in self.by_stream.get(&(rtp.route, ssrc)).into_iter().flatten() {
            let Some(open) = self.open.get_mut(key) else { continue };
            let is_own = open.burst.streams.iter().any(|stream| {
                stream.ssrc == ssrc
                    && stream.frames.contains(&rtp.frame)
                    && PackedRoute::from(stream.route) == rtp.route
            });
            if is_own && let Some(packet) = RtpPacket::new(rtp.packet, time, rtp.missing > 0) {
                open.recording.add(packet, self.keys);
                open.write(BATCH, self.folder)?;
            }
        }
        Ok(())
    }

    fn open_until(&mut self, frame: u64) {
        while let Some((_, last, burst)) = self.coming.pop_if(|(first, ..)| *first <= frame) {
            let key = (last, self.coming.len());
            for stream in &burst.streams {
                let keys = self.by_stream.entry((stream.route.into(), stream.ssrc)).or_default();
                if !keys.contains(&key) {
                    keys.push(key);
                }
            }
            let recording = Recording::new(Meaning::of_all(&burst.formats));
            self.open.insert(key, OpenBurst { burst, recording, paths: BTreeMap::new() });
        }
    }

    fn close_before(&mut self, frame: u64) -> Result<(), Failure> {
        while let Some(entry) = self.open.first_entry().filter(|entry| entry.key().0 < frame) {
            let (key, open) = entry.remove_entry();
            for stream in &open.burst.streams {
                let stream = (stream.route.into(), stream.ssrc);
                let keys = self.by_stream.entry(stream).or_default();
                keys.retain(|other| *other != key);
                if keys.is_empty() {
                    self.by_stream.remove(&stream);
                }
            }
            self.close(open)?;
        }
        Ok(())
    }

    fn close(&mut self, mut open: OpenBurst<'a>) -> Result<(), Failure> {
        open.recording.finish(self.keys);
        open.write(0, self.folder)?;
        let (OpenBurst { burst, recording, paths }, recorded) = (open, &mut self.recorded);
        recorded.silent_bursts += u64::from(paths.is_empty() && recording.left_out.is_empty());
        for (index, path) in paths {
            let track = &recording.tracks[index];
            write_at(&path, SeekFrom::Start(0), &track.header())?;
            recorded.shortened_pauses += track.shortened_pauses();
            recorded.files.push(SpeechFile {
                burst,
                path,
                codec: track.codec,
                duration: track.duration(),
                speech_frames: track.speech_frames(),
                lost_frames: track.lost_frames(),
            });
        }
        for (why, packets) in recording.left_out {
            let count = recorded.left_out.entry(why).or_default();
            count.packets += packets;
            count.bursts += 1;
        }
        Ok(())
    }
}

impl OpenBurst<'_> {
    /// Writes each track that has speech, if at least so many octets of it have gathered.
    fn write(&mut self, least: usize, folder: &mut Folder) -> Result<(), Failure> {
        for (index, track) in self.recording.tracks.iter_mut().enumerate() {
            if track.output.len() < least || track.speech_frames() == 0 {
                continue;
            }
            if !self.paths.contains_key(&index) {
                let path = folder.create(&file_stem(self.burst), track.codec.extension())?;
                self.paths.insert(index, path);
            }
            write_at(&self.paths[&index], SeekFrom::End(0), &track.output)?;
            track.output.clear();
        }
        Ok(())
    }
}
