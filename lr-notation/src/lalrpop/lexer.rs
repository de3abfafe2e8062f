//! The built-in lexer: `match`, and the literals and regexes in rules.
//!
//! Of equally long matches, LALRPOP takes the one of the earliest block, and in a block a literal
//! before a regex, whether it is skipped or not. What stands only in rules belongs to the block with
//! the last `_`. If nothing is skipped, white space is, and that wins every tie.

use super::cfg::Predicate;
use super::code;
use super::patterns::{matches_blanks, without_empty};
use super::syntax::{Atom, Block, Entry, Place};
use super::terminals::{Terminal, terminals};
use super::writer::Writer;
use crate::message::Message;
use std::collections::{BTreeMap, BTreeSet};

/// What a line of `match` makes of its pattern.
#[derive(Clone, Copy, PartialEq)]
enum Target<'a> {
    Skip,
    /// The terminal that rules know it as.
    Terminal(&'a str),
}

/// A pattern of the lexer.
struct Token<'a> {
    atom: &'a Atom<'a>,
    /// As `grammar!` takes it.
    pattern: String,
    target: Target<'a>,
    block: usize,
    /// Its line in `match`, unless it stands only in rules.
    entry: Option<&'a Entry<'a>>,
    predicate: Option<Predicate<'a>>,
}

impl Token<'_> {
    fn is_renamed(&self) -> bool {
        self.target != Target::Terminal(self.atom.text)
    }

    fn is_skipped_literal(&self) -> bool {
        self.target == Target::Skip && self.atom.is_literal()
    }
}

/// What the declaration of one token depends on, of all the others.
struct Lexer<'a, 't> {
    /// The block whose priority is zero.
    zero: usize,
    /// Whether a skipped literal needs a priority of its own, since a skip loses ties in `grammar!`.
    has_half_steps: bool,
    /// The last block before `zero` that has a regex.
    contested: Option<usize>,
    in_rules: &'t BTreeMap<&'a str, Terminal<'a>>,
    /// By pattern: how many tokens have it.
    counts: BTreeMap<&'t str, usize>,
}

impl<'a, 't> Lexer<'a, 't> {
    fn new(
        tokens: &'t [Token<'a>],
        zero: usize,
        in_rules: &'t BTreeMap<&'a str, Terminal<'a>>,
    ) -> Self {
        let regexes = || tokens.iter().filter(|it| it.atom.is_regex());
        let mut counts = BTreeMap::new();
        for token in tokens {
            *counts.entry(token.pattern.as_str()).or_default() += 1;
        }
        Self {
            zero,
            has_half_steps: tokens.iter().any(Token::is_skipped_literal)
                && regexes().next().is_some(),
            contested: regexes().map(|it| it.block).filter(|&it| it < zero).max(),
            in_rules,
            counts,
        }
    }

    fn priority(&self, token: &Token<'_>) -> isize {
        let steps = self.zero as isize - token.block as isize;
        match self.has_half_steps {
            true => 2 * steps + isize::from(token.is_skipped_literal()),
            false => steps,
        }
    }

    /// Whether its pattern, in a rule, stands for it and for no other.
    fn is_known_by_pattern(&self, token: &Token<'_>) -> bool {
        !token.is_renamed() && self.counts[token.pattern.as_str()] == 1
    }

    /// Whether its uses in rules make a declaration needless.
    fn is_implied(&self, token: &Token<'_>) -> bool {
        // A literal beats a regex of its own priority, so it can often do without one.
        let is_free = token.atom.is_literal()
            && token.block < self.zero
            && self.contested.is_none_or(|it| it < token.block);
        self.is_known_by_pattern(token)
            && self.in_rules.get(token.atom.text).is_some_and(|it| it.is_reached)
            && (token.block == self.zero || is_free)
    }
}

fn is_catch_all(entry: &Entry<'_>) -> bool {
    entry.terminal.text == "_"
}

fn target<'a>(entry: &Entry<'a>) -> Result<Target<'a>, Message> {
    let Some(code) = &entry.target else { return Ok(Target::Terminal(entry.terminal.text)) };
    match &Vec::from_iter(code::tokens(code.text))[..] {
        [open, close] if (open.text, close.text) == ("{", "}") => Ok(Target::Skip),
        [only] if matches!(only.kind, code::Kind::Word | code::Kind::Quoted) => {
            Ok(Target::Terminal(only.text))
        }
        _ => Err(Message::error(
            entry.place.clone(),
            "expected a name, a literal or `{ }` after `=>`",
        )),
    }
}

impl<'a> Writer<'a> {
    /// Writes the items of the lexer, and notes how rules are to spell its terminals.
    pub fn lexer(&mut self) {
        let in_rules = match terminals(self.expansion) {
            Ok(found) => found,
            Err(message) => return self.messages.push(message),
        };
        let blocks = self.model.blocks;
        let catch_all = blocks.iter().rposition(|it| it.entries.iter().any(is_catch_all));
        // Without `_`, the block that would need the most declarations gets to do without them.
        let bare =
            |block: &Block<'_>| block.entries.iter().filter(|it| it.target.is_none()).count();
        let fullest = (0..blocks.len()).rev().max_by_key(|&it| bare(&blocks[it]));
        let zero = catch_all.or(fullest).unwrap_or(0);
        let tokens = self.tokens(&in_rules, zero, blocks.is_empty() || catch_all.is_some());
        let lexer = Lexer::new(&tokens, zero, &in_rules);

        if tokens.iter().all(|it| it.target != Target::Skip) {
            if tokens.iter().any(|it| matches_blanks(it.atom)) {
                self.out.push(&format!("#[priority({})]\n", zero + 1));
            }
            self.out.push("skip r\"\\s+\";");
        }
        let mut tokens = tokens.iter().peekable();
        for (index, block) in blocks.iter().enumerate() {
            let mut end = block.inside.start;
            while let Some(token) = tokens.next_if(|it| it.block == index && it.entry.is_some()) {
                let place = token.entry.map_or(&token.atom.place, |it| &it.place);
                self.comment_lines(std::mem::replace(&mut end, place.end)..place.start);
                self.token(token, &lexer);
            }
            self.comment_lines(end..block.inside.end);
        }
        tokens.for_each(|it| self.token(it, &lexer));
    }

