//! `replay --out`: one's own instances in bulk.

use crate::{Workdir, rows};

fn instances(count: u64) -> String {
    let row = |index: u64| {
        let (model, c) =
            [("careful", ""), ("crossing", ""), ("careful", "1e6")][index as usize % 3];
        format!("{},{index},{model},{c}\n", 1 + index * 7 % 40)
    };
    (0..count).map(row).fold("distance,delay,model,c\n".to_owned(), |all, row| all + &row)
}

#[test]
fn outcomes_come_in_order_and_are_those_of_run() {
    let dir = Workdir::new();
    dir.write("in.csv", instances(1000));
    let printed = dir.run(0, "replay in.csv --depth meeting --threads 4 --out out.csv");
    assert!(printed.starts_with("Rows replayed: 1,000."));
    let outcomes = rows(&dir.read("out.csv"));
    assert!(outcomes.iter().map(|row| row["delay"].parse::<u64>().unwrap()).eq(0..1000));
    for (index, flags) in [(3, ""), (4, "--model crossing"), (5, "--c 1e6"), (6, "")] {
        let row = &outcomes[index];
        let run =
            dir.json(0, &format!("run --distance {} --delay {index} {flags}", row["distance"]));
        assert!(["time", "bound"].iter().all(|&key| run[key].as_u64() == row[key].parse().ok()));
    }
    assert!(
        dir.run(0, "replay out.csv --depth trajectories --threads 1 --out -")
            == dir.read("out.csv")
    );
}

#[test]
fn a_claim_deeper_than_the_depth_is_neither_checked_nor_missed() {
    let dir = Workdir::new();
    dir.write("in.csv", "distance,algorithm\n5,no-greedy\n");
    assert!(dir.run(1, "replay in.csv --out out.csv").contains("row 1: "));
    assert_eq!(rows(&dir.read("out.csv"))[0]["violation"], "path-ruling-set");
    dir.run(0, "replay out.csv --depth meeting");
}

#[test]
fn a_bad_row_loses_neither_the_old_file_nor_the_work_before_it() {
    let dir = Workdir::new();
    dir.write("out.csv", "old");
    dir.write("in.csv", instances(500) + "0,0,,\n");
    dir.refuses(
        "replay in.csv --depth meeting --out out.csv",
        "in.csv, line 502: distance must be",
    );
    assert!(dir.read("out.csv") == "old" && rows(&dir.read("out.partial-1.csv")).len() == 500);
    dir.refuses("replay in.csv --out ./in.csv", "would overwrite");
}

#[test]
#[cfg(target_os = "linux")]
fn a_stream_larger_than_memory_is_replayed() {
    let script = r#"ulimit -v 300000; export MALLOC_ARENA_MAX=1; note=$(printf %020000d 0)
        (echo distance,note; yes "1,$note" | head -n 16000) |
        "$0" replay - --depth meeting --threads 2 --out - | wc -l"#;
    assert_eq!(String::from_utf8_lossy(&Workdir::new().shell(script).stdout).trim(), "16001");
}
