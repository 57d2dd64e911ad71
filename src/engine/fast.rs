//! Finds the meeting by intersecting straight segments. A CarefulWalk or a slow walk is expanded
//! round by round only while the agents are within reach of each other.

use super::motion::REACH;
use super::{End, Motion, Segment, Trajectory, near};
use crate::algorithm::careful::EdgeMoves;
use crate::base::tuning::taken;
use crate::model::labeling::Ray;
use crate::model::{Line, Model, Pace, Position, Round, Steps, Topology};

/// Runs α and β, which wakes in round `delay`, up to round `cutoff`.
pub fn run(
    line: &Line,
    motion: &Motion,
    trajectories: [&mut Trajectory; 2],
    delay: Round,
    cutoff: Round,
) -> End {
    match motion.pace {
        Pace::CarefulWalk => intersect::<4>(line, motion, trajectories, delay, cutoff),
        Pace::AsWritten => intersect::<1>(line, motion, trajectories, delay, cutoff),
    }
}

/// `PACE` is the rounds a step takes. Gaps are in units of 1/`PACE` edge, so they change by whole
/// numbers each round.
fn intersect<const PACE: u64>(
    line: &Line,
    motion: &Motion,
    [alpha, beta]: [&mut Trajectory; 2],
    delay: Round,
    cutoff: Round,
) -> End {
    let reach = if PACE == 1 { 0 } else { REACH };
    let period = if let Topology::Cycle(n) = line.topology { n * PACE as i64 } else { i64::MAX };
    let resting = |trajectory: &Trajectory| Segment {
        start: Steps(0),
        end: Steps(0),
        from: trajectory.frame.origin,
        step: 0,
        moves: EdgeMoves::DIRECT,
    };
    let (mut a, mut b) = (resting(alpha), resting(beta));
    let (mut next_a, mut next_b) = (0, 0);
    let (mut round, mut a_ends, mut b_ends) = (0, 0, delay);
    let mut gap = (b.from - a.from) * PACE as i64;
    if PACE == 1 && delay == 0 && line.topology == Topology::Line {
        let apart = out_of_reach_until([alpha, beta], gap.unsigned_abs());
        if apart > Steps(0) {
            let begun = |it: &Trajectory| it.segments.partition_point(|next| next.start <= apart);
            (round, next_a, next_b) = (apart.0, begun(alpha), begun(beta));
            (a, b) = (alpha.segments[next_a - 1], beta.segments[next_b - 1]);
            (a_ends, b_ends) = (a.end.0, b.end.0);
            gap = motion.position_on(line, &b, round) - motion.position_on(line, &a, round);
        }
    }
    while round < cutoff {
        if round == a_ends {
            let Some(segment) = alpha.segment(next_a) else { return fault(alpha, 0, round) };
            (a, a_ends, next_a) = (segment, segment.end.0.wrapping_mul(PACE), next_a + 1);
        }
        if round == b_ends {
            let Some(segment) = beta.segment(next_b) else { return fault(beta, 1, round) };
            (b, b_ends, next_b) = (segment, segment.end.0.wrapping_mul(PACE) + delay, next_b + 1);
        }
        let until = a_ends.min(b_ends).min(cutoff);
        if PACE == 1 && !(a.moves.is_direct() && b.moves.is_direct()) {
            let stretch = Stretch { line, motion, a, b, delay, from: round, until, gap };
            if let Some(end) = stretch.slow() {
                return end;
            }
            let [x, y] = stretch.positions(until);
            (round, gap) = (until, y - x);
            continue;
        }
        // The limits rule out overflow, and this loop is the hottest in `exhaust`.
        let later = gap.wrapping_add(
            b.step.wrapping_sub(a.step).wrapping_mul(until.wrapping_sub(round) as i64),
        );
        if gap.min(later) <= reach || gap.max(later) >= period - reach {
            let stretch = Stretch { line, motion, a, b, delay, from: round, until, gap };
            let end = match (PACE, motion.model) {
                (1, Model::Crossing) => stretch.crossing(),
                (1, Model::Careful) => stretch.on_a_node(),
                _ => stretch.careful(),
            };
            if let Some(end) = end {
                return end;
            }
        }
        (round, gap) = (until, later);
    }
    End::Cutoff
}

/// A step up to which agents that wake together have not come near each other, by the plans that
/// earlier runs have made: the farthest that each has gone do not add up to the `distance`.
fn out_of_reach_until(trajectories: [&Trajectory; 2], distance: u64) -> Steps {
    let [alpha, beta] = trajectories.map(|it| it.segments.last().map_or(Steps(0), |it| it.start));
    let (planned, mut reach) = (alpha.min(beta), [0; 2]);
    let mut ahead = trajectories.map(|trajectory| &trajectory.farthest[..]);
    loop {
        let next = ahead.map(|ahead| ahead.first().copied().unwrap_or((planned, 0)));
        let agent = usize::from(next[1].0 < next[0].0);
        let step;
        (step, reach[agent]) = next[agent];
        if step >= planned || reach[0] + reach[1] >= distance {
            return step.min(planned);
        }
        ahead[agent] = &ahead[agent][1..];
    }
}

