//! The time to make tables: `lr check` and the macro against Bison, and the macro on a Unicode class.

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
    let row = |name: &str, ours: &dyn Fn() -> f64, bison: &dyn Fn() -> f64| {
        let times = interleave(1 + usize::from(has_bison), 7, |contestant| [ours, bison][contestant]());
        let ratio = match times.get(1) {
            None => "no bison".into(),
            Some(bison) if bison.contains(&0.0) => "too quick for Bison to time".into(),
            Some(bison) => format!("{:.2}", ratio(&times[0], bison)),
        };
        println!("{name}\t{:.0}\t{ratio}", 1e3 * median(times[0].iter().copied()));
    };
    println!("{}\tms\ttime/Bison", grammar.file_name().unwrap_or_default().display());
    for method in ["lalr", "ielr"] {
        row(
            &format!("lr check --brief, {method}, against the automaton"),
            &|| seconds(lr().args(["check", "--brief", "--method", method]).arg(&grammar)),
            &|| automaton_seconds(&mut bison(&grammar, method)),
        );
    }
    let rust =
        String::from_utf8(run(lr().arg("convert").arg(&grammar).args(["--to", "rust"])).stdout).unwrap();
    row("debug build, against a whole ielr run", &|| build_seconds(&rust), &|| {
        seconds(&mut bison(&grammar, "ielr"))
    });
}

fn bison(grammar: &Path, method: &str) -> Command {
    let mut bison = Command::new("bison");
    bison.args(["-Wnone", &format!("-Flr.type={method}"), "-o"]);
    bison.arg(Path::new(SCRATCH).join("parser.c")).arg(grammar);
    bison
}

fn automaton_seconds(bison: &mut Command) -> f64 {
    let trace = run(bison.arg("--trace=time")).stderr;
    let user_seconds = |line: &str| {
        BISON_PASSES.iter().find(|pass| line.trim_start().starts_with(*pass))?;
        line.split('(').find_map(|part| part.split_whitespace().last()?.parse::<f64>().ok())
    };
    String::from_utf8_lossy(&trace).lines().filter_map(user_seconds).sum()
}

/// A debug build of 50 keywords beside names of ASCII, and beside names of Unicode.
pub fn unicode() {
    let keyword =
        |n: u32| (0..3 + n % 5).map(move |i| char::from(b'a' + ((n * 7 + i * (n / 26 + 3)) % 26) as u8));
    let keywords: String = (0..50).map(|n| format!("{:?}, ", String::from_iter(keyword(n)))).collect();
    let names = ["[A-Za-z][A-Za-z0-9_]*", r"\p{XID_Start}\p{XID_Continue}*"];
    let times = interleave(2, 7, |i| {
        let grammar = format!("pub grammar G; pub rule word {{ {keywords} r\"{}\" }}", names[i]);
        build_seconds(&format!("lr_macro::grammar! {{ {grammar} }}"))
    });
    for (name, own) in names.iter().zip(times) {
        println!("{name}\t{:.2} s", median(own.into_iter()));
    }
}

/// A debug build of a crate of `source`. After the first, its dependencies are built already.
fn build_seconds(source: &str) -> f64 {
    let root = Path::new(SCRATCH).join("inline");
    std::fs::create_dir_all(root.join("src")).unwrap();
    let manifest = format!(
        "[workspace]\n[package]\nname = 'inline'\nedition = '2024'\n[dependencies]\n\
         lr-macro.path = '{PROJECT}/lr-macro'\nlr-runtime.path = '{PROJECT}/lr-runtime'\n"
    );
    std::fs::write(root.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(root.join("src/lib.rs"), source).unwrap();
    seconds(Command::new("cargo").args(["build", "-q"]).env("CARGO_INCREMENTAL", "0").current_dir(&root))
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
