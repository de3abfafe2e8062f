//! The Lua server under a real editor, set up by the lines in the manual.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

#[test]
#[ignore = "needs Neovim"]
fn neovim_shows_and_fixes_a_mistake_jumps_renames_completes_and_lists_symbols() {
    let home = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lua-neovim");
    fs::create_dir_all(&home).unwrap();
    let manual = include_str!("../../../../docs/language-server.md");
    let set_up = manual.split("```").find_map(|it| it.strip_prefix("lua")).unwrap();
    fs::write(home.join("init.lua"), set_up).unwrap();
    fs::write(home.join("session.lua"), include_str!("session.lua")).unwrap();
    fs::write(home.join("a.lua"), "local function twice(value)\n  return 2 * value\nend\n")
        .unwrap();

    let mut paths = vec![Path::new(env!("CARGO_BIN_EXE_lua-server")).parent().unwrap().to_owned()];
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
        fs::read_to_string(home.join("a.lua")).unwrap(),
        "local function double(value)\n  return 2 * value\nend\nprint(double(1))\nprint(double)\n"
    );
}
