// Package mip searches a mixed-integer program by branch and cut, for a caller
// that judges the points.
//
// A Tree never accepts a point. It hands out candidates, and between two calls
// the caller raises the need, adds rows and columns, or does nothing, which
// passes the candidate over. Nor does it trust the backend: a node goes only by
// a bound recomputed from multipliers, and every derived row carries its
// rounding error as slack. So Exhausted is a proof, whatever the tolerances.
package mip

import (
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/lpiface"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// Slack is how far a point may violate a row of a model with continuous variables.
const Slack = 1e-7

// Kind says which values a column takes.
type Kind uint8

const (
	// Continuous columns take any value between their bounds, which may be infinite.
	Continuous Kind = iota
	// Whole columns take whole values, between whole bounds below 2^53 in size.
	Whole
	// Witness columns are whole, but do not tell candidates apart: to pass a
	// candidate over is to pass over all that agree with it on the Whole columns.
	Witness
)

// Column is an unknown. The sum of Gain times the value is maximized.
type Column struct {
	Kind               Kind
	Gain, Lower, Upper float64
}

// Outcome is why Next returned.
type Outcome uint8

const (
	// Paused means that the budget is spent or the halt is raised.
	Paused Outcome = iota
	// Candidate means that Point may satisfy the rows and reach the need.
	Candidate
	// Exhausted means that no point reaches the need, except those passed over.
	Exhausted
)

// Tree is a program and the state of its search. The options may change between calls.
type Tree struct {
	// WholeGain promises that the points that matter have a whole gain.
	WholeGain bool
	// Patience is the work for which a candidate is held back while a better one
	// may exist. With none, each is handed out as it is found.
	Patience meter.Work

	meter    *meter.Meter
	returned meter.Work // when Next last did
	model
	domain     domain
	relaxation relaxation
	separator  separator
	brancher   brancher
	offers     offers
	heuristics heuristics
	mates      []*mate
	isMate     bool

	// Inside, the cost (minus the gain) is minimized. A point matters up to the cutoff.
	cutoff  float64
	open    queue
	node    *node // whose bounds the domain holds; nil between nodes
	root    rootState
	stale   bool // what was derived may no longer hold
	pending bool // the root has yet to hear of new rows or a new cutoff
}

// New returns a tree without columns or rows.
func New(m *meter.Meter) *Tree {
	t := &Tree{meter: m, stale: true}
	t.domain = domain{meter: m, model: &t.model}
	t.relaxation = newRelaxation(m, &t.domain)
	t.separator = separator{meter: m, relaxation: &t.relaxation, sum: aggregate{domain: &t.domain}}
	return t
}

// Close frees the backend.
func (t *Tree) Close() {
	t.dismissMates()
	t.relaxation.program.Close()
}

// AddColumn appends a column and returns its index. The search so far is kept
// if the column has no gain.
func (t *Tree) AddColumn(c Column) int32 {
	t.leave()
	j := t.addColumn(c)
	t.domain.addColumn(c)
	t.relaxation.addColumn(c)
	t.brancher.addColumn()
	t.offers.forget()
	t.stale = t.stale || c.Gain != 0 || c.Lower > c.Upper
	return j
}

// AddRow appends a copy of a row and returns its index. The search so far is
// kept. No point that violates the row by at most slack is ever cut off; nor is
// one lost because a number of the row was rounded to a float64.
func (t *Tree) AddRow(r lpiface.Row, slack float64) int {
	t.leave()
	r.Index, r.Value = slices.Clone(r.Index), slices.Clone(r.Value)
	t.domain.enqueue(t.addRow(r, slack))
	t.meter.Work += meter.Work(20 + 10*len(r.Index))
	t.offers.forget()
	t.pending, t.heuristics.renewed = true, true
	return len(t.rows) - 1
}

// SetBounds changes the bounds of a column. Like SetGain and SetSides it starts
// the search again, from the last basis and with what was learnt of branching.
func (t *Tree) SetBounds(column int32, lower, upper float64) {
	c := &t.columns[column]
	t.stale = t.stale || c.Lower != lower || c.Upper != upper
	c.Lower, c.Upper = lower, upper
}

// SetGain changes the gain of a column.
func (t *Tree) SetGain(column int32, gain float64) {
	t.stale = t.stale || t.columns[column].Gain != gain
	t.columns[column].Gain = gain
}

// SetSides changes the sides of a row.
func (t *Tree) SetSides(index int, lower, upper float64) {
	r := &t.rows[index].given
	t.stale = t.stale || r.Lower != lower || r.Upper != upper
	r.Lower, r.Upper = lower, upper
}

// Reset starts the search again, so that the points passed over count once more.
func (t *Tree) Reset() { t.stale = true }

// Best reports whether no point is left that is much better than the last candidate.
func (t *Tree) Best() bool { return t.offers.best }

// Reconsider takes back the last candidate, which the caller has not judged, and
// holds it as if it had just been found. The program must be unchanged since.
func (t *Tree) Reconsider() {
	o := &t.offers
	delete(o.seen, string(o.keyOf(&t.model, o.last.values)))
	t.offer(o.last.values, o.last.cost)
	o.since = t.returned
}

// Next looks for a point with a gain of at least need, which may be minus
// infinity, for about the given work. A need below the last one starts the
// search again.
func (t *Tree) Next(need float64, budget meter.Work) Outcome {
	stop := t.meter.Work + min(budget, math.MaxInt64/2)
	t.offers.since += t.meter.Work - t.returned // the caller's work tries no patience
	defer func() { t.returned = t.meter.Work }()
	if t.WholeGain {
		need = math.Ceil(need)
	}
	if t.stale || -need > t.cutoff {
		t.reset()
	}
	if -need < t.cutoff {
		t.leave()
		t.cutoff, t.pending = -need, true
		t.offers.dropAbove(t.cutoff)
	}
	for {
		switch {
		case t.ripe():
			t.offers.best = t.unbeaten()
			t.offers.handOut(&t.model)
			return Candidate
		case t.node == nil && len(t.open.nodes) == 0:
			return Exhausted
		case t.meter.Work >= stop || t.meter.Halt.Raised():
			return Paused
		case t.node == nil:
			t.enter()
		case !t.together(stop):
			t.step(stop - t.meter.Work)
		}
	}
}

// Point returns the last candidate, one value a column, and its gain. Whole
// columns are whole and all are within their bounds; nothing else is promised.
// It is good until the next call of Next.
func (t *Tree) Point() (values []float64, gain float64) {
	return t.offers.last.values, -t.offers.last.cost
}

// Bound is at least the gain of every point that reaches the last need and has
// not been passed over. It is minus infinity once the tree is exhausted.
func (t *Tree) Bound() float64 {
	if t.stale {
		return math.Inf(1)
	}
	if least := t.leastBound(); least <= t.cutoff {
		return -t.rounded(least)
	}
	return math.Inf(-1)
}

// Bytes estimates the memory held.
func (t *Tree) Bytes() int64 {
	held := t.relaxation.bytes() + t.open.bytes + t.offers.bytes + int64(40*t.nonzeros+200*len(t.rows)+300*len(t.columns))
	for _, m := range t.mates {
		held += m.Bytes() + int64(250*len(m.twins))
	}
	return held
}

// rounded returns the least cost that a point can have at or above a bound.
func (t *Tree) rounded(bound float64) float64 {
	if t.WholeGain {
		return math.Ceil(bound)
	}
	return bound
}
