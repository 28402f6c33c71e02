//! Work that the user asked for and need not wait for, such as an export.

use super::state::{Errand, Session};
use crate::app::task::Task;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::progress::Progress;

impl Session {
    pub fn run_errand(&mut self, job: impl FnOnce(&Progress) -> Result<Errand> + Send + 'static) {
        self.errands.push(Task::spawn(&self.context, job));
    }

    pub(super) fn receive_errands(&mut self) {
        for task in std::mem::take(&mut self.errands) {
            match task.poll() {
                Some(Ok(errand)) => self.finish_errand(errand),
                Some(Err(error)) => self.error = Some(error),
                None => self.errands.push(task),
            }
        }
    }

    fn finish_errand(&mut self, errand: Errand) {
        if let Some([before, after]) = errand.edit {
            if before != self.document.content {
                let cause = "the document changed while that was being prepared; try again";
                self.error = Some(Error::new(ErrorKind::Cancelled, cause));
                return;
            }
            self.document.content = after;
            // The sites may have new numbers, which `keep_to_mirrors` must not take for moves.
            self.history.commit(&self.document.content);
        }
        self.notes.extend(errand.notes);
    }
}
