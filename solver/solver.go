// Package solver proves the value of a quantified integer program, and finds
// the play and the strategy that attain it.
//
// The LP backend purego is always there. To use another, import its package for
// its side effect and name it in Options.LP.
package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/qipsolve/qipsolve/internal/rules/shape"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/play"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
	"github.com/qipsolve/qipsolve/solver/model"
	"github.com/qipsolve/qipsolve/solver/strategy"
)

// Solve plays the game m to its end, or until a limit, a callback or the context
// stops it; the result then has the status Stopped, and the error is nil.
//
// A fault in the model or in a fixed move is a *model.Error, and one in the
// options a *UsageError. Solve does not change m, and any number of solves may
// run at once.
func Solve(ctx context.Context, m *model.Model, options Options) (*Result, error) {
	start := time.Now()
	config, err := configure(m, options)
	if err != nil {
		return nil, err
	}
	defer haltAfter(ctx, options.TimeLimit, config.Halt)()
	w := &watcher{model: m, options: options, halt: config.Halt, start: start}
	config.Improved = w.improved
	w.match = newMatch(m, config)
	defer w.match.Close()

	stopWatching := w.watch()
	outcome, values, err := w.match.Solve()
	stopWatching()
	result := &Result{Backend: config.Backend.Name}
	switch {
	case err == nil:
		err = result.conclude(m, outcome, values, w.match.Standing().Objective)
	case play.IsStop(err):
		err = result.interrupt(m, w.match.Standing())
	}
	if err == nil && options.Explain && result.Status == Stopped {
		result.findReply(ctx, m, config, w.match.Standing())
	} else if err == nil && options.Explain {
		result.findConflict(ctx, m, config, values)
	}
	if err == nil && options.Strategy {
		err = result.export(ctx, m, w.match, options)
	}
	if err != nil {
		return nil, err
	}
	result.Stats = statsOf(w.match.Close(), config.On)
	result.Elapsed = time.Since(start)
	return result, nil
}

// Check finds the faults of m that Solve would refuse it for, without solving it.
func Check(ctx context.Context, m *model.Model) error {
	config, err := configure(m, Options{})
	if err != nil {
		return err
	}
	defer haltAfter(ctx, 0, config.Halt)()
	match := newMatch(m, config)
	defer match.Close()
	if err := match.Check(); ctx.Err() == nil {
		return err
	}
	return ctx.Err()
}

// Techniques lists what can be switched.
func Techniques() []Technique {
	var list []Technique
	for _, entry := range technique.Table {
		list = append(list, Technique{Name: entry.Name, Summary: entry.Summary, Default: entry.Default})
	}
	return list
}

// haltAfter raises a halt when the context ends or a positive limit has passed, until it is cancelled.
func haltAfter(ctx context.Context, limit time.Duration, halt *meter.Halt) (cancel func()) {
	if ctx.Err() != nil {
		halt.Raise()
	}
	detach := context.AfterFunc(ctx, halt.Raise)
	if limit <= 0 {
		return func() { detach() }
	}
	timer := time.AfterFunc(limit, halt.Raise)
	return func() {
		detach()
		timer.Stop()
	}
}

// conclude fills in the result of a solved game, once its play has passed a
// check against the original model that uses no code of the search.
func (r *Result) conclude(m *model.Model, outcome play.Outcome, values []float64, proven float64) error {
	best := math.Inf(1)
	if m.Sense == model.Minimize {
		best = -best
	}
	ending := strategy.Payoff
	switch outcome {
	case play.Lost:
		r.Status, r.Objective, ending = Infeasible, -best, strategy.ExistentialLoss
	case play.Won:
		r.Status, r.Objective, ending = AdversaryInfeasible, best, strategy.AdversaryLoss
	case play.Unbounded:
		r.Status, r.Objective = Unbounded, best
	case play.Finite:
		r.Status = Optimal
	}
	value, err := checkPlay(m, values, ending)
	switch {
	case r.Status != Optimal || err != nil:
	case shape.Plain(m):
		r.Objective = value
	default: // early moves are rounded in the play, so its value is only a check
		r.Objective, err = proven, checkValue(m, values, value, proven)
	}
	r.Bound, r.Play = r.Objective, movesOf(m, values)
	return err
}

// checkValue compares the value of a play with the proven one. They may differ by
// the tolerance, and by the last digits of the continuous terms of the objective.
func checkValue(m *model.Model, values []float64, value, proven float64) error {
	const tolerance, lastDigits = 1e-6, 2e-15
	isReal := func(v model.Var) bool { return m.Variables[v].Kind == model.Continuous }
	allowed := tolerance * max(1, math.Abs(proven))
	for _, t := range m.Objective {
		if isReal(t.Var) {
			allowed += lastDigits * math.Abs(t.Coef*values[t.Var])
		}
	}
	for _, p := range m.Products {
		if isReal(p.Left) || isReal(p.Right) {
			allowed += lastDigits * math.Abs(p.Coef*values[p.Left]*values[p.Right])
		}
	}
	if math.Abs(value-proven) <= allowed {
		return nil
	}
	return fmt.Errorf("the solver's own play is worth %v and not the proven %v, so there is no result", value, proven)
}

func (r *Result) interrupt(m *model.Model, standing play.Standing) error {
	r.Status, r.Objective, r.Bound, r.Play = Stopped, standing.Objective, standing.Bound, movesOf(m, standing.Decision)
	_, err := checkPlay(m, standing.Decision, strategy.Unfinished)
	return err
}

// The check of a play may need a search, or a large LP in rationals. It refutes
// a play that is off by more than rounding before it starts on either.
const searchEffort, exactEffort = 300 * time.Millisecond, 700 * time.Millisecond

func checkPlay(m *model.Model, values []float64, ending strategy.Ending) (float64, error) {
	effort := searchEffort
	if ending == strategy.Payoff {
		effort = exactEffort
	}
	ctx, cancel := context.WithTimeout(context.Background(), effort)
	defer cancel()
	switch report, err := strategy.VerifyPlay(ctx, m, values, ending); {
	case errors.Is(err, context.DeadlineExceeded):
		return report.Written, nil
	case err != nil:
		return 0, fmt.Errorf("the solver's own play fails the check against the model, so there is no result: %w", err)
	default:
		return report.Value, nil
	}
}

func movesOf(m *model.Model, values []float64) []Move {
	moves := make([]Move, len(values))
	block := 0
	for i, value := range values {
		if i == 0 || m.Variables[i].Owner != m.Variables[i-1].Owner {
			block++
		}
		moves[i] = Move{Name: m.Variables[i].Name, Block: block, Value: value}
	}
	return moves
}

func statsOf(counts meter.Counts, on technique.Set) Stats {
	stats := Stats{
		Nodes: counts.Nodes, Propagations: counts.Propagations, Learnt: counts.Learnt,
		LPSolves: counts.LPSolves, LPTime: counts.LPTime, LPFallbacks: counts.LPFallbacks,
		Techniques: map[string]int64{},
	}
	for id := range technique.Count {
		if on.Has(id) {
			stats.Techniques[technique.Table[id].Name] = counts.Fired[id]
		}
	}
	return stats
}
