//! How often repairs are right: on mistakes that are made in real Lua and PHP, which have no model, and
//! on mistakes that people made in Python.

mod generated;
mod language;
mod mistake;
mod outcome;
mod php;
mod real;
mod refit;

use language::Language;
use lr_runtime::__workbench::{WEIGHTS, Weights, with_weights};
use lr_runtime::Model;
use lua::Lua;
use outcome::Row;
use php::Php;
use std::process::ExitCode;

const USAGE: &str = "usage: repairs score|refit LUA_FOLDER PHP_FOLDER [PYTHON_CASES]";

/// The weights are fitted to other places than they are scored on.
const SCORING_SEED: u64 = 11;
const FITTING_SEED: u64 = 7;

fn main() -> ExitCode {
    timing::heap::keep_pages();
    let Err(message) = run() else { return ExitCode::SUCCESS };
    eprintln!("{message}");
    ExitCode::from(2)
}

fn run() -> Result<(), String> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [command, lua, php, cases @ ..] = &arguments[..] else { return Err(USAGE.into()) };
    let seed = match command.as_str() {
        "score" => SCORING_SEED,
        "refit" => FITTING_SEED,
        _ => return Err(USAGE.into()),
    };
    let lua = generated::Trial::<Lua>::new(lua, seed)?;
    let php = generated::Trial::<Php>::new(php, seed)?;
    let real = cases.first().map(|path| real::Trial::new(path)).transpose()?;
    let tables = |weights| {
        let mut tables = vec![
            (Lua::TITLE, lua.run(weighted(Lua::empty_model(), weights))),
            (Php::TITLE, php.run(weighted(Php::empty_model(), weights))),
        ];
        if let Some(real) = &real {
            tables.push(("Python", real.run(weighted(python::learn(python::samples()), weights))));
        }
        tables
    };
    if command == "refit" {
        let mean = |weights| {
            let tables = tables(weights);
            let percents = tables.iter().map(|(_, rows)| Row::total(rows).percent_right_and_brief());
            percents.sum::<f64>() / tables.len() as f64
        };
        println!("{:#?}", refit::refit(mean));
    } else {
        for (language, rows) in tables(WEIGHTS) {
            println!("\n{language}");
            outcome::print(&rows);
        }
    }
    Ok(())
}

/// A parser keeps its model for good, so each one is leaked.
fn weighted<G>(model: Model<G>, weights: Weights) -> &'static Model<G> {
    Box::leak(Box::new(with_weights(model, weights)))
}
