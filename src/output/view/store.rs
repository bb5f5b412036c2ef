//! All that has been read, in the least room: payloads as they were captured, and findings.

use rustc_hash::FxHashMap;

use super::membership::{Membership, Memberships};
use super::pseudonyms;
use crate::analysis::{LegId, LocatedFinding, Member, MessagePlacement};
use crate::events::{Decoded, Origin, Payload, PayloadKind};
use crate::finding::{Code, Finding, Severity};
use crate::follow::Update;
use crate::net::{Ending, Route};
use crate::protocol::schema::MessageDef;
use crate::protocol::{Decoder, Depth};
use crate::time::Time;

/// In octets. What comes after that is not kept, so that a pipe cannot fill the memory.
const CAPACITY: usize = 2 << 30;

/// A line of the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Entry {
    Message(u32),
    /// One on a frame that has no row, as of RTP.
    Finding(u32),
}

/// The order of the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ListPlace {
    pub input: u32,
    pub frame: u64,
    pub entry: Entry,
}

impl ListPlace {
    /// Before every entry of this frame.
    pub fn of_frame(input: u32, frame: u64) -> Self {
        Self { input, frame, entry: Entry::Message(0) }
    }
}

pub(super) struct Row {
    frame: u64,
    time: Time,
    frame_length: u32,
    /// Where its payload is in the octets. Its pseudonyms follow that.
    start: u32,
    length: u32,
    pseudonyms: u32,
    context: u32,
    /// Among the messages of its payload.
    pub index: u16,
    is_sip: bool,
    worst: Option<Severity>,
    definition: Option<&'static MessageDef>,
    membership: Option<Membership>,
}

/// What many rows share.
pub(super) struct RowContext {
    input: u32,
    /// That of the first of them.
    origin: Origin,
    /// Before redaction.
    pub route: Option<Route>,
    kind: PayloadKind,
    ending: Ending,
}

/// A finding across messages.
pub(super) struct Across {
    input: u32,
    pub located: LocatedFinding,
    /// Its message, or else its own line.
    pub entry: Entry,
}

pub(super) struct StoredInput {
    pub name: String,
    /// The time of its first frame.
    start: Option<Time>,
    pub memberships: Memberships,
}

#[derive(Default)]
pub(crate) struct Store {
    /// The reader's, and one that builds the whole tree.
    pub(super) decoders: Option<[Decoder; 2]>,
    allowed: Vec<Code>,
    pub(super) redacts: bool,
    pub(super) inputs: Vec<StoredInput>,
    pub(super) rows: Vec<Row>,
    pub(super) across: Vec<Across>,
    octets: Vec<u8>,
    contexts: Vec<RowContext>,
    /// Of the input that is being read.
    contexts_by_route: FxHashMap<Option<Route>, Vec<u32>>,
    across_by_row: FxHashMap<u32, Vec<u32>>,
    /// Those that were made before the payload was decoded, as in framing SIP.
    payload_findings: FxHashMap<u32, Vec<Finding>>,
    /// Errors and warnings.
    pub(super) faults: u64,
    used: usize,
    /// What would have gone to standard error.
    pub remarks: Vec<String>,
    pub is_complete: bool,
}

