package binarize

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
	"github.com/qipsolve/qipsolve/solver/model"
)

// A stock is mostly written as a chain: each period's equation holds the
// continuous variables of the period before. That ties all periods into one group,
// which cannot be settled before the end. Adding the earlier equation takes those
// variables out, and puts the earlier integers in.

const (
	// mostGrowth limits the terms that the sums may add, as a multiple of those that there are.
	mostGrowth = 100
	// largestNumber keeps the terms of a sum far from where floats lose their last decimals.
	largestNumber = 1e9
)

// telescoped returns the existential rows, with the same solutions.
func (e *Encoding) telescoped(m *meter.Meter) []model.Row {
	rows, room := e.Model.Rows, 0
	var order []int
	last := make([]int32, len(rows)) // the last block with an integer of the row
	for i := range rows {
		if _, mixed := e.firstReal(&rows[i]); mixed {
			if !e.canAdd(&rows[i]) {
				return rows
			}
			order, room = append(order, i), room+mostGrowth*len(rows[i].Terms)
			for _, t := range rows[i].Terms {
				if p := &e.places[t.Var]; !p.isReal() {
					last[i] = max(last[i], p.block)
				}
			}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(last[i], last[j]) })
	rows, changed := slices.Clone(rows), false
	equationOf := map[model.Var]int{} // by its first continuous variable
	for _, i := range order {
		for _, t := range rows[i].Terms {
			if k, known := equationOf[t.Var]; known && last[k] < last[i] {
				if sum, ok := e.without(&rows[i], &rows[k], t.Var); ok {
					rows[i], changed, room = sum, true, room-len(sum.Terms)
				}
			}
		}
		if room < 0 || m.Halt.Raised() {
			return e.Model.Rows
		}
		anchor, _ := e.firstReal(&rows[i])
		if _, taken := equationOf[anchor]; !taken && rows[i].Lower == rows[i].Upper {
			equationOf[anchor] = i
		}
	}
	if changed {
		m.Fire(technique.Telescoping)
	}
	return rows
}

// without returns a row less the multiple of an equation that takes out one
// continuous variable. That must take out all of the equation's, and leave another.
func (e *Encoding) without(row, equation *model.Row, v model.Var) (model.Row, bool) {
	coefs := map[model.Var]fraction.Q{}
	for _, t := range row.Terms {
		coefs[t.Var] = fraction.Of(t.Coef)
	}
	pivot := equation.Terms[slices.IndexFunc(equation.Terms, func(t model.Term) bool { return t.Var == v })].Coef
	if pivot == 0 {
		return *row, false
	}
	factor, sum := coefs[v].Over(fraction.Of(pivot)), *row
	for _, t := range equation.Terms {
		coefs[t.Var] = coefs[t.Var].Minus(factor.Times(fraction.Of(t.Coef)))
		if e.places[t.Var].isReal() && !coefs[t.Var].IsZero() {
			return sum, false
		}
	}
	isExact := true
	float := func(q fraction.Q) float64 {
		isExact = isExact && fraction.Of(q.Float()).Compare(q) == 0
		return q.Float()
	}
	sum.Terms = nil
	for _, v := range slices.Sorted(maps.Keys(coefs)) {
		if !coefs[v].IsZero() {
			sum.Terms = append(sum.Terms, model.Term{Var: v, Coef: float(coefs[v])})
		}
	}
	for _, side := range []*float64{&sum.Lower, &sum.Upper} {
		if !math.IsInf(*side, 0) {
			*side = float(fraction.Of(*side).Minus(factor.Times(fraction.Of(equation.Lower))))
		}
	}
	_, mixed := e.firstReal(&sum)
	return sum, isExact && mixed && e.canAdd(&sum)
}

// canAdd reports whether a row may be part of a sum. One that might need the slack
// may not, since the slacks of the equations would add up.
func (e *Encoding) canAdd(row *model.Row) bool {
	var fine fineness
	var reals []realTerm
	fine.note(row.Lower, row.Upper)
	numbers := []float64{row.Lower, row.Upper}
	for _, t := range row.Terms {
		if numbers = append(numbers, t.Coef); e.places[t.Var].isReal() {
			x := &e.Model.Variables[t.Var]
			reals = append(reals, realTerm{t.Coef, x.Lower, x.Upper})
		} else {
			fine.note(t.Coef)
		}
	}
	fine.addReals(reals)
	return fine.isCoarse() && !slices.ContainsFunc(numbers, func(x float64) bool { return math.Abs(x) >= largestNumber && !math.IsInf(x, 0) })
}
