//! Decimal numbers as cut files want them: no exponent, no trailing zeros and no negative zero.

use std::fmt;

/// A value and its most decimal places.
#[derive(Clone, Copy)]
pub struct Decimal(pub f64, pub u32);

impl Decimal {
    /// The value that a reader will get back.
    pub fn rounded(self) -> f64 {
        let scale = 10_u64.pow(self.1) as f64;
        (self.0 * scale).round() / scale
    }
}

impl fmt::Display for Decimal {
    // Integer digits are several times faster than the standard library's exact float formatting.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scale = 10_u64.pow(self.1);
        let scaled = (self.0.abs() * scale as f64).round();
        if scaled > 1e18 {
            return write!(formatter, "{}", self.0);
        }
        let (whole, mut fraction, mut places) = (scaled as u64 / scale, scaled as u64 % scale, self.1 as usize);
        let sign = if self.0 < 0.0 && scaled > 0.0 { "-" } else { "" };
        if fraction == 0 {
            return write!(formatter, "{sign}{whole}");
        }
        while fraction.is_multiple_of(10) {
            (fraction, places) = (fraction / 10, places - 1);
        }
        write!(formatter, "{sign}{whole}.{fraction:0places$}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_the_shortest_plain_form() {
        let cases = [
            (1.5, "1.5"),
            (-0.00004, "0"),
            (-0.00006, "-0.0001"),
            (12.0, "12"),
            (0.99996, "1"),
            (3.05, "3.05"),
        ];
        for (value, text) in cases {
            assert_eq!(Decimal(value, 4).to_string(), text);
        }
    }
}
