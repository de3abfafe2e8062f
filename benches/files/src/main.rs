//! `files STUDY FOLDER`: times lr on the real files in a folder, beside a peer.

mod editing;
mod methods;
mod serving;

use lua::Lua;
use std::process::ExitCode;
use workloads::corpus;

fn main() -> ExitCode {
    let Err(message) = run() else { return ExitCode::SUCCESS };
    eprintln!("{message}");
    ExitCode::from(2)
}

fn run() -> Result<(), String> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [study, folder] = &arguments[..] else {
        return Err("usage: files lua|edits|python|javascript FOLDER".into());
    };
    let read = |extensions: &[&str], is_valid: fn(&str) -> bool| {
        let mut texts = corpus::read(folder.as_ref(), extensions)
            .map_err(|error| format!("cannot read {folder}: {error}"))?;
        texts.retain(|text| is_valid(text));
        println!("{} valid files, with {} bytes", texts.len(), texts.iter().map(String::len).sum::<usize>());
        if texts.is_empty() { Err(format!("{folder} has no valid file for this study")) } else { Ok(texts) }
    };
    match study.as_str() {
        "lua" => methods::lua(&read(corpus::LUA, |text| Lua::file().parse(text).is_ok())?),
        "edits" => {
            let texts = read(corpus::LUA, |text| text.len() > 60_000 && Lua::file().parse(text).is_ok())?;
            editing::all(&texts);
            let largest = texts.iter().max_by_key(|text| text.len()).map_or("", String::as_str);
            serving::keystrokes(largest).map_err(|error| format!("the server has failed: {error}"))?;
        }
        "python" => methods::python(&read(&["py"], |text| {
            ruff_python_parser::parse_module(text).is_ok() && python::parse(text).is_ok()
        })?),
        "javascript" => methods::javascript(&read(&["js"], |text| {
            methods::oxc(text) && javascript::parse_script(text).is_ok()
        })?),
        _ => return Err(format!("there is no study `{study}`")),
    }
    Ok(())
}
