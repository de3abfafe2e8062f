//! The values of numeric literals, whose form the lexer has checked.

use super::builder::Builder;
use crate::ast::{BigInt, Digits, Literal};
use std::ops::Range;

/// An `f64` holds any integer of this many decimal digits exactly.
const EXACT_DIGITS: usize = 15;

#[inline]
pub fn integer(text: &str) -> f64 {
    if text.len() > EXACT_DIGITS {
        return decimal(text);
    }
    let digits = text.bytes().filter(u8::is_ascii_digit);
    digits.fold(0, |value, digit| 10 * value + i64::from(digit - b'0')) as f64
}

pub fn decimal(text: &str) -> f64 {
    text.parse().or_else(|_| text.replace('_', "").parse()).unwrap_or(f64::NAN)
}

pub fn non_decimal(text: &str) -> f64 {
    in_power_of_two(split_radix(text))
}

fn split_radix(text: &str) -> Digits<'_> {
    match text.as_bytes().get(1) {
        Some(b'b' | b'B') => Digits { text: &text[2..], radix: 2 },
        Some(b'o' | b'O') => Digits { text: &text[2..], radix: 8 },
        Some(b'x' | b'X') => Digits { text: &text[2..], radix: 16 },
        _ => Digits { text, radix: 10 },
    }
}

/// The nearest `f64`. Digits that do not fit into 64 bits count only for breaking a tie.
fn in_power_of_two(Digits { text, radix }: Digits<'_>) -> f64 {
    let mut leading: u64 = 0;
    let mut scale = 1.0;
    for digit in text.chars().filter_map(|it| it.to_digit(radix)) {
        match leading.checked_mul(radix.into()) {
            Some(shifted) => leading = shifted + u64::from(digit),
            None => {
                leading |= u64::from(digit != 0);
                scale *= f64::from(radix);
            }
        }
    }
    leading as f64 * scale
}

impl<'a> Builder<'a> {
    pub fn big_integer(&self, text: &'a str) -> Literal<'a> {
        Literal::BigInt(BigInt(self.node(split_radix(text.trim_end_matches('n')))))
    }

    /// A number with a leading zero. It is octal if its digits allow that.
    pub fn legacy_number(&mut self, span: Range<usize>, text: &str) -> Literal<'a> {
        self.sloppy.note(span, "a number in strict code cannot begin with a zero");
        let is_octal = text.chars().all(|it| it.is_digit(8));
        Literal::Number(if is_octal {
            in_power_of_two(Digits { text, radix: 8 })
        } else {
            decimal(text)
        })
    }
}
