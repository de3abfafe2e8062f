//! Renames a name everywhere, if the text means the same afterwards.
//!
//! It needs no rules for shadowing or for what a name may be. It makes the edits in a copy, and
//! compares the names there with those here.

use crate::diagnostic::Edit;
use crate::language::Language;
use crate::leaves::{TextGrammar, is_keyword};
use crate::resolution::{Occurrence, Resolution};
use lr_runtime::__editor::literal;
use lr_runtime::Document;

impl<G: TextGrammar> Language<G> {
    /// The name at `offset`, if it can be renamed, or else why not.
    pub(crate) fn renamable<'a>(
        &self,
        resolution: &'a Resolution,
        offset: usize,
    ) -> Result<&'a Occurrence, String> {
        let name = resolution.at(offset).ok_or("there is no name here")?;
        let is_own =
            resolution.definition_of(name).map_or(self.renames_unresolved, |it| it.span.is_some());
        if is_own { Ok(name) } else { Err("this name is not defined in this file".into()) }
    }

    /// The edits, or why the name at `offset` cannot become `new`.
    pub(crate) fn rename(
        &self,
        document: &Document<G>,
        before: &Resolution,
        offset: usize,
        new: &str,
    ) -> Result<Vec<Edit>, String> {
        let target = self.renamable(before, offset)?.target;
        if new.is_empty() {
            return Err("the new name is empty".into());
        }
        self.check_name.as_ref().map_or(Ok(()), |check| check(new))?;

        let (mut edits, mut spans) = (Vec::new(), Vec::new());
        let (mut text, mut copied) = (String::new(), 0);
        for Occurrence { span, target: own, .. } in &before.occurrences {
            let start = text.len() + span.start.saturating_sub(copied);
            spans.push(start..start + if *own == target { new.len() } else { span.len() });
            if *own == target {
                text.extend([&document.text()[copied.min(span.start)..span.start], new]);
                copied = span.end;
                edits.push(Edit { span: span.clone(), text: new.into() });
            }
        }
        let copy = (self.open)(text + &document.text()[copied..]);
        let after = self.resolve(&copy);

        let keeps_names = after.occurrences.iter().map(|it| &it.span).eq(&spans);
        if !keeps_names || copy.errors().len() > document.errors().len() {
            let whole = G::tokens(new).flatten().find(|it| it.text() == new);
            let is_reserved =
                whole.is_some_and(|it| literal::<G>(it.terminal()).is_some()) && is_keyword(new);
            return Err(format!(
                "`{new}` is {}",
                if is_reserved { "a keyword" } else { "not a name" }
            ));
        }
        if before
            .occurrences
            .iter()
            .zip(&after.occurrences)
            .any(|(old, new)| old.target != new.target)
        {
            return Err(format!("`{new}` is already in use"));
        }
        Ok(edits)
    }
}
