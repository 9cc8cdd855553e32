package affine_test

import (
	"sync/atomic"
	"testing"

	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/dual/affine"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/dual/contest/contesttest"
)

// Threads come and go, so the search must also finish what a mate has begun.
func TestParallelSearchEndsOnTheValue(t *testing.T) {
	helped := 0
	contesttest.Each(t, 75, func(c *contesttest.Case) bool {
		s := affine.New(c.Contest)
		defer s.Close()
		c.Meter.Stress, c.Meter.Idle = true, new(atomic.Int32)
		var turn int32
		return c.Exhaust(t, func(meter.Work) bool {
			turn++
			c.Meter.Idle.Store(turn % 3)
			ended := s.Run(200)
			if ended && s.Mates() > 0 {
				helped++
			}
			return ended
		})
	})
	if t.Logf("%d searches had mates", helped); helped < 30 {
		t.Error("that is too few")
	}
}
