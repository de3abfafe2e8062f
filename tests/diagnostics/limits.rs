//! Each limit of the macro, at its edge and just past it, within a cap on memory and time.

use crate::cap::capped;
use crate::{diagnose, summary};

/// Checks that `items(limit)` compiles, and that `items(limit + 1)` is refused with `words`.
#[track_caller]
fn assert_edge(limit: usize, words: &str, items: impl Fn(usize) -> String) {
    let messages = |size| {
        diagnose(&format!("#[allow(unused)] grammar G; {}", items(size)))
            .into_iter()
            .map(|it| it.message + &it.detail)
            .collect::<Vec<_>>()
    };
    assert_eq!(messages(limit), [""; 0]);
    let past = messages(limit + 1);
    assert!(past.len() == 1 && past[0].replace('\n', " ").contains(words), "{past:?}");
}

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[test]
fn nesting() {
    capped(|| {
        assert_edge(32, "32 levels", |depth| {
            format!("pub rule s {{ {}\"a\"{} }}", "(".repeat(depth), ")".repeat(depth))
        });
        assert_edge(24, "24 brackets", |depth| {
            format!("pub rule s -> {}u8 {{ \"a\" => loop {{}} }}", "& ".repeat(depth))
        });
        assert_edge(100, "nested", |depth| {
            format!("pub rule s {{ r\"{}a{}\" }}", "(".repeat(depth), ")".repeat(depth))
        });
        assert_edge(99, "200 levels", |depth| {
            let rules = each(depth, |it| format!("#[inline] rule r{it} {{ r{} }}", it + 1));
            format!("pub rule s {{ r0 }} {rules} rule r{depth} {{ \"a\" }}")
        });
    });
}

#[test]
fn very_deep_source_overflows_nothing() {
    capped(|| {
        let (open, close) = ("(".repeat(100_000), ")".repeat(100_000));
        let source = format!(
            "grammar G; pub rule s -> {open}{close} {{ \"a\" }} rule t {{ {open}{close}, \"b\" => {open}{close} }}"
        );
        assert_eq!(diagnose(&source).len(), 2);
    });
}

#[test]
fn repeats() {
    capped(|| {
        assert_edge(1_000, "limit of 1000", |count| format!("pub rule s {{ r\"a{{{count}}}\" }}"));
    });
}

#[test]
fn lexer_states() {
    capped(|| {
        // The DFA has to remember the last letters, and so has two to that power of states.
        assert_edge(13, "30000 DFA states", |count| {
            format!("pub rule s {{ r\"[ab]*a[ab]{{{count}}}\" }}")
        });
        assert_edge(29, "30000 DFA states", |count| {
            format!("pub rule s {{ r\"(a{{1000}}){{{count}}}\" }}")
        });
        assert_edge(0, "200000 NFA states", |count| {
            format!("pub rule s {{ r\"b((a{{1000}}){{1000}}){{{count}}}\" }}")
        });
    });
}

#[test]
fn instantiations() {
    capped(|| {
        assert_edge(10_000, "10000 ways", |count| {
            format!(
                "pub rule s {{ \"a\" }} rule w<X> {{ X }} rule u {{ {} }}",
                each(count, |it| format!("w<\"{it}\">,"))
            )
        });
        assert_edge(9_998, "10000 characters", |length| {
            format!(
                "pub rule s {{ \"a\" }} rule w<X> {{ X }} rule u {{ w<\"{}\"> }}",
                "a".repeat(length)
            )
        });
    });
}

#[test]
fn the_size_of_an_alternative() {
    capped(|| {
        assert_edge(256, "256 options", |count| {
            format!("pub rule s {{ {} }}", each(count, |it| format!("\"{it}\"? \",\" ")))
        });
        assert_edge(19_999, "20000 symbols", |count| {
            format!("pub rule s {{ {} }}", "\"a\" ".repeat(count))
        });
    });
}

