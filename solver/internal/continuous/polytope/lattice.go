package polytope

import (
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/number/simplex"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/program"
)

// If units exist in which the rows are totally unimodular and all sides are whole,
// then so is every vertex (Hoffman and Kruskal). If the rows are budgets over nested
// sets and only the outermost is fractional, a vertex has at most one coordinate that
// is not whole, and that one takes the fraction.

// mostSteps limits the values of a coordinate, since a fine lattice has many points that are no vertex.
const mostSteps = 64

// Axis says which values a coordinate has at the vertices: Origin + Step·t, for
// a whole t from 0 to Steps, and unless Rest is 0 perhaps Rest more than such a value.
type Axis struct {
	Origin, Step fraction.Q
	Steps        int64
	Rest         fraction.Q
	// At most one coordinate of a Part has the Rest.
	Part int
	// Follows, unless nil, is an equation that gives the coordinate from the others, in place of all the above.
	Follows *Row
}

// Lattice returns an axis for each coordinate, or nil if it knows of no lattice
// that holds the vertices for all shifts. The rows still tell which points count.
func (p *Polytope) Lattice() []Axis {
	if axes, others := p.lattices(false); len(others) == 0 {
		return axes
	}
	return nil
}

// lattices returns the axes of the parts that have a lattice, and the other parts.
// If it must be sparse, a dense one does not count.
func (p *Polytope) lattices(sparse bool) (axes []Axis, others []*part) {
	axes = make([]Axis, len(p.Box))
	for n, part := range p.withoutDefinitions(axes).parts() {
		if axes[part.coordinates[0]].Follows != nil {
			continue
		}
		own := part.lattice()
		if own == nil || sparse && isDense(own, len(part.Rows)) {
			others = append(others, part)
			continue
		}
		for k, j := range part.coordinates {
			axes[j] = own[k]
			axes[j].Part = n
		}
	}
	return axes, others
}

// isDense compares the points of a lattice with those of the bases: at most n + 1 a row, each with two values a coordinate.
func isDense(axes []Axis, rows int) bool {
	excess := -float64(rows) * math.Log2(float64(len(axes)+1))
	for _, axis := range axes {
		excess += math.Log2(float64(axis.Steps+1)) - 1
	}
	return excess > 0
}

// withoutDefinitions takes out the equations that only give a name to a sum of other coordinates.
func (p *Polytope) withoutDefinitions(axes []Axis) *Polytope {
	uses := make([]int, len(p.Box))
	for _, row := range p.Rows {
		for _, t := range row.Terms {
			uses[t.Index]++
		}
	}
	rest := &Polytope{Box: p.Box}
	for i := range p.Rows {
		row := &p.Rows[i]
		at := -1
		if row.Shift.IsZero() && program.Bounded(row.Range) && row.Lower.Compare(row.Upper.Q) == 0 {
			at = slices.IndexFunc(row.Terms, func(t simplex.Term) bool { return uses[t.Index] == 1 && p.impliesBounds(row, t) })
		}
		if at < 0 {
			rest.Rows = append(rest.Rows, *row)
		} else {
			axes[row.Terms[at].Index].Follows = row
		}
	}
	return rest
}

func (p *Polytope) impliesBounds(equation *Row, own simplex.Term) bool {
	implied := program.Exactly(equation.Lower.Over(own.Coef))
	for _, t := range equation.Terms {
		if t.Index != own.Index {
			implied = program.Widened(implied, t.Coef.Over(own.Coef).Negated(), p.Box[t.Index])
		}
	}
	return program.Within(implied, p.Box[own.Index])
}

// lattice is Lattice for a polytope of one piece.
func (p *Polytope) lattice() []Axis {
	widths := make([]fraction.Q, len(p.Box))
	for j, box := range p.Box {
		widths[j] = box.Upper.Minus(box.Lower.Q)
	}
	if len(p.Box) == 1 && !slices.ContainsFunc(p.Rows, func(r Row) bool { return !r.Shift.IsZero() }) {
		return p.interval()
	}
	steps := p.commonUnits(widths)
	if steps == nil {
		return nil
	}
	rows := p.inUnits(steps)
	if rows == nil {
		return nil
	}
	rest, ok := nestedRest(rows, len(p.Box))
	unit := one // of the lattice, in steps
	if !ok {
		if !unimodular(rows, len(p.Box)) {
			return nil
		}
		for _, row := range rows {
			for _, x := range row.sides {
				unit = program.Divisor(unit, x)
			}
			unit = program.Divisor(unit, row.shift)
		}
	}
	axes := make([]Axis, len(p.Box))
	for j, box := range p.Box {
		if axes[j].Origin = box.Lower.Q; widths[j].IsZero() {
			continue
		}
		count := widths[j].Over(steps[j].Times(unit)).Float()
		if count > mostSteps {
			return nil
		}
		axes[j].Step, axes[j].Steps, axes[j].Rest = steps[j].Times(unit), int64(count), steps[j].Times(rest)
	}
	return axes
}

