use crate::Language;
use nanopass::Pass;
use splc_machines::native;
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
        let preferred = if language.is_dynamic() { Target::Native } else { Target::Ssm };
        preferred.require().unwrap_or(Target::Ssm)
    }

    /// This target, or advice for the user if splc was built without it.
    pub fn require(self) -> Result<Target, &'static str> {
        match self {
            Target::Ssm => Ok(self),
            Target::Native => native::require().map(|()| self),
        }
    }

    /// Whether `--style textbook` has a way from `language` to this machine.
    pub(crate) fn has_textbook_style(self, language: Language) -> bool {
        self == Target::Ssm && !language.is_dynamic()
    }

    /// The passes from `words` to this machine's code.
    pub fn back_end(self, level: Level) -> Vec<Pass> {
        match self {
            Target::Ssm => splc_passes::ssm::pipeline(level),
            Target::Native => [splc_passes::native::pipeline(level), native::pipeline()].concat(),
        }
    }
}
