//! `flow`

use clap::Args;

use super::calls::introduce;
use super::console::{Console, say};
use super::follow::{self, FollowArgs, Plan};
use super::status::{Failure, Status};
use crate::analysis::Placed;
use crate::follow::{Followed, Update};
use crate::output::clock::{Clock, TimeFormat};
use crate::output::ladder::{self, Arrow, mermaid, text};

const MERMAID_PARTIES: usize = 50;

#[derive(Args)]
pub(super) struct FlowArgs {
    /// Write a Mermaid sequence diagram
    #[arg(long)]
    pub mermaid: bool,
    /// How to show times
    #[arg(short = 't', long, value_name = "FORMAT", default_value = "relative")]
    pub time: TimeFormat,
    #[command(flatten)]
    pub follow: FollowArgs,
}

struct Flow<'a> {
    args: &'a FlowArgs,
    /// In order of their serial numbers.
    messages: Vec<Arrow>,
    others: Vec<Arrow>,
    diagrams: usize,
}

pub(super) fn run(args: &FlowArgs, console: &mut Console) -> Result<Status, Failure> {
    follow::refuse_hex(&args.follow)?;
    let mut flow = Flow { args, messages: Vec::new(), others: Vec::new(), diagrams: 0 };
    let status =
        follow::run(&args.follow, Plan::default(), console, &mut |console, file, update| {
            match update {
                Update::Message(origin, message, seen) => {
                    flow.messages.extend(Arrow::of_message(&origin, message, seen))
                }
                Update::Finding(placed) => flow.finding(placed),
                Update::End(followed) => flow.end(console, file, &followed),
                _ => {}
            }
        })?;
    if flow.diagrams > 1 {
        say(&format!(
            "{} diagrams were written, and Mermaid takes one at a time; choose with --call N",
            flow.diagrams
        ));
    }
    Ok(status)
}

impl Flow<'_> {
    fn finding(&mut self, placed: Placed) {
        match self.messages.binary_search_by_key(&placed.anchor.serial, |event| event.serial) {
            Ok(index) => self.messages[index].findings.push(placed.finding),
            Err(_) => self.others.extend(Arrow::of_finding(&placed)),
        }
    }

    fn end(&mut self, console: &mut Console, file: &str, followed: &Followed) {
        let (args, start) = (self.args, followed.account.tally.first);
        let mut events = std::mem::take(&mut self.messages);
        events.append(&mut self.others);
        events.retain(|event| !args.follow.read.select.flagged || event.is_flagged());
        introduce(&args.follow, console, file, followed, !args.mermaid);
        let max_parties =
            if args.mermaid { MERMAID_PARTIES } else { text::max_parties(console.look) };
        for ladder in ladder::ladders(&followed.legs, events, max_parties) {
            let clock = &mut Clock::new(args.time, 3);
            if args.mermaid {
                console.text.push_str(if self.diagrams == 0 { "" } else { "\n" });
                mermaid::push(&mut console.text, &ladder, clock, start);
                self.diagrams += 1;
            } else {
                text::push(&mut console.text, &ladder, clock, start, console.look);
            }
            console.spill();
        }
    }
}
