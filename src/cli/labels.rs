//! `labels`: a stretch of the line, and its ruling set.

use super::arguments::{position, whole};
use super::label_source::LabelSource;
use super::{Exit, to_stdout};
use crate::error::{Result, require};
use crate::local::Rules;
use crate::local::tuned::RulingSet;
use crate::model::number::grouped;
use crate::model::{Line, Strip, Topology, limits};
use clap::Args;
use std::io::{BufWriter, Write};
use std::sync::Arc;

#[derive(Args)]
pub struct Labels {
    #[command(flatten)]
    pub source: LabelSource,
    /// The first position
    #[arg(long, value_name = "A", value_parser = position, allow_hyphen_values = true)]
    pub from: i64,
    /// The last position
    #[arg(long, value_name = "B", value_parser = position, allow_hyphen_values = true)]
    pub to: i64,
    /// Add the members and colors of Algorithm 3 for this R
    #[arg(long, value_name = "R", value_parser = whole("R", 1..=limits::RULING_SET as i64))]
    pub ruling_set: Option<i64>,
}

pub fn labels(arguments: &Labels) -> Result<Exit> {
    /// The rows that share one ruling set, which keeps memory flat over a long range.
    const PAGE: i64 = 1 << 16;
    let Labels { from, to, ruling_set, .. } = *arguments;
    require!(from <= to, "the range is empty: --from {from} is above --to {to}");
    require!(
        from.abs_diff(to) < limits::LABEL_ROWS,
        "the range is over the limit of {} rows",
        grouped(limits::LABEL_ROWS)
    );
    let line =
        Arc::new(Line::new(Topology::Line, &arguments.source.labeling, &arguments.source.pins()?)?);
    let page = ruling_set.map_or(PAGE, |r| PAGE.max(1024 * r));
    let print = || {
        let mut out = BufWriter::new(super::output::stdout());
        writeln!(out, "position,label,log_star{}", ruling_set.map_or("", |_| ",member,color"))?;
        for first in (from..=to).step_by(page as usize) {
            let last = to.min(first + page - 1);
            let whole = Strip::of(&line, -limits::REACH, limits::REACH);
            let members =
                ruling_set.map(|r| RulingSet::new(whole, r, &Rules::PAPER).colored((first, last)));
            let mut members = members.map(|members| members.into_iter().peekable());
            for position in first..=last {
                let label = line.label(position);
                write!(out, "{position},{label},{}", label.log_star())?;
                match members
                    .as_mut()
                    .map(|members| members.next_if(|member| member.position == position))
                {
                    Some(Some(member)) => writeln!(out, ",true,{}", member.color)?,
                    Some(None) => writeln!(out, ",false,")?,
                    None => writeln!(out)?,
                }
            }
        }
        out.flush()
    };
    to_stdout(print()).map(|()| Exit::Held)
}
