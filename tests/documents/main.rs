//! Documents, and the ways around a tree.

mod anchors;
mod distant;
mod editing;
mod languages;
mod navigation;
mod properties;
