//! What the sanitizer knows of each word.

/// What a word is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Memory that nothing has written to or made room in.
    Untouched,
    /// A place on the stack that was made room for and not filled, or a copy of one.
    Unset,
    Number,
    /// Pushed by `bsr` or `jsr`.
    ReturnAddress,
    /// Pushed by `link`, or by the same thing spelled out.
    SavedMp,
    /// The value of a label or of PC, perhaps plus a number.
    CodeAddress,
    /// The value of SP or MP, perhaps plus a number.
    StackAddress,
    /// What `sth` or `stmh` gave.
    Cell,
    /// That plus a number, or the value of HP.
    HeapAddress,
    /// Read from a fixed address, where it could be a global that starts as zero, or anything that
    /// a garbage collector comes across. Every use of it is allowed.
    Unknown,
}

/// The shadow of one word.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word {
    pub(super) kind: Kind,
    /// The instruction that made the value.
    pub(super) made_by: i32,
    /// The instruction that last moved it. For a word that a program should leave alone it is the
    /// first, since that is the one with the wrong offset.
    pub(super) moved_by: i32,
    /// Whether no copy has been made of it, and it is none itself.
    pub(super) is_only_copy: bool,
    /// Whether `link` made room for the place that it is in.
    pub(super) is_local: bool,
    /// Whether a turn of a loop has left it on the stack, and nothing has read it since.
    pub(super) is_left_over: bool,
}

impl Word {
    /// Stands for the instruction that made a word with which the machine starts.
    pub(super) const NO_INSTRUCTION: i32 = -1;

    const UNTOUCHED: Word = Word::initial(Kind::Untouched);

    #[inline]
    pub(super) const fn new(kind: Kind, made_by: i32) -> Word {
        Word {
            kind,
            made_by,
            moved_by: made_by,
            is_only_copy: true,
            is_local: false,
            is_left_over: false,
        }
    }

    pub(super) const fn initial(kind: Kind) -> Word {
        Word::new(kind, Word::NO_INSTRUCTION)
    }

    /// The copy that the instruction at `pc` makes.
    #[inline]
    pub(super) fn copied_by(self, pc: i32) -> Word {
        let is_suspect = matches!(self.kind, Kind::Unset | Kind::ReturnAddress | Kind::SavedMp);
        let moved_by = if is_suspect && self.moved_by != self.made_by { self.moved_by } else { pc };
        Word { moved_by, is_only_copy: false, is_local: false, is_left_over: false, ..self }
    }
}

const PAGE: usize = 1 << 12;

/// The shadows of memory, in pages that are made when they are first written.
pub(super) struct Shadow {
    pages: Vec<Option<Box<[Word; PAGE]>>>,
    /// The address for whose page the host had no room.
    refused: Option<i32>,
}

impl Shadow {
    pub(super) fn new(size: usize) -> Shadow {
        Shadow { pages: vec![None; size.div_ceil(PAGE)], refused: None }
    }

    #[inline]
    pub(super) fn get(&self, address: i32) -> Word {
        let index = address.cast_unsigned() as usize;
        match self.pages.get(index / PAGE) {
            Some(Some(page)) => page[index % PAGE],
            _ => Word::UNTOUCHED,
        }
    }

    /// Does nothing outside memory, where the machine is about to fault.
    #[inline]
    pub(super) fn set(&mut self, address: i32, word: Word) {
        let index = address.cast_unsigned() as usize;
        match self.pages.get_mut(index / PAGE) {
            Some(Some(page)) => page[index % PAGE] = word,
            Some(None) => self.set_in_new_page(address, word),
            None => {}
        }
    }

    /// The shadow of a word that is being read.
    #[inline]
    pub(super) fn read(&mut self, address: i32) -> Word {
        let word = self.get(address);
        if word.kind != Kind::Untouched && (word.is_only_copy || word.is_left_over) {
            self.set(address, Word { is_only_copy: false, is_left_over: false, ..word });
        }
        word
    }

    #[inline]
    pub(super) fn refused(&self) -> Option<i32> {
        self.refused
    }

    #[cold]
    fn set_in_new_page(&mut self, address: i32, word: Word) {
        let mut page = Vec::new();
        if page.try_reserve_exact(PAGE).is_err() {
            // The run ends here, and its report needs a little room.
            *self = Shadow { pages: Vec::new(), refused: Some(address) };
            return;
        }
        page.resize(PAGE, Word::UNTOUCHED);
        page[address as usize % PAGE] = word;
        self.pages[address as usize / PAGE] = page.try_into().ok();
    }
}
