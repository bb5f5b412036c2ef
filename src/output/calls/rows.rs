//! What the tables of `calls` are made from.

use crate::analysis::{LegSummary, LinkedTransaction};
use crate::output::clock::{Clock, duration};
use crate::output::table::{Align, Table};
use crate::select::Hosts;
use crate::text::escaped;
use crate::time::{Interval, Moment, Time};

/// An entry of a leg's history, with the leg and the name of its client.
pub(super) type OnLeg<'a, T> = (&'a LegSummary, &'a str, &'a T);

/// A table, and how many rows it lacks.
pub(crate) struct Excerpt {
    pub(in crate::output) table: Table,
    pub left_out: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub legs: &'a [LegSummary],
    /// Of the legs' clients.
    pub names: &'a [String],
    pub exchanges: &'a [LinkedTransaction],
    pub hosts: Hosts,
    pub clock: &'a Clock,
    /// The time of the file's first frame.
    pub start: Option<Time>,
    /// The most in one table.
    pub limit: usize,
}

impl<'a> Rows<'a> {
    /// The entries of all legs, by call and frame.
    pub fn in_order<T>(
        self,
        of: fn(&LegSummary) -> &Vec<T>,
        place: fn(&T) -> (usize, Option<Moment>),
    ) -> Vec<OnLeg<'a, T>> {
        let mut entries = Vec::new();
        for (leg, name) in self.legs.iter().zip(self.names) {
            entries.extend(of(leg).iter().map(|entry| (leg, name.as_str(), entry)));
        }
        entries.sort_by_key(|(.., entry)| {
            let (call, moment) = place(entry);
            (call, moment.map(|moment| moment.frame))
        });
        entries
    }

    /// Writes the time column of one table.
    pub fn timer(self) -> impl FnMut(Option<Time>) -> String {
        let mut clock = self.clock.clone();
        move |time| clock.text(time, self.start)
    }

    pub fn table<T, const N: usize>(
        self,
        title: &'static str,
        columns: [(&'static str, Align); N],
        entries: Vec<T>,
        row: impl FnMut(T) -> [String; N],
    ) -> Excerpt {
        let left_out = entries.len().saturating_sub(self.limit);
        let table = Table::new(title, columns, entries.into_iter().take(self.limit).map(row));
        Excerpt { table, left_out }
    }
}

pub(super) fn shown(value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| escaped(&value.to_string()))
}

pub(super) fn lasting(interval: Option<Interval>) -> String {
    interval.map_or_else(String::new, duration)
}
