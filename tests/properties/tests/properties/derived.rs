//! A derived AST has what the typed nodes of the same text have, on the grammars that build.rs writes.

use fastrand::Rng;
use lr_runtime::Node;
use std::ops::Range;

/// One of the grammars.
struct Subject {
    name: &'static str,
    write: fn(&mut Rng, usize, &mut String),
    /// Whether the text is valid, and the spellings of its AST and of its typed nodes.
    spell: fn(&str) -> (bool, String, String),
}

/// Spells a tree, and checks that each span lies within `parent`.
trait Spell {
    fn spell(&self, parent: &Range<usize>) -> String;
}

impl Spell for String {
    fn spell(&self, _: &Range<usize>) -> String {
        format!("'{self}'")
    }
}

impl Spell for Node<'_, '_> {
    fn spell(&self, _: &Range<usize>) -> String {
        format!("'{}'", self.text())
    }
}

impl<T: Spell> Spell for Box<T> {
    fn spell(&self, parent: &Range<usize>) -> String {
        T::spell(self, parent)
    }
}

impl<T: Spell> Spell for Option<T> {
    fn spell(&self, parent: &Range<usize>) -> String {
        format!("?({})", self.as_ref().map(|it| it.spell(parent)).unwrap_or_default())
    }
}

impl<T: Spell> Spell for Vec<T> {
    fn spell(&self, parent: &Range<usize>) -> String {
        self.iter().spell_each(|it| it.spell(parent))
    }
}

trait SpellEach: Iterator + Clone {
    fn spell_each(&self, spell: impl Fn(Self::Item) -> String) -> String {
        format!("[{}]", self.clone().map(spell).collect::<String>())
    }
}

impl<I: Iterator + Clone> SpellEach for I {}

/// An accessor's iterator has no name to implement `Spell` for, so it gets a method of that name.
trait SpellIterator: Iterator<Item: Spell> + Clone {
    fn spell(&self, parent: &Range<usize>) -> String {
        self.spell_each(|it| it.spell(parent))
    }
}

impl<I: Iterator<Item: Spell> + Clone> SpellIterator for I {}

thread_local! {
    /// Whether spans are spelled. Those of a repaired tree take in the text that was skipped.
    static WITH_SPANS: std::cell::Cell<bool> = const { std::cell::Cell::new(true) };
}

fn spell_node(name: &str, span: &Range<usize>, fields: &[String]) -> String {
    let span = Some(span).filter(|it| WITH_SPANS.get() && !it.is_empty());
    format!("{name}{span:?}({})", fields.join(" "))
}

macro_rules! spell_struct {
    ($name:ident, $($field:ident),*) => {
        impl Spell for ast::$name {
            fn spell(&self, parent: &Range<usize>) -> String {
                assert!(parent.start <= self.span.start && self.span.end <= parent.end, "{self:?} in {parent:?}");
                spell_node(stringify!($name), &self.span, &[$(self.$field.spell(&self.span)),*])
            }
        }

        impl Spell for nodes::$name<'_, '_> {
            fn spell(&self, parent: &Range<usize>) -> String {
                spell_node(stringify!($name), &self.node().span(), &[$(self.$field().spell(parent)),*])
            }
        }
    };
}

macro_rules! spell_enum {
    ($name:ident, $($label:ident),*) => {
        impl Spell for ast::$name {
            fn spell(&self, parent: &Range<usize>) -> String {
                match self { $(Self::$label(it) => it.spell(parent)),* }
            }
        }

        impl Spell for nodes::$name<'_, '_> {
            fn spell(&self, parent: &Range<usize>) -> String {
                match self { $(Self::$label(it) => it.spell(parent)),* }
            }
        }
    };
}

macro_rules! subject {
    () => {
        Subject {
            name: module_path!(),
            write: write_a,
            spell: |text| {
                let whole = &(0..text.len());
                let recovered = G::a().recover(text);
                assert_eq!(
                    G::a().parse(text).ok(),
                    recovered.value.clone().filter(|_| recovered.errors.is_empty())
                );
                WITH_SPANS.set(recovered.errors.is_empty());
                let tree = G::a().recover_tree(text).value.unwrap();
                let typed = nodes::A::cast(tree.root()).unwrap();
                (
                    recovered.errors.is_empty(),
                    recovered.value.unwrap().spell(whole),
                    typed.spell(whole),
                )
            },
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/derived.rs"));

#[test]
fn the_ast_and_the_typed_nodes_agree_under_parse_and_recover() {
    let rng = &mut Rng::with_seed(31);
    let mut repaired = 0;
    for Subject { name, write, spell } in SUBJECTS {
        for round in 0..40 {
            let mut text = String::new();
            write(rng, 0, &mut text);
            let mut words: Vec<&str> = text.split_whitespace().collect();
            if round % 2 == 1 {
                let (place, other) = (rng.usize(..words.len()), words[rng.usize(..words.len())]);
                words[place] = if rng.bool() { "" } else { other };
            }
            let text = words.join(" ");
            let (is_valid, derived, typed) = spell(text.trim());
            assert!(is_valid || round % 2 == 1, "{name}: {text}");
            assert_eq!(derived, typed, "{name}: {text}");
            repaired += usize::from(!is_valid);
        }
    }
    assert!(repaired > 100, "{repaired}");
}
