//! Holds the indentation against the parse, after de Jonge, Kats, Visser and Söderberg (2012).
//!
//! People indent what is inside a phrase further than the line on which the phrase begins, and put
//! its closer under its start. A parse in which that is not so has probably missed a closer.

use super::context::{Goal, goal};
use crate::generated::auxiliary::Phrase;
use crate::generated::grammar::Generated;
use crate::generated::phrases::Class;
use crate::glr::graph::Graph;
use crate::glr::ids::NodeId;
use crate::locate::is_line_break;
use crate::token::Token;
use core::cmp::Ordering;
use core::marker::PhantomData;
use lr_driver::{StateId, TerminalId};

/// How far the start or the end of a line is looked for.
const LONGEST_LINE: usize = 400;
/// How many phrases are passed to find one that calls for indentation. A right-recursive list is as
/// deep as it is long.
const MOST_PHRASES: usize = 64;

/// How well the indentation of a token fits the parse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// It fits, or the token does not begin a line.
    Good,
    /// It does not stand under what it belongs with: a closer under the start of its opener's line, or
    /// an element of a list under the first.
    Askew,
    /// It stands too far left to be inside the phrase that it is in.
    Misplaced,
}

/// What is remembered from one token to the next.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    /// The start of the last phrase that had a misplaced line. Each counts once.
    blamed: Option<usize>,
    /// The indentation of a line whose first token was deleted.
    vacated: Option<usize>,
    /// Whether an inserted keyword stands before the next token, so that this begins no line.
    is_covered: bool,
}

impl Layout {
    /// Takes note that the token at `start` is deleted.
    #[inline]
    pub fn delete(&mut self, text: &[u8], start: usize) {
        self.vacated = indentation_before(text, start).or(self.vacated);
    }

    /// The fit of `token`, which was just shifted to reach `node`. One without text stands where a
    /// deleted one did. Otherwise a keyword that begins a phrase stands before the next token, and any
    /// other after the last.
    #[inline]
    pub fn shift<G: Generated>(
        &mut self,
        text: &[u8],
        graph: &Graph<'_>,
        node: NodeId,
        token: Token,
    ) -> Fit {
        let vacated = self.vacated.take();
        let is_covered = core::mem::take(&mut self.is_covered);
        let indentation = if !token.span.is_empty() {
            let is_visible = !text[token.span.start].is_ascii_whitespace() && !is_covered;
            is_visible.then(|| indentation_before(text, token.span.start)).flatten().or(vacated)
        } else if vacated.is_none() && is_leading_keyword::<G>(token.terminal, graph.state(node)) {
            self.is_covered = true;
            let rest = text[graph.start(node).unwrap_or(0)..].trim_ascii_start();
            indentation_before(text, text.len() - rest.len())
        } else {
            vacated
        };
        let Some(indentation) = indentation else { return Fit::Good };
        let line = Line::<G> { text, graph, indentation, grammar: PhantomData };
        match line.fit(node, token.terminal) {
            Some((Fit::Misplaced, start)) if self.blamed.replace(start) == Some(start) => Fit::Good,
            Some((fit, _)) => fit,
            None => Fit::Good,
        }
    }
}

/// Whether `terminal`, which was shifted to enter `state`, is a keyword that begins a phrase.
pub fn is_leading_keyword<G: Generated>(terminal: TerminalId, state: StateId) -> bool {
    G::phrase_tables().is_word(terminal) && G::auxiliary_tables().phrase(state).dot == 1
}

/// A line whose first token has just been shifted.
struct Line<'a, G> {
    text: &'a [u8],
    graph: &'a Graph<'a>,
    indentation: usize,
    grammar: PhantomData<G>,
}

