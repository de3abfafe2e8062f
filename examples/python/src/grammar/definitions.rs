//! Functions, classes and type aliases, and their parameters.

lr_macro::part! {
    pub part Definitions;

    extend rule compound {
        definition,
        decorators:many<decorator> definition:definition => build.decorate(definition, decorators),
    }

    extend rule simple {
        "type" name:stored_name type_params:type_params "=" value:expression
            => build.stmt(span!(), StmtKind::TypeAlias { name, type_params, value }),
    }

    rule decorator -> ExprId { "@" named NEWLINE }

    rule definition -> StmtId {
        is_async:asynchronous "def" name:name type_params:type_params
        "(" args:parameters<function_entry> ")" returns:("->" expression)? body:block => {
            let decorator_list = List::default();
            build.stmt(span!(), StmtKind::FunctionDef {
                name, type_params, args, returns, body, decorator_list, is_async,
            })
        }
        "class" name:name type_params:type_params all:bracketed_arguments? body:block => {
            let Arguments { args: bases, keywords, .. } = all.unwrap_or_default();
            build.stmt(span!(), StmtKind::ClassDef {
                name, type_params, bases, keywords, body, decorator_list: List::default(),
            })
        }
    }

    rule parameters<E> -> List<ParameterId> {
        => List::default(),
        all:signature<E> ","? => all.finish()?,
    }

    rule signature<E> -> Signature {
        first:E => build.entry(Signature::default(), first)?,
        before:signature<E> "," next:E => build.entry(before, next)?,
    }

    // A lambda's parameters have no annotations. Of a function's, `*args` may have a starred one.
    #[inline]
    rule lambda_entry -> Entry { entry<bare, bare> }
    #[inline]
    rule function_entry -> Entry { entry<annotated<expression>, annotated<maybe_starred>> }

    rule entry<P, V> -> Entry {
        parameter:P default:("=" expression)? => {
            build.module[parameter].default = default;
            Entry::Plain(parameter)
        }
        "/" => Entry::Slash,
        "*" parameter:V? => Entry::Star(parameter),
        "**" parameter:P => Entry::DoubleStar(parameter),
    }

    rule bare -> ParameterId { name:name => build.parameter(span!(), name, None) }

    rule annotated<A> -> ParameterId {
        name:name annotation:(":" A)? => build.parameter(span!(), name, annotation),
    }

    rule type_params -> List<TypeParamId> { => List::default(), "[" commas<type_param> "]" }

    rule type_param -> TypeParamId {
        name:name bound:(":" expression)? default_value:("=" expression)? => {
            let kind = TypeParamKind::TypeVar { bound };
            build.add(TypeParam { span: span!().into(), kind, name, default_value })
        }
        "*" name:name default_value:("=" maybe_starred)? => {
            let kind = TypeParamKind::TypeVarTuple;
            build.add(TypeParam { span: span!().into(), kind, name, default_value })
        }
        "**" name:name default_value:("=" expression)? => {
            let kind = TypeParamKind::ParamSpec;
            build.add(TypeParam { span: span!().into(), kind, name, default_value })
        }
    }
}
