use crate::{BINARY, Desk, rows};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// Too long to finish, so that a signal always finds it running.
const ENDLESS: &str = "fuzz --cases 1e12 --max-distance 50";

fn start(desk: &Desk, line: &str) -> Child {
    desk.command(line).stdout(Stdio::piped()).spawn().unwrap()
}

/// Waits until the folder holds a checkpoint of at least this many instances.
fn await_instances(desk: &Desk, folder: &str, least: u64) {
    for _ in 0..30_000 {
        if desk.path(folder).join("summary.json").exists()
            && desk.summary(folder)["instances"].as_u64() >= Some(least)
        {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("no checkpoint appeared");
}

/// Runs a script in which `$0` is the binary.
fn shell(desk: &Desk, script: &str) -> std::process::Output {
    Command::new("sh").args(["-c", script, BINARY]).current_dir(desk.path("")).output().unwrap()
}

fn signal(child: &Child, name: &str) {
    assert!(
        Command::new("sh")
            .args(["-c", r#"kill -s "$0" "$1""#, name, &child.id().to_string()])
            .status()
            .unwrap()
            .success()
    );
}

#[test]
fn a_signal_leaves_valid_files_marked_incomplete_and_exits_3() {
    for name in ["INT", "TERM"] {
        let desk = Desk::new();
        let child = start(&desk, &format!("{ENDLESS} --shard 0/1 --out o"));
        await_instances(&desk, "o", 1);
        desk.refuses(&format!("{ENDLESS} --out o"), "in use by another process");
        signal(&child, name);
        let output = child.wait_with_output().unwrap();
        assert!(
            output.status.code() == Some(3)
                && String::from_utf8_lossy(&output.stdout).contains("INCOMPLETE")
        );
        assert!(
            desk.summary("o")["complete"] == false && !rows(&desk.read("o/worst.csv")).is_empty()
        );
        desk.refuses("merge o --out m", "shard 0/1 in o is unfinished");
        desk.refuses(
            &format!("{ENDLESS} --seed 2 --resume --out o"),
            "of another campaign: its seed is 0, not 2",
        );

        let checkpoint = desk.read("o/checkpoint.json");
        desk.run(0, "fuzz --cases 8 --max-distance 5 --out o");
        assert!(
            desk.read("o/unfinished-1/checkpoint.json") == checkpoint,
            "a forgotten --resume loses nothing"
        );
    }
}

#[test]
fn after_kill_9_resume_gives_the_bytes_of_an_unbroken_run() {
    let desk = Desk::new();
    // The campaign doubles until the kill finds it unfinished, however fast the machine is.
    let campaign = (0..)
        .map(|doublings| {
            format!("fuzz --cases {} --max-distance 200 --c 300kappa", 4000 << doublings)
        })
        .find(|campaign| {
            std::fs::remove_dir_all(desk.path("broken")).ok();
            let mut child = start(&desk, &format!("{campaign} --threads 1 --out broken"));
            await_instances(&desk, "broken", 1);
            child.kill().unwrap();
            child.wait().unwrap();
            desk.summary("broken")["complete"] == false
        });
    let campaign = campaign.unwrap();
    assert!(desk.run(1, &format!("{campaign} --resume --out broken")).contains("Resuming after"));
    desk.run(1, &format!("{campaign} --out whole"));
    desk.assert_same_results("whole", "broken");
}

#[test]
fn after_a_full_disk_resume_gives_the_bytes_of_an_unbroken_run() {
    let (desk, campaign) = (Desk::new(), "fuzz --cases 600 --max-distance 200");
    // Past the file size limit a write fails as it does on a full disk.
    let script = format!(r#"trap '' XFSZ; ulimit -f 64; exec "$0" {campaign} --out full"#);
    let output = shell(&desk, &script);
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).contains("checkpoint.json")
    );
    assert_eq!(desk.summary("full")["complete"], false);
    desk.run(0, &format!("{campaign} --resume --out full"));
    desk.run(0, &format!("{campaign} --out whole"));
    desk.assert_same_results("whole", "full");
}

#[test]
fn a_damaged_checkpoint_is_refused() {
    let (desk, campaign) = (Desk::new(), "fuzz --cases 16 --max-distance 9 --out o");
    desk.run(0, campaign);
    let good = desk.read("o/checkpoint.json");
    for damaged in [
        "",
        &good[..good.len() / 2],
        &good.replace(r#""instances":16"#, r#""instances":17"#),
        "[1]",
    ] {
        desk.write("o/checkpoint.json", damaged);
        desk.refuses(&format!("{campaign} --resume"), "checkpoint.json is damaged");
        desk.refuses("merge o --out m", "checkpoint.json is damaged");
    }
}

#[test]
fn a_closed_pipe_changes_neither_the_files_nor_the_exit_code() {
    let desk = Desk::new();
    for (code, line) in [
        (0, "labels --from 0 --to 9e7"),
        (1, "fuzz --cases 16 --max-distance 9 --c 1 --out o"),
        (0, "completions zsh"),
        (0, "--help"),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk.command(line).stdout(writer).output().unwrap();
        assert!(output.status.code() == Some(code) && output.stderr.is_empty(), "{line}");
    }
    assert_eq!(desk.summary("o")["complete"], true);
}

#[test]
fn inputs_past_the_limits_are_refused_under_a_cap_on_memory_and_cpu() {
    let desk = Desk::new();
    for (line, cause) in [
        ("run --distance 1 --labels /dev/zero", "larger than the limit"),
        ("run --distance 1e8 --engine stepwise", "stepwise engine stops"),
        ("run --distance 1e8 --trace t.csv", "a trace of"),
        ("exhaust --window 11 --max-distance 100", "years"),
        ("exhaust --topology path --max-nodes 18", "years"),
        ("labels --from 0 --to 1e9", "over the limit"),
    ] {
        let script = format!(r#"ulimit -v 1000000; ulimit -t 20; exec "$0" {line}"#);
        let output = shell(&desk, &script);
        assert!(
            output.status.code() == Some(2)
                && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{line}: {output:?}"
        );
    }
}
