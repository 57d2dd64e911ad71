//! A schedule of one's own over the paper's ruling set. It gets every claim, `certify` and `prove`.
//!
//! Landmarks are under 5R apart once R ≥ D, so it sweeps 5R, needs 9 colors, and sweeps once a bit.

use line_rendezvous::{LandmarkAlgorithm, Length, Moves, Schedule};
use std::process::ExitCode;

struct OneSweep;

impl Schedule for OneSweep {
    fn search(&self, moves: &mut Moves, color: u8) {
        let radius = 5 * Length::R;
        moves.go_to_landmark();
        moves.wait_until(2 * Length::R);
        moves.z_walk(radius);
        for bit in 0..4 {
            moves.slot(|moves| match color >> bit & 1 {
                1 => moves.z_walk(radius),
                _ => moves.wait(4 * radius),
            });
        }
        moves.go_home();
        // Agents with different R must still end together.
        moves.wait_until(self.idle());
    }

    fn idle(&self) -> Length {
        104 * Length::MAX_R
    }
}

fn main() -> ExitCode {
    let (reach, base) = (5, 4);
    let algorithm = LandmarkAlgorithm::new("one-sweep", reach, base, OneSweep);
    line_rendezvous::main_with(algorithm.expect("no move has a negative length"))
}
