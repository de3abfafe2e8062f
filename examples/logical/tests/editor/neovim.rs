//! `logical lsp` under a real editor, set up by the lines in the manual.

use crate::support::{LOGICAL, scratch};
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

#[test]
#[ignore = "needs Neovim"]
fn neovim_shows_a_mistake_completes_renames_and_formats() {
    let (home, package) = (scratch("neovim"), Path::new(env!("CARGO_MANIFEST_DIR")));
    let manual = fs::read_to_string(package.join("../../docs/logical.md")).unwrap();
    let set_up = manual.split("```").find_map(|it| it.strip_prefix("lua")).unwrap();
    fs::write(home.join("init.lua"), set_up).unwrap();
    fs::write(home.join("session.lua"), include_str!("session.lua")).unwrap();
    fs::write(home.join("a.logical"), "VAR a,vote:LOGICAL;\r\nBEGIN READ(a);\r\nEND\r\n").unwrap();

    let mut paths = vec![Path::new(LOGICAL).parent().unwrap().to_owned()];
    paths.extend(env::split_paths(&env::var_os("PATH").unwrap()));
    let output = Command::new("nvim")
        .args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile session.lua"])
        .env("PATH", env::join_paths(paths).unwrap())
        .envs(["CACHE", "CONFIG", "DATA", "STATE"].map(|it| (format!("XDG_{it}_HOME"), &home)))
        .current_dir(&home)
        .stdin(Stdio::null())
        .output()
        .expect("`nvim` is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(
        fs::read_to_string(home.join("a.logical")).unwrap(),
        "VAR a, winner: LOGICAL;\r\nBEGIN\r\n    READ(a);\r\n    winner = NOT a;\r\n    WRITE(winner);\r\nEND\r\n"
    );
}
