//! Runs the analysis over each input, for the commands that show what it finds.
//!
//! Messages and SIP are redacted on their way in, so the analysis and the views never hold
//! personal data that they could leak.

use std::collections::HashSet;
use std::net::SocketAddr;

use super::args::FollowArgs;
use super::console::{Console, say};
use super::input::Source;
use super::reading::{Job, Outcome, Pause, Reading};
use super::select::{Legs, SelectArgs};
use super::{Failure, Status};
use crate::analysis::{Analyser, LegId, LegStory, Options, Placed, Seen};
use crate::capture::Frame;
use crate::dissect::{Observer, Origin, Traffic};
use crate::net::{Ending, Route};
use crate::protocol::{Depth, Message, Redactor};
use crate::sip::{Signal, Streams, may_start};
use crate::text::counted;

/// What is known of an input once it has been read.
pub(super) struct Followed {
    pub outcome: Outcome,
    /// The selected ones.
    pub legs: Vec<LegStory>,
    /// Limits that were reached.
    pub cautions: Vec<String>,
}

/// A command's part. It is told only of what is selected.
pub(super) trait Audience {
    const STREAMS: bool = false;
    const WANTS_DIGEST: bool = false;
    const DEPTH: Depth = Depth::Values;
    /// Whether `Followed` has the legs. Without them, memory does not grow with the capture.
    const WANTS_LEGS: bool = true;
    /// Whether `--user` also selects the user's legs.
    const USER_OWNS_LEG: bool = true;

    fn message(
        &mut self,
        _frame: &Frame<'_>,
        _origin: Origin,
        _message: &Message,
        _seen: Seen,
        _fragments: &[u64],
    ) {
    }

    /// A frame that is held for reassembly.
    fn fragment(&mut self, _frame: &Frame<'_>) {}

    /// In frame order, unless it `hurries`.
    fn finding(&mut self, console: &mut Console, file: &str, placed: Placed);

    /// Whether findings on a live pipe should come at once rather than in order.
    fn hurries(&self) -> bool {
        false
    }

    fn end(&mut self, _console: &mut Console, _file: &str, _followed: Followed) {}
}

pub(super) fn run<A: Audience>(
    args: &FollowArgs,
    console: &mut Console,
    audience: &mut A,
) -> Result<Status, Failure> {
    let select = &args.read.select;
    let mut reading = Reading::new(&args.read, A::DEPTH)?;
    let mut redactor = args.read.redact.then(Redactor::default);
    let options = |history| Options {
        max_access: args.max_access,
        allowed: args.read.allow.clone(),
        history,
    };
    let mut call_exists = false;
    for mut source in Source::all(&args.read) {
        let mut legs = Legs::default();
        // Which call and which user a leg belongs to is certain only at the end, so that takes two passes.
        if args.call.is_some() || select.has_users() && A::USER_OWNS_LEG && !args.read.hex {
            let (everything, nobody) = (SelectArgs::default(), &mut Nobody);
            let mut preview = Following::new(
                console,
                nobody,
                "",
                &everything,
                Legs::default(),
                None,
                options(true),
            );
            reading.preview(&mut source, &mut preview)?;
            let stories = preview.analyser.finish();
            legs.of_call = args
                .call
                .map(|call| routes(stories.iter().filter(|leg| leg.call == call as usize)));
            legs.of_users = routes(stories.iter().filter(|leg| {
                A::USER_OWNS_LEG
                    && leg.user.as_deref().is_some_and(|user| select.is_wanted_user(user))
            }));
            call_exists |= legs.of_call.as_ref().is_some_and(|routes| !routes.is_empty());
        }
        let mut following = Following::new(
            console,
            audience,
            &source.name,
            select,
            legs,
            redactor.as_mut(),
            options(A::WANTS_LEGS),
        );
        let Some(outcome) = reading.read(&source, &mut following)? else { continue };
        let (selected, encrypted, tally) =
            (following.selected, following.encrypted, outcome.tally.clone());
        let followed = following.finish(outcome, args.call.is_some() || select.is_narrowed());
        let mut cautions = followed.cautions.clone();
        cautions.extend((encrypted > 0).then(|| {
            format!(
                "{} could not be decrypted, and so not checked or followed; see --keys",
                counted(encrypted, "message")
            )
        }));
        audience.end(console, &source.name, followed);
        reading.explain(&source, &tally, selected, console)?;
        cautions.iter().for_each(|caution| say(&format!("{}: {caution}", source.name)));
    }
    match args.call.filter(|_| !call_exists && reading.status == Status::Success) {
        Some(call) => {
            Err(Failure::Said(format!("there is no call {call}; 'mcptt-dissect calls' lists them")))
        }
        None => Ok(reading.status),
    }
}

fn routes<'a>(legs: impl Iterator<Item = &'a LegStory>) -> HashSet<Route> {
    legs.flat_map(|leg| {
        [
            Route { source: leg.client, destination: leg.peer },
            Route { source: leg.peer, destination: leg.client },
        ]
    })
    .collect()
}

struct Nobody;

impl Audience for Nobody {
    fn finding(&mut self, _: &mut Console, _: &str, _: Placed) {}
}

