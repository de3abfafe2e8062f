//! The tool against the rules of scope in section 3.5 of the reference manual.

use std::process::{Command, Output};

fn run(file: &str, source: &str) -> Output {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(folder.join(file), source).unwrap();
    Command::new(env!("CARGO_BIN_EXE_unused-locals"))
        .current_dir(folder)
        .arg(file)
        .output()
        .unwrap()
}

#[test]
fn names_resolve_as_in_lua() {
    for (source, expected) in [
        ("local a, b = 1, 2 return b", "a"),
        ("local a = a", "a"),
        ("local a local a = a return a", ""),
        ("do local a end return a", "a"),
        ("local function f() f() end", ""),
        ("local f = function() f() end", "f"),
        ("repeat local a until a", ""),
        ("while a do local a end", "a"),
        ("for i = i, 2 do end for k, v in k do v() end", "i k"),
        ("local a, b a, b.c = 1, 2", "a"),
        ("local a, b, c return { a = t.b, t:c() }", "a b c"),
        ("local t, f function t.g(x, y) return y end function f() end", "f x"),
        ("local self function t:m() return self end", "self"),
        ("local _, _a, b <close>, c <const> = f()", "c"),
    ] {
        let output = run("scopes.lua", source);
        let text = String::from_utf8(output.stdout).unwrap();
        let names = Vec::from_iter(text.split('`').skip(1).step_by(2));
        assert_eq!(
            (names.join(" ").as_str(), output.status.success()),
            (expected, true),
            "{source}"
        );
    }
}

#[test]
fn a_syntax_error_hides_nothing() {
    let output = run("broken.lua", "local a = (1\nlocal b = a\n");
    assert_eq!(String::from_utf8(output.stdout).unwrap(), "broken.lua:2: `b` is never read\n");
    assert!(output.stderr.starts_with(b"broken.lua:") && !output.status.success());
}

#[test]
fn any_line_end_counts_once() {
    let output = run("ends.lua", "f()\rf()\r\nf()\nlocal a");
    assert_eq!(String::from_utf8(output.stdout).unwrap(), "ends.lua:4: `a` is never read\n");
}
