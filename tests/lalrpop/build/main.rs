//! Makes `NAME.rs` of each grammar with LALRPOP, and `NAME_lr.rs` with lr.
//!
//! The grammars are those in `grammars`, and random ones. `GRAMMAR_SEED` chooses other random
//! grammars, which are left in `OUT_DIR` as `random/random_SEED.lalrpop`.

mod random;

use lr_notation::file::File;
use lr_notation::lalrpop::{convert, Options};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

const RANDOM_GRAMMARS: u64 = 24;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    println!("cargo::rerun-if-changed=grammars");
    println!("cargo::rerun-if-env-changed=GRAMMAR_SEED");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    with_lalrpop(Path::new("grammars"), &out)?;
    for entry in fs::read_dir("grammars")? {
        let path = entry?.path();
        let converted = with_lr(&path)?.unwrap_or_else(|refusal| panic!("{refusal}"));
        fs::write(converted_path(&path, &out), converted)?;
    }
    random_grammars(&out)
}

/// Writes `random.rs`, which lists the grammars that both tools take.
fn random_grammars(out: &Path) -> Outcome {
    let first: u64 = env::var("GRAMMAR_SEED").map_or(Ok(0), |it| it.parse())?;
    let folder = out.join("random");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir(&folder)?;
    let mut names = Vec::new();
    for seed in first..first + RANDOM_GRAMMARS {
        let name = format!("random_{seed}");
        let path = folder.join(&name).with_extension("lalrpop");
        fs::write(&path, random::grammar(seed))?;
        match with_lr(&path)? {
            Ok(converted) => {
                fs::write(converted_path(&path, out), converted)?;
                names.push(name);
            }
            Err(refusal) if refusal.contains("cannot be kept") => fs::remove_file(&path)?,
            Err(fault) => panic!("{fault}"),
        }
    }
    with_lalrpop(&folder, out)?;
    let words = random::WORDS;
    let texts = random::texts();
    let call = format!("random!({RANDOM_GRAMMARS}, {words:?}, {texts:?}, {});", names.join(" "));
    Ok(fs::write(out.join("random.rs"), call)?)
}

/// Only for a folder does LALRPOP read Cargo's features, as it does in a user's build script.
fn with_lalrpop(folder: &Path, out: &Path) -> Outcome {
    lalrpop::Configuration::new().set_out_dir(out).process_dir(folder)
}

/// The converted grammar, or else lr's messages.
fn with_lr(path: &Path) -> Outcome<Result<String, String>> {
    let file = File::new(path.display().to_string(), &fs::read_to_string(path)?);
    let options = Options { api: Some("0.23".parse()?), allows_unused: true };
    let mut messages = Vec::new();
    let converted = convert(&file, options, &mut messages).map(|it| it.text);
    Ok(converted.ok_or_else(|| messages.iter().map(|it| it.render(Some(&file))).collect()))
}

fn converted_path(path: &Path, out: &Path) -> PathBuf {
    out.join(format!("{}_lr.rs", path.file_stem().unwrap_or_default().display()))
}
