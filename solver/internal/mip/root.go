package mip

import (
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// rootState is what the tree remembers of its root.
type rootState struct {
	bound  float64 // of the proof behind the prices
	prices []price
	basis  *basis

	presolved int        // rows so far
	rows      int        // at the last start
	open      int        // whole columns not fixed at the last start
	began     meter.Work // own work at the last start
	cutting   progress
}

// progress watches rounds of cuts.
type progress struct {
	first, last float64 // LP costs
	stalls      int
	done        bool
}

// note takes the cost after a number of rounds, and reports whether another is worthwhile.
func (p *progress) note(rounds int, cost float64) bool {
	const mostRounds, mostStalls = 60, 2
	switch {
	case rounds == 0:
		p.first, p.stalls = cost, 0
	case cost-p.last > 0.02*(cost-p.first)+1e-9*math.Abs(cost):
		p.stalls = 0
	default:
		p.stalls++
	}
	p.last = cost
	p.done = p.done || rounds >= mostRounds || p.stalls >= mostStalls
	return !p.done
}

// reset drops all that was derived from the program and the need.
func (t *Tree) reset() {
	t.node, t.stale, t.cutoff = nil, false, infinity
	t.dismissMates()
	t.offers.forget()
	t.open.clear()
	x := &t.relaxation
	for _, r := range t.rows {
		if r.altered {
			x.outdate(r)
		} else if r.at != outside && r.given.Lower <= r.given.Upper {
			x.program.SetRowBounds(int(r.at), r.given.Lower, r.given.Upper)
		}
		r.Row, r.slack, r.altered, r.redundant, r.resting = r.given, r.givenSlack, false, false, false
		t.classify(r)
	}
	x.retain(func(r *row) bool { return !r.cut })
	x.pool, x.resting, x.resume = nil, nil, nil
	t.meter.Work += meter.Work(4 * (t.nonzeros + len(t.columns)))
	t.root = rootState{}
	if !t.domain.reset() {
		return
	}
	for j, c := range t.columns {
		x.program.SetBounds(int32(j), c.Lower, c.Upper)
		x.program.SetCost(int32(j), -c.Gain)
	}
	t.restart(-infinity)
}

// restart makes the root the only open node. Cuts, bounds and pseudocosts stay.
func (t *Tree) restart(bound float64) {
	t.open.clear()
	t.open.add(&node{bound: bound, cost: bound, basis: t.root.basis})
	t.root.presolved, t.root.rows, t.root.open = 0, len(t.rows), t.openColumns()
	t.root.began, t.root.cutting = t.heuristics.searched, progress{}
	t.pending = true
}

func (t *Tree) openColumns() int {
	count := 0
	for _, j := range t.integers {
		if !t.domain.global[j].fixed() {
			count++
		}
	}
	return count
}

// settle draws at the root what follows from new rows and a new cutoff. It
// reports whether a point may be left.
func (t *Tree) settle() bool {
	d := &t.domain
	if slices.ContainsFunc(t.rows[t.root.presolved:], func(r *row) bool { return r.Lower > r.Upper }) {
		return false
	}
	d.setCutoff(t.cutoff)
	for _, p := range t.root.prices {
		if t.root.bound > t.cutoff || !d.narrow(p.within(t.cutoff-t.root.bound)) {
			return false
		}
	}
	if !d.propagate() {
		return false
	}
	d.commit()
	if t.restartPays() {
		t.restart(t.open.leastBound())
	}
	if t.root.presolved == 0 {
		t.root.open = t.openColumns()
	}
	if t.root.presolved < len(t.rows) {
		t.presolve(t.root.presolved)
	}
	t.root.presolved, t.pending = len(t.rows), false
	return true
}

// restartPays reports whether the root has changed so much that its cuts and the
// first branchings are out of date. Between new rows that happens only finitely often.
func (t *Tree) restartPays() bool {
	return !t.isMate && (5*t.openColumns() < 4*t.root.open || 4*len(t.rows) > 5*t.root.rows)
}
