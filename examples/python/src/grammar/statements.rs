//! Lines, and the statements that fit on one.

lr_macro::part! {
    pub part Statements;

    rule statements -> List<StmtId> {
        line,
        only:compound => List::of(only),
        before:statements more:line => build.join(before, more),
        before:statements last:compound => build.push(before, last),
    }

    #[name = "statement"]
    rule line -> List<StmtId> { all:separated<simple, ";"> ";"? NEWLINE }

    #[name = "statement"]
    rule simple -> StmtId {
        value:value => build.stmt(span!(), StmtKind::Expr { value }),
        targets:assigned value:value => build.stmt(span!(), StmtKind::Assign { targets, value }),
        target:expressions op:augmented value:value => {
            let target = build.single_target(target)?;
            build.stmt(span!(), StmtKind::AugAssign { target, op, value })
        }
        target:expressions ":" annotation:expression value:("=" value)? => {
            let simple = build.is_bare_name(target, span!().start);
            let target = build.single_target(target)?;
            build.stmt(span!(), StmtKind::AnnAssign { target, annotation, value, simple })
        }
        "del" targets:commas<deleted> => build.stmt(span!(), StmtKind::Delete { targets }),
        "pass" => build.stmt(span!(), StmtKind::Pass),
        "break" => build.stmt(span!(), StmtKind::Break),
        "continue" => build.stmt(span!(), StmtKind::Continue),
        "return" value:expressions? => build.stmt(span!(), StmtKind::Return { value }),
        "raise" => build.stmt(span!(), StmtKind::Raise { exc: None, cause: None }),
        "raise" exc:expression cause:("from" expression)?
            => build.stmt(span!(), StmtKind::Raise { exc: Some(exc), cause }),
        "assert" test:expression msg:("," expression)?
            => build.stmt(span!(), StmtKind::Assert { test, msg }),
        "global" names:separated<stored_name, ",">
            => build.stmt(span!(), StmtKind::Global { names }),
        "nonlocal" names:separated<stored_name, ",">
            => build.stmt(span!(), StmtKind::Nonlocal { names }),
        "import" names:separated<alias<dotted_name>, ",">
            => build.stmt(span!(), StmtKind::Import { names }),
        "from" level:dots? module:dotted_name "import" names:imported => {
            let level = level.unwrap_or(0);
            build.stmt(span!(), StmtKind::ImportFrom { module: Some(module), names, level })
        }
        "from" level:dots "import" names:imported
            => build.stmt(span!(), StmtKind::ImportFrom { module: None, names, level }),
    }

    rule assigned -> List<ExprId> {
        first:expressions "=" => List::of(build.target(first, Store)?),
        before:assigned next:expressions "=" => {
            let next = build.target(next, Store)?;
            build.push(before, next)
        }
    }

    rule augmented -> Operator {
        "|=" => Operator::BitOr, "^=" => Operator::BitXor, "&=" => Operator::BitAnd,
        "<<=" => Operator::LShift, ">>=" => Operator::RShift,
        "+=" => Operator::Add, "-=" => Operator::Sub,
        "*=" => Operator::Mult, "/=" => Operator::Div, "//=" => Operator::FloorDiv,
        "%=" => Operator::Mod, "@=" => Operator::MatMult, "**=" => Operator::Pow,
    }

    rule deleted -> ExprId { target:primary => build.target(target, Del)? }

    rule dots -> u32 {
        "." => 1,
        "..." => 3,
        before:dots "." => before + 1,
        before:dots "..." => before + 3,
    }

    rule dotted_name -> Text { name, path:dotted_name "." last:name => build.dotted(path, last) }

    rule imported -> List<AliasId> {
        separated<alias<name>, ",">,
        "(" commas<alias<name>> ")",
        "*" => {
            let name = build.verbatim(span!());
            List::of(build.add(Alias { span: span!().into(), name, asname: None }))
        }
    }

    rule alias<X> -> AliasId {
        name:X asname:("as" name)? => build.add(Alias { span: span!().into(), name, asname }),
    }
}
