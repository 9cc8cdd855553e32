package search

import (
	"github.com/qipsolve/qipsolve/solver/internal/bound"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// window closes in on a value by null-window searches, as MTD does. A search
// that succeeds proves a lower bound, often above its need, and one that fails
// an upper bound. The least need that is left must fail in the end, so that is
// the one to try while failures are the dearer kind. While successes are, the
// window aspires to the middle of the gap, and spares the small steps up.
//
// Where each step down multiplies the work, the window comes from above, and
// gives the least need only a share of the work, for the sake of an incumbent.
type window struct {
	grid           bound.Grid
	tolerance      bound.Tolerance
	lower, upper   bound.Value
	least, most    bound.Value // of the finite values
	aspiring       bool
	won, lost      meter.Work // spent on searches of each outcome
	climbed, stuck meter.Work // spent on that share, and on its last try that was given up
	step           float64    // for a gap without an upper end
}

// better returns the least value that is worth proving beyond the lower bound.
func (w *window) better() bound.Value {
	return bound.Max(w.grid.Above(w.lower), w.lower.Plus(w.tolerance.At(w.lower)))
}

func (w *window) closed() bool {
	return w.lower == bound.Win || w.upper == bound.Loss || w.lower != bound.Loss && w.upper.Less(w.better())
}

// need returns what to search for next, and whether that is more than the least need.
func (w *window) need() (need bound.Value, aspired bool) {
	if w.lower == bound.Loss {
		return bound.Anything, false
	}
	need = w.better()
	if w.most.Less(need) {
		return bound.Outright, false
	}
	if !w.aspiring || w.won <= w.lost {
		return need, false
	}
	step := w.step
	if gap := bound.Min(w.upper, w.most).Minus(w.lower); gap.Finite() {
		step = gap.Float() / 2
	}
	middle := w.grid.Floor(w.lower.Plus(bound.Of(step)).Neg()).Neg()
	return bound.Max(need, middle), need.Less(middle)
}

// wide reports whether the gap is a good part of the value.
func (w *window) wide() bool {
	return w.lower.Finite() && w.upper.Finite() && w.better().Less(w.upper) && 16*w.upper.Minus(w.lower).Float() > w.upper.Minus(w.least).Float()
}

// high returns a need a quarter of the gap below the upper bound.
func (w *window) high() bound.Value {
	return bound.Max(w.grid.Floor(bound.Of(w.upper.Minus(w.lower).Float()/4).Minus(w.upper)).Neg(), w.better())
}

// climbBudget returns the work for a try at the least need, or zero if that is no more than has failed before.
func (w *window) climbBudget(first meter.Work) meter.Work {
	if budget := first + w.lost/4 - w.climbed; budget > w.stuck {
		return budget
	}
	return 0
}

func (w *window) raise(lower bound.Value, work meter.Work) {
	if w.lower != bound.Loss {
		w.step = 2 * max(w.step, lower.Minus(w.lower).Float())
	}
	w.lower, w.won = bound.Max(w.lower, lower), w.won+work
}

func (w *window) cap(upper bound.Value, work meter.Work) {
	w.upper, w.lost, w.step = bound.Min(w.upper, w.tidy(upper)), w.lost+work, 0
}

// tidy rounds a bound that rules out an outright win down to a value that a play can have.
func (w *window) tidy(upper bound.Value) bound.Value {
	switch {
	case upper == bound.Win:
		return upper
	case upper.Less(w.least) || upper.Less(bound.Anything):
		return bound.Loss
	}
	return bound.Min(w.grid.Floor(upper), bound.Max(w.most, w.lower))
}
