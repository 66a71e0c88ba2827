//! Breakpoints and watchpoints.

use super::expression::Value;
use super::motion::Direction;
use super::values::FULL_SIZE;
use super::{Debugger, Reply};
use splc_irs::spl::Type;
use splc_machines::ssm::recording::{Location, Stops, Watch};

pub(super) enum Point {
    Break { addresses: Vec<i32> },
    Watch { watch: Watch, text: String, type_: Type },
}

impl Debugger {
    pub(super) fn add_breakpoint(&mut self, place: &str) -> Reply {
        let addresses = self.addresses_named(place)?;
        let place = self.program.place(addresses[0]);
        let number = self.add(Point::Break { addresses });
        self.say(format!("Breakpoint {number} at {place}"));
        Ok(())
    }

    /// The code that a line, a label, a function or `*ADDRESS` names. Nothing names the present place.
    pub(super) fn addresses_named(&self, place: &str) -> Reply<Vec<i32>> {
        let address = if let Some(line) = self.program.line_named(place) {
            return self.program.addresses_of(line?);
        } else if let Some(address) = place.strip_prefix('*') {
            self.evaluate(address)?.word
        } else if place.is_empty() {
            self.selected_frame().ok_or("give a line or a function")?.pc
        } else {
            self.program.address_named(place)?
        };
        // A caller stands in the middle of its call, and goes on after it.
        let mut starts = self.program.image.instructions().map(|(start, _)| start);
        let start = starts.find(|&start| start == address || place.is_empty() && start > address);
        Ok(vec![start.ok_or_else(|| format!("no instruction starts at address {address}"))?])
    }

    pub(super) fn add_watchpoint(&mut self, text: &str) -> Reply {
        let Value { word, type_, location, frame } = self.evaluate(text)?;
        // In assembly, a bare number or sum can only be meant as an address.
        let location = location.or(self.program.info.is_none().then_some(Location::Word(word)));
        let location = location
            .ok_or_else(|| format!("`{text}` is no variable or field, so it cannot change"))?;
        let word =
            self.recording.value(location).ok_or_else(|| format!("{word} is outside memory"))?;
        let during =
            frame.and_then(|frame| self.call_of(frame).map(|call| (frame.depth - 1, call)));
        let text = match location {
            Location::Word(address) if self.program.info.is_none() => format!("[{address}]"),
            _ => text.to_owned(),
        };
        let now = format!("{text}, now {}", self.show(word, &type_, FULL_SIZE));
        let number = self.add(Point::Watch { watch: Watch { location, during }, text, type_ });
        self.say(format!("Watchpoint {number}: {now}"));
        Ok(())
    }

    fn add(&mut self, point: Point) -> u64 {
        self.last_point += 1;
        self.points.insert(self.last_point, point);
        self.last_point
    }

    /// Deletes the points with these numbers, or all.
    pub(super) fn delete(&mut self, numbers: &str) -> Reply {
        if numbers.is_empty() {
            self.points.clear();
        }
        numbers.split_whitespace().try_for_each(|number| {
            let point = number.parse().ok().and_then(|number| self.points.remove(&number));
            point
                .map(drop)
                .ok_or_else(|| format!("there is no breakpoint or watchpoint `{number}`"))
        })
    }

    pub(super) fn list_points(&self) -> Vec<String> {
        let line = |(number, point): (&u64, &Point)| match point {
            Point::Break { addresses } => {
                format!("Breakpoint {number} at {}", self.program.place(addresses[0]))
            }
            Point::Watch { text, .. } => format!("Watchpoint {number}: {text}"),
        };
        self.points.iter().map(line).collect()
    }

    pub(super) fn stops(&self) -> Stops {
        let (mut stops, mut breakpoints) = (Stops::default(), Vec::new());
        for point in self.points.values() {
            match point {
                Point::Break { addresses } => breakpoints.extend(addresses),
                Point::Watch { watch, .. } => stops.watches.push(*watch),
            }
        }
        stops.breakpoints = breakpoints.into_iter().collect();
        stops
    }

    pub(super) fn breakpoint_at(&self, pc: i32) -> Option<u64> {
        let is_there =
            |point: &Point| matches!(point, Point::Break { addresses } if addresses.contains(&pc));
        self.points.iter().find(|(_, point)| is_there(point)).map(|(&number, _)| number)
    }

    /// The instruction at `pc` changes what the watch at this position among the [`Stops`] is on.
    pub(super) fn report_change(
        &mut self,
        position: usize,
        pc: i32,
        words: [i32; 2],
        direction: Direction,
    ) {
        let watches = self.points.iter().filter(|(_, point)| matches!(point, Point::Watch { .. }));
        let Some((number, Point::Watch { text, type_, .. })) = { watches }.nth(position) else {
            return;
        };
        let [old, new] = words.map(|word| self.show(word, type_, FULL_SIZE));
        let verb =
            if direction == Direction::Forwards { "has changed" } else { "is about to change" };
        let place = self.program.place(pc);
        self.say(format!("Watchpoint {number}: {place} {verb} {text} from {old} to {new}"));
    }
}
