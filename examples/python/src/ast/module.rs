//! The owner of a tree's nodes.

use super::expressions::*;
use super::handles::*;
use super::patterns::*;
use super::statements::*;
use num_bigint::BigUint;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

/// The id of a node that a [`Module`] stores.
pub trait Stored: Copy {
    /// What it is the id of.
    type Node;
    /// Stores `node`, in no list.
    fn add(module: &mut Module<'_>, node: Self::Node) -> Self;
    /// The node after this one in its list.
    fn next(self, module: &Module<'_>) -> Option<Self>;
    /// Sets that.
    fn link(self, module: &mut Module<'_>, next: Option<Self>);
}

#[derive(Clone, Debug)]
struct Slot<I: Stored> {
    node: I::Node,
    next: Option<I>,
}

macro_rules! module {
    ($($field:ident: $id:ident => $node:ident,)*) => {
        /// A parsed file.
        #[derive(Clone, Debug, Default)]
        pub struct Module<'source> {
            /// Its statements.
            pub body: List<StmtId>,
            pub(crate) source: &'source str,
            pub(crate) strings: Vec<String>,
            pub(crate) bytes: Vec<Vec<u8>>,
            pub(crate) integers: Vec<BigUint>,
            $($field: Vec<Slot<$id>>,)*
        }

        $(
            impl Stored for $id {
                type Node = $node;

                #[inline]
                fn add(module: &mut Module<'_>, node: $node) -> Self {
                    let id = Self(NonZeroU32::MIN.saturating_add(module.$field.len() as u32));
                    module.$field.push(Slot { node, next: None });
                    id
                }

                #[inline]
                fn next(self, module: &Module<'_>) -> Option<Self> {
                    module.$field[self.0.get() as usize - 1].next
                }

                #[inline]
                fn link(self, module: &mut Module<'_>, next: Option<Self>) {
                    module.$field[self.0.get() as usize - 1].next = next;
                }
            }

            impl Index<$id> for Module<'_> {
                type Output = $node;

                #[inline]
                fn index(&self, id: $id) -> &$node {
                    &self.$field[id.0.get() as usize - 1].node
                }
            }

            impl IndexMut<$id> for Module<'_> {
                #[inline]
                fn index_mut(&mut self, id: $id) -> &mut $node {
                    &mut self.$field[id.0.get() as usize - 1].node
                }
            }
        )*
    };
}

module! {
    aliases: AliasId => Alias,
    comparisons: ComparisonId => Comparison,
    comprehensions: ComprehensionId => Comprehension,
    dict_items: DictItemId => DictItem,
    except_handlers: ExceptHandlerId => ExceptHandler,
    exprs: ExprId => Expr,
    keywords: KeywordId => Keyword,
    keyword_patterns: KeywordPatternId => KeywordPattern,
    key_patterns: KeyPatternId => KeyPattern,
    match_cases: MatchCaseId => MatchCase,
    parameters: ParameterId => Parameter,
    patterns: PatternId => Pattern,
    stmts: StmtId => Stmt,
    type_params: TypeParamId => TypeParam,
    with_items: WithItemId => WithItem,
}

impl<'source> Module<'source> {
    /// An empty module, with room for the nodes that so much source usually has.
    pub(crate) fn new(source: &'source str) -> Self {
        let size = source.len().min(1 << 20);
        let (exprs, stmts) = (Vec::with_capacity(size / 12), Vec::with_capacity(size / 48));
        Self { source, exprs, stmts, ..Self::default() }
    }

    /// The members of `list`, in order.
    pub fn iter<I: Stored>(&self, list: List<I>) -> impl Iterator<Item = I> {
        std::iter::successors(list.first, |id| id.next(self))
    }
}

impl Index<Text> for Module<'_> {
    type Output = str;

    fn index(&self, text: Text) -> &str {
        match text.0 {
            Origin::Source(span) => &self.source[span.range()],
            Origin::Decoded(index) => &self.strings[index as usize],
        }
    }
}

impl Index<Bytes> for Module<'_> {
    type Output = [u8];

    fn index(&self, bytes: Bytes) -> &[u8] {
        match bytes.0 {
            Origin::Source(span) => &self.source.as_bytes()[span.range()],
            Origin::Decoded(index) => &self.bytes[index as usize],
        }
    }
}

impl Index<BigInt> for Module<'_> {
    type Output = BigUint;

    fn index(&self, integer: BigInt) -> &BigUint {
        &self.integers[integer.0 as usize]
    }
}
