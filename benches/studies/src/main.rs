//! `studies [NAME...]`: the measurements that the race leaves out.

mod construction;
mod derived;
mod parsing;

const STUDIES: [(&str, fn()); 7] = [
    ("methods", parsing::methods),
    ("ast", derived::ast),
    ("scale", parsing::scale),
    ("backtracking", parsing::backtracking),
    ("forks", parsing::forks),
    ("construction", construction::tables),
    ("unicode", construction::unicode),
];

fn main() {
    let names: Vec<String> = std::env::args().skip(1).collect();
    let known = STUDIES.map(|(name, _)| name);
    if let Some(name) = names.iter().find(|name| !known.contains(&name.as_str())) {
        eprintln!("there is no study `{name}`; choose among {}", known.join(", "));
        std::process::exit(2);
    }
    timing::heap::keep_pages();
    for (name, study) in STUDIES {
        if names.is_empty() || names.iter().any(|it| it == name) {
            println!("\n# {name}");
            study();
        }
    }
}
