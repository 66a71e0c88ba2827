//! Going back gives the very state that the run had.

use splc_irs::SsmVersion;
use splc_irs::ssm::Register;
use splc_machines::ssm::recording::{Location, Recording, Stopped, Stops, Watch};
use splc_machines::ssm::{Config, assemble};
use std::hash::{DefaultHasher, Hash, Hasher};

/// A recording of a program in which `|` also ends a line.
fn record(source: &str, memory: usize) -> Recording {
    let image = assemble(&source.replace('|', "\n")).unwrap();
    Recording::new(&image, &Config { memory, ..Config::default() }, SsmVersion::default()).unwrap()
}

/// A digest of all that can be seen.
fn state(recording: &Recording) -> u64 {
    let mut hasher = DefaultHasher::new();
    (recording.steps(), Register::ALL.map(|it| recording.register(it)), recording.memory())
        .hash(&mut hasher);
    format!("{:?}", recording.calls()).hash(&mut hasher);
    (recording.cells().collect::<Vec<_>>(), recording.annotations().collect::<Vec<_>>())
        .hash(&mut hasher);
    hasher.finish()
}

fn go_to(recording: &mut Recording, step: u64) {
    let way = if step < recording.steps() { Recording::rewind } else { Recording::advance };
    assert_eq!(
        (way(recording, &mut Stops::default(), step), recording.steps()),
        (Stopped::Arrived, step)
    );
}

/// Visits `steps` in order, and then in a jumble.
fn check_revisits(mut recording: Recording, steps: &[u64]) {
    let mut visit = |step| {
        go_to(&mut recording, step);
        state(&recording)
    };
    let states: Vec<_> = steps.iter().map(|&step| visit(step)).collect();
    for turn in 1..=steps.len() {
        let index = turn * (steps.len() / 2) % steps.len();
        assert_eq!(visit(steps[index]), states[index], "step {}", steps[index]);
    }
}

#[test]
fn calls_cells_annotations_and_input_come_back() {
    let source = "trap 10 | str R5 | again: ldc 300000 | str HP | ldr R5 | bsr down | ajs -1 | trap 11 | trap 1 | bra again \
        | down: link 1 | annote MP 1 1 red cell | ldl -2 | ldl -2 | stmh 2 | annote HP -2 -1 blue pair | stl 1 | ldl -2 | sth | brf out \
        | ldl -2 | brf out | ldl -2 | ldaa -1 | bsr down | ajs -1 | out: unlink | ret";
    let mut recording = record(source, 400_000);
    recording.give_input(b"20000\na\nb\nc\n");
    check_revisits(
        recording,
        &[0, 1, 7, 262_143, 262_144, 262_145, 300_000, 524_288, 600_001, 790_000, 1_100_000],
    );
}

#[test]
fn so_does_a_past_that_is_too_large_to_keep_in_full() {
    // Each turn changes 300,000 words, and takes about as many steps.
    let source = "ldc 7 | turn: ldaa 1 | ldc 1000 | str R5 | ldc 30000 | fill: lds -1 | ldr R5 | sta 0 | ldr R5 | ldaa 1 | str R5 \
        | ldaa -1 | lds 0 | brt fill | ajs -1 | bsr spread | bra turn \
        | spread: ldrr R6 SP | ldc 31000 | str SP | ldc 1000 | ldma 0 30000 | ldms -29999 30000 | ldms -59999 60000 \
        | ldms -119999 120000 | ldms -59999 60000 | ldrr SP R6 | ret";
    check_revisits(record(source, 400_000), &[5, 900_000, 2_000_001, 4_500_000, 9_000_000]);
}

#[test]
fn a_search_finds_the_last_stop_however_far_back() {
    let source = "ldc 5 | stl 9 | ldc 0 | stl 9 | ldc 300000 | l: ldaa -1 | lds 0 | brt l";
    let mut recording = record(source, 5000);
    let word = Location::Word(recording.register(Register::Mp) + 9);
    assert_eq!(recording.advance(&mut Stops::default(), u64::MAX), Stopped::End);
    let mut stops = Stops::default();
    stops.watches.push(Watch { location: word, during: None });
    stops.breakpoints = [2].into_iter().collect();
    let mut back = || (recording.rewind(&mut stops, 0), recording.steps());
    assert_eq!(back(), (Stopped::Change { watch: 0, pc: 6, old: 5, new: 0 }, 3));
    assert_eq!(back(), (Stopped::Change { watch: 0, pc: 2, old: 0, new: 5 }, 1));
    assert_eq!(back(), (Stopped::Arrived, 0));
}