impl Store {
    /// As the input is read: without the `allowed` findings, and perhaps redacted.
    pub fn new(allowed: Vec<Code>, redacts: bool) -> Self {
        Self { allowed, redacts, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty() && self.across.is_empty()
    }

    pub(super) fn is_full(&self) -> bool {
        self.used > CAPACITY
    }

    pub fn update(&mut self, file: &str, update: Update<'_>) {
        match update {
            Update::Begin(decoder) => {
                let whole =
                    Decoder::new(decoder.keys().clone(), self.allowed.clone(), Depth::Whole);
                self.decoders.get_or_insert([decoder.clone(), whole]);
                self.inputs.push(StoredInput {
                    name: file.into(),
                    start: None,
                    memberships: Memberships::default(),
                });
                self.contexts_by_route.clear();
            }
            Update::Read { decoded, .. } | Update::Sip(decoded)
                if decoded.selected && !self.is_full() =>
            {
                self.add_row(decoded)
            }
            Update::Message(origin, _, seen) if !self.is_full() => self.place_on_leg(&origin, seen),
            Update::Moved(member, call) => {
                if let Some(input) = self.inputs.last_mut() {
                    input.memberships.note_move(member, call);
                }
            }
            Update::Finding(located)
                if located.finding.code.spans_messages() && !self.is_full() =>
            {
                self.add_finding(located);
            }
            Update::End(result) => {
                // No message has given it, if there is only SIP.
                if let Some(input) = self.inputs.last_mut() {
                    input.start = input.start.or(result.account.tally.first);
                }
                let doubts = result.trust.in_words();
                self.remarks.extend(doubts.iter().map(|doubt| format!("{file}: {doubt}")));
            }
            _ => {}
        }
    }

    fn current_input(&self) -> u32 {
        self.inputs.len().saturating_sub(1) as u32
    }

    fn spend(&mut self, octets: usize) {
        self.used += octets;
        if self.is_full() {
            let remark =
                "the view holds 2 GiB and has dropped the rest; select less, as with --host";
            self.remarks.push(remark.into());
        }
    }

    fn add_row(&mut self, decoded: Decoded<'_>) {
        let Decoded { origin, message, raw, .. } = decoded;
        let before = self.octets.len();
        // The messages of a payload share its octets, unless pseudonyms lie between.
        let shared = self.rows.last().filter(|last| {
            raw.index > 0 && last.pseudonyms == 0 && self.octets_of(last) == raw.payload.octets
        });
        let start = shared.map_or(before as u32, |last| last.start);
        if shared.is_none() {
            self.octets.extend_from_slice(raw.payload.octets);
        }
        let end = self.octets.len();
        if self.redacts {
            pseudonyms::push(&mut self.octets, message);
        }
        let (context, grown) = self.context(origin, raw.route, raw.payload);
        if !raw.payload.findings.is_empty() {
            self.payload_findings.insert(self.rows.len() as u32, raw.payload.findings.to_vec());
        }
        self.faults += message.findings.iter().filter(|finding| finding.is_fault()).count() as u64;
        self.rows.push(Row {
            frame: origin.frame,
            time: origin.time.unwrap_or_default(),
            frame_length: origin.length,
            start,
            length: raw.payload.octets.len() as u32,
            pseudonyms: (self.octets.len() - end) as u32,
            context,
            index: raw.index as u16,
            is_sip: message.is_sip(),
            worst: message.findings.iter().map(Finding::severity).max(),
            definition: message.definition,
            membership: None,
        });
        self.spend(size_of::<Row>() + self.octets.len() - before + grown);
    }

    /// Finds or adds one, and says how much room that took.
    fn context(
        &mut self,
        origin: &Origin,
        route: Option<Route>,
        payload: Payload<'_>,
    ) -> (u32, usize) {
        let Payload { kind, ending, .. } = payload;
        let input = self.current_input();
        if let (Some(input), Some((time, relative))) =
            (self.inputs.last_mut(), origin.time.zip(origin.relative))
        {
            input.start.get_or_insert(time - relative);
        }
        let known = self.contexts_by_route.entry(route).or_default();
        let fits = |&&index: &&u32| {
            let context = &self.contexts[index as usize];
            (context.kind, context.ending) == (kind, ending)
                && (context.origin.is_tcp, context.origin.is_sctp)
                    == (origin.is_tcp, origin.is_sctp)
                && context.origin.tunnels == origin.tunnels
                && context.origin.time.is_some() == origin.time.is_some()
        };
        // A snap length can make every ending differ, so the search is short.
        if let Some(&index) = known.iter().rev().take(8).find(fits) {
            return (index, 0);
        }
        known.push(self.contexts.len() as u32);
        self.contexts.push(RowContext { input, origin: *origin, route, kind, ending });
        (self.contexts.len() as u32 - 1, 2 * size_of::<RowContext>())
    }

    /// In the input that is being read.
    fn rows_of_frame(&self, frame: u64) -> std::ops::Range<usize> {
        let wanted = (self.current_input(), frame);
        let place = |row: &Row| (self.context_of(row).input, row.frame);
        let start = self.rows.partition_point(|row| place(row) < wanted);
        start..start + self.rows[start..].iter().take_while(|row| row.frame == frame).count()
    }

    fn place_on_leg(&mut self, origin: &Origin, seen: MessagePlacement) {
        let rows = self.rows_of_frame(origin.frame);
        let (Some((route, leg)), Some(input)) =
            (origin.route.zip(seen.leg), self.inputs.last_mut())
        else {
            return;
        };
        let membership = input.memberships.note(route, leg, seen.call);
        if let Some(row) = self.rows[rows].iter_mut().find(|row| row.membership.is_none()) {
            row.membership = Some(membership);
        }
    }

    fn add_finding(&mut self, located: LocatedFinding) {
        let number = self.across.len() as u32;
        let mut rows = self.rows_of_frame(located.anchor.frame);
        let first = rows.clone().next();
        let name = |&row: &usize| self.rows[row].definition.map(|definition| definition.name);
        let entry = match rows.find(|row| name(row) == located.anchor.message).or(first) {
            Some(row) => {
                self.rows[row].worst = self.rows[row].worst.max(Some(located.finding.severity()));
                self.across_by_row.entry(row as u32).or_default().push(number);
                Entry::Message(row as u32)
            }
            None => Entry::Finding(number),
        };
        self.faults += u64::from(located.finding.is_fault());
        self.spend(2 * size_of::<Across>() + located.finding.text().len());
        self.across.push(Across { input: self.current_input(), located, entry });
    }

    pub(super) fn context_of(&self, row: &Row) -> &RowContext {
        &self.contexts[row.context as usize]
    }

    pub(super) fn payload(&self, number: u32) -> Payload<'_> {
        let row = &self.rows[number as usize];
        let RowContext { kind, ending, .. } = *self.context_of(row);
        let findings = self.payload_findings.get(&number).map_or(&[][..], Vec::as_slice);
        Payload { kind, octets: self.octets_of(row), ending, findings }
    }

