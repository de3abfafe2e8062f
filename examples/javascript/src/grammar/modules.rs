//! Section 16.2: imports and exports.

lr_macro::part! {
    pub part Modules;

    #[name = "statement"]
    rule module_item -> Stmt<'input> {
        "import" specifiers:(import_clause "from")? source:string_literal semicolon => {
            let specifiers = build.list(&specifiers.unwrap_or_default());
            build.statement(span!(), S::Import(build.node(Import { specifiers, source })))
        }
        "export" export:export => build.statement(span!(), S::Export(build.node(export))),
        statement_list_item<"~", "+">,
    }

    rule import_clause -> Vec<ImportSpecifier<'input>> {
        local:imported_binding => vec![ImportSpecifier::Default(local)],
        name_space_or_named_imports,
        local:imported_binding "," mut others:name_space_or_named_imports => {
            others.insert(0, ImportSpecifier::Default(local));
            others
        }
    }

    rule name_space_or_named_imports -> Vec<ImportSpecifier<'input>> {
        "*" "as" local:imported_binding => vec![ImportSpecifier::Namespace(local)],
        "{" sep_trailing<import_specifier, ","> "}",
    }

    rule import_specifier -> ImportSpecifier<'input> {
        local:imported_binding => ImportSpecifier::Named { imported: ExportName::Identifier(local), local },
        imported:module_export_name "as" local:imported_binding => ImportSpecifier::Named { imported, local },
    }

    #[inline]
    rule imported_binding -> Identifier<'input> { binding_identifier<"~", "+"> }

    rule module_export_name -> ExportName<'input> {
        name:identifier_name => ExportName::Identifier(Identifier { span: span!().into(), name }),
        name:string_literal => ExportName::String(span!().into(), name),
    }

    // What follows the word `export`.
    rule export -> Export<'input> {
        "*" exported:("as" module_export_name)? "from" source:string_literal semicolon => Export::All { exported, source },
        "{" specifiers:sep_trailing<export_specifier, ","> "}" source:("from" string_literal)? semicolon
            => build.named_exports(&specifiers, source)?,
        declaration:(variable_statement<"~", "+"> | declaration<"~", "+">) => Export::Declaration(declaration),
        "default" function:function_declaration<optional_name<"~", "+">>
            => Export::DefaultDeclaration(build.statement(span!(function), S::Function(function))),
        "default" class:class_expression<"~", "+"> => Export::DefaultDeclaration(build.statement(span!(class), S::Class(class))),
        "default" !("function" | "class") value:assignment_expression<"+", "~", "+"> semicolon => Export::DefaultExpression(value),
    }

    rule export_specifier -> ExportSpecifier<'input> {
        local:module_export_name exported:("as" module_export_name)? => ExportSpecifier { local, exported: exported.unwrap_or(local) },
    }
}
