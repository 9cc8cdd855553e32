package binarize

import (
	"cmp"
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/exact"
	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/number/limits"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/partition"
	"github.com/qipsolve/qipsolve/solver/model"
)

func (e *Encoding) encodeMixed(row *model.Row, index int) {
	sides := &game.ExactSides{Lower: fraction.LimitOf(row.Lower), Upper: fraction.LimitOf(row.Upper)}
	mixed := game.MixedRow{Label: label(row, index)}
	var integers []model.Term
	var vars []game.Var
	for _, t := range row.Terms {
		switch p := &e.places[t.Var]; {
		case t.Coef == 0:
		case p.isReal():
			mixed.Reals = append(mixed.Reals, game.Entry{Index: p.real, Coef: t.Coef})
		default:
			integers = append(integers, t)
		}
	}
	slices.SortFunc(integers, func(a, b model.Term) int { return cmp.Compare(e.places[a.Var].First, e.places[b.Var].First) })
	for _, t := range integers {
		p, coef := &e.places[t.Var], fraction.Of(t.Coef)
		for bit := range p.Bits {
			vars, sides.Bits = append(vars, p.First+game.Var(bit)), append(sides.Bits, coef.Times(fraction.Whole(p.Worth(bit))))
		}
		shift := coef.Times(fraction.Of(p.lower))
		sides.Lower, sides.Upper = sides.Lower.Less(shift), sides.Upper.Less(shift)
	}
	mixed.SetExact(vars, sides)
	e.Game.Mixed = append(e.Game.Mixed, mixed)
}

// setGive marks the rows that some position may have to violate. A margin on
// every row would keep the search from ruling out moves that only tie. So a row
// has none if a real can always make up for it, or if all numbers of its group
// are so short that rows which miss each other miss by far more than the slack.
func setGive(g *game.Game) {
	groups := partition.New(len(g.Reals))
	stopsRise, stopsFall := make([]bool, len(g.Reals)), make([]bool, len(g.Reals))
	for _, row := range g.Mixed {
		for _, e := range row.Reals {
			groups.Join(int(row.Reals[0].Index), int(e.Index))
			x := &g.Reals[e.Index]
			stopsRise[e.Index] = stopsRise[e.Index] || !math.IsInf(x.Upper, 0) || opposes(&row, e.Coef)
			stopsFall[e.Index] = stopsFall[e.Index] || !math.IsInf(x.Lower, 0) || opposes(&row, -e.Coef)
		}
	}
	fine := make([]fineness, len(g.Reals))
	var stiff []*game.MixedRow
	for i := range g.Mixed {
		row := &g.Mixed[i]
		if !slices.ContainsFunc(row.Reals, func(e game.Entry) bool { return !stopsRise[e.Index] || !stopsFall[e.Index] }) {
			stiff = append(stiff, row)
			fine[groups.Find(int(row.Reals[0].Index))].add(g, row)
		}
	}
	for _, row := range stiff {
		if !fine[groups.Find(int(row.Reals[0].Index))].isCoarse() {
			row.Give = limits.Slack
		}
	}
}

// opposes reports whether a row has the side that a change of its activity runs into.
func opposes(row *game.MixedRow, change float64) bool {
	return change > 0 && !math.IsInf(row.Upper, 0) || change < 0 && !math.IsInf(row.Lower, 0)
}

// fineness estimates, in decimal places, how narrowly some rows can miss each other.
type fineness struct {
	sides int // the most places of a side, a bound or a binary term
	// leverage sums up the rows: one that trades a real for a thousandth of another
	// shrinks a miss as much, and the next such row does so again.
	leverage float64
}

// coarsest is the fineness up to which a miss is taken to be ten times the slack.
const coarsest = 6

func (f *fineness) add(g *game.Game, row *game.MixedRow) {
	var reals []realTerm
	f.note(row.Lower, row.Upper)
	for _, e := range row.Bits {
		f.note(e.Coef)
	}
	for _, e := range row.Reals {
		reals = append(reals, realTerm{e.Coef, g.Reals[e.Index].Lower, g.Reals[e.Index].Upper})
	}
	f.addReals(reals)
}

// note takes in sides, bounds and the coefficients of integers.
func (f *fineness) note(numbers ...float64) {
	for _, x := range numbers {
		if !isWhole(x) {
			_, places := exact.Decimal(x)
			f.sides = max(f.sides, places)
		}
	}
}

// realTerm is the coefficient of a continuous variable, and its bounds.
type realTerm struct{ coef, lower, upper float64 }

// addReals takes in the continuous terms of one row.
func (f *fineness) addReals(terms []realTerm) {
	largest, most := 1.0, 0
	for _, t := range terms {
		_, places := exact.Decimal(t.coef)
		largest, most = max(largest, math.Abs(t.coef)), max(most, places)
		f.note(t.lower, t.upper)
	}
	f.leverage += math.Log10(largest) + float64(most)
}

func (f *fineness) isCoarse() bool { return f.sides <= 4 && float64(f.sides)+f.leverage <= coarsest }
