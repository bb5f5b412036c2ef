//! How far a capture can be trusted, in figures and in plain words.

use serde::Serialize;

use crate::text::{counted, grouped};

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct CaptureStats {
    /// Control messages, SIP messages and RTP packets with a payload, each counted once.
    pub packets: u64,
    /// Further captures of those.
    pub copies: u64,
    pub rtp_packets: u64,
    /// Holes in their sequence numbers.
    pub rtp_missing: u64,
    /// Holes in the IP IDs of senders that count them. Looked for only where there is no RTP.
    pub ip_ids_missing: u64,
    /// As the capturing program counted them.
    pub dropped_frames: u64,
    /// Times in which nothing was captured although speech was flowing, and their total length.
    pub gaps: u64,
    pub gaps_s: f64,
    pub frames_out_of_order: u64,
    pub clock_steps: u64,
    /// The least by which the clocks that timed the frames differ.
    pub clocks_differ_ms: Option<f64>,
    /// What only the analysis knows, each ready to print.
    #[serde(skip)]
    pub remarks: Vec<String>,
}

impl CaptureStats {
    /// A sentence for each thing that is amiss, with no full stop.
    pub fn in_words(&self) -> Vec<String> {
        let mut said = Vec::new();
        if self.rtp_missing > 0 {
            let expected = self.rtp_missing + self.rtp_packets;
            said.push(format!(
                "{} of RTP is missing ({} of {})",
                percent(self.rtp_missing, expected),
                grouped(self.rtp_missing),
                counted(expected, "packet")
            ));
        }
        if self.ip_ids_missing > 0 {
            let packets = counted(self.ip_ids_missing, "packet");
            said.push(format!("the IP IDs suggest that the capture lacks {packets}"));
        }
        if self.dropped_frames > 0 {
            let frames = counted(self.dropped_frames, "frame");
            said.push(format!("the capturing program says that it dropped {frames}"));
        }
        if self.gaps > 0 {
            let (gaps, seconds) = (counted(self.gaps, "gap"), self.gaps_s);
            said.push(format!(
                "nothing was captured in {gaps} in mid speech, {seconds:.1} s in all"
            ));
        }
        said.extend(self.copies_in_words());
        if self.frames_out_of_order > 0 {
            let frames = counted(self.frames_out_of_order, "frame");
            said.push(format!("the file has {frames} out of order, taken here in order of time"));
        }
        if self.clock_steps > 0 {
            let steps = counted(self.clock_steps, "step");
            said.push(format!("the clock makes {steps}, across which nothing is timed"));
        }
        if let Some(apart) = self.clocks_differ_ms {
            said.push(format!(
                "the frames were timed by clocks that differ by {apart:.0} ms or more, so no time \
                 or absence is held against anyone"
            ));
        }
        said.extend(self.remarks.iter().cloned());
        said
    }

    fn copies_in_words(&self) -> Option<String> {
        let times = self.copies / self.packets.max(1) + 1;
        Some(match self.copies {
            0 => return None,
            copies if copies == self.packets => {
                "each packet was captured twice, and counts once".into()
            }
            copies if copies.is_multiple_of(self.packets) => {
                format!("each packet was captured {times} times, and counts once")
            }
            1 => "1 packet was captured twice, and counts once".into(),
            copies => format!("{} packets are copies of others, and do not count", grouped(copies)),
        })
    }
}

fn percent(part: u64, whole: u64) -> String {
    match 100.0 * part as f64 / whole as f64 {
        ..0.05 => "under 0.1%".into(),
        share => format!("{share:.1}%"),
    }
}
