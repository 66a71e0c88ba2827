//! The versions of the Simple Stack Machine that are in use.

nanopass::keywords! {
    /// A version of the Java machine, as `--machine` names it.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum SsmVersion {
        /// The original, version 2.2.
        Utrecht = "utrecht",
        /// The fork that most students have.
        #[default]
        Radboud23 = "radboud-2.3",
        /// That fork's build of 2024, with twice the memory.
        Radboud24 = "radboud-2.4",
    }
}

impl SsmVersion {
    /// How many words it has.
    pub fn memory(self) -> u32 {
        if self == SsmVersion::Radboud24 { 10_000 } else { 5_000 }
    }

    /// Where its heap starts.
    pub fn first_hp(self) -> i32 {
        if self == SsmVersion::Radboud24 { 6_000 } else { 2_000 }
    }

    /// Whether `trap 0` prints a newline after the number.
    pub fn ends_numbers_with_newline(self) -> bool {
        self == SsmVersion::Utrecht
    }
}
