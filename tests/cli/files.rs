use crate::{Workdir, rows};

fn with_results() -> Workdir {
    let dir = Workdir::new();
    dir.run(1, "fuzz --cases 60 --max-distance 300 --c 7000.5 --out o");
    dir
}

/// As a German spreadsheet saves it, with the columns reversed and the long numbers rounded.
fn through_a_spreadsheet(csv: &str) -> Vec<u8> {
    let mut lines = vec!["Ergebnisse für Mai;;".to_owned(), ";;".to_owned()];
    for (index, record) in csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(csv.as_bytes())
        .records()
        .enumerate()
    {
        let cell = |cell: &str| match cell.parse::<f64>() {
            Ok(number) if number >= 1e11 => {
                format!("{number:.5E}").replace('E', "E+").replace('.', ",")
            }
            Ok(_) => cell.replace('.', ","),
            _ if index == 0 => format!(" {} ", cell.replace('_', " ").to_uppercase()),
            _ => cell.replace("true", "WAHR").replace("false", "FALSCH"),
        };
        lines.push(
            record
                .unwrap()
                .iter()
                .rev()
                .map(cell)
                .chain(["Notiz".to_owned()])
                .collect::<Vec<_>>()
                .join(";"),
        );
    }
    encoding_rs::WINDOWS_1252.encode(&lines.join("\r\n")).0.into()
}

#[test]
fn results_that_went_through_a_spreadsheet_replay_and_plot_the_same() {
    let dir = with_results();
    dir.write("saved.csv", through_a_spreadsheet(&dir.read("o/worst.csv")));
    let replayed = dir.run(1, "replay saved.csv");
    assert!(replayed == dir.run(1, "replay o/worst.csv") && !replayed.contains("DIFFERS"));
    dir.run(0, "plot saved.csv -o saved.svg");
    assert!(dir.read("saved.svg") == dir.read("o/ratios.svg"));
}

#[test]
fn no_cell_can_act_as_a_formula() {
    let dir = with_results();
    for row in
        ["o/worst.csv", "o/counterexamples.csv"].iter().flat_map(|file| rows(&dir.read(file)))
    {
        assert!(
            row.values().all(|cell| cell.parse::<f64>().is_ok()
                || cell.chars().next().is_none_or(char::is_alphanumeric)),
            "{row:?}"
        );
    }
}

#[test]
fn replay_notices_each_changed_result() {
    let dir = Workdir::new();
    for (column, value) in [
        ("time", "7"),
        ("time", ""),
        ("hard", "false"),
        ("meeting", "asleep"),
        ("violation", "colors"),
        ("log_star", "5"),
        ("upper", "9"),
        ("node", "77"),
        ("kappa", "5"),
        ("class_ran_out", "TRUE"),
    ] {
        dir.write("r.csv", format!("distance,{column}\n5,{value}\n"));
        assert!(dir.run(1, "replay r.csv").contains("DIFFERS"), "{column}");
    }
}

#[test]
fn a_column_that_may_be_misspelled_gets_a_warning() {
    let dir = Workdir::new();
    dir.write("r.csv", "distance,dealy\n5,3\n");
    assert!(
        String::from_utf8_lossy(&dir.exits(0, "replay r.csv").stderr)
            .contains("ignoring the columns 'dealy'")
    );
}

#[test]
fn damaged_rows_are_refused_with_file_and_line() {
    let dir = Workdir::new();
    for (text, cause) in [
        (
            "distance,delay\n5,0\n5,1.23457E+11\n",
            "r.csv, line 3: delay '1.23457E+11' looks rounded",
        ),
        (
            "distance,labeling,time\n5,random:class=6,seed=1,7\n",
            "r.csv, line 2: the row has 4 cells",
        ),
        ("distance,pins,time\n5,1@\n", "r.csv, line 2: the row ends before its time cell"),
        ("distance,format\n5,2\n", "r.csv, line 2: format 2 is from a later release"),
        ("distance,Distance\n5,2\n", "r.csv, line 1: the header has two columns named distance"),
        ("distance,topology\n5,cycle:4\n", "r.csv, line 2: distance 5 does not fit"),
    ] {
        dir.write("r.csv", text);
        dir.refuses("replay r.csv", cause);
    }
}