impl<G: Generated> Line<'_, G> {
    /// Its fit, and the start of the phrase that it is in. Its first token is `terminal`, at `node`.
    fn fit(&self, mut node: NodeId, terminal: TerminalId) -> Option<(Fit, usize)> {
        let own = self.phrase(node);
        // A token that begins a phrase is judged by the phrase around that one.
        let mut siblings = None;
        if own.reach <= 1 {
            node = self.down(node, own.dot)?;
            siblings = self.list_out_of_line(node);
            for _ in 0..MOST_PHRASES {
                let phrase = self.phrase(node);
                if phrase.reach > 0 {
                    break;
                }
                if let Some(list) = self.list_left_behind(node) {
                    return Some((Fit::Misplaced, list));
                }
                let Some(below) = self.down(node, phrase.dot.max(1)) else { break };
                node = below;
            }
        }
        let Some(first) = self.first_symbol(node) else { return Some((Fit::Askew, siblings?)) };
        let class = G::phrase_tables().class(terminal);
        let is_part = match G::phrase_tables().is_word(terminal) {
            true => own.reach > 1 || !G::auxiliary_tables().can_lead(terminal),
            false => (own.reach > 1 && class == Class::Closer) || self.opens_block(terminal),
        };
        let is_separator = own.is_in_list && matches!(class, Class::Separator | Class::Connective);
        let fit = match self.indentation.cmp(&self.indentation_of(first)?) {
            Ordering::Greater if class == Class::Closer => Fit::Askew,
            Ordering::Greater if let Some(list) = siblings => return Some((Fit::Askew, list)),
            Ordering::Greater => Fit::Good,
            Ordering::Equal if is_part || is_separator => Fit::Good,
            _ => Fit::Misplaced,
        };
        Some((fit, self.graph.start(first)?))
    }

    /// The start of the phrase at `node`, such as the earlier statements of a block, if that begins a line
    /// with another indentation than this one.
    fn list_out_of_line(&self, node: NodeId) -> Option<usize> {
        let is_token =
            G::phrase_tables().terminal_before(self.graph.state(node)) != TerminalId::END;
        let start = self.graph.start(node).filter(|_| !is_token)?;
        (indentation_before(self.text, start)? != self.indentation).then_some(start)
    }

    /// Whether `terminal` is a brace, which many people put under the start of its heading.
    fn opens_block(&self, terminal: TerminalId) -> bool {
        G::auxiliary_tables().literal(terminal) == b"{"
    }

    /// The start of the list at `node`, if this line should stand further right than the list's first
    /// line, and does not. That holds for a list with separators, unless it fills a phrase that has
    /// opened on an earlier line.
    fn list_left_behind(&self, node: NodeId) -> Option<usize> {
        let phrase = Some(self.phrase(node)).filter(|it| it.is_in_list && it.dot > 1)?;
        let list = self.down(node, phrase.dot - 1)?;
        let start = self.graph.start(list)?;
        let is_enclosed = || {
            let Goal { state, terminal } = goal::<G>(self.graph.states(list));
            terminal == TerminalId::END || G::auxiliary_tables().phrase(state).reach > 0
        };
        let may_align = indentation_before(self.text, start).is_some() && is_enclosed();
        (!may_align && indentation_at(self.text, start)? >= self.indentation).then_some(start)
    }

    /// The indentation of the phrase whose `first` symbol this is. A block that opens at the end of a
    /// long heading lines up with the heading's start.
    fn indentation_of(&self, first: NodeId) -> Option<usize> {
        let start = self.graph.start(first)?;
        let own = indentation_at(self.text, start)?;
        let heading = self.graph.below(first).filter(|&it| self.phrase(it).reach > 1);
        match heading.filter(|_| indentation_before(self.text, start).is_none()) {
            Some(heading) => {
                let start = self.graph.start(self.first_symbol(heading)?)?;
                Some(own.min(indentation_at(self.text, start)?))
            }
            None => Some(own),
        }
    }

    fn phrase(&self, node: NodeId) -> Phrase {
        G::auxiliary_tables().phrase(self.graph.state(node))
    }

    /// The node after the first symbol of the phrase that `node` is in the middle of.
    fn first_symbol(&self, node: NodeId) -> Option<NodeId> {
        self.down(node, self.phrase(node).reach.checked_sub(1)?)
    }

    fn down(&self, node: NodeId, symbols: usize) -> Option<NodeId> {
        (0..symbols).try_fold(node, |it, _| self.graph.below(it))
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

/// Whether only blanks stand between `offset` and a line break.
#[inline]
pub fn ends_line(text: &[u8], offset: usize) -> bool {
    text[offset..]
        .iter()
        .find(|it| !matches!(it, b' ' | b'\t'))
        .is_some_and(|&it| is_line_break(it))
}

/// Whether a line ends at `offset`, and the next one with text is indented further.
#[inline]
pub fn is_above_block(text: &[u8], offset: usize) -> bool {
    let next = || text.len() - text[offset..].trim_ascii_start().len();
    ends_line(text, offset) && indentation_before(text, next()) > indentation_at(text, offset)
}

/// The end of the line on which `offset` lies, or a place far along it.
#[inline]
pub fn line_end(text: &[u8], offset: usize) -> usize {
    offset + text[offset..].iter().take(LONGEST_LINE).take_while(|&&it| !is_line_break(it)).count()
}
