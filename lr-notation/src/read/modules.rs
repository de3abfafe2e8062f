//! The modules of a crate, with their parts and imports, as far as they show without expanding macros.

use crate::file::File;
use crate::message::LOCATE;
use crate::{load, sources};
use lr_syntax::ast::spelling;
use lr_syntax::cfg::Setting;
use lr_syntax::diagnostic::Diagnostics;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// An index of [`Crate::modules`]. The root is 0.
pub type ModuleId = usize;

/// A module, or a block of code.
#[derive(Default)]
pub struct Module {
    pub parent: Option<ModuleId>,
    pub is_block: bool,
    pub children: BTreeMap<String, ModuleId>,
    /// The body of each `part!`.
    pub parts: BTreeMap<String, TokenStream>,
    /// The path that each `use` gives a name to.
    pub imports: BTreeMap<String, Vec<String>>,
    /// The path before each `::*`.
    pub globs: Vec<Vec<String>>,
    /// Why its file could not be read.
    pub fault: Option<String>,
    /// Its file, as a canonical path.
    file: Option<PathBuf>,
}

/// Where a grammar stands.
pub struct Site<'a> {
    pub path: &'a Path,
    /// Whether no other file may be read.
    pub is_alone: bool,
    /// All of its file.
    pub tokens: TokenStream,
    pub offset: usize,
    pub settings: &'a [Setting],
}

pub struct Crate {
    pub modules: Vec<Module>,
    /// The innermost module around the grammar, if that is in this crate.
    pub home: Option<ModuleId>,
}

/// A module whose items are yet to be read.
struct Pending {
    id: ModuleId,
    tokens: TokenStream,
    /// Where the files of its modules are.
    directory: PathBuf,
    /// What `#[path]` is relative to.
    base: PathBuf,
}

impl Crate {
    /// The crate with the file `root`.
    pub fn read(root: &Path, site: &Site<'_>) -> Self {
        let mut this = Self { modules: vec![Module::default()], home: None };
        let mut pending = Vec::from_iter(this.open(0, root, parent(root), site));
        while let Some(module) = pending.pop() {
            this.scan(module, site, &mut pending);
        }
        this
    }

    fn open(
        &mut self,
        id: ModuleId,
        path: &Path,
        directory: PathBuf,
        site: &Site<'_>,
    ) -> Option<Pending> {
        let file = (!site.is_alone).then(|| path.canonicalize().ok()).flatten();
        let mut ancestors =
            std::iter::successors(self.modules[id].parent, |&it| self.modules[it].parent);
        let tokens = if file.is_some() && ancestors.any(|it| self.modules[it].file == file) {
            Err(format!("{} is a module of itself", path.display()))
        } else if path == site.path || (file.is_some() && file == site.path.canonicalize().ok()) {
            self.home = Some(id);
            Ok(site.tokens.clone())
        } else if site.is_alone {
            Err("a grammar that is typed in the page has no other files; change the file itself"
                .into())
        } else {
            tokens_of(path)
        };
        self.modules[id].file = file;
        let tokens = tokens.map_err(|fault| self.modules[id].fault = Some(fault)).ok()?;
        Some(Pending { id, tokens, directory, base: parent(path) })
    }

    fn scan(&mut self, module: Pending, site: &Site<'_>, pending: &mut Vec<Pending>) {
        use TokenTree::{Group, Ident, Punct};
        let Pending { id, tokens, directory, base } = module;
        let (tokens, mut start) = (Vec::from_iter(tokens), 0);
        for end in 1..=tokens.len() {
            match &tokens[end - 1] {
                Punct(mark) if mark.as_char() == ';' => {}
                Group(group) if group.delimiter() == Delimiter::Brace => {}
                _ => continue,
            }
            let item = &tokens[start..end];
            let keyword = item.iter().position(|it| matches!(it, Ident(word) if word == "use"));
            if keyword.is_some()
                && matches!(item, [.., Punct(mark), Group(_)] if mark.as_char() == ':')
            {
                continue;
            }
            start = end;
            let Attributes { path, is_active } = Attributes::of(item, site.settings);
            let is_around =
                matches!(item, [.., Group(body)] if self.is_around_grammar(id, body, site));
            let mut child = |name: Option<&proc_macro2::Ident>| {
                let child = self.modules.len();
                self.modules.push(Module {
                    parent: Some(id),
                    is_block: name.is_none(),
                    ..Module::default()
                });
                if let Some(name) = name {
                    declare(&mut self.modules[id].children, spelling(name), child, is_active);
                }
                child
            };
            let (child, body, directory, base) = match item {
                [.., Ident(word), Ident(name), Punct(_)] if word == "mod" => {
                    let (child, nested) = (child(Some(name)), directory.join(spelling(name)));
                    let file = match &path {
                        Some(path) => base.join(path),
                        None if nested.join("mod.rs").is_file() => nested.join("mod.rs"),
                        None => nested.with_extension("rs"),
                    };
                    let directory = if path.is_some() { parent(&file) } else { nested };
                    pending.extend(self.open(child, &file, directory, site));
                    continue;
                }
                [.., Ident(word), Ident(name), Group(body)] if word == "mod" => {
                    let nested =
                        path.map_or_else(|| directory.join(spelling(name)), |it| base.join(it));
                    (child(Some(name)), body, nested.clone(), nested)
                }
                [.., Ident(word), Punct(bang), Group(body)]
                | [.., Ident(word), Punct(bang), Group(body), Punct(_)]
                    if bang.as_char() == '!' =>
                {
                    if let Some(name) = part_name(body).filter(|_| word == "part") {
                        declare(&mut self.modules[id].parts, name, body.stream(), is_active);
                    }
                    continue;
                }
                [tree @ .., Punct(_)] if let Some(keyword) = keyword => {
                    self.modules[id].import(&tree[keyword + 1..], is_active);
                    continue;
                }
                [.., Group(body)] if is_around => {
                    (child(None), body, directory.clone(), base.clone())
                }
                _ => continue,
            };
            if is_around {
                self.home = Some(child);
            }
            pending.push(Pending { id: child, tokens: body.stream(), directory, base });
        }
    }