    /// The lines of `match`, and then what stands only in rules, which is put in the block `zero`.
    fn tokens(
        &mut self,
        in_rules: &BTreeMap<&'a str, Terminal<'a>>,
        zero: usize,
        allows_unlisted: bool,
    ) -> Vec<Token<'a>> {
        let mut tokens = Vec::new();
        let mut listed = BTreeSet::new();
        for (block, Block { entries, .. }) in self.model.blocks.iter().enumerate() {
            for entry in entries.iter().filter(|it| !is_catch_all(it)) {
                self.attributes(&entry.attributes, entry.terminal.place.start, &[], &[]);
                let target = match target(entry) {
                    Ok(target) => target,
                    Err(message) => {
                        self.messages.push(message);
                        continue;
                    }
                };
                if let Target::Terminal(name) = target
                    && !listed.insert(name)
                {
                    self.error(&entry.place, format!("`match` has a pattern for {name} already"));
                }
                let atom = &entry.terminal;
                let pattern = self.pattern(atom, target);
                let entry = Some(entry);
                tokens.push(Token { atom, pattern, target, block, entry, predicate: None });
            }
        }
        for (text, terminal) in in_rules.iter().filter(|it| !listed.contains(it.0)) {
            let atom = terminal.atom;
            let predicate = terminal.predicate();
            if !allows_unlisted && predicate.is_none() {
                self.error(&atom.place, format!("`match` does not list {text}, and has no `_`"));
            }
            let target = Target::Terminal(text);
            let pattern = self.pattern(atom, target);
            tokens.push(Token { atom, pattern, target, block: zero, entry: None, predicate });
        }
        tokens
    }

    /// `atom` as a pattern of `grammar!`.
    fn pattern(&mut self, atom: &Atom<'_>, target: Target<'_>) -> String {
        if !atom.is_literal() && !atom.is_regex() {
            self.error(&atom.place, "expected a literal or a regex");
            return atom.text.into();
        }
        match without_empty(atom) {
            Ok(None) => {}
            Ok(Some(rewritten)) if target == Target::Skip => return rewritten,
            Ok(Some(rewritten)) => {
                let text = format!(
                    "this matches the empty text, which no token can be, so it becomes {rewritten}"
                );
                self.messages.push(Message::warning(atom.place.clone(), text));
                return rewritten;
            }
            Err(message) => self.messages.push(message),
        }
        atom.text.into()
    }

    /// Declares `token`, if it needs that.
    fn token(&mut self, token: &Token<'a>, lexer: &Lexer<'a, '_>) {
        let Token { atom, pattern, .. } = token;
        if lexer.is_implied(token) {
            self.spellings.insert(atom.text, pattern.clone());
            return;
        }
        self.out.push("\n");
        self.out.mark(atom.place.start);
        if let Some(predicate) = &token.predicate {
            self.out.push(&format!("#[cfg({predicate})] "));
        }
        match lexer.priority(token) {
            0 => {}
            priority => self.out.push(&format!("#[priority({priority})] ")),
        }
        let Target::Terminal(known_as) = token.target else {
            return self.out.push(&format!("skip {pattern};"));
        };
        if !known_as.contains('"') {
            return self
                .out
                .push(&format!("token {} = {pattern};", self.model.identifier(known_as)));
        }
        let name = self.token_name(known_as);
        self.out.push(&format!("#[name = {known_as:?}] token {name} = {pattern};"));
        // A guard can test only a literal, and a name would be unknown where `#[cfg]` takes it out.
        if lexer.is_known_by_pattern(token) && (atom.is_literal() || token.predicate.is_some()) {
            self.spellings.insert(known_as, pattern.clone());
        } else if lexer.in_rules.contains_key(known_as) {
            self.spellings.insert(known_as, name);
            if self.expansion.tested.values().any(|it| it.contains_key(known_as)) {
                // As arguments, its name and its pattern are the same to `grammar!`.
                self.untestable.extend([atom.text, known_as]);
            }
        }
    }

    /// A new name for the token that rules know as the literal or regex `known_as`.
    fn token_name(&mut self, known_as: &str) -> String {
        let word = known_as.trim_matches('"').to_uppercase().replace([' ', '-'], "_");
        let is_word = word.starts_with(|it: char| it.is_ascii_alphabetic())
            && word.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        let stem = if is_word { &word } else { "TOKEN" };
        let mut name = self.model.fresh(stem);
        let mut number = self.token_names.len();
        while name == "TOKEN" || !self.token_names.insert(name.clone()) {
            number += 1;
            name = self.model.fresh(&format!("{stem}_{number}"));
        }
        name
    }

    /// The comments at `place`: beside the last line if they were, and else on lines of their own.
    fn comment_lines(&mut self, place: Place) {
        let mut is_beside = self.out.text.ends_with(';');
        for piece in code::pieces(self.model.at(&place)) {
            is_beside &= !piece.text.contains('\n') || piece.kind == code::Kind::Comment;
            if piece.kind == code::Kind::Comment {
                self.out.push(if std::mem::take(&mut is_beside) { " " } else { "\n" });
                self.out.push(&code::without_docs(piece.text));
            }
        }
    }
}
