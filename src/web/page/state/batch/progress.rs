//! Which jobs are done, which are being performed, and which comes next.

#[derive(Default)]
pub struct Progress {
    order: Vec<u32>,
    /// Every job before this place in the order is done or being performed.
    next: usize,
    done: Vec<bool>,
    pub finished: usize,
    /// Each worker's job.
    runners: Vec<Option<u32>>,
    timed_jobs: u32,
    pub timed_milliseconds: f64,
}

impl Progress {
    pub fn new(order: Vec<u32>) -> Self {
        Self { done: vec![false; order.len()], order, ..Self::default() }
    }

    pub fn total(&self) -> usize {
        self.order.len()
    }

    pub fn is_complete(&self) -> bool {
        self.finished == self.total()
    }

    pub fn busy_workers(&self) -> usize {
        self.runners.iter().flatten().count()
    }

    pub fn mark_done(&mut self, job: u32) {
        if let Some(done @ false) = self.done.get_mut(job as usize) {
            *done = true;
            self.finished += 1;
        }
    }

    pub fn performed(&mut self, runner: usize, job: u32, milliseconds: f64) {
        self.runners.get_mut(runner).map(Option::take);
        self.mark_done(job);
        self.timed_jobs += 1;
        self.timed_milliseconds += milliseconds;
    }

    /// Gives a job to each idle one of the first `workers`.
    pub fn hand_out(&mut self, workers: usize) -> Vec<(usize, u32)> {
        self.runners.resize(self.runners.len().max(workers), None);
        let mut handed = Vec::new();
        for (runner, slot) in
            self.runners.iter_mut().enumerate().take(workers).filter(|(_, slot)| slot.is_none())
        {
            self.next += self.order[self.next..].iter().take_while(|&&job| self.done[job as usize]).count();
            let Some(&job) = self.order.get(self.next) else { break };
            (*slot, self.next) = (Some(job), self.next + 1);
            handed.push((runner, job));
        }
        handed
    }

    /// Takes back the jobs that are being performed.
    pub fn recall(&mut self) {
        (self.runners, self.next) = (Vec::new(), 0);
    }

    /// Jobs go round the cells, so those so far are a fair sample of the rest.
    pub fn seconds_left(&self, workers: usize) -> Option<f64> {
        let left = self.total() - self.finished;
        let each = self.timed_milliseconds / 1000.0 / f64::from(self.timed_jobs);
        (self.timed_jobs > 0).then(|| each * left as f64 / workers.min(left).max(1) as f64)
    }
}
