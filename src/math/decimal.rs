//! Plain decimals, read with integers alone. `f64`'s parser would add a 10 KB table to the page.

use super::powi;

/// `digits` times ten to the `exponent`.
#[derive(Clone, Copy)]
pub struct Decimal {
    digits: u64,
    exponent: i32,
}

impl Decimal {
    /// Reads `25`, `0.25` or `2.5e4`. There is no minus sign, and at most 19 significant digits.
    pub fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat().parse().ok().filter(|_| !fraction.starts_with('+'))?;
        Some(Self { digits, exponent: exponent.parse::<i32>().ok()?.checked_sub(fraction.len() as i32)? })
    }

    /// `None` if it has a fraction or is too large.
    pub fn whole(self) -> Option<u64> {
        let scale = 10_u64.checked_pow(self.exponent.unsigned_abs())?;
        match self.exponent {
            0.. => self.digits.checked_mul(scale),
            _ => self.digits.is_multiple_of(scale).then(|| self.digits / scale),
        }
    }

    /// The last bits may differ from the nearest `f64`'s.
    pub fn roughly(self) -> f64 {
        let scale = powi(10.0, self.exponent.unsigned_abs());
        if self.exponent < 0 { self.digits as f64 / scale } else { self.digits as f64 * scale }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_exact_in_any_form() {
        let whole = |text| Decimal::parse(text)?.whole();
        for text in ["25000", "+25000", "25000.", "25000.00", "2.5e4", "2.5E+04", ".25e5", "250000e-1"] {
            assert_eq!(whole(text), Some(25_000), "{text}");
        }
        assert_eq!(whole("9007199254740993.0"), Some((1 << 53) + 1));
        for text in
            ["", ".", "e4", "1e", "-1", "2.5", "1e-1", "1e20", "1.0.0", ".+5e2", "1.0e-2147483648", "inf"]
        {
            assert_eq!(whole(text), None, "{text}");
        }
    }

    #[test]
    fn short_fractions_agree_with_the_standard_parser() {
        for text in ["0.001", "0.25", "1", "1.5", "1e3", "33e-3"] {
            assert_eq!(Decimal::parse(text).map(Decimal::roughly), text.parse().ok());
        }
    }
}
