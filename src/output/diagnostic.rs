//! The text of `check`: each finding with its octets marked, under the party at fault, and a tally.

use std::collections::BTreeMap;

use super::counts::{COLUMNS, Counts};
use super::dump;
use super::finding_summary::{Certainty, FindingGroup, FindingSummary, Party, Problem, noun};
use super::style::{self, Look, Margin};
use super::table::Table;
use super::write::put;
use crate::analysis::LocatedFinding;
use crate::finding::{Code, Finding, Severity};
use crate::select::Hosts;
use crate::text::{counted, escaped, grouped};

/// How often a finding is shown for one party and message.
const SHOWN_ALIKE: usize = 3;
/// The sentences on so many inputs are shown.
const MAX_INPUTS_WITH_PROBLEMS: usize = 10;

/// For one code, and all parties together.
fn most_shown(finding: &Finding) -> usize {
    match Certainty::of(finding) {
        Certainty::Proven(_) | Certainty::Refusal => 9,
        Certainty::Doubted => 3,
        Certainty::Remark => 1,
    }
}

/// `frame 26, Floor Taken, octet 32`
pub(super) fn place(located: &LocatedFinding) -> String {
    let anchor = &located.anchor;
    let unit = if anchor.route.is_some() { "frame" } else { "payload" };
    let mut place =
        format!("{unit} {}, {}", anchor.frame, anchor.message.unwrap_or(anchor.protocol));
    if located.octets.is_some() {
        put!(&mut place, ", octet {}", located.finding.offset());
    }
    place
}

/// `frames 24, 25`, if there are more than the finding's own and those that its text names.
pub(super) fn evidence(located: &LocatedFinding) -> Option<String> {
    let frames: Vec<_> = located.frames.iter().map(u64::to_string).collect();
    (located.finding.code.lists_frames() && frames.len() > 1)
        .then(|| format!("frames {}", frames.join(", ")))
}

type PartyAndMessage = (Party, Option<&'static str>);

/// When the findings are written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pace {
    /// For someone who watches a pipe.
    AsTheyCome,
    /// At the end, under the party at fault.
    Grouped,
}

pub(crate) struct Diagnostics {
    pace: Pace,
    summary: FindingSummary,
    /// For each code and severity, the party and the message of each finding that is shown.
    shown: BTreeMap<(Code, Severity), Vec<PartyAndMessage>>,
    hidden: u64,
    /// The text of those that wait for the end.
    waiting: Vec<(Party, String)>,
    /// The first inputs that have capture problems, with those, and how many more do.
    with_problems: Vec<(String, Vec<String>)>,
    more_with_problems: usize,
}

impl Diagnostics {
    pub fn new(pace: Pace) -> Self {
        Self {
            pace,
            summary: FindingSummary::default(),
            shown: BTreeMap::new(),
            hidden: 0,
            waiting: Vec::new(),
            with_problems: Vec::new(),
            more_with_problems: 0,
        }
    }

    pub fn push(&mut self, out: &mut String, file: &str, located: &LocatedFinding, look: Look) {
        let (party, _) = self.summary.add(file, located);
        let (finding, likeness) = (&located.finding, (party, located.anchor.message));
        let shown = self.shown.entry((finding.code, finding.severity())).or_default();
        let alike = shown.iter().filter(|&&other| other == likeness).count();
        if shown.len() >= most_shown(finding) || alike >= SHOWN_ALIKE {
            self.hidden += 1;
            return;
        }
        shown.push(likeness);
        let out = match self.pace {
            Pace::AsTheyCome => out,
            Pace::Grouped => &mut self.waiting.push_mut((party, String::new())).1,
        };
        push_finding(out, file, located, look);
    }

    /// `problems` limit the trust in the input.
    pub fn end_input(&mut self, file: &str, problems: Vec<String>) {
        self.summary.end_input(&[]);
        if problems.is_empty() {
            return;
        }
        if self.with_problems.len() < MAX_INPUTS_WITH_PROBLEMS {
            self.with_problems.push((escaped(file), problems));
        } else {
            self.more_with_problems += 1;
        }
    }

