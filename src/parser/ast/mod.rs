//! The abstract syntax tree: the parse tree without ε, chains and brackets, and with tail rules
//! folded back into the operators and lists that they stand for.

mod roles;

use super::outline::{Mark, Outline, Row};
use super::tree::{Fate, NodeId, Tree};
use crate::grammar::{Associativity, Grammar, Symbol};
use roles::{Role, Roles};

type AstId = usize;

struct AstNode {
    row: Row,
    children: Vec<AstId>,
    /// It only holds a list together, so brackets around it take its place.
    is_list: bool,
}

/// What a node of the parse tree contributes to its parent.
#[derive(Clone, Copy)]
struct Piece {
    id: AstId,
    role: Role,
}

struct Builder<'a> {
    tree: &'a Tree,
    grammar: &'a Grammar,
    roles: Roles<'a>,
    /// Per node of the parse tree: its children count as its parent's.
    is_spliced: Vec<bool>,
    pieces: Vec<Option<Piece>>,
    nodes: Vec<AstNode>,
}

impl Tree {
    pub(crate) fn abstracted(&self, grammar: &Grammar) -> Outline {
        let count = self.nodes.len();
        let mut builder = Builder {
            tree: self,
            grammar,
            roles: Roles::new(grammar),
            is_spliced: vec![false; count],
            pieces: vec![None; count],
            nodes: Vec::new(),
        };
        for id in builder.mark_splices().into_iter().rev() {
            builder.pieces[id as usize] = builder.piece(id);
        }
        let mut outline = Outline::of_abstract_tree();
        let mut todo: Vec<_> = self
            .roots
            .iter()
            .rev()
            .filter_map(|&root| Some((builder.pieces[root as usize]?.id, 0)))
            .collect();
        if todo.is_empty() {
            outline.push(0, Row::new(None, Mark::Done, Default::default()));
        }
        while let Some((id, depth)) = todo.pop() {
            outline.push(depth, builder.nodes[id].row);
            todo.extend(builder.nodes[id].children.iter().rev().map(|&child| (child, depth + 1)));
        }
        outline
    }
}

