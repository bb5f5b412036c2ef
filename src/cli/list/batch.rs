//! Turns a batch of payloads into text, on any thread.

use std::ops::Range;

use super::args::ListArgs;
use crate::events::{Decoded, Decoding, Origin, Pause, Payload, PayloadKind, Tally};
use crate::finding::Finding;
use crate::net::Ending;
use crate::output::clock::{Clock, TimeFormat};
use crate::output::columns::{ColumnSet, Columns};
use crate::output::json::Json;
use crate::output::list::{Layout, List};
use crate::output::style::Look;
use crate::output::tree::Tree;

/// Few enough for the text to stay in a core's own cache.
const DATAGRAMS: usize = 384;
const OCTETS: usize = 32 << 10;

pub(super) struct Batch {
    origins: Vec<Origin>,
    /// Where the payload of each origin lies in `octets`.
    payloads: Vec<(Range<usize>, Ending, PayloadKind)>,
    /// Those of SIP messages, each with the place of its origin.
    findings: Vec<(usize, Finding)>,
    octets: Vec<u8>,
    /// The table's layout before the batch, and after it.
    layouts: Option<[Layout; 2]>,
    pub text: String,
    pub tally: Tally,
    /// Rows of the table with an error or a warning.
    pub faulty: u64,
}

impl Batch {
    /// With room for nearly any batch, so that nothing is copied as it grows.
    pub fn new() -> Self {
        Self {
            origins: Vec::with_capacity(DATAGRAMS),
            payloads: Vec::with_capacity(DATAGRAMS),
            findings: Vec::new(),
            octets: Vec::with_capacity(2 * OCTETS),
            layouts: None,
            text: String::with_capacity(16 * OCTETS),
            tally: Tally::default(),
            faulty: 0,
        }
    }

    /// Says whether the batch is now full.
    #[inline(always)]
    pub fn add(&mut self, origin: &Origin, payload: Payload<'_>) -> bool {
        for finding in payload.findings {
            self.findings.push((self.origins.len(), finding.clone()));
        }
        let start = self.octets.len();
        self.octets.extend_from_slice(payload.octets);
        self.origins.push(*origin);
        self.payloads.push((start..self.octets.len(), payload.ending, payload.kind));
        self.origins.len() >= DATAGRAMS || self.octets.len() >= OCTETS
    }

    pub fn clear(&mut self) {
        self.origins.clear();
        self.payloads.clear();
        self.findings.clear();
        self.octets.clear();
    }
}

#[derive(Clone)]
enum View {
    Table(Box<List>),
    Tree(Tree),
    Json(Json),
    Columns(Columns),
}

#[derive(Clone)]
pub(super) struct Formatter {
    decoding: Decoding,
    view: View,
}

impl Formatter {
    pub fn new(
        args: &ListArgs,
        columns: Option<ColumnSet>,
        file: &str,
        look: Look,
        decoding: Decoding,
    ) -> Self {
        let clock = |default| Clock::new(args.time.unwrap_or(default), 6);
        let view = match columns {
            Some(set) => View::Columns(Columns::new(set, file, look.hosts)),
            None if args.json => View::Json(Json::new(file, args.tree).with_hosts(look.hosts)),
            None if args.tree => View::Tree(Tree::new(look, clock(TimeFormat::Utc), args.dump)),
            None => View::Table(Box::new(List::new(look, clock(TimeFormat::Relative), args.dump))),
        };
        Self { decoding, view }
    }

    /// For the next input, which goes on with the same pseudonyms.
    pub fn into_decoding(self) -> Decoding {
        self.decoding
    }

    /// Whether a copy of this can format a batch. The table first has to find its widths.
    pub fn is_settled(&self) -> bool {
        !matches!(&self.view, View::Table(list) if list.is_sampling())
    }

    /// Gives the batch the layout to start from.
    pub fn set_layout(&self, batch: &mut Batch) {
        if let View::Table(list) = &self.view {
            batch.layouts = Some([list.layout().clone(), Layout::default()]);
        }
    }

    pub fn format(&mut self, batch: &mut Batch) {
        let Batch { origins, payloads, findings, octets, layouts, text, tally, faulty } = batch;
        *faulty = 0;
        *tally = Tally::default();
        text.clear();
        if let (View::Table(list), Some([before, _])) = (&mut self.view, &layouts) {
            list.resume(before);
        }
        for (place, (origin, (range, ending, kind))) in origins.iter().zip(payloads).enumerate() {
            let mut show = |Decoded { origin, message, .. }: Decoded<'_>| match &mut self.view {
                View::Table(list) => {
                    *faulty += u64::from(message.findings.iter().any(Finding::is_fault));
                    list.message(text, origin, message);
                }
                View::Columns(columns) => columns.message(text, origin, message),
                View::Tree(tree) => tree.message(text, origin, message),
                View::Json(json) => json.message(text, origin, message),
            };
            let (octets, ending, kind) = (&octets[range.clone()], *ending, *kind);
            if kind == PayloadKind::Datagram {
                self.decoding.datagram(origin, octets, ending, tally, show);
            } else {
                let own = findings.iter().filter(|(of, _)| *of == place);
                let findings = &own.map(|(_, finding)| finding.clone()).collect::<Vec<_>>();
                let payload = Payload { kind, octets, ending, findings };
                self.decoding.payload(origin, payload, tally, &mut show);
            }
        }
        if let (View::Table(list), Some([_, after])) = (&self.view, layouts) {
            after.clone_from(list.layout());
        }
    }

    /// Whether a worker's text is what this would have written. It is not if an earlier batch has
    /// changed the layout since this one was handed out, which is rare, as columns only grow.
    pub fn accepts(&mut self, batch: &Batch) -> bool {
        let (View::Table(list), Some([before, after])) = (&mut self.view, &batch.layouts) else {
            return true;
        };
        let unchanged = list.layout() == before;
        if unchanged {
            list.resume(after);
        }
        unchanged
    }

    pub fn pause(&mut self, out: &mut String, pause: Pause) {
        if let View::Table(list) = &mut self.view {
            match pause {
                Pause::InFile(frames) => list.reached(out, frames),
                Pause::Live | Pause::End => list.reached(out, u64::MAX),
            }
        }
    }
}
