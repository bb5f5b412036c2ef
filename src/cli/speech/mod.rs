//! `speech`. It reads each input twice: to find the talk bursts, and then for their packets.

mod choice;
mod folder;
mod recorder;

use std::collections::BTreeMap;
use std::path::PathBuf;

use choice::BurstChoice;
use clap::{Args, ValueHint};
use folder::Folder;
use recorder::{Recorded, Recorder};

use super::console::{Console, say};
use super::follow::{self, FollowArgs};
use super::input::Source;
use super::reading::{Needs, Reading};
use super::status::{Failure, Status};
use crate::analysis::{BurstSpeech, SpeechResults};
use crate::events::Scope;
use crate::follow::Keep;
use crate::keys::Keys;
use crate::output::clock::{Clock, TimeFormat};
use crate::output::speech;
use crate::speech::LONGEST_PAUSE;
use crate::text::counted;

#[derive(Args)]
#[command(mut_arg("hex", |arg| arg.hide(true)), mut_arg("redact", |arg| arg.hide(true)))]
pub(super) struct SpeechArgs {
    /// The folder to write to; it is made if need be, and no file in it is replaced
    #[arg(short, long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub output: PathBuf,
    /// Write JSON Lines, one record for each file
    #[arg(long)]
    pub json: bool,
    /// How to show times
    #[arg(short = 't', long, value_name = "FORMAT", default_value = "relative")]
    pub time: TimeFormat,
    #[command(flatten)]
    pub follow: FollowArgs,
}

pub(super) fn run(args: &SpeechArgs, console: &mut Console) -> Result<Status, Failure> {
    let read = &args.follow.read;
    if read.redact {
        let why = "speech cannot redact: a voice, and what it says, cannot be made safe. 'calls \
                   --redact' has the figures of each burst";
        return Err(Failure::Said(why.into()));
    }
    follow::refuse_hex(&args.follow)?;
    let mut reading = Reading::new(read, Needs::of(Scope::Everything))?;
    let mut folder = Folder::new(&args.output)?;
    let options = follow::options(&args.follow);
    let keep = Keep { speech: true, ..Keep::default() };
    let mut call_exists = false;
    for mut source in Source::all(&read.input) {
        let mut choice = BurstChoice::new(&args.follow);
        let results =
            follow::preview(&options, keep, &mut reading, &mut source, console, &mut |it| {
                choice.note(it)
            })?;
        call_exists |= results.legs.iter().flat_map(|leg| leg.calls()).any(|it| choice.is_call(it));
        let bursts: Vec<_> =
            results.speech.bursts.iter().filter(|burst| choice.takes(burst)).collect();

        let keys = reading.dissector.decoding().decoder.keys().clone();
        let mut recorder = Recorder::new(&bursts, &mut folder, &keys);
        let stats = reading.read(&source, console, |_, event| recorder.event(&event))?;
        let recorded = recorder.finish()?;
        let Some(stats) = stats else { continue };
        if args.json {
            for file in &recorded.files {
                speech::push_json(&mut console.text, &source.name, file);
                console.spill();
            }
        } else if !recorded.files.is_empty() {
            follow::head(&args.follow, console, &source.name);
            let (clock, start) = (&mut Clock::new(args.time, 3), stats.tally.first);
            speech::push_table(&mut console.text, &recorded.files, clock, start, console.look);
        }
        reading.explain(&source, &stats.tally, console)?;
        let cautions = [stats.tally.cautions, results.all_cautions()].concat();
        for remark in
            cautions.into_iter().chain(remarks(&results.speech, &bursts, &recorded, &keys))
        {
            say(&format!("{}: {remark}", source.name));
        }
    }
    follow::check_call(&args.follow, call_exists, reading.status)?;
    say(&folder.in_words());
    Ok(reading.status)
}

/// Why there is less speech in the files than one might expect.
fn remarks(
    speech: &SpeechResults,
    bursts: &[&BurstSpeech],
    recorded: &Recorded<'_>,
    keys: &Keys,
) -> Vec<String> {
    let mut remarks = Vec::new();
    if speech.bursts.is_empty() {
        remarks.push("no talk burst was found: it takes a grant or a Floor Taken".into());
    } else if bursts.is_empty() {
        let all = counted(speech.bursts.len(), "talk burst");
        remarks.push(format!("the selection matches none of its {all}"));
    }
    if recorded.silent_bursts > 0 {
        let silent = counted(recorded.silent_bursts, "talk burst");
        remarks.push(format!("the capture has no speech for {silent}"));
    }
    if speech.outside > 0 {
        let packets = counted(speech.outside, "RTP packet");
        remarks.push(format!("left out {packets} that no talk burst was found for"));
    }
    // The talkers of a group have one key and different MKIs, so several reasons read alike.
    let mut reasons: BTreeMap<String, (u64, u64)> = BTreeMap::new();
    for (why, count) in &recorded.left_out {
        let sum = reasons.entry(speech::why_left_out(why, keys)).or_default();
        *sum = (sum.0 + count.packets, sum.1 + count.bursts);
    }
    for (why, (packets, bursts)) in reasons {
        let (packets, bursts) = (counted(packets, "RTP packet"), counted(bursts, "talk burst"));
        remarks.push(format!("left out {packets} of {bursts}: {why}"));
    }
    if recorded.shortened_pauses > 0 {
        let pauses = counted(recorded.shortened_pauses, "pause");
        remarks.push(format!("shortened {pauses} to {} s", LONGEST_PAUSE.as_seconds()));
    }
    remarks
}
