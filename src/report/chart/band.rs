//! A row of labeled intervals along an x axis.

use crate::report::drawing::{Anchor, Drawing, Ink, LINE, Pen, text_width};

pub struct Cell {
    /// Where it is drawn.
    pub ends: (f64, f64),
    /// Its label, then shorter forms of it.
    pub labels: Vec<String>,
    pub fill: Ink,
    pub is_stressed: bool,
}

/// Adds the row at the bottom, with its name to the left of `ends`.
pub fn band(drawing: &mut Drawing, name: &str, cells: &[Cell], ends: (f64, f64)) {
    const PADDING: f64 = 2.0;
    let (top, bottom) = (drawing.height, drawing.height + LINE + 1.0);
    let middle = (top + bottom) / 2.0;
    drawing.text((ends.0 - 6.0, middle), name, Anchor::End, Ink::BLACK);
    for stressed in [false, true] {
        let pen = if stressed {
            Pen::solid(Ink::BLACK, 1.1)
        } else {
            Pen::solid(Ink::BLACK.tint(0.3), 0.5)
        };
        for cell in cells.iter().filter(|cell| cell.is_stressed == stressed) {
            drawing.rectangle((cell.ends.0, top), (cell.ends.1, bottom), cell.fill, Some(pen));
        }
    }
    // From the right, since the last cells matter most. A label may stick out over blank neighbors.
    let mut free = ends.1 + LINE / 2.0;
    for cell in cells.iter().rev() {
        let (center, room) = ((cell.ends.0 + cell.ends.1) / 2.0, cell.ends.1 - cell.ends.0);
        let fitting = cell.labels.iter().find(|label| text_width(label) + PADDING <= room);
        let Some(label) = fitting.or(cell.labels.last()) else { continue };
        let half = text_width(label) / 2.0;
        if half <= 1.5 * room && center + half <= free && center - half >= ends.0 - PADDING {
            drawing.text((center, middle), label, Anchor::Middle, Ink::BLACK);
            free = center - half - PADDING;
        }
    }
    drawing.height = bottom;
}