#[test]
fn the_output_of_labels_is_a_label_file() {
    let dir = Workdir::new();
    dir.write(
        "l.csv",
        dir.run(0, "labels --labeling mixture:seed=4 --from -5000 --to 5000 --ruling-set 2"),
    );
    let time = |source: &str| dir.json(0, &format!("run --distance 9 {source}"))["time"].clone();
    assert_eq!(time("--labels l.csv"), time("--labeling mixture:seed=4"));
}

#[test]
fn one_row_constant_data_and_hostile_text_all_give_a_well_formed_plot() {
    let dir = Workdir::new();
    let hostile = "</text><script>alert(1)</script>&";
    for body in [
        "5,100,6,x".to_owned(),
        "5,0,6,x".to_owned(),
        "5,60,6,x\n10,120,6,x".to_owned(),
        format!("5,9,6,{hostile}\u{1}\n5,9,6,y"),
    ] {
        dir.write("r.csv", format!("distance,time,log_star,algorithm\n{body}\n"));
        dir.run(0, "plot r.csv -o p.svg");
        dir.run(0, "plot r.csv -o p.png");
        let svg = dir.read("p.svg");
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            document.descendants().all(|node| node.tag_name().name() != "script")
                && !svg.contains("NaN")
        );
        assert_eq!(
            document
                .descendants()
                .any(|node| node.text().is_some_and(|text| text.contains(hostile))),
            body.contains(hostile)
        );
    }
}

#[test]
fn joined_files_are_read_whole_whatever_their_columns() {
    let dir = Workdir::new();
    dir.run(1, "fuzz --cases 5 --max-distance 1 --c 1 --out a");
    dir.run(0, "certify --max-distance 1 --max-class 1 --out b");
    dir.write("own.csv", "\u{feff}Log star;Time;Distance\r\n6;7;5\r\n");
    let names =
        ["a/worst.csv", "b/counterexamples.csv", "own.csv", "b/worst.csv", "a/counterexamples.csv"];
    let count: usize = names.iter().map(|name| dir.read(name).lines().count() - 1).sum();
    for first in 0..names.len() {
        let mut names = names;
        names.rotate_left(first);
        dir.write("all.csv", names.map(|name| dir.read(name)).concat());
        assert!(dir.run(1, "replay all.csv").contains(&format!("Rows replayed: {count}.")));
        assert!(dir.run(0, "plot all.csv -o p.svg").contains(&format!("from {count} rows")));
    }
}

#[test]
fn run_says_how_far_the_agents_read_past_a_label_file() {
    let dir = Workdir::new();
    dir.write("short.txt", "70001 70003 70002 70000");
    dir.write("long.csv", dir.run(0, "labels --from -5000 --to 5000"));
    let note = dir.notes(0, "run --distance 3 --labels short.txt --trace t.csv");
    let trace = rows(&dir.read("t.csv"));
    let visited = trace.iter().flat_map(|row| [&row["alpha"], &row["beta"]]);
    let visited: Vec<i64> = visited.map(|at| at.parse().unwrap()).collect();
    let (left, right) = (visited.iter().min().unwrap(), visited.iter().max().unwrap());
    assert!(note.contains(&format!("{left} to {right}, and short.txt goes from 0 to 3")), "{note}");
    for line in ["short.txt --topology path:0..3", "short.txt --topology cycle:4", "long.csv"] {
        assert_eq!(dir.notes(0, &format!("run --distance 2 --labels {line}")), "");
    }
}

#[test]
fn labels_says_how_far_a_ruling_set_can_look_past_a_label_file() {
    let dir = Workdir::new();
    dir.write("l.csv", dir.run(0, "labels --from -600 --to 600"));
    let notes = |rest: &str| dir.notes(0, &format!("labels --labels l.csv --from 0 {rest}"));
    assert!(notes("--to 600").is_empty() && notes("--to 9 --ruling-set 1").is_empty());
    assert!(notes("--to 601").contains("1 of those 602 labels came from"));
    assert!(notes("--to 9 --ruling-set 4").contains("can depend on positions -2232 to 2241"));
}

#[test]
fn a_header_behind_a_hash_may_follow_a_plain_one() {
    let dir = Workdir::new();
    dir.write("j.csv", "distance,delay\n5,1\n# delay distance\n40 9\n#distance,c\n7,1\n");
    let outcomes = rows(&dir.run(1, "replay j.csv --depth meeting --out -"));
    let read: Vec<String> =
        outcomes.iter().map(|row| format!("{} {}", row["distance"], row["delay"])).collect();
    assert_eq!(read, ["5 1", "9 40", "7 0"]);
}
