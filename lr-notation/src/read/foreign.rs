//! Tells what a file seems to be, when it is not in the notation that it was read as.

use crate::file::File;
use crate::format::Format;
use crate::message::Message;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::util::syntax::Config;
use std::path::Path;

/// Only this much of a file is looked at.
const MOST_BYTES: usize = 50_000;

struct Notation {
    name: &'static str,
    extension: &'static str,
    /// What only it has.
    sign: &'static str,
    /// How `lr` reads it, if it does.
    format: Option<Format>,
}

const fn foreign(name: &'static str, extension: &'static str, sign: &'static str) -> Notation {
    Notation { name, extension, sign, format: None }
}

const fn known(name: &'static str, format: Format, sign: &'static str) -> Notation {
    Notation { name, extension: "", sign, format: Some(format) }
}

/// Those with the surest signs come first.
const NOTATIONS: &[Notation] = &[
    known("a `grammar!`", Format::Rust, r"\bgrammar! *[{(]"),
    foreign(
        "a tree-sitter grammar",
        "json",
        r#""rules"\s*:\s*\{|module\.exports\s*=\s*grammar|export default grammar"#,
    ),
    foreign("ANTLR", "g4", r"^((lexer|parser) )?grammar\s+\w+\s*;"),
    known("LALRPOP", Format::Lalrpop, r"^grammar\s*[;<(]"),
    foreign("racc", "ry", r"(?s)^\s*class\s+[\w:]+.*^\s*rule\s*$"),
    foreign("jison", "jison", r"^%lex\b|^/lex\b|^%ebnf\b"),
    foreign(
        "lemon",
        "lemon",
        r"^%(token_type|token_prefix|syntax_error|extra_argument|include)\b|^\w+\([A-Z]\w*\)\s*::=|^%(left|right) .*\w\.\s*$",
    ),
    foreign(
        "grmtools",
        "",
        r"^%(grmtools|epp|avoid_insert|actiontype)\b|(?s)^%%.*^\w+\s*->[^\n]*:",
    ),
    foreign(
        "Menhir or ocamlyacc",
        "mly",
        r"^%(inline|public|on_error_reduce|parameter)\b|^%start\s*<|(?s)^%%.*(^let \w+ :?==?|^\s*\(\*|\| *\w+ *= *\w|\b(separated_list|option|list)\()|^%\{\s*open [A-Z]",
    ),
    foreign("pest", "pest", r#"^\w+\s*=\s*[_@$!]\{|^\w+\s*=\s*\{[^\n]*[\w")*+?] ~ "#),
    foreign(
        "ABNF",
        "abnf",
        r#"^[\w-]+\s*=/|^[\w-]+\s*=[^\n"']*(%[xd][0-9A-F]{2}|[ (]1\*[A-Za-z(])"#,
    ),
    foreign("a parsing expression grammar", "peg", r"^\w+\s*<- "),
    known(
        "EBNF",
        Format::Ebnf,
        r"(?s)^[\w -]+=[^=>].*^[\w -]+=[^=>]|\A\s*[\w -]+=[^=>]|^\[\d+\]\s+\w+\s+::=",
    ),
];

fn message(file: &File, Notation { name, format, .. }: &Notation) -> Message {
    match format {
        Some(format) => Message::error(None, format!("{} seems to be {name}", file.name))
            .help(format!("read it with `--from {}`", format.name())),
        None => Message::error(
            None,
            format!("{} seems to be {name}, which `lr` does not read", file.name),
        )
        .help(READS),
    }
}

pub const READS: &str = "`lr` reads grammar! (.rs), yacc and Bison (.y), LALRPOP (.lalrpop), EBNF (.ebnf), and textbook notation such as `E -> E + T | T`";

fn by_extension(file: &File) -> Option<&'static Notation> {
    let extension = Path::new(&file.name).extension()?;
    NOTATIONS
        .iter()
        .find(|it| extension.eq_ignore_ascii_case(it.extension) && !extension.is_empty())
}

/// Refuses a file that would pass for yacc, and mean something else: a `|` before the first
/// alternative makes an empty one only there.
pub fn refusal(file: &File) -> Option<Message> {
    by_extension(file).filter(|it| it.extension == "mly").map(|it| message(file, it))
}

/// The notation whose sign `file` has.
fn by_text(file: &File) -> Option<&'static Notation> {
    let text = &file.text[..file.text.floor_char_boundary(MOST_BYTES)];
    // ASCII classes are much quicker to build.
    let builder =
        PikeVM::builder().syntax(Config::new().multi_line(true).unicode(false).utf8(false)).clone();
    NOTATIONS.iter().find(|it| {
        builder.build(it.sign).is_ok_and(|regex| regex.is_match(&mut regex.create_cache(), text))
    })
}

/// The format whose sign `file` has, if `lr` reads it.
pub fn known_format(file: &File) -> Option<Format> {
    by_text(file)?.format
}

/// The one message for `file`, which is faulty as `format`, if it seems to be something else.
pub fn guess(file: &File, format: Format) -> Option<Message> {
    let notation = by_extension(file).or_else(|| by_text(file))?;
    let is_likely = notation
        .format
        .is_none_or(|it| format == Format::Bnf || format == Format::Ebnf && it != format);
    // One faulty line among good ones is a slip.
    let has_arrows = || {
        notation.format == Some(Format::Ebnf)
            && ["->", "→", "%%"].iter().any(|it| file.text.contains(it))
            && !file.text.contains('"')
    };
    (is_likely && !has_arrows()).then(|| message(file, notation))
}
