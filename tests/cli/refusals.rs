use crate::Workdir;

#[test]
fn bad_input_gets_one_line_with_the_cause_and_leaves_earlier_output_alone() {
    let dir = Workdir::new();
    for folder in ["out/fuzz", "out/exhaust", "out/hunt", "out/certify", "copy"] {
        dir.run(0, &format!("fuzz --cases 8 --max-distance 5 --out {folder}"));
    }
    dir.write("file", "");
    for (line, cause) in [
        ("run", "--distance"),
        ("run --distance 0", "must be from 1"),
        ("run --distance -4", "must be from 1"),
        ("run --distance 1.5", "whole number"),
        ("run --distance 1e9", "to 100000000"),
        ("run --distance 1 --delay 1e15", "the delay"),
        ("run --distance 1 --facing up", "unknown facing"),
        ("run --distance 1 --labeling spiral", "unknown family 'spiral'"),
        ("run --distance 1 --labeling valley:seed=1", "no key 'seed'"),
        ("run --distance 1 --labeling random:class=2049", "class must be"),
        ("run --distance 1 --labeling mixture:class=9,to=7", "empty range"),
        ("run --distance 1 --pin 5@1 --pin 5@2", "label 5 is repeated"),
        ("run --distance 1 --pin 5@1 --pin 6@1", "position 1 is repeated"),
        ("run --distance 1 --pin 0@1", "not a label"),
        ("run --distance 1 --labels absent.csv", "absent.csv"),
        ("run --distance 1 --algorithm nope", "unknown algorithm"),
        ("run --distance 1 --algorithm paper:sweeps=5", "no key 'sweeps'"),
        ("run --distance 1 --algorithm paper:sweep", "key=value"),
        ("run --distance 1 --algorithm paper:sweep=5,sweep=6", "sweep twice"),
        ("run --distance 1 --algorithm paper:sweep=0", "sweep must be from 1"),
        ("run --distance 1 --algorithm paper:base=6", "power of two"),
        ("run --distance 1 --algorithm paper:waits=long", "paper or short"),
        ("run --distance 1 --algorithm paper:kappa=1e4,base=64,repeats=16", "over the limit"),
        ("run --distance 1 --algorithm brisk:sweep=5", "only paper takes keys"),
        ("certify --algorithm paper:rounds=4", "assumes Lemma 3.5"),
        ("run --distance 1 --c 0", "c must be above 0"),
        ("run --distance 1 --diagram d.eps", ".svg, .png, .pdf or .html"),
        ("run --distance 1 --trace file/t.csv", "file/t.csv"),
        ("run --distance 5 --topology path:0..4", "does not fit"),
        ("run --distance 5 --topology half-line:3", "does not fit"),
        ("run --distance 5 --topology cycle:9", "does not fit"),
        ("run --distance 1 --topology cycle:2", "from 3"),
        ("run --distance 1 --topology path:1..4", "LEFT"),
        ("run --distance 1 --topology path:0..4 --pin 1@5", "outside path:0..4"),
        ("run --distance 1 --topology cycle:4 --pin 1@-1 --pin 2@3", "position 3 is repeated"),
        ("run --distance 1 --algorithm doubling --delay 1", "wake together"),
        ("run --distance 1 --algorithm agent-labels --labeling random:class=7", "64-bit"),
        ("run --distance 1 --algorithm known-distance --topology cycle:5", "infinite line"),
        ("labels --from 3 --to 2", "range is empty"),
        ("fuzz --min-distance 9 --max-distance 8", "range of distances is empty"),
        ("fuzz --min-class 9 --max-class 8", "range of classes is empty"),
        ("fuzz --family spiral", "unknown family"),
        ("fuzz --cases 0", "number of cases"),
        ("fuzz --cases 5 --seconds 5", "cannot be used with"),
        ("fuzz --threads 0", "threads"),
        ("fuzz --shard 2/2", "I must be from 0 to 1"),
        ("fuzz --algorithm guess-distance --max-distance 1e5", "only up to distance"),
        ("fuzz --cases 8 --out file/o", "file/o"),
        ("fuzz --csaes 8", "--cases"),
        ("exhaust --max-distance 0", "must be from 1"),
        ("exhaust --window 12", "the window"),
        ("exhaust --topology cycle --max-nodes 2", "at least 3 nodes"),
        ("hunt --distance 9 --topology cycle:10", "does not fit"),
        ("certify --algorithm no-greedy", "assumes Lemma 3.5"),
        ("certify --algorithm doubling", "landmark algorithms only"),
        ("certify --topology cycle", "infinite line only"),
        ("replay copy/worst.csv --row 99", "no row 99"),
        ("replay file", "is empty"),
        ("plot copy/counterexamples.csv -o p.svg", "nothing to plot"),
    ] {
        dir.refuses(line, cause);
    }
    for folder in ["out/fuzz", "out/exhaust", "out/hunt", "out/certify"] {
        dir.assert_same_results("copy", folder);
    }
}
