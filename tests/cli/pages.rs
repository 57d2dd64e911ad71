//! Uses both pages in a real browser. `.ci/run` runs these; so does `cargo test --test cli -- --ignored`.

use crate::browser::Browser;
use crate::{Workdir, rows};

fn number(text: &str) -> u64 {
    text.trim_end_matches('.').replace(',', "").parse().unwrap()
}

/// The first and last round that the page of a run shows.
fn view(page: &mut Browser) -> (u64, u64) {
    let text = page.text("#view");
    let words: Vec<&str> = text.split(' ').collect();
    (number(words[1]), number(words[3]))
}

#[test]
#[ignore = "needs Chromium"]
fn a_run_zooms_from_all_its_rounds_to_the_last_by_keyboard_and_mouse() {
    let dir = Workdir::new();
    let time = dir.json(0, "run --distance 1e6 --diagram r.html")["time"].as_u64().unwrap();
    assert!(dir.read("r.html").len() < 300_000);
    let page = &mut Browser::open(&dir.path("r.html"));
    assert_eq!((view(page), page.count("#chart .agent")), ((0, time), 2));
    page.tab_to("#chart");
    (0..30).for_each(|_| page.press("+"));
    assert_eq!(view(page), (time - 8, time));
    page.press("End");
    page.press("ArrowLeft");
    assert_eq!(view(page), (time - 52, time - 12));
    page.press("Home");
    page.mouse("#chart", &[("mouseWheel", 0.0)]);
    let (from, to) = view(page);
    assert!(0 < from && to < time);
    page.mouse("#chart", &[("mousePressed", 0.0), ("mouseMoved", 50.0), ("mouseReleased", 50.0)]);
    assert!(view(page).0 < from && view(page).1 < to);
    page.click("#focus");
    assert!(view(page).1 == time && page.text("#chart text").contains("landmark: node"));
    assert_eq!(page.copy(), "rendezvous run --distance 1000000");
}

