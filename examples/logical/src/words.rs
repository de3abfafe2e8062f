//! What a name may be.

/// The most letters in a name.
const LONGEST: usize = 11;

/// Why a word is neither a name nor a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WordFault {
    /// It is a number other than `0` and `1`.
    #[error("the only constants are 0 and 1")]
    Number,
    /// It has a digit.
    #[error("a name is made of Latin letters, and this has the digit {0}")]
    Digit(char),
    /// It has some other character.
    #[error("a name is made of Latin letters, and this has {}{:?} (U+{:04X})", script(*.0), .0, u32::from(*.0))]
    Character(char),
    /// It has this many letters, which is too many.
    #[error("a name has at most {LONGEST} letters, and this has {0}")]
    TooLong(usize),
}

/// Names the scripts whose letters can pass for Latin ones.
fn script(character: char) -> &'static str {
    match character {
        '\u{0370}'..='\u{03FF}' => "the Greek letter ",
        '\u{0400}'..='\u{052F}' => "the Cyrillic letter ",
        _ => "",
    }
}

/// `word`, if it is a name.
pub fn check(word: &str) -> Result<&str, WordFault> {
    match word.chars().find(|character| !character.is_ascii_alphabetic()) {
        Some(_) if word.bytes().all(|byte| byte.is_ascii_digit()) => Err(WordFault::Number),
        Some(digit @ '0'..='9') => Err(WordFault::Digit(digit)),
        Some(other) => Err(WordFault::Character(other)),
        None if word.len() > LONGEST => Err(WordFault::TooLong(word.len())),
        None => Ok(word),
    }
}

/// `word`, cut to a length that suits a message.
pub fn excerpt(word: &str) -> alloc::string::String {
    match word.char_indices().nth(40) {
        Some((end, _)) => alloc::format!("{}…", &word[..end]),
        None => word.into(),
    }
}
