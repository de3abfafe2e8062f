//! Each way to parse whole files.

use lr_runtime::Grammar;
use lua::Lua;
use std::hint::black_box;
use timing::{interleave, median, ratio, seconds};

const ROUNDS: usize = 15;

/// A way to parse, which drops what it makes.
type Method<'a> = (&'a str, &'a mut dyn FnMut(&str));

pub fn tree_sitter() -> tree_sitter::Parser {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_lua::LANGUAGE.into()).expect("the versions fit");
    parser
}

pub fn lua(texts: &[String]) {
    let mut peer = tree_sitter();
    compare(
        texts,
        &mut [
            ("tree-sitter's tree", &mut |text| drop(black_box(peer.parse(text, None)))),
            ("parse, to the AST", &mut |text| drop(black_box(Lua::file().parse(text)))),
            ("parse_tokens, to the AST", &mut |text| {
                drop(black_box(Lua::file().parse_tokens(Lua::tokens(text))))
            }),
            ("recover, to the AST", &mut |text| drop(black_box(Lua::file().recover(text)))),
            ("tree, with typed nodes", &mut |text| drop(black_box(Lua::file().tree(text)))),
            ("recover_tree, with typed nodes", &mut |text| drop(black_box(Lua::file().recover_tree(text)))),
        ],
    );
}

pub fn python(texts: &[String]) {
    compare(
        texts,
        &mut [
            ("Ruff", &mut |text| drop(black_box(ruff_python_parser::parse_module(text)))),
            ("parse", &mut |text| drop(black_box(python::parse(text)))),
        ],
    );
}

/// Whether oxc takes `text` for a script.
pub fn oxc(text: &str) -> bool {
    let arena = oxc_allocator::Allocator::default();
    oxc_parser::Parser::new(&arena, text, oxc_span::SourceType::cjs()).parse().errors.is_empty()
}

/// Each file is timed alone, so that the largest does not decide.
pub fn javascript(texts: &[String]) {
    let parsers: [fn(&str) -> bool; 2] = [oxc, |text| black_box(javascript::parse_script(text)).is_ok()];
    let mut product = 1.0;
    println!("bytes\ttime over oxc's");
    for text in texts {
        let times = interleave(parsers.len(), ROUNDS, |i| seconds(|| assert!(parsers[i](text))));
        println!("{}\t{:.2}", text.len(), ratio(&times[1], &times[0]));
        product *= ratio(&times[1], &times[0]);
    }
    println!("geometric mean\t{:.2}", product.powf(1.0 / texts.len() as f64));
}

/// The first of `methods` is the peer.
fn compare(texts: &[String], methods: &mut [Method<'_>]) {
    let times =
        interleave(methods.len(), ROUNDS, |i| seconds(|| texts.iter().for_each(|text| methods[i].1(text))));
    let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    println!("method\tMB/s\ttimes as fast as {}", methods[0].0);
    for ((name, _), own) in methods.iter().zip(&times) {
        println!("{name}\t{:.0}\t{:.2}", megabytes / median(own.iter().copied()), ratio(&times[0], own));
    }
}
