//! Undo and redo. A gesture changes the content freely, and one commit makes all of it a single step.

use super::Content;

/// Old steps go when the history holds more than this many sites' worth of snapshots, about a gigabyte.
const SITES_KEPT: usize = 20_000_000;
const FEWEST_STEPS: usize = 10;

pub(crate) struct History {
    /// The content when the last gesture ended.
    committed: Content,
    past: Vec<Content>,
    future: Vec<Content>,
}

impl History {
    pub fn new(content: Content) -> Self {
        Self { committed: content, past: Vec::new(), future: Vec::new() }
    }

    pub fn commit(&mut self, content: &Content) {
        if *content != self.committed {
            self.past.push(std::mem::replace(&mut self.committed, content.clone()));
            self.future.clear();
            let size = content.scattered().map_or(0, |scattered| scattered.sites.len());
            self.past.drain(..self.past.len().saturating_sub((SITES_KEPT / size.max(1)).max(FEWEST_STEPS)));
        }
    }

    /// Abandons the gesture under way. Returns whether it had changed anything.
    pub fn cancel(&self, content: &mut Content) -> bool {
        std::mem::replace(content, self.committed.clone()) != self.committed
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, content: &mut Content) {
        self.commit(content);
        if let Some(earlier) = self.past.pop() {
            self.future.push(std::mem::replace(&mut self.committed, earlier));
        }
        self.cancel(content);
    }

    pub fn redo(&mut self, content: &mut Content) {
        self.commit(content);
        if let Some(later) = self.future.pop() {
            self.past.push(std::mem::replace(&mut self.committed, later));
        }
        self.cancel(content);
    }

    /// Takes back steps that were refused, as if they had never been made.
    pub fn roll_back(&mut self, good: &Content) {
        match self.past.iter().rposition(|earlier| earlier == good).filter(|_| *good != self.committed) {
            Some(position) => {
                self.past.truncate(position);
                self.committed = good.clone();
            }
            None => self.commit(good),
        }
    }
}
