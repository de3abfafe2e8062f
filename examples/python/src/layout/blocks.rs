//! Reads line ends and indentation from the text that the lexer has skipped.

use std::cmp::Ordering;

/// CPython's limit.
const MOST_BLOCKS: usize = 99;

/// How far a line is indented. Python measures that twice, and the two must order lines alike.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Indentation {
    /// With a tab stop at every eighth column.
    columns: usize,
    /// With a tab as one column.
    characters: usize,
}

impl Indentation {
    /// That of the token after `skipped`, if it is the first of a logical line. `begins_line` says
    /// whether `skipped` itself is.
    #[inline]
    pub fn after(skipped: &[u8], begins_line: bool) -> Option<Self> {
        let spaces = skipped.iter().rev().take_while(|&&byte| byte == b' ').count();
        match skipped[..skipped.len() - spaces] {
            [] if !begins_line => None,
            [b'\n'] | [.., b'\n' | b' '..=b'[' | b']'.., b'\n'] => {
                Some(Self { columns: spaces, characters: spaces })
            }
            _ => Self::measure(skipped, begins_line),
        }
    }

    /// The same, whatever tabs, form feeds, carriage returns and backslashes there are.
    fn measure(mut rest: &[u8], begins_line: bool) -> Option<Self> {
        rest = rest.strip_prefix("\u{feff}".as_bytes()).unwrap_or(rest);
        let mut line = begins_line.then(Self::default);
        // The first backslash that is itself indented fixes the indentation.
        let mut fixed = None;
        while let [byte, after @ ..] = rest {
            rest = after;
            match (byte, &mut line) {
                (b'\n' | b'\r', _) => (line, fixed) = (Some(Self::default()), None),
                (b'#', _) => {
                    rest = &rest[memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())..]
                }
                (b'\\', _) => {
                    rest = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or_default();
                    fixed = fixed.or(line.map(|it| it.columns).filter(|&columns| columns > 0));
                }
                (b'\x0c', Some(line)) => *line = Self::default(),
                (_, Some(Self { columns, characters })) => {
                    *columns += if *byte == b'\t' { 8 - *columns % 8 } else { 1 };
                    *characters += 1;
                }
                (_, None) => {}
            }
        }
        fixed.map(|columns| Self { columns, characters: columns }).or(line)
    }
}

/// Whether `skipped` ends with a backslash and a line end that wait for another line.
pub fn is_continued(skipped: &str) -> bool {
    let line = ["\\\r\n", "\\\n", "\\\r"].iter().find_map(|end| skipped.strip_suffix(end));
    line.and_then(|it| it.rsplit(['\n', '\r']).next()).is_some_and(|line| !line.contains('#'))
}

/// The blocks that are open.
#[derive(Clone, Default, PartialEq)]
pub struct Blocks {
    /// The indentation of the line that is being read.
    pub line: Indentation,
    innermost: Indentation,
    outer: Vec<Indentation>,
}

/// What a line's indentation does next.
pub enum Step {
    Stay,
    Indent,
    Dedent,
    Fail(&'static str),
}

impl Blocks {
    /// Opens or closes one block, if that brings the line and the innermost block closer.
    #[inline]
    pub fn step(&mut self, has_dedented: bool) -> Step {
        let (line, block) = (self.line, self.innermost);
        let message =
            match (line.columns.cmp(&block.columns), line.characters.cmp(&block.characters)) {
                (Ordering::Equal, Ordering::Equal) => return Step::Stay,
                (Ordering::Less, _) => {
                    self.innermost = self.outer.pop().unwrap_or_default();
                    return Step::Dedent;
                }
                (Ordering::Greater, _) if has_dedented => "this line lines up with no block",
                (Ordering::Greater, _) if self.outer.len() >= MOST_BLOCKS => {
                    "blocks may nest at most 99 deep"
                }
                (Ordering::Greater, Ordering::Greater) => {
                    self.outer.push(std::mem::replace(&mut self.innermost, line));
                    return Step::Indent;
                }
                _ => "this line's indentation depends on the width of a tab",
            };
        // If the parser recovers, the line belongs to the innermost block.
        self.line = block;
        Step::Fail(message)
    }
}
