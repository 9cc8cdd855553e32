package mip

import (
	"fmt"
	"testing"

	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// Every candidate is passed over, so a node that got lost between two threads would show.
func TestParallelRoundsLoseNoPoint(t *testing.T) {
	shared := 0
	onEachProgram(t, func(t *testing.T, seed int, m *meter.Meter) {
		m.Stress, m.Idle = true, twoIdle()
		p := randomProgram(seed, 6+seed%3, 0)
		tree, need := p.tree(m, len(p.rows)-seed%2), p.gain(p.planted)
		defer tree.Close()
		tree.Patience = meter.Work(seed%3) * 1e4
		seen := map[string]bool{}
		for outcome := Paused; outcome != Exhausted; {
			if outcome = tree.Next(need, 20_000); outcome == Candidate {
				point, _ := tree.Point()
				for j := range point {
					point[j] += 0 // no minus zero
				}
				seen[fmt.Sprint(point)] = true
			}
			if n := len(tree.rows); n < len(p.rows) && len(tree.mates) > 0 {
				tree.AddRow(p.rows[n], 0)
			}
		}
		shared += min(len(tree.mates), 1)
		for _, point := range p.points() {
			if p.gain(point) >= need && !seen[fmt.Sprint(point)] {
				t.Fatalf("seed %d: the point %v is lost", seed, point)
			}
		}
		if idle := m.Idle.Load(); idle != 2 {
			t.Fatalf("seed %d: %d threads are idle at the end, want 2", seed, idle)
		}
	})
	if t.Logf("%d trees had mates", shared); shared < *programs/4 {
		t.Error("that is too few")
	}
}
