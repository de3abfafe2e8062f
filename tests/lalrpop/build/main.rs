//! Makes `NAME.rs` of each grammar with LALRPOP, and `NAME_lr.rs` with lr.

use lr_notation::file::File;
use lr_notation::lalrpop::{convert, Options};
use std::path::PathBuf;

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(std::env::var("OUT_DIR").unwrap());
    lalrpop::Configuration::new().set_out_dir(&out).process_dir("grammars").unwrap();
    for path in std::fs::read_dir("grammars").unwrap().map(|it| it.unwrap().path()) {
        let file = File::new(path.display().to_string(), &std::fs::read_to_string(&path).unwrap());
        let (options, mut messages) =
            (Options { api: "0.23".parse().ok(), allows_unused: true }, Vec::new());
        let Some(converted) = convert(&file, options, &mut messages) else {
            panic!("{}", String::from_iter(messages.iter().map(|it| it.render(Some(&file)))));
        };
        let name = format!("{}_lr.rs", path.file_stem().unwrap().to_string_lossy());
        std::fs::write(out.join(name), converted.text).unwrap();
    }
}
