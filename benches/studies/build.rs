//! Writes a grammar too large for dense tables: MINI with 400 more statements and keywords.

use std::fmt::Write;

const MINI: &str = "../peers/ours/src/mini.rs";
const LAST_STATEMENT: &str = r#""continue" => Stmt::Continue,"#;

fn main() {
    println!("cargo::rerun-if-changed={MINI}");
    let mut statements = String::from(LAST_STATEMENT);
    for n in 0..400 {
        let (second, third) = ((n * 7 + 1) % 400, (n * 13 + 5) % 400);
        let symbols = format!(r#""KEY{n}" NAME "KEY{second}" value:expr ("KEY{third}" sep1<expr, ",">)?"#);
        writeln!(statements, "{symbols} => Stmt::Expr(Box::new(value)),").unwrap();
    }
    let mini = std::fs::read_to_string(MINI).unwrap();
    assert!(mini.contains(LAST_STATEMENT));
    let path = format!("{}/large.rs", std::env::var("OUT_DIR").unwrap());
    std::fs::write(path, mini.replace(LAST_STATEMENT, &statements)).unwrap();
}
