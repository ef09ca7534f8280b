//! Moving as in a debugger.

use super::driver::Driver;

fn sum() -> Driver {
    Driver::new("expr", Some("a * (b + c)\n+ d"))
}

#[test]
fn a_place_in_the_input_leads_to_its_token() {
    let mut driver = sum();
    driver.shows(":2:3\n", "id at 2:3");
    driver.shows(":1:8\n", "+ at 1:8");
    driver.shows(":4\n", "step 4/");
    driver.shows("/c\n", "id at 1:10");
    assert!(driver.click_on("b + c").contains("id at 1:6"));
}

#[test]
fn a_rule_is_stepped_over_and_out_of() {
    let mut driver = sum();
    // After the first step T is on top, and it takes the whole of the first line.
    driver.shows(" ]", "predict T' → ε");
    driver.shows(" ", "+ at 2:1");
    // Step 7 predicts F → ( E ), which ends with its bracket.
    driver.shows(":7\n", "predict F → ( E )");
    driver.shows("}", ") at 1:11");
}

#[test]
fn tokens_are_stepped_through_both_ways() {
    let mut driver = sum();
    driver.shows(">", "step 4/");
    driver.shows(">>", "( at 1:5");
    driver.shows("<", "* at 1:3");
}

#[test]
fn a_node_of_the_tree_leads_to_its_step() {
    let mut driver = sum().sized(120, 40);
    driver.shows(&format!("G\t\t\t\t\t{}↓\n", "↑".repeat(60)), "step 2/");
}

#[test]
fn a_settled_conflict_is_no_stop() {
    let rules = "S -> i S E | a\nE -> e S | ε\n";
    Driver::new(rules, Some("i a e a ?")).shows("n", "step 5/");
    Driver::new(&format!("%prefer E -> e S\n{rules}"), Some("i a e a ?")).shows("n", "Error:");
}
