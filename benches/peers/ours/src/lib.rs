//! This project, used as its manual would have it.

mod calc;
mod json;
mod mini;

pub use mini::Mini;

use workloads::{Json, mini::Block};

pub fn json(text: &str) -> Option<Json<'_>> {
    json::JsonGrammar::value().parse(text).ok()
}

pub fn calc(text: &str) -> Option<u64> {
    calc::Calc::program().parse(text).ok()
}

pub fn mini(text: &str) -> Option<Block<'_>> {
    mini::Mini::block().parse(text).ok()
}
