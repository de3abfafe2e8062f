//! Documents, and the ways around a tree.

mod editing;
mod languages;
mod navigation;
mod properties;
