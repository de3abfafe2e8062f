//! Section 14.3.3: the patterns that declare names. One that is assigned to is read as an
//! expression, and converted.

lr_macro::part! {
    pub part Patterns;

    rule binding_identifier<Yield, Await> -> Identifier<'input> {
        name:identifier<Yield, Await> => build.binding_identifier(span!(), name),
    }

    rule single_name<Yield, Await> -> Pat<'input> {
        name:identifier<Yield, Await> => build.name_pattern(span!(), name),
    }

    #[name = "name or pattern"]
    rule binding<Yield, Await> -> Pat<'input> {
        single_name<Yield, Await>,
        object_binding_pattern<Yield, Await>,
        array_binding_pattern<Yield, Await>,
    }

    rule object_binding_pattern<Yield, Await> -> Pat<'input> {
        "{" mut properties:(binding_property<Yield, Await> ",")*
            last:(binding_property<Yield, Await> | binding_rest_property<Yield, Await>)? "}" => {
            properties.extend(last);
            build.pattern(span!(), PatternKind::Object(build.list(&properties)))
        }
    }

    rule array_binding_pattern<Yield, Await> -> Pat<'input> {
        "[" mut elements:(binding_element<Yield, Await>? ",")*
            last:(binding_element<Yield, Await> | rest<binding<Yield, Await>>)? "]" => {
            elements.extend(last.map(Some));
            build.pattern(span!(), PatternKind::Array(build.list(&elements)))
        }
    }

    rule binding_property<Yield, Await> -> PatternProperty<'input> {
        value:with_default<single_name<Yield, Await>, Yield, Await> => PatternProperty { key: None, value },
        key:property_name<Yield, Await> ":" value:binding_element<Yield, Await> => PatternProperty { key: Some(key), value },
    }

    rule binding_rest_property<Yield, Await> -> PatternProperty<'input> {
        value:rest<single_name<Yield, Await>> => PatternProperty { key: None, value },
    }

    rule binding_element<Yield, Await> -> Pat<'input> { with_default<binding<Yield, Await>, Yield, Await> }

    #[inline]
    rule with_default<Target, Yield, Await> -> Pat<'input> {
        Target,
        left:Target right:initializer<"+", Yield, Await> => build.pattern(span!(), PatternKind::Assignment { left, right }),
    }

    rule rest<Target> -> Pat<'input> { "..." target:Target => build.pattern(span!(), PatternKind::Rest(target)) }
}
