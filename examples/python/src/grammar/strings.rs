//! Strings, bytes and f-strings.

lr_macro::part! {
    pub part Strings;

    fragment PREFIX = r"[uU]|[bB]?[rR]?|[rR][bB]";
    fragment ESCAPE = r"\\(\r\n|[^\x00])";

    #[name = "string"]
    token STRING = r#"(?&PREFIX)"([^"\\\r\n\x00]|(?&ESCAPE))*""#
        | r"(?&PREFIX)'([^'\\\r\n\x00]|(?&ESCAPE))*'"
        | r#"(?&PREFIX)"""("{0,2}([^"\\\x00]|(?&ESCAPE)))*""""#
        | r"(?&PREFIX)'''('{0,2}([^'\\\x00]|(?&ESCAPE)))*'''";

    // No rule takes this. Without it, `'''a'` would be two strings.
    #[allow(unused)]
    #[name = "unclosed string"]
    token UNCLOSED = r#"(?&PREFIX)("""|''')"#;

    // The scanner makes the other tokens of an f-string. Its text has a mode in which nothing is
    // skipped, and a field goes back to the default one.
    #[name = "f-string"]
    #[observe(Layout::open_string)]
    #[push(text)]
    token FSTRING_START = r#"([fF][rR]?|[rR][fF])("|'|"""|''')"#;
    #[name = "\":\""]
    #[observe(Layout::open_format)]
    #[push(text)]
    token FORMAT_START;
    #[name = "\"}\""]
    #[observe(Layout::close)]
    #[pop]
    token FIELD_END;

    mode text {
        #[name = "text"]
        token TEXT;
        #[name = "raw text"]
        token RAW_TEXT;
        #[name = "\"{\""]
        #[observe(Layout::open_field)]
        #[push(default)]
        token FIELD_START = "{";
        #[name = "end of format"]
        #[observe(Layout::close)]
        #[pop]
        token FORMAT_END;
        #[name = "end of f-string"]
        #[observe(Layout::close)]
        #[pop]
        token FSTRING_END;
    }

    rule strings -> ExprId {
        string,
        front:strings back:string => build.adjacent(front, back)?,
    }

    rule string -> ExprId {
        STRING => build.string(span!())?,
        FSTRING_START values:parts FSTRING_END
            => build.expr(span!(), ExprKind::JoinedStr { values }),
    }

    rule parts -> List<ExprId> {
        => List::default(),
        before:parts text:text => build.parts(before, List::of(text)),
        before:parts field:field => build.parts(before, field),
    }

    rule text -> ExprId {
        TEXT => build.text(span!(), Escapes::FSTRING)?,
        RAW_TEXT => build.text(span!(), Escapes { backslashes: false, ..Escapes::FSTRING })?,
    }

    rule field -> List<ExprId> {
        FIELD_START value:value conversion:conversion? format_spec:format? FIELD_END => {
            let kind = ExprKind::FormattedValue { value, conversion, format_spec };
            List::of(build.expr(span!(), kind))
        }
        // `{x = }` shows its own text too, up to whatever follows the `=`.
        FIELD_START value:value "=" rest:(conversion? format? FIELD_END) => {
            let (conversion, format_spec) = rest;
            let text = build.text(span!().start + 1..span!(rest).start, Escapes::NONE)?;
            let conversion = conversion.or(format_spec.is_none().then_some(Conversion::Repr));
            let kind = ExprKind::FormattedValue { value, conversion, format_spec };
            let field = build.expr(span!(), kind);
            build.push(List::of(text), field)
        }
    }

    rule conversion -> Conversion { "!" NAME => build.conversion(span!())? }

    rule format -> ExprId {
        FORMAT_START values:parts FORMAT_END => build.expr(span!(), ExprKind::JoinedStr { values }),
    }
}
