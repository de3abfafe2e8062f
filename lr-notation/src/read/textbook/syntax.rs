//! The syntax of textbook notation. It goes by lines, and by pieces that may touch one another.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Letters and digits, and any primes after them.
    Name,
    /// `<a long name>`
    Angled,
    Quoted,
    /// Any other character.
    Mark,
}

#[derive(Clone, Debug)]
pub struct Piece<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub place: Range<usize>,
}

/// The place of `pieces`, of which there must be some.
pub fn extent(pieces: &[Piece<'_>]) -> Range<usize> {
    pieces[0].place.start..pieces[pieces.len() - 1].place.end
}

pub struct Alternative<'a> {
    pub pieces: Vec<Piece<'a>>,
    /// The place of the arrow or bar before it.
    pub opener: Range<usize>,
}

/// A line with an arrow, and those that go on with it.
pub struct Rule<'a> {
    pub head: String,
    pub alternatives: Vec<Alternative<'a>>,
}

pub enum Line<'a> {
    /// What stands before the arrow, and the alternatives.
    Rule(Vec<Piece<'a>>, Vec<Alternative<'a>>),
    /// What stands before the first bar, and the alternatives.
    More(Vec<Piece<'a>>, Vec<Alternative<'a>>),
    /// Pieces with neither arrow nor bar.
    Stray(Vec<Piece<'a>>),
    Comment(&'a str, Range<usize>),
}

lr_macro::grammar! {
    pub grammar Textbook;

    skip r"[[\s\u{FEFF}\u{200B}]--\n]+";

    #[name = "a name"]
    token NAME = r"[[A-Za-z0-9_[^\x00-\x7F]]--[\s\u{FEFF}\u{200B}‘’“”′″\u{2190}-\u{2BFF}¬×·÷]]+['’′″]*";
    #[name = "a name"]
    token ANGLED = r"[<⟨][^\s<>|=⟩][^<>|⟩\n]*[>⟩]['’′]*";
    // A quote with a space after it is a terminal itself, unless that space is all that it quotes.
    #[name = "a quoted terminal"]
    token QUOTED = r#""( |\\|([^\s"\\]|\\.)(([^"\\\n]|\\.)*([^\s"\\]|\\.))?)?""#
        | r"'( |\\'|[^\s']([^'\n]*[^\s'])?)?'" | r"“[^“”\n]+”|‘[^‘’\n]+’";
    // With spaces at one end only, or nothing else, it must stand apart from what follows.
    #[name = "a quoted terminal"]
    #[not_before(r"[^\s|]")]
    token PADDED = r#""([^\s"\\][^"\\\n]* | +[^"\\\n|]*[^\s"\\|]|  +)""#
        | r"'([^\s'][^'\n]* | +[^'\n|]*[^\s'|]|  +)'";
    #[name = "a mark"]
    #[priority(-1)]
    token MARK = r"\S";
    #[name = "\"|\""]
    token BAR = "|" | "∣" | "│";
    #[name = "the end of the line"]
    token NEWLINE = "\n";

    // In an alternative, an arrow and a `#` are terminals like any other.
    #[name = "an arrow"]
    token ARROW = "->" | "-->" | "→" | "⟶" | "::=" | "∷=" | "⩴" | "−>" | "–>";
    #[name = "a comment"]
    token COMMENT = r"(#|//)[^\n]*";
    contextual ARROW COMMENT;

    pub rule file -> Vec<Option<Line<'input>>> { sep1<line, NEWLINE> }

    pub rule pieces -> Vec<Piece<'input>> { piece* }

    rule line -> Option<Line<'input>> {
        => None,
        text:COMMENT => Some(Line::Comment(text, span!())),
        pieces:piece+ => Some(Line::Stray(pieces)),
        before:piece* more:more+ => Some(Line::More(before, more)),
        head:piece* arrow:ARROW first:piece* mut more:more* => {
            more.insert(0, Alternative { pieces: first, opener: span!(arrow) });
            Some(Line::Rule(head, more))
        }
    }

    rule more -> Alternative<'input> {
        bar:BAR pieces:piece* => Alternative { pieces, opener: span!(bar) }
    }

    rule piece -> Piece<'input> {
        text:NAME => Piece { kind: Kind::Name, text, place: span!() },
        text:ANGLED => Piece { kind: Kind::Angled, text, place: span!() },
        text:(QUOTED | PADDED) => Piece { kind: Kind::Quoted, text, place: span!() },
        text:MARK => Piece { kind: Kind::Mark, text, place: span!() },
    }
}
