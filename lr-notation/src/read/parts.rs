//! Follows a grammar's `use` to a part in the same crate.

use super::modules::{Crate, ModuleId, Site};
use crate::file::File;
use lr_syntax::ast::spelling;
use lr_syntax::cfg::{Condition, Setting};
use lr_syntax::parts::{Part, Parts, Use};
use proc_macro2::TokenStream;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// The most imports that are followed, each inside the last.
const IMPORT_DEPTH: usize = 64;

/// The parts of the crate that a grammar is in. No other file is read until one is wanted.
pub struct CrateParts<'a> {
    site: Site<'a>,
    tree: Option<Crate>,
}

impl<'a> CrateParts<'a> {
    /// For the grammar at `offset` in `file`, which has `tokens`.
    pub fn new(
        file: &'a File,
        tokens: TokenStream,
        offset: usize,
        settings: &'a [Setting],
    ) -> Self {
        Self {
            site: Site {
                path: file.name.as_ref(),
                is_alone: file.is_alone,
                tokens,
                offset,
                settings,
            },
            tree: None,
        }
    }
}

impl Parts for CrateParts<'_> {
    fn holds(&mut self, condition: &Condition) -> bool {
        condition.predicate.holds(self.site.settings)
    }

    fn find(&mut self, wanted: &Use) -> Result<Part, String> {
        let site = &self.site;
        let tree = self.tree.get_or_insert_with(|| {
            let roots = if site.is_alone { Vec::new() } else { roots(site.path) };
            let mut crates = roots.into_iter().map(|root| Crate::read(&root, site));
            crates.find(|it| it.home.is_some()).unwrap_or_else(|| Crate::read(site.path, site))
        });
        let path: Vec<String> = wanted.segments.iter().map(spelling).collect();
        let mut search =
            Search { tree, open: Vec::new(), failed: BTreeSet::new(), is_too_deep: false };
        let Found { module, name } = search.path(tree.home.unwrap_or(0), &path, Kind::Part)?;
        Ok(Part { id: format!("{module} {name}"), body: tree.modules[module].parts[&name].clone() })
    }
}

/// The other files that may be the root of the crate of `file`, the likeliest first.
fn roots(file: &Path) -> Vec<PathBuf> {
    let Ok(file) = file.canonicalize() else { return Vec::new() };
    let is_package = |directory: &Path| directory.join("Cargo.toml").is_file();
    let package = file.ancestors().find(|it| is_package(it));
    let (mut roots, mut targets) = (Vec::new(), Vec::new());
    for directory in file.ancestors().skip(1) {
        roots.extend(["lib.rs", "main.rs"].map(|name| directory.join(name)));
        // Each file in these is a crate.
        if ["bin", "tests", "examples", "benches"].iter().any(|name| directory.ends_with(name)) {
            let files = directory.read_dir().into_iter().flatten().flatten().map(|it| it.path());
            targets.extend(files.filter(|it| it.extension().is_some_and(|it| it == "rs")));
        }
        if package == Some(directory) {
            roots.extend(["src/lib.rs", "src/main.rs"].map(|name| directory.join(name)));
            break;
        }
    }
    targets.sort();
    let here = std::env::current_dir().and_then(|it| it.canonicalize()).unwrap_or_default();
    let all = roots.into_iter().chain(targets).filter(|it| it.is_file() && *it != file);
    all.map(|it| it.strip_prefix(&here).unwrap_or(&it).to_owned()).collect()
}

/// Modules and parts have a namespace each.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Module,
    Part,
}

/// A module, or the part called `name` in it.
struct Found {
    module: ModuleId,
    name: String,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Query {
    module: ModuleId,
    name: String,
    kind: Kind,
}

struct Search<'a> {
    tree: &'a Crate,
    /// The names whose imports are being followed. Imports may form a cycle.
    open: Vec<Query>,
    failed: BTreeSet<Query>,
    /// Whether an import was not followed, as it lay past [`IMPORT_DEPTH`].
    is_too_deep: bool,
}

impl Search<'_> {
    fn path(&mut self, from: ModuleId, path: &[String], kind: Kind) -> Result<Found, String> {
        let modules = &self.tree.modules;
        let outwards = |from| std::iter::successors(from, |&it: &ModuleId| modules[it].parent);
        let named = |from| outwards(from).find(|&it| !modules[it].is_block);
        let mut found = Found { module: from, name: String::new() };
        for (index, name) in path.iter().enumerate() {
            let kind = if index + 1 == path.len() { kind } else { Kind::Module };
            let module = match (&name[..], kind) {
                ("crate", Kind::Module) => Some(0),
                ("self", Kind::Module) => named(Some(found.module)),
                ("super", Kind::Module) => {
                    named(Some(found.module)).and_then(|it| named(modules[it].parent))
                }
                _ => None,
            };
            let next = match module {
                Some(module) => Some(Found { module, name: String::new() }),
                None => self.name(Query { module: found.module, name: name.clone(), kind }),
            };
            found = next.ok_or_else(|| {
                if self.is_too_deep {
                    return format!("its imports lead to further ones; the limit is {IMPORT_DEPTH} in a row");
                }
                let what = if kind == Kind::Part { "part" } else { "module" };
                let place = if index == 0 { "here".into() } else { format!("in `{}`", path[..index].join("::")) };
                modules[found.module].fault.clone().unwrap_or_else(|| {
                    format!("`lr` sees no {what} `{name}` {place}; it does not expand macros or read other crates")
                })
            })?;
        }
        Ok(found)
    }

    fn name(&mut self, query: Query) -> Option<Found> {
        let Query { module: id, name, kind } = query.clone();
        let module = &self.tree.modules[id];
        let declared = match kind {
            Kind::Module => module.children.get(&name).copied(),
            Kind::Part => module.parts.contains_key(&name).then_some(id),
        };
        if let Some(module) = declared {
            return Some(Found { module, name });
        }
        if self.open.len() == IMPORT_DEPTH {
            self.is_too_deep = true;
            return None;
        }
        if self.open.contains(&query) || self.failed.contains(&query) {
            return None;
        }
        self.open.push(query);
        let globs =
            module.globs.iter().map(|glob| [&glob[..], std::slice::from_ref(&name)].concat());
        let mut paths = module.imports.get(&name).cloned().into_iter().chain(globs);
        let found = paths.find_map(|path| self.path(id, &path, kind).ok()).or_else(|| {
            let outer = module.parent.filter(|_| module.is_block)?;
            self.name(Query { module: outer, name: name.clone(), kind })
        });
        self.failed.extend(self.open.pop().filter(|_| found.is_none()));
        found
    }
}
