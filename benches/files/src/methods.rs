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
            ("tree-sitter", &mut |text| drop(black_box(peer.parse(text, None)))),
            ("parse", &mut |text| drop(black_box(Lua::file().parse(text)))),
            ("parse_tokens", &mut |text| drop(black_box(Lua::file().parse_tokens(Lua::tokens(text))))),
            ("recover", &mut |text| drop(black_box(Lua::file().recover(text)))),
            ("tree", &mut |text| drop(black_box(Lua::file().tree(text)))),
            ("recover_tree", &mut |text| drop(black_box(Lua::file().recover_tree(text)))),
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
