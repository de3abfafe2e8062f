//! Blocks, and the statements that control them.

lr_macro::part! {
    pub part Compound;

    rule block -> List<StmtId> { ":" line, ":" NEWLINE INDENT statements DEDENT }

    #[name = "statement"]
    rule compound -> StmtId {
        conditional<"if">,
        "while" test:named body:block orelse:otherwise
            => build.stmt(span!(), StmtKind::While { test, body, orelse }),
        is_async:asynchronous "for" target:loop_target "in" iter:expressions
        body:block orelse:otherwise
            => build.stmt(span!(), StmtKind::For { target, iter, body, orelse, is_async }),
        is_async:asynchronous "with" items:with_items body:block
            => build.stmt(span!(), StmtKind::With { items, body, is_async }),
        "try" body:block "finally" finalbody:block => {
            let (handlers, orelse) = Default::default();
            build.stmt(span!(), StmtKind::Try { body, handlers, orelse, finalbody, is_star: false })
        }
        "try" body:block handlers:many<handler> orelse:otherwise finalbody:finally => {
            build.stmt(span!(), StmtKind::Try { body, handlers, orelse, finalbody, is_star: false })
        }
        "try" body:block handlers:many<star_handler> orelse:otherwise finalbody:finally => {
            build.stmt(span!(), StmtKind::Try { body, handlers, orelse, finalbody, is_star: true })
        }
    }

    rule conditional<K> -> StmtId {
        K test:named body:block orelse:otherwise
            => build.stmt(span!(), StmtKind::If { test, body, orelse }),
        K test:named body:block next:conditional<"elif">
            => build.stmt(span!(), StmtKind::If { test, body, orelse: List::of(next) }),
    }

    rule otherwise -> List<StmtId> { => List::default(), "else" block }

    rule finally -> List<StmtId> { => List::default(), "finally" block }

    rule handler -> ExceptHandlerId {
        "except" body:block
            => build.add(ExceptHandler { span: span!().into(), class: None, name: None, body }),
        "except" class:expression name:("as" name)? body:block
            => build.add(ExceptHandler { span: span!().into(), class: Some(class), name, body }),
    }

    rule star_handler -> ExceptHandlerId {
        "except" "*" class:expression name:("as" name)? body:block
            => build.add(ExceptHandler { span: span!().into(), class: Some(class), name, body }),
    }

    rule with_items -> List<WithItemId> {
        separated<with_item, ",">, "(" commas<bracketed_item> ")",
    }

    rule with_item -> WithItemId {
        context_expr:expression => build.add(WithItem { context_expr, optional_vars: None }),
        bound_item,
    }

    // `with (a, b):` has two items, but `with (a, b) as c:` has one, which is a tuple. The first
    // could be a tuple too, and there the marked alternative wins.
    rule bracketed_item -> WithItemId {
        #[fork]
        #[allow(ambiguous)]
        context_expr:expression => build.add(WithItem { context_expr, optional_vars: None }),
        bound_item,
    }

    rule bound_item -> WithItemId {
        context_expr:expression "as" target:target => {
            let optional_vars = Some(build.target(target, Store)?);
            build.add(WithItem { context_expr, optional_vars })
        }
    }
}
