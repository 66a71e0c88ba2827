//! The range of integers, and the text of doubles.

/// The integers of a dynamically typed program.
pub const INTEGERS: std::ops::Range<i32> = -(1 << 30)..1 << 30;

/// The integer that `double` is normalised to, if any.
pub fn whole(double: f64) -> Option<i32> {
    Some(double as i32)
        .filter(|&integer| INTEGERS.contains(&integer) && f64::from(integer) == double)
}

/// What C's `%g` writes, except that NaN has no sign.
pub fn text(double: f64) -> String {
    const DIGITS: i32 = 6;
    let scientific = format!("{double:.*e}", DIGITS as usize - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return scientific.to_lowercase();
    };
    let exponent: i32 = exponent.parse().unwrap_or_default();
    if (-4..DIGITS).contains(&exponent) {
        trimmed(&format!("{double:.*}", (DIGITS - 1 - exponent) as usize)).to_owned()
    } else {
        format!("{}e{exponent:+03}", trimmed(mantissa))
    }
}

/// The double nearest to a decimal text, or NaN if it is not one.
pub fn parse(text: &[u8]) -> f64 {
    str::from_utf8(text).ok().and_then(|text| text.parse().ok()).unwrap_or(f64::NAN)
}

fn trimmed(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}

#[cfg(test)]
mod tests {
    #[test]
    fn doubles_are_written_as_in_c() {
        let doubles = [0.0, 2.5, 1e-4, 1e-5, 123456.7, 999999.5, 1e5, -1.5e300, f64::NAN, -1. / 0.];
        let texts = "0 2.5 0.0001 1e-05 123457 1e+06 100000 -1.5e+300 nan -inf";
        assert_eq!(doubles.map(super::text).join(" "), texts);
    }
}
