//! A schedule or a ruling set of the user's own gets the whole checker.

use crate::campaign;
use line_rendezvous::{
    Contract, Instance, Label, LandmarkAlgorithm, Length, Moves, OutsideView, RulingSet, Schedule,
    View,
};
use std::ops::RangeInclusive;

/// Sweeps this many R from the landmark, once for each of 5 bits.
#[derive(Clone, Copy)]
struct Sweeps(i64);

impl Schedule for Sweeps {
    fn search(&self, moves: &mut Moves, color: u8) {
        let radius = self.0 * Length::R;
        moves.go_to_landmark();
        moves.wait_until(2 * Length::R);
        moves.z_walk(radius);
        for bit in 0..5 {
            moves.slot(|moves| {
                if color >> bit & 1 == 1 { moves.z_walk(radius) } else { moves.wait(4 * radius) }
            });
        }
        moves.go_home();
        moves.wait_until(self.idle());
    }
    fn idle(&self) -> Length {
        (4 + 24 * self.0) * Length::MAX_R
    }
}

fn own(sweep: i64) -> LandmarkAlgorithm {
    LandmarkAlgorithm::new("own", 5, 4, Sweeps(sweep)).unwrap()
}

#[test]
fn a_schedule_gets_every_claim_and_kind_of_meeting_that_the_paper_does() {
    let fuzz = "fuzz --cases 800 --max-distance 100";
    let [(code, ours), (_, theirs)] = [own(5), LandmarkAlgorithm::built_in("paper").unwrap()]
        .map(|algorithm| campaign(algorithm, fuzz));
    assert!(
        code == 0 && ours["hard"].as_u64() > Some(400) && ours["warnings"] == serde_json::json!([])
    );
    for table in ["claims", "meetings"] {
        assert!(
            ours[table].as_object().unwrap().keys().eq(theirs[table].as_object().unwrap().keys())
        );
    }
    for line in [
        "certify --max-distance 4",
        "hunt --distance 5 --cases 300",
        "exhaust --max-distance 2 --window 2",
        "fuzz --cases 200 --max-distance 30 --topology cycle",
    ] {
        assert_eq!(campaign(own(5), line).0, 0, "{line}");
    }
}

#[test]
fn a_sweep_that_is_too_short_is_refuted_with_real_labels() {
    let (code, summary) = campaign(own(4), "certify --min-distance 3 --max-distance 3");
    assert!(code == 1 && summary["failed"]["bound"].is_u64());
}

/// Greedy in order of label: a ruling set, but a label can act from any distance.
#[derive(Clone, Copy)]
struct ByLabel {
    reach: i64,
    panics: bool,
}

impl RulingSet for ByLabel {
    fn contract(&self) -> Contract {
        Contract::new(16, 1, 9, 5)
    }
    fn members(
        &self,
        view: &View,
        r: i64,
        _: RangeInclusive<i64>,
    ) -> Result<Vec<(i64, u8)>, OutsideView> {
        assert!(!self.panics);
        let mut nodes: Vec<(Label, i64)> =
            view.seen().map(|at| Ok((view.label(at)?, at))).collect::<Result<_, _>>()?;
        nodes.sort();
        let mut members = std::collections::BTreeMap::new();
        for (_, at) in nodes {
            if members.range(at - r + 1..at + r).next().is_none() {
                let near: Vec<u8> = members
                    .range(at - self.reach * r + 1..at + self.reach * r)
                    .map(|(_, &color)| color)
                    .collect();
                members.insert(at, (1..).find(|color| !near.contains(color)).unwrap());
            }
        }
        Ok(members.into_iter().collect())
    }
}

#[test]
fn a_ruling_set_is_held_to_each_part_of_its_contract() {
    let run = |set: ByLabel, family: &str| {
        let algorithm = LandmarkAlgorithm::with_ruling_set("own", set, 2, Sweeps(5)).unwrap();
        campaign(
            algorithm,
            &format!(
                "fuzz --cases 64 --max-distance 4 --min-class 6 --max-class 6 --no-pins --family {family}"
            ),
        )
    };
    let greedy = ByLabel { reach: 5, panics: false };
    let (code, summary) = run(greedy, "random");
    assert!(
        code == 0
            && ["packing", "covering", "coloring", "radius", "colors"]
                .iter()
                .all(|claim| summary["claims"][claim].as_u64() > Some(0))
    );
    assert!(run(greedy, "arithmetic").1["failed"]["radius"].is_u64());
    assert!(run(ByLabel { reach: 2, ..greedy }, "random").1["failed"]["coloring"].is_u64());
    assert!(run(ByLabel { panics: true, ..greedy }, "random").1["failed"]["panic"].is_u64());
}

#[test]
fn a_schedule_that_cannot_be_walked_is_refused_with_the_cause() {
    struct Moving(fn(&mut Moves), fn(&mut Moves), Length);
    impl Schedule for Moving {
        fn discover(&self, moves: &mut Moves) {
            self.0(moves);
        }
        fn search(&self, moves: &mut Moves, _: u8) {
            self.1(moves);
        }
        fn idle(&self) -> Length {
            self.2
        }
    }
    let z_walk: fn(&mut Moves) = |moves| moves.z_walk(Length::L);
    let wait: fn(&mut Moves) = |moves| moves.wait(Length::L);
    for (schedule, cause) in [
        (
            Moving(z_walk, |moves| moves.wait(Length::L - 1000 * Length::R), Length::L),
            "can be negative",
        ),
        (
            Moving(z_walk, |moves| moves.wait(i64::MAX * (2 * Length::L)), Length::L),
            "no factor may be over",
        ),
        (Moving(z_walk, |moves| moves.go_to_landmark(), Length::L), "must take time"),
        (Moving(z_walk, wait, Length::R), "has no R or landmark"),
        (Moving(|moves| moves.forward(Length::L), wait, Length::L), "must visit every node"),
    ] {
        let error = LandmarkAlgorithm::new("own", 9, 4, schedule).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_schedule_that_searches_beyond_what_it_has_seen_runs_on_the_line_only() {
    let mut instance = Instance::new(3);
    assert!(instance.run(own(1000)).unwrap().failures.is_empty());
    instance.topology = "cycle:900".into();
    assert!(instance.run(own(1000)).unwrap_err().to_string().contains("infinite line"));
}

#[test]
fn one_instance_comes_back_as_data() {
    let mut instance = Instance::new(4);
    (instance.labeling, instance.model) = ("random:class=40".into(), "crossing".into());
    instance.pins.push((8, "1".parse().unwrap()));
    let outcome = instance.run(LandmarkAlgorithm::built_in("paper").unwrap()).unwrap();
    assert_eq!(
        (outcome.time, outcome.meeting, outcome.failures),
        (Some(16_940), Some("mismatch"), vec![])
    );
    let broken = Instance::new(3).run(LandmarkAlgorithm::built_in("open-balls").unwrap()).unwrap();
    assert_eq!((broken.time, broken.failures[0].0), (None, "bound"));
    assert!(Instance::new(0).run(own(5)).is_err());
}
