//! The speech in RTP: which codec and packing a payload has, SRTP, and files that can be played.
//!
//! Nothing here knows of calls. It is told which packets make up a talk burst.

mod amr;
mod format;
mod recording;
mod reorder;
mod rtp;
mod sample;
mod srtp;
mod timeline;
mod track;

#[cfg(test)]
mod tests;

pub(crate) use amr::Layout;
pub(crate) use format::{Codec, Format};
pub(crate) use recording::{Meaning, Recording, Unplayable};
pub(crate) use rtp::RtpPacket;
pub(crate) use sample::{SAMPLE_STEP, Sample, Sampler};
pub(crate) use timeline::LONGEST_PAUSE;
