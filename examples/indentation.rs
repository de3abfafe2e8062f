//! A language whose blocks are indented, with a filter between the lexer and the parser.
//!
//! `cargo run --example indentation`

use lr_runtime::{Grammar, Lexeme, ParseError};

lr_macro::grammar! {
    grammar Outline;

    skip r" +";
    token NAME = r"[a-z]+";
    // It takes any blank lines along, and the indentation of the next one.
    #[name = "a new line"]
    token NEWLINE = r"(\r?\n *)+";
    token INDENT;
    token DEDENT;

    pub rule file -> String { NEWLINE? items:item* => items.join(" ") }

    rule item -> String {
        name:NAME NEWLINE => name.into(),
        name:NAME ":" NEWLINE INDENT items:item+ DEDENT => format!("{name}({})", items.join(" ")),
    }
}

/// The tokens of `text`, with an `INDENT` or `DEDENT`s wherever the indentation changes.
fn indented(text: &str) -> impl Iterator<Item = Result<Lexeme<'_>, ParseError<Outline>>> {
    let mut open = vec![0];
    Outline::tokens(text).flat_map(move |token| {
        let mut added = Vec::new();
        if let Ok(lexeme) = &token
            && lexeme.terminal() == Outline::NEWLINE
        {
            let (width, end) = (
                lexeme.text().len() - lexeme.text().trim_end_matches(' ').len(),
                lexeme.span().end,
            );
            while open.pop_if(|outer| *outer > width).is_some() {
                added.push(Ok(Lexeme::new(Outline::DEDENT, "", end..end)));
            }
            if open.last() != Some(&width) {
                open.push(width);
                added.push(Ok(Lexeme::new(Outline::INDENT, "", end..end)));
            }
        }
        [token].into_iter().chain(added)
    })
}

const SOURCE: &str = "
fruit:
  citrus:
    lemon

    lime
  pear
bread
";

fn main() -> Result<(), ParseError<Outline>> {
    println!("{}", Outline::file().parse_tokens(indented(SOURCE))?);
    Ok(())
}

#[test]
fn blocks_follow_the_indentation() {
    assert_eq!(
        Outline::file().parse_tokens(indented(SOURCE)).unwrap(),
        "fruit(citrus(lemon lime) pear) bread"
    );
    let error = Outline::file().parse_tokens(indented("a:\n    b\n  c\n")).unwrap_err();
    assert_eq!(error.found(), Some(Outline::INDENT));
}
