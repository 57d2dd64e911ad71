//! Pictures and tables for a paper.

use crate::{Workdir, rows};
use std::process::Command;

const ROWS: &str = "distance,time,log_star,algorithm,c,labeling\n\
    1,600,6,paper,448000,random\n2,3600,6,paper,448000,valley\n2,1000,5,paper,448000,random\n";
const PROOF: &str =
    r#"{"command":"prove","complete":true,"algorithm":"paper","model":"careful","c":118000}"#;
/// One command for each kind of picture, to be followed by a file's name.
const PICTURES: [&str; 3] = [
    "plot r.csv --families -o",
    "run --distance 99 --diagram",
    "labels --from 0 --to 99 --ruling-set 4 --diagram",
];

fn with_rows() -> Workdir {
    let dir = Workdir::new();
    dir.write("r.csv", ROWS);
    dir
}

fn texts(dir: &Workdir, name: &str) -> Vec<String> {
    let svg = dir.read(name);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap_or_default().to_owned()).collect()
}

#[test]
fn the_table_holds_the_worst_row_at_each_x_and_the_bounds() {
    let dir = with_rows();
    dir.write("summary.json", PROOF);
    dir.run(0, "plot r.csv summary.json -o p.dat");
    let expected = "\
        distance proved_ratio machine_ratio worst_ratio log_star proved_per_distance machine_per_distance worst_per_distance\n\
        1 448000 118000 100 nan nan nan nan\n\
        2 448000 118000 300 nan nan nan nan\n\
        nan nan nan nan 5 2240000 590000 500\n\
        nan nan nan nan 6 2688000 708000 1800\n";
    assert_eq!(dir.read("p.dat"), expected);
    dir.write(
        "two.csv",
        "distance,time,log_star,algorithm\n1,5,6,\"paper:sweep=5,base=2\"\n2,9,6,brisk\n",
    );
    dir.run(0, "plot two.csv -o p.dat");
    assert_eq!(
        dir.read("p.dat"),
        "distance paper_sweep_5_base_2_time brisk_time\n1 5 nan\n2 nan 9\n"
    );
}

#[test]
fn only_a_complete_proof_of_the_same_algorithm_or_the_papers_own_c_is_called_proved() {
    let dir = with_rows();
    let plotted = |files: &str| {
        dir.run(0, &format!("plot {files} -o p.svg"));
        texts(&dir, "p.svg").join("\n")
    };
    dir.write("s.json", PROOF);
    let text = plotted("s.json r.csv");
    assert!(
        text.contains("machine-proved bound, c = 118,000")
            && text.contains("proved bound, c = 448,000")
    );
    assert!(!text.contains("valley") && plotted("r.csv --families").contains("valley"));
    for complete in ["false", "null", "\"true\""] {
        dir.write("s.json", PROOF.replace("true", complete));
        assert!(!plotted("r.csv s.json").contains("118,000"));
    }
    dir.write("s.json", PROOF);
    dir.write("own.csv", ROWS.replace("448000", "118000"));
    assert_eq!(plotted("own.csv s.json").matches("c = 118,000").count(), 1);
    assert!(!plotted("own.csv").contains("proved"));
    for (from, to, cause) in [
        ("paper", "brisk", "but no row is"),
        ("careful", "crossing", "but no row is"),
        ("prove", "fuzz", "give its worst.csv"),
        ("118000", "null", "no number c"),
        ("}", "", "not JSON"),
    ] {
        dir.write("s.json", PROOF.replace(from, to));
        dir.refuses("plot r.csv s.json -o p.svg", cause);
    }
}

#[test]
fn every_picture_has_the_width_asked_for() {
    let dir = with_rows();
    for command in PICTURES {
        for format in ["svg", "png", "pdf"] {
            dir.run(0, &format!("{command} p.{format} --width 3in"));
        }
        assert!(dir.read("p.svg").contains(r#"width="216pt""#));
        assert_eq!(std::fs::read(dir.path("p.png")).unwrap()[16..20], 900_u32.to_be_bytes());
        let pdf = String::from_utf8_lossy(&std::fs::read(dir.path("p.pdf")).unwrap()).into_owned();
        assert!(pdf.contains("/MediaBox [0 0 216 ") && !pdf.contains("/Image"));
        dir.refuses(&format!("{command} p.pdf --width 8.5"), "such as 8.5cm");
        dir.refuses(&format!("{command} p.pdf --width 2cm"), "from 6cm to 50cm");
    }
}

#[test]
#[ignore = "needs Poppler"]
fn a_pdf_for_one_column_has_all_its_text_in_an_embedded_font_of_at_least_7_pt() {
    let dir = with_rows();
    let poppler = |line: &str| {
        let words: Vec<&str> = line.split(' ').collect();
        let output =
            Command::new(words[0]).args(&words[1..]).current_dir(dir.path("")).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    for command in PICTURES {
        dir.run(0, &format!("{command} p.pdf --width 8.5cm"));
        dir.run(0, &format!("{command} p.svg --width 8.5cm"));
        let (fonts, text) = (poppler("pdffonts p.pdf"), poppler("pdftotext -raw p.pdf -"));
        assert!(fonts.contains("CID TrueType") && fonts.contains("yes yes yes"), "{fonts}");
        for word in texts(&dir, "p.svg").iter().flat_map(|line| line.split(' ')) {
            assert!(text.contains(word), "{word} is not in {text}");
        }
        let layout = poppler("pdftohtml -xml -zoom 1 -stdout p.pdf");
        let sizes = layout.split("size=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
        assert!(sizes.map(|size| size.parse::<u32>().unwrap()).min() >= Some(7), "{layout}");
        poppler("pdftoppm -r 20 p.pdf p");
    }
}

#[test]
fn the_diagram_of_a_run_names_its_iterations_landmarks_and_deciding_bit() {
    let dir = Workdir::new();
    dir.run(0, "run --distance 99 --diagram d.svg");
    let texts = texts(&dir, "d.svg");
    for label in
        ["1", "512", "16384", "R of β", "landmark", "bit 0 is 0: waits", "bit 0 is 1: sweeps"]
    {
        assert!(texts.iter().any(|text| text == label), "{label} is not in {texts:?}");
    }
    assert!(texts.join(" ").contains("the colors read 01100 and 10000"));
}

#[test]
fn the_diagram_of_a_ruling_set_ends_in_the_colors_that_are_printed() {
    let dir = Workdir::new();
    let mut sets = Vec::new();
    for algorithm in ["paper", "paper:reach=5", "brisk"] {
        let line = format!(
            "labels --from -40 --to 60 --pin 1@3 --ruling-set 5 --algorithm {algorithm} --diagram s.svg"
        );
        let printed = rows(&dir.run(0, &line)).into_iter().map(|row| row["color"].clone());
        let printed: Vec<String> = printed.filter(|color| !color.is_empty()).collect();
        let drawn = texts(&dir, "s.svg").into_iter().skip_while(|text| text != "S").skip(1);
        assert_eq!(drawn.take(printed.len()).collect::<Vec<_>>(), printed);
        assert!(!sets.contains(&printed));
        sets.push(printed);
    }
    dir.refuses("labels --from 0 --to 1e6 --ruling-set 2 --diagram s.svg", "too large to draw");
    dir.refuses("labels --from 0 --to 9 --ruling-set 1e6 --diagram s.svg", "over the limit");
    dir.refuses("labels --from 0 --to 9 --diagram s.svg", "--ruling-set");
    dir.refuses("labels --from 0 --to 9 --ruling-set 2 --algorithm doubling", "has no ruling set");
}
