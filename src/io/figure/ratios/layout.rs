//! Draws a figure: its panels side by side if there is room, then the legend and the notes.

use super::figure::{Figure, Mark};
use crate::base::error::{Result, require};
use crate::io::drawing::{Drawing, Height, Ink, LINE, Layout, MARGIN, Pen, text_width};
use crate::io::figure::chart::{self, Axis, FOOT, Frame, Scale, Style};

/// The narrowest panel that gets another beside it, unless the height is short.
const NARROWEST: f64 = 240.0;
/// The lowest panel that has room for the name of its y axis, in two lines.
const LOWEST: f64 = 45.0;
const THRESHOLD: Pen = Pen { ink: Ink::GREY, width: 0.9, dashes: &[1.5, 2.0] };
/// From a witness up to the bound that it falls short of.
const STEM: Pen = Pen::solid(Ink(185, 185, 185), 0.6);

/// How many panels stand side by side, and the height of each panel or bar.
#[derive(Clone, Copy)]
struct Grid {
    columns: usize,
    height: f64,
}

impl Figure {
    pub fn draw(&self, layout: Layout) -> Drawing {
        self.draw_in(layout, self.usual_grid(layout))
    }

    /// The panels or bars take up whatever the text leaves of this height.
    pub fn draw_to_height(&self, layout: Layout, height: Height) -> Result<Drawing> {
        let fit = |grid: Grid| {
            let rows = if self.as_bars {
                self.drawn().len().max(1)
            } else {
                self.panels.len() / grid.columns
            };
            let drawing = self.draw_in(layout, grid);
            let fitted = grid.height + drawing.short_of(height) / rows as f64;
            let lowest = if self.as_bars { LINE / 2.0 } else { LOWEST };
            let least = drawing.centimeters_with((lowest - grid.height) * rows as f64);
            (Grid { height: fitted, ..grid }, fitted / lowest, least)
        };
        let usual = self.usual_grid(layout);
        let (grid, room, least) = match fit(usual) {
            (_, ..1.5, _) => fit(Grid { columns: self.panels.len(), ..usual }),
            fitted => fitted,
        };
        require!(
            room >= 1.0,
            "at this width the figure needs a --height of at least {}cm; --bare leaves more room",
            (10.0 * least).ceil() / 10.0
        );
        Ok(self.draw_in(layout, grid))
    }

    fn usual_grid(&self, layout: Layout) -> Grid {
        let width = Drawing::new(layout).width;
        let columns = if width >= 2.0 * NARROWEST { self.panels.len() } else { 1 };
        let shape = match (self.drawn().len() > 6 || self.standings.len() > 1, columns > 1) {
            (true, false) if self.drawn().len() <= 6 => 0.5,
            (true, _) => 0.8,
            (_, true) => 0.6,
            _ => 0.42,
        };
        let height = (shape * width / columns as f64).clamp(130.0, 290.0);
        Grid { columns, height: if self.as_bars { LINE } else { height } }
    }

    fn draw_in(&self, layout: Layout, grid: Grid) -> Drawing {
        let mut drawing = Drawing::new(layout);
        drawing.explain(&self.title, Ink::BLACK);
        self.alert.iter().for_each(|alert| drawing.explain(alert, Ink::ALERT));
        drawing.height += if layout.bare { 0.0 } else { 4.0 };
        if self.as_bars {
            self.draw_bars(&mut drawing, grid.height);
        } else {
            self.draw_panels(&mut drawing, grid);
            let named = self.drawn().into_iter().map(|series| (series.entry(false), series.style));
            let entries: Vec<_> = named.chain(self.special_entries()).collect();
            let entries = entries.iter().map(|(name, style)| (name.as_str(), *style));
            chart::legend(&mut drawing, &entries.collect::<Vec<_>>());
        }
        if !self.notes.is_empty() {
            drawing.height += if layout.bare { 0.0 } else { 3.0 };
            drawing.explain(&self.notes.join(" "), Ink::GREY);
        }
        drawing
    }

