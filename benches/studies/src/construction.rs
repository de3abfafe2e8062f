//! The time to make tables: `lr check` against Bison, and the macro on a Unicode class.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Instant;
use timing::{interleave, median, ratio};

const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const SCRATCH: &str = env!("OUT_DIR");

/// The passes in Bison's `--trace=time` that make its automaton.
const BISON_PASSES: [&str; 5] = ["sets", "LR(0)", "LALR(1)", "IELR(1)", "conflicts"];

/// Uses the yacc file that `GRAMMAR` names, or else the large grammar of the `methods` study.
pub fn tables() {
    run(Command::new("cargo").args(["build", "-q", "--release", "-p", "lr-cli"]).current_dir(PROJECT));
    let lr = || Command::new(Path::new(PROJECT).join("target/release/lr"));
    let grammar = std::env::var_os("GRAMMAR").map(PathBuf::from).unwrap_or_else(|| {
        let large = Path::new(SCRATCH).join("large.rs");
        let yacc = run(lr().arg("convert").arg(&large).args(["--to", "yacc"])).stdout;
        std::fs::write(large.with_extension("y"), yacc).unwrap();
        large.with_extension("y")
    });
    let has_bison = Command::new("bison").arg("--version").output().is_ok();
    println!("method\tlr check --brief, ms\ttime/Bison's automaton");
    for method in ["lalr", "ielr"] {
        let times = interleave(1 + usize::from(has_bison), 7, |contestant| match contestant {
            0 => seconds(lr().args(["check", "--brief", "--method", method]).arg(&grammar)),
            _ => bison_seconds(&grammar, method),
        });
        let ratio = times.get(1).map_or("no bison".into(), |bison| format!("{:.2}", ratio(&times[0], bison)));
        println!("{method}\t{:.0}\t{ratio}", 1e3 * median(times[0].iter().copied()));
    }
}

fn bison_seconds(grammar: &Path, method: &str) -> f64 {
    let mut bison = Command::new("bison");
    bison.args(["--trace=time", "-Wnone", &format!("-Flr.type={method}"), "-o"]);
    let trace = run(bison.arg(Path::new(SCRATCH).join("parser.c")).arg(grammar)).stderr;
    let user_seconds = |line: &str| {
        BISON_PASSES.iter().find(|pass| line.trim_start().starts_with(*pass))?;
        line.split('(').find_map(|part| part.split_whitespace().last()?.parse::<f64>().ok())
    };
    String::from_utf8_lossy(&trace).lines().filter_map(user_seconds).sum()
}

/// A debug build of 50 keywords beside names of ASCII, and beside names of Unicode.
pub fn unicode() {
    let root = Path::new(SCRATCH).join("unicode");
    std::fs::create_dir_all(root.join("src")).unwrap();
    let manifest = format!(
        "[workspace]\n[package]\nname = 'unicode'\nedition = '2024'\n[dependencies]\n\
         lr-macro.path = '{PROJECT}/lr-macro'\nlr-runtime.path = '{PROJECT}/lr-runtime'\n"
    );
    std::fs::write(root.join("Cargo.toml"), manifest).unwrap();
    let keyword =
        |n: u32| (0..3 + n % 5).map(move |i| char::from(b'a' + ((n * 7 + i * (n / 26 + 3)) % 26) as u8));
    let keywords: String = (0..50).map(|n| format!("{:?}, ", String::from_iter(keyword(n)))).collect();
    let names = ["[A-Za-z][A-Za-z0-9_]*", r"\p{XID_Start}\p{XID_Continue}*"];
    let times = interleave(2, 7, |i| {
        let grammar = format!("pub grammar G; pub rule word {{ {keywords} r\"{}\" }}", names[i]);
        std::fs::write(root.join("src/lib.rs"), format!("lr_macro::grammar! {{ {grammar} }}")).unwrap();
        seconds(Command::new("cargo").args(["build", "-q"]).current_dir(&root))
    });
    for (name, own) in names.iter().zip(times) {
        println!("{name}\t{:.2} s", median(own.into_iter()));
    }
}

fn seconds(command: &mut Command) -> f64 {
    let start = Instant::now();
    run(command);
    start.elapsed().as_secs_f64()
}

fn run(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output
}
