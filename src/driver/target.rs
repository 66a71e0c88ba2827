use crate::Language;
use nanopass::Pass;
use splc_passes::Level;

nanopass::keywords! {
    /// A machine to compile for, as `--target` names it.
    #[non_exhaustive]
    pub enum Target {
        /// The Simple Stack Machine.
        Ssm = "ssm",
        /// This computer's own processor.
        Native = "native",
    }
}

impl Target {
    /// Where a program in `language` runs unless the user says otherwise.
    pub fn for_running(language: Language) -> Target {
        match language {
            Language::Spl | Language::MySpl | Language::AndSpl | Language::Splb => Target::Ssm,
            Language::Spiral | Language::Lang0 => Target::Native,
        }
    }

    /// The passes from `words` to this machine's code.
    pub fn back_end(self, level: Level) -> Vec<Pass> {
        match self {
            Target::Ssm => splc_passes::ssm::pipeline(level),
            Target::Native => {
                [splc_passes::native::pipeline(level), splc_machines::native::pipeline()].concat()
            }
        }
    }
}
