//! The syntax of Lua 5.4, with the reference manual's names for the rules and no hint for recovery.
//!
//! It leaves to a later pass what Lua checks beyond syntax: labels, attributes, where `break` and
//! `...` may stand, and the range of a numeric escape.
//!
//! `parse` gives the derived AST of [`syntax`], and `tree` a lossless tree with the typed nodes of [`ast`].
//!
//! ```
//! use lua::syntax::{Binop, Exp, Stat};
//!
//! let file = lua::Lua::file().parse("local a <const> = 1 + 2").unwrap();
//! let Stat::Local(local) = &file.body.statements[0] else { panic!() };
//! assert_eq!((local.variables[0].name, local.variables[0].attribute.as_ref().unwrap().name), ("a", "const"));
//! assert!(matches!(&local.values.as_ref().unwrap().items[0], Exp::Binary(sum) if sum.operator == Binop::Add));
//!
//! let error = lua::Lua::file().parse("print(1 2)").unwrap_err();
//! assert_eq!(error.span(), 8..9);
//! ```

#[cfg(feature = "tools")]
mod language;

#[cfg(feature = "tools")]
pub use language::language;

lr_macro::grammar! {
    /// Lua 5.4.
    #[ast(syntax, borrow)]
    #[nodes(ast)]
    pub grammar Lua;

    fragment SPACE = r"[ \t\r\n\x0B\x0C]";
    fragment HEX = r"[0-9a-fA-F]";
    fragment LONG_BRACKET = r"\[=*\[";
    fragment ESCAPE = r#"\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z(?&SPACE)*|x(?&HEX){2}|u\{(?&HEX)+\})"#;

    skip r"(?&SPACE)+";
    #[scan(long_bracket)]
    skip r"--(?&LONG_BRACKET)";
    // A line comment must not match a long bracket, or it would be the longer match.
    skip r"--(\[=*|([^\[\r\n]|\[=*[^=\[\r\n])[^\r\n]*)?";

    // Lua's loader drops any first line that starts with `#`. The priority is for a line with
    // nothing else on it, which would be the length operator.
    #[priority(1)]
    token SHEBANG = r"\A#[^\n]*";
    #[name = "a name"]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    // Lua refuses `3x` and `1..2`.
    #[name = "a number"]
    #[not_before(r"[A-Za-z0-9_.]")]
    token NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
        | r"0[xX]((?&HEX)+\.?(?&HEX)*|\.(?&HEX)+)([pP][+-]?[0-9]+)?";
    #[name = "a string"]
    token STRING = r#""([^"\\\r\n]|(?&ESCAPE))*""# | r"'([^'\\\r\n]|(?&ESCAPE))*'";
    #[name = "a long string"]
    #[scan(long_bracket)]
    token LONG_STRING = r"(?&LONG_BRACKET)";

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    /// A source file.
    pub rule file { shebang:SHEBANG? body:block }
    rule block { statements:stat* last:retstat? }

    #[name = "a statement"]
    rule stat {
        #[node(Empty)] ";",
        #[node(Assignment)] targets:sep1<var, ","> "=" values:explist,
        // A "(" continues what stands before it, even on a new line.
        #[prefer_shift("(")] functioncall,
        #[node(Label)] "::" name:NAME "::",
        #[node(Break)] "break",
        #[node(Goto)] "goto" label:NAME,
        #[node(Do)] "do" body:block "end",
        #[node(While)] "while" condition:exp "do" body:block "end",
        #[node(Repeat)] "repeat" body:block "until" condition:exp,
        #[node(If)] "if" conditions:exp "then" branches:block
            ("elseif" conditions:exp "then" branches:block)* ("else" otherwise:block)? "end",
        #[node(NumericFor)]
        "for" name:NAME "=" start:exp "," limit:exp ("," step:exp)? "do" body:block "end",
        #[node(GenericFor)] "for" names:sep1<NAME, ","> "in" values:explist "do" body:block "end",
        #[node(Function)] "function" name:funcname body:funcbody,
        #[node(LocalFunction)] "local" "function" name:NAME body:funcbody,
        #[node(Local)] "local" variables:sep1<attname, ","> ("=" values:explist)?,
    }
    // It has no node, so the inner bindings are accessors of `ast::Local`. The outer are fields.
    #[inline]
    rule attname { name:(names:NAME) attribute:(attributes:attrib)? }
    rule attrib { "<" name:NAME ">" }
    rule retstat { "return" values:explist? ";"? }

    rule funcname { path:sep1<NAME, "."> (":" method:NAME)? }
    rule funcbody { "(" parameters:parlist? ")" body:block "end" }
    rule parlist { names:sep1<NAME, ","> ("," vararg:"...")?, vararg:"..." }

    rule explist { items:sep1<exp, ","> }
    #[name = "an expression"]
    rule exp {
        #[node(Literal)] value:("nil" | "false" | "true" | NUMBER | string),
        #[node(Vararg)] "...",
        #[node(Closure)] "function" body:funcbody,
        tableconstructor,
        #[node(Prefix)] #[prefer_shift("(")] inner:prefixexp,
        #[node(Binary)] left:exp operator:binop right:exp,
        #[node(Unary)] #[prec(UNARY)] operator:unop operand:exp,
    }
    #[inline]
    rule string { STRING, LONG_STRING }
    #[name = "an operator"]
    #[inline]
    rule binop {
        #[node(Or)] "or",
        #[node(And)] "and",
        #[node(Less)] "<",
        #[node(Greater)] ">",
        #[node(LessOrEqual)] "<=",
        #[node(GreaterOrEqual)] ">=",
        #[node(NotEqual)] "~=",
        #[node(Equal)] "==",
        #[node(BitwiseOr)] "|",
        #[node(BitwiseXor)] "~",
        #[node(BitwiseAnd)] "&",
        #[node(ShiftLeft)] "<<",
        #[node(ShiftRight)] ">>",
        #[node(Concatenate)] "..",
        #[node(Add)] "+",
        #[node(Subtract)] "-",
        #[node(Multiply)] "*",
        #[node(Divide)] "/",
        #[node(FloorDivide)] "//",
        #[node(Modulo)] "%",
        #[node(Power)] "^",
    }
    rule unop { #[node(Negate)] "-", #[node(Not)] "not", #[node(Length)] "#", #[node(BitwiseNot)] "~" }

    // Inline, to turn the reduce/reduce conflict of `f() (g)()` into a shift/reduce one.
    #[inline]
    rule prefixexp { var, functioncall, "(" exp ")" }
    rule var {
        #[node(Variable)] name:NAME,
        #[node(Index)] table:prefixexp "[" key:exp "]",
        #[node(Member)] table:prefixexp "." name:NAME,
    }
    rule functioncall { callee:prefixexp (":" method:NAME)? arguments:args }
    #[name = "arguments"]
    rule args { "(" values:explist? ")", table:tableconstructor, text:string }

    rule tableconstructor { "{" fields:sep_trailing<field, ("," | ";")> "}" }
    rule field { "[" key:exp "]" "=" value:exp, name:NAME "=" value:exp, value:exp }
}

/// After `[==[` or `--[==[`: the length up to the end of `]==]`.
fn long_bracket(matched: &str, rest: &str) -> Option<usize> {
    let closer = matched.trim_start_matches('-').replace('[', "]");
    Some(rest.find(&closer)? + closer.len())
}
