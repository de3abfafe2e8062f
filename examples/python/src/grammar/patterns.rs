//! The `match` statement.

lr_macro::part! {
    pub part Patterns;

    extend rule compound {
        "match" subject:(named | tuple<element>) ":" NEWLINE INDENT cases:many<case> DEDENT
            => build.stmt(span!(), StmtKind::Match { subject, cases }),
    }

    rule case -> MatchCaseId {
        "case" pattern:patterns guard:("if" named)? body:block
            => build.add(MatchCase { pattern, guard, body }),
    }

    rule patterns -> PatternId {
        pattern,
        patterns:with_comma<subpattern>
            => build.pattern(span!(), PatternKind::MatchSequence { patterns }),
    }

    rule subpattern -> PatternId {
        pattern,
        "*" name:name
            => build.pattern(span!(), PatternKind::MatchStar { name: build.capture(name) }),
    }

    #[name = "pattern"]
    rule pattern -> PatternId {
        choice,
        inner:choice "as" name:proper_name => {
            build.pattern(span!(), PatternKind::MatchAs { pattern: Some(inner), name: Some(name) })
        }
    }

    rule choice -> PatternId {
        closed,
        first:closed "|" rest:separated<closed, "|"> => {
            let patterns = build.prepend(first, Some(rest));
            build.pattern(span!(), PatternKind::MatchOr { patterns })
        }
    }

    #[name = "pattern"]
    rule closed -> PatternId {
        name:name => {
            let kind = PatternKind::MatchAs { pattern: None, name: build.capture(name) };
            build.pattern(span!(), kind)
        }
        value:singleton => build.pattern(span!(), PatternKind::MatchSingleton { value }),
        value:(compared | member<proper_name>)
            => build.pattern(span!(), PatternKind::MatchValue { value }),
        "(" pattern ")",
        patterns:("(" with_comma<subpattern>? ")" | "[" commas<subpattern>? "]") => {
            let kind = PatternKind::MatchSequence { patterns: patterns.unwrap_or_default() };
            build.pattern(span!(), kind)
        }
        "{" items:commas<key_pattern>? "}" => {
            let kind = PatternKind::MatchMapping { items: items.unwrap_or_default(), rest: None };
            build.pattern(span!(), kind)
        }
        "{" items:(separated<key_pattern, ","> ",")? "**" rest:proper_name ","? "}" => {
            let items = items.unwrap_or_default();
            build.pattern(span!(), PatternKind::MatchMapping { items, rest: Some(rest) })
        }
        cls:class_name "(" patterns:commas<pattern>? ")" => {
            let (patterns, keywords) = (patterns.unwrap_or_default(), List::default());
            build.pattern(span!(), PatternKind::MatchClass { cls, patterns, keywords })
        }
        cls:class_name "(" patterns:(separated<pattern, ","> ",")?
        keywords:commas<keyword_pattern> ")" => {
            let patterns = patterns.unwrap_or_default();
            build.pattern(span!(), PatternKind::MatchClass { cls, patterns, keywords })
        }
    }

    rule proper_name -> Text {
        name:name => build.capture(name).ok_or("the wildcard `_` cannot stand here")?,
    }

    #[inline]
    rule class_name -> ExprId { path<proper_name> }

    rule path<N> -> ExprId {
        id:N => build.expr(span!(), ExprKind::Name { id, ctx: Load }),
        member<N>,
    }

    rule member<N> -> ExprId {
        value:path<N> "." attr:name
            => build.expr(span!(), ExprKind::Attribute { value, attr, ctx: Load }),
    }

    // The literals that a subject is compared with by `==`.
    rule compared -> ExprId {
        strings,
        signed<real>,
        signed<imaginary>,
        left:signed<real> op:plus_or_minus right:literal<imaginary>
            => build.expr(span!(), ExprKind::BinOp { left, op, right }),
    }

    rule plus_or_minus -> Operator { "+" => Operator::Add, "-" => Operator::Sub }

    rule signed<X> -> ExprId {
        literal<X>,
        "-" operand:literal<X>
            => build.expr(span!(), ExprKind::UnaryOp { op: UnaryOp::USub, operand }),
    }

    rule literal<X> -> ExprId { value:X => build.expr(span!(), ExprKind::Constant(value)) }

    rule key_pattern -> KeyPatternId {
        key:(compared | member<name> | literal<singleton>) ":" pattern:pattern
            => build.add(KeyPattern { key, pattern }),
    }

    rule keyword_pattern -> KeywordPatternId {
        attr:name "=" pattern:pattern => build.add(KeywordPattern { attr, pattern }),
    }
}
