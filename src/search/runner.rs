//! Runs a campaign's units on a thread pool and gathers their tallies.

use super::{Effort, Job, State, Tally, Worker};
use crate::error::{Result, invalid};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(100);

/// A turn's tally, and whether the unit ran to its end.
type Report = (u64, Result<Tally>, bool);

struct Shared {
    job: Job,
    /// The turns left, each with its unit.
    queue: Mutex<Box<dyn Iterator<Item = (u64, u64)> + Send>>,
    deadline: Option<Instant>,
    stop: AtomicBool,
}

impl Shared {
    fn work(&self, reports: &SyncSender<Report>) {
        let next = || self.queue.lock().expect("no panic holds the lock").next();
        while let Some((turn, unit)) =
            self.deadline.is_none_or(|end| Instant::now() < end).then(next).flatten()
        {
            let mut worker = Worker::new(&self.job.setup, unit, &self.stop);
            worker.deadline = self.deadline;
            let result =
                catch_unwind(AssertUnwindSafe(|| self.job.campaign.run(unit, &mut worker)))
                    .unwrap_or_else(|_| Err(invalid!("unit {unit} of the campaign panicked")));
            let whole = !worker.stopped();
            if reports.send((turn, result.map(|()| worker.finish()), whole)).is_err() || !whole {
                break;
            }
        }
    }
}

pub fn pool(threads: usize) -> Result<rayon::ThreadPool> {
    let builder =
        rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(crate::STACK_BYTES);
    // By default a panic in a spawned job aborts the process; its dropped channel says enough.
    builder
        .panic_handler(drop)
        .build()
        .map_err(|error| invalid!("cannot start {threads} threads: {error}"))
}

/// Carries `state` on until it is finished or `tick`, called ten times a second, returns false.
///
/// It returns at once then: units under way are dropped, and a resumed run does them again.
pub fn run(
    job: &Job,
    state: &mut State,
    threads: usize,
    mut tick: impl FnMut(&State) -> Result<bool>,
) -> Result<()> {
    if state.finished {
        return Ok(());
    }
    let (started, used, shard) = (Instant::now(), state.milliseconds, state.shard);
    let deadline = match job.spec.effort() {
        Some(Effort::Seconds(seconds)) => {
            Some(started + Duration::from_millis((1000 * seconds).saturating_sub(used)))
        }
        _ => None,
    };
    let turns = state.done.clone().missing(shard.turns(state.units));
    let queue = Mutex::new(Box::new(turns.map(move |turn| (turn, shard.unit(turn)))) as Box<_>);
    let shared =
        Arc::new(Shared { job: job.clone(), queue, deadline, stop: AtomicBool::new(false) });
    let pool = pool(threads)?;
    let (sender, reports) = sync_channel(64 * threads);
    let workers = Arc::clone(&shared);
    pool.spawn_broadcast(move |_| workers.work(&sender));

    let mut gather = || -> Result<()> {
        let mut ticked = started;
        loop {
            match reports.recv_timeout(TICK) {
                Ok((turn, tally, true)) => {
                    state.tally.merge(tally?);
                    state.done.insert(turn);
                }
                // Only a stalled algorithm cuts a unit short here. What the unit found is the reason.
                Ok((_, tally, false)) => state.tally.merge(tally?),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    state.finished = !job.setup.subject.has_stalled();
                    return Ok(());
                }
            }
            if ticked.elapsed() >= TICK {
                ticked = Instant::now();
                state.milliseconds =
                    deadline.map_or(0, |_| used + started.elapsed().as_millis() as u64);
                if !tick(state)? {
                    return Ok(());
                }
            }
        }
    };
    let result = gather();
    shared.stop.store(true, Ordering::Relaxed);
    result
}
