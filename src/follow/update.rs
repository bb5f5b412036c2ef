//! What a view is told, which is only of what is selected.

use crate::analysis::{
    CallKey, LegSummary, LinkedTransaction, LocatedFinding, Member, MessagePlacement, SpeechResults,
};
use crate::capture::Frame;
use crate::events::{Decoded, InputStats, Origin};
use crate::evidence::CaptureStats;
use crate::mcdata::DataResults;
use crate::protocol::{Decoder, Message};
use crate::text::counted;

pub(crate) enum Update<'a> {
    /// The first update of an input, with what decodes it.
    Begin(&'a Decoder),
    /// A message as it is read, copies too. `fragments` are the frames of its datagram, if several.
    /// MCData has no `frame`, since the SIP around it may hold secrets.
    Read { decoded: Decoded<'a>, frame: Option<&'a Frame<'a>>, fragments: &'a [u64] },
    /// A SIP message as it is read, selected or not: each one if they are listed, and otherwise
    /// those with a finding.
    Sip(Decoded<'a>),
    /// A frame that is held for reassembly.
    Fragment(&'a Frame<'a>),
    /// Once, however often it was captured, and in order of time.
    Message(Origin, &'a Message, MessagePlacement),
    /// A leg has turned out to be in another call than its messages were placed in.
    Moved(Member, CallKey),
    /// After its message, in the [`Order`](super::Order) that was asked for.
    Finding(LocatedFinding),
    /// The last update of an input.
    End(Box<AnalysisResult>),
}

/// What is known of an input once it has been read.
pub(crate) struct AnalysisResult {
    pub account: InputStats,
    pub legs: Vec<LegSummary>,
    pub transactions: Vec<LinkedTransaction>,
    pub data: DataResults,
    /// Empty unless it was asked for. The selection does not apply to it.
    pub speech: SpeechResults,
    pub trust: CaptureStats,
    /// Limits that were reached.
    pub cautions: Vec<String>,
    /// Messages that stayed encrypted.
    pub encrypted: u64,
}

impl AnalysisResult {
    /// The cautions, and what stayed encrypted.
    pub fn all_cautions(&self) -> Vec<String> {
        let mut cautions = self.cautions.clone();
        if self.encrypted > 0 {
            cautions.push(format!(
                "{} could not be decrypted, and so not checked or followed; see --keys",
                counted(self.encrypted, "message")
            ));
        }
        cautions
    }
}
