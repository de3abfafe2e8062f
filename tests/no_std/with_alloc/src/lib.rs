//! Lists, recovery, trees and LOGICAL need only `alloc`.

#![no_std]

extern crate alloc;

lr_macro::grammar! {
    grammar Words;
    pub rule words -> alloc::vec::Vec<&'input str> { sep<r"\w+", ","> }
}

pub fn count(text: &str) -> [Option<usize>; 4] {
    [
        Words::words().parse(text).ok().map(|words| words.len()),
        Words::words().recover(text).value.map(|words| words.len()),
        Words::words().tree(text).ok().map(|tree| tree.nodes().len()),
        logical::compile(text).ok().map(|program| program.variables().len()),
    ]
}