// interval returns the axis of a polytope with one coordinate.
func (p *Polytope) interval() []Axis {
	lower, upper := p.Box[0].Lower.Q, p.Box[0].Upper.Q
	for _, row := range p.Rows {
		r := program.Widened(program.Exactly(fraction.Q{}), one.Over(row.Terms[0].Coef), row.Range)
		lower, upper = r.Clamp(lower), r.Clamp(upper)
	}
	if p.Box[0].Outside(lower) != 0 || p.Box[0].Outside(upper) != 0 {
		return nil
	}
	return []Axis{{Origin: lower, Step: upper.Minus(lower), Steps: int64(upper.Minus(lower).Size().Sign())}}
}

// commonUnits returns the largest steps that divide the widths, and that could
// make the coefficients of each row equal in size. A fixed coordinate gets none.
func (p *Polytope) commonUnits(widths []fraction.Q) []fraction.Q {
	steps := make([]fraction.Q, len(p.Box))
	first := slices.IndexFunc(widths, func(x fraction.Q) bool { return !x.IsZero() })
	if first < 0 {
		return steps
	}
	steps[first] = one
	for again := true; again; {
		again = false
		for _, row := range p.Rows {
			known := slices.IndexFunc(row.Terms, func(t simplex.Term) bool { return !steps[t.Index].IsZero() })
			for _, t := range row.Terms {
				if known >= 0 && steps[t.Index].IsZero() && !widths[t.Index].IsZero() {
					steps[t.Index], again = row.Terms[known].Coef.Times(steps[row.Terms[known].Index]).Over(t.Coef).Size(), true
				}
			}
		}
	}
	var scale fraction.Q
	for j, width := range widths {
		if width.IsZero() {
			continue
		}
		if steps[j].IsZero() {
			return nil
		}
		scale = program.Divisor(scale, width.Over(steps[j]))
	}
	for j := range steps {
		steps[j] = steps[j].Times(scale)
	}
	return steps
}

// inUnits returns the rows in coordinates that count steps from the lower bounds,
// or nil unless that leaves only coefficients of 1 and -1.
func (p *Polytope) inUnits(steps []fraction.Q) []unitRow {
	rows := []unitRow{}
	for _, r := range p.Rows {
		var row unitRow
		var origin, scale fraction.Q
		for _, t := range r.Terms {
			origin = origin.Plus(t.Coef.Times(p.Box[t.Index].Lower.Q))
			coef := t.Coef.Times(steps[t.Index])
			if scale.IsZero() {
				scale = coef
			}
			switch {
			case coef.IsZero():
				continue
			case coef.Size().Compare(scale.Size()) != 0:
				return nil
			}
			row.members, row.signs = append(row.members, t.Index), append(row.signs, coef.Sign()*scale.Sign())
		}
		if scale.IsZero() {
			continue
		}
		for _, side := range [...]fraction.Limit{r.Lower, r.Upper} {
			if side.Finite {
				row.sides = append(row.sides, side.Minus(origin).Over(scale))
			}
		}
		row.shift = r.Shift.Over(scale)
		rows = append(rows, row)
	}
	return rows
}

// Integral reports whether it can tell that all vertices are whole.
func (p *Polytope) Integral() bool {
	if slices.ContainsFunc(p.Box, func(r simplex.Range) bool { return !program.IsWhole(r.Lower.Q) || !program.IsWhole(r.Upper.Q) }) {
		return false
	}
	rows := p.inUnits(slices.Repeat([]fraction.Q{one}, len(p.Box)))
	return rows != nil && !slices.ContainsFunc(rows, func(r unitRow) bool { return !r.isWhole() }) && unimodular(rows, len(p.Box))
}
