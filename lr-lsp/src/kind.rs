//! What a token or a name is to an editor.

/// A kind of token or of name. It decides a colour, and an icon in the outline and in completion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A word of the language itself.
    Keyword,
    /// A variable.
    Variable,
    /// A literal number.
    Number,
    /// An operator.
    Operator,
    /// A comment.
    Comment,
    /// A literal string.
    String,
    /// A literal regular expression.
    Regexp,
    /// A function.
    Function,
    /// A function that belongs to a type or an object.
    Method,
    /// A function that makes an object. It has the colour of a method.
    Constructor,
    /// A parameter of a function.
    Parameter,
    /// A named part of an object.
    Property,
    /// A named part of a record. It has the colour of a property.
    Field,
    /// A constant. It has the colour of a variable.
    Constant,
    /// A type that no other kind fits.
    Type,
    /// A class.
    Class,
    /// A record type.
    Struct,
    /// An enumeration.
    Enum,
    /// A value of an enumeration.
    EnumMember,
    /// An interface.
    Interface,
    /// A parameter of a generic type or function.
    TypeParameter,
    /// A namespace.
    Namespace,
    /// A module. It has the colour of a namespace.
    Module,
    /// A macro.
    Macro,
    /// The target of a jump.
    Label,
    /// An event.
    Event,
    /// A word such as `public` or `static`.
    Modifier,
    /// An annotation, such as `@test`.
    Decorator,
}

impl Kind {
    /// The protocol's type of semantic token, which is also the class in HTML.
    pub(crate) fn token_type(self) -> &'static str {
        match self {
            Self::Keyword => "keyword",
            Self::Variable | Self::Constant => "variable",
            Self::Number => "number",
            Self::Operator => "operator",
            Self::Comment => "comment",
            Self::String => "string",
            Self::Regexp => "regexp",
            Self::Function => "function",
            Self::Method | Self::Constructor => "method",
            Self::Parameter => "parameter",
            Self::Property | Self::Field => "property",
            Self::Type => "type",
            Self::Class => "class",
            Self::Struct => "struct",
            Self::Enum => "enum",
            Self::EnumMember => "enumMember",
            Self::Interface => "interface",
            Self::TypeParameter => "typeParameter",
            Self::Namespace | Self::Module => "namespace",
            Self::Macro => "macro",
            Self::Label => "label",
            Self::Event => "event",
            Self::Modifier => "modifier",
            Self::Decorator => "decorator",
        }
    }
}
