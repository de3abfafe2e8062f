//! The values of numbers, whose form the tokens' patterns have checked.

use super::builder::{Builder, Checked};
use crate::ast::{BigInt, Constant};
use num_bigint::BigUint;

/// Python's own limit, as decimal digits take quadratic time to convert.
const MOST_DECIMAL_DIGITS: usize = 4300;

impl Builder<'_> {
    pub fn integer(&mut self, text: &str) -> Checked<Constant> {
        let (radix, digits) = match text.as_bytes() {
            [b'0', b'x' | b'X', digits @ ..] => (16, digits),
            [b'0', b'o' | b'O', digits @ ..] => (8, digits),
            [b'0', b'b' | b'B', digits @ ..] => (2, digits),
            digits => (10, digits),
        };
        let digits = digits.iter().filter_map(|&byte| char::from(byte).to_digit(radix));
        let append = |value: u64, digit| value.checked_mul(radix.into())?.checked_add(digit);
        if let Some(value) = digits.clone().map(u64::from).try_fold(0, append) {
            return Ok(Constant::Int(value));
        }
        let digits: Vec<u8> = digits.map(|digit| digit as u8).collect();
        if radix == 10 && digits.len() > MOST_DECIMAL_DIGITS {
            return Err("a decimal integer may have at most 4300 digits");
        }
        let integers = &mut self.module.integers;
        integers.push(BigUint::from_radix_be(&digits, radix).ok_or("this is no integer")?);
        Ok(Constant::BigInt(BigInt(integers.len() as u32 - 1)))
    }

    /// The value of a float, or of an imaginary number without its `j`.
    pub fn float(&self, text: &str) -> Checked<f64> {
        text.parse().or_else(|_| text.replace('_', "").parse()).map_err(|_| "this is no number")
    }
}
