//! Reports conflicts on the alternatives that cause them.
//!
//! [`lr_core::explain`] finds the causes and words them, but knows only productions and terminals.
//! [`MacroSource`] gives it the alternatives as they were written, their lines, and a sample text
//! for each token, so that an example reads `1 + 1` and not `NUM "+" NUM`.

use super::Lexing;
use crate::Definition;
use crate::diagnostic::{Diagnostics, Locate};
use lr_core::collections::SortedMap;
use lr_core::explain::{Budget, Dialect, Explainer, Source, Wording};
use lr_core::grammar::{ProductionId, TerminalId};
use lr_core::lexer::Sample;
use lr_core::sets::Sets;
use lr_core::table::{ConflictCounts, Table};

/// Tells explanations what only the source of a `grammar!` knows.
pub struct MacroSource<'a> {
    definition: &'a Definition,
    locate: Locate,
    dialect: Dialect,
    /// Whether the alternatives are in several files, so that a line is cited with its file.
    names_files: bool,
    /// By terminal: a text that the lexer reads as that terminal.
    samples: SortedMap<TerminalId, Sample>,
    /// What stands between the tokens of an example.
    separator: &'static str,
}

impl<'a> MacroSource<'a> {
    /// Examples are made from the patterns of `lexing`, and from the names of other tokens.
    pub fn new(definition: &'a Definition, lexing: Option<&Lexing>, locate: Locate) -> Self {
        let lexer = lexing.map(|lexing| &lexing.lexer);
        let samples = lexer.map(|lexer| lexer.samples()).unwrap_or_default();
        let rejects_spaces = !samples.is_empty() && lexer.is_some_and(|lexer| !lexer.skips_space());
        let mut files =
            definition.lowered.alternatives.iter().map(|it| locate(it.place.first).file);
        let names_files = files.next().is_some_and(|first| files.any(|file| file != first));
        let separator = if rejects_spaces { "" } else { " " };
        Self { definition, locate, dialect: Dialect::Macro, names_files, samples, separator }
    }

    /// Makes the advice use the notation of `dialect`, for a `grammar!` that was converted from it.
    pub fn advising_in(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }
}

impl Source for MacroSource<'_> {
    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn alternative(&self, production: ProductionId) -> (String, String) {
        let lowered = &self.definition.lowered;
        let (text, span) = match lowered.alternatives.get(lowered.grammar[production].origin) {
            Some(alternative) => (alternative.text.clone(), alternative.place.first),
            None => {
                let text = lowered.grammar.spell_production(production);
                (text, self.definition.file.header.name.span())
            }
        };
        (text, (self.locate)(span).cite(self.names_files))
    }

    fn forks_reach_lists(&self) -> bool {
        self.definition.file.header.attributes.conflicts.is_none()
    }

    fn input(&self, terminals: &[TerminalId]) -> String {
        let word = |terminal: &TerminalId| match self.samples.get(terminal) {
            Some(sample) => super::lexer::as_text(&sample.text),
            None => {
                let name = &self.definition.lowered.grammar[*terminal].name;
                name.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(name).into()
            }
        };
        let mut input = String::new();
        let mut previous = None;
        for terminal in terminals {
            let word = word(terminal);
            if let Some(previous) = previous {
                let line_end = self.samples.get(previous).and_then(|sample| sample.line_end);
                input += line_end.filter(|&end| !word.starts_with(end)).unwrap_or(self.separator);
            }
            input += &word;
            previous = Some(terminal);
        }
        input
    }
}

/// Reports one error for each cause of a conflict. If the header has `#[conflicts]`, it reports
/// counts that differ from those, and gives the causes only if there are more conflicts than
/// declared.
pub fn report(
    definition: &Definition,
    sets: &Sets,
    table: &Table,
    lexing: Option<&Lexing>,
    budget: Budget,
    diagnostics: &mut Diagnostics,
) {
    let lowered = &definition.lowered;
    let found = table.conflict_counts(&lowered.grammar);
    if let Some(crate::ast::DeclaredConflicts { counts: declared, place }) =
        definition.file.header.attributes.conflicts
    {
        let ConflictCounts { shift_reduce, reduce_reduce } = found;
        if declared != found {
            let message = format!(
                "the grammar has {shift_reduce} shift/reduce \
                and {reduce_reduce} reduce/reduce conflicts"
            );
            let help = format!(
                "if yacc's choices are right, \
                write #[conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]"
            );
            diagnostics.error(place, message).help(help);
        }
        if shift_reduce <= declared.shift_reduce && reduce_reduce <= declared.reduce_reduce {
            return;
        }
    }
    if table.conflicts.is_empty() {
        return;
    }
    let mut explainer = Explainer::new(&lowered.grammar, sets, table, budget);
    let diagnoses = explainer.diagnose();
    let source = MacroSource::new(definition, lexing, diagnostics.locate);
    let wording = Wording { explainer: &explainer, source: &source };
    for diagnosis in &diagnoses {
        let origin = lowered.grammar[diagnosis.cause.rivals[0].production].origin;
        let error =
            diagnostics.error(lowered.alternatives[origin].place, wording.headline(diagnosis));
        error.detail = format!("\n{}", wording.body(diagnosis));
    }
}