    fn octets_of(&self, row: &Row) -> &[u8] {
        &self.octets[row.start as usize..][..row.length as usize]
    }

    pub(super) fn pseudonyms(&self, row: &Row) -> &[u8] {
        &self.octets[(row.start + row.length) as usize..][..row.pseudonyms as usize]
    }

    pub(super) fn place(&self, entry: Entry) -> ListPlace {
        match entry {
            Entry::Message(row) => {
                let row = &self.rows[row as usize];
                ListPlace { input: self.context_of(row).input, frame: row.frame, entry }
            }
            Entry::Finding(number) => {
                let Across { input, located, .. } = &self.across[number as usize];
                ListPlace { input: *input, frame: located.anchor.frame, entry }
            }
        }
    }

    pub(super) fn origin(&self, entry: Entry) -> Origin {
        let ListPlace { input, frame, .. } = self.place(entry);
        let (origin, time) = match entry {
            Entry::Message(row) => {
                let row = &self.rows[row as usize];
                let origin = Origin { length: row.frame_length, ..self.context_of(row).origin };
                (origin, origin.time.map(|_| row.time))
            }
            Entry::Finding(number) => {
                let anchor = &self.across[number as usize].located.anchor;
                let origin = Origin { route: anchor.route, ..Origin::default() };
                (origin, Some(anchor.time))
            }
        };
        let start = self.inputs[input as usize].start;
        let relative = time.zip(start).map(|(time, start)| time - start);
        Origin { frame, time: time.filter(|_| start.is_some()), relative, ..origin }
    }

    pub(super) fn is_sip(&self, entry: Entry) -> bool {
        matches!(entry, Entry::Message(row) if self.rows[row as usize].is_sip)
    }

    pub(super) fn worst(&self, entry: Entry) -> Option<Severity> {
        match entry {
            Entry::Message(row) => self.rows[row as usize].worst,
            Entry::Finding(number) => Some(self.across[number as usize].located.finding.severity()),
        }
    }

    /// Its leg and its call, as far as they are known.
    pub(super) fn leg_and_call(&self, entry: Entry) -> Option<(LegId, Option<Member>)> {
        let memberships = &self.inputs[self.place(entry).input as usize].memberships;
        let told = match entry {
            Entry::Message(row) => self.rows[row as usize].membership,
            Entry::Finding(number) => {
                self.across[number as usize].located.leg.and_then(|leg| memberships.of_leg(leg))
            }
        };
        let membership = told.or_else(|| memberships.of_route(self.origin(entry).route?))?;
        Some((memberships.leg(membership), memberships.member(membership)))
    }

    pub(super) fn findings_across(&self, entry: Entry) -> Vec<&LocatedFinding> {
        let numbers = match &entry {
            Entry::Message(row) => self.across_by_row.get(row).map_or(&[][..], Vec::as_slice),
            Entry::Finding(number) => std::slice::from_ref(number),
        };
        numbers.iter().map(|&number| &self.across[number as usize].located).collect()
    }
}