#[test]
#[ignore = "needs Chromium"]
fn each_iteration_shows_the_landmarks_of_the_run_among_the_members_that_labels_prints() {
    let dir = Workdir::new();
    let run = dir.json(0, "run --distance 99 --facing ll --diagram r.html");
    let page = &mut Browser::open(&dir.path("r.html"));
    page.tab_to("#iterations input");
    for iteration in run["iterations"].as_array().unwrap().iter().rev() {
        assert_eq!(number(page.text("#picked").rsplit(' ').next().unwrap()), iteration["l"]);
        let choices = ["alpha", "beta"].map(|agent| &iteration[agent]);
        let landmarks = choices.iter().filter(|choice| !choice.is_null());
        let landmarks: Vec<String> =
            landmarks.map(|choice| format!("{}|{}", choice["landmark"], choice["color"])).collect();
        assert_eq!(
            page.text("#sets .chosen td:nth-child(-n+2)").replace('−', "-"),
            landmarks.join("|")
        );
        if let Some(r) = choices[0]["r"].as_i64() {
            let set = rows(
                &dir.run(0, &format!("labels --from -{0} --to {0} --ruling-set {r}", 4 * r - 1)),
            );
            let members = set.iter().filter(|row| row["member"] == "true");
            let members: Vec<String> =
                members.map(|row| format!("{}|{}", row["position"], row["color"])).collect();
            assert_eq!(
                page.text("#sets > :first-child td:nth-child(-n+2)").replace('−', "-"),
                members.join("|")
            );
        }
        page.press("ArrowUp");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn every_landmark_is_shown_in_its_set_whether_or_not_the_agents_share_that() {
    let dir = Workdir::new();
    let instances = [
        "--distance 1e6",
        "--distance 2000 --facing ll --labeling mixture",
        "--distance 70000 --algorithm brisk",
        "--distance 5000 --topology cycle:1e8",
        "--distance 70000 --topology half-line:-1e9 --pin 3@-900",
    ];
    let mut browser: Option<Browser> = None;
    for (index, instance) in instances.into_iter().enumerate() {
        let run = dir.json(0, &format!("run {instance} --diagram {index}.html"));
        let path = dir.path(&format!("{index}.html"));
        browser.iter_mut().for_each(|page| page.go_to(&path));
        let shown = browser.get_or_insert_with(|| Browser::open(&path)).eval(
            "[...document.querySelectorAll('#iterations input')].flatMap((control) => {
                control.click();
                return [...document.querySelectorAll('#sets .chosen td:nth-child(2)')].map((cell) => +cell.textContent);
            })",
        );
        let choices = run["iterations"].as_array().unwrap().iter();
        let colors = choices.flat_map(|it| [&it["alpha"]["color"], &it["beta"]["color"]]);
        let colors: Vec<_> = colors.filter(|color| !color.is_null()).collect();
        assert!(!colors.is_empty() && shown.as_array().unwrap().iter().eq(colors), "{instance}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn every_view_of_every_kind_of_run_has_both_agents() {
    let dir = Workdir::new();
    let instances = [
        (0, "--distance 1 --topology path:0..1"),
        (0, "--distance 30 --delay 1e9"),
        (0, "--distance 30 --topology cycle:100"),
        (0, "--distance 30 --algorithm brisk --delay 7"),
        (0, "--distance 3000 --algorithm guess-distance"),
        (1, "--distance 2 --algorithm open-balls"),
    ];
    let mut browser: Option<Browser> = None;
    for (index, (code, instance)) in instances.into_iter().enumerate() {
        dir.run(code, &format!("run {instance} --diagram {index}.html"));
        let path = dir.path(&format!("{index}.html"));
        browser.iter_mut().for_each(|page| page.go_to(&path));
        let page = browser.get_or_insert_with(|| Browser::open(&path));
        let views = page.eval(
            "[...document.querySelectorAll('.tools button, #iterations input')].map((control) => {
                control.click();
                return document.querySelectorAll('.agent').length == 2 && !/NaN|Infinity|undefined/.test(document.querySelector('main').innerHTML);
            })",
        );
        assert!(views.as_array().unwrap().iter().all(|view| view == true), "{instance}: {views}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn series_switch_on_and_off_and_a_picked_point_gives_the_command_that_repeats_it() {
    let dir = Workdir::new();
    dir.run(0, "fuzz --cases 60 --max-distance 20 --max-class 8 --out o");
    dir.run(0, "plot o/worst.csv -o p.html");
    let page = &mut Browser::open(&dir.path("p.html"));
    let drawn = |page: &mut Browser| page.count("#panels > :first-child .series");
    assert_eq!(drawn(page), 2);
    page.tab_to("#series input:not(:checked)");
    page.press(" ");
    assert_eq!(drawn(page), 3);
    page.press(" ");
    page.click("#series input");
    assert_eq!(drawn(page), 1);

    let repeats = |page: &mut Browser| {
        let (time, command) = (number(&page.text("#instance dd:first-of-type")), page.copy());
        assert_eq!(dir.json(0, command.strip_prefix("rendezvous ").unwrap())["time"], time);
        command
    };
    page.click("#panels .marker");
    let first = repeats(page);
    page.tab_to("#panels > :first-child");
    page.press("ArrowRight");
    assert_ne!(repeats(page), first);
    page.tab_to("#panels > :first-child");
    page.press("Home");
    assert_eq!(repeats(page), first);
}

#[test]
#[ignore = "needs Chromium"]
fn a_page_reaches_each_of_100_000_rows_and_shows_their_text_as_text() {
    let dir = Workdir::new();
    let hostile = "</script><img src=x onerror=alert(1)><!--<script>&amp;'$(x)";
    let body: String = (1..=100_000)
        .map(|d| format!("{d},{},{},{hostile}\n", d * (9 + d % 7), 1 + d % 5))
        .collect();
    dir.write("<b>.csv", format!("distance,time,log_star,algorithm\n{body}"));
    dir.run(0, "plot <b>.csv -o p.html");
    let page = &mut Browser::open(&dir.path("p.html"));
    assert!(page.text("h1").contains(hostile) && page.text("#instance").contains("<b>.csv"));
    assert_eq!(page.count("img, b"), 0);
    page.click("#series label:last-child input");
    page.tab_to("#panels > :first-child");
    ["ArrowDown", "End", "ArrowLeft"].into_iter().for_each(|key| page.press(key));
    let words = shlex::split(&page.copy()).unwrap();
    assert_eq!(words, ["rendezvous", "run", "--distance", "99999", "--algorithm", hostile]);
}
