//! Lays out panels of curves and their shared legend, as SVG.

mod axis;

pub use axis::Scale;
pub use plotters::style::RGBColor as Ink;

use crate::error::{Result, invalid};
use axis::Axis;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Okabe and Ito's colors, which survive color blindness; the shapes survive black and white.
const INKS: [Ink; 8] = [
    Ink(0, 114, 178),
    Ink(213, 94, 0),
    Ink(0, 158, 115),
    Ink(204, 121, 167),
    Ink(230, 159, 0),
    Ink(86, 180, 233),
    Ink(110, 70, 30),
    Ink(110, 110, 110),
];
const SHAPES: [&[(i32, i32)]; 5] = [
    &[(4, 0), (3, 3), (0, 4), (-3, 3), (-4, 0), (-3, -3), (0, -4), (3, -3)],
    &[(3, 3), (-3, 3), (-3, -3), (3, -3)],
    &[(0, -5), (4, 3), (-4, 3)],
    &[(0, -5), (4, 0), (0, 5), (-4, 0)],
    &[(0, 5), (4, -3), (-4, -3)],
];
const WIDTH: u32 = 1100;
const LEGEND_ROW: i32 = 24;
/// Plotters rounds each dash to whole pixels, which makes a line wobble. So a dashed line is drawn
/// solid, with this opacity as its mark, and SVG does the dashing.
const DASHED: f64 = 0.99;
const LONGEST_NAME: usize = 60;

pub fn ink(index: usize) -> Ink {
    INKS[index % INKS.len()]
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    /// Markers of this shape, joined faintly.
    Marked(usize),
    Solid,
    Dashed,
}

#[derive(Clone)]
pub struct Curve {
    /// Curves with one name share a legend entry.
    pub name: String,
    pub ink: Ink,
    pub stroke: Stroke,
    pub points: Vec<(f64, f64)>,
}

pub struct Panel {
    pub title: String,
    pub x: (&'static str, Scale),
    pub y: (&'static str, Scale),
    pub curves: Vec<Curve>,
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// Plotters takes a size in pixels of line height.
fn font(points: u32) -> TextStyle<'static> {
    ("DejaVu Sans, Helvetica, Arial, sans-serif", f64::from(points) * 1.24)
        .into_font()
        .color(&BLACK)
}

/// Text from a file may hold anything; XML cannot hold control characters.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() || c >= '\u{fffe}' { '\u{fffd}' } else { c }).collect()
}

/// `columns` panels to a row, each `height` high.
pub fn figure(panels: &[Panel], columns: usize, height: u32) -> Result<String> {
    let mut entries: Vec<(&Curve, String, (i32, i32))> = Vec::new();
    let mut at = (90, 14);
    for curve in panels.iter().flat_map(|panel| &panel.curves) {
        if entries.iter().all(|(other, ..)| other.name != curve.name) {
            let name: String = printable(&curve.name).chars().take(LONGEST_NAME).collect();
            let width = 56 + 15 * name.chars().count() as i32 / 2;
            if at.0 + width > WIDTH as i32 {
                at = (90, at.1 + LEGEND_ROW);
            }
            entries.push((curve, name, at));
            at.0 += width;
        }
    }
    let rows = panels.len().div_ceil(columns);
    let mut svg = String::new();
    let mut draw = || -> Drawn {
        let body = rows as u32 * height;
        let root = SVGBackend::with_string(&mut svg, (WIDTH, body + (at.1 + LEGEND_ROW) as u32))
            .into_drawing_area();
        root.fill(&WHITE)?;
        let (top, legend) = root.split_vertically(body);
        top.split_evenly((rows, columns))
            .iter()
            .zip(panels)
            .try_for_each(|(area, panel)| draw_panel(area, panel))?;
        for (curve, name, (x, y)) in &entries {
            trace(&legend, curve, &[(*x, *y), (x + 28, *y)], &[(x + 14, *y)])?;
            legend.draw_text(
                name,
                &font(14).pos(Pos::new(HPos::Left, VPos::Center)),
                (x + 34, *y),
            )?;
        }
        root.present()
    };
    draw().map_err(|error| invalid!("cannot draw the figure: {error}"))?;
    let mark = format!(r#"<polyline fill="none" opacity="{DASHED}""#);
    Ok(svg.replace(&mark, r#"<polyline fill="none" stroke-dasharray="8 5""#))
}

fn draw_panel(area: &Area, panel: &Panel) -> Drawn {
    let points = || panel.curves.iter().flat_map(|curve| &curve.points);
    let x = Axis::around(panel.x.1, points().map(|point| point.0));
    let y = Axis::around(panel.y.1, points().map(|point| point.1));
    let left = if panel.y.1 == Scale::Log { 80 } else { 130 };
    area.draw_text(&printable(&panel.title), &font(15), (left + 8, 12))?;
    let mut chart = ChartBuilder::on(area)
        .margin(8)
        .margin_top(36)
        .margin_right(36)
        .x_label_area_size(50)
        .y_label_area_size(left)
        .build_cartesian_2d(x, y)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(panel.x.0).y_desc(panel.y.0).label_style(font(13)).axis_desc_style(font(15));
    mesh.bold_line_style(Ink(228, 228, 228)).draw()?;
    let (origin_x, origin_y) = area.get_base_pixel();
    // The first curve goes on top.
    for curve in panel.curves.iter().rev() {
        let placed = curve.points.iter().map(|point| chart.backend_coord(point));
        let mut pixels: Vec<(i32, i32)> =
            placed.map(|(x, y)| (x - origin_x, y - origin_y)).collect();
        pixels.dedup();
        if let ([(x, y)], false) = (&pixels[..], matches!(curve.stroke, Stroke::Marked(_))) {
            pixels = vec![(x - 30, *y), (x + 30, *y)];
        }
        trace(area, curve, &pixels, &pixels)?;
    }
    Ok(())
}

fn trace(area: &Area, curve: &Curve, path: &[(i32, i32)], marks: &[(i32, i32)]) -> Drawn {
    match curve.stroke {
        Stroke::Solid => area.draw(&PathElement::new(path, curve.ink.stroke_width(2))),
        Stroke::Dashed => area.draw(&PathElement::new(path, curve.ink.mix(DASHED).stroke_width(2))),
        Stroke::Marked(shape) => {
            area.draw(&PathElement::new(path, curve.ink.mix(0.35)))?;
            marks.iter().try_for_each(|&(x, y)| {
                let corners: Vec<_> =
                    SHAPES[shape % SHAPES.len()].iter().map(|(dx, dy)| (x + dx, y + dy)).collect();
                // Outlines keep markers visible where several series have the same point.
                let outline: Vec<_> = corners.iter().chain(&corners[..1]).copied().collect();
                area.draw(&Polygon::new(corners, curve.ink.mix(0.4)))?;
                area.draw(&PathElement::new(outline, curve.ink))
            })
        }
    }
}
