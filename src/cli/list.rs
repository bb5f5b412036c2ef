//! The command with no name: the table, the tree, or JSON.

use super::args::ListArgs;
use super::console::Console;
use super::input::Source;
use super::reading::{Job, Pause, Reading};
use super::select::SelectArgs;
use super::{Failure, Status};
use crate::capture::Frame;
use crate::dissect::{Observer, Origin};
use crate::output::clock::{Clock, TimeFormat};
use crate::output::json::Json;
use crate::output::list::List;
use crate::output::tree::Tree;
use crate::protocol::{Message, Redactor};

enum View {
    Table(Box<List>),
    Tree(Tree),
    Json(Json),
}

struct Listing<'a> {
    console: &'a mut Console,
    select: &'a SelectArgs,
    redactor: Option<&'a mut Redactor>,
    view: View,
    /// Written before the first message.
    heading: Option<&'a str>,
    shown: u64,
}

pub(super) fn run(args: &ListArgs, console: &mut Console) -> Result<Status, Failure> {
    let mut reading = Reading::new(&args.read)?;
    let mut redactor = args.read.redact.then(Redactor::default);
    for source in Source::all(&args.read) {
        let clock = |default| Clock::new(args.time.unwrap_or(default), 6);
        let view = match args {
            ListArgs { json: true, .. } => View::Json(Json::new(&source.name, args.tree)),
            ListArgs { tree: true, .. } => View::Tree(Tree::new(console.look, clock(TimeFormat::Utc), args.dump)),
            _ => View::Table(Box::new(List::new(console.look, clock(TimeFormat::Relative), args.dump))),
        };
        let heading = (reading.several_files && !args.json).then_some(&*source.name);
        let mut listing =
            Listing { console, select: &args.read.select, redactor: redactor.as_mut(), view, heading, shown: 0 };
        if let Some(outcome) = reading.read(&source, &mut listing)? {
            reading.explain(&source, &outcome.tally, listing.shown, listing.console)?;
        }
    }
    Ok(reading.status)
}

impl Observer for Listing<'_> {
    fn message(&mut self, _: &Frame<'_>, mut origin: Origin, message: &mut Message, _: &[u64]) {
        if !self.select.takes(&origin, message) {
            return;
        }
        if let Some(redactor) = &mut self.redactor {
            origin.redact(message, redactor);
        }
        if let Some(file) = self.heading.take() {
            self.console.heading(file);
        }
        self.shown += 1;
        let out = &mut self.console.text;
        match &mut self.view {
            View::Table(list) => list.message(out, &origin, message),
            View::Tree(tree) => tree.message(out, &origin, message),
            View::Json(json) => json.message(out, &origin, message),
        }
        self.console.spill();
    }
}

impl Job for Listing<'_> {
    const STREAMS: bool = true;

    fn console(&mut self) -> &mut Console {
        self.console
    }

    fn pause(&mut self, pause: Pause) {
        if let View::Table(list) = &mut self.view {
            list.reached(&mut self.console.text, if pause.live { u64::MAX } else { pause.frames });
        }
    }
}
