package solver

import (
	"math"
	"time"

	"github.com/qipsolve/qipsolve/solver/strategy"
)

// Status is how a solve ended.
type Status string

const (
	// Optimal means that the value of the game is proven.
	Optimal Status = "optimal"
	// Infeasible means that the adversary can force the existential player to lose.
	Infeasible Status = "infeasible"
	// AdversaryInfeasible means that the existential player can force the adversary to lose.
	AdversaryInfeasible Status = "adversary_infeasible"
	// Unbounded means that the value is infinite, since continuous decisions of any block can improve it without limit.
	Unbounded Status = "unbounded"
	// Stopped means that a limit, a callback or the context ended the run.
	Stopped Status = "stopped"
)

// Result is the outcome of a solve.
type Result struct {
	Status Status
	// Objective is what the first-stage decision of Play is proven to
	// guarantee, and Bound is a proven limit on what any decision can. Both are
	// in the model's sense, and infinite where the value is infinite or unknown.
	Objective, Bound float64
	// Play is the principal variation. It ends early where a player has no
	// legal move. After Stopped it is the first-stage decision alone, if one is known.
	Play    []Move
	Backend string
	Elapsed time.Duration
	Stats   Stats
	// Strategy is set where Options.Strategy asked for it; if it is nil then,
	// NoStrategy says why.
	Strategy   *strategy.Strategy
	NoStrategy string
	// Conflict is set after Infeasible and AdversaryInfeasible, where Options.Explain asked for it.
	Conflict *Conflict
	// Reply is set after Stopped, where Options.Explain asked for it and one was found.
	Reply *Reply
}

// Move is the value of one variable in a play. Blocks count from 1.
type Move struct {
	Name  string
	Block int
	Value float64
}

// Stats counts the work of a solve.
type Stats struct {
	Nodes        int64
	Propagations int64
	Learnt       int64 // clauses and cubes
	LPSolves     int64
	LPTime       time.Duration
	LPFallbacks  int64 // solves that purego or rational arithmetic took over from a backend
	// Techniques says, by name, how often each technique that was on had an effect.
	Techniques map[string]int64
}

// Gap is |Objective - Bound| / max(|Objective|, 1e-10), and infinite where either is.
func (r *Result) Gap() float64 { return gap(r.Objective, r.Bound) }

// Value returns the value of a variable in Play, and whether Play reaches it.
func (r *Result) Value(name string) (float64, bool) {
	for _, move := range r.Play {
		if move.Name == name {
			return move.Value, true
		}
	}
	return 0, false
}

func gap(objective, bound float64) float64 {
	if math.IsInf(objective, 0) || math.IsInf(bound, 0) {
		return math.Inf(1)
	}
	return math.Abs(objective-bound) / max(math.Abs(objective), 1e-10)
}
