//! Algorithm 1, CarefulWalk.

/// What an agent does in one round of crossing an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Stay,
    Over,
    Back,
}

/// A way to cross an edge in four rounds, given whether its far label is the higher one. The
/// first two moves come before the agent sees that label, and must not depend on it.
pub type EdgeCrossing = fn(bool) -> [Move; 4];

pub fn careful_walk(rising: bool) -> [Move; 4] {
    use Move::{Back, Over, Stay};
    if rising { [Stay, Over, Stay, Stay] } else { [Stay, Over, Back, Over] }
}

/// How far over the edge (0 or 1) the agent is after 0 to 4 rounds.
pub fn progress(moves: [Move; 4]) -> [i64; 5] {
    let mut over = [0; 5];
    for (round, step) in moves.into_iter().enumerate() {
        over[round + 1] =
            over[round] + i64::from(step == Move::Over) - i64::from(step == Move::Back);
    }
    over
}
