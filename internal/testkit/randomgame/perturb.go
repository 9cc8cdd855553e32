package randomgame

import (
	"math"

	"github.com/qipsolve/qipsolve/solver/model"
)

// perturb makes one small change, of the kind that just breaks a structure, so
// that a technique which overlooks it gives a wrong answer.
func (b *builder) perturb() {
	rows, candidates := b.Rows, b.variablesWhere(anyVariable)
	universal := len(b.UniversalRows) > 0 && b.chance(0.45)
	if universal {
		rows, candidates = b.UniversalRows, b.variablesWhere(isInteger)
	}
	small := func() float64 { return pick(b, 1, -1, 1, -1, 2, -2, 0.5) }
	switch change := b.IntN(10); {
	case change == 0:
		b.require(b.existentialRow(weighted(some(b, candidates, b.between(1, 3)), small)))
	case change == 1:
		b.restrict(b.universalRow(weighted(some(b, b.variablesWhere(isInteger), b.between(1, 3)), small)))
	case change == 2:
		b.count(term(small()*b.amount(1, 5), pick(b, candidates...)))
	case change == 3:
		b.perturbDomain(pick(b, candidates...))
	case len(rows) > 0:
		b.perturbRow(&rows[b.IntN(len(rows))], term(small(), pick(b, candidates...)))
	}
}

func (b *builder) perturbRow(row *model.Row, extra model.Term) {
	t := &row.Terms[b.IntN(len(row.Terms))]
	switch b.IntN(6) {
	case 0, 1:
		row.Terms = append(row.Terms, extra)
	case 2:
		t.Coef = tidy(t.Coef * pick(b, -1, 2, 2, 0.5, 1.5, 0))
	case 3:
		t.Var = extra.Var
	case 4:
		shift := pick(b, 0.5, -0.5, 1, -1)
		row.Lower, row.Upper = tidy(row.Lower+shift), tidy(row.Upper+shift)
	default:
		// Give the row its other side.
		if width := b.amount(0, 2); math.IsInf(row.Lower, 0) {
			row.Lower = min(tidy(row.Upper-width), row.Upper)
		} else {
			row.Upper = max(tidy(row.Lower+width), row.Lower)
		}
	}
}

func (b *builder) perturbDomain(index model.Var) {
	v, step := &b.Variables[index], 1.0
	if v.Kind == model.Continuous {
		step = pick(b, 0.5, 1, infinity)
	}
	switch b.IntN(3) {
	case 0:
		v.Lower = tidy(v.Lower - step)
	case 1:
		v.Upper = tidy(v.Upper + step)
	default:
		v.Lower, v.Upper = b.plant[index], b.plant[index]
	}
}

// disguise changes how the game is written but not its structure: it turns the
// objective round, and multiplies rows by a constant of either sign.
func (b *builder) disguise() {
	if b.chance(0.3) {
		b.Sense = model.Maximize - b.Sense
		scale(b.Objective, -1)
	}
	if b.chance(0.7) {
		return
	}
	for _, rows := range [][]model.Row{b.Rows, b.UniversalRows} {
		for i := range rows {
			scaleRow(&rows[i], pick(b, 1, 1, -1, -1, 2, 0.1, -3))
		}
	}
}

func scale(terms []model.Term, factor float64) {
	for i := range terms {
		terms[i].Coef = tidy(terms[i].Coef * factor)
	}
}

func scaleRow(row *model.Row, factor float64) {
	scale(row.Terms, factor)
	one, other := tidy(row.Lower*factor), tidy(row.Upper*factor)
	row.Lower, row.Upper = min(one, other), max(one, other)
}
