//! The machine checks of κ can fail: each is false with a smaller figure. These need the solvers.

use super::ruling::{chain, greedy, mis_joins, nearest};
use super::solver::{SOLVERS, Solver};
use std::time::Duration;

#[test]
#[ignore = "needs z3 and cvc5"]
fn each_line_of_the_proof_of_kappa_fails_with_a_smaller_figure() {
    let cases = [
        (mis_joins(5, 6), vec![mis_joins(4, 6), mis_joins(5, 5)]),
        (greedy("g", 2, 2), vec![greedy("g", 2, 1), greedy("g", 3, 2)]),
        (chain(9, 18, 38, 52), vec![chain(9, 18, 38, 51), chain(9, 9, 38, 52)]),
        (nearest(4, 9), vec![nearest(4, 8)]),
    ];
    for name in SOLVERS {
        let solver = Solver::find(Some(name), Duration::from_secs(600)).unwrap();
        for (holds, weaker) in &cases {
            assert_eq!(solver.counterexample(holds), Ok(None), "{name}: {}", holds.claim);
            for query in weaker {
                assert!(solver.counterexample(query).unwrap().is_some(), "{name}: {}", query.claim);
            }
        }
    }
}
