//! `race [ROUNDS [PARSER...]]`: checks that the parsers agree, then times them interleaved.
//!
//! Where parsers are named, only the baseline and those whose names start that way run. With
//! `JSON_FILE` set, that file is the only workload.

mod contestants;
mod entry;

use contestants::count;
use entry::Entry;
use std::process::Command;
use std::time::Duration;
use timing::{clock, heap, median};
use tokens::{CalcToken, JsonToken, Logos, MiniToken};
use workloads::{SIZE, calc, json, mini};

struct Workload {
    name: &'static str,
    generate: fn(usize) -> String,
    tokens: fn(&str) -> Option<usize>,
    tiny: &'static str,
    valid: &'static [&'static str],
    invalid: &'static [&'static str],
}

macro_rules! workload {
    ($module:ident, $token:ident) => {
        Workload {
            name: stringify!($module),
            generate: $module::generate,
            tokens: |text| count($token::lexer(text)),
            tiny: $module::TINY,
            valid: $module::VALID,
            invalid: $module::INVALID,
        }
    };
}

const WORKLOADS: [Workload; 3] =
    [workload!(json, JsonToken), workload!(calc, CalcToken), workload!(mini, MiniToken)];

fn main() {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let mut entries = contestants::entries();
    if let [flag, workload, parser] = &args[..]
        && flag == "--cold"
    {
        return cold_child(&entries, workload, parser);
    }
    heap::keep_pages();
    let Ok(rounds @ 1..) = args.first().map_or(Ok(31), |n| n.parse()) else {
        refuse(&format!("`{}` is not a number of rounds", args[0]));
    };
    if args.len() > 1 {
        let names = &args[1..];
        let mut known: Vec<&str> = entries.iter().map(|e| e.parser).collect();
        known.dedup();
        if let Some(name) = names.iter().find(|name| !known.iter().any(|it| it.starts_with(*name))) {
            refuse(&format!("there is no parser `{name}`; choose among {}", known.join(", ")));
        }
        entries.retain(|e| e.parser == known[0] || names.iter().any(|name| e.parser.starts_with(name)));
    }
    let json = std::env::var("JSON_FILE").ok().map(|path| {
        let text = std::fs::read_to_string(&path)
            .unwrap_or_else(|error| refuse(&format!("cannot read {path}: {error}")));
        if peer_hand::json(&text).is_none() {
            refuse(&format!("{path} is not JSON"));
        }
        text
    });
    let workloads = WORKLOADS.into_iter().filter(|it| json.is_none() || it.name == "json");
    let heats = Vec::from_iter(workloads.map(|workload| {
        let field: Vec<_> = entries.iter().filter(|e| e.workload == workload.name).collect();
        let text = json.clone().unwrap_or_else(|| (workload.generate)(SIZE));
        check(&workload, &text, &field);
        (workload, text, field)
    }));
    println!("workload\tparser\tMB/s\tmedian MB/s\ttime/baseline\tcold us\twarm us");
    for (workload, text, field) in &heats {
        race(workload, text, field, rounds);
    }
}

fn refuse(message: &str) -> ! {
    eprintln!("{message}");
    std::process::exit(2)
}

/// Panics unless every parser equals the baseline on valid input and rejects invalid input.
fn check(workload: &Workload, text: &str, field: &[&Entry]) {
    let name = workload.name;
    let parsers = || field.iter().filter_map(|e| Some((e.parser, e.result?)));
    for input in [text, workload.tiny].iter().chain(workload.valid) {
        let expected = field[0].result.unwrap()(input);
        assert!(expected.is_some(), "{name}: the baseline rejects `{input:.80}`");
        for (parser, result) in parsers() {
            assert!(result(input) == expected, "{name}: {parser} differs on `{input:.80}`");
        }
    }
    for input in workload.invalid {
        for (parser, result) in parsers() {
            assert!(result(input).is_none(), "{name}: {parser} accepts {input:?}");
        }
    }
    let tokens = (workload.tokens)(text).unwrap();
    eprintln!("{name}: {} bytes, {tokens} tokens, {} parsers agree", text.len(), parsers().count());
}

fn race(workload: &Workload, text: &str, field: &[&Entry], rounds: usize) {
    let measure = |i: usize| (field[i].time)(clock::cpu, text).as_secs_f64();
    let seconds = timing::interleave(field.len(), rounds, measure);
    let megabytes = text.len() as f64 / 1e6;
    for (entry, own) in field.iter().zip(&seconds) {
        println!(
            "{}\t{}\t{:.1}\t{:.1}\t{:.2}\t{:.1}\t{:.2}",
            workload.name,
            entry.parser,
            megabytes / own.iter().copied().fold(f64::MAX, f64::min),
            megabytes / median(own.iter().copied()),
            timing::ratio(own, &seconds[0]),
            median((0..21).map(|_| cold(entry))),
            median((0..201).map(|_| micros((entry.time)(clock::wall, workload.tiny)))),
        );
    }
}

/// Microseconds for the first parse of the tiny input in a fresh process.
fn cold(entry: &Entry) -> f64 {
    let mut child = Command::new(std::env::current_exe().unwrap());
    let output = child.args(["--cold", entry.workload, entry.parser]).output().unwrap();
    String::from_utf8(output.stdout).unwrap().trim().parse().unwrap()
}

fn cold_child(entries: &[Entry], workload: &str, parser: &str) {
    let entry = entries.iter().find(|e| e.workload == workload && e.parser == parser).unwrap();
    let tiny = WORKLOADS.iter().find(|w| w.name == workload).unwrap().tiny;
    entry::time(clock::wall, tiny, Some); // The clock's own first call is not the parser's cost.
    println!("{}", micros((entry.time)(clock::wall, tiny)));
}

fn micros(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1e6
}