#[test]
fn the_size_of_a_grammar() {
    capped(|| {
        let rule = format!("#[inline] rule big {{ {} }}", "\"a\" ".repeat(19_000));
        let messages = diagnose(&format!(
            "grammar G; {rule} pub rule s {{ {} }}",
            each(106, |it| format!("\"{it}\" big,"))
        ));
        assert_eq!(
            messages.iter().map(|it| it.message.as_str()).collect::<Vec<_>>(),
            ["the grammar expands to more than 2000000 symbols"]
        );
    });
}

#[test]
fn any_number_of_brackets_may_stand_around_a_span() {
    capped(|| {
        let (open, close) = ("(".repeat(10_000), ")".repeat(10_000));
        let source = format!("grammar G; pub rule s {{ \"a\" => _ = {open}span!(b){close} }}");
        let found = crate::diagnose(&source);
        assert!(matches!(&found[..], [only] if only.message.contains("`b` is none")));
    });
}

#[test]
fn the_subset_construction() {
    capped(|| {
        // After each `a`, every later optional letter is still in the subset.
        assert_edge(3, "5000000", |count| {
            format!("pub rule s {{ r\"b((a?){{1000}}){{{count}}}\" }}")
        });
    });
}

#[test]
fn the_search_for_an_ambiguity() {
    capped(|| {
        // The two readings meet only after twice `length` tokens, each of which takes a step.
        let is_proved = |length: usize| {
            let tails = each(4, |it| format!("rule t{it} {{ {} }}", "\"t\" ".repeat(length)));
            let faults = diagnose(&format!(
                "grammar G; pub rule s {{ a t0 t1, b t2 t3 }} rule a {{ \"x\" }} rule b {{ \"x\" }} {tails}"
            ));
            assert_eq!(faults.len(), 1);
            faults[0].message.contains("ambiguous")
        };
        assert_eq!([is_proved(5), is_proved(15_001)], [true, false]);
    });
}

#[test]
fn fragments() {
    let chain = |length: usize, regex: &str| {
        let link = |n: usize| {
            format!("fragment F{n} = r\"{}\";", regex.replace('@', &format!("(?&F{})", n + 1)))
        };
        let links: String = (0..length).map(link).collect();
        summary(&format!(
            r#"grammar G; {links} fragment F{length} = r"[ab]"; pub rule r {{ r"(?&F0)" }}"#
        ))
    };
    capped(|| {
        for (regex, limit) in [("@@", "limit of 200000 parts"), ("x(@|yy)+", "limit of 100")] {
            assert!(matches!(&chain(64, regex)[..], [only] if only.ends_with(limit)), "{regex}");
        }
        assert_eq!(chain(5000, "@"), [""; 0]);
    });
}

#[test]
fn predicates() {
    capped(|| {
        let skips = each(257, |it| format!("#[cfg(c{it})] skip \" \";"));
        assert_eq!(
            summary(&format!("grammar G; {skips} pub rule s {{ \"a\" }}")),
            ["(c256): too many distinct #[cfg] predicates: the limit is 256"]
        );
    });
}

#[test]
fn typed_nodes() {
    capped(|| {
        let lists = each(500, |it| format!(r#"#[inline] rule r{it} {{ "(" r{}+ ")" }}"#, it + 1))
            + r#"rule r500 { "a" }"#;
        let bindings = each(5, |rule| {
            let terms = each(13_001, |it| format!("b{rule}_{it}:A "));
            format!("rule r{rule} {{ {terms} r{} }}", rule + 1)
        }) + r#"rule r5 { A } token A = "a";"#;
        for (rules, place) in [(lists, "r0: "), (bindings, "")] {
            let found = summary(&format!("#[nodes(ast)] grammar G; pub rule s {{ r0 }} {rules}"));
            assert!(matches!(&found[..], [only] if only.contains("the typed nodes are too large")));
            assert!(found[0].starts_with(place), "{found:?}");
        }
    });
}
