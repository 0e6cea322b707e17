//! A fingerprint of numbers or text (64-bit FNV-1a). It detects change; it is no signature.

#[derive(Clone)]
pub struct Digest(u64);

impl Default for Digest {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Digest {
    pub fn add_bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }

    /// Targets disagree on the sign of zero and the payload of NaN, so each gets one form.
    pub fn add_numbers(&mut self, numbers: &[f64]) {
        for &number in numbers {
            let bits = if number.is_nan() { 0x7ff8 << 48 } else { (number + 0.0).to_bits() };
            self.add_bytes(&bits.to_le_bytes());
        }
    }

    pub fn bits(&self) -> u64 {
        self.0
    }

    pub fn hex(&self) -> String {
        format!("{:016x}", self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_the_published_fnv_vector() {
        let mut digest = Digest::default();
        digest.add_bytes(b"foobar");
        assert_eq!(digest.hex(), "85944171f73967e8");
    }

    #[test]
    fn zero_and_nan_have_one_form() {
        let (mut plain, mut negated) = (Digest::default(), Digest::default());
        plain.add_numbers(&[0.0, f64::NAN]);
        negated.add_numbers(&[-0.0, -f64::NAN]);
        assert_eq!(plain.hex(), negated.hex());
    }
}