#[cold]
fn fault(trajectory: &Trajectory, agent: usize, round: Round) -> End {
    End::Fault {
        round,
        agent,
        fault: trajectory.fault.clone().expect("only a fault ends a trajectory"),
    }
}

/// The rounds after `from` up to `until`, in which neither agent turns.
struct Stretch<'a> {
    line: &'a Line,
    motion: &'a Motion,
    a: Segment,
    b: Segment,
    delay: Round,
    from: Round,
    until: Round,
    /// From α to β in round `from`.
    gap: i64,
}

impl Stretch<'_> {
    fn slope(&self) -> i64 {
        self.b.step - self.a.step
    }

    fn positions(&self, round: Round) -> [Position; 2] {
        let at =
            |segment: &Segment, round: Round| self.motion.position_on(self.line, segment, round);
        [at(&self.a, round), at(&self.b, round.saturating_sub(self.delay))]
    }

    fn met(&self, round: Round) -> End {
        End::Met { round, node: self.line.topology.node(self.positions(round)[0]) }
    }

    /// Agents that meet on edges cannot pass each other: the gap stays between 0 and a full turn.
    fn crossing(&self) -> Option<End> {
        let closing = match self.line.topology {
            Topology::Cycle(n) if self.slope() > 0 => n - self.gap,
            _ => self.gap,
        };
        Some(self.met(self.from + (closing as u64).div_ceil(self.slope().unsigned_abs())))
    }

    /// Agents that meet only on nodes pass each other if they close an odd gap by 2 a round.
    fn on_a_node(&self) -> Option<End> {
        let (speed, ahead) = (self.slope().abs(), -self.gap * self.slope().signum());
        let to_go = match self.line.topology {
            _ if speed == 0 => return None,
            // They get a second chance a lap later, which helps if the cycle is odd.
            Topology::Cycle(n) if ahead.rem_euclid(n) % speed != 0 => ahead.rem_euclid(n) + n,
            Topology::Cycle(n) => ahead.rem_euclid(n),
            _ => ahead,
        };
        let round =
            (to_go > 0 && to_go % speed == 0).then(|| self.from + (to_go / speed) as u64)?;
        (round <= self.until).then(|| self.met(round))
    }

    /// For a stretch in which either agent is in a slow walk.
    fn slow(&self) -> Option<End> {
        let swaps_count = self.motion.model == Model::Crossing;
        near::play(self.line.topology, |round| self.positions(round), self.from, self.until)
            .find(|played| played.nodes[0] == played.nodes[1] || (swaps_count && played.has_swap))
            .map(|played| End::Met { round: played.round, node: played.nodes[0] })
    }

    /// The gap in `round`, from α to the nearest copy of β. With a faulty edge crossing agents do pass.
    fn gap_in(&self, round: Round) -> i64 {
        let gap = self.gap + self.slope() * (round - self.from) as i64;
        match self.line.topology {
            Topology::Cycle(n) => (gap + 2 * n).rem_euclid(4 * n) - 2 * n,
            _ => gap,
        }
    }

    fn careful(&self) -> Option<End> {
        let mut round = self.from + 1;
        while round <= self.until {
            let gap = self.gap_in(round);
            if gap.abs() > REACH {
                let to_go = match self.line.topology {
                    _ if self.slope() == 0 => return None,
                    _ if (gap > 0) != (self.slope() > 0) => gap.abs(),
                    Topology::Cycle(n) => 4 * n - gap.abs(),
                    _ => return None,
                };
                taken("a skip to where the agents come close", true);
                round += ((to_go - REACH) as u64).div_ceil(self.slope().unsigned_abs());
                continue;
            }
            let [x, y] = self.positions(round);
            if self.line.topology.node(y - x) == 0 {
                return Some(self.met(round));
            }
            if self.slope() == 0 {
                if self.a.step == 0 || !self.motion.can_catch(gap.abs()) {
                    return None;
                }
                round += self.repeated_rounds(round);
            }
            round += 1;
        }
        None
    }

    /// For agents in close file: how many rounds after `round` only repeat the last four, because
    /// all edges under them are oriented alike. This is what makes a valley cheap.
    fn repeated_rounds(&self, round: Round) -> Round {
        /// Both agents stay this close to α's place in steady motion, over four rounds.
        const AROUND: i64 = 4;
        if round < self.from + 4 || !round.is_multiple_of(4) {
            return 0;
        }
        let (step, ahead) = (self.a.step, ((self.until - round) / 4) as i64);
        let start = self.a.at(Steps(round / 4)) - AROUND * step;
        let run = self.line.monotone(Ray { start, step, count: ahead + 2 * AROUND + 1 });
        taken("a skip along a monotone run", run > 2 * AROUND + 1);
        4 * (run - 2 * AROUND - 1).max(0) as Round
    }
}