struct Following<'a, A> {
    console: &'a mut Console,
    audience: &'a mut A,
    file: &'a str,
    select: &'a SelectArgs,
    picked: Legs,
    redactor: Option<&'a mut Redactor>,
    analyser: Analyser,
    streams: Streams,
    selected: u64,
    encrypted: u64,
    /// SIP datagrams that were cut short.
    snapped: u64,
    /// The legs of the selected messages.
    legs: HashSet<LegId>,
}

impl<'a, A: Audience> Following<'a, A> {
    fn new(
        console: &'a mut Console,
        audience: &'a mut A,
        file: &'a str,
        select: &'a SelectArgs,
        picked: Legs,
        redactor: Option<&'a mut Redactor>,
        options: Options,
    ) -> Self {
        let (analyser, streams, legs) =
            (Analyser::new(options), Streams::default(), HashSet::new());
        Self {
            console,
            audience,
            file,
            select,
            picked,
            redactor,
            analyser,
            streams,
            selected: 0,
            encrypted: 0,
            snapped: 0,
            legs,
        }
    }

    fn pass_findings(&mut self, next: fn(&mut Analyser) -> Option<Placed>) {
        while let Some(placed) = next(&mut self.analyser) {
            let selected = placed.anchor.selected
                || !self.select.is_narrowed() && self.picked.of_call.is_none();
            if selected && (!self.select.flagged || placed.finding.is_fault()) {
                self.legs.extend(placed.leg.filter(|_| A::WANTS_LEGS && self.select.flagged));
                self.audience.finding(self.console, self.file, placed);
                self.console.spill();
            }
        }
    }

    fn finish(mut self, outcome: Outcome, narrowed: bool) -> Followed {
        let mut legs = self.analyser.finish();
        self.pass_findings(Analyser::any_finding);
        legs.retain(|leg| !narrowed && !self.select.flagged || self.legs.contains(&leg.id));
        let limits = [
            (self.snapped, "SIP message", "skipped on UDP: cut off by the snap length"),
            (
                self.analyser.refused(),
                "message",
                "not followed, because more than 500,000 legs were open; split the capture",
            ),
            (
                self.streams.lost(),
                "SIP message",
                "skipped on TCP: a segment is missing, it is over 128 KiB, or the buffers were full",
            ),
        ];
        let cautions = limits
            .into_iter()
            .filter(|&(count, ..)| count > 0)
            .map(|(count, what, why)| format!("{} {why}", counted(count, what)));
        Followed { outcome, legs, cautions: cautions.collect() }
    }
}

impl<A: Audience> Observer for Following<'_, A> {
    #[inline]
    fn frame(&mut self, frame: &Frame<'_>) {
        if let Some(time) = frame.time {
            self.analyser.advance(time);
        }
    }

    fn message(
        &mut self,
        frame: &Frame<'_>,
        mut origin: Origin,
        message: &mut Message,
        fragments: &[u64],
    ) {
        let selected = self.select.takes_on(&self.picked, &origin, message);
        if let Some(redactor) = &mut self.redactor {
            origin.redact(message, redactor);
        }
        let seen = self.analyser.message(&origin, message, selected);
        if selected {
            self.selected += 1;
            self.encrypted += u64::from(message.protocol.is_none());
            self.legs.extend(seen.leg.filter(|_| A::WANTS_LEGS && !self.select.flagged));
            self.audience.message(frame, origin, message, seen, fragments);
        }
        self.pass_findings(Analyser::next_finding);
    }

    #[inline]
    fn wants_rtp(&self) -> bool {
        self.analyser.wants_rtp()
    }

    #[inline]
    fn rtp(&mut self, frame: u64, source: SocketAddr, packet: &[u8]) {
        match &self.redactor {
            None => self.analyser.rtp(frame, source, packet),
            Some(redactor) => redactor
                .known_endpoint(source)
                .into_iter()
                .for_each(|source| self.analyser.rtp(frame, source, packet)),
        }
    }

    fn traffic(&mut self, frame: &Frame<'_>, traffic: Traffic<'_>) {
        let Self { analyser, redactor, streams, .. } = self;
        let mut sip = |octets: &[u8]| {
            let Some(mut signal) = Signal::read(octets) else { return };
            redactor.iter_mut().for_each(|redactor| signal.redact(redactor));
            analyser.signal(frame.number, signal);
        };
        match traffic {
            // A cut could fall inside a port number.
            Traffic::Udp(payload, Ending::Cut(_)) => self.snapped += u64::from(may_start(payload)),
            Traffic::Udp(payload, _) => sip(payload),
            Traffic::Tcp(segment) => streams.add(&segment, &mut sip),
            Traffic::Fragment => self.audience.fragment(frame),
        }
    }
}

impl<A: Audience> Job for Following<'_, A> {
    const STREAMS: bool = A::STREAMS;
    const WANTS_DIGEST: bool = A::WANTS_DIGEST;

    fn pause(&mut self, pause: Pause) -> Result<(), Failure> {
        self.pass_findings(if pause.live && self.audience.hurries() {
            Analyser::any_finding
        } else {
            Analyser::next_finding
        });
        self.console.flush()
    }
}