    fn draw_panels(&self, drawing: &mut Drawing, Grid { columns, height }: Grid) {
        const GAP: f64 = 14.0;
        let shares_y = columns > 1 && drawing.width < 2.0 * NARROWEST;
        let on_axis_of = |panel: usize| if shares_y { 0..columns } else { panel..panel + 1 };
        let y_axis = |panel: usize, top: f64| {
            let floor = self.floor(on_axis_of(panel)).unwrap_or(0.0);
            let ys = self.marks(on_axis_of(panel)).map(|mark| mark.y.max(floor));
            Axis::around(Scale::Log, ys, (top + height, top))
        };
        let lines = self.panels[0].y_name();
        let whole = lines.join(" ");
        let name = if text_width(&whole) > height + FOOT { lines } else { &[whole.as_str()] };
        let gutters = (0..self.panels.len()).map(|panel| chart::gutter(&y_axis(panel, 0.0)));
        let gutter = gutters.fold(0.0, f64::max) + LINE * (name.len() - 1) as f64;
        // From one panel to the next, which repeats no name.
        let gap = if shares_y { GAP } else { gutter - LINE / 2.0 };
        let width = (drawing.width - 2.0 * MARGIN - gutter + gap - 2.0) / columns as f64;
        let mut top = 0.0;
        for (index, panel) in self.panels.iter().enumerate() {
            let column = index % columns;
            if column == 0 {
                top = drawing.height + 4.0;
            }
            let left = MARGIN + gutter + column as f64 * width;
            let xs = self.marks(index..index + 1).map(|mark| mark.x as f64);
            let frame = Frame {
                x: Axis::around(Scale::Log, xs, (left, left + width - gap)),
                y: y_axis(index, top),
            };
            frame.draw_x_grid(drawing);
            frame.draw_axes(drawing, &panel.x_name(), column == 0 || !shares_y);
            for (line, text) in name.iter().enumerate().filter(|_| column == 0) {
                let middle = top + (height / 2.0).max(text_width(text) / 2.0 - 3.0);
                drawing.turned_text((MARGIN + LINE * (line as f64 + 0.5), middle), text);
            }
            if let Some(distance) = self.threshold {
                let x = frame.x.place(distance as f64);
                drawing.line(&[(x, top), (x, top + height)], THRESHOLD);
            }
            self.draw_series(drawing, &frame, index, self.floor(on_axis_of(index)));
        }
        drawing.height += 4.0;
    }

    fn draw_series(&self, drawing: &mut Drawing, frame: &Frame, panel: usize, floor: Option<f64>) {
        let floor = floor.unwrap_or(0.0);
        let place = |mark: &Mark| frame.place((mark.x as f64, mark.y.max(floor)));
        for mark in self.marks(panel..panel + 1) {
            if let Some(y) = mark.short_of.filter(|_| mark.y >= floor) {
                drawing.line(&[place(mark), place(&Mark { y, ..*mark })], STEM);
            }
        }
        for series in self.drawn() {
            let mut others = Vec::new();
            for mark in &series.marks[panel] {
                let style =
                    if mark.short_of.is_some() { series.style.faded() } else { series.style };
                if mark.y < floor {
                    Style::below_the_axis(style.pen.ink).mark(drawing, place(mark));
                } else if mark.short_of.is_some() {
                    style.mark(drawing, place(mark));
                } else {
                    others.push(place(mark));
                }
            }
            series.style.draw(drawing, &others);
        }
    }

    fn draw_bars(&self, drawing: &mut Drawing, height: f64) {
        let drawn = self.drawn();
        let value = |index: usize| drawn[index].highest();
        let Some(most) = (0..drawn.len()).map(value).reduce(f64::max) else { return };
        let ends = (MARGIN + 4.0, drawing.width - LINE);
        let x = Axis::exactly(Scale::Linear, (0.0, most.max(1.0)), ends);
        for (index, series) in drawn.iter().enumerate() {
            drawing.paragraph(&series.entry(true), Ink::BLACK);
            let (top, ink) = (drawing.height + 1.0, series.style.pen.ink);
            let fill = if series.style.marker.is_some() { ink } else { ink.tint(0.2) };
            let corner = (x.place(value(index)), top + 0.55 * height);
            drawing.rectangle((ends.0, top), corner, fill, Some(Pen::solid(ink, 0.7)));
            drawing.height += height;
        }
        let height = drawing.height;
        chart::x_axis(drawing, &x, height, &self.panels[0].y_name().join(" "));
    }
}
