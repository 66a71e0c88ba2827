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

/// What else is known of a word. Each is a bit of a [`Word`].
#[derive(Clone, Copy)]
pub(super) enum Flag {
    /// No copy has been made of it, and it is none itself.
    OnlyCopy = 1 << 4,
    /// `link` made room for the place that it is in.
    Local = 1 << 5,
    /// A turn of a loop has buried it in the stack, and nothing has read it since.
    LeftOver = 1 << 6,
}

/// The shadow of one word. Several are moved at every step, so it is packed to fit a register:
/// `| moved by: 28 bits | made by: 28 bits | flags: 4 bits | kind: 4 bits |`
#[derive(Clone, Copy)]
pub(super) struct Word(i64);

const KIND: i64 = 0x0F;
const FLAGS: i64 = 0xF0;
const MADE_BY: u32 = 8;
const MOVED_BY: u32 = 36;
const ADDRESS: i64 = (1 << (MOVED_BY - MADE_BY)) - 1;

impl Word {
    /// Stands for the instruction that made a word with which the machine starts.
    pub(super) const NO_INSTRUCTION: i32 = ADDRESS as i32;

    const UNTOUCHED: Word = Word::initial(Kind::Untouched);

    #[inline(always)]
    pub(super) const fn new(kind: Kind, made_by: i32) -> Word {
        let pc = made_by as i64 & ADDRESS;
        Word(pc << MOVED_BY | pc << MADE_BY | Flag::OnlyCopy as i64 | kind as i64)
    }

    pub(super) const fn initial(kind: Kind) -> Word {
        Word::new(kind, Word::NO_INSTRUCTION)
    }

    #[inline(always)]
    pub(super) fn kind(self) -> Kind {
        use Kind::*;
        match self.0 & KIND {
            0 => Untouched,
            1 => Unset,
            2 => Number,
            3 => ReturnAddress,
            4 => SavedMp,
            5 => CodeAddress,
            6 => StackAddress,
            7 => Cell,
            8 => HeapAddress,
            _ => Unknown,
        }
    }

    /// The instruction that made the value.
    #[inline(always)]
    pub(super) fn made_by(self) -> i32 {
        (self.0 >> MADE_BY & ADDRESS) as i32
    }

    /// The instruction that last moved it. For a word that a program should leave alone it is the
    /// first, since that is the one with the wrong offset.
    #[inline(always)]
    pub(super) fn moved_by(self) -> i32 {
        (self.0 >> MOVED_BY & ADDRESS) as i32
    }

    #[inline(always)]
    pub(super) fn is(self, flag: Flag) -> bool {
        self.0 & flag as i64 != 0
    }

    #[inline(always)]
    pub(super) fn with(self, flag: Flag, holds: bool) -> Word {
        Word(if holds { self.0 | flag as i64 } else { self.0 & !(flag as i64) })
    }

    #[inline(always)]
    pub(super) fn with_kind(self, kind: Kind) -> Word {
        Word(self.0 & !KIND | kind as i64)
    }

    /// The same word once something has read it.
    #[inline(always)]
    pub(super) fn after_reading(self) -> Word {
        self.with(Flag::OnlyCopy, false).with(Flag::LeftOver, false)
    }

    /// The copy that the instruction at `pc` makes.
    #[inline(always)]
    pub(super) fn copied_by(self, pc: i32) -> Word {
        let is_suspect = matches!(self.kind(), Kind::Unset | Kind::ReturnAddress | Kind::SavedMp);
        let keeps_mover = is_suspect && self.moved_by() != self.made_by();
        let moved_by = if keeps_mover { self.moved_by() } else { pc };
        Word(self.0 & !(ADDRESS << MOVED_BY | FLAGS) | i64::from(moved_by) << MOVED_BY)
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
        let index = address.cast_unsigned() as usize;
        let Some(Some(page)) = self.pages.get_mut(index / PAGE) else { return Word::UNTOUCHED };
        let word = page[index % PAGE];
        page[index % PAGE] = word.after_reading();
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
