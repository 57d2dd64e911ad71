//! What `scripts/slurm.sh` asks of `sbatch`. `scripts/test-cluster.sh` tries it on a real Slurm.

use crate::{BINARY, Workdir, project};
use std::os::unix::fs::PermissionsExt;

/// The exit code, and the arguments of each call to an `sbatch` that answers with `reply`.
fn submit(dir: &Workdir, reply: &str, arguments: &str) -> (Option<i32>, Vec<String>) {
    dir.write("calls", "");
    dir.write("sbatch", format!("#!/bin/sh\necho \"$*\" >> calls\necho '{reply}'\n"));
    std::fs::set_permissions(dir.path("sbatch"), PermissionsExt::from_mode(0o755)).unwrap();
    let output = std::process::Command::new(project("scripts/slurm.sh"))
        .args(arguments.split(' '))
        .env("PATH", format!("{}:{}", dir.path("").display(), std::env::var("PATH").unwrap()))
        .env("RENDEZVOUS", BINARY)
        .current_dir(dir.path(""))
        .output();
    (output.unwrap().status.code(), dir.read("calls").lines().map(str::to_owned).collect())
}

#[test]
fn a_bad_command_is_not_submitted() {
    let dir = Workdir::new();
    for command in [
        "fuzz --csaes 5",
        "fuzz --min-class 9 --max-class 8",
        "run --distance 1",
        "fuzz --out x",
        "fuzz -h",
    ] {
        assert_eq!(submit(&dir, "7", &format!("3 o -- {command}")), (Some(2), vec![]), "{command}");
    }
    assert!(!dir.path("o").exists());
}

#[test]
fn the_merge_is_one_job_on_the_cluster_of_the_array() {
    let dir = Workdir::new();
    for array in ["--array=1,2", "--array 1,2", "-a 1,2", "-a1,2"] {
        let (code, calls) = submit(&dir, "7;east", &format!("3 o {array} -M all -- fuzz --resume"));
        assert!(code == Some(0) && calls[0].contains(array) && !calls[1].contains("1,2"));
        assert!(calls[1].contains("-M all --clusters=east --dependency=afterany:7 "), "{calls:?}");
    }
}

#[test]
fn shards_that_have_not_begun_follow_those_that_have() {
    let (dir, fuzz) = (Workdir::new(), "fuzz --cases 16 --max-distance 5");
    dir.run(0, &format!("{fuzz} --revision 1 --shard 1/3 --out o/shard-1"));
    assert!(submit(&dir, "7", &format!("3 o -- {fuzz}")).1[0].ends_with("--revision 1"));
    assert_eq!(submit(&dir, "7", &format!("3 o -- {fuzz} --seed 1")), (Some(2), vec![]));
}
