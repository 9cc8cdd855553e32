package program

import (
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/number/limits"
	"github.com/qipsolve/qipsolve/internal/number/simplex"
	"github.com/qipsolve/qipsolve/lpiface"
	"github.com/qipsolve/qipsolve/solver/internal/lp"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

const (
	// fewEntries is the size of a matrix up to which rationals are as quick as a backend.
	fewEntries = 120
	// residual is how far a point from a backend may violate a row.
	residual = 1e-9
)

// Slack is how far a soft row may be violated.
var Slack = fraction.Of(limits.Slack)

// leaf is the LP that remains once the whole columns are set. Their terms move to
// the sides in rationals, so a big M never enters the simplex.
type leaf struct {
	exact   simplex.Problem
	program *lp.Program // its copy in floats, made when it is first needed
	place   []int       // by column of the program; -1 for a whole one
	columns []int       // of the program
	rows    []int       // of the program
	fixed   []Sum       // by row of the program: its part without continuous columns
	soft    bool
	priced  bool
	costed  bool // whether program has the costs

	start   simplex.Start
	basis   lpiface.Basis
	warm    bool      // whether basis is that of the last solve
	weights []float64 // the multipliers of the last solve
}

func (l *leaf) close() {
	if l.program != nil {
		l.program.Close()
	}
}

// Multipliers returns a number for each row, from the last point or the last proof
// that there is none: by how much the cost or the violation grows with the row's constant.
// They are unchecked.
func (p *Program) Multipliers() []float64 {
	weights := make([]float64, len(p.Rows))
	for i, y := range p.leaf.weights {
		weights[p.leaf.rows[i]] = -y
	}
	return weights
}

func (l *leaf) moveColumn(p *Program, j int) {
	if j >= len(l.place) || l.place[j] < 0 {
		return
	}
	at := l.place[j]
	if l.exact.Columns[at].Range = p.Columns[j].Range; l.program != nil && at < len(l.program.Cost) {
		lower, upper := floats(p.Columns[j].Range, fraction.Q{})
		l.program.SetBounds(int32(at), lower, upper)
	}
}

func (l *leaf) update(p *Program) {
	for j := len(l.place); j < len(p.Columns); j++ {
		if l.place = append(l.place, -1); !p.Columns[j].Whole {
			l.place[j], l.columns = l.exact.AddColumn(fraction.Q{}, p.Columns[j].Range), append(l.columns, j)
		}
	}
	for i := len(l.fixed); i < len(p.Rows); i++ {
		var fixed Sum
		var row simplex.Row
		for _, t := range p.Rows[i].Terms {
			if at := l.place[t.Index]; at < 0 {
				fixed.Terms = append(fixed.Terms, t)
			} else {
				row.Terms = append(row.Terms, simplex.Term{Index: at, Coef: t.Coef})
			}
		}
		if l.fixed = append(l.fixed, fixed); len(row.Terms) > 0 {
			l.exact.Rows, l.rows, l.soft = append(l.exact.Rows, row), append(l.rows, i), l.soft || p.Rows[i].Soft
		}
	}
	if !l.priced {
		for j := range l.exact.Columns {
			l.exact.Columns[j].Cost = fraction.Q{}
		}
		for _, t := range p.objective.Terms {
			if at := l.place[t.Index]; at >= 0 {
				l.exact.Columns[at].Cost = t.Coef
			}
		}
		l.priced, l.costed = true, false
	}
}

// Violated reports whether x is outside the range of a row, by more than a soft one allows.
func Violated(x fraction.Q, r simplex.Range, soft bool) bool {
	side := r.Outside(x)
	return side != 0 && (!soft || x.Minus(r.End(side).Q).Size().Compare(Slack) > 0)
}

// pose sets the sides of the LP, and reports whether the rows outside it hold.
func (l *leaf) pose(p *Program, values []fraction.Q) bool {
	next := 0
	for i := range p.Rows {
		row, sides := &p.Rows[i], simplex.Range{}
		inside := next < len(l.rows) && l.rows[next] == i
		if row.Guard.holds(values) {
			x := row.Constant.Plus(simplex.Dot(l.fixed[i].Terms, values))
			if !inside && Violated(x, row.Range, row.Soft) {
				return false
			}
			sides = simplex.Range{Lower: row.Lower.Less(x), Upper: row.Upper.Less(x)}
		}
		if inside {
			l.exact.Rows[next].Range = sides
			next++
		}
	}
	return true
}

// settle fills in the best continuous values, or returns nil if there are none.
func (l *leaf) settle(p *Program, values []fraction.Q) (*Point, error) {
	l.update(p)
	l.weights = l.weights[:0]
	p.meter.Work += meter.Work(50 * (len(p.Rows) + len(p.Columns)))
	if !l.pose(p, values) {
		return nil, p.meter.Halt.Err()
	}
	if len(l.columns) == 0 {
		return &Point{Values: values, Cost: p.objective.At(values)}, p.meter.Halt.Err()
	}
	if p.Floating && len(l.rows) > 0 || len(l.rows)*len(l.columns) > p.meter.Threshold(fewEntries, 0) {
		point, settled := l.inFloats(p, values)
		if err := p.meter.Halt.Err(); settled || err != nil {
			return point, err
		}
		l.adoptBasis()
	}
	return l.inRationals(p, values)
}

// load brings the backend's copy up to date, and keeps its basis.
func (l *leaf) load(m *meter.Meter) {
	if l.program == nil {
		l.program = lp.New(m)
	}
	x := l.program
	grown := len(x.Cost) < len(l.columns)
	for _, c := range l.exact.Columns[len(x.Cost):] {
		lower, upper := floats(c.Range, fraction.Q{})
		x.AddColumn(c.Cost.Float(), lower, upper)
	}
	for j := 0; j < len(l.columns) && !l.costed; j++ {
		x.SetCost(int32(j), l.exact.Columns[j].Cost.Float())
	}
	l.costed = true
	for i, r := range l.exact.Rows {
		var row lpiface.Row
		if row.Lower, row.Upper = floats(r.Range, fraction.Q{}); i < len(x.Rows) {
			x.SetRowBounds(i, row.Lower, row.Upper)
			continue
		}
		for _, t := range r.Terms {
			row.Index, row.Value = append(row.Index, int32(t.Index)), append(row.Value, t.Coef.Float())
		}
		x.Push(row)
	}
	if grown && l.warm {
		for _, c := range l.exact.Columns[len(l.basis.Columns):] {
			l.basis.Columns = append(l.basis.Columns, restingPlace(c.Range))
		}
		x.Solve(lpiface.Limits{Iterations: 1}) // the backend takes a basis only once it has the problem
		l.warm = x.Solver().RestoreBasis(&l.basis) == nil
	}
}

func restingPlace(r simplex.Range) lpiface.Place {
	switch {
	case r.Lower.Finite:
		return lpiface.AtLower
	case r.Upper.Finite:
		return lpiface.AtUpper
	}
	return lpiface.AtZero
}

// inFloats reports whether the backend's answer proves a point best, or that there is none.
func (l *leaf) inFloats(p *Program, values []fraction.Q) (point *Point, settled bool) {
	l.load(p.meter)
	x := l.program
	l.warm = x.Insist(func(status lpiface.Status) bool {
		switch status {
		case lpiface.Optimal:
			if !p.Exact || p.Near {
				point = l.checkedPoint(p, values)
				settled = point != nil && (!p.Exact || l.holdsExactly(values))
			}
		case lpiface.Infeasible:
			settled = l.checkedRay()
		default:
			return status == lpiface.Unbounded
		}
		return true
	})
	if l.warm {
		x.Solver().SaveBasis(&l.basis)
	}
	return point, settled
}

func (l *leaf) holdsExactly(values []fraction.Q) bool {
	point := make([]fraction.Q, len(l.columns))
	for at, j := range l.columns {
		point[at] = values[j]
	}
	return !slices.ContainsFunc(l.exact.Rows, func(r simplex.Row) bool { return r.Outside(simplex.Dot(r.Terms, point)) != 0 })
}

func (l *leaf) checkedRay() bool {
	proof := l.program.Combine(l.program.Solver().Ray(), false)
	if proof == nil {
		return false
	}
	yield := 0.0
	for _, y := range proof.Multipliers {
		yield += math.Abs(y) * limits.Slack
	}
	l.weights = append(l.weights[:0], proof.Multipliers...)
	return l.program.Bound(proof) > 2*yield
}

func (l *leaf) checkedPoint(p *Program, values []fraction.Q) *Point {
	x, point := l.program, make([]float64, len(l.columns))
	proof := x.Combine(x.Solver().Duals(), true)
	if proof == nil || !x.Point(point) {
		return nil
	}
	var cost lp.Total
	for j, value := range point {
		// A backend's 0.30000000000000004 is easier to read and to compute with as 0.3.
		if short := math.Round(value*1e6) / 1e6; math.Abs(short-value) <= 1e-13*max(1, math.Abs(value)) {
			point[j] = short
		}
		cost.Add(x.Cost[j] * point[j])
	}
	doubt, dearest := 0.0, p.Dearest(p.objective) // what the violations may have gained
	for i := range x.Rows {
		row := &x.Rows[i]
		sum, largest := lp.Activity(row, point)
		violation := max(row.Lower-sum, sum-row.Upper) + lp.Roundoff*largest
		if violation > 10*residual || violation > residual+lp.Roundoff*largest {
			return nil
		}
		doubt += max(violation, 0) * math.Abs(proof.Multipliers[i])
		// The backend may have let a row pass without giving it a multiplier.
		if miss := max(row.Lower-sum, sum-row.Upper) - lp.Roundoff*largest; miss > 0 {
			doubt += miss * p.Price(p.Rows[l.rows[i]].Sum, dearest)
		}
	}
	for at, j := range l.columns {
		values[j] = l.exact.Columns[at].Clamp(fraction.Of(point[at]))
	}
	total := p.objective.At(values)
	if doubt += math.Abs(cost.Value() - x.Bound(proof)); !(doubt <= Precision*max(1, math.Abs(total.Float()))) {
		return nil
	}
	l.weights = append(l.weights[:0], proof.Multipliers...)
	return &Point{Values: values, Cost: total, Doubt: doubt}
}

// adoptBasis makes the backend's basis the start of the exact solve.
func (l *leaf) adoptBasis() {
	if !l.warm || len(l.basis.Columns) != len(l.columns) || len(l.basis.Rows) != len(l.rows) {
		return
	}
	state := func(place lpiface.Place, r simplex.Range) simplex.State {
		if place == lpiface.AtUpper {
			return simplex.State{Value: r.Upper.Q}
		}
		return simplex.State{Basic: place == lpiface.Basic, Value: r.Lower.Q}
	}
	l.start = simplex.Start{}
	for j, place := range l.basis.Columns {
		l.start.Columns = append(l.start.Columns, state(place, l.exact.Columns[j].Range))
	}
	for i, place := range l.basis.Rows {
		l.start.Rows = append(l.start.Rows, state(place, l.exact.Rows[i].Range))
	}
}

// toCorners moves what is not basic to an end of its range, so that the point found is a vertex.
func (l *leaf) toCorners() {
	corner := func(s *simplex.State, r simplex.Range) {
		switch {
		case s.Basic || r.Upper.Finite && s.Value.Compare(r.Upper.Q) >= 0:
		case r.Lower.Finite:
			s.Value = r.Lower.Q
		default:
			s.Value = r.Upper.Q
		}
	}
	for j, c := range l.exact.Columns {
		if j == len(l.start.Columns) {
			l.start.Columns = append(l.start.Columns, simplex.State{})
		}
		corner(&l.start.Columns[j], c.Range)
	}
	for i := range l.start.Rows {
		corner(&l.start.Rows[i], l.exact.Rows[i].Range)
	}
}

func (l *leaf) inRationals(p *Program, values []fraction.Q) (*Point, error) {
	l.toCorners()
	var solution *simplex.Solution
	var err error
	if l.soft {
		// Any other row may define a column, whose coefficients would magnify its slack.
		isSoft := func(i int) bool { return p.Rows[l.rows[i]].Soft }
		solution, _, err = simplex.SolveWithSlackIn(&l.exact, l.start, Slack, isSoft, p.meter.Halt.Raised)
	} else {
		solution, err = simplex.Solve(&l.exact, l.start, p.meter.Halt.Raised)
	}
	if err != nil {
		return nil, meter.ErrHalted
	}
	l.start, l.weights = solution.Basis, l.weights[:0]
	for _, y := range solution.Duals {
		l.weights = append(l.weights, y.Float())
	}
	if solution.Status == simplex.Infeasible {
		return nil, nil
	}
	point := &Point{Values: values}
	if solution.Status == simplex.Unbounded {
		point.Ray = make([]fraction.Q, len(values))
	}
	for at, j := range l.columns {
		if values[j] = solution.Point[at]; point.Ray != nil {
			point.Ray[j] = solution.Ray[at]
		}
	}
	point.Cost = p.objective.At(values)
	return point, nil
}
