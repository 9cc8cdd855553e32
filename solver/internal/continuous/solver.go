// Package continuous solves games with continuous moves or products, by exact
// reductions to what the engine solves: games whose moves can be listed, and
// mixed-integer programs.
//
// Where the rest of a game has a listing, the engine's search takes it whole.
// Otherwise you plan against a growing tree of her moves (plan.go), and she answers
// each plan with a vertex (attack.go) or, in her last block, by escaping your
// replies (cover.go). docs/continuous.md says why each is exact.
package continuous

import (
	"errors"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/rules/shape"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/bilinear"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/program"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/play"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// The shares of a value within which the first search, and any inside it, prove theirs.
const (
	outerGap = 2e-7
	innerGap = 2e-8
)

// errStalled means that her answer to a plan taught the master nothing.
var errStalled = errors.New("the value could not be settled, even in rationals")

// solver searches one game.
type solver struct {
	game   *bilinear.Game
	meter  *meter.Meter
	config play.Config
	board  *board
	// top is the length of the past whose value the board shows, or -1.
	top int
	// reordered says that the variables of the game are not in the order of the model.
	reordered bool
	// rounded says that the given moves may have no exact reply, only because they are rounded.
	rounded bool
	// impatient, if set, hears how many replies of yours her answer to a plan has taken so far.
	impatient func(replies int64) error
	// careful is set once rounding has got in the way. All is then done in rationals.
	careful bool
}

// on returns a solver for another game, which the board does not show.
func (s *solver) on(g *bilinear.Game) *solver {
	other := *s
	other.game, other.top, other.impatient = g, -1, nil
	return &other
}

func (s *solver) isTop(past []fraction.Q) bool { return len(past) == s.top }

// gap returns by how much a value must differ from a cost to count as another, after a past.
func (s *solver) gap(past []fraction.Q, cost fraction.Q) fraction.Q {
	switch {
	case !s.game.Grid.IsZero():
		return s.game.Grid.Over(fraction.Whole(2))
	case s.isTop(past):
		return program.Tolerance(outerGap, cost)
	}
	return program.Tolerance(innerGap, cost)
}

// cutoff returns the most that a value below the given one can cost.
func (s *solver) cutoff(past []fraction.Q, v value) fraction.Limit {
	if !v.isFinite() {
		return fraction.Limit{}
	}
	return fraction.At(v.cost.Minus(s.gap(past, v.cost)))
}

// strict reports whether your last move must do without the slack, which would widen the set of her moves that it covers.
func (s *solver) strict() bool { return s.game.Ending == shape.Covered && !s.rounded }

func (s *solver) exact() bool { return s.careful || !s.game.Grid.IsZero() }

// solve returns the value of a position and its line, without a proof.
func (s *solver) solve(past []fraction.Q) (verdict, error) {
	g := s.game
	if g.Broken(g.Rows, past) {
		return verdict{value: lost, line: past}, nil
	}
	if swapped := g.Swapped(); swapped != nil && g.Next(past) <= g.HerLast {
		return s.solveSwapped(swapped, past)
	}
	if g.Blocks[g.Next(past)].Hers {
		return s.attack(past, lost, false)
	}
	if !s.suitsPlanning(past) {
		if v, done, err := s.list(past); done || err != nil {
			return v, err
		}
	}
	return s.plan(past, wide)
}

// suitsPlanning reports whether to plan even if the game has a listing: she moves once
// more, in a set that you cannot change, and it is continuous or can be dualized.
func (s *solver) suitsPlanning(past []fraction.Q) bool {
	g := s.game
	if g.Dependent || g.Next(past)+1 != g.HerLast {
		return false
	}
	hers := g.Blocks[g.HerLast]
	dualizable := hers.End == len(g.Variables) && s.meter.Uses(technique.Counterpart)
	for v := hers.First; v < hers.End; v++ {
		if g.IsReal(v) {
			return true
		}
		dualizable = dualizable && g.GroupOf(v).Convex
	}
	return dualizable
}

// solveSwapped takes the value and the moves before her last block from the swapped game.
func (s *solver) solveSwapped(swapped *bilinear.Game, past []fraction.Q) (verdict, error) {
	other := s.on(swapped)
	other.top, other.reordered = s.top, true
	v, err := other.solve(past)
	if err != nil {
		return v, err
	}
	line, err := v.variation()
	first := s.game.Blocks[s.game.HerLast].First
	if err != nil || len(line) < first || v.outcome == play.Lost && len(past) < first {
		return verdict{value: v.value, line: line[:min(len(line), first)]}, err
	}
	rest, err := s.on(s.game).attack(line[:first], lost, false)
	if v.outcome == play.Unbounded { // the cost may fall along an earlier move of yours, of which the line shows one point
		rest.value = v.value
	}
	return rest, err
}

// principal returns the value of a position and a line that goes on until the game ends.
func (s *solver) principal(past []fraction.Q) (value, []fraction.Q, error) {
	v, err := s.solve(past)
	if err != nil {
		return lost, nil, err
	}
	line, err := v.variation()
	if err == nil && v.isFinite() {
		line, err = s.steadied(past, line, v.cost)
	}
	if err != nil || v.outcome != play.Lost {
		return v.value, line, err
	}
	// Any legal move of yours will do, and she must keep winning.
	g, quiet, known := s.game, s.on(s.game), line
	for line = past; len(line) < len(g.Variables); known = nil {
		block := g.Blocks[g.Next(line)]
		switch {
		case !block.Hers && block.End == len(g.Variables):
			return lost, line, nil // a last move that your rows allow would be no loss
		case !block.Hers:
			known, err = g.Completion(s.meter, line)
		case len(known) < block.End:
			if v, err = quiet.solve(line); err == nil {
				known, err = v.variation()
			}
		}
		if err != nil || len(known) < block.End {
			break
		}
		line = known[:block.End]
	}
	return lost, line, err
}
