//! A picture as a list of paths, circles and lines of text, which each format then writes.
//!
//! Lengths are in tenths of the text's size, and y grows downward. So a layout needs to know only
//! how many of them fit across.

mod font;
pub(crate) mod image;
mod layout;
pub mod pdf;
pub mod png;
pub mod svg;

pub use font::{text_width, wrap};
pub use layout::{Height, Layout, Width};

pub type Xy = (f64, f64);

/// The size of all text.
pub const TEXT: f64 = 10.0;
/// From one line of text to the next.
pub const LINE: f64 = 13.0;
/// The blank border.
pub const MARGIN: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ink(pub u8, pub u8, pub u8);

impl Ink {
    pub const BLACK: Self = Self(0, 0, 0);
    pub const WHITE: Self = Self(255, 255, 255);
    /// For what went wrong.
    pub const ALERT: Self = Self(176, 0, 32);
    /// For text that explains.
    pub const GREY: Self = Self(80, 80, 80);
    pub const GRID: Self = Self(226, 226, 226);

    /// With this share of the ink, on white. Printers and PDF/A dislike transparency.
    pub fn tint(self, share: f64) -> Self {
        let mix = |channel: u8| (255.0 - f64::from(255 - channel) * share).round() as u8;
        Self(mix(self.0), mix(self.1), mix(self.2))
    }

    pub fn hex(self) -> String {
        format!("#{:02x}{:02x}{:02x}", self.0, self.1, self.2)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub ink: Ink,
    pub width: f64,
    /// The lengths of dashes and gaps in turn; empty for a solid line.
    pub dashes: &'static [f32],
}

impl Pen {
    pub const fn solid(ink: Ink, width: f64) -> Self {
        Self { ink, width, dashes: &[] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Debug)]
enum Outline {
    Open(Vec<Xy>),
    Closed(Vec<Xy>),
    Circle(Xy, f64),
}

#[derive(Debug)]
struct Text {
    /// On the baseline.
    at: Xy,
    text: String,
    anchor: Anchor,
    ink: Ink,
    /// Whether it reads from the bottom up.
    turned: bool,
}

impl Text {
    /// Where the baseline starts.
    fn origin(&self) -> Xy {
        let back = text_width(&self.text) * [0.0, 0.5, 1.0][self.anchor as usize];
        if self.turned { (self.at.0, self.at.1 + back) } else { (self.at.0 - back, self.at.1) }
    }
}

#[derive(Debug)]
enum Shape {
    Path { outline: Outline, fill: Option<Ink>, pen: Option<Pen> },
    Text(Text),
}

/// A picture that is laid out from the top down.
pub struct Drawing {
    pub width: f64,
    /// How far down it is filled.
    pub height: f64,
    /// PostScript points for each unit of length.
    scale: f64,
    shapes: Vec<Shape>,
    is_bare: bool,
    /// The title and the notes, if the picture is bare.
    pub caption: Vec<String>,
}

/// From the middle of a digit down to its baseline.
const HALF_DIGIT: f64 = 0.36 * TEXT;

impl Drawing {
    pub fn new(Layout { width, bare }: Layout) -> Self {
        let (scale, shapes, caption) = (width.text_points() / TEXT, Vec::new(), Vec::new());
        let width = width.points() / scale;
        Self { width, height: MARGIN, scale, shapes, is_bare: bare, caption }
    }

    /// How much further down it must be filled to be printed this high.
    pub fn short_of(&self, height: Height) -> f64 {
        (height.0 - self.size().1) / self.scale
    }

    /// The printed height in centimeters, were it filled this much further.
    pub fn centimeters_with(&self, more: f64) -> f64 {
        (self.size().1 + more * self.scale) / layout::CM
    }

    /// The printed width and height, in PostScript points.
    fn size(&self) -> Xy {
        (self.width * self.scale, (self.height + MARGIN) * self.scale)
    }

