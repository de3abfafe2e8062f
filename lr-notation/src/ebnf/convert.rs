//! Writes the rules of an EBNF file as a `grammar!`.

use super::characters;
use super::exceptions;
use super::lexer::{self, Comment, Lexed};
use super::phrases;
use super::syntax::{Ebnf, Form, Rule, Term};
use super::terminals::Terminals;
use crate::converted::Text;
use crate::file::File;
use crate::message::Message;
use crate::names::{Names, grammar_name, is_epsilon, is_rust_name};
use lr_core::digraph::reachable;
use lr_core::text::{list, nearest};
use std::collections::{BTreeMap, BTreeSet};

/// The most copies that a count makes, those of the counts around it included.
const MOST_COPIES: usize = 256;
/// The most rules that are tried as the start.
const MOST_STARTS: usize = 64;

/// The most warnings of one kind.
const MOST_WARNINGS: usize = 10;

/// A `grammar!`, and how the file was read.
pub struct Conversion {
    /// The `grammar!`.
    pub text: Text,
    /// How anything that could be read two ways was read.
    pub notes: Vec<String>,
}

/// The `grammar!` of `file`, with `attributes` on its header, unless an error is among the `messages`.
pub fn convert(
    file: &File,
    attributes: &[String],
    messages: &mut Vec<Message>,
) -> Option<Conversion> {
    let Lexed { tokens, comments, escape, warnings } =
        lexer::lex(&file.text).map_err(|it| messages.push(it)).ok()?;
    messages.extend(warnings.into_iter().take(MOST_WARNINGS));
    let tokens = phrases::join(&file.text, tokens, messages);
    if messages.iter().any(Message::is_error) {
        return None;
    }
    let parsed = Ebnf::file().parse_tokens(tokens).map_err(|it| {
        let error = Message::syntax(&it);
        messages.push(Message {
            text: error.text.replace("expected the next rule,", "expected a rule,"),
            ..error
        })
    });
    let Merged { mut rules, described } = merge(parsed.ok()?, &comments, messages);
    let mut notes = Vec::new();
    notes.extend(escape.map(|it| {
        format!(
            "the backslash in `{}` was read as an escape; `#x5C` is a backslash itself",
            &file.text[it]
        )
    }));
    // A rule that only an exception names is of use, although the parser will not have it.
    let mentions = uses(&rules);
    let (errors, warnings): (Vec<_>, Vec<_>) =
        exceptions::resolve(&mut rules, &mentions).into_iter().partition(Message::is_error);
    messages.extend(errors.into_iter().chain(warnings.into_iter().take(MOST_WARNINGS)));
    if messages.iter().any(Message::is_error) {
        return None;
    }
    let leaves: Vec<Vec<&Term>> = rules.iter().map(leaves).collect();
    let Some(start) = start(&mentions) else {
        messages.push(Message::error(None, format!("{} has no rule with any symbols", file.name)));
        return None;
    };
    if start > 0 {
        notes.push(format!(
            "the start is `{}`, which no other rule uses; put another rule first to start there",
            rules[start].name
        ));
    }
    let mentioned = reachable(&mentions, [start]);
    let unused: Vec<&Rule> =
        rules.iter().zip(0..).filter(|it| !mentioned.contains(it.1)).map(|it| it.0).collect();
    messages.extend(unused.first().map(|first| {
        let names = list(unused.iter().map(|it| format!("`{}`", it.name)), "and");
        Message::warning(
            first.place.clone(),
            format!("no sentence of `{}` uses {names}", rules[start].name),
        )
    }));
    let used = reachable(&uses(&rules), [start]);
    let mut tokens =
        undefined(leaves.iter().flatten().copied(), &numbers(&rules), &described, messages);
    let terminals =
        Terminals::new(&Vec::from_iter(used.iter().flat_map(|it| &leaves[it]).copied()), &tokens);
    let terminals = terminals.map_err(|it| messages.push(it)).ok()?;
    tokens.retain(|&it| !terminals.keywords.contains(it));
    notes.extend(terminals.keywords.first().map(|it| {
        format!("the grammar spells its own words, so a name in capitals without a rule, such as `{it}`, was read as a keyword")
    }));

    let cut = terminals.parts.iter().filter(|it| it.1.len() > 1);
    let helpers: Vec<(&str, String)> =
        cut.map(|(class, _)| (&class[..], class_name(class))).collect();
    let own = rules.iter().map(|it| &it.name[..]).chain(tokens.iter().copied());
    let wanted: Vec<&str> = own.clone().chain(helpers.iter().map(|it| &it.1[..])).collect();
    let names = own
        .chain(helpers.iter().map(|it| it.0))
        .zip(Names::assign(is_rust_name, &wanted))
        .chain(terminals.keywords.iter().map(|it| (&it[..], format!("{it:?}"))))
        .collect();
    let mut writer = Writer { out: Text::default(), names, helpers: Vec::new(), messages };
    writer.out.push("lr_macro::grammar! {\n    #[allow(unused, ambiguous)]\n");
    let header =
        attributes.iter().cloned().chain([format!("pub grammar {};\n", grammar_name(file))]);
    let tokens = Vec::from_iter(tokens.iter().map(|it| format!("token {};", writer.names[it])));
    header
        .chain(terminals.declarations.iter().cloned())
        .chain(tokens)
        .for_each(|line| writer.out.push(&format!("    {line}\n")));
    let mut comments = comments.iter().peekable();
    for (number, rule) in rules.iter().enumerate() {
        writer.out.push("\n");
        while let Some(comment) =
            comments.next_if(|it| file.line(it.place.start) <= file.line(rule.place.end))
        {
            writer.comment(comment.text);
        }
        writer.rule(rule, number == start, &terminals);
    }
    for (class, offset) in std::mem::take(&mut writer.helpers) {
        writer.out.mark(offset);
        writer.out.push(&format!(
            "\n    // {class}\n    rule {} {{ {} }}\n",
            writer.names[&class[..]],
            terminals.parts[&class].join(", ")
        ));
    }
    writer.out.push("}\n");
    (!writer.messages.iter().any(Message::is_error))
        .then_some(Conversion { text: writer.out, notes })
}

