//! Keeps blocks true to code that changes itself.

/// Knows which words of the code have gone into blocks. Only the stepper writes to the code, and
/// it reports every change here.
pub(in crate::ssm) struct CodeWatch {
    words: Vec<Word>,
    changed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Word {
    Untranslated,
    Translated,
    /// Changed after being translated. It is left to the stepper from then on, so that a word that
    /// keeps changing costs only one round of translation.
    Volatile,
}

impl CodeWatch {
    /// Watches the addresses below `end`. Nothing beyond them is ever translated.
    pub(in crate::ssm) fn new(end: usize) -> Self {
        CodeWatch { words: vec![Word::Untranslated; end], changed: false }
    }

    #[inline]
    pub(in crate::ssm) fn note_change(&mut self, address: usize) {
        if let Some(word @ Word::Translated) = self.words.get_mut(address) {
            *word = Word::Volatile;
            self.changed = true;
        }
    }

    /// Blocks know how far memory was reserved when they were made, so they are out of date too.
    pub(in crate::ssm) fn note_growth(&mut self) {
        self.changed = true;
    }

    #[inline]
    pub(in crate::ssm) fn end(&self) -> usize {
        self.words.len()
    }

    /// Whether a translated word has changed since the last call.
    pub(super) fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.changed)
    }

    /// Lets a block rely on the `count` words from `start`, unless they cannot be trusted.
    pub(super) fn claim(&mut self, start: usize, count: usize) -> Option<()> {
        let words = self.words.get_mut(start..start + count)?;
        (!words.contains(&Word::Volatile)).then(|| words.fill(Word::Translated))
    }
}