    fn is_around_grammar(&self, parent: ModuleId, body: &Group, site: &Site<'_>) -> bool {
        self.home == Some(parent) && body.span().byte_range().contains(&site.offset)
    }
}

impl Module {
    /// Notes the names that the `tree` of a `use` brings in.
    fn import(&mut self, tree: &[TokenTree], is_active: bool) {
        let mut pending = vec![(Vec::new(), tree.to_vec())];
        while let Some((prefix, list)) = pending.pop() {
            for tree in list.split(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == ',')) {
                let words = tree.iter().filter_map(|it| match it {
                    TokenTree::Ident(word) => Some(spelling(word)),
                    _ => None,
                });
                let mut path: Vec<String> = prefix
                    .iter()
                    .cloned()
                    .chain(words.clone().take_while(|it| it != "as"))
                    .collect();
                if path.len() > 1 {
                    path.pop_if(|last| last == "self");
                }
                match tree.last() {
                    Some(TokenTree::Group(list)) => {
                        pending.push((path, Vec::from_iter(list.stream())))
                    }
                    Some(TokenTree::Punct(_)) => self.globs.push(path),
                    Some(_) => {
                        let name =
                            words.skip_while(|it| it != "as").nth(1).or(path.last().cloned());
                        declare(&mut self.imports, name.unwrap_or_default(), path, is_active);
                    }
                    None => {}
                }
            }
        }
    }
}

/// What `#[cfg]` takes out still counts if nothing else has its name: the grammar may be under the same.
fn declare<T>(names: &mut BTreeMap<String, T>, name: String, meaning: T, is_active: bool) {
    if is_active || !names.contains_key(&name) {
        names.insert(name, meaning);
    }
}

struct Attributes {
    /// `#[path = "…"]`
    path: Option<String>,
    /// Whether each `#[cfg]` holds.
    is_active: bool,
}

impl Attributes {
    fn of(item: &[TokenTree], settings: &[Setting]) -> Self {
        let mut attributes = Self { path: None, is_active: true };
        for pair in item.windows(2) {
            let [TokenTree::Punct(_), TokenTree::Group(group)] = pair else { continue };
            if group.delimiter() != Delimiter::Bracket {
                continue;
            }
            match &Vec::from_iter(group.stream())[..] {
                [TokenTree::Ident(word), _, TokenTree::Literal(path)] if word == "path" => {
                    attributes.path = path.to_string().split('"').nth(1).map(str::to_owned);
                }
                [TokenTree::Ident(word), TokenTree::Group(predicate)] if word == "cfg" => {
                    let predicate = lr_syntax::read_predicate(
                        predicate.stream(),
                        &mut Diagnostics::new(LOCATE),
                    );
                    attributes.is_active &= predicate.is_some_and(|it| it.holds(settings));
                }
                _ => {}
            }
        }
        attributes
    }
}

/// The name in the header `part Name`.
fn part_name(body: &Group) -> Option<String> {
    let is_keyword = |it: &TokenTree| matches!(it, TokenTree::Ident(it) if it == "part");
    match body.stream().into_iter().skip_while(|it| !is_keyword(it)).nth(1)? {
        TokenTree::Ident(name) => Some(spelling(&name)),
        _ => None,
    }
}

fn parent(path: &Path) -> PathBuf {
    path.parent().map(Path::to_owned).unwrap_or_default()
}

fn tokens_of(path: &Path) -> Result<TokenStream, String> {
    let name = path.display().to_string();
    let loaded = load::text(path, None).map_err(|_| format!("cannot read {name}"))?;
    let file = File::new(name, &loaded.text);
    let tokens = file.text.parse().map_err(|error: proc_macro2::LexError| {
        let line = error.span().start().line;
        format!("{}:{line} is not Rust: a bracket, a quote or a comment is unfinished", file.name)
    })?;
    sources::add(file, &tokens, false);
    Ok(tokens)
}
