//! The options that have been asked for, by flags or by the header of a dump.

use nanopass::Diagnostic;
use nanopass_workbench::Settings;
use splc_irs::SsmVersion;
use splc_irs::spl::Ordering;
use splc_passes::{Level, Options, Route, Style};

const LEVELS: [Level; 3] = [Level::O0, Level::O1, Level::O2];

/// [`Options`], of which some may be left open.
#[derive(Clone, Copy, Default)]
pub(crate) struct Choices {
    pub level: Option<Level>,
    pub memory: Option<u32>,
    pub collect_always: bool,
    pub style: Option<Style>,
    pub machine: Option<SsmVersion>,
    pub ordering: Option<Ordering>,
    pub route: Option<Route>,
}

impl Choices {
    /// These, and for the rest what a dump has `recorded`.
    pub(super) fn or(self, recorded: &Settings) -> Result<Choices, Diagnostic> {
        let level = recorded.get("level", |digit| LEVELS.get(digit.parse::<usize>().ok()?))?;
        let is_valid = |words: &u32| (1..=1 << 30).contains(words);
        let memory = recorded.get("memory", |words| words.parse().ok().filter(is_valid))?;
        let collect_always = recorded.get("collect-always", |truth| truth.parse().ok())?;
        Ok(Choices {
            level: self.level.or(level.copied()),
            memory: self.memory.or(memory),
            collect_always: self.collect_always || collect_always == Some(true),
            style: self.style.or(recorded.get("style", Style::from_keyword)?),
            machine: self.machine.or(recorded.get("machine", SsmVersion::from_keyword)?),
            ordering: self.ordering.or(recorded.get("ordering", Ordering::from_keyword)?),
            route: self.route.or(recorded.get("route", Route::from_keyword)?),
        })
    }

    pub(super) fn options(self, default_memory: u32) -> Options {
        let mut options = Options::default();
        options.level = self.level.unwrap_or_default();
        options.memory = self.memory.unwrap_or(default_memory);
        options.collect_always = self.collect_always;
        options.style = self.style.unwrap_or_default();
        options.machine = self.machine.unwrap_or_default();
        options.ordering = self.ordering;
        options.route = self.route.unwrap_or_default();
        options
    }

    pub(super) fn settings(self) -> Settings {
        let mut settings = Settings::default();
        self.level.into_iter().for_each(|level| settings.set("level", level as u8));
        self.memory.into_iter().for_each(|memory| settings.set("memory", memory));
        if self.collect_always {
            settings.set("collect-always", true);
        }
        self.style.into_iter().for_each(|style| settings.set("style", style));
        self.machine.into_iter().for_each(|machine| settings.set("machine", machine));
        self.ordering.into_iter().for_each(|ordering| settings.set("ordering", ordering));
        self.route.into_iter().for_each(|route| settings.set("route", route));
        settings
    }
}

impl From<&Options> for Choices {
    /// The usual style, machine and route are left open, so that a dump need not mention them.
    fn from(options: &Options) -> Choices {
        let Options { level, memory, collect_always, style, machine, ordering, route, .. } =
            *options;
        Choices {
            level: Some(level),
            memory: Some(memory),
            collect_always,
            style: (style != Style::default()).then_some(style),
            machine: (machine != SsmVersion::default()).then_some(machine),
            ordering,
            route: (route != Route::default()).then_some(route),
        }
    }
}
