//! The order of a call's arguments and of a function's parameters.
//!
//! The rules take them in any order, so that the message can say what is wrong.

use super::builder::{Builder, Checked};
use crate::ast::{ExprId, KeywordId, List, Parameter, ParameterId, ParameterKind, Stored, Text};
use std::ops::Range;

/// One argument of a call.
#[derive(Clone, Copy)]
pub enum Argument {
    Positional(ExprId),
    Starred(ExprId),
    Keyword(KeywordId),
}

/// The arguments so far.
#[derive(Clone, Copy, Default)]
pub struct Arguments {
    pub args: List<ExprId>,
    pub keywords: List<KeywordId>,
    has_double_star: bool,
}

/// What stands between the commas of a signature.
#[derive(Clone, Copy)]
pub enum Entry {
    Plain(ParameterId),
    Slash,
    Star(Option<ParameterId>),
    DoubleStar(ParameterId),
}

/// The parameters so far.
#[derive(Clone, Copy, Default)]
pub struct Signature {
    parameters: List<ParameterId>,
    stage: Stage,
    has_default: bool,
}

/// The last mark in a signature.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Stage {
    #[default]
    Start,
    Slash,
    /// A `*` that no parameter has followed yet.
    BareStar,
    Star,
    DoubleStar,
}

const BARE_STAR: &str = "a named parameter must follow a bare `*`";

impl Signature {
    pub fn finish(self) -> Checked<List<ParameterId>> {
        if self.stage == Stage::BareStar { Err(BARE_STAR) } else { Ok(self.parameters) }
    }
}

impl Builder<'_> {
    /// `before`, with one more argument.
    #[inline]
    pub fn argument(&mut self, before: Arguments, next: Argument) -> Checked<Arguments> {
        let Arguments { args, keywords, has_double_star } = before;
        match next {
            Argument::Positional(_) if !keywords.is_empty() => {
                Err("a positional argument cannot follow a keyword argument")
            }
            Argument::Starred(_) if has_double_star => {
                Err("a `*` argument cannot follow a `**` argument")
            }
            Argument::Positional(arg) | Argument::Starred(arg) => {
                Ok(Arguments { args: self.push(args, arg), ..before })
            }
            Argument::Keyword(it) => Ok(Arguments {
                args,
                keywords: self.push(keywords, it),
                has_double_star: has_double_star || self.module[it].arg.is_none(),
            }),
        }
    }

    /// A parameter, whose kind is not known until it is an [`Entry`] of a signature.
    pub fn parameter(
        &mut self,
        span: Range<usize>,
        name: Text,
        annotation: Option<ExprId>,
    ) -> ParameterId {
        let kind = ParameterKind::PositionalOrKeyword;
        self.add(Parameter { span: span.into(), kind, name, annotation, default: None })
    }

    /// `signature`, with one more entry.
    pub fn entry(&mut self, mut signature: Signature, entry: Entry) -> Checked<Signature> {
        let Signature { parameters, stage, has_default } = signature;
        let (parameter, kind) = match entry {
            _ if stage == Stage::DoubleStar => return Err("nothing can follow a `**` parameter"),
            Entry::Plain(it) if stage >= Stage::BareStar => {
                signature.stage = Stage::Star;
                (it, ParameterKind::KeywordOnly)
            }
            Entry::Plain(it) => {
                signature.has_default = self.module[it].default.is_some();
                if has_default && !signature.has_default {
                    return Err("a parameter without a default cannot follow one that has one");
                }
                (it, ParameterKind::PositionalOrKeyword)
            }
            Entry::Slash if stage > Stage::Start || parameters.is_empty() => {
                return Err("`/` may stand once, after a parameter and before `*`");
            }
            Entry::Slash => {
                let mut next = parameters.first;
                while let Some(it) = next {
                    self.module[it].kind = ParameterKind::PositionalOnly;
                    next = it.next(&self.module);
                }
                return Ok(Signature { stage: Stage::Slash, ..signature });
            }
            Entry::Star(_) if stage >= Stage::BareStar => return Err("`*` may stand only once"),
            Entry::Star(None) => return Ok(Signature { stage: Stage::BareStar, ..signature }),
            Entry::Star(Some(it)) => {
                signature.stage = Stage::Star;
                (it, ParameterKind::VarPositional)
            }
            Entry::DoubleStar(_) if stage == Stage::BareStar => return Err(BARE_STAR),
            Entry::DoubleStar(it) => {
                signature.stage = Stage::DoubleStar;
                (it, ParameterKind::VarKeyword)
            }
        };
        self.module[parameter].kind = kind;
        Ok(Signature { parameters: self.push(parameters, parameter), ..signature })
    }
}
