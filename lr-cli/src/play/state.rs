//! What `lr play` keeps between runs, in the user's state folder.
//!
//! A *draft* is what was typed in the page: a folder with `grammar.txt` and `input.txt`. The draft of a
//! followed file has no `grammar.txt` for as long as only its input was typed.
//!
//! Several pages may have one draft open. So each says which *revision* it has changed, and if the
//! draft has been changed since, its text goes to a new one. Nothing is overwritten unseen.

use lr_notation::decode::{Hint, decode};
use serde_json::{Value, json};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::string::FromUtf8Error;
use std::{env, fs};

const GRAMMAR: &str = "grammar.txt";
const INPUT: &str = "input.txt";
/// The ports that were served on, one to a line.
const PORTS: &str = "ports.txt";
const MOST_PORTS: usize = 8;
const LONGEST_NAME: usize = 100;

/// The folder in which the drafts are.
pub struct State {
    pub folder: PathBuf,
}

#[derive(Hash, PartialEq)]
pub struct Draft {
    pub grammar: Option<String>,
    pub input: String,
}

impl Draft {
    fn revision(&self) -> String {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        format!("{:016x}", hasher.finish())
    }
}

/// Whether a draft may have this `name`. It cannot lead out of the folder.
pub fn is_name(name: &str) -> bool {
    (1..=LONGEST_NAME).contains(&name.len())
        && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'-')
}

/// What the names of the drafts of a followed `file` begin with.
pub fn name_for(file: &Path) -> String {
    let path = file.canonicalize().unwrap_or_else(|_| file.into());
    // FNV-1a, since the standard hash may differ from one build to the next.
    let step = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let hash = path.as_os_str().as_encoded_bytes().iter().fold(0x811c_9dc5, step);
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = name.replace(|it: char| !it.is_ascii_alphanumeric(), "-");
    format!("{name:.40}-{hash:08x}")
}

impl State {
    pub fn locate() -> io::Result<Self> {
        let variable = |name| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
        let home = variable("XDG_STATE_HOME")
            .or_else(|| variable("LOCALAPPDATA"))
            .or_else(|| Some(env::home_dir()?.join(".local/state")))
            .ok_or_else(|| io::Error::other("there is no folder for drafts; set XDG_STATE_HOME"))?;
        Ok(Self { folder: home.join("lr").join("play") })
    }

    /// The names of the drafts, the latest first. Each says whether it has a grammar.
    pub fn list(&self) -> io::Result<Value> {
        let mut drafts = Vec::new();
        for entry in if_found(fs::read_dir(&self.folder))?.into_iter().flatten() {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if is_name(&name) && entry.path().join(INPUT).is_file() {
                let saved = entry.path().join(INPUT).metadata()?.modified()?;
                drafts.push((saved, name, entry.path().join(GRAMMAR).is_file()));
            }
        }
        drafts.sort();
        let describe = |(_, name, has_grammar)| json!({"name": name, "hasGrammar": has_grammar});
        Ok(drafts.into_iter().rev().map(describe).collect())
    }

    /// The draft as the page takes it, or null.
    pub fn open(&self, name: &str) -> io::Result<Value> {
        Ok(json!(self.read(name)?.map(|it| {
            json!({"name": name, "revision": it.revision(), "grammar": it.grammar, "input": it.input})
        })))
    }

    /// Saves `draft` as `name` if that is free or has the `revision`, and else under a new name. Gives
    /// its name and its revision.
    pub fn save(&self, name: &str, revision: Option<&str>, draft: &Draft) -> io::Result<Value> {
        self.create()?;
        // Another `lr play` may be saving too.
        let lock = fs::File::create(self.folder.join(".lock"))?;
        lock.lock()?;
        let mut free = name.to_owned();
        for number in 2.. {
            match self.read(&free)? {
                Some(it) if free == name && Some(&*it.revision()) == revision => break,
                Some(it) if it != *draft => free = format!("{name:.90}-{number}"),
                _ => break,
            }
        }
        let folder = self.folder.join(&free);
        fs::create_dir_all(&folder)?;
        match &draft.grammar {
            Some(grammar) => replace(&folder.join(GRAMMAR), grammar)?,
            None => if_found(fs::remove_file(folder.join(GRAMMAR)))?.unwrap_or_default(),
        }
        replace(&folder.join(INPUT), &draft.input)?;
        Ok(json!({"name": free, "revision": draft.revision()}))
    }

    /// A browser keeps what could not be saved by the page's port. So an earlier port is used again.
    pub fn ports(&self) -> Vec<u16> {
        let text = fs::read_to_string(self.folder.join(PORTS)).unwrap_or_default();
        text.lines().filter_map(|it| it.parse().ok()).take(MOST_PORTS).collect()
    }

    pub fn remember_port(&self, port: u16) -> io::Result<()> {
        let known = self.ports();
        if known.contains(&port) || known.len() == MOST_PORTS {
            return Ok(());
        }
        self.create()?;
        let mut file =
            fs::File::options().append(true).create(true).open(self.folder.join(PORTS))?;
        file.write_all(format!("{port}\n").as_bytes())
    }

    fn create(&self) -> io::Result<()> {
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&self.folder)
    }

    /// The user may have saved the files with an editor, so they need not be UTF-8.
    fn read(&self, name: &str) -> io::Result<Option<Draft>> {
        let text = |file| {
            let path = self.folder.join(name).join(file);
            let decode = |error: FromUtf8Error| decode(error.as_bytes(), Hint::Unicode).text;
            let bytes = if_found(fs::read(path))?;
            io::Result::Ok(bytes.map(|it| String::from_utf8(it).unwrap_or_else(decode)))
        };
        let (grammar, input) = (text(GRAMMAR)?, text(INPUT)?);
        let exists = grammar.is_some() || input.is_some();
        Ok(exists.then(|| Draft { grammar, input: input.unwrap_or_default() }))
    }
}

fn if_found<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

/// If the process is ended meanwhile, the file has its old text or its new one.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let new = path.with_extension("new");
    fs::write(&new, text)?;
    fs::rename(new, path)
}