impl Builder<'_> {
    /// Decides which nodes dissolve into their parents, and gives the others, parents first.
    fn mark_splices(&mut self) -> Vec<NodeId> {
        let symbol = |id: NodeId| self.tree.nodes[id as usize].symbol;
        let mut kept = self.tree.roots.clone();
        let mut todo: Vec<_> = kept.iter().map(|&root| (root, symbol(root))).collect();
        while let Some((id, whole)) = todo.pop() {
            let Fate::Expanded { production, .. } = self.tree.nodes[id as usize].fate else { continue };
            for (position, child) in self.tree.children(self.grammar, id).enumerate() {
                let dissolves = self.roles.dissolves(production, position, whole);
                self.is_spliced[child as usize] = dissolves;
                kept.extend((!dissolves).then_some(child));
                todo.push((child, if dissolves { whole } else { symbol(child) }));
            }
        }
        kept
    }

    fn add(&mut self, row: Row, children: Vec<AstId>, is_list: bool) -> AstId {
        self.nodes.push(AstNode { row, children, is_list });
        self.nodes.len() - 1
    }

    /// The pieces below `id`, through any spliced nodes, and whether those repeat as a list's do.
    fn gather(&self, id: NodeId) -> (Vec<Piece>, bool) {
        let (mut pieces, mut repeats) = (Vec::new(), false);
        let mut todo: Vec<_> = self.tree.children(self.grammar, id).rev().map(|child| (child, id)).collect();
        while let Some((node, parent)) = todo.pop() {
            if self.is_spliced[node as usize] {
                repeats |= self.tree.nodes[node as usize].symbol == self.tree.nodes[parent as usize].symbol;
                todo.extend(self.tree.children(self.grammar, node).rev().map(|child| (child, node)));
            } else if let Some(piece) = self.pieces[node as usize] {
                // A word such as `or` is an operator when a tail starts with it.
                let leads_tail = parent != id && node == self.tree.children(self.grammar, parent).start;
                pieces.push(if piece.role == Role::Word && leads_tail {
                    Piece { role: Role::Operator, ..piece }
                } else {
                    piece
                });
            }
        }
        (pieces, repeats)
    }

    fn piece(&mut self, id: NodeId) -> Option<Piece> {
        let (node, row) = (self.tree.nodes[id as usize], self.tree.row(id));
        let production = match (node.symbol, node.fate) {
            (Symbol::END, _) => return None,
            (Symbol::Terminal(terminal), _) => {
                return Some(Piece { id: self.add(row, Vec::new(), false), role: self.roles.of(terminal) });
            }
            (_, Fate::Expanded { production, .. }) => production,
            _ => return Some(Piece { id: self.add(row, Vec::new(), false), role: Role::Operand }),
        };
        let (mut pieces, repeats) = self.gather(id);
        if self.roles.is_prefix(production) {
            pieces[0].role = Role::Operator;
        }
        while pieces.pop_if(|last| last.role == Role::Separator).is_some() {}
        let id = match pieces[..] {
            [] => return None,
            [only] => return Some(only),
            [open, inner, close]
                if (open.role, close.role) == (Role::Parenthesis, Role::Parenthesis)
                    && inner.role != Role::Parenthesis
                    && self.roles.may_group(production) =>
            {
                inner.id
            }
            _ if let Some(expression) = self.expression(&pieces) => expression,
            _ => {
                let is_bracketed =
                    pieces.iter().any(|piece| matches!(piece.role, Role::Parenthesis | Role::Bracket));
                pieces.retain(|piece| {
                    !matches!(piece.role, Role::Parenthesis | Role::Bracket | Role::Separator)
                });
                let children = match pieces[..] {
                    [only] if self.nodes[only.id].is_list => {
                        std::mem::take(&mut self.nodes[only.id].children)
                    }
                    _ => pieces.iter().map(|piece| piece.id).collect(),
                };
                self.add(row, children, repeats && !is_bracketed)
            }
        };
        Some(Piece { id, role: Role::Operand })
    }

    /// Folds operands with operators between and before them, by precedence climbing; `None` for any other shape.
    fn expression(&mut self, pieces: &[Piece]) -> Option<AstId> {
        // Each operand with its prefix operators, and the infix operator after it.
        let (mut terms, mut rest) = (Vec::new(), pieces);
        loop {
            let (prefixes, after) =
                rest.split_at(rest.iter().take_while(|piece| piece.role == Role::Operator).count());
            let (operand, after) = after
                .split_first()
                .filter(|(operand, _)| matches!(operand.role, Role::Operand | Role::Word))?;
            let infix = after
                .first()
                .map_or(Some(None), |infix| (infix.role == Role::Operator).then_some(Some(infix.id)))?;
            terms.push((prefixes, operand.id, infix));
            let Some(after) = after.get(1..) else { break };
            rest = after;
        }
        let mut waiting: Vec<AstId> = Vec::new();
        for (prefixes, mut operand, infix) in terms {
            for prefix in prefixes.iter().rev() {
                self.nodes[prefix.id].children.push(operand);
                operand = prefix.id;
            }
            while let Some(earlier) =
                waiting.pop_if(|earlier| infix.is_none_or(|later| self.goes_first(*earlier, later)))
            {
                self.nodes[earlier].children.push(operand);
                operand = earlier;
            }
            let Some(infix) = infix else { return Some(operand) };
            self.nodes[infix].children.push(operand);
            waiting.push(infix);
        }
        None
    }

    /// Whether, in `a earlier b later c`, b belongs to the earlier operator. It does unless precedence says otherwise.
    fn goes_first(&self, earlier: AstId, later: AstId) -> bool {
        let precedence = |id: AstId| self.grammar.precedence(self.nodes[id].row.symbol?.terminal()?);
        precedence(earlier).zip(precedence(later)).is_none_or(|((earlier, leaning), (later, _))| {
            earlier > later || (earlier == later && leaning == Associativity::Left)
        })
    }
}
