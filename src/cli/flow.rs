//! `flow`

use clap::Args;

use super::console::{Console, say};
use super::follow::{self, FollowArgs, Plan};
use super::status::{Failure, Status};
use crate::analysis::LocatedFinding;
use crate::follow::{AnalysisResult, Update};
use crate::output::clock::{Clock, TimeFormat};
use crate::output::data;
use crate::output::ladder::{self, Arrow, Drawing, Folding, mermaid, text};

const MERMAID_PARTIES: usize = 50;

#[derive(Args)]
#[command(mut_arg("hex", |arg| arg.hide(true)))]
pub(super) struct FlowArgs {
    /// Write a Mermaid sequence diagram
    #[arg(long)]
    pub mermaid: bool,
    /// Draw one row for each message, even where many clients are sent the same
    #[arg(long)]
    pub unfold: bool,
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
                Update::Finding(located) => flow.finding(located),
                Update::End(followed) => flow.end(console, file, &followed),
                _ => {}
            }
        })?;
    if flow.diagrams > 1 {
        say(&format!(
            "{} diagrams were written, and Mermaid takes one at a time; choose with --call or \
             --frames",
            flow.diagrams
        ));
    }
    Ok(status)
}

impl Flow<'_> {
    fn finding(&mut self, located: LocatedFinding) {
        match self.messages.binary_search_by_key(&located.anchor.serial, |arrow| arrow.serial) {
            Ok(index) => self.messages[index].findings.push(located.finding),
            Err(_) => self.others.push(Arrow::of_finding(&located)),
        }
    }

    fn end(&mut self, console: &mut Console, file: &str, followed: &AnalysisResult) {
        let (args, start) = (self.args, followed.account.tally.first);
        let mut arrows = std::mem::take(&mut self.messages);
        arrows.append(&mut self.others);
        arrows.retain(|arrow| !args.follow.read.select.flagged || arrow.is_flagged());
        if !follow::excuse_if_empty(&args.follow, file, followed) && !args.mermaid {
            follow::head(&args.follow, console, file);
        }
        let drawing = drawing(&args.follow, args.unfold, console);
        let clock = Clock::new(args.time, 3);
        for ladder in ladder::ladders(&followed.legs, &followed.transactions, arrows, drawing) {
            let clock = &mut clock.clone();
            if args.mermaid {
                for diagram in mermaid::diagrams(&ladder, MERMAID_PARTIES, clock, start) {
                    console.text.push_str(if self.diagrams == 0 { "" } else { "\n" });
                    console.text.push_str(&diagram);
                    self.diagrams += 1;
                }
            } else {
                text::push(&mut console.text, &ladder, clock, start, console.look);
            }
            console.spill();
        }
        if !args.mermaid && !followed.data.messages.is_empty() {
            let (messages, clock) = (&followed.data.messages, &mut clock.clone());
            data::push_table(&mut console.text, data::TITLE, messages, clock, start, console.look);
        }
    }
}

pub(super) fn drawing(args: &FollowArgs, unfold: bool, console: &Console) -> Drawing {
    let select = &args.read.select;
    let folding = if unfold {
        Folding::Off
    } else if select.flagged || select.selection().is_narrowed() {
        Folding::OfSelection
    } else {
        Folding::OfEverything
    };
    Drawing { folding, hosts: console.look.hosts }
}
