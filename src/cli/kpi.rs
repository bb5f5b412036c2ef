//! `kpi`

use clap::Args;

use super::console::{Console, say};
use super::follow::{self, FollowArgs, Plan, milliseconds};
use super::status::{Failure, Status};
use crate::analysis::{Kpi, KpiFigures, KpiLimits};
use crate::follow::{AnalysisResult, Update};
use crate::output::kpi;
use crate::time::Interval;

#[derive(Args)]
#[command(mut_arg("hex", |arg| arg.hide(true)))]
pub(super) struct KpiArgs {
    /// Write JSON Lines, one record for each KPI and scope
    #[arg(long)]
    pub json: bool,
    /// Write CSV, one row for each KPI and scope
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    #[command(flatten)]
    pub limits: LimitArgs,
    #[command(flatten)]
    pub follow: FollowArgs,
}

/// For every command that shows the table of KPIs.
#[derive(Args)]
pub(super) struct LimitArgs {
    /// Another limit for KPI N, in milliseconds [default: 1=300,2=1000,3=300,4=350]
    #[arg(long, value_name = "N=MS", value_parser = kpi_limit, value_delimiter = ',')]
    kpi_limit: Vec<(Kpi, Interval)>,
}

impl LimitArgs {
    /// That of KPI 1 is `--max-access`, unless it is given here.
    pub fn limits(&self, follow: &FollowArgs) -> KpiLimits {
        let mut limits = KpiLimits::new(follow.max_access);
        for &(kpi, limit) in &self.kpi_limit {
            limits.set(kpi, limit);
        }
        limits
    }
}

fn kpi_limit(text: &str) -> Result<(Kpi, Interval), &'static str> {
    let expected = "expected a KPI from 1 to 4 and its limit in milliseconds, such as 4=150";
    let (number, limit) = text.split_once('=').ok_or(expected)?;
    let kpi = Kpi::ALL.into_iter().find(|kpi| number.trim().parse() == Ok(kpi.number()));
    Ok((kpi.ok_or(expected)?, milliseconds(limit)?))
}

pub(super) fn run(args: &KpiArgs, console: &mut Console) -> Result<Status, Failure> {
    follow::refuse_hex(&args.follow)?;
    if args.csv {
        kpi::push_csv_header(&mut console.text);
    }
    follow::run(&args.follow, Plan::default(), console, &mut |console, file, update| {
        if let Update::End(results) = update {
            show(args, console, file, &results);
        }
    })
}

fn show(args: &KpiArgs, console: &mut Console, file: &str, results: &AnalysisResult) {
    let all = KpiFigures::of(&results.legs, args.limits.limits(&args.follow));
    if args.json || args.csv {
        let push = if args.json { kpi::push_json } else { kpi::push_csv };
        for figures in &all {
            push(&mut console.text, file, figures);
        }
    } else {
        follow::head(&args.follow, console, file);
        kpi::push_table(&mut console.text, &all, console.look);
    }
    if results.trust.clock_steps > 0 || results.trust.clocks_differ_ms.is_some() {
        console.pass("");
        say(&format!(
            "{file}: the capture's clock steps, or its clocks disagree, so the times that it \
             cannot prove are left out; see 'mcptt-dissect summary'"
        ));
    }
}
