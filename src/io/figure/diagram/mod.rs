//! The space-time picture of one run, at several scales.

mod bands;
mod focus;
pub mod page;
mod panel;
mod paths;
#[cfg(test)]
mod tests;
mod words;

use super::chart::{self, Style};
use crate::check::CheckedRun;
use crate::engine::End;
use crate::io::drawing::{Drawing, Ink, Layout, text_width};
use focus::Focus;
use panel::{CLOSE_UP, Panel};
use paths::Paths;

/// α is thin and dark, and lies on β, which is wide and light: both show where they coincide.
const AGENTS: [Style; 2] =
    [Style::line(Ink(0, 70, 140), 1.0, &[]), Style::line(Ink(240, 150, 40), 2.2, &[])];

/// Marks where the agents swap on an edge.
fn swap_style() -> Style {
    Style::marker(5, Ink::ALERT)
}

pub fn draw(found: &CheckedRun, layout: Layout) -> Drawing {
    let (paths, mut drawing) = (Paths::new(found), Drawing::new(layout));
    let (last, focus) = (paths.last(), Focus::of(&paths));
    drawing.explain(&words::verdict(&paths), Ink::BLACK);
    words::failures(&paths).iter().for_each(|sentence| drawing.explain(sentence, Ink::ALERT));
    drawing.explain(&words::instance(&paths), Ink::GREY);
    let mut entries = vec![("agent α", AGENTS[0]), ("agent β", AGENTS[1])];
    entries.extend(found.run.end.time().map(|_| ("meeting", Style::RING)));
    entries.extend(paths.swaps.found.first().map(|_| ("swap on an edge", swap_style())));
    chart::legend(&mut drawing, &entries);

    let mut panels = vec![Panel::whole(&paths)];
    if focus.from > 0 && focus.to - focus.from > CLOSE_UP / 2 {
        panels.push(Panel::focus(&paths, &focus));
    } else if let Some(reason) = words::reason(&paths) {
        let sentences = [panels[0].heading.trim(), &words::choices(&paths, &focus), &reason];
        panels[0].heading =
            sentences.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ");
    }
    let shown =
        panels.last().map_or(0, |panel| if panel.to == last { last - panel.from } else { last });
    if shown > 3 * CLOSE_UP && found.run.end != End::Cutoff {
        panels.push(Panel::close_up(&paths));
    }
    if let Some(swap) = paths.swaps.found.first().filter(|_| !found.failures.is_empty())
        && last > 3 * CLOSE_UP
    {
        panels.insert(1, Panel::first_swap(&paths, swap.round));
    }
    let gutters = panels.iter().map(|panel| chart::gutter(&panel.y_axis(0.0)));
    let gutter = gutters.fold(text_width("bits of α") + 6.0, f64::max);
    for panel in &panels {
        drawing.height += 8.0;
        panel.draw(&mut drawing, &paths, gutter);
    }
    drawing
}
