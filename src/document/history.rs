//! Undo and redo. A gesture changes the content freely, and one commit makes all of it a single step.

use std::mem;

use super::content::Content;

/// Old steps go when the history holds more than this many sites' worth of snapshots, about a gigabyte.
const SITES_KEPT: usize = 20_000_000;
/// However large the data, a short run of mistakes can be undone.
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

    /// The content before the gesture under way.
    pub fn committed(&self) -> &Content {
        &self.committed
    }

    /// Ends a gesture. If it changed the content, it becomes a step.
    pub fn commit(&mut self, content: &Content) {
        if *content == self.committed {
            return;
        }
        self.past.push(mem::replace(&mut self.committed, content.clone()));
        self.future.clear();
        self.forget_oldest_steps();
    }

    /// Abandons the gesture under way. Returns whether it had changed anything.
    pub fn cancel(&self, content: &mut Content) -> bool {
        let had_changed = *content != self.committed;
        *content = self.committed.clone();
        had_changed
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
            self.future.push(mem::replace(&mut self.committed, earlier));
        }
        *content = self.committed.clone();
    }

    pub fn redo(&mut self, content: &mut Content) {
        self.commit(content);
        if let Some(later) = self.future.pop() {
            self.past.push(mem::replace(&mut self.committed, later));
        }
        *content = self.committed.clone();
    }

    /// Puts the content that a model `completed` wherever the content that was `asked` for stands. That is no step.
    pub fn complete(&mut self, asked: &Content, completed: &Content) {
        for step in self.past.iter_mut().chain([&mut self.committed]).chain(&mut self.future) {
            if step == asked {
                *step = completed.clone();
            }
        }
        // A request to choose again may end where it began.
        if self.past.last() == Some(&self.committed) {
            self.past.pop();
        }
    }

    /// Returns to `good` content, and takes back the refused steps after it as if they had never been made.
    pub fn roll_back(&mut self, good: &Content) {
        if *good == self.committed {
            return;
        }
        match self.past.iter().rposition(|earlier| earlier == good) {
            Some(position) => {
                self.past.truncate(position);
                self.committed = good.clone();
            }
            None => self.commit(good),
        }
    }

    fn forget_oldest_steps(&mut self) {
        let site_count = self.committed.scattered().map_or(0, |scattered| scattered.sites.len());
        let most_steps = (SITES_KEPT / site_count.max(1)).max(FEWEST_STEPS);
        let excess = self.past.len().saturating_sub(most_steps);
        self.past.drain(..excess);
    }
}
