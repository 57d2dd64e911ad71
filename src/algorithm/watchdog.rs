//! Runs a user's agents on another thread, so that a panic or an endless loop becomes a fault.

use super::plan::Endless;
use super::{Agent, Algorithm, Assumptions, Briefing, Facts, Fault, OutsideView, Plan, View};
use std::any::Any;
use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Once};
use std::thread;

const THREAD_NAME: &str = "watched agent";

#[derive(Clone)]
pub struct Watched {
    pub algorithm: Arc<dyn Algorithm>,
    pub stalled: Arc<AtomicBool>,
}

impl Algorithm for Watched {
    fn name(&self) -> &str {
        self.algorithm.name()
    }

    fn agent(&self, briefing: &Briefing) -> Box<dyn Agent> {
        Box::new(Proxy { watched: self.clone(), briefing: briefing.clone(), agent: None })
    }

    fn bound(&self, facts: &Facts) -> u64 {
        self.algorithm.bound(facts)
    }

    fn assumptions(&self) -> Assumptions {
        self.algorithm.assumptions()
    }
}

struct Proxy {
    watched: Watched,
    briefing: Briefing,
    /// Made on first use, under the same watch.
    agent: Option<Box<dyn Agent>>,
}

type Reply = thread::Result<(Box<dyn Agent>, Plan, Option<OutsideView>)>;
type Job = Box<dyn FnOnce() -> Reply + Send>;

thread_local! {
    static WORKER: RefCell<Option<(Sender<Job>, Receiver<Reply>)>> = const { RefCell::new(None) };
}

fn spawn_worker() -> (Sender<Job>, Receiver<Reply>) {
    // The panic's message is reported with the instance; thousands of copies would bury that.
    static QUIET: Once = Once::new();
    QUIET.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if thread::current().name() != Some(THREAD_NAME) {
                usual(info);
            }
        }));
    });
    let ((jobs, inbox), (outbox, replies)) = (mpsc::channel::<Job>(), mpsc::channel());
    let serve = move || inbox.into_iter().try_for_each(|job| outbox.send(job()).ok());
    thread::Builder::new().name(THREAD_NAME.into()).spawn(serve).expect("a thread can be started");
    (jobs, replies)
}

impl Agent for Proxy {
    fn plan(&mut self, view: &View, plan: &mut Plan) -> Result<(), OutsideView> {
        let (algorithm, briefing) = (Arc::clone(&self.watched.algorithm), self.briefing.clone());
        let (agent, copy) = (self.agent.take(), view.clone());
        let call = move || {
            let (mut agent, mut plan) =
                (agent.unwrap_or_else(|| algorithm.agent(&briefing)), Plan::default());
            let returned = agent.plan(&copy, &mut plan).err();
            (agent, plan, copy.outside_read().or(returned))
        };
        let worker = WORKER.take().unwrap_or_else(spawn_worker);
        worker.0.send(Box::new(move || panic::catch_unwind(AssertUnwindSafe(call)))).ok();
        let Ok(reply) = worker.1.recv_timeout(self.watched.algorithm.patience()) else {
            // A thread cannot be killed: it is left behind, and the campaign stops.
            self.watched.stalled.store(true, Ordering::Relaxed);
            plan.fault = Some(Fault::Plan("did not return from planning"));
            return Ok(());
        };
        WORKER.set(Some(worker));
        match reply {
            Ok((_, _, Some(outside))) => return Err(outside),
            Ok((agent, made, None)) => (self.agent, plan.legs) = (Some(agent), made.legs),
            Err(payload) => plan.fault = Some(fault_of(&*payload)),
        }
        Ok(())
    }
}

fn fault_of(payload: &(dyn Any + Send)) -> Fault {
    if payload.is::<Endless>() {
        return Fault::Plan("never ended its plan");
    }
    let text = payload.downcast_ref::<String>().map(String::as_str);
    Fault::Panic(
        text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message").to_owned(),
    )
}
