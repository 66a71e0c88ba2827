//! `splc test`, `splc generate` and `splc reduce --test`.
