//! An algorithm that is written for the paper's own model.

use crate::campaign;
use line_rendezvous::{
    Agent, Algorithm, Assumptions, Briefing, Facts, Instance, Label, OutsideView, Plan, View,
};

/// Walks a cycle in spells, and then rests for as long as its label says.
#[derive(Clone, Copy)]
struct Spells {
    in_rounds: bool,
    /// The moves on a rising and a falling edge.
    way: [&'static [i64]; 2],
}

const STRAIGHT: Spells = Spells { in_rounds: true, way: [&[1], &[1]] };
const CAREFUL: Spells = Spells { in_rounds: true, way: [&[0, 1, 0, 0], &[0, 1, -1, 1]] };
const TRANSFORMED: Spells = Spells { in_rounds: false, ..STRAIGHT };

impl Agent for Spells {
    fn plan(&mut self, view: &View, plan: &mut Plan) -> Result<(), OutsideView> {
        let rest = view.label(0)?.remainder(3);
        plan.note(format!("=walk \"<b>\"\x1b: before a rest of {rest}"));
        plan.slow_walk(view.inward().unwrap_or(1) * 7, self.way[0], self.way[1]);
        plan.note("rest");
        plan.wait(rest * self.way[0].len() as u64);
        Ok(())
    }
}

impl Algorithm for Spells {
    fn name(&self) -> &str {
        "spells"
    }
    fn agent(&self, _: &Briefing) -> Box<dyn Agent> {
        Box::new(*self)
    }
    fn bound(&self, _: &Facts) -> u64 {
        9 * self.way[0].len() as u64
    }
    fn assumptions(&self) -> Assumptions {
        let mut assumptions = Assumptions::default();
        (assumptions.in_rounds, assumptions.other_topologies) = (self.in_rounds, true);
        assumptions
    }
}

/// Every order of the labels 1 to 4 on a cycle, at every distance and facing, with no delay.
fn cycles() -> impl Iterator<Item = Instance> {
    let orders = (0..256_u64).map(|code| [0, 2, 4, 6].map(|shift| (code >> shift & 3) + 1));
    let orders = orders.filter(|labels| (1..=4).all(|label| labels.contains(&label)));
    orders.flat_map(|labels| {
        let places = [1, 2].into_iter().flat_map(|d| ["rr", "rl", "lr", "ll"].map(|it| (d, it)));
        places.map(move |(distance, facing)| {
            let mut instance = Instance::new(distance);
            (instance.facing, instance.topology) = (facing.into(), "cycle:4".into());
            instance.pins = (0..).zip(labels.map(|it| Label::try_from(it).unwrap())).collect();
            instance
        })
    })
}

#[test]
fn agents_that_swap_on_an_edge_go_on_unless_the_model_is_crossing() {
    let run = |distance, delay, model: &str| {
        let mut instance = Instance::new(distance);
        (instance.facing, instance.delay, instance.model) = ("rl".into(), delay, model.into());
        let outcome = instance.run(STRAIGHT).unwrap();
        (outcome.time, outcome.meeting, outcome.bound)
    };
    assert_eq!(run(4, 0, "careful"), (Some(2), Some("awake"), 9));
    assert_eq!(run(5, 0, "careful"), (None, None, 9));
    assert_eq!(run(5, 1, "careful"), (Some(3), Some("awake"), 9));
    assert_eq!(run(5, 0, "crossing"), (Some(3), Some("awake"), 9));
}

#[test]
fn careful_walk_is_a_transformation_that_anyone_can_write() {
    for mut instance in cycles() {
        for delay in 0..9 {
            instance.delay = delay;
            let [own, built_in] = [CAREFUL, TRANSFORMED].map(|it| instance.run(it).unwrap());
            assert_eq!((own.time, own.node, own.bound), (built_in.time, built_in.node, 36));
        }
    }
}

#[test]
fn exhaust_counts_what_plain_enumeration_does_and_names_the_meetings() {
    for algorithm in [STRAIGHT, CAREFUL] {
        let (mut runs, mut failed, mut awake) = (0, 0, 0);
        for mut instance in cycles() {
            for delay in 0.. {
                instance.delay = delay;
                let outcome = instance.run(algorithm).unwrap();
                (runs, failed) = (runs + 1, failed + u64::from(!outcome.failures.is_empty()));
                awake += u64::from(outcome.meeting == Some("awake"));
                if outcome.meeting == Some("asleep") {
                    break;
                }
            }
        }
        let (code, summary) = campaign(algorithm, "exhaust --topology cycle:4");
        assert_eq!((code, &summary["instances"]), (1, &runs.into()));
        assert_eq!(summary["counterexamples"], failed);
        let meetings = summary["meetings"].as_object().unwrap();
        assert_eq!(meetings["=walk \"<b>\""], awake, "{meetings:?}");
        assert!(!meetings.contains_key("discovery"));
    }
}

#[test]
fn a_slow_walk_that_makes_no_sense_is_a_fault_of_the_plan() {
    let ways: [[&[i64]; 2]; 5] =
        [[&[1, 0], &[1]], [&[1, 1], &[0, 1]], [&[1, -1], &[1, 0]], [&[], &[]], [&[i64::MAX], &[1]]];
    let outside_rounds = Spells { in_rounds: false, ..CAREFUL };
    for algorithm in ways.map(|way| Spells { way, ..STRAIGHT }).into_iter().chain([outside_rounds])
    {
        // The bound of an empty way is 0, which would end the run before it plans.
        let line = "fuzz --cases 1 --max-distance 3 --c 9";
        assert_eq!(campaign(algorithm, line).1["failed"]["plan"], 1);
    }
    let blind = Spells { way: [&[0, 1], &[1, 0]], ..STRAIGHT };
    let (claim, detail) = &Instance::new(9).run(blind).unwrap().failures[0];
    assert!(*claim == "view" && detail.contains("slow_walk"), "{claim}: {detail}");
}
