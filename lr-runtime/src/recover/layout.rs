//! Holds the indentation against the parse, after de Jonge, Kats, Visser and Söderberg (2012).
//!
//! People indent what is inside a phrase further than the line on which the phrase begins, and put
//! its closer under its start. A parse in which that is not so has probably missed a closer.

use crate::generated::grammar::Generated;
use crate::generated::phrases::Class;
use crate::glr::graph::Graph;
use crate::glr::ids::NodeId;
use crate::token::Token;
use lr_driver::TerminalId;

/// What a line costs that is not indented as the parse would have it. It is more than one edit.
pub const MISPLACED: usize = 130;
/// What a closer costs that stands further right than its opener's line begins.
const ASKEW: usize = 20;
/// How far the start of a line is looked for.
const LONGEST_LINE: usize = 400;

/// What is remembered from one token to the next.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    /// The start of the last phrase that had a misplaced line. Each counts once.
    blamed: Option<usize>,
    /// The indentation of a line whose first token was deleted.
    vacated: Option<usize>,
}

impl Layout {
    /// Takes note that the token at `start` is deleted.
    #[inline]
    pub fn delete(&mut self, text: &[u8], start: usize) {
        self.vacated = indentation_before(text, start).or(self.vacated);
    }

    /// The cost of `token`, which was just shifted to reach `node`. One without text stands where
    /// a deleted one did, if anywhere.
    #[inline]
    pub fn shift<G: Generated>(
        &mut self,
        text: &[u8],
        graph: &Graph<'_>,
        node: NodeId,
        token: Token,
    ) -> usize {
        let has_text = !token.span.is_empty() && !text[token.span.start].is_ascii_whitespace();
        let own = has_text.then(|| indentation_before(text, token.span.start)).flatten();
        let Some(indentation) = own.or(self.vacated.take()) else { return 0 };
        self.vacated = None;
        self.judge::<G>(text, graph, node, token.terminal, indentation).unwrap_or(0)
    }

    fn judge<G: Generated>(
        &mut self,
        text: &[u8],
        graph: &Graph<'_>,
        mut node: NodeId,
        terminal: TerminalId,
        indentation: usize,
    ) -> Option<usize> {
        let phrase = |node| G::auxiliary_tables().phrase(graph.state(node));
        let down = |node, count| (0..count).try_fold(node, |it, _| graph.below(it));
        let own = phrase(node);
        if own.reach <= 1 {
            node = down(node, own.dot)?;
            // A right-recursive list is as deep as it is long.
            for _ in 0..64 {
                match phrase(node) {
                    it if it.reach == 0 => {
                        // A list with separators that begins inside a line goes on further right.
                        let list = (it.dot > 1 && it.is_in_list)
                            .then(|| graph.start(down(node, it.dot - 1)?))
                            .flatten();
                        if let Some(list) =
                            list.filter(|&it| indentation_before(text, it).is_none())
                            && indentation_at(text, list) >= Some(indentation)
                        {
                            return (self.blamed.replace(list) != Some(list)).then_some(MISPLACED);
                        }
                        node = down(node, it.dot.max(1))?;
                    }
                    _ => break,
                }
            }
        }
        let first = down(node, phrase(node).reach.checked_sub(1)?)?;
        let start = graph.start(first)?;
        let mut outer = indentation_at(text, start)?;
        // A block that opens at the end of a long heading lines up with the heading's start.
        let heading = graph
            .below(first)
            .filter(|&it| phrase(it).reach > 1 && indentation_before(text, start).is_none());
        if let Some(heading) = heading.and_then(|it| graph.start(down(it, phrase(it).reach - 1)?)) {
            outer = outer.min(indentation_at(text, heading)?);
        }

        let class = G::phrase_tables().class(terminal);
        let is_part = match G::phrase_tables().is_word(terminal) {
            true => own.reach > 1 || !G::auxiliary_tables().can_lead(terminal),
            false => own.reach > 1 && class == Class::Closer,
        };
        let may_align = is_part
            || (own.is_in_list && (class == Class::Separator || class == Class::Connective));
        if indentation > outer || (indentation == outer && may_align) {
            return Some(if class == Class::Closer && indentation > outer { ASKEW } else { 0 });
        }
        (self.blamed.replace(start) != Some(start)).then_some(MISPLACED)
    }
}

/// The indentation of the line on which `offset` lies, if nothing stands before it there.
#[inline]
pub fn indentation_before(text: &[u8], offset: usize) -> Option<usize> {
    let blanks = text[..offset].iter().rev().take_while(|&&it| it == b' ' || it == b'\t').count();
    let start = offset - blanks;
    (start == 0 || matches!(text[start - 1], b'\n' | b'\r')).then(|| width(&text[start..offset]))
}

/// The indentation of the line on which `offset` lies, unless that is very long.
#[inline]
pub fn indentation_at(text: &[u8], offset: usize) -> Option<usize> {
    let from = offset.saturating_sub(LONGEST_LINE);
    let found = text[from..offset].iter().rposition(|it| matches!(it, b'\n' | b'\r'));
    Some(width(&text[found.map(|it| from + it + 1).or((from == 0).then_some(0))?..]))
}

#[inline]
fn width(line: &[u8]) -> usize {
    let blanks = line.iter().take_while(|&&it| it == b' ' || it == b'\t');
    blanks.fold(0, |width, &blank| if blank == b'\t' { width / 8 * 8 + 8 } else { width + 1 })
}
