//! Follows each input, for the commands that show what the analysis finds.

use clap::Args;

use super::console::{Console, say};
use super::input::Source;
use super::read_args::ReadArgs;
use super::reading::{Needs, Reading};
use super::select;
use super::status::{Failure, Status};
use crate::analysis::History;
use crate::events::{InputStats, Scope};
use crate::follow::{Analyser, AnalysisResult, Keep, Options, Order, Picked, Update};
use crate::protocol::Depth;
use crate::rules::RuleOptions;
use crate::select::Selection;
use crate::time::Interval;

/// What every command that follows the procedures takes.
#[derive(Args)]
pub(super) struct FollowArgs {
    /// Report slow-access if a Floor Request is granted after more than MS milliseconds
    #[arg(long, value_name = "MS", default_value = "300", value_parser = milliseconds)]
    pub max_access: Interval,
    /// Only this call, as 'calls' numbers them; may be given once
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), help_heading = select::HEADING)]
    pub call: Option<u32>,
    #[command(flatten)]
    pub read: ReadArgs,
}

pub(super) fn milliseconds(text: &str) -> Result<Interval, &'static str> {
    let number = text
        .trim_end_matches("ms")
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|number| (0.0..1e12).contains(number));
    number
        .map(|number| Interval((number * 1e6).round() as i64))
        .ok_or("expected a number of milliseconds, such as 300")
}

/// What a command needs of the analysis.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub needs: Needs,
    /// The legs are told at the end. Without them, memory does not grow with the capture.
    pub legs: bool,
    /// `--user` also selects the user's legs.
    pub user_owns_leg: bool,
    pub order: Order,
    /// Every SIP message is told as a tree.
    pub lists_sip: bool,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            needs: Needs::of(Scope::Everything),
            legs: true,
            user_owns_leg: true,
            order: Order::ByFrame,
            lists_sip: false,
        }
    }
}

/// Gives `view` each update, with the name of its input.
pub(super) fn run(
    args: &FollowArgs,
    plan: Plan,
    console: &mut Console,
    view: &mut dyn FnMut(&mut Console, &str, Update<'_>),
) -> Result<Status, Failure> {
    let selection = args.read.select.selection();
    let narrowed = args.call.is_some() || selection.is_narrowed();
    let keep = Keep {
        narrowed,
        flagged: selection.flagged,
        order: plan.order,
        streams: plan.needs.streams,
        speech: false,
    };
    let options = Options {
        history: if plan.legs { History::Whole } else { History::Recent },
        keeps_messages: plan.needs.depth == Depth::Whole,
        ..options(args)
    };
    let mut reading = Reading::new(&args.read, plan.needs)?;
    if plan.lists_sip {
        reading.dissector.list_sip();
    }
    let mut call_exists = false;
    for mut source in Source::all(&args.read.input) {
        let mut selection = selection.clone();
        let picked = pick(args, plan, &mut selection, &mut reading, &mut source, console)?;
        call_exists |= picked.has_call();
        reading.dissector.choose(narrowed.then(|| picked.choice(selection)));

        let mut tell = |console: &mut Console, update: Update<'_>| {
            view(console, &source.name, update);
            console.spill();
        };
        tell(console, Update::Begin(&reading.dissector.decoding().decoder));
        let mut analyser =
            Analyser::new(&options, keep).with_keys(reading.dissector.decoding().decoder.keys());
        let account = reading.read(
            &source,
            console,
            #[inline(always)]
            |console, event| {
                analyser.event(event, &mut |update| tell(console, update));
            },
        )?;
        let Some(account) = account else { continue };
        let followed = analyser.finish(account, &mut |update| tell(console, update));
        let (tally, cautions) = (followed.account.tally.clone(), followed.all_cautions());
        tell(console, Update::End(Box::new(followed)));
        reading.explain(&source, &tally, console)?;
        for caution in cautions {
            say(&format!("{}: {caution}", source.name));
        }
    }
    check_call(args, call_exists, reading.status)?;
    Ok(reading.status)
}

/// Fails if `--call` names a call that no input has, unless an input was not read to its end.
pub(super) fn check_call(args: &FollowArgs, exists: bool, status: Status) -> Result<(), Failure> {
    match args.call.filter(|_| !exists && status == Status::Success) {
        Some(call) => {
            Err(Failure::Said(format!("there is no call {call}; 'mcptt-dissect calls' lists them")))
        }
        None => Ok(()),
    }
}

/// Analyses the whole of an input that is then read again.
pub(super) fn preview(
    options: &Options,
    keep: Keep,
    reading: &mut Reading,
    source: &mut Source,
    console: &mut Console,
    mut view: &mut dyn FnMut(Update<'_>),
) -> Result<AnalysisResult, Failure> {
    let mut analyser = Analyser::new(options, Keep { order: Order::AsDecided, ..keep })
        .with_keys(reading.dissector.decoding().decoder.keys());
    reading.preview(source, console, |_, event| analyser.event(event, &mut view))?;
    Ok(analyser.finish(InputStats::default(), view))
}

pub(super) fn options(args: &FollowArgs) -> Options {
    let rule_options = RuleOptions {
        max_access: args.max_access,
        allowed: args.read.allow.clone(),
        hosts: args.read.select.selection().hosts,
    };
    Options { rule_options, history: History::Whole, keeps_messages: false }
}

/// Reads the input a first time, if the selection needs to know whose each leg is, or the
/// findings across messages.
fn pick(
    args: &FollowArgs,
    plan: Plan,
    selection: &mut Selection,
    reading: &mut Reading,
    source: &mut Source,
    console: &mut Console,
) -> Result<Picked, Failure> {
    let by_user = selection.has_users() && plan.user_owns_leg && !args.read.input.hex;
    let mut picked = Picked::default();
    let by_finding = selection.tests_findings && !args.read.input.hex;
    let history = match args.call.is_some() || by_user {
        true => History::Whole,
        false if by_finding => History::Recent,
        false => return Ok(picked),
    };
    let options = Options { history, ..options(args) };
    let followed = preview(&options, Keep::default(), reading, source, console, &mut |update| {
        if by_finding && let Update::Finding(located) = update {
            selection.add_finding(&located);
        }
    })?;
    for caution in &followed.cautions {
        say(&format!("{}: the selection may miss some: {caution}", source.name));
    }
    if let Some(call) = args.call {
        picked.pick_call(&followed, call as usize);
    }
    if by_user {
        picked.pick_users(&followed, selection);
    }
    Ok(picked)
}

/// Names the input that the next results are of, if there are others.
pub(super) fn head(args: &FollowArgs, console: &mut Console, file: &str) {
    if args.read.input.are_read_apart() {
        console.heading(file);
    }
}

/// Whether the input gave no leg, SIP or MCData. If `--flagged` is why, that is said.
pub(super) fn excuse_if_empty(args: &FollowArgs, file: &str, followed: &AnalysisResult) -> bool {
    let is_empty = followed.legs.is_empty()
        && followed.transactions.is_empty()
        && followed.data.messages.is_empty();
    if is_empty && args.read.select.flagged && followed.account.tally.messages > 0 {
        say(&format!("{file}: no selected message has an error or a warning"));
    }
    is_empty
}

/// For the commands that cannot do without addresses and times.
pub(super) fn refuse_hex(args: &FollowArgs) -> Result<(), Failure> {
    let why = "--hex gives payloads with no frames, addresses or times, and this command needs a \
               capture that has them";
    if args.read.input.hex { Err(Failure::Said(why.into())) } else { Ok(()) }
}
