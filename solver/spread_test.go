package solver_test

import (
	"fmt"
	"testing"

	"github.com/qipsolve/qipsolve/internal/testkit/randomgame"
	"github.com/qipsolve/qipsolve/solver"
)

func TestSiegesAgreeWithTheOracle(t *testing.T) {
	count, fired := *games/10, uint64(0)
	if testing.Short() {
		count /= 4
	}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		k := judge(t, fmt.Sprint("spread ", seed), randomgame.Spread(seed, 4+int(seed%2)))
		stressed := solver.Stressed(solver.Options{Seed: seed})
		for _, options := range []solver.Options{{}, stressed, {Off: []string{"siege"}}, solver.Stressed(solver.Options{Off: []string{"relaxation", "master", "induction"}})} {
			k.check(t, options)
		}
		if !k.empty && solve(t, k.model, stressed).Stats.Techniques["siege"] > 0 {
			fired++
		}
	}
	if t.Logf("it fires on %d of %d games", fired, count); 6*fired < count {
		t.Error("that is too few")
	}
}

// These are too large for the oracle, and large enough for a census to choose among scenarios.
func TestSiegesAgreeWithThePlainSearch(t *testing.T) {
	if testing.Short() {
		t.Skip("the invariant checks enumerate the game")
	}
	for seed := *firstSeed; seed < *firstSeed+*games/30; seed++ {
		m := randomgame.Spread(seed, 9+int(seed%6))
		want := solve(t, m, solver.Options{Off: []string{"cascade", "siege"}})
		for _, options := range []solver.Options{{}, solver.Stressed(solver.Options{}), solver.Stressed(solver.Options{Threads: 2})} {
			if got := solve(t, m, options); got.Status != want.Status || got.Objective != want.Objective {
				t.Fatalf("spread %d with %+v: got %s %v, want %s %v", seed, options, got.Status, got.Objective, want.Status, want.Objective)
			}
		}
	}
}

// A siege has one size of set for each range of graphs.
func TestSiegesAgreeOnLargeGraphs(t *testing.T) {
	if testing.Short() {
		t.Skip("the invariant checks enumerate the game")
	}
	for _, nodes := range []int{140, 270} {
		m := outbreak(1, nodes, 3*nodes/2, 1, 1, false)
		got, want := solve(t, m, solver.Options{}), solve(t, m, solver.Options{Off: []string{"siege"}})
		if got.Objective != want.Objective || got.Stats.Techniques["siege"] == 0 {
			t.Errorf("%d nodes: got %v after %d sieges, want %v", nodes, got.Objective, got.Stats.Techniques["siege"], want.Objective)
		}
	}
}
