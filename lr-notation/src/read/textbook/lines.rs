//! Gathers lines into rules.

use super::margins;
use super::pragmas::Pragma;
use super::syntax::{Kind, Line, Piece, Rule, extent};
use super::words::{glue, runs};
use crate::file::File;
use crate::message::Message;
use std::ops::Range;

pub const HOW_TO_WRITE: &str = "a rule is written `A -> x B | y`, and goes on in lines that start with `|`; a comment starts with `#`";

/// What a file has, in order.
#[derive(Default)]
pub struct Contents<'a> {
    pub rules: Vec<Rule<'a>>,
    pub pragmas: Vec<Pragma>,
    pub notes: Vec<String>,
}

pub fn gather<'a>(
    file: &'a File,
    lines: impl Iterator<Item = Line<'a>>,
    messages: &mut Vec<Message>,
) -> Contents<'a> {
    let (Contents { mut rules, mut pragmas, .. }, mut comment) = (Contents::default(), None);
    let mut fault = |place: Range<usize>, text: &str| {
        messages.push(Message::error(place, text).help(HOW_TO_WRITE))
    };
    for mut line in lines {
        if let Line::Rule(_, alternatives) | Line::More(_, alternatives) = &mut line {
            comment = comment.or(margins::cut_comment(&file.text, alternatives));
        }
        match line {
            Line::Comment(text, place) => pragmas.extend(Pragma::read(text, place)),
            Line::Stray(pieces) => {
                match (&pieces[..], rules.last_mut().and_then(|it| it.alternatives.last_mut())) {
                    ([Piece { text: ";" | ".", .. }], Some(last)) => last.pieces.extend(pieces),
                    _ => fault(extent(&pieces), "this line has no arrow"),
                }
            }
            Line::More(before, alternatives) => match (unnumbered(&before), rules.last_mut()) {
                ([], Some(rule)) => rule.alternatives.extend(alternatives),
                ([], None) => fault(
                    alternatives[0].opener.clone(),
                    "there is no rule for this line to go on with",
                ),
                (before, _) => fault(extent(before), "this line has no arrow"),
            },
            Line::Rule(before, alternatives) => {
                let name = unnumbered(&before);
                match runs(name).count() {
                    0 => fault(
                        alternatives[0].opener.clone(),
                        "there is no nonterminal before this arrow",
                    ),
                    1 if name[0].kind != Kind::Quoted => {}
                    _ => fault(
                        extent(name),
                        "the left side must be one nonterminal; write a name with spaces as `<a long name>`",
                    ),
                }
                rules.push(Rule { head: glue(name), alternatives });
            }
        }
    }
    let comment = comment.map(|at| {
        let (line, mark) = (file.line(at), &file.text[at..][..margins::comment_mark(&file.text[at..]).unwrap_or(0)]);
        format!("a `{mark}` after two spaces was read as a comment, as in line {line}; quote it if it is a terminal")
    });
    let (numbers, terminators) = (
        margins::drop_numbers(file, &mut rules, messages),
        margins::drop_terminators(&mut rules, messages),
    );
    // Only a terminator may have a line of its own.
    let is_below =
        |it: &&Piece<'_>| file.text[..it.place.start].trim_end_matches([' ', '\t']).ends_with('\n');
    let strays =
        rules.iter().flat_map(|it| &it.alternatives).flat_map(|it| &it.pieces).filter(is_below);
    messages.extend(
        strays.map(|it| {
            Message::error(it.place.clone(), "this line has no arrow").help(HOW_TO_WRITE)
        }),
    );
    Contents {
        rules,
        pragmas,
        notes: comment.into_iter().chain(numbers).chain(terminators).collect(),
    }
}

/// `pieces` without a line's number, such as `1.`, `2)` or `(3)`.
fn unnumbered<'a, 'b>(pieces: &'a [Piece<'b>]) -> &'a [Piece<'b>] {
    let is_number = |piece: &&Piece<'_>| {
        piece.text.bytes().all(|byte| byte.is_ascii_digit() || b"().:[]".contains(&byte))
    };
    &pieces[pieces.iter().take_while(is_number).count()..]
}
