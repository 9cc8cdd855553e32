package mip

import (
	"math"

	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// The search takes the open node with the least bound and plunges from it, since
// a child's LP is cheap right after its parent's.

func (t *Tree) leastBound() float64 {
	if t.node != nil {
		return min(t.node.bound, t.open.leastBound())
	}
	return t.open.leastBound()
}

// crowded reports whether the open nodes should take no more memory.
func (t *Tree) crowded() bool { return t.meter.Memory > 0 && t.open.bytes > t.meter.Memory/8 }

// enter makes an open node the current one, unless it turns out to be empty.
func (t *Tree) enter() {
	if t.open.leastBound() > t.cutoff || t.pending && !t.settle() {
		t.open.clear()
		return
	}
	at := 0
	if t.crowded() {
		at = t.open.deepest()
		t.meter.Work += meter.Work(len(t.open.nodes))
	}
	n := t.open.take(at)
	t.node, n.rounds, n.waits = n, 0, 0
	possible := n.bound <= t.cutoff
	for p := n.path; p != nil && possible; p = p.before {
		possible = t.domain.narrow(p.change)
	}
	if !t.domain.propagate() || !possible {
		t.drop()
		return
	}
	t.relaxation.restore(n.basis)
	n.basis = nil
}

// drop ends the current node.
func (t *Tree) drop() {
	t.node = nil
	t.domain.undo(0)
}

// leave puts the current node back among the open ones.
func (t *Tree) leave() {
	if n := t.node; n != nil {
		n.basis = t.snapshot()
		t.open.add(n)
		t.drop()
	}
}

func (t *Tree) snapshot() *basis {
	if t.crowded() {
		return nil
	}
	return t.relaxation.save()
}

// step solves the LP of the current node, and does one thing with the result.
func (t *Tree) step(budget meter.Work) {
	n, x := t.node, &t.relaxation
	before := t.meter.Work
	v := t.solve(budget)
	t.heuristics.searched += t.meter.Work - before
	if v == stopped || t.meter.Halt.Raised() {
		return
	}
	t.brancher.learn(n, v, x, t.cutoff)
	switch v {
	case pruned:
		t.drop()
		return
	case unknown:
		t.branchBlindly()
		return
	}
	n.bound, n.cost = max(n.bound, x.bound), x.cost
	switch fractional := t.brancher.fractional(t); {
	case !t.fixByPrices():
		t.drop()
	case !fractional:
		t.meetIntegral()
	case t.rounded(n.bound) > t.offers.target():
		t.leave()
	case t.outgrown():
	case !t.isMate && t.followUp(): // the others would have to wait for a long heuristic
	case t.cut():
	case !t.isMate && t.improvise():
	default:
		t.branch()
	}
}

// solve solves the current LP. One that outlasts the budget gets more iterations
// each time, so that a backend that cannot resume still comes to an end.
func (t *Tree) solve(budget meter.Work) verdict {
	n, x := t.node, &t.relaxation
	iterations := max(x.iterationsFor(budget), 100<<min(n.stops, 20))
	v := x.solve(t.cutoff, iterations)
	if v == stopped && iterations < x.mostIterations() {
		n.stops++
		return stopped
	}
	n.stops = 0
	if v == unknown || v == stopped || v == solved && !t.brancher.fractional(t) && !x.feasible() {
		v = x.insist(t.cutoff)
	}
	return v
}

// outgrown reports whether the domain has moved past the LP point, which must then be found again.
func (t *Tree) outgrown() bool {
	for _, j := range t.integers {
		if b, value := t.domain.local[j], t.relaxation.point[j]; value < b.lower-wholeTolerance || value > b.upper+wholeTolerance {
			return true
		}
	}
	return false
}

// deduce narrows the current node by what holds for all its points that matter.
func (t *Tree) deduce(c change) bool {
	old := t.domain.local[c.column]
	if c.lower <= old.lower && c.upper >= old.upper {
		return true
	}
	if n := t.node; n.path != nil {
		n.path = n.path.with(c)
	}
	return t.domain.narrow(c)
}

// conclude propagates what was deduced. At the root that holds for good.
func (t *Tree) conclude() bool {
	if !t.domain.propagate() {
		return false
	}
	if t.node.path == nil {
		t.domain.commit()
	}
	return true
}

// fixByPrices is reduced-cost fixing. The root keeps its prices for later cutoffs.
func (t *Tree) fixByPrices() bool {
	x := &t.relaxation
	prices := x.prices(t.brancher.prices[:0])
	t.brancher.prices = prices
	if t.node.path == nil {
		t.root.bound, t.root.prices = x.bound, append(t.root.prices[:0], prices...)
	}
	for _, p := range prices {
		if !t.deduce(p.within(t.cutoff - x.bound)) {
			return false
		}
	}
	return t.conclude()
}

// cut adds a round of cuts where that pays, and reports whether the LP has changed.
func (t *Tree) cut() bool {
	const rootAge, treeAge = 3, 50
	n, x, s := t.node, &t.relaxation, &t.separator
	n.rounds++
	if n.path != nil {
		if n.rounds > 1 {
			return false
		}
		x.retire(int32(t.meter.Threshold(treeAge, 1)))
		return s.round(s.spent < t.heuristics.searched/4)
	}
	if t.root.cutting.done {
		return false
	}
	if t.root.cutting.note(n.rounds-1, x.cost) && s.round(true) {
		x.retire(rootAge)
		return true
	}
	t.root.cutting.done = true
	x.retire(0)
	t.root.basis = x.save()
	if t.restartPays() {
		t.leave()
		t.pending = true
	}
	return true
}

// split replaces the current node by its parts on either side of a value of a
// column, and goes on with one of them if that is promising.
func (t *Tree) split(c choice, b *basis) {
	n := t.node
	t.meter.Nodes++
	stairs := int32(0)
	if !t.domain.global[c.column].binary() {
		stairs = n.stairs + 1
	}
	child := func(side int, c choice, narrowed change) *node {
		return &node{
			path: n.path.with(narrowed), depth: n.depth + 1, bound: max(n.bound, c.bounds[side]), cost: n.cost,
			stairs: stairs, branched: c.column, distance: c.distances[side],
		}
	}
	first, second := child(down, c, atMost(c.column, c.below)), child(up, c, atLeast(c.column, c.below+1))
	if c.upFirst {
		first, second = second, first
	}
	if t.crowded() {
		b = nil
	}
	second.basis = b
	t.open.add(second)
	switch t.node = first; {
	case !t.promising(first):
		first.basis = b
		t.open.add(first)
		t.drop()
	case !t.domain.assume(first.path.change):
		t.drop()
	}
	first.rounds = 1
}

// promising reports whether a plunge should go on to a node.
func (t *Tree) promising(n *node) bool {
	least, target := min(t.open.leastBound(), n.bound), min(t.cutoff, t.offers.target())
	return t.crowded() || !finite(target) || !finite(least) || n.bound-least <= 0.4*(target-least)+1e-9*math.Abs(least)
}
