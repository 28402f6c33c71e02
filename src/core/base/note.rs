//! What the user should know about work that succeeded. Like an error, a note has a kind, its facts, and remedies that
//! each front end words in its own terms.

use std::fmt;
use std::path::Path;

use super::error::{Error, Message, Remedy, Setting};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoteKind {
    /// Says what was done or found, and asks nothing.
    Remark,
    /// The file could be read in another way, and a choice for reading it settles which.
    Doubt,
    /// Something other than reading again could be done about it.
    Advice,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Note(Message);

impl Note {
    pub fn new(text: impl Into<String>) -> Self {
        Self(Message { text: text.into(), ..Message::default() })
    }

    /// Adds one more thing that the user could do.
    pub fn with_remedy(self, remedy: impl Into<Remedy>) -> Self {
        self.with_remedies([remedy.into()])
    }

    pub fn with_remedies(mut self, remedies: impl IntoIterator<Item = Remedy>) -> Self {
        self.0.remedies.extend(remedies);
        self
    }

    /// Goes on with the name of a setting, and then the `rest` of the sentence.
    pub fn naming(mut self, setting: Setting, rest: impl Into<String>) -> Self {
        self.0.setting = Some((setting, rest.into()));
        self
    }

    /// Gives the fault that was worked round.
    pub fn with_cause(mut self, cause: Error) -> Self {
        self.0.cause = Some(cause);
        self
    }

    /// Lists what the last remedy can choose among.
    pub fn with_candidates(mut self, candidates: String) -> Self {
        self.0.candidates = Some(candidates);
        self
    }

    /// Notes are shown under the data's name, so one on another file names that file.
    pub fn in_file(mut self, path: &Path) -> Self {
        self.0.file = Some(path.display().to_string());
        self
    }

    /// The remedies decide it, so the two cannot disagree.
    pub fn kind(&self) -> NoteKind {
        let remedies: Vec<Remedy> = self.0.all_remedies();
        if remedies.iter().any(|remedy| matches!(remedy, Remedy::Reread(_))) {
            return NoteKind::Doubt;
        }
        if remedies.is_empty() { NoteKind::Remark } else { NoteKind::Advice }
    }

    /// The whole note, with each remedy in the caller's `words`.
    pub fn worded(&self, words: fn(Remedy) -> String) -> String {
        self.0.worded(words)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(Remedy::plain_words))
    }
}

/// For a caller who has neither flags nor menus.
pub(crate) fn in_plain_words(notes: &[Note]) -> Vec<String> {
    notes.iter().map(Note::to_string).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::base::error::Reread;

    #[test]
    fn the_remedy_of_a_cause_is_worded_and_makes_a_doubt() {
        let note = Note::new("no errors were read");
        assert_eq!(note.kind(), NoteKind::Remark);
        assert_eq!(note.clone().with_remedy(Remedy::Smooth).kind(), NoteKind::Advice);
        let note = note.with_cause(Error::at_line(3, "which mark?").with_remedy(Reread::WithDecimalMark));
        assert_eq!(note.kind(), NoteKind::Doubt);
        assert_eq!(note.worded(|_| "say".to_owned()), "no errors were read (line 3: which mark?; say)");
    }
}
