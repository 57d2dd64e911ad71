//! `run`: one instance, up close.

use super::arguments::{AlgorithmFlags, distance, engine, whole};
use super::label_source::LabelSource;
use super::trace::write_trace;
use super::{Context, Exit, output};
use crate::base::error::{Result, require};
use crate::base::limits;
use crate::base::number::grouped;
use crate::check::confirm::{LandmarkBudget, Scans, confirm};
use crate::check::{Checker, Depth, Engine, check_instance, ends_within};
use crate::io::drawing::image::{Format, Image};
use crate::io::drawing::{Layout, Width};
use crate::io::figure::diagram;
use crate::io::report::explain;
use crate::io::report::summary::confirmed::{TOOL_FAULT, in_words};
use crate::io::rows;
use crate::model::{Facing, Instance, Topology};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Run {
    /// The distance between the starts: α is at 0, β at D
    #[arg(long, value_name = "D", value_parser = distance, allow_hyphen_values = true)]
    pub distance: u64,
    /// The round in which β wakes
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = whole("the delay", 0..=limits::DELAY), allow_hyphen_values = true)]
    pub delay: u64,
    /// Where port 0 leads at α's and at β's start: rr, rl, lr or ll
    #[arg(long, value_name = "XY", default_value_t)]
    pub facing: Facing,
    #[command(flatten)]
    pub source: LabelSource,
    /// line, half-line:END, path:LEFT..RIGHT or cycle:N
    #[arg(long, value_name = "T", default_value_t)]
    pub topology: Topology,
    #[command(flatten)]
    pub algorithm: AlgorithmFlags,
    /// stepwise goes round by round, and checks that fast agrees
    #[arg(long, default_value = "fast", value_parser = engine())]
    pub engine: Engine,
    /// Print the outcome as JSON
    #[arg(long)]
    pub json: bool,
    /// Write both positions in every round; - is standard output
    #[arg(long, value_name = "FILE.csv")]
    pub trace: Option<PathBuf>,
    /// Draw the run in space and time: a picture (.svg, .png or .pdf), or a page to explore (.html)
    #[arg(long, value_name = "FILE", value_parser = Image::parser(&[Format::Html]))]
    pub diagram: Option<Image>,
    /// The picture's printed width, as in 8.5cm, 3.3in or 241pt [default: 18cm]
    #[arg(long, requires = "diagram", allow_hyphen_values = true)]
    pub width: Option<Width>,
    /// Leave the title and the notes out of the picture, and print them for its caption
    #[arg(long, requires = "diagram")]
    pub bare: bool,
}

pub fn run(arguments: &Run, context: &Context) -> Result<Exit> {
    let Run { distance, delay, facing, topology, engine, .. } = *arguments;
    let instance = Instance {
        distance,
        delay,
        facing,
        topology,
        labeling: arguments.source.labeling,
        pins: arguments.source.pins()?,
    };
    let setup = arguments.algorithm.setup(context)?;
    require!(
        arguments.trace.is_none() || ends_within(&setup, &instance, limits::TRACE_ROUNDS)?,
        "a trace of this run is over the limit of {} rounds: use --diagram",
        grouped(limits::TRACE_ROUNDS)
    );
    let mut found =
        check_instance(&setup, &instance, engine, Depth::Everything, &mut Checker::default())?;
    let confirmed = match confirm(&setup, &found.row, LandmarkBudget::SINGLE, &Scans::default()) {
        Ok(parts) => parts,
        Err(difference) => {
            output::complain(format_args!("{TOOL_FAULT}\nDISAGREES: {difference}"));
            return Ok(Exit::ToolFault);
        }
    };
    arguments.source.note_reach(&found);
    if let Some(path) = &arguments.trace {
        output::write_file(&context.meant(path), |out| write_trace(out, &setup, &found, engine))?;
    }
    let mut caption = Vec::new();
    if let Some(image) = &arguments.diagram {
        let image = Image { path: context.meant(&image.path), ..*image };
        if image.format == Format::Html {
            image.write(diagram::page::write(&found, &setup, &context.program).as_bytes())?;
        } else {
            let layout =
                Layout { width: arguments.width.unwrap_or_default(), bare: arguments.bare };
            let drawing = diagram::draw(&found, layout);
            output::warn(image.save(&drawing)?);
            caption = drawing.caption;
        }
    }
    let data = arguments.trace.as_deref();
    if arguments.json {
        let pins = std::mem::take(&mut found.row.instance.pins);
        let mut json = rows::with_digits_as_text(explain::to_json(&found));
        json["confirmed_parts"] = confirmed.iter().map(|part| part.key()).collect();
        output::write_beside(data, |out| rows::write_json(out, &json, &pins))?;
    } else {
        let text = explain::to_text(&found, output::width());
        let confirmed = in_words(&confirmed, found.run.end.time().is_some());
        let text = format!("{text}\n\nSeparate code confirmed {confirmed}.");
        output::say_beside(data, output::wrapped(&text))?;
    }
    if !caption.is_empty() {
        let text = format!("\nFor the caption:\n{}", caption.join("\n"));
        if arguments.json {
            output::complain(text.trim_start());
        } else {
            output::say_beside(data, text)?;
        }
    }
    Ok(Exit::of(found.failures.is_empty()))
}
