//! Whole runs of the program. Each kind of input comes in two sizes, so that growth shows.

mod common;

use common::{MB, PROGRAM, save, time};
use divan::Bencher;

fn main() {
    divan::main();
}

/// Exit codes.
const ACCEPTED: i32 = 0;
const REJECTED: i32 = 1;

const SIZES: [usize; 2] = [1, 10];

fn run(bencher: Bencher<'_, '_>, grammar: &str, input: &str, flags: &[&str], exit: i32) {
    let grammar = if grammar.contains("->") {
        save("bench.g", grammar).display().to_string()
    } else {
        grammar.to_owned()
    };
    let input = save("bench.txt", input).display().to_string();
    let command = [&[PROGRAM, "parse", &grammar, &input], flags].concat();
    bencher.bench_local(|| assert_eq!(time(&command).exit_code, Some(exit)));
}

fn nested(depth: usize) -> String {
    format!("{}a{}", "(".repeat(depth), ")".repeat(depth))
}

#[divan::bench_group(sample_count = 5)]
mod parse_megabytes {
    use super::*;

    #[divan::bench(args = SIZES)]
    fn json(bencher: Bencher<'_, '_>, size: usize) {
        run(bencher, "json", &common::json(size * MB), &[], ACCEPTED);
    }

    #[divan::bench(args = SIZES)]
    fn one_line(bencher: Bencher<'_, '_>, size: usize) {
        run(
            bencher,
            "json",
            &(common::json(size * MB).replace('\n', "") + "]"),
            &[],
            REJECTED,
        );
    }

    #[divan::bench(args = SIZES)]
    fn deeply_nested(bencher: Bencher<'_, '_>, size: usize) {
        run(bencher, "expr", &nested(size * MB / 2), &[], ACCEPTED);
    }

    #[divan::bench(args = SIZES)]
    fn full_of_errors(bencher: Bencher<'_, '_>, size: usize) {
        run(
            bencher,
            "while",
            &common::json(size * MB).replace('"', ""),
            &[],
            REJECTED,
        );
    }

    #[divan::bench(args = SIZES)]
    fn full_of_errors_repaired(bencher: Bencher<'_, '_>, size: usize) {
        run(
            bencher,
            "while",
            &common::expressions(size * MB),
            &["--recovery", "repair"],
            REJECTED,
        );
    }

    #[divan::bench(args = SIZES)]
    fn unclosed_comments(bencher: Bencher<'_, '_>, size: usize) {
        run(
            bencher,
            "%skip /\\/\\*.*?\\*\\/| /\nS -> / * S | ε",
            &"/* ".repeat(size * MB / 3),
            &[],
            ACCEPTED,
        );
    }
}

#[divan::bench_group(sample_count = 3)]
mod general_megabytes {
    use super::*;

    const GENERAL: &[&str] = &["--method", "general"];

    #[divan::bench(args = SIZES)]
    fn left_recursive_list(bencher: Bencher<'_, '_>, size: usize) {
        run(
            bencher,
            "L -> L a | a",
            &"a ".repeat(size * MB / 2),
            GENERAL,
            ACCEPTED,
        );
    }

    #[divan::bench(args = SIZES)]
    fn right_recursive_list(bencher: Bencher<'_, '_>, size: usize) {
        run(
            bencher,
            "L -> a L | a",
            &"a ".repeat(size * MB / 2),
            GENERAL,
            ACCEPTED,
        );
    }

    #[divan::bench(args = SIZES)]
    fn c_like(bencher: Bencher<'_, '_>, size: usize) {
        run(
            bencher,
            &common::c_like::native(),
            &common::c_like::program(size * MB),
            GENERAL,
            ACCEPTED,
        );
    }
}

#[divan::bench_group(sample_count = 3)]
mod views_of_tenths_of_a_megabyte {
    use super::*;

    #[divan::bench(args = SIZES)]
    fn trace(bencher: Bencher<'_, '_>, size: usize) {
        run(
            bencher,
            "expr",
            &nested(size * MB / 20),
            &["--trace"],
            ACCEPTED,
        );
    }

    #[divan::bench(args = SIZES)]
    fn tree(bencher: Bencher<'_, '_>, size: usize) {
        run(
            bencher,
            "expr",
            &nested(size * MB / 20),
            &["--tree"],
            ACCEPTED,
        );
    }
}

#[divan::bench(args = [common::WIDE, common::LADDER], sample_count = 20)]
fn check_10_000_productions_with_levels(bencher: Bencher<'_, '_>, levels: usize) {
    let grammar = save("bench.g", &common::native(&common::language(levels)))
        .display()
        .to_string();
    bencher.bench_local(|| {
        assert_eq!(
            time(&[PROGRAM, "check", &grammar]).exit_code,
            Some(ACCEPTED)
        )
    });
}

#[divan::bench(args = [1, 500], sample_count = 20)]
fn start_with_unicode_names_and_keywords(bencher: Bencher<'_, '_>, count: usize) {
    let keywords: Vec<_> = (0..count)
        .map(|number| format!("word{number:o}x"))
        .collect();
    run(
        bencher,
        &format!(
            "list -> item list | ε\nitem -> id | {}",
            keywords.join(" | ")
        ),
        &(keywords.join(" ") + " größe 名前"),
        &[],
        ACCEPTED,
    );
}
