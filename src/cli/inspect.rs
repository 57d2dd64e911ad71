//! `run` and `labels`: one instance, up close.

use super::arguments::{self, LabelSource};
use super::{Context, Exit, say, to_stdout};
use crate::check::{Audit, Depth, Engine, Examination, Setup, ends_within, examine};
use crate::engine::stepwise;
use crate::error::{Result, require};
use crate::local::Rules;
use crate::local::tuned::RulingSet;
use crate::model::number::grouped;
use crate::model::{Instance, Line, Pins, Position, Round, Strip, Topology, limits};
use crate::report::{diagram, explain, files, label_file};
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

impl LabelSource {
    fn pins(&self) -> Result<Pins> {
        let mut pins = Pins::default();
        self.pins.iter().try_for_each(|pin| pins.read(pin)).map_err(|error| error.at("--pin"))?;
        self.labels.iter().try_for_each(|path| label_file::read(path, &mut pins))?;
        Ok(pins)
    }
}

impl arguments::Subject {
    pub(super) fn setup(&self, context: &Context) -> Result<Setup> {
        let name = self.algorithm.as_deref().unwrap_or(context.catalog.default_name());
        Ok(Setup::new(context.catalog.get(name)?, self.model, self.c))
    }
}

pub fn run(arguments: &arguments::Run, context: &Context) -> Result<Exit> {
    let arguments::Run { distance, delay, facing, topology, engine, .. } = *arguments;
    let instance = Instance {
        distance,
        delay,
        facing,
        topology,
        labeling: arguments.source.labeling,
        pins: arguments.source.pins()?,
    };
    let setup = arguments.subject.setup(context)?;
    require!(
        arguments.trace.is_none() || ends_within(&setup, &instance, limits::TRACE_ROUNDS)?,
        "a trace of this run is over the limit of {} rounds: use --diagram",
        grouped(limits::TRACE_ROUNDS)
    );
    let found = examine(&setup, &instance, engine, Depth::Everything, &mut Audit::default())?;
    if let Some(path) = &arguments.trace {
        files::replace(path, |out| write_trace(out, &setup, &found, engine))?;
    }
    if let Some(image) = &arguments.diagram {
        image.save(&diagram::draw(&found, &setup.footwork)?)?;
    }
    say(if arguments.json {
        format!("{:#}", explain::to_json(&found))
    } else {
        explain::to_text(&found)
    })?;
    Ok(Exit::of(found.failures.is_empty()))
}

fn write_trace(
    out: &mut dyn Write,
    setup: &Setup,
    found: &Examination,
    engine: Engine,
) -> io::Result<()> {
    let (line, last) = (&found.line, found.run.last_round);
    let mut written = writeln!(out, "round,alpha,beta");
    let mut row = |round: Round, [alpha, beta]: [Position; 2]| {
        if written.is_ok() {
            written = writeln!(out, "{round},{alpha},{beta}");
        }
    };
    if engine == Engine::Stepwise {
        stepwise::run(&setup.subject, setup.model(), &found.row.instance, line, last, row);
    } else {
        let at = |agent: usize, round: Round| {
            line.topology.node(setup.footwork.position(line, &found.courses[agent], round))
        };
        (0..=last).for_each(|round| {
            row(round, [at(0, round), at(1, round.saturating_sub(found.run.delay))])
        });
    }
    written
}

pub fn labels(arguments: &arguments::Labels) -> Result<Exit> {
    /// The rows that share one ruling set, which keeps memory flat over a long range.
    const PAGE: i64 = 1 << 16;
    let arguments::Labels { from, to, ruling_set, .. } = *arguments;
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
        let mut out = BufWriter::new(io::stdout().lock());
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
