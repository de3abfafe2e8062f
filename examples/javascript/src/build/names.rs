//! Identifiers, and the words that may not be one everywhere.

use super::builder::Builder;
use super::strings::unicode_escape;
use crate::ast::*;
use crate::error::{Checked, refuse};
use std::ops::Range;

/// The words that are never an identifier, even if they are written with escapes.
const RESERVED: [&str; 36] = [
    "break",
    "case",
    "catch",
    "class",
    "const",
    "continue",
    "debugger",
    "default",
    "delete",
    "do",
    "else",
    "enum",
    "export",
    "extends",
    "false",
    "finally",
    "for",
    "function",
    "if",
    "import",
    "in",
    "instanceof",
    "new",
    "null",
    "return",
    "super",
    "switch",
    "this",
    "throw",
    "true",
    "try",
    "typeof",
    "var",
    "void",
    "while",
    "with",
];

// What an escape stands for has to be valid in a name too.
lr_macro::grammar! {
    grammar Decoded;
    pub rule name { r"[\p{ID_Start}$_][\p{ID_Continue}$\u200C\u200D]*" }
}

impl<'a> Builder<'a> {
    /// A name in which the lexer has found `\u` escapes.
    pub fn decode_name(&self, span: Range<usize>, mut written: &str) -> Checked<&'a str> {
        let mut name = String::new();
        while let Some((before, after)) = written.split_once("\\u") {
            let (code, rest) = unicode_escape(after).unwrap_or((0, ""));
            name.push_str(before);
            name.push(char::from_u32(code).unwrap_or_default());
            written = rest;
        }
        name.push_str(written);
        // The lexer would skip a byte-order mark.
        if name.starts_with('\u{FEFF}') || Decoded::name().parse(&name).is_err() {
            return refuse(span, "an escape here stands for a character that a name cannot have");
        }
        Ok(self.arena.alloc_str(&name))
    }

    pub fn escaped_identifier(&mut self, span: Range<usize>, written: &str) -> Checked<&'a str> {
        let name = self.decode_name(span.clone(), written)?;
        self.restricted_name(span, name)
    }

    /// An identifier that may be forbidden where it stands.
    pub fn restricted_name(&mut self, span: impl Into<Span>, name: &'a str) -> Checked<&'a str> {
        let span = span.into();
        match name {
            "arguments" => {
                self.arguments_names.note(span, "a class's initializer cannot use `arguments`")
            }
            "await" if self.source_type == SourceType::Module => {
                return refuse(span, "`await` is reserved in a module");
            }
            "await" => self.await_names.note(span, "`await` is reserved here"),
            "yield" => {
                self.yield_names.note(span, "`yield` is reserved in a generator");
                self.sloppy.note(span, "this word is reserved in strict code");
            }
            "implements" | "interface" | "let" | "package" | "private" | "protected" | "public"
            | "static" => {
                self.sloppy.note(span, "this word is reserved in strict code");
            }
            _ if RESERVED.contains(&name) => return refuse(span, "this word is reserved"),
            _ => {}
        }
        Ok(name)
    }

    pub fn private_identifier(&self, span: Range<usize>, written: &'a str) -> Checked<Expr<'a>> {
        let written = &written[1..];
        let name =
            if written.contains('\\') { self.decode_name(span.clone(), written)? } else { written };
        Ok(self.expression(span, ExpressionKind::PrivateIdentifier(name)))
    }

    /// A name that is declared or assigned to.
    #[inline]
    pub fn binding_identifier(&mut self, span: impl Into<Span>, name: &'a str) -> Identifier<'a> {
        let span = span.into();
        if matches!(name, "eval" | "arguments") {
            self.sloppy.note(span, "strict code cannot declare or change `eval` or `arguments`");
        }
        Identifier { span, name }
    }

    #[inline]
    pub fn name_pattern(&mut self, span: impl Into<Span>, name: &'a str) -> Pat<'a> {
        let Identifier { span, name } = self.binding_identifier(span, name);
        self.pattern(span, PatternKind::Identifier(name))
    }

    /// Without a `source`, what is exported has to be a variable.
    pub fn named_exports(
        &mut self,
        specifiers: &[ExportSpecifier<'a>],
        source: Option<&'a str>,
    ) -> Checked<Export<'a>> {
        for specifier in specifiers.iter().filter(|_| source.is_none()) {
            match specifier.local {
                ExportName::Identifier(local) => self.restricted_name(local.span, local.name)?,
                ExportName::String(span, _) => {
                    return refuse(span, "a string can be exported only `from` another module");
                }
            };
        }
        Ok(Export::Named { specifiers: self.list(specifiers), source })
    }
}
