//! The few numbers of a repair's cost that are not counted from text.
//!
//! `benches/run refit` fits them to mistakes whose right repair is known.

/// How unlikely something is: −log₂ of its probability, in tenths of a bit.
pub type Cost = i32;

pub const BIT: Cost = 10;

/// What each kind of slip costs, and each fault of layout.
#[derive(Clone, Copy, Debug)]
pub struct Weights {
    /// A closer, a separator or a word such as `then` was left out.
    pub omitted_mark: Cost,
    /// Any other token was left out.
    pub omitted: Cost,
    /// An opener was left out above an indented line.
    pub unopened_block: Cost,
    /// This is taken off if an extra token stands in its place.
    pub replaced: Cost,
    /// The text breaks off: the rest of a token is missing, or the goal after an omitted token.
    pub broken_off: Cost,
    /// A closer is missing later on the line of another slip.
    pub left_open: Cost,
    /// A mark is too many.
    pub extra_mark: Cost,
    /// A word or a value is too many.
    pub extra_word: Cost,
    /// So is the next token on its line.
    pub further_extra: Cost,
    /// A token was typed twice.
    pub doubled: Cost,
    /// Text is no token, a word is alone on its line, nothing stands between two separators, or a
    /// scanner's opener or closer is too many.
    pub obvious: Cost,
    /// A word is nearly a keyword.
    pub misspelt: Cost,
    /// A token is spelt as in another language.
    pub foreign: Cost,
    /// A token was taken for another that is a little like it.
    pub confused: Cost,
    /// A keyword was used as a name.
    pub reserved: Cost,
    /// For each doubling of the tokens between a slip and its error.
    pub distance: Cost,
    /// Another error, or a `#[mistake]`, comes soon after the repair.
    pub relapse: Cost,
    /// A line is indented too little for the phrase that it is in.
    pub misplaced: Cost,
    /// A line does not stand under the one that it belongs with.
    pub askew: Cost,
    /// The most that the white space between two tokens can cost.
    pub odd_spacing: Cost,
}

/// The weights of every model.
pub const WEIGHTS: Weights = Weights {
    omitted_mark: 60,
    omitted: 90,
    unopened_block: 25,
    replaced: 25,
    broken_off: 22,
    left_open: 40,
    extra_mark: 90,
    extra_word: 120,
    further_extra: 65,
    doubled: 35,
    obvious: 50,
    misspelt: 10,
    foreign: 50,
    confused: 120,
    reserved: 150,
    distance: 6,
    relapse: 240,
    misplaced: 120,
    askew: 30,
    odd_spacing: 90,
};
