//! [`grammar!`], an LR(1) parser generator that runs inside the compiler.
//!
//! Depend on this crate and on `lr-runtime`. There is no build script.

// A map of the crate. `lr-syntax` reads and checks the grammar, `lr-core` makes its tables, and
// this crate writes the Rust. Start with `items`, which shows the whole expansion.
//
// | Modules                                           | Job                                     |
// |---------------------------------------------------|-----------------------------------------|
// | `invocation`, `parts`, `editor`                   | `#[cfg]`, and grammars in several files |
// | `items`, `tables`                                 | the grammar's type, and its tables      |
// | `stacks`, `actions`, `terminals`                  | values, the user's code, and shifts     |
// | `reductions`, `alternative`, `dispatch`, `chains` | reductions                              |
// | `scanner`, `nodes`, `owning`                      | scanners, typed nodes, `parse_owned`    |
// | `messages`                                        | errors and warnings                     |
// | `generator`, `signature`, `lints`, `arms`         | what the others share                   |

mod actions;
mod alternative;
mod arms;
mod chains;
mod dispatch;
mod editor;
mod generator;
mod invocation;
mod items;
mod lints;
mod messages;
mod nodes;
mod owning;
mod parts;
mod reductions;
mod scanner;
mod signature;
mod stacks;
mod tables;
mod terminals;

use invocation::Invocation;
use lr_syntax::Unconfigured;
use lr_syntax::diagnostic::{Diagnostics, Position};
use proc_macro2::Span;

/// Compiles a grammar to a type whose functions give parsers.
///
/// ```
/// lr_macro::grammar! {
///     /// Integer arithmetic.
///     pub grammar Calc;
///     type Error = std::num::ParseIntError;
///
///     skip r"\s+";
///     #[name = "number"]
///     token NUM -> i64 = digits:r"[0-9]+" => digits.parse()?;
///
///     left "+" "-";
///     left "*";
///     right NEG;
///
///     pub rule expr -> i64 {
///         a:expr "+" b:expr => a + b,
///         a:expr "-" b:expr => a - b,
///         a:expr "*" b:expr => a * b,
///         #[prec(NEG)] "-" a:expr => -a,
///         "(" expr ")",
///         NUM,
///     }
/// }
///
/// assert_eq!(Calc::expr().parse("2 * (3 + 4)"), Ok(14));
///
/// let error = Calc::expr().parse("2 + * 3").unwrap_err();
/// assert_eq!(error.to_string(), r#"1:5: expected number, "(" or "-", found "*""#);
/// ```
///
/// Each `pub rule` becomes a function that returns an `lr_runtime::Parser`, and each named token a
/// constant of the type `lr_runtime::Terminal`. A conflict is a compile error on the alternative
/// concerned, with an example and a way to mend it.
///
/// | Item | Meaning |
/// |---|---|
/// | `VIS grammar Name<generics>(parameters) where …;` | the header, which comes first |
/// | `type Error = T;` | lets actions use `?` |
/// | `type Position = T;` | the positions that `extern` tokens come with |
/// | `type Scanner = T;` | code of your own in the lexer; see `lr_runtime::Scanner` |
/// | `skip r"…";` | text dropped between tokens |
/// | `token NAME = r"…";` | a token whose value is its text |
/// | `token NAME -> T = text:r"…" => action;` | a token with a computed value |
/// | `fragment NAME = r"…";` | a piece that regexes use as `(?&NAME)` |
/// | `contextual "word" NAME;` | tokens that match only where the parser can shift them |
/// | `mode name { token …; skip …; }` | another set of patterns |
/// | `extern Token { "+" = Token::Plus, … }` | tokens from another lexer |
/// | `left`, `right`, `nonassoc`, `precedence` | one level of precedence each, loosest first |
/// | `rule name<X> -> T { symbols => action, … }` | a rule; `pub` makes it an entry |
/// | `extend rule name { symbols => action, … }` | more alternatives for a rule |
/// | `use path::Name;` | the items of a [`part!`] |
///
/// Among the symbols stand `"literals"`, `r"regexes"`, names, `x:bindings`, `x?`, `x*`, `x+`,
/// `(groups | choices)`, `sep<x, ",">`, `@start`, `@end` and `error`. The manual in the project's
/// `docs` folder has the whole language.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut invocation = Invocation::read(input.into());
    if let Some(next) = invocation.next_invocation() {
        return next.into();
    }
    let parsed = Unconfigured::parse(invocation.body.clone(), locate, &mut invocation);
    invocation.add_questions(&parsed);
    if let Some(next) = invocation.next_invocation() {
        return next.into();
    }
    let (definition, mut diagnostics) = parsed.define(&|predicate| invocation.is_true(predicate));
    let items = definition.map(|definition| {
        let checked = lr_syntax::check::check(&definition, &mut diagnostics);
        let mut items = items::generate(&definition, checked.as_ref());
        if !invocation.local_paths.is_empty() && editor::is_running() {
            items.extend(editor::grammar(&definition, &invocation.local_paths.into_values()));
        }
        items
    });
    // The errors that a part has by itself were reported by `part!`, and are not repeated.
    if diagnostics.has_errors() {
        let mut reported = Diagnostics::new(locate);
        for part in invocation.opened {
            lr_syntax::read_part(part, &mut reported);
        }
        diagnostics.remove(reported);
    }
    let messages = messages::generate(diagnostics);
    quote::quote!(#messages #items).into()
}

/// Names some items of a grammar, which a [`grammar!`] or another part takes in with `use`.
///
/// ```
/// mod sums {
///     lr_macro::part! {
///         pub part Sums;
///         left "+";
///         rule expr -> i64 { a:expr "+" b:expr => a + b, NUM }
///     }
/// }
///
/// lr_macro::grammar! {
///     grammar Calc;
///     use sums::Sums;
///     token NUM -> i64 = digit:r"[0-9]" => digit.parse().unwrap();
///     extend rule expr { "(" expr ")" }
///     pub rule line -> i64 { expr ";" }
/// }
///
/// # fn main() {
/// assert_eq!(Calc::line().parse("1+(2+3);"), Ok(6));
/// # }
/// ```
///
/// A part may name what it does not define. The Rust names in it are looked up where the grammar
/// stands, and it sees the grammar's parameters. Its own `use` starts with `crate::` or a crate's
/// name.
#[proc_macro]
pub fn part(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let body = proc_macro2::TokenStream::from(input);
    let mut diagnostics = Diagnostics::new(locate);
    let items = lr_syntax::read_part(body.clone(), &mut diagnostics).map(|part| {
        // The editor follows a token to its first copy in the expansion, so the actions come first.
        let actions = editor::is_running().then(|| editor::part(&part));
        let definition = parts::define(&part.header, body);
        quote::quote!(#actions #definition)
    });
    let messages = messages::generate(diagnostics);
    quote::quote!(#messages #items).into()
}

/// The file, line and column at which `span` starts.
fn locate(span: Span) -> Position {
    let span = span.unwrap();
    Position { file: span.file(), line: span.line(), column: span.column() }
}
