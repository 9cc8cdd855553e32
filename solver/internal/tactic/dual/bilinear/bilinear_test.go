package bilinear_test

import (
	"math"
	"testing"

	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/dual/bilinear"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/dual/contest/contesttest"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// exhaust runs the search as long as it has prices, and checks its bound on the way.
func exhaust(t *testing.T, c *contesttest.Case) bool {
	t.Helper()
	s := bilinear.New(c.Contest)
	defer s.Close()
	for c.BestReply.Exists() && !s.Run(500) {
		if s.Unfit() {
			return false
		}
		if !contesttest.Covers(s.Bound(), c.Value) {
			t.Fatalf("%s: the open bound is %v, but a move is worth %v", c.Name, s.Bound(), c.Value)
		}
	}
	return c.Exhaust(t, func(meter.Work) bool { return true })
}

// A price that is too low makes the best move look worse than it is. So only the
// best moves are let matter, and the search must still come upon one.
func TestThePricesHideNoMove(t *testing.T) {
	contesttest.Each(t, 10, func(c *contesttest.Case) bool {
		if !c.OfferWorst() {
			return false
		}
		if c.Enough = 1e6; !math.IsInf(c.Value, 0) {
			c.Enough = c.Value - 1e-7*max(1, math.Abs(c.Value))
		}
		return exhaust(t, c)
	})
}

func TestTheSearchEndsOnTheValue(t *testing.T) {
	contesttest.Each(t, 10, func(c *contesttest.Case) bool { return c.OfferWorst() && exhaust(t, c) })
}

func TestTheBudgetTimesAMultiplierHidesNoMove(t *testing.T) {
	contesttest.Each(t, 3, func(c *contesttest.Case) bool {
		return c.OfferWorst() && exhaust(t, c) && c.Meter.Fired[technique.BudgetProducts] > 0
	})
}
