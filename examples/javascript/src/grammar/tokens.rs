//! Chapter 12: the lexical grammar. Escapes are checked when they are decoded.

lr_macro::part! {
    pub part Tokens;

    fragment ON_LINE = r"[^\n\r\u2028\u2029]";

    skip r"[\t\v\f\uFEFF\p{Zs}\n\r\u2028\u2029]+";
    skip r"//(?&ON_LINE)*";
    skip r"/\*(?s:.)*?\*/";
    skip r"\A#!(?&ON_LINE)*";

    fragment START = r"[\p{ID_Start}$_]";
    fragment PART = r"[\p{ID_Continue}$\u200C\u200D]";
    fragment ESCAPE = r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})";

    #[name = "identifier"]
    token NAME = r"(?&START)(?&PART)*";
    #[hidden]
    token ESCAPED_NAME = r"((?&START)(?&PART)*)?(?&ESCAPE)((?&PART)|(?&ESCAPE))*";
    #[name = "private name"]
    token PRIVATE_NAME = r"#((?&START)|(?&ESCAPE))((?&PART)|(?&ESCAPE))*";

    fragment DIGITS = r"[0-9]+(_[0-9]+)*";
    fragment INTEGER = r"0|[1-9](_?(?&DIGITS))?";
    fragment EXPONENT = r"[eE][+-]?(?&DIGITS)";
    fragment FRACTION = r"\.(?&DIGITS)?(?&EXPONENT)?|(?&EXPONENT)";
    fragment NON_DECIMAL = r"0[bB][01]+(_[01]+)*|0[oO][0-7]+(_[0-7]+)*|0[xX][0-9a-fA-F]+(_[0-9a-fA-F]+)*";
    fragment ZERO_AND_DECIMALS = r"0[0-7]*[89][0-9]*";
    fragment AFTER_NUMBER = r"(?&START)|[0-9\\]";

    // Without the dot, `1.a` would be read as a member of `1`.
    #[name = "number"] #[not_before(r"(?&AFTER_NUMBER)|\.")]
    token DECIMAL_INTEGER = r"(?&INTEGER)";
    #[name = "number"] #[not_before(r"(?&AFTER_NUMBER)")]
    token DECIMAL = r"(?&INTEGER)(?&FRACTION)|\.(?&DIGITS)(?&EXPONENT)?";
    #[name = "number"] #[not_before(r"(?&AFTER_NUMBER)")]
    token NON_DECIMAL_INTEGER = r"(?&NON_DECIMAL)";
    #[name = "number"] #[not_before(r"(?&AFTER_NUMBER)")]
    token BIG_INTEGER = r"((?&INTEGER)|(?&NON_DECIMAL))n";
    #[name = "number"] #[not_before(r"(?&AFTER_NUMBER)")]
    token LEGACY_NUMBER = r"0[0-7]+|(?&ZERO_AND_DECIMALS)(?&FRACTION)";
    #[name = "number"] #[not_before(r"(?&AFTER_NUMBER)|\.")]
    token LEGACY_DECIMAL_INTEGER = r"(?&ZERO_AND_DECIMALS)";

    fragment BACKSLASH = r"\\(\r\n|(?s:.))";
    #[name = "string"]
    token STRING = r#""([^"\\\n\r]|(?&BACKSLASH))*""# | r"'([^'\\\n\r]|(?&BACKSLASH))*'";

    // The standard has goal symbols to say where a `/` or a `}` begins one of these.
    fragment REGEX_CLASS = r"\[([^\]\\\n\r\u2028\u2029]|\\(?&ON_LINE))*\]";
    fragment REGEX_CHARACTER = r"[^*/\\\[\n\r\u2028\u2029]|\\(?&ON_LINE)|(?&REGEX_CLASS)";
    #[name = "regular expression"]
    contextual token REGULAR_EXPRESSION = r"/(?&REGEX_CHARACTER)((?&REGEX_CHARACTER)|\*)*/(?&PART)*";

    fragment TEMPLATE_CHARACTERS = r"([^`\\$]|(?&BACKSLASH)|\$+([^`\\${]|(?&BACKSLASH)))*\$*";
    #[name = "template"]
    token NO_SUBSTITUTION_TEMPLATE = r"`(?&TEMPLATE_CHARACTERS)`";
    #[name = "template"]
    token TEMPLATE_HEAD = r"`(?&TEMPLATE_CHARACTERS)\$\{";
    #[name = "rest of the template"]
    contextual token TEMPLATE_MIDDLE = r"\}(?&TEMPLATE_CHARACTERS)\$\{";
    #[name = "rest of the template"]
    contextual token TEMPLATE_TAIL = r"\}(?&TEMPLATE_CHARACTERS)`";

    // In `a ?.5 : b`, the dot belongs to the number.
    #[not_before(r"[0-9]")]
    token OPTIONAL_DOT = "?.";

    contextual "as" "from";

    // The scanner speaks of these.
    #[hidden]
    token AUTOMATIC_SEMICOLON;
    token ARROW = "=>";
    token DOT = ".";
    token INCREMENT = "++";
    token DECREMENT = "--";
    token ASYNC = "async";
    token BREAK = "break";
    token CONTINUE = "continue";
    token FUNCTION = "function";
    token IN = "in";
    token INSTANCEOF = "instanceof";
    token NEW = "new";
    token RETURN = "return";
    token THROW = "throw";
    token YIELD = "yield";

    #[inline]
    rule semicolon { ";", AUTOMATIC_SEMICOLON }

    #[name = "identifier"]
    rule identifier_name -> &'input str {
        NAME,
        name:ESCAPED_NAME => build.decode_name(span!(), name)?,
        word:("await" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger" | "default"
            | "delete" | "do" | "else" | "enum" | "export" | "extends" | "false" | "finally" | "for" | "function"
            | "if" | "import" | "in" | "instanceof" | "new" | "null" | "return" | "super" | "switch" | "this"
            | "throw" | "true" | "try" | "typeof" | "var" | "void" | "while" | "with" | "yield"),
        word:("arguments" | "async" | "get" | "let" | "of" | "set" | "static"),
        reserved_in_strict_code,
    }

    rule reserved_in_strict_code -> &'input str {
        word:("implements" | "interface" | "package" | "private" | "protected" | "public"),
    }

    rule string_literal -> &'input str { text:STRING => build.string(span!(), text)? }

    #[inline]
    rule numeric_literal -> Literal<'input> {
        text:DECIMAL_INTEGER => Literal::Number(integer(text)),
        text:DECIMAL => Literal::Number(decimal(text)),
        text:NON_DECIMAL_INTEGER => Literal::Number(non_decimal(text)),
        text:BIG_INTEGER => build.big_integer(text),
        text:(LEGACY_NUMBER | LEGACY_DECIMAL_INTEGER) => build.legacy_number(span!(), text),
    }
}
