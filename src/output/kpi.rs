//! The KPIs: the table of `kpi`, `calls` and the report, and the records of `kpi`.

use serde::Serialize;

use super::clock::duration;
use super::records::{InFile, push_line};
use super::spreadsheet::{CsvColumn, cell, push_cells, push_header};
use super::style::{self, Look, Margin};
use super::table::Align::{Prose, Right};
use super::table::Table;
use crate::analysis::{Kpi, KpiFigures, KpiScope};
use crate::text::grouped;
use crate::time::Interval;

pub(crate) const LOWER_BOUND: &str = "A capture sees neither the button nor the loudspeaker, so \
    each time is a lower bound: it can show only that a KPI was missed. That takes over 5% of the \
    samples above the limit, over 1% for emergency access, and any for KPI 2.";

pub(super) fn table<'a>(
    title: &'static str,
    figures: impl Iterator<Item = &'a KpiFigures>,
) -> Table {
    let columns = [
        ("KPI", Prose),
        ("Count", Right),
        ("Median", Right),
        ("95%", Right),
        ("99%", Right),
        ("Maximum", Right),
        ("Limit", Right),
        ("Result", Prose),
    ];
    Table::new(title, columns, figures.map(row))
}

fn row(figures: &KpiFigures) -> [String; 8] {
    let name = match figures.kpi {
        Kpi::Access => "access",
        Kpi::EndToEndAccess => "end-to-end access",
        Kpi::Transit => "transit",
        Kpi::LateEntry => "late entry",
    };
    let scope = if figures.scope == KpiScope::Emergency { ", emergency" } else { "" };
    let [p95, p99, max] = [95, 99, 100].map(|percent| figures.percentile(percent));
    let [median, p95, p99, max] =
        [figures.median(), p95, p99, max].map(|it| cell(it.map(duration)));
    let verdict = if figures.is_missed() { "missed" } else { "not shown to be missed" };
    let result = match (figures.worst_frame(), figures.over_limit() as u64) {
        (None, _) => "no sample".into(),
        (Some(frame), 0) => format!("{verdict}; worst in frame {frame}"),
        (Some(frame), over) => format!("{verdict}: {} over; worst in frame {frame}", grouped(over)),
    };
    let (count, limit) = (grouped(figures.count() as u64), figures.limit.as_millis());
    let kpi = format!("{} {name}{scope}", figures.kpi.number());
    [kpi, count, median, p95, p99, max, format!("{limit} ms"), result]
}

pub(crate) fn push_table(out: &mut String, figures: &[KpiFigures], look: Look) {
    table("", figures.iter()).push(out, look);
    look.paragraph(out, &Margin::hanging("", ""), (style::FAINT, usize::MAX), LOWER_BOUND);
}

#[derive(Serialize)]
struct KpiRecord {
    kpi: u8,
    scope: &'static str,
    count: usize,
    median_ms: Option<f64>,
    p95_ms: Option<f64>,
    p99_ms: Option<f64>,
    max_ms: Option<f64>,
    limit_ms: f64,
    over_limit: usize,
    worst_frame: Option<u64>,
    missed: bool,
}

impl KpiRecord {
    fn of(figures: &KpiFigures) -> Self {
        let percentile = |percent| figures.percentile(percent).map(Interval::as_millis);
        Self {
            kpi: figures.kpi.number(),
            scope: if figures.scope == KpiScope::All { "all" } else { "emergency" },
            count: figures.count(),
            median_ms: figures.median().map(Interval::as_millis),
            p95_ms: percentile(95),
            p99_ms: percentile(99),
            max_ms: percentile(100),
            limit_ms: figures.limit.as_millis(),
            over_limit: figures.over_limit(),
            worst_frame: figures.worst_frame(),
            missed: figures.is_missed(),
        }
    }
}

const CSV_COLUMNS: &[CsvColumn<KpiRecord>] = &[
    ("kpi", |it| it.kpi.to_string()),
    ("scope", |it| it.scope.into()),
    ("count", |it| it.count.to_string()),
    ("median_ms", |it| cell(it.median_ms)),
    ("p95_ms", |it| cell(it.p95_ms)),
    ("p99_ms", |it| cell(it.p99_ms)),
    ("max_ms", |it| cell(it.max_ms)),
    ("limit_ms", |it| it.limit_ms.to_string()),
    ("over_limit", |it| it.over_limit.to_string()),
    ("worst_frame", |it| cell(it.worst_frame)),
    ("missed", |it| it.missed.to_string()),
];

pub(crate) fn push_json(out: &mut String, file: &str, figures: &KpiFigures) {
    push_line(out, &InFile { file, record: KpiRecord::of(figures) });
}

pub(crate) fn push_csv_header(out: &mut String) {
    push_header(out, CSV_COLUMNS);
}

pub(crate) fn push_csv(out: &mut String, file: &str, figures: &KpiFigures) {
    push_cells(out, file, CSV_COLUMNS, &KpiRecord::of(figures));
}
