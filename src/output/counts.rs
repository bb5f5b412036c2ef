//! Findings, counted by code and severity.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::table::{Align, Table};
use crate::finding::{Code, Finding, Severity};
use crate::text::{counted, grouped};

/// The most severe first.
#[derive(Default)]
pub(crate) struct Counts(BTreeMap<(Reverse<Severity>, Code), u64>);

impl Counts {
    /// For a finding within one message, which is never in doubt.
    pub fn add(&mut self, code: Code) {
        *self.0.entry((Reverse(code.severity()), code)).or_default() += 1;
    }

    pub fn count(&mut self, finding: &Finding) {
        *self.0.entry((Reverse(finding.severity()), finding.code)).or_default() += 1;
    }

    /// A code comes twice if some of its findings are in doubt.
    pub fn iter(&self) -> impl Iterator<Item = (Code, u64)> {
        self.0.iter().map(|(&(_, code), &count)| (code, count))
    }

    fn of(&self, severity: Severity) -> u64 {
        self.0.iter().filter(|((its, _), _)| its.0 == severity).map(|(_, count)| count).sum()
    }

    pub fn worst(&self) -> Option<Severity> {
        self.0.keys().next().map(|(severity, _)| severity.0)
    }

    /// `1 error, 0 warnings and 4 notes`
    pub fn in_words(&self) -> String {
        let [errors, warnings, notes] = [Severity::Error, Severity::Warning, Severity::Note]
            .map(|severity| counted(self.of(severity), severity.name()));
        format!("{errors}, {warnings} and {notes}")
    }

    pub(super) fn table(&self, title: &'static str) -> Table {
        let row = |(&(Reverse(severity), code), &count): (&(Reverse<Severity>, Code), &u64)| {
            let doubt = if severity < code.severity() { " (not proven)" } else { "" };
            [
                grouped(count),
                severity.to_string(),
                code.name().into(),
                [code.title(), doubt].concat(),
            ]
        };
        Table::new(title, COLUMNS, self.0.iter().map(row))
    }
}

pub(super) const COLUMNS: [(&str, Align); 4] = [
    ("Count", Align::Right),
    ("Severity", Align::Left),
    ("Code", Align::Left),
    ("Meaning", Align::Prose),
];
