//! One stretch of a run, with its axes and what is marked on it.

use super::focus::Focus;
use super::paths::{NAMES, Paths};
use super::{AGENTS, bands, swap_style, words};
use crate::base::number::grouped;
use crate::io::drawing::{Anchor, Drawing, Ink, LINE, MARGIN, Pen, Xy, text_width};
use crate::io::figure::chart::{Axis, Frame, Scale, Style};
use crate::model::Round;

const LANDMARK: Pen = Pen { ink: Ink::GREY, width: 0.7, dashes: &[1.5, 2.0] };
/// The rounds of the close-up.
pub const CLOSE_UP: Round = 40;
/// How many pieces a panel's time is cut into. Each is narrower than a line is wide.
const COLUMNS: u64 = 1200;

enum Kind<'a> {
    Whole,
    Focus(&'a Focus),
    CloseUp,
}

pub struct Panel<'a> {
    kind: Kind<'a>,
    pub heading: String,
    pub from: Round,
    pub to: Round,
    /// Rounds are counted from this one, since large ones make poor tick labels.
    zero: Round,
    scales: [Scale; 2],
    /// Each agent's path, with the rounds counted so.
    pub curves: [Vec<Xy>; 2],
    landmarks: Vec<(f64, String)>,
    period: Option<i64>,
}

impl<'a> Panel<'a> {
    fn new(
        paths: &Paths,
        kind: Kind<'a>,
        heading: String,
        (from, to): (Round, Round),
        scale: Scale,
    ) -> Self {
        let counts_back = !matches!(kind, Kind::Whole) && to == paths.last();
        let (zero, length) = (if counts_back { to } else { from }, (to - from) as f64);
        let offset = |share: f64| match scale {
            Scale::LogAfter(first) => first * ((length / first).ln_1p() * share).exp_m1(),
            _ => length * share,
        };
        // Over many rounds the steps within an edge are noise.
        let unit = if length > 400.0 { paths.found.pace().rounds_per_step() } else { 1 };
        let curves = [0, 1].map(|agent| {
            let wake = [0, paths.found.run.delay][agent];
            let column = |index: u64| {
                let round = from + offset(index as f64 / COLUMNS as f64).round() as Round;
                (round - round.saturating_sub(wake) % unit).clamp(from, to)
            };
            let is_straight = scale == Scale::Linear
                && unit > 1
                && paths.turns_within(agent, from, to).len() < 200;
            let grid: Vec<Round> = if is_straight {
                [&[from], paths.turns_within(agent, from, to), &[to]].concat()
            } else {
                (0..COLUMNS).map(column).chain([to]).collect()
            };
            let point = |round: Round| {
                ((round as i64 - zero as i64) as f64, paths.position(agent, round) as f64)
            };
            paths.corners(agent, &grid).into_iter().map(point).collect()
        });
        Self {
            kind,
            heading,
            from,
            to,
            zero,
            scales: [scale, Scale::Linear],
            curves,
            landmarks: Vec::new(),
            period: paths.period(),
        }
    }

    /// Iterations double, so a log scale gives each the same width. The agents' walks grow as fast,
    /// so only a log scale beyond the starts keeps the two apart.
    pub fn whole(paths: &Paths) -> Self {
        let first = paths.iterations[0].first().and_then(|first| first.end).unwrap_or(100);
        let scale =
            if paths.last() > 16 * first { Scale::LogAfter(first as f64) } else { Scale::Linear };
        let heading = format!("Whole run. {}", words::overview(paths));
        let mut panel = Self::new(paths, Kind::Whole, heading, (0, paths.last()), scale);
        let between = paths.position(1, 0) as f64;
        if panel.curves.iter().flatten().any(|point| point.1.abs() > 6.0 * between.abs()) {
            panel.scales[1] = Scale::LinearWithin(between);
        }
        panel
    }

    pub fn focus(paths: &Paths, focus: &'a Focus) -> Self {
        let (heading, rounds) = (words::focus(paths, focus), (focus.from, focus.to));
        let mut panel = Self::new(paths, Kind::Focus(focus), heading, rounds, Scale::Linear);
        for (agent, search) in focus.searches.iter().enumerate() {
            let Some(choice) = search.and_then(|search| search.choice()) else { continue };
            let at = paths.shifted(agent, choice.landmark) as f64;
            match panel.landmarks.first_mut() {
                Some((other, whose)) if *other == at => *whose = "shared".to_owned(),
                _ => panel.landmarks.push((at, format!("{}'s", NAMES[agent]))),
            }
        }
        panel.landmarks.sort_by(|a, b| b.0.total_cmp(&a.0));
        panel
    }

    pub fn close_up(paths: &Paths) -> Self {
        let heading = format!("The last {CLOSE_UP} rounds. {}", words::pace(paths));
        Self::new(
            paths,
            Kind::CloseUp,
            heading,
            (paths.last() - CLOSE_UP, paths.last()),
            Scale::Linear,
        )
    }

    /// The rounds around the first swap, which is in `round`.
    pub fn first_swap(paths: &Paths, round: Round) -> Self {
        let rounds = (round.saturating_sub(CLOSE_UP / 4), (round + CLOSE_UP / 4).min(paths.last()));
        Self::new(paths, Kind::CloseUp, "The first swap.".to_owned(), rounds, Scale::Linear)
    }

