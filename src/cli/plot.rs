//! `plot`: the worst cases in result files.

use super::replay::for_each_row;
use super::{Exit, complain, say};
use crate::error::{Result, invalid};
use crate::model::number::grouped;
use crate::report::image::Image;
use crate::report::ratios::{self, Point};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Plot {
    /// Result files; rows of several algorithms give a comparison of their times
    #[arg(value_name = "FILE.csv", required = true)]
    pub files: Vec<PathBuf>,
    /// The picture to write
    #[arg(long, short, value_name = "FILE.svg|png")]
    pub output: Image,
}

pub fn plot(arguments: &Plot) -> Result<Exit> {
    let (mut points, mut unmet) = (Vec::new(), 0);
    for path in &arguments.files {
        for_each_row(path, |row| {
            let point = Point::of_stored(&row)?;
            unmet += usize::from(point.is_none());
            points.extend(point);
            Ok(())
        })?;
    }
    if points.is_empty() {
        let names: Vec<String> =
            arguments.files.iter().map(|path| path.display().to_string()).collect();
        return Err(invalid!("nothing to plot: no row of {} has a meeting time", names.join(", ")));
    }
    arguments.output.save(&ratios::draw(&points, unmet)?)?;
    if unmet > 0 {
        complain(format_args!(
            "warning: rows left out because the agents never met: {}",
            grouped(unmet)
        ));
    }
    say(format_args!(
        "Wrote {} from {} rows.",
        arguments.output.path.display(),
        grouped(points.len())
    ))?;
    Ok(Exit::Held)
}
