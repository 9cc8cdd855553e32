package solver_test

import (
	"fmt"
	"testing"

	"github.com/qipsolve/qipsolve/internal/testkit/randomgame"
	"github.com/qipsolve/qipsolve/solver"
)

// Alone, each technique for the last choice must find the best move as well as bound the others.
func TestOracleOnLastChoices(t *testing.T) {
	names := []string{"alternation", "longest-path", "dual-program", "affine-replies"}
	onEachBackend(t, func(t *testing.T, backend string) {
		settings := []solver.Options{{}, solver.Stressed(solver.Options{}), solver.Stressed(only("dual-program", "budget-products"))}
		for _, name := range names {
			settings = append(settings, solver.Stressed(only(name)))
		}
		for seed := *firstSeed; seed < *firstSeed+*games/40; seed++ {
			k := judge(t, fmt.Sprint("last choice ", seed), randomgame.LastChoice(seed))
			for _, options := range settings {
				options.LP = backend
				k.check(t, options)
			}
		}
	})
}
