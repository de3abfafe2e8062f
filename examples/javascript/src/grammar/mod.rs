//! The grammar, in parts that follow the chapters of ECMA-262, 15th edition.
//!
//! Rules have the standard's names and parameters. Where it writes `Expression[+In, ?Yield, ~Await]`,
//! this has `expression<"+", Yield, "~">`. Names in the parts' actions are looked up here.

mod expressions;
mod functions;
mod modules;
mod operators;
mod patterns;
mod statements;
mod tokens;

use crate::ast::*;
use crate::build::{Arguments, Builder, Signature, decimal, integer, non_decimal};
use crate::error::{EarlyError, refuse};
use ExpressionKind as E;
use StatementKind as S;

/// The state of the scanner, which is in `semicolons`.
#[derive(Clone, Default, PartialEq)]
pub struct Semicolons {
    pub source_type: SourceType,
}

lr_macro::grammar! {
    pub grammar JavaScript(build: &mut Builder<'input>);
    type Error = EarlyError;
    type Scanner = Semicolons;

    use crate::grammar::tokens::Tokens;
    use crate::grammar::expressions::Expressions;
    use crate::grammar::operators::Operators;
    use crate::grammar::patterns::Patterns;
    use crate::grammar::statements::Statements;
    use crate::grammar::functions::Functions;
    use crate::grammar::modules::Modules;

    pub rule script -> Program<'input> { body:statement_list_item<"~", "~">* => build.program(span!(), &body)? }
    pub rule module -> Program<'input> { body:module_item* => build.program(span!(), &body)? }
}