    /// The findings that have waited, and then who did what how often.
    pub fn push_findings(&self, out: &mut String, look: Look) {
        let groups = self.summary.groups(look.hosts);
        let has_parties = groups.iter().any(|group| group.who.is_some());
        for group in &groups {
            let own = self.waiting.iter().filter(|(it, _)| group.parties.contains(it));
            for (number, (_, text)) in own.enumerate() {
                if number == 0 && has_parties {
                    push_strong(out, &format!("── {} ──", group.heading()), look);
                    out.push('\n');
                }
                out.push_str(text);
            }
        }
        for group in &groups {
            if has_parties {
                push_strong(out, &group.heading(), look);
            }
            tally(group).push(out, look);
        }
    }

    /// How far the inputs can be trusted, and the last line.
    pub fn push_total(&self, out: &mut String, counts: &Counts, messages: u64, look: Look) {
        for (file, problems) in &self.with_problems {
            push_trust(out, if file == "-" { "standard input" } else { file }, problems, look);
        }
        if self.more_with_problems > 0 {
            let more = counted(self.more_with_problems, "more input");
            put!(out, "Something is amiss in {more}; 'summary' says what.\n\n");
        }
        let worst = counts.worst().filter(|&worst| worst > Severity::Note);
        let total = format!("{} in {}", counts.in_words(), counted(messages, "message"));
        look.line(out, worst.map_or(style::STRONG, style::of_severity), &total);
        if self.hidden > 0 {
            let hidden = counted(self.hidden, "more finding");
            put!(out, "Not shown: {hidden} of the same kinds. --json lists them all.\n");
        }
    }
}

fn push_strong(out: &mut String, text: &str, look: Look) {
    look.paragraph(out, &Margin::hanging("", "   "), (style::STRONG, usize::MAX), text);
}

/// `problems` are sentences with no full stop.
pub(super) fn push_trust(out: &mut String, what: &str, problems: &[String], look: Look) {
    push_strong(out, &format!("How far {what} can be trusted"), look);
    for sentence in problems {
        look.paragraph(out, &Margin::hanging("- ", "  "), (style::PLAIN, 0), sentence);
    }
    out.push('\n');
}

fn push_finding(out: &mut String, file: &str, located: &LocatedFinding, look: Look) {
    let (finding, hosts) = (&located.finding, look.hosts);
    let (tag, style) = (style::tag(finding), style::of_severity(finding.severity()));
    let text = format!("{tag}: {}", finding.text());
    look.paragraph(out, &Margin::hanging("", "    "), (style, tag.len()), &text);
    put!(out, "  --> {}, {}\n", escaped(file), place(located));
    if let Some(route) = located.anchor.route {
        put!(
            out,
            "      {} → {}\n",
            hosts.endpoint(route.source),
            hosts.endpoint(route.destination)
        );
    }
    if let Some(octets) = &located.octets {
        dump::push_excerpt(out, "  ", octets, &finding.octets, style, look);
    }
    for line in context_lines(located, hosts).into_iter().chain([finding.clause()]) {
        look.paragraph(out, &Margin::hanging("  = ", "    "), (style::PLAIN, 0), &line);
    }
    out.push('\n');
}

/// Who is at fault, the doubt, and the frames that show it, as far as there are any.
pub(super) fn context_lines(located: &LocatedFinding, hosts: Hosts) -> Vec<String> {
    let (finding, mut context_lines) = (&located.finding, Vec::new());
    if let Some(party_at_fault) = located.at_fault {
        let who =
            format!("{} {}", noun(party_at_fault.role), hosts.endpoint(party_at_fault.endpoint));
        match Certainty::of(finding) {
            Certainty::Proven(_) => context_lines.push(format!("at fault: {who}")),
            Certainty::Doubted => context_lines.push(format!("perhaps at fault: {who}")),
            Certainty::Refusal | Certainty::Remark => {}
        }
    }
    if let Some(doubt) = finding.doubt() {
        context_lines.push(format!("doubt: {doubt}"));
    }
    if let Some(frames) = evidence(located) {
        context_lines.push(format!("see {frames}"));
    }
    context_lines
}

fn tally(group: &FindingGroup) -> Table {
    let row = |problem: &Problem| {
        let mut meaning = problem.code().title().to_owned();
        if let Some(who) = problem.who_in_words() {
            put!(&mut meaning, ": {who}");
        }
        if !problem.doubts.is_empty() {
            put!(&mut meaning, ". {}", problem.certainty_in_words());
        }
        let (severity, code) = (problem.severity().to_string(), problem.code().name().into());
        [grouped(problem.count), severity, code, meaning]
    };
    Table::new("", COLUMNS, group.problems.iter().map(row))
}
