//! The findings of a whole capture, as `mcptt-dissect check` gives them.

use std::collections::VecDeque;
use std::net::SocketAddr;
use std::time::{Duration, SystemTime};

use super::capture::Capture;
use super::reading::read_on;
use crate::analysis::{History, LocatedFinding};
use crate::capture::{Error, Reader};
use crate::events::{Dissector, InputStats, Scope};
use crate::finding::Finding;
use crate::follow::{Analyser, Keep, Options, Update};
use crate::role::Role;
use crate::rules::RuleOptions;
use crate::time::Interval;

/// A finding with its place in a capture, and the party that should have acted otherwise.
#[derive(Clone, Debug)]
pub struct Diagnosis(LocatedFinding);

impl Diagnosis {
    /// What is wrong, how much it matters, and any doubt about it.
    pub fn finding(&self) -> &Finding {
        &self.0.finding
    }

    /// The frame that it hangs on, numbered as in Wireshark.
    pub fn frame(&self) -> u64 {
        self.0.anchor.frame
    }

    /// When that frame was captured. One with no time gets that of the last frame that had one,
    /// or else the start of 1970.
    pub fn time(&self) -> SystemTime {
        self.0.anchor.time.system_time()
    }

    /// All the frames that show it, in order.
    pub fn frames(&self) -> &[u64] {
        &self.0.frames
    }

    /// The party at fault, if there is one. It is often not the sender of the frame.
    pub fn at_fault(&self) -> Option<SocketAddr> {
        self.0.at_fault.map(|party_at_fault| party_at_fault.endpoint)
    }

    /// The part that this party plays, if the capture shows it.
    pub fn role_at_fault(&self) -> Option<Role> {
        self.0.at_fault?.role
    }
}

/// The findings of a capture, in single messages and across them, in the order of their frames.
///
/// An error comes after every finding of what was read before it, and is the last item.
///
/// ```
/// use mcptt_dissect::{Capture, Check, Role};
///
/// let mut check = Check::new(Capture::open("samples/faulty-sender.pcap")?);
/// let slow = check.next().unwrap()?;
///
/// assert_eq!(slow.finding().code(), "slow-access");
/// assert_eq!((slow.frames(), slow.role_at_fault()), (&[5, 6][..], Some(Role::Server)));
/// # Ok::<(), mcptt_dissect::Error>(())
/// ```
pub struct Check {
    rule_options: RuleOptions,
    /// `None` once the input has ended.
    reader: Option<Reader>,
    dissector: Dissector,
    /// `None` until the first finding is asked for.
    analyser: Option<Box<Analyser>>,
    ready: VecDeque<Result<Diagnosis, Error>>,
    remarks: Vec<String>,
}

impl Check {
    /// Checks a capture that has not been read yet, with its keys.
    pub fn new(capture: Capture) -> Self {
        let (reader, decoding) = capture.into_parts();
        Self {
            rule_options: RuleOptions::default(),
            reader,
            dissector: Dissector::new(Scope::Everything, decoding),
            analyser: None,
            ready: VecDeque::new(),
            remarks: Vec::new(),
        }
    }

    /// Sets the access time above which `slow-access` is reported, which is otherwise 300 ms.
    /// It has no effect once a finding has been asked for.
    #[must_use]
    pub fn with_max_access(mut self, limit: Duration) -> Self {
        self.rule_options.max_access = Interval(limit.as_nanos().try_into().unwrap_or(i64::MAX));
        self
    }

    /// After the last finding: how far the capture can be trusted, and what of it could not be
    /// checked. Each is a sentence, whose wording may change between releases.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// `None` if the input had already ended.
    fn advance(&mut self) -> Option<()> {
        let Self { rule_options, reader, dissector, analyser, ready, .. } = self;
        let input = reader.as_mut()?;
        let running = analyser.get_or_insert_with(|| {
            let (rule_options, history) = (rule_options.clone(), History::Recent);
            let options = Options { rule_options, history, keeps_messages: false };
            Box::new(Analyser::new(&options, Keep::default()))
        });
        let mut tell = |update: Update<'_>| {
            if let Update::Finding(located) = update {
                ready.push_back(Ok(Diagnosis(located)));
            }
        };
        let Some(outcome) = read_on(input, dissector, |event| running.event(event, &mut tell))
        else {
            return Some(());
        };
        *reader = None;
        let account = InputStats { tally: dissector.finish(), ..InputStats::default() };
        let result = analyser.take()?.finish(account, &mut tell);
        ready.extend(outcome.err().map(Err));
        self.remarks = [result.trust.in_words(), result.all_cautions()].concat();
        self.remarks.extend(result.account.tally.blind_spots());
        Some(())
    }
}

impl std::fmt::Debug for Check {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Check").finish_non_exhaustive()
    }
}

impl Iterator for Check {
    type Item = Result<Diagnosis, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            self.advance()?;
        }
        self.ready.pop_front()
    }
}
