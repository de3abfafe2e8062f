//! The grammar, in parts.
//!
//! Names in the parts' actions are looked up here.

mod compound;
mod definitions;
mod expressions;
mod lists;
mod patterns;
mod statements;
mod strings;
mod tokens;

use crate::ast::Context::{Del, Load, Store};
use crate::ast::*;
use crate::build::{Argument, Arguments, Builder, Entry, Escapes, Signature};
use crate::layout::Layout;

lr_macro::grammar! {
    /// Python 3.13. It names the terminals and rules of [`tree`](crate::tree).
    pub grammar Python(build: &mut Builder<'input>);
    type Error = &'static str;
    type Scanner = Layout;

    use crate::grammar::tokens::Tokens;
    use crate::grammar::lists::Lists;
    use crate::grammar::expressions::Expressions;
    use crate::grammar::strings::Strings;
    use crate::grammar::statements::Statements;
    use crate::grammar::compound::Compound;
    use crate::grammar::definitions::Definitions;
    use crate::grammar::patterns::Patterns;

    /// A file.
    pub rule module -> List<StmtId> { body:statements? => body.unwrap_or_default() }
}
