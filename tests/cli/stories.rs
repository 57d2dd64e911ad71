//! What `run` says of a run, in its text and its diagram.

use crate::Workdir;
use crate::figures::texts;

/// The text with its lines joined, the diagram's text, and the JSON.
fn told(dir: &Workdir, code: i32, instance: &str) -> (String, String, serde_json::Value) {
    let text = dir.run(code, &format!("run {instance} --diagram d.svg"));
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    (text, texts(dir, "d.svg").join(" "), dir.json(code, &format!("run {instance}")))
}

#[test]
fn a_long_counterexample_shows_its_first_swap_up_close() {
    let dir = Workdir::new();
    dir.run(1, "run --algorithm no-careful-walk --distance 1 --facing rl --diagram d.svg");
    assert!(dir.read("d.svg").contains("The first swap."));
}

#[test]
fn a_swap_on_an_edge_is_told_where_the_trace_has_the_first() {
    let dir = Workdir::new();
    for algorithm in ["no-careful-walk", "nimble"] {
        let instance =
            format!("--distance 3 --facing rl --labeling random:class=4 --algorithm {algorithm}");
        let code = i32::from(algorithm != "nimble");
        let (text, diagram, json) = told(&dir, code, &format!("{instance} --trace t.csv"));
        let trace = dir.read("t.csv");
        let cells = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let rounds: Vec<Vec<i64>> = trace.lines().skip(1).map(cells).collect();
        let first = rounds.iter().find(|round| round[1] > round[2]).unwrap();
        let place = format!("between nodes {} and {} in round {},", first[2], first[1], first[0]);
        assert!(text.contains(&place) && diagram.contains(&place), "{place}: {text}");
        assert_eq!(json["swaps"][0]["round"], first[0]);
        assert!(!diagram.contains("cannot pass"));
    }
    let (text, _, json) = told(&dir, 0, "--distance 3 --facing rl");
    assert!(!text.contains("swap") && json["swaps"] == serde_json::json!([]));
}

#[test]
fn an_algorithm_is_not_told_in_the_terms_of_another() {
    let dir = Workdir::new();
    for algorithm in ["doubling", "coin-flip", "known-position", "nimble"] {
        let (text, diagram, _) = told(&dir, 0, &format!("--distance 9 --algorithm {algorithm}"));
        let all = text + &diagram;
        let foreign = if algorithm == "nimble" { "4 rounds" } else { "landmark" };
        for word in ["hard", "discover", "CarefulWalk", foreign] {
            assert!(!all.contains(word), "{word} is in {all}");
        }
    }
}

#[test]
fn the_agents_last_notes_say_why_they_met() {
    let dir = Workdir::new();
    for instance in ["--distance 9", "--distance 40 --delay 7", "--distance 5 --delay 900"] {
        let (text, diagram, json) = told(&dir, 0, &format!("{instance} --algorithm nimble"));
        let (ending, _) = text.split_once("Every claim").unwrap();
        for agent in ["alpha", "beta"] {
            let Some(last) = json["notes"][agent].as_array().unwrap().last() else { continue };
            let quoted = format!("“{}”", last["text"].as_str().unwrap());
            assert!(ending.contains(&quoted) && diagram.contains(&quoted), "{quoted}: {text}");
        }
        // Every iteration's choices are listed, if only once.
        for note in json["notes"]["alpha"].as_array().unwrap() {
            assert!(text.contains(note["text"].as_str().unwrap().rsplit(':').next().unwrap()));
        }
    }
}

#[test]
fn a_landmark_has_one_color_even_if_the_agents_walk_two() {
    let (text, diagram, json) = told(&Workdir::new(), 0, "--distance 9 --algorithm swift");
    let last = json["iterations"].as_array().unwrap().last().unwrap();
    assert_eq!(last["alpha"]["landmark"], last["beta"]["landmark"]);
    assert_eq!([&last["alpha"]["color"], &last["beta"]["color"]], [48, 32]);
    assert!(text.contains("one landmark") && text.contains("color 32+16:"), "{text}");
    assert_eq!(diagram.matches("at node 6, of color 32.").count(), 2, "{diagram}");
}
