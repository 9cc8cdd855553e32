package listing

import (
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/program"
)

// The engine gives the slack to every row with a continuous column, so also to those that
// state a product. The product's coefficient in a row of the game would magnify that.

// mostLeverage is by how much it may: with the row's own slack that stays below what never counts.
const mostLeverage = 4

// stiffened returns your rows, with those of the continuous products scaled up so that
// their slack is worth little in any other. The products are the columns from one on.
func (l *Listing) stiffened(firstProduct int) []program.Row {
	p, scale := l.program, one
	for _, row := range p.Rows {
		var leverage fraction.Q
		for _, t := range row.Terms {
			if t.Index >= firstProduct && !p.Columns[t.Index].Whole {
				leverage = leverage.Plus(t.Coef.Size())
			}
		}
		for leverage.Compare(scale.Times(fraction.Whole(mostLeverage))) > 0 {
			scale = scale.Times(fraction.Whole(10))
		}
	}
	rows := slices.Clone(p.Rows)
	for i := range rows {
		if row := &rows[i]; !row.Soft && !p.IsWhole(row.Sum) {
			row.Sum, row.Lower.Q, row.Upper.Q = row.Times(scale), row.Lower.Times(scale), row.Upper.Times(scale)
		}
	}
	return rows
}
