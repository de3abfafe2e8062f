//! What a grammar can say about errors, and what an error says about its repair.

/// Compiles a grammar `G` and its tests three times: as it is, with a scanner that makes its
/// numbers, and with a fork that stays open over each `statement`.
macro_rules! variants {
    ($(#[$attribute:meta])* grammar $rules:tt $($test:item)*) => {
        variants!(@one plain [$(#[$attribute])*] $rules {
            rule line -> String { statement }
        } $($test)*);
        variants!(@one scanner [$(#[$attribute])*] $rules {
            type Scanner = Numbers;
            rule line -> String { statement }
        }
            #[derive(Clone, Default, PartialEq)]
            struct Numbers;
            impl lr_runtime::Scanner<G> for Numbers {
                fn scan(&mut self, at: &lr_runtime::Cursor<'_, G>) -> lr_runtime::Scan {
                    match at.rest().bytes().take_while(u8::is_ascii_digit).count() {
                        0 => lr_runtime::Scan::Pass,
                        length => lr_runtime::Scan::Token(G::NUM, length),
                    }
                }
            }
        $($test)*);
        variants!(@one forks [$(#[$attribute])*] $rules {
            rule line -> String { first statement, second statement "@" "@" "@" }
            rule first { #[fork] () }
            rule second { () }
        } $($test)*);
    };
    (@one $name:ident [$($header:tt)*] { $($rules:tt)* } { $($more:tt)* } $($item:item)*) => {
        mod $name {
            use super::*;
            lr_macro::grammar! {
                $($header)*
                grammar G;
                type Error = &'static str;
                skip r"\s+";
                #[missing(0)]
                token NUM -> u8 = text:r"[0-9]+" => text.parse().or(Err("too large"))?;
                pub rule all -> String { lines:line* => lines.join(" ") }
                $($rules)*
                $($more)*
            }
            $($item)*
        }
    };
}

#[path = "../support/cap.rs"]
mod cap;
mod effort;
mod failed_tokens;
mod hidden;
mod likelihood;
mod limits;
mod messages;
mod missing;
mod mistakes;
mod model;
mod openers;
mod policies;
mod skipping;
mod tokens;

use lr_runtime::{ErrorKind, Grammar, ParseError, Tree};
use std::ops::Range;

fn places<G: Grammar>(errors: &[ParseError<G>]) -> Vec<(ErrorKind, Range<usize>)> {
    errors.iter().map(|error| (error.kind(), error.span())).collect()
}

fn leaves(tree: &Tree<'_>) -> String {
    tree.leaves().map(|leaf| leaf.text()).collect()
}
