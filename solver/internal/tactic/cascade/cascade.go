// Package cascade bounds an objective whose payoffs fall in chains.
//
// A clause ¬a ∨ b ∨ g₁ ∨ … with payoffs a and b says a <= b + g₁ + …: once b is
// lost, so is a, unless one of the gates g stops it. Follow such arcs from the
// payoffs that are lost, through the gates that are not yet true, and sum the
// clauses of that forest: each gate gets the payoff of the subtree behind it.
// Budget rows let only a few gates be true, so the heaviest ones bound the value.
//
// This is a dual solution of the LP relaxation, found by one walk over the graph.
package cascade

import (
	"cmp"
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/solver/internal/bound"
	"github.com/qipsolve/qipsolve/solver/internal/cdcl"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// Graph is the structure of one objective, and the scratch space to walk it.
type Graph struct {
	meter    *meter.Meter
	solver   *cdcl.Solver
	constant bound.Value
	guard    game.Lit // the rows count where it is true; NoLit for always
	nodes    []node
	entries  []entry
	gates    []gate
	budgets  []budget
	unions   []union
	forest   forest
	heaviest int32
	camp     *camp // or nil
}

// node is a payoff: a literal of the objective.
type node struct {
	lit        game.Lit
	payoff     float64
	first, end int32   // of its entries
	out        nodeSet // the nodes that have an arc from this one
}

// entry is the arcs into a node that have the same gates.
type entry struct {
	gates  []int32
	tails  nodeSet
	source bool // one of the clauses has no second payoff
}

type gate struct {
	lit    game.Lit
	budget int32
	cost   float64
	weight float64 // the payoff behind it in the last walk
}

// Find returns the graph of an objective under some rows of a solver, or nil if
// few of its payoffs fall in chains. The objective's one Hard literal, if it has
// one, is false where the rows count. Find may add variables and rows to the solver.
func Find(m *meter.Meter, solver *cdcl.Solver, objective *game.Cut, rows []game.Row) *Graph {
	g := &Graph{meter: m, solver: solver, constant: objective.Constant, guard: game.NoLit}
	nodeOf := make(map[game.Lit]int32, len(objective.Terms))
	for _, t := range objective.Terms {
		if t.IsHard() {
			g.guard = t.Lit.Not()
			continue
		}
		nodeOf[t.Lit] = int32(len(g.nodes))
		g.nodes = append(g.nodes, node{lit: t.Lit, payoff: t.Weight.Up()})
	}
	g.roundPayoffs()
	arcs, chained := make([][]arc, len(g.nodes)), 0
	candidates := budgetRows(rows)
	scarce := map[game.Lit]bool{}
	for _, row := range candidates {
		for _, t := range row.Terms {
			scarce[t.Lit.Not()] = true
		}
	}
	for i := range rows {
		if head, a, ok := arcOf(weakened(rows[i], nodeOf, scarce), nodeOf); ok {
			arcs[head] = append(arcs[head], a)
		}
	}
	for _, into := range arcs {
		if slices.ContainsFunc(into, func(a arc) bool { return len(a.gates) > 0 }) {
			chained++
		}
	}
	if 3*chained < len(g.nodes) {
		return nil
	}
	gateOf := map[game.Lit]int32{}
	for i := range arcs {
		g.addEntries(int32(i), arcs[i], gateOf)
	}
	for _, gate := range g.gates {
		if _, both := gateOf[gate.lit.Not()]; both { // a variable stands in a cut once
			return nil
		}
	}
	if g.findBudgets(candidates, gateOf); len(g.budgets) == 0 {
		return nil
	}
	g.unite()
	for i, b := range g.budgets {
		for _, m := range b.members {
			g.gates[m.gate].budget, g.gates[m.gate].cost = int32(i), m.cost
		}
	}
	g.forest.init(len(g.nodes))
	if m.Uses(technique.Siege) {
		g.camp = pitch(g)
	}
	return g
}

// roundPayoffs rounds them up to multiples of a step so coarse that the walk adds them exactly.
func (g *Graph) roundPayoffs() {
	total := 0.0
	for _, n := range g.nodes {
		total += n.payoff
	}
	_, exponent := math.Frexp(total * float64(len(g.nodes))) // a gate may stand on every arc of a path
	step := math.Ldexp(1, exponent-52)
	for i := range g.nodes {
		g.nodes[i].payoff = math.Ceil(g.nodes[i].payoff/step) * step
	}
}

// arc is a clause, seen from the payoff that it bounds.
type arc struct {
	tail  int32
	gates []game.Lit
}

const none = -1

// weakened returns a clause as it is. In another row it takes as true the
// literals that are neither payoffs nor scarce, which may leave a clause.
func weakened(row game.Row, nodeOf map[game.Lit]int32, scarce map[game.Lit]bool) game.Row {
	if row.IsClause() {
		return row
	}
	row.Terms = slices.DeleteFunc(slices.Clone(row.Terms), func(t game.Term) bool {
		_, plain := nodeOf[t.Lit]
		_, negated := nodeOf[t.Lit.Not()]
		if plain || negated || scarce[t.Lit] {
			return false
		}
		row.Degree -= t.Weight
		return true
	})
	return row
}

// arcOf reads a row as an arc: a clause with one negated payoff and at most one other.
func arcOf(row game.Row, nodeOf map[game.Lit]int32) (head int32, a arc, ok bool) {
	if row.Degree <= 0 || !row.IsClause() {
		return 0, a, false
	}
	head, a.tail = none, none
	for _, t := range row.Terms {
		if i, negated := nodeOf[t.Lit.Not()]; negated {
			if head != none {
				return 0, a, false
			}
			head = i
		} else if i, plain := nodeOf[t.Lit]; plain {
			if a.tail != none {
				return 0, a, false
			}
			a.tail = i
		} else {
			a.gates = append(a.gates, t.Lit)
		}
	}
	return head, a, head != none
}

// addEntries groups the arcs into a node, those with the fewest gates first.
func (g *Graph) addEntries(head int32, arcs []arc, gateOf map[game.Lit]int32) {
	slices.SortStableFunc(arcs, func(a, b arc) int {
		if len(a.gates) != len(b.gates) {
			return len(a.gates) - len(b.gates)
		}
		return cmp.Or(slices.Compare(a.gates, b.gates), cmp.Compare(a.tail, b.tail))
	})
	n := &g.nodes[head]
	n.first = int32(len(g.entries))
	for i, a := range arcs {
		if i == 0 || !slices.Equal(a.gates, arcs[i-1].gates) {
			var e entry
			for _, l := range a.gates {
				if _, known := gateOf[l]; !known {
					gateOf[l] = int32(len(g.gates))
					g.gates = append(g.gates, gate{lit: l, budget: none})
				}
				e.gates = append(e.gates, gateOf[l])
			}
			g.entries = append(g.entries, e)
		}
		if e := &g.entries[len(g.entries)-1]; a.tail == none {
			e.source = true
		} else {
			e.tails.add(a.tail)
			g.nodes[a.tail].out.add(head)
		}
	}
	n.end = int32(len(g.entries))
}

// Guard returns the literal under which the graph counts, or NoLit.
func (g *Graph) Guard() game.Lit { return g.guard }

// Walk estimates the bound on the value under the trail, on which the guard must
// be true. Cut then proves it, or Branch gives the next decision.
func (g *Graph) Walk() bound.Value {
	values := g.solver.Values()
	g.grow(values)
	g.weigh()
	reach := g.forest.safe
	most := 0.0
	g.heaviest = none
	for i := range g.gates {
		if gate := &g.gates[i]; gate.weight > 0 && values[gate.lit] == cdcl.Free {
			if reach += gate.weight; gate.weight > most {
				g.heaviest, most = int32(i), gate.weight
			}
		}
	}
	for i := range g.budgets {
		reach -= g.excess(&g.budgets[i], values)
	}
	g.meter.Work += meter.Work(len(g.gates))
	return g.constant.Plus(bound.Of(reach))
}

// Branch returns the free gate that saves most, or else a literal below a
// variable that closes a gate which is only promised. It returns NoLit once the bound is attained.
// It also reports whether the gate takes the last of its budget.
func (g *Graph) Branch(below game.Var) (l game.Lit, last bool) {
	if g.heaviest == none {
		return g.redeem(below), false
	}
	gate := &g.gates[g.heaviest]
	return gate.lit, gate.budget != none && g.budgets[gate.budget].left <= gate.cost
}

// Unclaimed returns a free payoff, or NoLit. Once the bound is attained, all of them can be true.
func (g *Graph) Unclaimed() game.Lit {
	for i := range g.nodes {
		if l := g.nodes[i].lit; g.solver.Value(l) == cdcl.Free {
			return l
		}
	}
	return game.NoLit
}

// Cut writes the bound of the last Walk with its reason. It can be called once for each.
func (g *Graph) Cut(cut *game.Cut) {
	cut.Reset(g.constant.Plus(bound.Of(g.forest.safe)))
	if g.guard != game.NoLit {
		cut.Add(g.guard.Not(), game.Hard)
	}
	for i := range members(g.forest.lost) {
		cut.Add(g.nodes[i].lit, bound.Of(g.forest.places[i].load))
	}
	for i := range g.budgets {
		g.price(&g.budgets[i], cut)
	}
	for _, gate := range g.gates {
		if gate.weight > 0 {
			cut.Add(gate.lit, bound.Of(gate.weight))
		}
	}
}
