//! A language whose blocks are indented, with comments, and brackets in which lines do not count.
//!
//! `cargo run --example indentation`

use lr_runtime::{Cursor, ParseError, Scan, Scanner};

lr_macro::grammar! {
    grammar Outline;
    type Scanner = Layout;

    skip r"[ \r\n]+";
    skip r"#[^\n]*";
    token NAME = r"[a-z]+";
    #[observe(|layout, _| layout.brackets += 1)]
    token OPEN = "[";
    #[observe(|layout, _| layout.brackets = layout.brackets.saturating_sub(1))]
    token CLOSE = "]";
    #[name = "a new line"]
    token NEWLINE;
    token INDENT;
    token DEDENT;

    pub rule file -> String { items:item* => items.join(" ") }

    rule item -> String {
        name:NAME NEWLINE => name.into(),
        "[" names:NAME* "]" NEWLINE => names.join("+"),
        name:NAME ":" NEWLINE INDENT items:item+ DEDENT => format!("{name}({})", items.join(" ")),
    }
}

#[derive(Clone, Default, PartialEq)]
struct Layout {
    /// The indentation of each open block.
    blocks: Vec<usize>,
    brackets: usize,
}

impl Scanner<Outline> for Layout {
    fn scan(&mut self, at: &Cursor<'_, Outline>) -> Scan {
        let width = match at.skipped().rsplit_once('\n') {
            _ if at.rest().is_empty() => 0,
            Some((_, indentation)) if self.brackets == 0 => indentation.len(),
            _ => return Scan::Pass,
        };
        let open = self.blocks.last().copied().unwrap_or(0);
        match at.previous() {
            Some(Outline::NEWLINE) if width > open => {
                self.blocks.push(width);
                Scan::Token(Outline::INDENT, 0)
            }
            Some(Outline::NEWLINE | Outline::DEDENT) if width < open => {
                self.blocks.pop();
                Scan::Token(Outline::DEDENT, 0)
            }
            Some(Outline::DEDENT) if width > open => {
                Scan::Fail("this line lines up with no block", 0)
            }
            None | Some(Outline::NEWLINE | Outline::INDENT | Outline::DEDENT) => Scan::Pass,
            Some(_) => Scan::Token(Outline::NEWLINE, 0),
        }
    }
}

const SOURCE: &str = "
fruit:
  citrus:
    lemon
 # sour
    lime
  [pear
apple]
bread
";

fn main() -> Result<(), ParseError<Outline>> {
    println!("{}", Outline::file().parse(SOURCE)?);
    Ok(())
}

#[test]
fn blocks_follow_the_indentation() {
    assert_eq!(
        Outline::file().parse(SOURCE).unwrap(),
        "fruit(citrus(lemon lime) pear+apple) bread"
    );
    let error = Outline::file().parse("a:\n    b\n  c\n").unwrap_err();
    assert_eq!(error.to_string(), "3:3: this line lines up with no block");
}

#[test]
fn a_tree_survives_the_loss_of_any_character() {
    for lost in 0..SOURCE.len() {
        let text = [&SOURCE[..lost], &SOURCE[lost + 1..]].concat();
        let recovered = Outline::file().recover_tree(&text);
        let tree = recovered.value.unwrap();
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
        assert!(recovered.errors.len() < 4, "{text}: {:?}", recovered.errors);
        assert_eq!(Outline::file().tree(&text).ok(), recovered.errors.is_empty().then_some(tree));
    }
}
