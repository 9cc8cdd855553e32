// Package program states a mixed-integer program in rationals, with products and
// with rows that hold only under a condition, and solves it with the engine's
// branch and cut.
//
// The tree only proposes whole values. Each proposal is settled here against the
// program as stated, so a big M that was derived for the tree, or could not be,
// affects the time and never the answer.
package program

import (
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/number/simplex"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// Column is an unknown. A whole one has whole, finite bounds.
type Column struct {
	simplex.Range
	Whole bool
}

// Guard is a condition on one binary column. The zero value always holds.
type Guard struct {
	column int // plus one
	off    bool
}

// When returns the condition that a binary column is 1.
func When(column int) Guard { return Guard{column: column + 1} }

// Not returns the opposite of a condition on a column.
func (g Guard) Not() Guard { return Guard{g.column, !g.off} }

// Always reports whether g is no condition.
func (g Guard) Always() bool { return g.column == 0 }

// Sum returns what is 1 where g holds, and otherwise 0.
func (g Guard) Sum() Sum {
	switch {
	case g.Always():
		return Number(one)
	case g.off:
		return Number(one).Minus(Of(g.column - 1))
	}
	return Of(g.column - 1)
}

func (g Guard) holds(values []fraction.Q) bool {
	return g.Always() || values[g.column-1].IsZero() == g.off
}

// Row keeps a sum in a range wherever its guard holds.
type Row struct {
	Sum
	simplex.Range
	Guard Guard
	// Soft lets a point violate the row by limits.Slack, where there is no exact one.
	Soft bool
}

func (r Row) isFalse() bool {
	return len(r.Terms) == 0 && r.Guard.Always() && Violated(r.Constant, r.Range, r.Soft)
}

// Program is to minimize an objective. Read Columns and Rows freely, and change
// them through the methods only. Additions keep the search so far.
type Program struct {
	Columns []Column
	Rows    []Row
	// Exact asks for points that satisfy the rows in rationals, and not only within rounding.
	Exact bool
	// Floating sends even a tiny LP to the backend, which forgives numbers that were rounded.
	Floating bool
	// Near lets an Exact point fall short of the best one by the precision of Minimize.
	Near bool
	// Sharp makes Minimize tell apart all values of an objective over whole columns, however close.
	Sharp bool
	// Patience is the work for which Next holds a point back while a better one may exist.
	Patience meter.Work
	// Deadline, unless 0, is the work of the meter at which the tree gives up. No point then proves nothing.
	Deadline meter.Work
	// Bounded, if set, hears from time to time that no point within the cutoff costs less than a bound.
	Bounded func(bound float64)

	meter     *meter.Meter
	objective Sum
	wholes    int
	terms     int // in all rows
	products  map[[2]int]Sum
	bits      map[int][]int
	search    search
	leaf      leaf
}

// New returns a program without columns.
func New(m *meter.Meter) *Program { return &Program{meter: m} }

// Close frees the backends.
func (p *Program) Close() {
	p.search.close()
	p.leaf.close()
}

// AddColumn appends an unknown and returns its index.
func (p *Program) AddColumn(c Column) int {
	if c.Whole {
		p.wholes++
	}
	p.Columns = append(p.Columns, c)
	return len(p.Columns) - 1
}

// AddBinary appends an unknown that is 0 or 1.
func (p *Program) AddBinary() int { return p.AddColumn(Column{Between(fraction.Q{}, one), true}) }

// AddRow appends a row and returns its index.
func (p *Program) AddRow(r Row) int {
	r.Sum = r.Tidy()
	p.Rows, p.terms = append(p.Rows, r), p.terms+len(r.Terms)
	return len(p.Rows) - 1
}

// Require appends a row without guard or slack.
func (p *Program) Require(s Sum, r simplex.Range) int { return p.AddRow(Row{Sum: s, Range: r}) }

// Forbid rules out the points at which a guard holds.
func (p *Program) Forbid(g Guard) { p.Require(g.Sum(), AtMost(fraction.Q{})) }

// Objective returns what is minimized.
func (p *Program) Objective() Sum { return p.objective }

// SetObjective replaces the objective, and starts the search again.
func (p *Program) SetObjective(s Sum) {
	p.objective = s.Tidy()
	p.search.dropCases()
	p.search.priced, p.leaf.priced = false, false
}

// SetOffset changes the constant of the objective.
func (p *Program) SetOffset(x fraction.Q) { p.objective.Constant = x }

// SetConstant changes the constant of a row that has no guard, and starts the search again.
func (p *Program) SetConstant(row int, x fraction.Q) {
	if p.Rows[row].Constant.Compare(x) != 0 {
		p.Rows[row].Constant = x
		p.search.moveRow(p, row)
	}
}

// SetRange changes the bounds of a column, and starts the search again. They must
// lie within those that it had when it was put in a product or a guarded row.
func (p *Program) SetRange(column int, r simplex.Range) {
	p.Columns[column].Range = r
	p.search.moveColumn(p, column)
	p.leaf.moveColumn(p, column)
}

// Range returns the values that the bounds of the columns leave to a sum.
func (p *Program) Range(s Sum) simplex.Range {
	r := Exactly(s.Constant)
	for _, t := range s.Terms {
		r = Widened(r, t.Coef, p.Columns[t.Index].Range)
	}
	return r
}

// IsWhole reports whether a sum holds whole columns only.
func (p *Program) IsWhole(s Sum) bool {
	return !slices.ContainsFunc(s.Terms, func(t simplex.Term) bool { return !p.Columns[t.Index].Whole })
}

// Dearest returns the largest size of a coefficient of a continuous column in a sum.
func (p *Program) Dearest(s Sum) (dearest float64) {
	for _, t := range s.Terms {
		if !p.Columns[t.Index].Whole {
			dearest = max(dearest, math.Abs(t.Coef.Float()))
		}
	}
	return dearest
}

// Price estimates the most that it costs to move a sum by a unit: its weakest continuous column may have to do that, at the dearest cost.
func (p *Program) Price(s Sum, dearest float64) (price float64) {
	for _, t := range s.Terms {
		if !p.Columns[t.Index].Whole {
			price = max(price, dearest/math.Abs(t.Coef.Float()))
		}
	}
	return price
}

// Step returns the least difference between two values of a sum over whole columns.
func Step(s Sum) fraction.Q {
	var divisor fraction.Q
	for _, t := range s.Terms {
		divisor = Divisor(divisor, t.Coef)
	}
	return divisor
}

// Positive returns the range that a tidy sum over whole columns is in just where it exceeds 0.
func Positive(s Sum) simplex.Range {
	d := Step(s)
	if d.IsZero() {
		d = one
	}
	return AtLeast(s.Constant.Plus(Floor(s.Constant.Negated().Over(d)).Plus(one).Times(d)))
}

// Excesses returns, for each side of a range, by how much a sum is past it.
func Excesses(s Sum, r simplex.Range) []Sum {
	var excesses []Sum
	if r.Upper.Finite {
		excesses = append(excesses, s.Minus(Number(r.Upper.Q)))
	}
	if r.Lower.Finite {
		excesses = append(excesses, Number(r.Lower.Q).Minus(s))
	}
	return excesses
}

// Unless returns a guard that must hold where the given one does and none of the
// excesses, which are over whole columns, is positive. It reports false if that is nowhere.
func (p *Program) Unless(given Guard, excesses []Sum) (Guard, bool) {
	var open []Sum
	for _, e := range excesses {
		e = e.Tidy()
		switch r := p.Range(e); {
		case r.Lower.Sign() > 0:
			return Guard{}, false
		case r.Upper.Sign() > 0:
			open = append(open, e)
		}
	}
	if len(open) == 0 {
		return given, true
	}
	guard := When(p.AddBinary())
	cover := guard.Sum().Minus(given.Sum())
	for _, e := range open {
		cover = cover.Plus(one, p.escape(e).Sum())
	}
	p.Require(cover, AtLeast(fraction.Q{}))
	return guard, true
}

// escape returns a guard that can hold just where an excess is positive.
func (p *Program) escape(excess Sum) Guard {
	if t := excess.Terms[0]; len(excess.Terms) == 1 && p.isBinary(t.Index) {
		return Guard{t.Index + 1, t.Coef.Sign() < 0}
	}
	guard := When(p.AddBinary())
	p.AddRow(Row{Sum: excess, Range: Positive(excess), Guard: guard})
	return guard
}

func (p *Program) isBinary(column int) bool {
	c := &p.Columns[column]
	return c.Whole && c.Lower.IsZero() && c.Upper.Compare(one) == 0
}
