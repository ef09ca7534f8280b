//! Looking further, with the general parser.

use super::driver::Driver;

#[test]
fn one_key_leads_from_left_recursion_to_the_tree() {
    let mut driver = Driver::new("expr-left-recursive", Some("1 + 2 * 3"));
    driver.shows("", "The input is fine, but the grammar is not LL(1)");
    insta::assert_snapshot!("general", driver.press("L"));
    driver.shows("G", "the input is accepted");
    driver.shows("c", "M[T, int] 3 times; longest lookahead: 4 tokens");
}

#[test]
fn a_choice_says_where_each_rival_dies() {
    let mut driver = Driver::new("S -> id = E | id ( E )\nE -> num", Some("f ( 3 )"));
    driver.shows("G", "step 1 takes S → id = E where S → id ( E ) is needed");
    driver.shows("L", "2 tokens decide: ( rules out S → id = E");
    driver.shows("aG", "rejected");
    driver.shows("P", "{ !id }");
}

#[test]
fn an_ambiguous_input_shows_both_trees_and_takes_either() {
    let mut driver = Driver::new("dangling-else", Some("dangling-else.txt"));
    driver.shows("Ln", "The input is ambiguous here");
    insta::assert_snapshot!("two_trees", driver.press("\n"));
    driver.shows("a", "The parser takes S' → ε, as chosen");
    driver.shows("G", "this is one of its trees");
}