    pub fn line(&mut self, points: &[Xy], pen: Pen) {
        let outline = Outline::Open(without_straight_corners(points));
        self.shapes.push(Shape::Path { outline, fill: None, pen: Some(pen) });
    }

    pub fn polygon(&mut self, corners: Vec<Xy>, fill: Ink, pen: Option<Pen>) {
        self.shapes.push(Shape::Path { outline: Outline::Closed(corners), fill: Some(fill), pen });
    }

    pub fn rectangle(&mut self, (left, top): Xy, (right, bottom): Xy, fill: Ink, pen: Option<Pen>) {
        self.polygon(vec![(left, top), (right, top), (right, bottom), (left, bottom)], fill, pen);
    }

    pub fn circle(&mut self, center: Xy, radius: f64, fill: Option<Ink>, pen: Option<Pen>) {
        self.shapes.push(Shape::Path { outline: Outline::Circle(center, radius), fill, pen });
    }

    /// One line, whose digits are centered on this height.
    pub fn text(&mut self, (x, y): Xy, text: &str, anchor: Anchor, ink: Ink) {
        let (at, text) = ((x, y + HALF_DIGIT), font::printable(text));
        self.shapes.push(Shape::Text(Text { at, text, anchor, ink, turned: false }));
    }

    /// One line that reads from the bottom up, centered on this point.
    pub fn turned_text(&mut self, (x, y): Xy, text: &str) {
        let (at, text) = ((x + HALF_DIGIT, y), font::printable(text));
        let (anchor, ink) = (Anchor::Middle, Ink::BLACK);
        self.shapes.push(Shape::Text(Text { at, text, anchor, ink, turned: true }));
    }

    /// Adds text at the bottom, in as many lines as it needs.
    pub fn paragraph(&mut self, text: &str, ink: Ink) {
        for line in font::wrap(text, self.width - 2.0 * MARGIN) {
            self.text((MARGIN, self.height + LINE / 2.0), &line, Anchor::Start, ink);
            self.height += LINE;
        }
    }

    /// Adds a title or a note: as a paragraph, or to the caption if the picture is bare.
    pub fn explain(&mut self, text: &str, ink: Ink) {
        if self.is_bare { self.caption.push(text.to_owned()) } else { self.paragraph(text, ink) }
    }

    /// The characters that the built-in font cannot show, each once.
    fn unset_characters(&self) -> Vec<char> {
        let texts = self.shapes.iter().filter_map(|shape| match shape {
            Shape::Text(text) => Some(text.text.chars()),
            Shape::Path { .. } => None,
        });
        let mut seen = std::collections::BTreeSet::new();
        texts.flatten().filter(|&c| !font::can_set(c) && seen.insert(c)).collect()
    }
}

/// Drops the points that the line would pass through anyway, to far less than its width.
fn without_straight_corners(points: &[Xy]) -> Vec<Xy> {
    const TOLERANCE: f64 = 0.05;
    /// Keeps the time linear.
    const LONGEST_RUN: usize = 200;
    let (mut kept, mut from) = (points.first().copied().into_iter().collect::<Vec<_>>(), 0);
    for to in 2..points.len() {
        let (a, b) = (points[from], points[to]);
        let (dx, dy) = (b.0 - a.0, b.1 - a.1);
        let strays = |p: &Xy| {
            let along = ((p.0 - a.0) * dx + (p.1 - a.1) * dy) / (dx * dx + dy * dy).max(1e-12);
            let along = along.clamp(0.0, 1.0);
            // Not `hypot`, which would need glibc 2.35.
            let (x, y) = (a.0 + along * dx - p.0, a.1 + along * dy - p.1);
            x * x + y * y > TOLERANCE * TOLERANCE
        };
        if to - from > LONGEST_RUN || points[from + 1..to].iter().any(strays) {
            from = to - 1;
            kept.push(points[from]);
        }
    }
    kept.extend(points.last().filter(|_| points.len() > 1));
    kept
}

#[cfg(test)]
mod tests;
