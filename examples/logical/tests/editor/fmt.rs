//! `logical fmt`.

use crate::support::{logical, program, scratch};
use std::fs;

const UNTIDY: &str = "VAR a:LOGICAL;\nBEGIN a=1;END";
const TIDY: &str = "VAR a: LOGICAL;\nBEGIN\n    a = 1;\nEND\n";

fn formatted(text: &str) -> String {
    let output = logical(&["fmt", "-"], text);
    assert!(output.status.success(), "{text:?}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn status(arguments: &[&str], input: &str) -> i32 {
    logical(arguments, input).status.code().unwrap()
}

#[test]
fn lays_a_program_out() {
    let text = "\n var a ,b:logical;begin read (a);\n\n\nif(not(a).or.b)then begin a=0;b=1;end \
                else if (a) then begin write(a,b);end else b\n=\na;end_if;end_if end";
    let expected = "\
var a, b: logical;
begin
    read(a);

    if (not (a) .or. b) then
        begin
            a = 0;
            b = 1;
        end
    else
        if (a) then
            begin write(a, b); end
        else
            b = a;
        end_if;
    end_if
end
";
    assert_eq!(formatted(text), expected);
}

#[test]
fn changes_only_white_space_and_is_idempotent() {
    let visible = |text: &str| text.split_whitespace().collect::<String>();
    for seed in 0..60 {
        let text = program(&mut fastrand::Rng::with_seed(seed));
        let once = formatted(&text);
        assert_eq!(visible(&once), visible(&text), "seed {seed}");
        assert_eq!(formatted(&once), once, "seed {seed}");
    }
}

#[test]
fn deep_and_long_programs_stay_in_proportion() {
    let (open, close) = ("IF (a) THEN ".repeat(1000), "ELSE a = 0; END_IF ".repeat(1000));
    let text = format!("VAR a: LOGICAL; BEGIN {open} a = a{}; {close} END", " OR a".repeat(30_000));
    let indents = formatted(&text).lines().map(|it| it.len() - it.trim_start().len()).max();
    assert_eq!(indents, Some(128));
}

#[test]
fn check_names_the_first_place_that_would_change() {
    for name in ["adder", "morgan", "vote"] {
        assert_eq!(status(&["fmt", "--check", &format!("programs/{name}.logical")], ""), 0);
    }
    let output = logical(&["fmt", "--check", "-"], UNTIDY);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    assert!(String::from_utf8(output.stderr).unwrap().contains("<stdin>:1:7"));
    assert_eq!(status(&["fmt", "--write", "-"], TIDY), 2);
    assert_eq!(status(&["fmt", "--check", "--write", "-"], TIDY), 2);
}

#[test]
fn refuses_a_faulty_program() {
    let path = scratch("faulty").join("a.logical");
    for fault in ["a=;", "b=1;", "a=10;"] {
        let (text, path) = (UNTIDY.replace("a=1;", fault), path.to_str().unwrap());
        fs::write(path, &text).unwrap();
        let report = logical(&["check", path], "");
        assert_eq!(report.status.code(), Some(1));
        assert_eq!(logical(&["fmt", path], ""), report);
        assert_eq!(logical(&["fmt", "--write", path], ""), report);
        assert_eq!(fs::read_to_string(path).unwrap(), text);
    }
}

#[test]
fn write_keeps_the_encoding_and_the_line_ends() {
    let directory = scratch("encodings");
    let path = directory.join("a.logical");
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        for mark in ["", "\u{FEFF}"] {
            for end in ["\n", "\r\n", "\r"] {
                let saved = |text: &str| encode(&format!("{mark}{}", text.replace('\n', end)));
                fs::write(&path, saved(UNTIDY)).unwrap();
                assert_eq!(status(&["fmt", "--write", path.to_str().unwrap()], ""), 0);
                assert_eq!(fs::read(&path).unwrap(), saved(TIDY));
            }
        }
    }
    assert_eq!(fs::read_dir(directory).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn write_replaces_the_whole_file_or_nothing() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let directory = scratch("replace");
    let (file, link) = (directory.join("a.logical"), directory.join("link.logical"));
    fs::write(&file, UNTIDY).unwrap();
    symlink(&file, &link).unwrap();
    let write = ["fmt", "--write", link.to_str().unwrap()];

    // A limit on the size of files stands for a full disk.
    let limited = ["-c", r#"trap '' XFSZ; ulimit -f 0; exec "$0" "$@""#, crate::support::LOGICAL];
    let output = std::process::Command::new("sh").args(limited).args(write).output().unwrap();
    assert_eq!(output.status.code(), Some(2), "{output:?}");
    fs::set_permissions(&file, PermissionsExt::from_mode(0o444)).unwrap();
    assert_eq!(status(&write, ""), 2);
    assert_eq!(fs::read_to_string(&file).unwrap(), UNTIDY);
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 2);

    fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    assert_eq!(status(&write, ""), 0);
    assert_eq!(fs::read_to_string(&file).unwrap(), TIDY);
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink());
}
