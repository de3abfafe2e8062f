//! Most of PHP 8, with no hint for recovery. It is unlike Lua where it matters to a repair: it has
//! braces and semicolons, and a word alone is an expression.

lr_macro::grammar! {
    pub grammar Php;

    skip r"\s+";
    skip r"(//|#)[^\n]*";
    skip r"/\*(?s:.)*?\*/";
    #[name = "a variable"]
    token VARIABLE = r"\$[A-Za-z_][A-Za-z0-9_]*";
    #[name = "a name"]
    token NAME = r"\\?[A-Za-z_][A-Za-z0-9_]*(\\[A-Za-z_][A-Za-z0-9_]*)*";
    #[name = "a number"]
    token NUMBER = r"[0-9][0-9a-fA-Fx_]*(\.[0-9]+)?";
    #[name = "a string"]
    token STRING = r#""([^"\\\n]|\\.)*""# | r"'([^'\\\n]|\\.)*'";
    token CAST = r"\((int|float|string|bool|array|object)\)";

    precedence "throw" "yield" "require" "include" "=>" "fn";
    left "or" "and";
    right "=" "+=" "-=" "*=" "/=" ".=" "|=" "&=" "??=";
    left "?" ":";
    right "??";
    left "||";
    left "&&";
    left "|" "^" "&";
    nonassoc "==" "!=" "===" "!==" "<=>";
    nonassoc "<" "<=" ">" ">=";
    left "." "<<" ">>";
    left "+" "-";
    left "*" "/" "%" "**";
    precedence "!";
    precedence "instanceof";
    precedence UNARY;

    pub rule file { "<?php" stat* }
    rule block { "{" stat* "}" }
    #[name = "a statement"]
    rule stat {
        expr ";",
        "namespace" NAME ";",
        "use" "function"? NAME ("as" NAME)? ";",
        block,
        "if" branch,
        "while" condition stat,
        "do" block "while" condition ";",
        "for" "(" sep<expr, ","> ";" expr? ";" sep<expr, ","> ")" stat,
        "foreach" "(" expr "as" element ")" stat,
        "switch" condition "{" (label stat*)* "}",
        "try" block ("catch" "(" ty VARIABLE? ")" block)* ("finally" block)?,
        ("return" | "break" | "continue" | "echo") expr? ";",
        "function" NAME signature block,
        ("abstract" | "final")? ("class" | "interface" | "trait") NAME class,
    }
    rule branch {
        #[prefer_shift("else", "elseif")] condition stat,
        condition stat ("else" stat | "elseif" branch),
    }
    rule condition { "(" expr ")" }
    rule label { "case" expr ":", "default" ":" }
    rule class { (("extends" | "implements") sep1<NAME, ",">)* "{" member* "}" }
    rule member {
        "use" sep1<NAME, ","> ";",
        modifier* "const" NAME "=" expr ";",
        modifier+ ty? VARIABLE ("=" expr)? ";",
        modifier* "function" NAME signature (block | ";"),
    }
    rule modifier { "public", "protected", "private", "static", "abstract", "final", "readonly" }
    rule signature { parameters (":" (ty | "static"))? }
    rule parameters { "(" sep_trailing<parameter, ","> ")" }
    rule parameter { modifier* ty? "&"? "..."? VARIABLE ("=" expr)? }
    rule ty { "?"? sep1<NAME, "|"> }

    #[name = "an expression"]
    rule expr {
        primary, NUMBER, STRING,
        primary ("=" | "+=" | "-=" | "*=" | "/=" | ".=" | "|=" | "&=" | "??=") expr,
        primary ("++" | "--"),
        expr operator expr,
        expr "?" expr? ":" expr,
        expr "instanceof" (NAME | VARIABLE),
        ("!" | "throw" | "require" | "include") expr,
        "yield" expr,
        #[prec(UNARY)] ("-" | "~" | "@" | "&" | "++" | "--" | "clone" | CAST) expr,
        "new" (NAME | VARIABLE | "static") arguments?,
        "static"? "function" parameters ("use" parameters)? (":" ty)? block,
        "static"? "fn" signature "=>" expr,
    }
    #[inline]
    rule operator {
        "or", "and", "??", "||", "&&", "|", "^", "&", "==", "!=", "===", "!==", "<=>",
        "<", "<=", ">", ">=", ".", "<<", ">>", "+", "-", "*", "/", "%", "**",
    }
    rule primary {
        VARIABLE, NAME,
        "(" expr ")",
        "[" sep_trailing<element, ","> "]",
        primary "[" expr? "]",
        primary arguments,
        primary ("->" | "?->") (NAME | VARIABLE),
        (primary | "static") "::" (NAME | VARIABLE | "class"),
    }
    rule arguments { "(" sep_trailing<element, ","> ")" }
    rule element { "..."? expr, expr "=>" expr }
}
