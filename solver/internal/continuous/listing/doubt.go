package listing

import (
	"math"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/program"
)

// doubt adds up what rounding takes from the cost, and from each row at the price of mending it.
// Only terms of whole columns count: the error in any other is a share of that term, as its own last digit is.
func (l *Listing) doubt(cost program.Sum) float64 {
	doubt, dearest := l.loss(cost), l.program.Dearest(cost)
	for _, row := range l.program.Rows {
		price := l.program.Price(row.Sum, dearest)
		if price == 0 {
			continue
		}
		loss := l.loss(program.Sum{Terms: row.Terms})
		for _, side := range [...]fraction.Limit{row.Lower, row.Upper} {
			if side.Finite {
				loss += roundoff(side.Minus(row.Constant))
			}
		}
		doubt += price * loss
	}
	return doubt
}

func (l *Listing) loss(s program.Sum) (loss float64) {
	for _, t := range s.Terms {
		if c := &l.program.Columns[t.Index]; c.Whole {
			loss += roundoff(t.Coef) * max(-c.Lower.Float(), c.Upper.Float())
		}
	}
	return loss
}

func roundoff(x fraction.Q) float64 {
	if math.IsInf(x.Float(), 0) {
		return math.Inf(1)
	}
	return math.Abs(fraction.Of(x.Float()).Minus(x).Float())
}
