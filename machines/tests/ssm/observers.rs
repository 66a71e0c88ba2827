//! The trace, the profile and the watch on the stack and heap.

use expect_test::expect;
use splc_machines::ssm::{Collision, CollisionWatch, Config, Profile, Trace};

use super::{image, run_with};

#[test]
fn a_trace_and_a_profile_can_watch_one_run() {
    let image = image("ldc 3 | bsr f | halt | f: lds -1 | str RR | ret");
    let mut trace = Vec::new();
    let mut both = (Trace::new(&image, &mut trace), Some(Profile::new(&image)));
    run_with(&image, Config::default(), b"", |machine| machine.run_observed(&mut both));
    expect![[r#"
        |       steps  share      calls  function
        |           3  50.0%          0  (start)
        |           3  50.0%          1  f
        |
        |       steps  share  label
        |           3  50.0%  (no label)
        |           3  50.0%  f
    "#]]
    .assert_eq(&with_margin(&both.1.unwrap().to_string()));
    expect![[r#"
        |     0                  line 1     ldc 3          SP=26 MP=26 HP=2000 RR=0 top=[0, 0, 0, 0]
        |     2                  line 2     bsr f          SP=27 MP=26 HP=2000 RR=0 top=[0, 0, 0, 3]
        |     5 f                line 4     lds -1         SP=28 MP=26 HP=2000 RR=0 top=[0, 0, 3, 4]
        |     7 f+2              line 5     str RR         SP=29 MP=26 HP=2000 RR=0 top=[0, 3, 4, 3]
        |     9 f+4              line 6     ret            SP=28 MP=26 HP=2000 RR=3 top=[0, 0, 3, 4]
        |     4                  line 3     halt           SP=27 MP=26 HP=2000 RR=3 top=[0, 0, 0, 3]
    "#]]
    .assert_eq(&with_margin(&String::from_utf8(trace).unwrap()));
}

/// Marks the left edge, because a snapshot loses the indentation that its lines share.
fn with_margin(text: &str) -> String {
    text.lines().map(|line| format!("|{line}\n")).collect()
}

fn collision(source: &str) -> Option<Collision> {
    let mut watch = CollisionWatch::default();
    run_with(&image(source), Config::default(), b"", |machine| machine.run_observed(&mut watch));
    watch.collision()
}

#[test]
fn the_stack_and_heap_collide_when_they_share_a_word() {
    assert_eq!(collision("ldc 1 | sth | f: bsr f"), Some(Collision { pc: 3, address: 2000 }));
    assert_eq!(collision("link 3000 | sth"), Some(Collision { pc: 2, address: 2000 }));
    let heap_below_stack = "ldc 2010 | str SP | ldc 1 | l: sth | bra l";
    assert_eq!(collision(heap_below_stack), Some(Collision { pc: 6, address: 2011 }));
}

#[test]
fn passing_an_unused_heap_or_moving_either_is_no_collision() {
    assert_eq!(collision("link 3000 | ldc 1"), None);
    assert_eq!(collision("ldc 1 | sth | ldc 3000 | str SP | ldc 1 | sth"), None);
    assert_eq!(collision("ldc 4000 | str HP | link 3000 | sth"), None);
}
