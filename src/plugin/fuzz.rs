//! Fuzzes the parsers that are not public. `tests/fuzz` has the others.

#[path = "../../tests/fuzz/damage.rs"]
mod damage;

use super::protocol::Offer;
use super::selector::Selector;
use super::{Place, dump};
use crate::decode::decode;
use nanopass::FileId;

#[test]
fn headers_handshakes_and_encodings() {
    let pass = &splc_passes::words::pipeline()[0];
    let samples = [
        "; splc-ir 1 ir=ssa after=inline-calls@2 level=2 memory=5000 collect-always=true\nb0:\n"
            .repeat(2),
        Offer::of(pass, Place::after("inline-calls")).to_string(),
        "inline-calls@2".to_owned(),
    ];
    damage::fuzz(&samples, |_, text| {
        for dump in dump::split(text, FileId(0)).unwrap_or_default() {
            let header = dump.header.to_string();
            assert!(text.get(dump.bytes).is_some());
            assert_eq!(dump::split(&header, FileId(0)).unwrap()[0].header.to_string(), header);
        }
        if let Ok(offer) = Offer::parse(text) {
            assert_eq!(Offer::parse(&offer.to_string()).ok().map(|it| it.name), Some(offer.name));
        }
        _ = Selector::from(text);
        for mark in [&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff", b"\xe9"] {
            assert!(!decode(&[mark, text.as_bytes()].concat()).contains('\r'));
        }
    });
}