fn leaves(rule: &Rule) -> Vec<&Term> {
    let mut all = Vec::new();
    rule.alternatives.iter().flatten().for_each(|term| term.leaves(&mut |it| all.push(it)));
    all
}

fn numbers(rules: &[Rule]) -> BTreeMap<&str, usize> {
    rules.iter().map(|it| &it.name[..]).zip(0..).collect()
}

/// By rule: the rules that it names.
fn uses(rules: &[Rule]) -> Vec<Vec<usize>> {
    let numbers = numbers(rules);
    let number = |term: &Term| numbers.get(name(term)?).copied();
    rules.iter().map(|rule| leaves(rule).into_iter().filter_map(number).collect()).collect()
}

fn name(term: &Term) -> Option<&str> {
    if let Form::Name(name) = &term.form { Some(name) } else { None }
}

struct Merged {
    /// One for each name.
    rules: Vec<Rule>,
    /// The names that only a comment describes, which become tokens.
    described: BTreeSet<String>,
}

fn merge(parsed: Vec<Rule>, comments: &[Comment<'_>], messages: &mut Vec<Message>) -> Merged {
    let (mut rules, mut numbers, mut described) =
        (Vec::<Rule>::new(), BTreeMap::new(), BTreeSet::new());
    for rule in parsed {
        let inside = comments.get(comments.partition_point(|it| it.place.start < rule.place.start));
        let is_prose = |it: &Comment<'_>| {
            let text = it.text.trim().to_lowercase();
            it.place.start <= rule.place.end + 2
                && !is_epsilon(&text)
                && !["empty", "nothing"].iter().any(|it| text.contains(it))
        };
        if matches!(&rule.alternatives[..], [only] if only.is_empty())
            && inside.is_some_and(is_prose)
        {
            messages.push(Message::warning(
                rule.place,
                format!("only a comment says what `{}` is, so it is read as a token", rule.name),
            ));
            described.insert(rule.name);
            continue;
        }
        match *numbers.entry(rule.name.clone()).or_insert(rules.len()) {
            number if number < rules.len() => rules[number].alternatives.extend(rule.alternatives),
            _ => rules.push(rule),
        }
    }
    Merged { rules, described }
}

/// The first rule, unless that is only a part: many standards begin with their letters and digits.
fn start(uses: &[Vec<usize>]) -> Option<usize> {
    let mut is_used = vec![false; uses.len()];
    for (user, all) in uses.iter().enumerate() {
        all.iter().filter(|&&it| it != user).for_each(|&it| is_used[it] = true);
    }
    let roots =
        (0..uses.len()).filter(|&it| it == 0 || is_used[0] && !is_used[it]).take(MOST_STARTS);
    let reach = |root: usize| Some((root, reachable(uses, [root]))).filter(|it| it.1.contains(0));
    let first = uses.first().and_then(|_| reach(0))?.1.len();
    // A stray rule that uses the first adds nothing but itself, unless it comes last.
    let wider = roots
        .filter_map(reach)
        .filter(|(root, all)| all.len() > first + 1 || root + 1 == uses.len());
    Some(wider.max_by_key(|(root, all)| (all.len(), std::cmp::Reverse(*root))).map_or(0, |it| it.0))
}

