//! Errors and warnings, as data.
//!
//! A pass adds to [`Diagnostics`] and goes on. Nothing is printed here, so the macro and the `lr`
//! command can each show the same messages in their own way.

use lr_core::collections::{Sort, SortedSet};
use proc_macro2::Span;

/// Gives the file, line and column where a span starts. The caller supplies it, since the answer
/// is found differently inside the compiler and in a program that reads the files itself.
pub type Locate = fn(Span) -> Position;

/// A point in the source.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// Its file, as messages show it.
    pub file: String,
    /// Its line, from 1.
    pub line: usize,
    /// Its column, which serves only to order points.
    pub column: usize,
}

impl Position {
    /// What follows the word "line" in a message: `7`, or with the file, `7 of src/types.rs`.
    pub fn cite(&self, with_file: bool) -> String {
        let Self { file, line, .. } = self;
        if !with_file {
            return line.to_string();
        }
        // The end of a long path, such as `syntax-1.0.0/src/lib.rs`, tells the file well enough.
        match file.rmatch_indices(['/', '\\']).nth(2) {
            Some((end, _)) if std::path::Path::new(file).is_absolute() => {
                format!("{line} of …{}", &file[end..])
            }
            _ => format!("{line} of {file}"),
        }
    }
}

/// A run of tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The first token.
    pub first: Span,
    /// The last token.
    pub last: Span,
}

impl Place {
    /// From the start of `self` to the end of `other`.
    pub fn to(self, other: impl Into<Self>) -> Self {
        Self { first: self.first, last: other.into().last }
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

impl From<&proc_macro2::Ident> for Place {
    fn from(name: &proc_macro2::Ident) -> Self {
        name.span().into()
    }
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It stops the build.
    Error,
    /// The build goes on.
    Warning,
}

/// One message about one place.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// The tokens concerned.
    pub place: Place,
    /// What is wrong.
    pub message: String,
    /// Further lines: drawings, notes and help.
    pub detail: String,
}

impl Diagnostic {
    /// Adds a line that says what to do.
    pub fn help(&mut self, help: impl AsRef<str>) -> &mut Self {
        self.add_line("help", help.as_ref())
    }

    /// Adds a line with a further fact.
    pub fn note(&mut self, note: impl AsRef<str>) -> &mut Self {
        self.add_line("note", note.as_ref())
    }

    fn add_line(&mut self, label: &str, text: &str) -> &mut Self {
        if !self.detail.is_empty() {
            self.detail.push('\n');
        }
        let line = format!("{label}: {text}");
        let indent = "help: ".len();
        self.detail += &lr_core::text::wrap(&line, lr_core::explain::WIDTH, indent);
        self
    }
}

/// Collects diagnostics.
pub struct Diagnostics {
    all: Vec<Diagnostic>,
    /// How places become lines.
    pub locate: Locate,
}

impl Diagnostics {
    /// An empty list.
    pub fn new(locate: Locate) -> Self {
        Self { all: Vec::new(), locate }
    }

    /// An empty list, for a trial whose faults are not to be reported.
    pub(crate) fn scratch(&self) -> Self {
        Self::new(self.locate)
    }

    /// Reports an error.
    pub fn error(
        &mut self,
        place: impl Into<Place>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.report(Severity::Error, place.into(), message.into())
    }

    /// Reports a warning.
    pub fn warning(
        &mut self,
        place: impl Into<Place>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.report(Severity::Warning, place.into(), message.into())
    }

    /// Reports `what` as declared twice, first at `earlier`.
    pub(crate) fn duplicate(
        &mut self,
        place: impl Into<Place>,
        what: &str,
        earlier: impl Into<Place>,
    ) -> &mut Diagnostic {
        let place = place.into();
        let line = self.line(earlier.into(), place);
        self.error(place, format!("{what} is declared twice"))
            .note(format!("the first is on line {line}"))
    }

    /// Reports `name` as an unknown `what`, with the nearest of `known` if one is near.
    pub(crate) fn unknown<'a>(
        &mut self,
        place: impl Into<Place>,
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> &mut Diagnostic {
        self.report_unknown(place.into(), what, name, &mut known.into_iter())
    }

    fn report_unknown(
        &mut self,
        place: Place,
        what: &str,
        name: &str,
        known: &mut dyn Iterator<Item = &str>,
    ) -> &mut Diagnostic {
        // Comparing every unknown name with every known one would take long in a ruined grammar.
        let nearest = if self.all.len() < 100 { lr_core::text::nearest(name, known) } else { None };
        let error = self.error(place, format!("unknown {what} `{name}`"));
        match nearest {
            Some(nearest) => error.help(format!("did you mean `{nearest}`?")),
            None => error,
        }
    }

    /// The line on which `place` starts, for a message at `from`.
    pub fn line(&self, place: Place, from: Place) -> String {
        let position = (self.locate)(place.first);
        position.cite(position.file != (self.locate)(from.first).file)
    }

    /// Whether an error has been reported.
    pub fn has_errors(&self) -> bool {
        self.all.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// Adds those of `others` at whose position there is no error yet.
    pub(crate) fn add_at_new_places(&mut self, others: Self) {
        let position = |it: &Diagnostic| (self.locate)(it.place.first);
        let taken: SortedSet<_> =
            self.all.iter().filter(|it| it.severity == Severity::Error).map(position).collect();
        for diagnostic in others.all {
            if !taken.contains(&position(&diagnostic)) {
                self.all.push(diagnostic);
            }
        }
    }

    /// Drops each diagnostic that has the position and the message of one in `reported`.
    pub fn remove(&mut self, reported: Self) {
        let locate = self.locate;
        let key = |it: &Diagnostic| (locate(it.place.first), it.message.clone());
        let reported: SortedSet<_> = reported.all.iter().map(key).collect();
        self.all.retain(|it| !reported.contains(&key(it)));
    }

    /// The diagnostics by file and in source order, without repeats. A fault in a rule with
    /// parameters is found once for each instance of the rule, but is shown only once.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        let locate = self.locate;
        let mut seen = SortedSet::new();
        self.all.order_by(|diagnostic| locate(diagnostic.place.first));
        self.all.retain(|it| {
            seen.insert((locate(it.place.first), it.message.clone(), it.detail.clone()))
        });
        self.all
    }

    fn report(&mut self, severity: Severity, place: Place, message: String) -> &mut Diagnostic {
        self.all.push_mut(Diagnostic { severity, place, message, detail: String::new() })
    }
}
