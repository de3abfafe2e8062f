//! The syntax of EBNF, once the lexer has made its styles alike.

use regex_syntax::hir::ClassUnicode;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// A name, and the sign that defines it.
    Head(String),
    Name(String),
    Text(String),
    Class(ClassUnicode),
    /// ISO's `3 *`.
    Times(usize),
    /// A bracket, `|`, `,`, `-`, a repeat, or `;` for any terminator. The lexer also has `=` and `…`.
    Mark(char),
}

pub struct Rule {
    pub name: String,
    pub alternatives: Choice,
    pub place: Range<usize>,
}

pub type Choice = Vec<Vec<Term>>;

pub struct Term {
    pub form: Form,
    pub place: Range<usize>,
}

pub enum Form {
    Name(String),
    Text(String),
    Class(ClassUnicode),
    /// With the `?`, `*` or `+` that stands for its brackets, or after them.
    Group(Choice, Option<char>),
    Times(usize, Box<Term>),
    /// `a - b - c`
    Exception(Box<Term>, Vec<Term>),
}

impl Term {
    /// Calls `visit` on each name, text and class in it.
    pub fn leaves<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match &self.form {
            Form::Group(choice, _) => choice.iter().flatten().for_each(|it| it.leaves(visit)),
            Form::Times(_, term) => term.leaves(visit),
            Form::Exception(whole, excepted) => {
                whole.leaves(visit);
                excepted.iter().for_each(|it| it.leaves(visit));
            }
            _ => visit(self),
        }
    }

    /// Before a repeat, braces only group, as in `{ "," name }...`.
    fn repeated(self, mark: char) -> Form {
        match self.form {
            Form::Group(choice, None | Some('*')) => Form::Group(choice, Some(mark)),
            _ => Form::Group(vec![vec![self]], Some(mark)),
        }
    }
}

lr_macro::grammar! {
    pub grammar Ebnf;

    extern Token {
        #[name = "the next rule"] HEAD -> String = Token::Head(name) => name,
        #[name = "a name"] NAME -> String = Token::Name(name) => name,
        #[name = "a string"] TEXT -> String = Token::Text(text) => text,
        #[name = "a class"] CLASS -> ClassUnicode = Token::Class(class) => class,
        #[name = "a count"] TIMES -> usize = Token::Times(count) => count,
        #[name = "a repeat"] REPEAT -> char = Token::Mark(mark @ ('?' | '*' | '+')) => mark,
        #[name = "the end of the rule"] END = Token::Mark(';'),
        #[name = "an ellipsis"] ELLIPSIS = Token::Mark('…'),
        "|" = Token::Mark('|'),
        "," = Token::Mark(','),
        "-" = Token::Mark('-'),
        "(" = Token::Mark('('),
        ")" = Token::Mark(')'),
        "[" = Token::Mark('['),
        "]" = Token::Mark(']'),
        "{" = Token::Mark('{'),
        "}" = Token::Mark('}'),
    }

    pub rule file -> Vec<Rule> { definition+ }

    rule definition -> Rule {
        name:HEAD alternatives:choice END? => Rule { name, alternatives, place: span!() }
    }

    rule choice -> Choice { sep1<sequence, "|"> }
    rule sequence -> Vec<Term> { => Vec::new(), terms }

    rule terms -> Vec<Term> {
        first:term => vec![first],
        mut all:terms ","? next:term => { all.push(next); all },
    }

    #[name = "a symbol"]
    rule term -> Term {
        factor,
        whole:factor excepted:("-" factor)+
            => Term { form: Form::Exception(whole.into(), excepted), place: span!() },
    }

    #[name = "a symbol"]
    rule factor -> Term {
        primary,
        operand:primary mark:REPEAT => Term { form: operand.repeated(mark), place: span!() },
        operand:primary ELLIPSIS => Term { form: operand.repeated('+'), place: span!() },
        count:TIMES operand:primary => Term { form: Form::Times(count, operand.into()), place: span!() },
    }

    rule primary -> Term { form:form => Term { form, place: span!() } }

    rule form -> Form {
        name:NAME => Form::Name(name),
        text:TEXT => Form::Text(text),
        class:CLASS => Form::Class(class),
        "(" inside:choice ")" => Form::Group(inside, None),
        "[" inside:choice "]" => Form::Group(inside, Some('?')),
        "{" inside:choice "}" => Form::Group(inside, Some('*')),
    }
}
