package program

import (
	"fmt"
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/number/limits"
	"github.com/qipsolve/qipsolve/internal/number/simplex"
	"github.com/qipsolve/qipsolve/lpiface"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/mip"
)

const (
	// slice is the work between two reports of the bound.
	slice = 5_000_000
	// hugestM is where a big M stops telling the LP anything.
	hugestM = 1e13
	// Precision is the share of its size within which Minimize finds a cost.
	Precision = 1e-9
)

// ErrMemory ends a search that needs more memory than is allowed.
var ErrMemory = fmt.Errorf("%w at the memory limit", meter.ErrHalted)

// Point is the best that can be done with some values of the whole columns.
type Point struct {
	Values []fraction.Q
	Cost   fraction.Q
	// Doubt is how far the least cost for those values may be from Cost.
	Doubt float64
	// Ray, unless nil, is a direction in which the cost falls without end.
	Ray []fraction.Q
}

// Next returns a point that costs at most the cutoff, or nil if there is none.
// Unless something is added or the cutoff excludes that point, the next call
// passes over its whole values; without whole columns it returns the point again.
func (p *Program) Next(cutoff fraction.Limit) (*Point, error) {
	if slices.ContainsFunc(p.Rows, Row.isFalse) {
		p.leaf.weights = nil
		return nil, p.meter.Halt.Err()
	}
	for {
		values := make([]fraction.Q, len(p.Columns))
		if p.wholes > 0 {
			if found, err := p.search.propose(p, cutoff, values); !found {
				return nil, err
			}
		}
		if p.isOverfull() {
			return nil, ErrMemory
		}
		point, err := p.leaf.settle(p, values)
		if point != nil && point.Ray == nil && cutoff.Finite && point.Cost.Compare(cutoff.Q) > 0 {
			point = nil
		}
		if point != nil && point.Ray == nil && p.wholes == 0 && p.Bounded != nil {
			p.Bounded(point.Cost.Float())
		}
		if point != nil || err != nil || p.wholes == 0 {
			return point, err
		}
	}
}

// Minimize returns a best point, or nil if there is none.
func (p *Program) Minimize() (*Point, error) { return p.MinimizeWithin(fraction.Limit{}) }

// MinimizeWithin is Minimize over the points that cost at most the cutoff.
func (p *Program) MinimizeWithin(cutoff fraction.Limit) (*Point, error) {
	p.Restart()
	var best *Point
	var grid fraction.Q
	if p.wholes > 0 && p.IsWhole(p.objective) {
		grid = Step(p.objective)
	}
	for {
		point, err := p.Next(cutoff)
		switch {
		case point == nil:
			return best, err
		case point.Ray != nil || p.wholes == 0 || len(p.objective.Terms) == 0:
			return point, nil
		}
		gap := Tolerance(Precision, point.Cost)
		if grid.Compare(gap) > 0 || p.Sharp && !grid.IsZero() {
			gap = grid
		}
		best, cutoff = point, fraction.At(point.Cost.Minus(gap))
	}
}

// Negative returns a point that costs less than 0, however little, or nil.
func (p *Program) Negative() (*Point, error) {
	p.Restart()
	for {
		point, err := p.Next(fraction.At(fraction.Q{}))
		switch {
		case point == nil || point.Ray != nil || point.Cost.Sign() < 0:
			return point, err
		case p.wholes == 0:
			return nil, nil
		}
	}
}

// Tolerance returns a short number of about a share of max(1, |x|), and no more than that.
func Tolerance(share float64, x fraction.Q) fraction.Q {
	size := max(1, math.Abs(x.Float()))
	unit := math.Pow10(int(math.Log10(size)))
	return fraction.Of(share).Times(fraction.Of(unit)).Times(fraction.Whole(int64(size / unit)))
}

// Bytes estimates the memory held.
func (p *Program) Bytes() int64 {
	bytes := int64(200*len(p.Columns) + 300*len(p.Rows) + 64*p.terms)
	for s := &p.search; s != nil && s.tree != nil; s = s.inner {
		bytes += s.tree.Bytes()
	}
	if p.leaf.program != nil {
		bytes += 2 * p.leaf.program.Bytes()
	}
	return bytes
}

func (p *Program) isOverfull() bool { return p.meter.Memory > 0 && p.Bytes() > p.meter.Memory }

// search is the program as the tree sees it, brought up to date when it is needed.
type search struct {
	tree    *mip.Tree
	columns int
	rows    []int // in the tree, by row; meaningless for a guarded one
	priced  bool
	cases
}

func (s *search) close() {
	if s.tree != nil {
		s.tree.Close()
	}
	if s.inner != nil {
		s.inner.close()
	}
}

