//! `calls`

use super::args::{CallsArgs, FollowArgs};
use super::console::{Console, say};
use super::follow::{self, Audience, Followed};
use super::{Failure, Status};
use crate::analysis::Placed;
use crate::output::calls::Calls;
use crate::output::clock::Clock;
use crate::output::diagnostic::Counts;
use crate::output::records;

struct Telling<'a> {
    args: &'a CallsArgs,
    findings: Counts,
}

pub(super) fn run(args: &CallsArgs, console: &mut Console) -> Result<Status, Failure> {
    refuse_hex(&args.follow)?;
    follow::run(&args.follow, console, &mut Telling { args, findings: Counts::default() })
}

pub(super) fn refuse_hex(args: &FollowArgs) -> Result<(), Failure> {
    let why = "--hex gives payloads with no frames, addresses or times, and this command needs a capture that has them";
    if args.read.hex { Err(Failure::Said(why.into())) } else { Ok(()) }
}

/// Says whether there are legs to show, and heads them if there are several files.
pub(super) fn introduce(
    args: &FollowArgs,
    console: &mut Console,
    file: &str,
    followed: &Followed,
    with_heading: bool,
) -> bool {
    if followed.legs.is_empty() && args.read.select.flagged && followed.outcome.tally.messages > 0 {
        say(&format!("{file}: no selected message has an error or a warning"));
    } else if !followed.legs.is_empty() && with_heading && args.read.files.len() > 1 {
        console.heading(file);
    }
    !followed.legs.is_empty()
}

impl Audience for Telling<'_> {
    fn finding(&mut self, _: &mut Console, _: &str, placed: Placed) {
        self.findings.add(placed.finding.code);
    }

    fn end(&mut self, console: &mut Console, file: &str, followed: Followed) {
        let (args, findings, start) =
            (self.args, std::mem::take(&mut self.findings), followed.outcome.tally.first);
        if !introduce(&args.follow, console, file, &followed, !args.json) {
            return;
        }
        if args.json {
            for leg in &followed.legs {
                records::push_leg(&mut console.text, file, leg, start);
                console.spill();
            }
        } else {
            let calls = Calls { legs: &followed.legs, start, max_access: args.follow.max_access };
            calls.push(&mut console.text, &mut Clock::new(args.time, 3), &findings, console.look);
        }
    }
}