/// The names without a rule, which are tokens. Capitals say that this is meant.
fn undefined<'a>(
    leaves: impl Iterator<Item = &'a Term>,
    rules: &BTreeMap<&str, usize>,
    described: &BTreeSet<String>,
    messages: &mut Vec<Message>,
) -> Vec<&'a str> {
    let (mut tokens, mut seen, mut warnings) = (Vec::new(), BTreeSet::new(), 0);
    for (term, name) in leaves.filter_map(|it| Some((it, name(it)?))) {
        if rules.contains_key(name) || is_epsilon(&name.to_lowercase()) || !seen.insert(name) {
            continue;
        }
        tokens.push(name);
        if name.contains(char::is_lowercase)
            && !described.contains(name)
            && warnings < MOST_WARNINGS
        {
            let help = match nearest(name, rules.keys().copied()) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => "in an input it is typed as its name; quote it if it is a keyword".into(),
            };
            messages.push(
                Message::warning(
                    term.place.clone(),
                    format!("`{name}` has no rule, so it is read as a token"),
                )
                .help(help),
            );
            warnings += 1;
        }
    }
    tokens
}

/// A name for the rule of a class with this token.
fn class_name(token: &str) -> String {
    format!(
        "{} {}",
        if token.starts_with("r\"[^") { "any but" } else { "one of" },
        lr_core::text::shorten(&token[2..], 24)
    )
}

struct Writer<'a> {
    out: Text,
    /// By name, and by the token of a class that has parts.
    names: BTreeMap<&'a str, String>,
    /// Those classes, each with the offset of a use.
    helpers: Vec<(String, usize)>,
    messages: &'a mut Vec<Message>,
}

impl Writer<'_> {
    fn comment(&mut self, text: &str) {
        for line in text.trim().lines() {
            // The compiler refuses a comment with a character that changes the direction of text.
            let is_shown = |it: char| {
                !it.is_control() && !matches!(it, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
            };
            let line = line.trim().replace(|it| !is_shown(it), " ");
            self.out.push(&(format!("    // {line}").trim_end().to_owned() + "\n"));
        }
    }

    fn rule(&mut self, rule: &Rule, is_start: bool, terminals: &Terminals) {
        self.out.push(if is_start { "    pub rule " } else { "    rule " });
        self.out.mark(rule.place.start);
        self.out.push(&format!("{} {{", self.names[&rule.name[..]]));
        let is_short = rule.alternatives.len() == 1
            || rule.alternatives.iter().all(|it| it.len() <= 1) && rule.place.len() < 80;
        for (index, terms) in rule.alternatives.iter().enumerate() {
            self.out.push(if !is_short {
                "\n        "
            } else if index > 0 {
                ", "
            } else {
                " "
            });
            match &terms[..] {
                [Term { form: Form::Class(class), place }]
                    if let Some(parts) = terminals.parts.get(&characters::token(class)) =>
                {
                    self.out.mark(place.start);
                    self.out.push(&parts.join(", "));
                }
                _ => self.sequence(terms, 1),
            }
            self.out.push(if is_short { "" } else { "," });
        }
        self.out.push(if is_short { " }\n" } else { "\n    }\n" });
    }

    fn sequence(&mut self, terms: &[Term], copies: usize) {
        self.out.push(if terms.is_empty() { "()" } else { "" });
        for (index, term) in terms.iter().enumerate() {
            self.out.push(if index > 0 { " " } else { "" });
            self.term(term, copies);
        }
    }

    fn term(&mut self, Term { form, place }: &Term, copies: usize) {
        self.out.mark(place.start);
        match form {
            Form::Name(name) => {
                self.out.push(self.names.get(&name[..]).map_or("()", String::as_str))
            }
            Form::Text(text) if text.is_empty() => self.out.push("()"),
            Form::Text(text) => self.out.push(&format!("{text:?}")),
            Form::Class(class) => {
                let token = characters::token(class);
                self.out.push(self.names.get(&token[..]).unwrap_or(&token));
                if self.names.contains_key(&token[..])
                    && self.helpers.iter().all(|it| it.0 != token)
                {
                    self.helpers.push((token, place.start));
                }
            }
            Form::Group(choice, repeat) => {
                let is_atom = matches!(&choice[..], [only] if matches!(only[..], [Term { form: Form::Name(_) | Form::Text(_) | Form::Class(_), .. }]));
                self.out.push(if is_atom { "" } else { "(" });
                for (index, terms) in choice.iter().enumerate() {
                    self.out.push(if index > 0 { " | " } else { "" });
                    self.sequence(terms, copies);
                }
                self.out.mark(place.end.saturating_sub(1));
                self.out.push(if is_atom { "" } else { ")" });
                self.out.push(&String::from_iter(repeat));
            }
            Form::Times(count, _) if count.saturating_mul(copies) > MOST_COPIES => {
                self.messages.push(Message::error(
                    place.clone(),
                    format!("a count may make at most {MOST_COPIES} copies"),
                ));
            }
            Form::Exception(..) => unreachable!("exceptions are classes by now"),
            Form::Times(0, _) => self.out.push("()"),
            Form::Times(count, term) => (0..*count).for_each(|index| {
                self.out.push(if index > 0 { " " } else { "" });
                self.term(term, count * copies)
            }),
        }
    }
}