// Restart makes the points that Next has passed over count again.
func (p *Program) Restart() {
	if p.search.dropCases(); p.search.tree != nil {
		p.search.tree.Reset()
	}
}

func floats(r simplex.Range, less fraction.Q) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if r.Lower.Finite {
		lower = r.Lower.Minus(less).Float()
	}
	if r.Upper.Finite {
		upper = r.Upper.Minus(less).Float()
	}
	return lower, upper
}

func (s *search) moveRow(p *Program, i int) {
	if s.dropCases(); i < len(s.rows) {
		lower, upper := floats(p.Rows[i].Range, p.Rows[i].Constant)
		s.tree.SetSides(s.rows[i], lower, upper)
	}
}

func (s *search) moveColumn(p *Program, j int) {
	if s.dropCases(); j < s.columns {
		lower, upper := floats(p.Columns[j].Range, fraction.Q{})
		s.tree.SetBounds(int32(j), lower, upper)
	}
}

func (s *search) update(p *Program) {
	if s.tree == nil {
		s.tree = mip.New(p.meter)
	}
	for ; s.columns < len(p.Columns); s.columns++ {
		var c mip.Column
		if c.Lower, c.Upper = floats(p.Columns[s.columns].Range, fraction.Q{}); p.Columns[s.columns].Whole {
			c.Kind = mip.Whole
		}
		s.tree.AddColumn(c)
	}
	s.postCases()
	for _, r := range p.Rows[len(s.rows):] {
		if r.Guard.Always() || slices.Contains(s.assumed, r.Guard) {
			s.rows = append(s.rows, s.push(r.Sum, r.Range, r.Soft))
			continue
		}
		s.rows = append(s.rows, -1)
		for _, excess := range Excesses(r.Sum, r.Range) {
			switch most := p.Range(excess).Upper; {
			case !most.Finite || most.Float() >= hugestM:
				s.omit(r.Guard)
			case most.Sign() > 0:
				s.push(excess.Plus(most.Q, r.Guard.Sum()).Tidy(), AtMost(most.Q), r.Soft)
			}
		}
	}
	if !s.priced {
		gains := make([]float64, len(p.Columns))
		for _, t := range p.objective.Terms {
			gains[t.Index] = -t.Coef.Float()
		}
		for j, gain := range gains {
			s.tree.SetGain(int32(j), gain)
		}
		s.priced = true
	}
	s.tree.Patience = p.Patience
}

func (s *search) push(sum Sum, r simplex.Range, soft bool) int {
	var row lpiface.Row
	row.Lower, row.Upper = floats(r, sum.Constant)
	for _, t := range sum.Terms {
		row.Index, row.Value = append(row.Index, int32(t.Index)), append(row.Value, t.Coef.Float())
	}
	if soft {
		return s.tree.AddRow(row, limits.Slack)
	}
	return s.tree.AddRow(row, 0)
}

// propose writes the next values of the whole columns, and reports whether there are any.
func (s *search) propose(p *Program, cutoff fraction.Limit, values []fraction.Q) (bool, error) {
	need := math.Inf(-1)
	if cutoff.Finite {
		need = -cutoff.Minus(p.objective.Constant).Above()
	}
	if need < s.need {
		s.dropCases()
	}
	for s.need = need; ; {
		outcome := s.advance(p, need, values)
		if err := p.meter.Halt.Err(); err != nil {
			return false, err
		}
		if outcome == mip.Exhausted || outcome == mip.Paused && p.Deadline > 0 && p.meter.Work > p.Deadline {
			return false, nil
		}
		if p.Bounded != nil {
			p.Bounded(p.objective.Constant.Float() - s.bound())
		}
		if p.isOverfull() {
			return false, ErrMemory
		}
		if outcome == mip.Candidate {
			return true, nil
		}
	}
}

// advance searches the innermost case for a slice of work, and writes the values of a candidate.
func (s *search) advance(p *Program, need float64, values []fraction.Q) mip.Outcome {
	if s.inner != nil {
		if outcome := s.inner.advance(p, need, values); outcome != mip.Exhausted {
			return outcome
		}
		s.closeCase()
	}
	s.update(p)
	outcome := s.tree.Next(need, slice)
	if outcome != mip.Candidate {
		return outcome
	}
	point, _ := s.tree.Point()
	for j, c := range p.Columns {
		if c.Whole {
			values[j] = fraction.Whole(int64(point[j]))
		}
	}
	if s.openCase(values) {
		return mip.Paused
	}
	return outcome
}

// bound is at least the gain of every point that is still to come.
func (s *search) bound() float64 {
	switch {
	case s.tree == nil:
		return math.Inf(1)
	case s.inner != nil:
		return max(s.tree.Bound(), s.inner.bound())
	}
	return s.tree.Bound()
}
