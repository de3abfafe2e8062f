//! Which names a notation can take.

use crate::file::File;
use std::collections::BTreeSet;

/// Gives out names that differ from one another, and that a notation can take.
pub(crate) struct Names {
    taken: BTreeSet<String>,
    is_allowed: fn(&str) -> bool,
}

impl Names {
    /// By the position of each of `wanted`: itself if that will do, and else the nearest name that
    /// will. Those that will do are served first, so that no one else takes them.
    pub fn assign(is_allowed: fn(&str) -> bool, wanted: &[&str]) -> Vec<String> {
        let mut names = Self { taken: BTreeSet::new(), is_allowed };
        let kept: Vec<bool> = wanted.iter().map(|name| names.take(name)).collect();
        wanted
            .iter()
            .zip(kept)
            .map(|(&name, kept)| if kept { name.into() } else { names.nearest(name) })
            .collect()
    }

    fn take(&mut self, name: &str) -> bool {
        (self.is_allowed)(name) && self.taken.insert(name.into())
    }

    fn nearest(&mut self, name: &str) -> String {
        let name = name
            .replace("$@", "action_")
            .replace('\'', "_prime")
            .replace('+', "_plus")
            .replace('*', "_star")
            .replace('?', "_opt");
        let words = name.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty());
        let stem = words.collect::<Vec<_>>().join("_");
        let stems = [stem.clone(), format!("{stem}_"), format!("symbol_{stem}"), "symbol".into()];
        let stem = stems.into_iter().find(|stem| (self.is_allowed)(stem)).unwrap_or_default();
        let mut candidates = [stem.clone()]
            .into_iter()
            .chain((2..).map(|number| format!("{}_{number}", stem.trim_end_matches('_'))));
        candidates.find(|name| self.take(name)).unwrap_or_default()
    }
}

/// The words that `grammar!` gives a meaning, in a rule or in a list of tokens.
const RESERVED: &[&str] = &["error", "sep", "sep1", "sep_trailing", "sep1_trailing", "gen", "_"];

/// Whether `name` can be that of a rule or a token in a `grammar!`.
pub(crate) fn is_rust_name(name: &str) -> bool {
    !RESERVED.contains(&name)
        && !name.contains(|it: char| it == '#' || it.is_whitespace())
        && syn::parse_str::<syn::Ident>(name).is_ok()
}

/// The name of the `grammar!` that `file` is converted to.
pub(crate) fn grammar_name(file: &File) -> String {
    let stem = std::path::Path::new(&file.name).file_stem().unwrap_or_default().to_string_lossy();
    let words = stem.split(|it: char| !it.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let name: String = words.map(|word| word[..1].to_uppercase() + &word[1..]).collect();
    if is_rust_name(&name) && !file.name.starts_with('<') { name } else { "Converted".into() }
}

/// Whether `text` is the empty string wherever it stands.
pub fn is_epsilon(text: &str) -> bool {
    let is_letter = text.chars().count() == 1 && "εϵɛ𝛆𝜀𝜺𝝴𝞮𝛜𝜖𝝐𝞊𝟄ᵋ".contains(text);
    is_letter || text == "eps" || text == "epsilon"
}
