//! `check`

use super::args::CheckArgs;
use super::console::{Console, say};
use super::follow::{self, Audience};
use super::{Failure, Status};
use crate::analysis::{Placed, Seen};
use crate::capture::Frame;
use crate::dissect::Origin;
use crate::finding::Severity;
use crate::output::diagnostic::Diagnostics;
use crate::output::records;
use crate::protocol::Message;
use crate::text::counted;

struct Check {
    json: bool,
    diagnostics: Diagnostics,
    messages: u64,
}

pub(super) fn run(args: &CheckArgs, console: &mut Console) -> Result<Status, Failure> {
    let mut check = Check { json: args.json, diagnostics: Diagnostics::default(), messages: 0 };
    let status = follow::run(&args.follow, console, &mut check)?;
    let worst = check.diagnostics.counts.worst();
    // With no messages, the reason has been given.
    if check.messages > 0 && !args.json {
        check.diagnostics.push_tally(&mut console.text, check.messages, console.look);
    } else if check.messages > 0 && worst.is_none() {
        say(&format!("no findings in {}", counted(check.messages, "message")));
    }
    Ok(status.max(if worst > Some(Severity::Note) { Status::Faults } else { Status::Success }))
}

impl Audience for Check {
    const STREAMS: bool = true;
    const WANTS_LEGS: bool = false;

    fn message(&mut self, _: &Frame<'_>, _: Origin, _: &Message, _: Seen, _: &[u64]) {
        self.messages += 1;
    }

    fn finding(&mut self, console: &mut Console, file: &str, placed: Placed) {
        self.diagnostics.counts.add(placed.finding.code);
        if self.json {
            records::push_finding(&mut console.text, file, &placed);
        } else {
            self.diagnostics.push(&mut console.text, file, &placed, console.look);
        }
    }

    fn hurries(&self) -> bool {
        !self.json
    }
}
