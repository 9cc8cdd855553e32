package bilinear

import (
	"github.com/qipsolve/qipsolve/lpiface"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/dual/contest"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// McCormick's envelope lets a small part of each bit earn the whole multiplier. What
// is left of the budget, times the distance of the multiplier from an end of its range,
// is not negative, and that is linear in the products (the reformulation-linearization
// technique of Sherali and Adams). It says that only a few bits of a limit earn it at once.

// addBudget adds that row for the bits of a limit that press towards an end. Their
// products are the columns after the multiplier. The sign is that of their coefficients.
func (b *builder) addBudget(l *contest.Limit, multiplier int32, sign, end float64) {
	const exactBelow = 1 << 53
	d, weights := b.domain, b.contest.Moves.Weight
	if d == nil || d.Room() >= exactBelow {
		return
	}
	room, total := float64(d.Room()), 0.0
	row := lpiface.Row{Index: []int32{multiplier}, Value: []float64{-sign * room}, Lower: -infinity, Upper: -sign * room * end}
	for at, t := range l.Bits {
		if weight := float64(weights[t.Index]); sign*t.Coef > 0 && d.Free(t.Index) {
			add(&row, multiplier+1+int32(at), sign*weight)
			add(&row, t.Index, -sign*weight*end)
			total += weight
		}
	}
	if total > room {
		b.links = append(b.links, row)
		b.contest.Meter.Fire(technique.BudgetProducts)
	}
}
