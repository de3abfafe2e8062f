//! A rule as a railroad diagram.

use lr_core::grammar::{Grammar, NonterminalId, Role, Symbol};
use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Repeat, Sequence, SimpleEnd, SimpleStart,
    Terminal,
};

/// The most alternatives that are drawn. A list of keywords says more as text.
const MOST_ALTERNATIVES: usize = 40;
/// How deeply lists are drawn as loops in place, and not as links.
const MOST_NESTED: usize = 3;

type Part = Box<dyn Node>;

/// The SVG of `rule`, with each nonterminal a link to its own.
pub fn diagram(grammar: &Grammar, rule: NonterminalId) -> Option<String> {
    let parts: Vec<Part> = vec![Box::new(SimpleStart), body(grammar, rule, 0), Box::new(SimpleEnd)];
    (grammar[rule].productions.len() <= MOST_ALTERNATIVES)
        .then(|| Diagram::new(Sequence::new(parts)).to_string().replace('\n', " "))
}

fn body(grammar: &Grammar, rule: NonterminalId, depth: usize) -> Part {
    let sequence = |symbols: &[Symbol]| -> Part {
        if symbols.is_empty() {
            Box::new(Empty)
        } else {
            Box::new(Sequence::new(symbols.iter().map(|&it| symbol(grammar, it, depth)).collect()))
        }
    };
    let alternatives: Vec<&[Symbol]> =
        grammar[rule].productions.iter().map(|&id| &grammar[id].rhs[..]).collect();
    // `L → x | L "," x` is a loop. Its way back runs from right to left.
    if let [once, [first, again @ ..]] | [[first, again @ ..], once] = alternatives[..]
        && *first == Symbol::Nonterminal(rule)
        && let Some(separator) = again.strip_suffix(once).filter(|_| !once.is_empty())
    {
        return Box::new(Repeat::new(
            sequence(once),
            sequence(&separator.iter().rev().copied().collect::<Vec<_>>()),
        ));
    }
    Box::new(Choice::new(alternatives.into_iter().map(sequence).collect()))
}

fn symbol(grammar: &Grammar, symbol: Symbol, depth: usize) -> Part {
    let name = lr_core::text::printable(grammar.name(symbol)).into_owned();
    match symbol {
        Symbol::Terminal(_) => Box::new(Terminal::new(name)),
        Symbol::Nonterminal(id)
            if grammar[id].role == Role::List
                && depth < MOST_NESTED
                && grammar[id].productions.len() == 2 =>
        {
            body(grammar, id, depth + 1)
        }
        Symbol::Nonterminal(id) => {
            Box::new(Link::new(NonTerminal::new(name), format!("#rule-{}", id.0)))
        }
    }
}
