//! A grammar as it was read, whatever its notation.

use crate::error::Error;
use crate::file::File;
use crate::format::Format;
use crate::message::LOCATE;
use lr_core::automaton::Method;
use lr_core::explain::{Dialect, Source};
use lr_core::grammar::{Grammar, ProductionId, TerminalId};
use lr_core::table::ConflictCounts;
use lr_syntax::Definition;
use lr_syntax::check::{Lexing, MacroSource};
use std::ops::Range;

/// How a terminal is written in an input.
#[derive(Clone, Default)]
pub struct Spelling {
    /// Its name, if it is a token that some lexer makes.
    pub name: Option<String>,
    /// Its text, or a yacc token's alias.
    pub text: Option<String>,
}

/// A `grammar!`, as the macro has it.
pub struct Rust {
    /// What it says.
    pub definition: Definition,
    /// Its lexer.
    pub lexing: Lexing,
}

/// A grammar, and all else that its file says.
pub struct Subject<'a> {
    /// The file that it was read from.
    pub file: &'a File,
    /// Its notation.
    pub format: Format,
    /// The notation in which to give advice.
    pub dialect: Dialect,
    /// In textbook notation, useless rules are still in it.
    pub grammar: Grammar,
    /// By a production's origin: where it was written.
    pub places: Vec<Range<usize>>,
    /// By terminal.
    pub spellings: Vec<Spelling>,
    /// The terminal `error`.
    pub error: Option<TerminalId>,
    /// The conflicts that the file says it has.
    pub declared: Option<ConflictCounts>,
    /// The method that the file asks for.
    pub method: Option<Method>,
    /// Whether the file has `%glr-parser`. Its conflicts are still counted, but its parser forks.
    pub is_glr_parser: bool,
    /// How anything that could be read two ways was read.
    pub notes: Vec<String>,
    /// The `grammar!` that the file is or converts to, and its lexer.
    pub rust: Option<Rust>,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(file: &'a File, dialect: Dialect) -> Self {
        let (grammar, spellings) = (Grammar::default(), vec![Spelling::default()]);
        Self {
            file,
            format: Format::Bnf,
            dialect,
            grammar,
            places: Vec::new(),
            spellings,
            error: None,
            declared: None,
            method: None,
            is_glr_parser: false,
            notes: Vec::new(),
            rust: None,
        }
    }

    pub(crate) fn add_terminal(&mut self, name: String, spelling: Spelling) -> TerminalId {
        self.spellings.push(spelling);
        self.grammar.add_terminal(name)
    }

    /// The type of its scanner, if it has one.
    pub fn scanner(&self) -> Option<String> {
        Some(self.rust.as_ref()?.definition.file.scanner.as_ref()?.to_string().replace(' ', ""))
    }

    /// Whether its input is bytes, and not text.
    pub fn is_bytes(&self) -> bool {
        self.rust.as_ref().is_some_and(|it| it.definition.file.header.attributes.bytes)
    }

    /// Where `production` was written.
    pub fn place(&self, production: ProductionId) -> Option<Range<usize>> {
        self.places.get(self.grammar[production].origin).cloned()
    }

    /// The number of the entry called `name`, or of the first.
    pub fn entry(&self, name: Option<&str>) -> Result<usize, Error> {
        let names: Vec<&str> = (0..self.grammar.entries().len())
            .map(|it| self.grammar[self.grammar.entry(it)].name.as_str())
            .collect();
        let Some(name) = name else { return Ok(0) };
        let unknown = || {
            Error::Usage(format!(
                "there is no entry `{name}`; the grammar has {}",
                lr_core::text::list(&names, "and")
            ))
        };
        names.iter().position(|&known| known == name).ok_or_else(unknown)
    }

    /// What explanations need to know of the source.
    pub fn source(&self) -> Box<dyn Source + '_> {
        match &self.rust {
            Some(Rust { definition, lexing }) => Box::new(
                MacroSource::new(definition, Some(lexing), LOCATE).advising_in(self.dialect),
            ),
            None => Box::new(self),
        }
    }
}

impl Source for &Subject<'_> {
    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn alternative(&self, production: ProductionId) -> (String, String) {
        (
            self.grammar.spell_production(production),
            self.place(production).map_or(1, |place| self.file.line(place.start)).to_string(),
        )
    }

    fn input(&self, terminals: &[TerminalId]) -> String {
        let word = |terminal: &TerminalId| {
            let Spelling { name, text } = &self.spellings[terminal.index()];
            let alias =
                text.as_ref().filter(|text| name.is_none() || !text.contains(char::is_whitespace));
            alias.or(name.as_ref()).map_or("", String::as_str)
        };
        let is_terminal =
            |blank: &&str| self.spellings.iter().any(|it| it.text.as_deref() == Some(blank));
        let separator = [" ", "\t"].into_iter().find(|blank| !is_terminal(blank));
        terminals.iter().map(word).collect::<Vec<_>>().join(separator.unwrap_or(""))
    }
}