    pub fn y_axis(&self, top: f64) -> Axis {
        let height = match self.kind {
            Kind::Whole => 135.0,
            Kind::Focus(_) => 115.0,
            Kind::CloseUp => 55.0,
        };
        let heights = self.curves.iter().flatten().map(|point| point.1);
        let heights = heights.chain(self.landmarks.iter().map(|landmark| landmark.0));
        let mut axis = Axis::around(self.scales[1], heights, (top + height, top));
        axis.period = self.period.map(|nodes| nodes as f64);
        axis
    }

    fn x_axis(&self, paths: &Paths, ends: (f64, f64)) -> Axis {
        let length = (self.to - self.from).max(1) as f64;
        // Room after the end, for the label of the last iteration or slot.
        let spare = match (&self.kind, self.scales[0]) {
            (Kind::Whole, Scale::LogAfter(_)) => {
                let latest = paths.iterations[0].last();
                let factor = if paths.iterations[0].len() > 16 { 4.0 } else { 2.0 };
                latest.map_or(0.0, |last| factor * last.start as f64 - length).max(0.15 * length)
            }
            (Kind::Focus(_), _) if self.zero == self.to => 0.08 * length,
            _ => 0.02 * length,
        };
        let first = (self.from as i64 - self.zero as i64) as f64;
        Axis::exactly(self.scales[0], (first, first + length + spare), ends)
    }

    fn axis_names(&self, paths: &Paths) -> [String; 2] {
        let x = match (self.zero, self.scales[0]) {
            (0, Scale::Linear) => "round".to_owned(),
            (0, _) => "round (log scale)".to_owned(),
            (zero, _) if zero < paths.last() => format!("rounds after round {}", grouped(zero)),
            _ if paths.found.run.end.time().is_some() => "rounds from the meeting".to_owned(),
            _ => "rounds from the end".to_owned(),
        };
        let is_linear = self.scales[1] == Scale::Linear;
        [x, if is_linear { "node" } else { "node (log scale)" }.to_owned()]
    }

    pub fn draw(&self, drawing: &mut Drawing, paths: &Paths, gutter: f64) {
        drawing.explain(&self.heading, Ink::BLACK);
        drawing.height += 4.0;
        let margin = if self.landmarks.is_empty() { 4.0 } else { text_width("landmark") + 5.0 };
        let x = self.x_axis(paths, (MARGIN + gutter, drawing.width - MARGIN - margin));
        let place = |round: Round| x.place((round as i64 - self.zero as i64) as f64);
        match self.kind {
            Kind::Whole => bands::iterations(drawing, paths, &x),
            Kind::Focus(focus) => bands::slots(drawing, paths, focus, place, x.ends),
            Kind::CloseUp => {}
        }
        bands::phases(drawing, paths, (self.from, self.to), place, x.ends);
        let frame = Frame { x: x.clone(), y: self.y_axis(drawing.height + 3.0) };
        let (bottom, top) = frame.y.ends;
        let mut shade = |(left, right): (f64, f64), ink: Ink| {
            drawing.rectangle((left.max(x.ends.0), top), (right.min(x.ends.1), bottom), ink, None)
        };
        match (&self.kind, paths.found.deciding_slot()) {
            (Kind::Whole, _) => paths.iterations[0]
                .iter()
                .for_each(|it| shade(bands::ends(&x, it), bands::shade(it))),
            (Kind::Focus(_), Some((_, slot))) => {
                shade((place(slot.start), place(slot.end)), Ink::BLACK.tint(0.055))
            }
            _ => {}
        }
        frame.draw(drawing, self.axis_names(paths).each_ref().map(String::as_str), gutter);
        self.draw_landmarks(drawing, &frame);
        for agent in [1, 0] {
            let points: Vec<Xy> =
                self.curves[agent].iter().map(|&point| frame.place(point)).collect();
            drawing.line(&points, AGENTS[agent].pen);
        }
        let mut free = f64::MIN;
        for swap in
            paths.swaps.found.iter().filter(|it| self.from < it.round && it.round <= self.to)
        {
            let at = frame.place(paths.swap_point(swap.round, self.zero));
            // Of swaps that would cover each other, only the first is marked.
            if at.0 >= free {
                swap_style().mark(drawing, at);
                free = at.0 + 4.0;
            }
        }
        if paths.found.run.end.time() == Some(self.to) {
            Style::RING.mark(drawing, frame.place(paths.meeting_point(self.zero)));
        }
    }

    fn draw_landmarks(&self, drawing: &mut Drawing, frame: &Frame) {
        let ((left, right), (bottom, top)) = (frame.x.ends, frame.y.ends);
        // Each label takes two lines, and the upper one leaves room for the lower.
        let mut highest = top + LINE;
        for (index, (position, whose)) in self.landmarks.iter().enumerate() {
            let y = frame.y.place(*position);
            let below = (self.landmarks.len() - 1 - index) as f64;
            let label = y.max(highest).min(bottom - LINE * (1.0 + 2.0 * below));
            drawing.line(&[(left, y), (right - 3.0, y), (right + 3.0, label)], LANDMARK);
            drawing.text((right + 5.0, label - 5.5), whose, Anchor::Start, Ink::GREY);
            drawing.text((right + 5.0, label + 5.5), "landmark", Anchor::Start, Ink::GREY);
            highest = label + 2.0 * LINE;
        }
    }
}
